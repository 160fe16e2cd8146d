import type { Place } from "../wasm/orthant.js";

/** Input or options that cannot be used. */
export class InputError extends Error {
  override readonly name = "InputError";
  /** What is wrong, without the place. */
  readonly reason: string;
  /** The line of the text, from 1, or the row if rows were given. */
  readonly line: number | undefined;
  /** The character in that line, from 1, or the column if rows were given. */
  readonly column: number | undefined;

  constructor(reason: string, place?: Place) {
    super(place ? `line ${place.line}, column ${place.column}: ${reason}` : reason);
    this.reason = reason;
    this.line = place?.line;
    this.column = place?.column;
  }
}
