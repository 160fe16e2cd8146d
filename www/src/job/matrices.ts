/** Examples that several tools share. */

import { rowsToText } from "../matrix/text";

/** An example from rows that are written as "1 2; 2 1". */
export const example = (name: string, rows: string, settings?: Record<string, string>) => ({
  name,
  text: rowsToText(rows.split("; ").map((row) => row.split(" "))),
  settings,
});

export const HORN = example("Horn", "1 -1 1 1 -1; -1 1 -1 1 1; 1 -1 1 -1 1; 1 1 -1 1 -1; -1 1 1 -1 1");

/** The identity plus the adjacency matrix of a pentagon: Q1 of Bundfuss and Dür. */
export const PENTAGON = example("Pentagon", "1 0 1 1 0; 0 1 0 1 1; 1 0 1 0 1; 1 1 0 1 0; 0 1 1 0 1");

export const DOUBLY_NONNEGATIVE = example(
  "Doubly nonnegative only",
  "1 1 0 0 1; 1 2 1 0 0; 0 1 2 1 0; 0 0 1 2 1; 1 0 0 1 6",
);
