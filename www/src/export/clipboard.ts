import { element } from "../dom";
import { confirm, openDialog } from "../notice";

/** Copies text. Where the browser refuses, the text is shown to be copied by hand. */
export async function copy(text: string, what: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    confirm(`Copied ${what}.`);
  } catch {
    const box = element("textarea", { readonly: true, rows: 8, "aria-label": "The text to copy" }, text);
    openDialog(`Copy ${what}`, element("p", {}, "The browser keeps this page from the clipboard. Copy it here."), box);
    box.select();
  }
}
