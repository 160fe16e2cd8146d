/** The pictures of a projection. None reads the page's state. */

import { type Point, variable } from "../draw/scene";
import { termReplays } from "../factor/replays";
import { toFloats } from "../numbers";
import { boundsOf, sideChart } from "../pictures/bounds";
import { heatMaps } from "../pictures/heat";
import { windowOf } from "../pictures/plot";
import { approximations } from "../pictures/polygons";
import { rightAngle } from "../pictures/right-angle";
import { mesh } from "../pictures/simplex";
import { bisectionReplays, describeBisection } from "../player/bisections";
import { boundsReplay, describeBounds } from "../player/bounds";
import type { Frame, Replay } from "../player/stage";
import type { Matrix, ProjectStep, ReportOf } from "../solver/types";

const SUBJECT = "the distance";

/** `given` is the matrix A, if it is small enough to draw. `feasible` has the half-planes of the sketch "plane". */
export function projectReplays(
  report: ReportOf<"project">,
  order: number,
  given?: Matrix,
  feasible: number[][] = [],
): Replay[] {
  const steps = report.steps ?? [];
  const history = steps.map(boundsOf);
  // A step records the bisection that follows it.
  const splits = steps.map((_, step) => [steps[step - 1]?.bisection ?? []].flat());
  const words = (step: number) => [describeBisection(splits[step]?.[0])];
  const beside = (step: number) => ({
    side: sideChart(history, step),
    words: [...words(step), describeBounds(SUBJECT, history[step])],
  });

  const optima = steps
    .flatMap(({ view }) => [view?.inner.optimum, view?.outer.optimum])
    .filter((point) => Array.isArray(point));
  const plane: Replay = {
    title: "Plane",
    caption:
      "The plane of the constraints, with true distances, and $A$ dropped onto it. The projections onto an inner and an outer polygon close in.",
    length: report.plane ? steps.length : 0,
    start: 0,
    frame: (step) => ({
      ...beside(step),
      drawing: approximations({
        window: windowOf([[0, 0], ...optima], 0.4),
        names: [variable("y", 1), variable("y", 2)],
        feasible,
        ...steps[step]?.view,
      }),
      side: order <= 3 ? mesh(splits.slice(0, step + 1).flat(), order) : undefined,
    }),
  };

  const a = toFloats(given ?? []);
  const decomposition = (x: number[][]) => {
    const y = x.map((row, i) => row.map((entry, j) => entry - (a[i]?.[j] ?? 0)));
    const maps = [
      { name: variable("A"), rows: a },
      { name: variable("X"), rows: x, sign: "=" },
      { name: variable("Y"), rows: y, sign: "−" },
    ];
    return heatMaps(maps, "The matrix as its projection X less a remainder Y.");
  };
  const answer = toFloats(report.matrix ?? []);
  const isTraced = steps.length > 0 && steps.every(({ inner }) => inner);
  const dual = report.cone === "copositive" ? "completely positive" : "copositive";
  const moreau: Replay = {
    title: report.complement ? "Moreau" : "Entries",
    caption: report.complement
      ? `Moreau’s decomposition. At the nearest $X$, the remainder $Y$ is ${dual} and at a right angle to $X$: $\\langle X, Y\\rangle = 0$.`
      : "$X$ is the nearest feasible matrix so far, and $Y$ is the change that it takes.",
    length: given && report.matrix ? (isTraced ? steps.length : 1) : 0,
    frame: (step) =>
      isTraced
        ? {
            ...beside(step),
            drawing: decomposition(step === steps.length - 1 ? answer : ((steps[step] as ProjectStep).inner ?? [])),
          }
        : { drawing: decomposition(answer) },
  };
  const terms = report.factorization ? termReplays(report.factorization, order).slice(0, 1) : [];
  return [
    plane,
    moreau,
    corner(report, beside),
    ...bisectionReplays(splits, order, beside),
    boundsReplay(history, SUBJECT, words),
    ...terms,
  ];
}

/** The rectangle that Moreau's decomposition makes, once it is found and has two sides. */
function corner(
  { status, matrix, complement, steps = [] }: ReportOf<"project">,
  beside: (step: number) => Omit<Frame, "drawing">,
): Replay {
  const [x, y] = [toFloats(matrix ?? []).flat(), toFloats(complement ?? []).flat()];
  const along = (axis: number[], entries: number[]) =>
    axis.reduce((sum, entry, index) => sum + entry * (entries[index] ?? 0), 0) /
    Math.sqrt(axis.reduce((sum, entry) => sum + entry ** 2, 0));
  const sides: Point = [along(x, x), along(y, y)];
  const path = steps.map(({ inner }): Point[] => (inner ? [[along(x, inner.flat()), -along(y, inner.flat())]] : []));
  const window = windowOf([[0, 0], sides, ...path.flat()], 0.2);
  return {
    title: "Right angle",
    caption:
      "The plane of $X$ and $Y$, with true distances. $A$ is the sum of its projections onto the cone and onto minus the dual cone.",
    length: status === "optimal" && Math.min(...sides) > 1e-4 * Math.max(...sides) ? steps.length : 0,
    frame: (step) => ({ ...beside(step), drawing: rightAngle(sides, path.slice(0, step + 1).flat(), window) }),
  };
}
