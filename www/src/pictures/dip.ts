/** A large matrix where its form is low: the block that a point uses, and the form on a line through the point. */

import { beside } from "../draw/beside";
import { type Drawing, variable } from "../draw/scene";
import { count, counted, toFloats } from "../numbers";
import type { Dip } from "../solver/types";
import { curve } from "./curve";
import { heatMaps } from "./heat";

export function usedBlock({ block, indices }: Dip): Drawing {
  const name = [...variable("A"), " on the rows that ", ...variable("x"), " uses"];
  return heatMaps([{ name, rows: toFloats(block), indices }], `The block on the rows ${indices.join(", ")}.`);
}

export function dip(figure: Dip): Drawing {
  const { line, coordinate, range } = figure;
  if (line.shape.kind !== "curve") return usedBlock(figure);
  return beside(usedBlock(figure), curve(line, line.shape, { name: variable("x", coordinate), range }), 0.45);
}

export const describeBlock = ({ support, indices }: Dip) =>
  `$x$ has ${counted(support, "nonzero entry", "nonzero entries")}, so only that block of $A$ counts${indices.length < support ? `, of which the ${count(indices.length)} heaviest rows are shown` : ""}.`;

export const describeDip = (figure: Dip) =>
  `${describeBlock(figure)} The curve is the form as $x_{${figure.coordinate}}$ varies and the sum of $x$ stays $1$.`;
