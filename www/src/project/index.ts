/** The Project tab: which matrix of a cone is nearest? */

import { example } from "../job/examples";
import { Refusal } from "../job/runner";
import { type Bench, TIME_LIMIT, type Tool, tolerance } from "../job/tool";
import { workbench } from "../job/workbench";
import { sentence } from "../math";
import type { Cone, ProjectMethod, Rational, Relation } from "../solver/types";
import { bracket, headlineBetween, matrixIs } from "../typeset";
import { describeLimit } from "../words";
import { projectReplays } from "./replays";

const CONES: Record<Cone, string> = { copositive: "copositive", "completely-positive": "completely positive" };
const METHODS: Record<ProjectMethod, string> = { auto: "Column generation", partition: "Witzel’s partition method" };
const CONSTRAINTS = "Constraints ⟨B, X⟩ = b, one on each line";

async function readConstraint(bench: Bench, line: string, index: number) {
  const label = `Constraint ${index + 1}`;
  const [left, relation, right, more] = line
    .replace("≤", "<=")
    .replace("≥", ">=")
    .split(/(<=|>=|=)/);
  const value = right && (await bench.readVectors(right, label)).flat();
  if (!left || more || !value || !value[0] || value.length > 1) {
    throw new Refusal(`${label}: write a matrix, then =, <= or >=, then a number, as in [2 1; 1 2] = 2.`);
  }
  return { matrix: await bench.readMatrix(left, label), relation: relation as Relation, value: value[0] };
}

/** The claim's bounds are the report's floats, written as fractions. */
function isNumber(exact: Rational | null | undefined, float: number | null | undefined): boolean {
  if (!exact || typeof float !== "number") return false;
  let [numerator, denominator] = [float, 1n];
  while (!Number.isInteger(numerator)) [numerator, denominator] = [2 * numerator, 2n * denominator];
  return exact === `${BigInt(numerator)}${denominator > 1n ? `/${denominator}` : ""}`;
}

const project: Tool = {
  id: "project",
  title: "Project",
  fields: [
    { key: "cone", label: "The nearest matrix that is", choices: CONES, open: true },
    { key: "method", label: "Method", choices: METHODS },
    { key: "constraints", label: CONSTRAINTS, kind: "lines", placeholder: "[2 1; 1 2] = 2" },
    tolerance("1e-6"),
    TIME_LIMIT,
  ],
  examples: [
    example("In a plane (Witzel)", "0.6 -1.2; -1.2 1.6", { method: "partition", constraints: "[2 1; 1 2] = 2" }),
    example("By partition", "2 -2 -1; -2 3 -2; -1 -2 3", { method: "partition", tolerance: "1e-3" }),
    example("Onto the dual cone", "2 -1 3 0; -1 2 1 2; 3 1 1 -2; 0 2 -2 3", { cone: "completely-positive" }),
  ],
  async run(bench) {
    const lines = bench
      .get("constraints")
      .split("\n")
      .filter((line) => line.trim() !== "");
    const constraints = await Promise.all(lines.map((line, index) => readConstraint(bench, line, index)));
    const cone = bench.get<Cone>("cone");
    const report = await bench.solve("project", {
      cone,
      method: bench.get<ProjectMethod>("method"),
      tolerance: bench.number("tolerance"),
      constraints,
      trace: true,
    });
    const { status, lower_bound, upper_bound, matrix, plane } = report;
    const about = (matrix: string) => ({ matrix, constraints });
    if (status === "infeasible") {
      return {
        headline: "Infeasible",
        tone: "no",
        reason: [sentence(`No ${CONES[cone]} matrix meets the constraints.`)],
        proves: (claim) => claim.kind === "projection" && claim.cone === cone && !claim.lower,
        about,
      };
    }
    const given = await bench.drawable();
    const feasible = plane ? (await bench.sketch({ sketch: "plane", ...plane })).half_planes : [];
    const found = matrix
      ? `$X$ is proved to be ${CONES[cone]}${lines.length > 0 ? " and to meet the constraints" : ""}.`
      : "";
    const distance = bracket(String.raw`The least distance $\|X - A\|$`, lower_bound, upper_bound ?? undefined);
    return {
      headline:
        upper_bound === 0
          ? `Already ${CONES[cone]}`
          : status === "optimal"
            ? `At distance ${headlineBetween(lower_bound, upper_bound ?? lower_bound)}`
            : "Not solved to the end",
      tone: status === "optimal" ? "yes" : "open",
      reason: [
        sentence(`${found} ${distance} ${describeLimit(report.limit)}`),
        bench.order <= 4 && matrixIs("X", matrix ?? undefined),
      ],
      replays: projectReplays(report, bench.order, given, feasible),
      matrix: matrix ? { name: "X", rows: matrix } : undefined,
      // A run that met a limit would end elsewhere the second time.
      proves:
        status === "optimal"
          ? (claim) =>
              claim.kind === "projection" &&
              claim.cone === cone &&
              isNumber(claim.lower, lower_bound) &&
              isNumber(claim.upper, upper_bound)
          : undefined,
      about,
    };
  },
};

export function mount(panel: HTMLElement, lifetime: AbortSignal): void {
  workbench(panel, "projecting", [project], lifetime);
}
