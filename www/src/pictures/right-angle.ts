/** Moreau's decomposition A = X − Y, in the plane of X and Y. They are orthogonal, so they can be its axes. */

import { circle, type Drawing, type Label, lines, type Paint, type Point, text, variable } from "../draw/scene";
import { type Key, Plot } from "./plot";

const CONE: Paint = { stroke: "cop", width: 2.5 };
const POLAR: Paint = { stroke: "negative", width: 2.5, dash: [7, 5] };
const PATH: Paint = { stroke: "inner", width: 1.25 };

/** `sides` has the lengths of X and Y. `path` has the method's points so far, dropped onto the plane. */
export function rightAngle([across, up]: Point, path: Point[], window: Plot["window"]): Drawing {
  const keys: Key[] = [
    { label: "in the cone", paint: CONE },
    { label: "in minus the dual cone", paint: POLAR },
    { label: "the method’s point", mark: "dot", paint: { fill: "inner" } },
  ];
  return (size) => {
    const names: [Label, Label] = [
      ["along ", ...variable("X")],
      ["along −", ...variable("Y")],
    ];
    const plot = new Plot(size, window, { names, keys, isMetric: true });
    const [origin, x, a, y] = [
      [0, 0],
      [across, 0],
      [across, up],
      [0, up],
    ].map(plot.place) as [Point, Point, Point, Point];
    const name = ([left, top]: Point, label: Label, dx: number, dy: number) =>
      text([left + dx, top + dy], label, { size: "large", align: "middle", halo: true });
    const mark = Math.min(12, (origin[1] - y[1]) / 2, (x[0] - origin[0]) / 2);
    const square: Point[] = [
      [x[0] - mark, x[1]],
      [x[0] - mark, x[1] - mark],
      [x[0], x[1] - mark],
    ];
    const points = path.map(plot.place);
    const content = [
      lines([[origin, a], [y, a, x], square], { stroke: "muted" }),
      lines([[origin, plot.place([plot.window[0][1], 0])]], CONE),
      lines([[origin, plot.place([0, plot.window[1][1]])]], POLAR),
      ...[origin, x, a, y].map((at) => circle(at, 4, { fill: "ink" })),
      lines([points], PATH),
      ...points.slice(-1).map((at) => circle(at, 6, { fill: "inner", stroke: "paper", width: 1.5 })),
      name(origin, "0", -12, 14),
      name(x, variable("X"), 0, 20),
      name(a, variable("A"), 14, -12),
      name(y, ["−", ...variable("Y")], -22, 0),
    ];
    return {
      shapes: plot.frame(content),
      description: "A rectangle with the corners 0, X, A and minus Y.",
      probe: plot.probe,
    };
  };
}
