/** A feasible set in the plane, under the boxes or the ellipses of a search. */

import { circle, type Drawing, lines, type Paint, polygons, variable } from "../draw/scene";
import type { Rectangle } from "../solver/types";
import { type Key, Plot, type Window } from "./plot";

type Curves = readonly (readonly (readonly number[])[])[];

export interface Cover {
  window: Window;
  names: [string, string];
  /** Where the inequalities hold, the curves of the equations, and level curves of the objective. */
  region: { outlines: Curves; equations: Curves; levels: Curves };
  open: Rectangle[];
  current?: Rectangle;
  /** Each rectangle stands for the ellipse through its corners. */
  isRound: boolean;
  point?: number[] | null;
  best?: number[] | null;
}

const FEASIBLE: Paint = { fill: { ramp: "positive", depth: 0.25 }, stroke: "positive" };
const EQUATION: Paint = { stroke: "positive", width: 2.5 };
const LEVEL: Paint = { stroke: "muted", width: 0.75, dash: [1, 4] };
const OPEN: Paint = { stroke: "outer", width: 1.25, dash: [6, 4] };
const CURRENT: Paint = { stroke: "ink", width: 2 };
const POINT: Paint = { fill: "paper", stroke: "negative", width: 2 };
const BEST: Paint = { fill: "ink", stroke: "paper", width: 1.5 };

export function cover({ window, names, region, open, current, isRound, point, best }: Cover): Drawing {
  const shape = isRound ? "ellipse" : "box";
  const keys: Key[] = [
    ...(region.outlines.length > 0
      ? [
          {
            label: region.equations.length > 0 ? "inequalities hold" : "feasible",
            mark: "area",
            paint: FEASIBLE,
          } as const,
        ]
      : []),
    ...(region.equations.length > 0 ? [{ label: "equation holds", paint: EQUATION }] : []),
    ...(region.levels.length > 0 ? [{ label: "equal objective", paint: LEVEL }] : []),
    { label: `open ${shape}`, paint: OPEN },
    { label: `this ${shape}`, paint: CURRENT },
    { label: "relaxed point", mark: "dot", paint: POINT },
    ...(region.levels.length > 0 ? [{ label: "best point", mark: "dot", paint: BEST } as const] : []),
  ];
  return (size) => {
    const plot = new Plot(size, window, { names: [variable(names[0]), variable(names[1])], keys, isToScale: true });
    const place = (curves: Curves) => curves.map((curve) => curve.map(plot.place));
    // An endless side is drawn a little beyond the window.
    const near = (corner: number[]) =>
      window.map(([low, high], axis) => Math.min(Math.max(corner[axis] ?? 0, 2 * low - high), 2 * high - low));
    const outline = ({ lower, upper }: Rectangle) => {
      const [[x0 = 0, y0 = 0], [x1 = 0, y1 = 0]] = isRound ? [lower, upper] : [near(lower), near(upper)];
      const corners = isRound ? 72 : 4;
      return Array.from({ length: corners }, (_, index) => {
        const angle = Math.PI / 4 + (2 * Math.PI * index) / corners;
        const [across, up] = [Math.SQRT1_2 * Math.cos(angle), Math.SQRT1_2 * Math.sin(angle)];
        return [(x0 + x1) / 2 + (x1 - x0) * across, (y0 + y1) / 2 + (y1 - y0) * up];
      });
    };
    const content = [
      polygons(place(region.outlines), FEASIBLE),
      lines(place(region.levels), LEVEL),
      lines(place(region.equations), EQUATION),
      polygons(place(open.map(outline)), OPEN),
      polygons(place(current ? [outline(current)] : []), CURRENT),
      ...(point ? [circle(plot.place(point), 7, POINT)] : []),
      ...(best ? [circle(plot.place(best), 5, BEST)] : []),
    ];
    const description = `The feasible set, and the search’s open ${isRound ? "ellipses" : "boxes"}: ${open.length}.`;
    return { shapes: plot.frame(content), description, probe: plot.probe };
  };
}
