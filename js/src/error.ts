import type { Place } from "../wasm/orthant.js";
import { requireLoaded } from "./init.js";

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

/** Calls an export of the module, which answers in JSON, and turns its refusals into errors. */
export function callModule<Answer>(call: () => string, locate = (place: Place): Place | undefined => place): Answer {
  requireLoaded();
  try {
    return JSON.parse(call());
  } catch (thrown) {
    if (typeof thrown !== "object" || thrown === null || !("refusal" in thrown)) throw thrown;
    const { refusal, place } = thrown as { refusal: string; place?: Place };
    throw new InputError(refusal, place && locate(place));
  }
}
