import { button, type Child, element, fill } from "../dom";
import type { Drawing } from "../draw/scene";
import { View } from "../draw/view";
import { prose } from "../math";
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
  #replay: Replay | undefined;
  /** The title that the user chose last. It outlasts the run. */
  #preferred: string | undefined;

  constructor(lifetime: AbortSignal) {
    this.#player = new Player(lifetime);
    const [main, side] = [new View(lifetime), new View(lifetime)];
    const words = element("div", { class: "algebra" });
    const margin = element("figcaption", { tabindex: 0 }, side.node, words, this.#caption);
    const controls = element("div", { class: "controls" }, this.#choices, this.#player.node);
    fill(this.node, main.node, controls, margin);

    const say = (children: Child[]) => fill(words, ...children);
    this.#draw = () => {
      const frame = this.#replay?.frame(this.#player.step.value, say);
      if (!frame) return;
      say(frame.words ?? []);
      side.node.hidden = !frame.side;
      main.show(frame.drawing);
      if (frame.side) side.show(frame.side);
    };
    this.#player.step.watch(this.#draw, lifetime);
  }

  show(offered: (Replay | false | undefined)[]): void {
    const replays = offered.filter((replay): replay is Replay => Boolean(replay && replay.length > 0));
    const open = (replay: Replay | undefined, step?: number) => {
      this.#replay = undefined;
      for (const [index, node] of buttons.entries()) node.ariaPressed = String(replays[index] === replay);
      fill(this.#caption, ...prose(replay?.caption ?? ""));
      this.#player.load(replay?.length ?? 0, step ?? replay?.start);
      this.#replay = replay;
      this.#draw();
    };
    const buttons = replays.map((replay) => {
      const choose = () => {
        this.#preferred = replay.title;
        // Two pictures of the same steps stay in step.
        open(replay, replay.length === this.#replay?.length ? this.#player.step.value : undefined);
      };
      return button(replay.title, choose, { class: "chip" });
    });
    fill(this.#choices, ...buttons);
    this.#choices.hidden = replays.length < 2;
    this.node.hidden = replays.length === 0;
    open(replays.find(({ title }) => title === this.#preferred) ?? replays[0]);
  }
}
