/** The six cones as sets within sets, with the matrix where it belongs. */

import { CONES } from "../cones/palette";
import { matrixMark } from "../cones/slice";
import { type Drawing, type Point, polygons, type Shape, text } from "../draw/scene";
import type { MatrixCone, Placement } from "../solver/types";

interface Place {
  cone: MatrixCone;
  /** Left, top, right and bottom, as shares of the picture. */
  box: [number, number, number, number];
  name: Point;
  /** Where a matrix stands that is in this cone and in none of the later ones. */
  spot: Point;
}

const PLACES: Place[] = [
  { cone: "copositive", box: [0.01, 0.14, 0.99, 0.99], name: [0.13, 0.205], spot: [0.5, 0.215] },
  { cone: "spn", box: [0.04, 0.28, 0.96, 0.965], name: [0.16, 0.345], spot: [0.5, 0.355] },
  { cone: "nonnegative", box: [0.3, 0.43, 0.93, 0.94], name: [0.82, 0.52], spot: [0.81, 0.73] },
  { cone: "semidefinite", box: [0.07, 0.43, 0.7, 0.94], name: [0.18, 0.52], spot: [0.18, 0.73] },
  { cone: "doubly-nonnegative", box: [0.3, 0.43, 0.7, 0.94], name: [0.41, 0.52], spot: [0.57, 0.55] },
  { cone: "completely-positive", box: [0.34, 0.65, 0.66, 0.905], name: [0.42, 0.72], spot: [0.53, 0.8] },
];
const OUTSIDE: Point = [0.5, 0.075];

/** Up to this order COP is SPN, and DNN is CP. */
const SMALL_ORDER = 4;

export function nesting(placements: Placement[], order: number): Drawing {
  const standing = (cone: MatrixCone) =>
    placements.find((placement) => placement.cone === cone)?.standing ?? "undecided";
  const innermost = PLACES.findLast(({ cone }) => standing(cone).endsWith("inside"));
  const isSure = placements.every(({ standing }) => standing === "inside" || standing === "outside");
  const twins: Partial<Record<MatrixCone, string>> =
    order <= SMALL_ORDER ? { copositive: " = SPN here", "completely-positive": " = DNN" } : {};
  return ({ width, height }) => {
    const [wide, tall] = [Math.min(width, 1.6 * height), Math.min(height, 1.15 * width)];
    const place = ([x, y]: Point): Point => [(width - wide) / 2 + x * wide, (height - tall) / 2 + y * tall];
    const outline = ({ box: [left, top, right, bottom] }: Place) =>
      rounded(place([left, top]), place([right, bottom]), 0.07 * tall);
    const [x, y] = place(innermost?.spot ?? OUTSIDE);
    const shapes: Shape[] = [
      ...PLACES.flatMap((set) => [
        polygons([outline(set)], { fill: "paper" }),
        polygons([outline(set)], { fill: CONES[set.cone].colour, opacity: 0.2 }),
      ]),
      ...PLACES.map((set) => polygons([outline(set)], { stroke: CONES[set.cone].colour, width: 2 })),
      ...PLACES.map(({ cone, name }) => {
        const [left, top] = place(name);
        const label = [{ text: CONES[cone].short, style: "bold" } as const, twins[cone] ?? ""];
        return text([left - 6 * CONES[cone].short.length, top], label, { size: "body", colour: CONES[cone].colour });
      }),
      text(place([0.02, 0.075]), "all symmetric matrices", { colour: "muted" }),
      ...matrixMark([x, y]),
      text([x + 26, y - 13], isSure ? "" : "?", { size: "large" }),
    ];
    const where = innermost
      ? `The innermost that is known to hold the matrix is ${CONES[innermost.cone].short}.`
      : "The matrix stands outside them all.";
    return { shapes, description: `The six cones, one within another. ${where}` };
  };
}

function rounded([left, top]: Point, [right, bottom]: Point, radius: number): Point[] {
  const centres: Point[] = [
    [right - radius, bottom - radius],
    [left + radius, bottom - radius],
    [left + radius, top + radius],
    [right - radius, top + radius],
  ];
  return centres.flatMap(([x, y], quarter) =>
    Array.from({ length: 9 }, (_, step): Point => {
      const angle = ((quarter + step / 8) * Math.PI) / 2;
      return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
    }),
  );
}
