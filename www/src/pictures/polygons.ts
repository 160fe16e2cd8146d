/** The inner and the outer approximation of a feasible set, in a plane. */

import {
  circle,
  type Drawing,
  type Label,
  lines,
  type Paint,
  type Point,
  polygons,
  type Shape,
  text,
} from "../draw/scene";
import type { Snapshot } from "../solver/types";
import { type Key, Plot, type Window } from "./plot";

/** The part of a window in all the half-planes [a₁, a₂, c], each of which stands for aᵀy ≤ c. */
function clip(halfPlanes: readonly (readonly number[])[], [[x0, x1], [y0, y1]]: Window): Point[] {
  // Wider than the window, so that its own sides are never drawn.
  const [dx, dy] = [(x1 - x0) / 20, (y1 - y0) / 20];
  let polygon: Point[] = [
    [x0 - dx, y0 - dy],
    [x1 + dx, y0 - dy],
    [x1 + dx, y1 + dy],
    [x0 - dx, y1 + dy],
  ];
  for (const [a = 0, b = 0, c = 0] of halfPlanes) {
    polygon = polygon.flatMap((from, index, all): Point[] => {
      const to = all[(index + 1) % all.length] as Point;
      const [here, there] = [c - a * from[0] - b * from[1], c - a * to[0] - b * to[1]];
      const share = here / (here - there);
      const crossing: Point = [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
      return [...(here >= 0 ? [from] : []), ...(here * there < 0 ? [crossing] : [])];
    });
  }
  return polygon;
}

type Polygon = Pick<Snapshot, "half_spaces" | "optimum">;

export interface Approximations {
  window: Window;
  names: [Label, Label];
  /** The half-planes of the true set. There may be none. */
  feasible: number[][];
  inner?: Polygon | null;
  outer?: Polygon | null;
  /** The direction in which the objective improves. Without one, the distance from the origin is minimized. */
  objective?: number[];
}

const INNER: Paint = { stroke: "inner", width: 2.25 };
const OUTER: Paint = { stroke: "outer", width: 2, dash: [7, 5] };
const FEASIBLE: Paint = { fill: "positive-faint", stroke: "cop", width: 1.25 };

export function approximations({ window, names, feasible, inner, outer, objective }: Approximations): Drawing {
  const keys: Key[] = [
    ...(feasible.length > 0 ? [{ label: "feasible set", mark: "area", paint: FEASIBLE } as const] : []),
    ...(inner ? [{ label: "inner cone", paint: INNER }] : []),
    ...(outer ? [{ label: "outer cone", paint: OUTER }] : []),
    { label: objective ? "best point of each" : "nearest point of each", mark: "dot", paint: { fill: "muted" } },
  ];
  return (size) => {
    const plot = new Plot(size, window, { names, keys, isMetric: true });
    const outline = (halfPlanes: number[][]) => [clip(halfPlanes, plot.window).map(plot.place)];
    const origin = plot.place([0, 0]);
    const sets = [[outer, OUTER] as const, [inner, INNER] as const];
    const content: Shape[] = [
      polygons(feasible.length > 0 ? outline(feasible) : [], FEASIBLE),
      ...sets.flatMap(([set, paint]) => (set ? polygons(outline(set.half_spaces), paint) : [])),
      ...sets.flatMap(([set, paint]) => {
        if (!set?.optimum) return [];
        const at = plot.place(set.optimum);
        const ray = lines(objective ? [] : [[origin, at]], { ...paint, width: 1 });
        return [ray, circle(at, set === outer ? 7 : 5, { fill: paint.stroke, stroke: "paper", width: 1.5 })];
      }),
      ...(objective
        ? arrow(plot, objective)
        : [
            circle(origin, 4.5, { fill: "ink" }),
            text([origin[0] - 22, origin[1] + 2], [{ text: "A", style: "variable" }], { size: "large", halo: true }),
          ]),
    ];
    const description = "A polygon inside the feasible set and one around it, each with its best point.";
    return { shapes: plot.frame(content), description, probe: plot.probe };
  };
}

/** In the upper right corner. */
function arrow(plot: Plot, [dx = 0, dy = 0]: number[]): Shape[] {
  if (dx === 0 && dy === 0) return [];
  const [right, top] = plot.place([plot.window[0][1], plot.window[1][1]]);
  const angle = Math.atan2(-dy, dx);
  const towards = ([x, y]: Point, turn: number, length: number): Point => [
    x + length * Math.cos(angle + turn),
    y + length * Math.sin(angle + turn),
  ];
  const centre: Point = [right - 36, top + 30];
  const tip = towards(centre, 0, 18);
  const strokes = [
    [towards(centre, 0, -18), tip],
    [towards(tip, 0.45, -9), tip, towards(tip, -0.45, -9)],
  ];
  return [
    lines(strokes, { stroke: "ink", width: 1.5 }),
    text([right - 36, top + 60], "better", { align: "middle", halo: true }),
  ];
}
