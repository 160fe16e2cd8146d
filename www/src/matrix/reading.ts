import { type Failure, geometer } from "../solver/client";
import type { FigureOf } from "../solver/types";
import { state } from "../state";
import { Store } from "../store";

/** The largest order whose entries all come to the page. */
export const LARGEST_GRID = 300;

/** What the text in the paste box means. Tabs watch this, and start their work when it is "read". */
type Reading =
  | { status: "reading" }
  | { status: "empty" }
  | { status: "failed"; failure: Failure }
  | ({
      status: "read";
      /** The matrix in rational numbers. */
      text: string;
      /** The matrix itself, if `text` rounds it. */
      exact?: string;
      /** Its entries with their parameters, if it was written with formulas. */
      formulas?: string[][];
    } & FigureOf<"entries">);

export const reading = new Store<Reading>({ status: "reading" });

/** A letter, a root, a power or a sum of matrices. The code that reads them is fetched only then. */
const MAY_HAVE_FORMULAS = /[\p{L}√∛^]|\*\*|[\]}]\s*[-+]/u;

async function read(text: string, current: AbortSignal): Promise<void> {
  if (!/\S/.test(text)) return reading.set({ status: "empty" });
  reading.set({ status: "reading" });
  const { answer, failure } = await geometer.figure(text, { figure: "entries", limit: LARGEST_GRID }, current);
  if (failure?.kind === "refusal" && MAY_HAVE_FORMULAS.test(text)) {
    const formulas = await import("../parameters/read").catch(() => undefined);
    if (current.aborted) return;
    if (formulas) return formulas.readFormulas(text, LARGEST_GRID, (matrix) => reading.set(matrix), current);
  }
  reading.set(failure ? { status: "failed", failure } : { status: "read", text, ...answer });
}

const attempts = new Store(0);
attempts.watch((_, attempt) => state.watchPart(({ text }) => text, read, attempt));

/** Reads the same text again, and so restarts all the work that follows from it. */
export function reread(): void {
  attempts.set(attempts.value + 1);
}
