import { element, fill } from "../dom";
import { fileSize } from "../numbers";
import type { Place } from "../solver/types";
import { loadMatrix, state } from "../state";

/** A browser takes seconds to lay out more characters than this, so longer text is kept out of the box. */
const LONGEST_SHOWN = 200_000;

const PROMPT = "Paste or type a matrix: plain rows, CSV, MATLAB, NumPy, LaTeX…";

export class PasteBox {
  readonly #area = element("textarea", {
    id: "text",
    wrap: "off",
    spellcheck: "false",
    autocapitalize: "off",
    autocomplete: "off",
    "aria-describedby": "remarks",
  });
  /** An invisible copy of the faulty line, which puts a mark behind the right characters. */
  readonly #marker = element("div", { class: "marker", "aria-hidden": "true" });
  readonly node = element("div", { class: "paste-box" }, this.#marker, this.#area);

  constructor() {
    const area = this.#area;
    area.addEventListener("input", () => state.update({ text: area.value }));
    area.addEventListener("scroll", () => {
      this.#marker.style.translate = `${-area.scrollLeft}px ${-area.scrollTop}px`;
    });
    area.addEventListener("paste", (event) => {
      const text = event.clipboardData?.getData("text/plain") ?? "";
      if (text.length > LONGEST_SHOWN) {
        event.preventDefault();
        loadMatrix(text);
      } else if (text.includes("\n")) {
        // The caret ends up in the last corner, but a matrix is recognised by its first.
        requestAnimationFrame(() => area.scrollTo(0, 0));
      }
    });
    state.watchPart(
      ({ text }) => text,
      (text) => {
        const fits = text.length <= LONGEST_SHOWN;
        area.placeholder = fits ? PROMPT : `${fileSize(text.length)} of text, too long to show. Paste to replace it.`;
        if (area.value !== text) area.value = fits ? text : "";
      },
    );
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
