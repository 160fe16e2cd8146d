/** What a student has done: the work on the open lesson, which is in the link, and the lessons solved in this browser. */

import type { CellSplit } from "../solver/types";
import { changeSettings, state } from "../state";
import { withStorage } from "../storage";

const KEY = "orthant-solved";

const stored = () => withStorage("localStorage", (storage) => storage.getItem(KEY))?.split(" ") ?? [];

/** For a browser that refuses storage. */
const sinceOpening = new Set<string>();

export const isSolved = (id: string) => sinceOpening.has(id) || stored().includes(id);

export function markSolved(id: string): void {
  if (isSolved(id)) return;
  sinceOpening.add(id);
  withStorage("localStorage", (storage) => storage.setItem(KEY, [...stored(), id].join(" ")));
}

/** The settings that hold a lesson's work, as they are before it starts. */
export const NO_WORK = { "lesson.splits": undefined, "lesson.level": undefined };

/** Calls `react` with the bisections so far, and with a way to make one more. */
export function watchSplits(
  react: (splits: CellSplit[], bisect: (vertices: string[][]) => void, current: AbortSignal) => void,
  lifetime: AbortSignal,
): void {
  state.watchPart(
    ({ settings }) => settings["lesson.splits"],
    (saved, current) => {
      const splits = parsed(saved);
      react(
        splits,
        (vertices) => changeSettings({ "lesson.splits": JSON.stringify([...splits, { vertices }]) }),
        current,
      );
    },
    lifetime,
  );
}

/** A link may hold anything. The solver checks the splits themselves. */
function parsed(saved = "[]"): CellSplit[] {
  try {
    const splits = JSON.parse(saved);
    return Array.isArray(splits) ? splits : [];
  } catch {
    return [];
  }
}
