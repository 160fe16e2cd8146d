import { button, element } from "../dom";
import type { Corner } from "../solver/types";
import { state } from "../state";

/** Chooses the three coordinates of the triangle. */
export class CornerPicker {
  readonly #inputs = ["First", "Second", "Third"].map((name) =>
    element("input", { type: "number", min: 1, "aria-label": `${name} corner`, oninput: () => this.#read() }),
  );
  readonly #reset = button("", () => state.update({ triangle: null }), { class: "link" });
  readonly node = element("div", { class: "corners" }, element("span", {}, "Corners"), ...this.#inputs, this.#reset);
  #indices: number[] = [];
  /** The corner that the next click replaces. */
  #turn = 0;

  show(corners: Corner[], order: number, { hasWitness, isChosen }: { hasWitness: boolean; isChosen: boolean }): void {
    this.#indices = corners.map(({ indices }) => indices[0] ?? 1);
    for (const [position, input] of this.#inputs.entries()) {
      input.max = String(order);
      input.placeholder = "uvw".charAt(position);
      if (isChosen && input === document.activeElement) continue;
      input.ariaInvalid = null;
      input.value = corners[position]?.indices.length === 1 ? String(this.#indices[position]) : "";
    }
    this.#reset.hidden = !isChosen;
    this.#reset.textContent = hasWitness ? "Back to the witness" : "Choose for me";
  }

  /** Makes a coordinate a corner, in place of the one that was picked longest ago. */
  pick(index: number): void {
    if (!this.#indices.includes(index)) this.#indices[this.#turn] = index;
    this.#turn = (this.#indices.indexOf(index) + 1) % 3;
    this.#choose(this.#indices);
  }

  #read(): void {
    // An empty box that shows u, v or w stands for the first coordinate of that corner.
    const indices = this.#inputs.map((input, position) =>
      input.value === "" && input !== document.activeElement ? this.#indices[position] : input.valueAsNumber,
    );
    const isValid = new Set(indices).size === 3 && this.#inputs.every((input) => input.validity.valid);
    for (const input of this.#inputs) input.ariaInvalid = String(!isValid && input === document.activeElement);
    if (isValid) this.#choose(indices);
  }

  #choose([first, second, third]: (number | undefined)[]): void {
    if (first && second && third) state.update({ triangle: [first, second, third] });
  }
}
