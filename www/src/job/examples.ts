/** Examples that several tools share. */

import { exampleText } from "../matrix/examples";
import { rowsToText } from "../matrix/text";

/** An example from rows that are written as "1 2; 2 1". */
export const example = (name: string, rows: string, settings?: Record<string, string>) => ({
  name,
  text: rowsToText(rows.split("; ").map((row) => row.split(" "))),
  settings,
});

export const HORN = { name: "Horn", text: exampleText("Horn") };

export const PENTAGON = { name: "Pentagon", text: exampleText("Pentagon") };

export const DOUBLY_NONNEGATIVE = example(
  "Doubly nonnegative only",
  "1 1 0 0 1; 1 2 1 0 0; 0 1 2 1 0; 0 0 1 2 1; 1 0 0 1 6",
);
