/** From a file to text for the box. The encodings are told apart as in src/input/decode.rs. */

/** Control characters other than white space and the end-of-file mark of DOS. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for.
const CONTROL = /[\0-\x08\x0e-\x19]/;

/** By the user's language. GBK keeps the pairs of the others together too, and garbles only their labels. */
const CODE_PAGES: Record<string, string> = { ja: "Shift_JIS", ko: "EUC-KR" };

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
    const name = isDoubleByte(new Uint8Array(bytes))
      ? (CODE_PAGES[navigator.language.slice(0, 2)] ?? "GBK")
      : "Windows-1252";
    return { text: new TextDecoder(name).decode(bytes), notes: [`The text is not UTF-8, and was read as ${name}.`] };
  }
}

/** Whether the bytes pair up as in an East Asian code page, and make no sense in Windows-1252. */
function isDoubleByte(bytes: Uint8Array): boolean {
  let isEvident = false;
  for (let at = 0; at < bytes.length; at++) {
    const lead = bytes[at] ?? 0;
    if (lead < 0x80) continue;
    const trail = bytes[++at] ?? 0;
    if (trail < 0x40) return false;
    const isDashOrSpace = [lead, trail].some((byte) => byte === 0x96 || byte === 0xa0);
    isEvident ||= !isDashOrSpace && (lead <= 0x83 || (trail >= 0x80 && Math.min(lead, trail) < 0xc0));
  }
  return isEvident;
}
