/** From a file to text for the box. The encodings are told apart as in src/input/decode.rs. */

/** Control characters other than white space and the end-of-file mark of DOS. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for.
const CONTROL = /[\0-\x08\x0e-\x19]/;

function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return "utf-8";
}

/** The text with the notes on how it was read, or undefined for a binary file. */
export async function decode(file: Blob): Promise<{ text: string; notes: string[] } | undefined> {
  // Most binary files show it at once, and need not be read whole.
  const head = new Uint8Array(await file.slice(0, 4096).arrayBuffer());
  const encoding = encodingOf(head);
  if (CONTROL.test(new TextDecoder(encoding).decode(head))) return undefined;
  const bytes = await file.arrayBuffer();
  try {
    return { text: new TextDecoder(encoding, { fatal: true }).decode(bytes), notes: [] };
  } catch {
    if (encoding !== "utf-8") return undefined;
    const text = new TextDecoder("windows-1252").decode(bytes);
    return { text, notes: ["The text is not UTF-8, and was read as Windows-1252."] };
  }
}
