import { characters, type State, state } from "../state";
import { Store } from "../store";

/** Changes that follow each other within this many milliseconds, as in typing, are one step. */
const PAUSE = 800;
const MOST_STEPS = 200;
const MOST_CHARACTERS = 100e6;

/** The earlier and the undone states. One gesture is one step, however often it changes the state. */
export class Undo {
  readonly steps = new Store<{ past: State[]; future: State[] }>({ past: [], future: [] });
  #present = state.value;
  /** Until when a change joins the last step. */
  #openUntil = 0;
  #isPointerDown = false;

  constructor() {
    state.watch((next) => this.#record(next));
    const listen = (types: string[], react: () => void) => {
      for (const type of types) addEventListener(type, react, { capture: true });
    };
    listen(["pointerdown"], () => {
      this.#openUntil = 0;
      this.#isPointerDown = true;
    });
    listen(["pointerup", "pointercancel", "change"], () => {
      // The last position of a drag comes back from the solver after the pointer has lifted.
      if (this.#isPointerDown && this.#openUntil > 0) this.#openUntil = performance.now() + PAUSE;
      this.#isPointerDown = false;
    });
    listen(["focusin", "paste", "drop", "hashchange"], () => {
      if (!this.#isPointerDown) this.#openUntil = 0;
    });
    addEventListener("keydown", (event) => this.#press(event));
  }

  undo(): void {
    const { past, future } = this.steps.value;
    this.#restore(past.at(-1), past.slice(0, -1), [...future, this.#present]);
  }

  redo(): void {
    const { past, future } = this.steps.value;
    this.#restore(future.at(-1), [...past, this.#present], future.slice(0, -1));
  }

  #restore(target: State | undefined, past: State[], future: State[]): void {
    if (!target) return;
    // A field keeps its own text while it has the focus.
    if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
    this.#present = target;
    this.#openUntil = 0;
    this.steps.set({ past, future });
    state.set(target);
  }

  #record(next: State): void {
    const last = this.#present;
    this.#present = next;
    if ((Object.keys(next) as (keyof State)[]).every((key) => next[key] === last[key])) return;
    const now = performance.now();
    const joins = this.#isPointerDown ? this.#openUntil > 0 : now < this.#openUntil;
    this.#openUntil = now + PAUSE;
    if (joins) return;
    const past = [...this.steps.value.past, last].slice(-MOST_STEPS);
    // The largest steps go first. They came from files, and what was typed before them has no other copy.
    while (past.length > 1 && past.reduce((sum, step) => sum + characters(step), 0) > MOST_CHARACTERS) {
      const sizes = past.map(characters);
      past.splice(sizes.indexOf(Math.max(...sizes)), 1);
    }
    this.steps.set({ past, future: [] });
  }

  #press(event: KeyboardEvent): void {
    const key = event.key?.toLowerCase();
    // A button that is pressed by key is a gesture of its own, as it is by pointer.
    if ((key === "enter" || key === " ") && event.target instanceof HTMLButtonElement) this.#openUntil = 0;
    if (!(event.ctrlKey || event.metaKey) || event.altKey || !(key === "z" || (key === "y" && event.ctrlKey))) return;
    // What is typed in a dialog is no part of the state yet.
    if (document.querySelector("dialog[open]")) return;
    event.preventDefault();
    if (key === "y" || event.shiftKey) this.redo();
    else this.undo();
  }
}
