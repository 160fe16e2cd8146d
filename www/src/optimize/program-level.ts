/** The bound that one level of a hierarchy gives for a program. */

import { byLevel, question } from "../job/hierarchy";
import type { Bench, Result } from "../job/tool";
import { sentence } from "../math";
import { levelName } from "../names";
import { still } from "../player/still";
import type { OptionsOf, ProgramLevel, ProgramReport } from "../solver/types";
import { headlineNumber, valueTex } from "../typeset";
import { capitalized, describeLimit } from "../words";
import { onPromise } from "./fields";

const restricts = ({ hierarchy }: ProgramLevel) => ["c", "c-psd", "q", "k"].includes(hierarchy);

const boundOf = (report: ProgramReport) => report.lower_bound ?? report.upper_bound ?? undefined;

function role(level: ProgramLevel): string {
  return restricts(level)
    ? `${levelName(level)} lies inside the copositive cone, so it restricts the program.`
    : `${levelName(level)} contains the completely positive cone, so it relaxes the program.`;
}

/** What became of the restriction or the relaxation. */
function describeOutcome({ status }: ProgramReport, level: ProgramLevel): string {
  const { outcome, exact, estimate } = level;
  const name = restricts(level) ? "restriction" : "relaxation";
  const how = exact || status === "infeasible" || status === "unbounded" ? "In exact arithmetic" : "Numerically";
  const value = typeof estimate === "number" ? `$${valueTex(estimate)}$` : "beyond floating point";
  if (outcome === "unsolved") return "";
  if (outcome === "inaccurate")
    return `The solver fell short of its tolerance at ${value}, so the level may give more.`;
  if (outcome === "solved")
    return exact ? `The ${name} was solved in exact arithmetic.` : `Numerically, the value of the ${name} is ${value}.`;
  return `${how}, the ${name} is ${outcome}.`;
}

function verdict(report: ProgramReport, level: ProgramLevel): [string, Result["tone"], string] {
  const bound = boundOf(report);
  const [word, towards] = level.side === "lower" ? (["least", -1] as const) : (["most", 1] as const);
  const source = restricts(level) ? "a feasible point" : "a feasible point of the dual program";
  const claim =
    bound === undefined
      ? ""
      : `The optimal value is at ${word} $${valueTex(bound, 7, towards)}$. That bound is exact, and comes from ${source}.`;
  if (report.status === "infeasible") return ["Infeasible", "no", "So is the program."];
  if (report.status === "unbounded") return ["Unbounded", "no", "So is the program."];
  if (report.status === "no-bound")
    return [
      "No bound at this level",
      "open",
      "That says nothing of the program itself. A higher level may give a bound.",
    ];
  if (report.status === "bound" && bound !== undefined)
    return [`At ${word} ${headlineNumber(bound, towards)}`, "yes", claim];
  const cause = level.cause ? `${capitalized(level.cause)}.` : describeLimit(report.limit);
  return ["Not solved to the end", "open", `${cause} ${claim}`];
}

/** The report, and all of its result but the proof. */
export async function runLevel(bench: Bench, common: OptionsOf<"program">): Promise<[ProgramReport, Result]> {
  const options = { ...common, ...question(bench) };
  // The level that was asked for runs first, so that a refusal is about it. The lower ones cost much less.
  const report = await bench.solve("program", options);
  const level = report.hierarchy as ProgramLevel;
  const bounds: ReturnType<typeof boundOf>[] = [];
  for (let lower = 0; lower < options.level && report.status === "bound"; lower++)
    bounds.push(boundOf(await bench.solve("program", { ...options, level: lower })));
  const [headline, tone, words] = verdict(report, level);
  const { solution } = report;
  const copositive = solution ?? report.dual_solution;
  const result: Result = {
    headline,
    tone,
    reason: [sentence([role(level), describeOutcome(report, level), words, onPromise(report.rounding)].join(" "))],
    replays: [
      byLevel([...bounds, boundOf(report)], level.side),
      copositive ? still(solution ? "the solution" : "the dual solution", copositive.matrix) : undefined,
    ],
    matrix: copositive ? { name: copositive.variables ? "S" : "X", rows: copositive.matrix } : undefined,
  };
  return [report, result];
}
