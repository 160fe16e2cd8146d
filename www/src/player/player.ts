import { button, element } from "../dom";
import { count } from "../numbers";
import { Store } from "../store";

/** A whole replay takes about this long, within the two limits on one step. All are in milliseconds. */
const [DURATION, SHORTEST_STEP, LONGEST_STEP] = [15_000, 40, 800];

/** Play, pause, a step either way and a slider. Every iterative method is replayed with this. */
export class Player {
  /** From 0. */
  readonly step = new Store(0);
  readonly #playing = new Store(false);
  readonly #slider = element("input", { type: "range", min: 1, "aria-label": "Step" });
  readonly #position = element("span", { class: "position" });
  readonly node = element("div", { class: "player", role: "group", "aria-label": "Player", hidden: true });
  readonly #name: (step: number) => string;
  readonly #rest: (step: number) => void;
  #length = 1;

  /** `rest` is told where the user leaves the player. `name` says where it stands, if not as "3 of 20". */
  constructor(lifetime: AbortSignal, rest: (step: number) => void, name?: (step: number) => string) {
    this.#rest = rest;
    this.#name = name ?? ((step) => `${count(step + 1)} of ${count(this.#length)}`);
    const control = (name: string, icon: string, act: () => void) =>
      button("", act, { class: `square ${icon}`, title: name, "aria-label": name });
    const play = control("Play", "play", () => this.#toggle());
    const back = control("Step back", "back", () => this.#seek(this.step.value - 1));
    const forward = control("Step forward", "forward", () => this.#seek(this.step.value + 1));
    this.node.append(back, play, forward, this.#slider, this.#position);
    this.#slider.addEventListener("input", () => this.#seek(this.#slider.valueAsNumber - 1));
    this.node.addEventListener("keydown", (event) => this.#press(event));

    this.step.watch(() => this.#showPosition(), lifetime);
    this.#playing.watch((playing, current) => {
      play.ariaLabel = play.title = playing ? "Pause" : "Play";
      play.classList.toggle("playing", playing);
      if (!playing) return;
      const pause = Math.min(Math.max(DURATION / this.#length, SHORTEST_STEP), LONGEST_STEP);
      const timer = setInterval(() => this.#advance(), pause);
      current.addEventListener("abort", () => clearInterval(timer));
    }, lifetime);
  }

  /** Takes a new run of `length` steps, paused at `step`. */
  load(length: number, step = length - 1): void {
    this.#length = Math.max(length, 1);
    this.#slider.max = String(this.#length);
    this.node.hidden = length < 2;
    this.#pauseAt(step);
    this.#showPosition();
  }

  #showPosition(): void {
    const position = this.#name(this.step.value);
    this.#slider.value = String(this.step.value + 1);
    this.#slider.ariaValueText = position;
    this.#position.textContent = position;
  }

  #seek(step: number): void {
    this.#pauseAt(step);
    this.#rest(this.step.value);
  }

  #pauseAt(step: number): void {
    this.#playing.set(false);
    this.step.set(Math.min(Math.max(step, 0), this.#length - 1));
  }

  #toggle(): void {
    const isAtEnd = this.step.value === this.#length - 1;
    if (this.#playing.value) this.#seek(this.step.value);
    else {
      if (isAtEnd) this.step.set(0);
      this.#playing.set(true);
    }
  }

  #advance(): void {
    this.step.set(Math.min(this.step.value + 1, this.#length - 1));
    if (this.step.value === this.#length - 1) this.#seek(this.step.value);
  }

  #press(event: KeyboardEvent): void {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const now = this.step.value;
    const target = { ArrowLeft: now - 1, ArrowRight: now + 1, Home: 0, End: this.#length - 1 }[event.key];
    if (target !== undefined) this.#seek(target);
    else if (event.key === " " && event.target === this.#slider) this.#toggle();
    else return;
    event.preventDefault();
  }
}
