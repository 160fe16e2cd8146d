import { element } from "../dom";
import { fileSize } from "../numbers";
import { state } from "../state";

/** A text that is part of the state: the shared matrix, or a tool's own input. */
export interface Text {
  read(): string;
  /** Takes an edit. */
  write(text: string): void;
  /** Takes a whole new text. */
  load(text: string): void;
  /** Is the user still putting it together? Then lines that are pasted into its box join it. */
  isDraft(): boolean;
  isMatrix?: true;
}

/** A browser takes seconds to lay out more characters than this, so longer text is kept out of the box. */
const LONGEST_SHOWN = 200_000;

/** A box that shows and edits `text`. */
export function textArea(id: string, text: Text, prompt: string, lifetime?: AbortSignal): HTMLTextAreaElement {
  const area = element("textarea", { id, spellcheck: "false", autocapitalize: "off", autocomplete: "off" });
  area.addEventListener("input", () => text.write(area.value));
  area.addEventListener("paste", (event) => {
    const pasted = event.clipboardData?.getData("text/plain") ?? "";
    if (pasted.length > LONGEST_SHOWN) {
      event.preventDefault();
      text.load(pasted);
    } else if (pasted.includes("\n")) {
      // The caret ends up in the last corner, but a matrix is recognised by its first.
      requestAnimationFrame(() => area.scrollTo(0, 0));
    }
  });
  const show = (now: string) => {
    const fits = now.length <= LONGEST_SHOWN;
    area.placeholder = fits ? prompt : `${fileSize(now.length)} of text, too long to show. Paste to replace it.`;
    if (area.value !== now) area.value = fits ? now : "";
  };
  state.watchPart(text.read, show, lifetime);
  return area;
}
