/** Pasting a whole input anywhere on the page. */

import { warn } from "../notice";
import { geometer } from "../solver/client";
import { state } from "../state";
import type { Text } from "./text-area";

export interface Recipient {
  text: Text;
  open(file: File): void;
}

/** The last one takes what is pasted or dropped, since a tool's own input covers the shared matrix. */
export const recipients: Recipient[] = [];

/** A line break, or what ends a row in MATLAB, NumPy, Mathematica or LaTeX. */
const ROW_END = /[\n\r;]|\][\s,]*\[|\}\s*,\s*\{|\\\\/;

addEventListener("paste", (event) => {
  const [recipient, field] = [recipients.at(-1), document.activeElement];
  const pasted = event.clipboardData?.getData("text/plain") ?? "";
  const isField = field instanceof HTMLTextAreaElement || field instanceof HTMLInputElement;
  const isTyping = isField && !["range", "checkbox"].includes(field.type);
  // An option or a caption keeps what is pasted into it.
  if (!recipient || event.defaultPrevented || (isTyping && !field.closest(".paste-box, .grid"))) return;
  const file = event.clipboardData?.files[0];
  if (!/\S/.test(pasted)) return void (file && recipient.open(file));

  const { text } = recipient;
  const load = () => {
    // A cell keeps its own text while it has the focus.
    if (field instanceof HTMLInputElement) field.blur();
    text.load(pasted);
  };
  const isBox = field instanceof HTMLTextAreaElement;
  if (isBox && field.selectionEnd - field.selectionStart === field.value.length) return;
  if (pasted.includes('"orthant-certificate"')) {
    event.preventDefault();
    recipient.open(new File([pasted], "from the clipboard"));
  } else if (ROW_END.test(pasted.trim()) && !(isBox && text.isDraft())) {
    event.preventDefault();
    load();
  } else if (text.isMatrix) {
    void loadIfMatrix(pasted, isTyping, load);
  } else if (!isTyping) {
    load();
  }
});

/** Only the reader can tell a matrix on one line from an entry or a row. Meanwhile a field takes it as usual. */
async function loadIfMatrix(pasted: string, isTyping: boolean, load: () => void): Promise<void> {
  // The field's own insertion comes first, and only a later edit makes this paste stale.
  await new Promise((resolve) => setTimeout(resolve));
  const before = state.value.text;
  const { signal } = new AbortController();
  const { answer, failure } = await geometer.figure(pasted, { figure: "entries", limit: 1 }, signal);
  if (state.value.text !== before) return;
  if (answer && (answer.order > 1 || !isTyping)) load();
  else if (failure && !isTyping) warn(`What you pasted is not a matrix: ${failure.message}`);
}
