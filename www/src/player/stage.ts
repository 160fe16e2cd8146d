import { button, type Child, element, fill, refill } from "../dom";
import type { Drawing } from "../draw/scene";
import { View } from "../draw/view";
import { prose } from "../math";
import { changeSettings, state } from "../state";
import { Player } from "./player";

/** One step, as a picture and as algebra. */
export interface Frame {
  drawing: Drawing;
  /** A smaller picture in the margin. */
  side?: Drawing;
  words?: Child[];
}

/** One way to look at a run. A still picture has the length 1. */
export interface Replay {
  title: string;
  /** How to read the picture, with TeX between dollar signs. */
  caption: string;
  length: number;
  /** The step to open on. The default is the last. */
  start?: number;
  /** `say` replaces the frame's words, for a picture that answers the pointer with algebra. */
  frame(step: number, say: (words: Child[]) => void): Frame;
}

/** A picture, the algebra beside it and the player under it, with a choice between the replays of one run. */
export class Stage {
  readonly #player: Player;
  readonly node = element("figure", { class: "picture stage", hidden: true });
  readonly #choices = element("div", { class: "views", role: "group", "aria-label": "Pictures" });
  readonly #caption = element("p", { class: "caption" });
  readonly #draw: () => void;
  readonly #keys: { picture: string; step: string };
  #replays: Replay[] = [];
  #replay: Replay | undefined;

  /** The picture and the step are kept in the settings of `owner`, so that a link has them. */
  constructor(owner: string, lifetime: AbortSignal) {
    this.#keys = { picture: `${owner}.picture`, step: `${owner}.step` };
    this.#player = new Player(lifetime, (step) => changeSettings({ [this.#keys.step]: this.#position(step) }));
    const [main, side] = [new View(lifetime), new View(lifetime, "side")];
    const words = element("div", { class: "algebra" });
    const margin = element("figcaption", { tabindex: 0 }, side.node, words, this.#caption);
    const controls = element("div", { class: "controls" }, this.#choices, this.#player.node);
    fill(this.node, main.node, controls, margin);

    const say = (children: Child[]) => refill(words, ...children);
    this.#draw = () => {
      const frame = this.#replay?.frame(this.#player.step.value, say);
      if (!frame) return;
      say(frame.words ?? []);
      side.node.hidden = !frame.side;
      main.show(frame.drawing);
      if (frame.side) side.show(frame.side);
    };
    this.#player.step.watch(this.#draw, lifetime);
    const { picture, step } = this.#keys;
    state.watchPart(
      ({ settings }) => `${settings[picture]} ${settings[step]}`,
      () => this.#follow(),
      lifetime,
    );
  }

  show(offered: (Replay | false | undefined)[]): void {
    this.#replays = offered.filter((replay): replay is Replay => Boolean(replay && replay.length > 0));
    const choice = (replay: Replay) => {
      // Two pictures of the same steps stay in step.
      const step = () => (replay.length === this.#replay?.length ? this.#position(this.#player.step.value) : undefined);
      const choose = () => changeSettings({ [this.#keys.picture]: replay.title, [this.#keys.step]: step() });
      return button(replay.title, choose, { class: "chip" });
    };
    fill(this.#choices, ...this.#replays.map(choice));
    this.#choices.hidden = this.#replays.length < 2;
    this.node.hidden = this.#replays.length === 0;
    this.#replay = undefined;
    this.#follow();
  }

  /** A step is saved with the length of its run, since it means nothing in another. */
  #position(step: number): string {
    return `${step + 1}/${this.#replay?.length}`;
  }

  #follow(): void {
    const { settings } = state.value;
    const replay = this.#replays.find(({ title }) => title === settings[this.#keys.picture]) ?? this.#replays[0];
    const [number, length] = (settings[this.#keys.step] ?? "").split("/").map(Number);
    const step = length === replay?.length && Number.isInteger(number) ? Number(number) - 1 : replay?.start;
    if (replay === this.#replay && step === this.#player.step.value) return;
    this.#replay = undefined;
    for (const [index, node] of [...this.#choices.children].entries())
      node.ariaPressed = String(this.#replays[index] === replay);
    fill(this.#caption, ...prose(replay?.caption ?? ""));
    this.#player.load(replay?.length ?? 0, step);
    this.#replay = replay;
    this.#draw();
  }
}
