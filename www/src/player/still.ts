import { toFloats } from "../numbers";
import { heatMaps, LARGEST_HEAT_MAP } from "../pictures/heat";
import type { Matrix } from "../solver/types";
import type { Replay } from "./stage";

/** The picture of an answer that has a matrix and no steps. */
export function still(
  name: string,
  rows: Matrix,
  caption = "The entries, in blue where positive and orange where negative.",
): Replay {
  return {
    title: "Entries",
    caption,
    length: Number(rows.length <= LARGEST_HEAT_MAP),
    frame: () => ({ drawing: heatMaps([{ name, rows: toFloats(rows) }], `The entries of ${name}.`) }),
  };
}
