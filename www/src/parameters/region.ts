/** The region where the matrix is copositive, from its exact verdicts at the points of a grid. */

import { analyst } from "./conditions";
import { decimal, type Values, type Window } from "./values";

/** Seconds. The rows that were not reached stay blank. */
const TIME_LIMIT = 5;

/** The middles of `count` equal cells. */
export const middles = ({ from, to }: Window, count: number) =>
  Array.from({ length: count }, (_, index) => decimal(from + ((to - from) * (index + 0.5)) / count));

/** For each row of values, whether the matrix is copositive there. */
export async function sample(
  text: string,
  names: string[],
  rows: string[][],
  set: Values,
  signal: AbortSignal,
): Promise<boolean[]> {
  const table = [names, ...rows].map((row) => row.join(",")).join("\n");
  const { answer } = await analyst.run("scan", text, { table, set, timeLimit: TIME_LIMIT }, { signal });
  const isInside = (verdict: string | null | undefined) =>
    !!verdict && !["not-copositive", "undecided"].includes(verdict);
  return answer?.report.verdicts.map(isInside) ?? [];
}

export const percent = (share: number) => `${100 * share}%`;
