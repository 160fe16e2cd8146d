import type { Place } from "../wasm/orthant.js";
import { InputError } from "./error.js";

/** A string is read exactly, and a number as its shortest decimal: 0.1 is 1/10. */
export type Entry = string | number | bigint;

/** Text in any format that the command reads, the bytes of a file, or the rows of a matrix. */
export type Input = string | Uint8Array | readonly (ArrayLike<Entry> & object)[];

interface Encoded {
  bytes: Uint8Array;
  /** Turns a place in `bytes` into one in the caller's input. */
  locate?: (place: Place) => Place;
}

/** The module has the same limit, but the text of far more rows would fill the memory before it got there. */
const LARGEST_ORDER = 3000;

export function encode(input: Input): Encoded {
  if (input instanceof Uint8Array) return { bytes: input };
  if (typeof input === "string") return { bytes: new TextEncoder().encode(input) };
  const text = rowsToText(input);
  const locate = ({ line, column }: Place) => {
    const before = [...(text.split("\n")[line - 1] ?? "")].slice(0, column - 1);
    return { line, column: before.filter((character) => character === ",").length + 1 };
  };
  return { bytes: new TextEncoder().encode(text), locate };
}

/** A nested list, with one row on each line. */
export function rowsToText(rows: unknown): string {
  if (!Array.isArray(rows)) throw new InputError("the input must be a string, a Uint8Array or an array of rows");
  if (rows.length > LARGEST_ORDER) throw new InputError(`the order is too large: the limit is ${LARGEST_ORDER}`);
  const lines = Array.from(rows, (row: unknown, index) => {
    const line = index + 1;
    if (!Array.isArray(row) && !ArrayBuffer.isView(row)) {
      throw new InputError("a row must be an array", { line, column: 1 });
    }
    const { length } = row as unknown[];
    if (length !== rows.length) {
      const reason = `the matrix is not square: it has ${rows.length} rows, and this one has ${length} entries`;
      throw new InputError(reason, { line, column: Math.min(length, rows.length) + 1 });
    }
    return `[${Array.from(row as unknown[], (entry, column) => entryToText(entry, line, column + 1)).join(",")}]`;
  });
  return `[${lines.join(",\n")}]`;
}

function entryToText(entry: unknown, line: number, column: number): string {
  if (typeof entry === "bigint" || Number.isFinite(entry)) return String(entry);
  // Only a number's own characters pass, so that one entry can never be read as two.
  if (typeof entry === "string" && /^[-+−]?[\d.]+(e[-+]?\d+)?(\/\d+)?$/i.test(entry.trim())) return entry.trim();
  const shown = typeof entry === "string" ? JSON.stringify(entry.slice(0, 40)) : String(entry);
  throw new InputError(`${shown} is not a number such as 3, "0.1" or "-1/2"`, { line, column });
}
