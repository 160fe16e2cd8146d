import { element, fill } from "../dom";
import type { Place } from "../solver/types";
import { loadMatrix, state } from "../state";
import { reading } from "./reading";
import { type Text, textArea } from "./text-area";

const PROMPT = "Paste or type a matrix: plain rows, CSV, MATLAB, NumPy, LaTeX…";

export const MATRIX_TEXT: Text = {
  read: () => state.value.text,
  write: (text) => state.update({ text }),
  load: loadMatrix,
  isDraft: () => reading.value.status === "failed",
  isMatrix: true,
};

export class PasteBox {
  readonly #area = textArea("text", MATRIX_TEXT, PROMPT);
  /** An invisible copy of the faulty line, which puts a mark behind the right characters. */
  readonly #marker = element("div", { class: "marker", "aria-hidden": "true" });
  readonly node = element("div", { class: "paste-box" }, this.#marker, this.#area);

  constructor() {
    const area = this.#area;
    area.wrap = "off";
    area.setAttribute("aria-describedby", "remarks");
    area.addEventListener("scroll", () => {
      this.#marker.style.translate = `${-area.scrollLeft}px ${-area.scrollTop}px`;
    });
  }

  /** Marks the text as invalid, at a place if there is one. */
  mark(invalid: boolean, place?: Place): void {
    this.#area.ariaInvalid = String(invalid);
    fill(this.#marker);
    if (!place || this.#area.value === "") return;
    const { before, word } = this.#find(place);
    this.#marker.style.top = `${place.line - 1}lh`;
    fill(this.#marker, before, element("mark", {}, word || " "));
  }

  /** Selects what stands at a place, and scrolls to it. */
  select(place: Place): void {
    const { start, word } = this.#find(place);
    // A browser scrolls to the caret on focus, but not to a selection.
    this.#area.setSelectionRange(start, start);
    this.#area.focus();
    this.#area.setSelectionRange(start, start + word.length);
  }

  #find({ line, column }: Place): { start: number; before: string; word: string } {
    const lines = this.#area.value.split("\n");
    const characters = [...(lines[line - 1] ?? "")];
    const before = characters.slice(0, column - 1).join("");
    const word = /^([^\s,;[\]{}]+|.?)/u.exec(characters.slice(column - 1).join(""))?.[0] ?? "";
    const start = lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, before.length);
    return { start, before, word };
  }
}
