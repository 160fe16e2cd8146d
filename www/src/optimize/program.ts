import { LEVEL_FIELDS } from "../job/hierarchy";
import { type Bench, type Result, TIME_LIMIT, type Tool, tolerance } from "../job/tool";
import { sentence } from "../math";
import { toFloat } from "../numbers";
import { still } from "../player/still";
import type {
  Cone,
  Form,
  OptionsOf,
  ProgramClaim,
  ProgramMethod,
  ProgramReport,
  ProgramStatus,
  Rounding,
} from "../solver/types";
import { bracket, headlineBetween, headlineNumber, matrixIs, vectorIs } from "../typeset";
import { describeLimit } from "../words";
import { CUT_FIELDS, cutOptions, onPromise, rounding } from "./fields";
import { runLevel } from "./program-level";
import { programReplays } from "./program-replays";
import { describeEnd } from "./rounds";

const METHODS: Record<ProgramMethod | "hierarchy", string> = {
  partition: "Bundfuss and Dür’s partitions",
  auto: "Cutting planes from the exact test",
  cuts: "A relaxation, then rounds of cuts",
  hierarchy: "One level of a hierarchy",
};

const EXAMPLE_11 = `{"cone": "copositive",
 "maximize": [[0, 0], [0, 1]],
 "constraints": [
   {"matrix": [[2, 1], [1, 2]],
    "equals": 2}]}`;

const CURVED = `{"cone": "copositive",
 "minimize": [2, 3],
 "constant": [[0, -1], [-1, 0]],
 "matrices": [[[-1, 0], [0, 0]],
              [[0, 0], [0, -1]]]}`;

const PENTAGON = `{"cone": "completely-positive",
 "minimize": [[1, 1, 0, 0, 1],
              [1, 1, 1, 0, 0],
              [0, 1, 1, 1, 0],
              [0, 0, 1, 1, 1],
              [1, 0, 0, 1, 1]],
 "constraints": [
   {"matrix": [[1, 1, 1, 1, 1],
               [1, 1, 1, 1, 1],
               [1, 1, 1, 1, 1],
               [1, 1, 1, 1, 1],
               [1, 1, 1, 1, 1]],
    "equals": 1}]}`;

function provesAnswer(claim: ProgramClaim, { status, solution, dual_solution }: ProgramReport): boolean {
  if (status === "infeasible") return Boolean(claim.dual_ray);
  if (status === "unbounded") return Boolean(claim.ray);
  return claim.solution?.value === solution?.value && claim.dual_solution?.value === dual_solution?.value;
}

/** The report, and all of its result but the proof. */
async function runMethod(bench: Bench, common: OptionsOf<"program">): Promise<[ProgramReport, Result]> {
  const reading = { cone: common.cone ?? undefined, form: common.form ?? undefined };
  const report = await bench.solve("program", {
    ...common,
    method: bench.get<ProgramMethod>("method"),
    tolerance: bench.number("tolerance"),
    cuts: cutOptions(bench),
    trace: true,
  });
  const { half_planes } = await bench.sketch({ sketch: "feasible", ...reading });
  const { status, solution, lower_bound, upper_bound, cuts } = report;
  const isExact = lower_bound !== undefined && lower_bound === upper_bound;
  const [low, high] = [toFloat(lower_bound ?? upper_bound ?? "0"), toFloat(upper_bound ?? lower_bound ?? "0")];
  const [headline, tone, words] = (
    {
      optimal: [
        `Optimal value ${isExact ? headlineNumber(lower_bound ?? "0") : headlineBetween(low, high)}`,
        "yes",
        isExact ? "The lower and the upper bound meet, in exact arithmetic." : "",
      ],
      infeasible: ["Infeasible", "no", "No matrix of the cone meets the constraints."],
      unbounded: ["Unbounded", "no", "The objective improves without end along a ray of feasible points."],
      limit: ["Not solved to the end", "open", describeLimit(report.limit)],
    } as const
  )[status as Exclude<ProgramStatus, "bound" | "no-bound">];
  const range = isExact ? "" : bracket("The optimal value", lower_bound ?? undefined, upper_bound ?? undefined);
  const variables = solution?.variables ? `The best point is ${vectorIs("y", solution.variables)}.` : "";
  const name = solution?.variables ? "S" : "X";
  const result: Result = {
    headline,
    tone,
    reason: [
      sentence([words, range, variables, cuts ? describeEnd(cuts.end) : "", onPromise(report.rounding)].join(" ")),
      !solution?.variables && (solution?.matrix.length ?? 0) <= 4 && matrixIs("X", solution?.matrix),
    ],
    replays: [...programReplays(report, half_planes), solution ? still("the solution", solution.matrix) : undefined],
    matrix: solution ? { name, rows: solution.matrix } : undefined,
  };
  return [report, result];
}

export const program: Tool = {
  id: "program",
  title: "Conic programs",
  input: {
    label: "Program",
    help: "A linear objective and linear constraints on a copositive or completely positive matrix, as JSON or as a sparse SDPA file. Drop a file anywhere.",
  },
  fields: [
    { key: "method", label: "Method", choices: METHODS },
    ...LEVEL_FIELDS.map((field) => ({ ...field, methods: ["hierarchy"] })),
    tolerance("1e-6", ["partition", "auto", "cuts"]),
    rounding(),
    ...CUT_FIELDS,
    {
      key: "cone",
      label: "Cone of an SDPA file",
      choices: { "": "Not given", copositive: "Copositive", "completely-positive": "Completely positive" },
    },
    { key: "form", label: "Form of an SDPA file", choices: { "": "Dual", primal: "Primal" } },
    TIME_LIMIT,
  ],
  examples: [
    { name: "Bundfuss–Dür, Example 11", text: EXAMPLE_11 },
    { name: "A curved boundary", text: CURVED },
    { name: "Pentagon", text: PENTAGON, settings: { method: "auto" } },
    { name: "Pentagon, by cuts", text: `${PENTAGON}\n`, settings: { method: "cuts" } },
    { name: "Pentagon, by a hierarchy", text: `${PENTAGON}\n\n`, settings: { method: "hierarchy", level: "1" } },
  ],
  async run(bench) {
    const reading = { cone: bench.get<Cone>("cone") || undefined, form: bench.get<Form>("form") || undefined };
    const run = bench.get("method") === "hierarchy" ? runLevel : runMethod;
    const [report, result] = await run(bench, { ...reading, rounding: bench.get<Rounding>("rounding") });
    const { status } = report;
    return {
      ...result,
      // A run that met a limit would end elsewhere the second time, and no certificate proves a promise.
      proves:
        status === "limit" || status === "no-bound" || report.rounding !== "none"
          ? undefined
          : (claim) => claim.kind === "program" && provesAnswer(claim, report),
      about: (program) => ({ program, ...reading }),
    };
  },
};
