import { element } from "../dom";
import { TIME_LIMIT, type Tool, tolerance } from "../job/tool";
import { sentence } from "../math";
import { counted, precise } from "../numbers";
import { boundsOf, sideChart } from "../pictures/bounds";
import { cover } from "../pictures/cover";
import { boundsReplay, describeBounds } from "../player/bounds";
import type { Replay } from "../player/stage";
import type {
  ProblemFigure,
  Rectangle,
  ReportOf,
  SeparateMethod,
  SolveMethod,
  SolveStage,
  SolveStep,
} from "../solver/types";
import { bracket, headlineBetween, valueTex } from "../typeset";
import { describeLimit } from "../words";
import { family } from "./fields";

type Report = ReportOf<"solve">;

const METHODS: Record<SolveMethod, string> = {
  auto: "Automatic",
  spatial: "Spatial branch and bound",
  ellipsoid: "Deng’s cover by ellipsoids",
  "branch-and-cut": "Deng’s branch and cut",
  shor: "Shor’s relaxation",
  "lp-rlt": "The linear relaxation (RLT)",
  "sdp-rlt": "Shor’s relaxation with RLT",
  burer: "Burer’s completely positive form",
  "burer-reduced": "Burer’s form, without the constant",
  vertices: "Over the vertices",
  preisig: "Preisig’s bisection",
  cone: "Exact tests on the polyhedron’s cone",
};

const STAGES: Record<SolveStage, string> = {
  "local-search": "A local search looks for good points.",
  tightening: "The ranges of the variables are narrowed.",
  relaxation: "A convex relaxation bounds the whole problem.",
  branching: "A convex relaxation bounds one box, which is then split or dropped.",
  ellipsoid: "The ellipsoid with the weakest bound gives way to smaller ones.",
  bisection: "A copositivity test narrows the range of the optimum.",
};

const DENG = "min -x^2 + x + 4y^2\nx^2 + y^2 <= 4\nx^2 - 4x + y^2/4 <= 0";

export const solve: Tool = {
  id: "solve",
  title: "Quadratic problems",
  input: {
    label: "Problem",
    help: "The objective, then one constraint on each line, all of degree at most 2. An LP or MPS file will do too: drop it anywhere.",
  },
  fields: [
    { key: "method", label: "Method", choices: METHODS },
    { ...tolerance("1e-6"), label: "Relative gap" },
    { key: "cuts", label: "Cuts of the published methods", choices: { on: "On", off: "Off" } },
    family(["burer", "burer-reduced"]),
    {
      key: "variant",
      label: "Variant",
      choices: { faster: "With Orthant’s improvements", published: "As published" },
      methods: ["ellipsoid", "branch-and-cut"],
    },
    { key: "triangles", label: "Triangle inequalities", choices: { off: "Off", on: "On" } },
    TIME_LIMIT,
  ],
  examples: [
    {
      name: "Three holes",
      text: "min x^2 + y^2 + x y\n(x - 1)^2 + y^2 >= 3\n(x + 1)^2 + (y - 1)^2 >= 3\n(x + 1)^2 + (y + 1)^2 >= 2\n-3 <= x, y <= 3",
    },
    { name: "Deng, by ellipsoids", text: DENG, settings: { method: "ellipsoid" } },
    {
      name: "Deng, by polar cuts",
      text: "# Turn the cuts off under Options, and count the boxes.\nmin x^2 - 2x y + 3x - 4y\n2x^2 - 4x y - 4y^2 + x - 2y <= -2\nx^2 - x - y >= 1\n-2 <= x, y <= 2",
      settings: { method: "branch-and-cut", variant: "published" },
    },
    {
      name: "Burer–Letchford",
      text: "max -2.25x^2 - 6xy - 6xz - yz + z^2 + 3x + y\n0 <= x, y, z <= 1",
      settings: { method: "burer", triangles: "on" },
    },
  ],
  async run(bench) {
    const report = await bench.solve("solve", {
      method: bench.get<SolveMethod>("method"),
      gap: bench.number("tolerance"),
      cuts: bench.get("cuts") === "on",
      family: bench.get<SeparateMethod>("family"),
      as_published: bench.get("variant") === "published",
      triangles: bench.get("triangles") === "on",
      trace: true,
    });
    const { status, value, bound, maximize, violation, variables } = report;
    const steps = report.steps ?? [];
    const points = steps.flatMap(({ best }) => (best?.length === 2 ? [best as [number, number]] : []));
    // The answer stands even if there are too many constraints to draw.
    const figure = variables.length === 2 && (await bench.sketch({ sketch: "problem", points }).catch(() => undefined));
    const [headline, tone, words] = (
      {
        optimal: [`${maximize ? "Maximum" : "Minimum"} ${headlineBetween(value ?? 0, bound ?? value ?? 0)}`, "yes", ""],
        infeasible: ["Infeasible", "no", "No point meets the constraints."],
        unbounded: ["Unbounded", "no", "The objective improves without end along a ray of feasible points."],
        limit: ["Not solved to the end", "open", report.message ? "" : describeLimit(report.limit)],
      } as const
    )[status];
    const [lower, upper] = maximize ? [value, bound] : [bound, value];
    const range =
      status === "unbounded" ? "" : bracket("Numerically, the global optimum", lower ?? undefined, upper ?? undefined);
    const missed =
      violation &&
      (violation.amount > 0
        ? `It misses a constraint by $${valueTex(violation.amount, 2)}$.`
        : "It meets every constraint.");
    const told = sentence(`${words} ${range} `);
    // The names of variables are the user's text, so they stay away from the typesetter.
    told.append(
      describePoint(report),
      ...sentence(` ${missed ?? ""} Method: ${METHODS[report.method]}. `).childNodes,
      report.message ?? "",
    );
    const history = steps.map(boundsOf);
    const stage = (step: number) => [describeStep(steps[step] as SolveStep)];
    return {
      headline,
      tone,
      reason: [told],
      replays: [figure && plane(report, figure), boundsReplay(history, "the optimum", stage)],
    };
  },
};

function describePoint({ point, variables }: Report): string {
  const values = new Map(Object.entries(point ?? {}));
  if (values.size === 0) return "";
  const shown = variables
    .slice(0, 6)
    .map((name) => `${name}\u00a0=\u00a0${precise(Number(Number(values.get(name)).toPrecision(5)))}`);
  return `The best point has ${shown.join(", ")}${variables.length > shown.length ? ", …" : ""}.`;
}

const describeStep = ({ stage, cuts }: SolveStep) =>
  element("p", {}, STAGES[stage], cuts > 0 && ` So far: ${counted(cuts, "cut")}.`);

/** The boxes that are still open once these steps are done. */
function openAfter(steps: SolveStep[]): Rectangle[] {
  const open = new Map<number, Rectangle>();
  for (const { cell, parts } of steps) {
    if (cell?.number === 1) open.clear();
    if (cell) open.delete(cell.number);
    for (const { number, rectangle } of parts ?? []) open.set(number, rectangle);
  }
  return [...open.values()];
}

function plane({ steps = [], method }: Report, { axes, bands, feasible, boundaries }: ProblemFigure): Replay {
  const [x, y] = axes;
  const equations = boundaries.flatMap(({ equality, curves }) => (equality ? curves : []));
  const region = { outlines: feasible, equations, levels: bands.flatMap(({ outlines }) => outlines) };
  const whole = axes.some(({ integer }) => integer) ? " An integer variable must also be a whole number." : "";
  const history = steps.map(boundsOf);
  const isRound = method === "ellipsoid";
  return {
    title: "Plane",
    caption: `The open ${isRound ? "ellipses" : "boxes"} cover every point that could still be better. The relaxed point may be infeasible, and its value is the bound.${whole}`,
    length: Math.max(steps.length, 1),
    start: Math.max(
      steps.findIndex(({ cell }) => cell),
      0,
    ),
    frame(step) {
      const now = steps[step];
      const open = openAfter(steps.slice(0, step + 1));
      const drawing = cover({
        window: [
          [x.low, x.high],
          [y.low, y.high],
        ],
        names: [x.name, y.name],
        region,
        open,
        current: now?.cell?.rectangle,
        isRound,
        point: now?.point,
        best: now?.best,
      });
      return now
        ? {
            drawing,
            side: sideChart(history, step),
            words: [describeStep(now), describeBounds("the optimum", history[step])],
          }
        : { drawing };
    },
  };
}
