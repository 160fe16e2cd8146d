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
  | ({ status: "read"; text: string } & FigureOf<"entries">);

export const reading = new Store<Reading>({ status: "reading" });

async function read(text: string, current: AbortSignal): Promise<void> {
  if (!/\S/.test(text)) return reading.set({ status: "empty" });
  reading.set({ status: "reading" });
  const { answer, failure } = await geometer.figure(text, { figure: "entries", limit: LARGEST_GRID }, current);
  reading.set(failure ? { status: "failed", failure } : { status: "read", text, ...answer });
}

const attempts = new Store(0);
attempts.watch((_, attempt) => state.watchPart(({ text }) => text, read, attempt));

/** Reads the same text again, and so restarts all the work that follows from it. */
export function reread(): void {
  attempts.set(attempts.value + 1);
}
