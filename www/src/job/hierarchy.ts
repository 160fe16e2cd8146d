/** The two uses of the job `bound`: membership in a level of a hierarchy, and that level's bound. */

import { FORM, sentence } from "../math";
import { levelName } from "../names";
import { toFloat } from "../numbers";
import { boundsChart, charted } from "../pictures/bounds";
import type { Replay } from "../player/stage";
import { still } from "../player/still";
import type { Hierarchy, ReportOf } from "../solver/types";
import { headlineNumber, valueTex } from "../typeset";
import { describeLimit } from "../words";
import { HORN, PENTAGON } from "./examples";
import { Refusal } from "./runner";
import { type Bench, type Field, type Result, SENSE, TIME_LIMIT, type Tool } from "./tool";

const CHOICES: Record<Hierarchy, string> = {
  k: "K: sums of squares (Parrilo)",
  c: "C: nonnegative coefficients",
  "c-psd": "C plus semidefinite",
  q: "Q: Peña, Vera and Zuluaga",
  t: "T: nonnegative tensors (dual of C)",
  "t-psd": "T and semidefinite",
  td: "TD: doubly nonnegative slices (dual of Q)",
  moment: "Moments (dual of K)",
};

export const LEVEL_FIELDS: Field[] = [
  { key: "level", label: "Level", choices: { 0: "0", 1: "1", 2: "2", 3: "3", 4: "4", 6: "6", 10: "10" }, open: true },
  { key: "hierarchy", label: "Hierarchy", choices: CHOICES },
];

const FIELDS = [...LEVEL_FIELDS, TIME_LIMIT];

export const question = (bench: Bench) => ({
  hierarchy: bench.get<Hierarchy>("hierarchy"),
  level: Number(bench.get("level")),
});

function unfinished(report: ReportOf<"bound">): Result {
  if (report.status === "failed") throw new Refusal(`The semidefinite solver failed: ${report.cause}`);
  const stopped = report.status === "stopped" ? report : undefined;
  const best = typeof stopped?.bound === "number" ? ` The best bound so far is $${valueTex(stopped.bound)}$.` : "";
  return { headline: "Undecided", tone: "open", reason: [sentence(describeLimit(stopped?.limit) + best)] };
}

export const membership: Tool = {
  id: "membership",
  title: "Hierarchies",
  fields: FIELDS,
  examples: [HORN, { ...HORN, name: "Horn, at level 1", settings: { level: "1" } }],
  async run(bench) {
    const report = await bench.solve("bound", { ...question(bench), membership: true });
    if (report.status === "failed" || report.status === "stopped") return unfinished(report);
    const isInside = report.status === "member" || report.status === "numerically-member";
    const role = ["k", "c", "c-psd", "q"].includes(report.hierarchy)
      ? "These cones grow with the level, inside the copositive cone. So a yes means copositive, and a no leaves that open."
      : "These cones shrink with the level, around the completely positive cone. So a no rules that out, and a yes leaves it open.";
    const margin =
      "margin" in report &&
      `In floating point, the margin is $${valueTex(report.margin, 3)}$ and the tolerance $${valueTex(report.tolerance, 3)}$.`;
    const separator = report.status === "not-member" ? report.separator : undefined;
    const given = separator ? undefined : await bench.drawable();
    const entries = separator
      ? still("the separating matrix", separator, "This matrix of the dual cone has a negative inner product with $A$.")
      : given && still("A", given);
    return {
      headline: `${isInside ? "In" : "Not in"} ${levelName(report)}${margin ? ", numerically" : ""}`,
      tone: margin ? "open" : isInside ? "yes" : "no",
      reason: [sentence(`${margin || "This is exact."} ${role}`)],
      replays: [entries],
    };
  },
};

const boundOf = (report: ReportOf<"bound">) => ("bound" in report ? (report.bound ?? undefined) : undefined);

export const bound: Tool = {
  id: "bound",
  title: "Hierarchies",
  fields: [...FIELDS, SENSE],
  examples: [
    { ...PENTAGON, settings: { level: "1" } },
    { ...PENTAGON, name: "Pentagon, by C", settings: { hierarchy: "c", level: "6" } },
  ],
  async run(bench) {
    const options = { ...question(bench), maximize: bench.get("sense") === "maximum" };
    // The level that was asked for runs first, so that a refusal is about it. The lower ones cost much less.
    const report = await bench.solve("bound", options);
    if (report.status !== "exact" && report.status !== "numerical") return unfinished(report);
    const levels: ReportOf<"bound">[] = [];
    for (let level = 0; level < options.level; level++) levels.push(await bench.solve("bound", { ...options, level }));
    const [side, word, towards] = options.maximize
      ? (["upper", "most", 1] as const)
      : (["lower", "least", -1] as const);
    const given = options.level === 0 ? await bench.drawable() : undefined;
    const trust =
      report.status === "exact"
        ? "The value is exact."
        : `It comes from a numerical solver, whose error is accounted for${report.accurate ? "" : ", and which fell short of its tolerance"}.`;
    const claim = `On the simplex, $${FORM} ${options.maximize ? "\\le" : "\\ge"} ${valueTex(report.bound, 7, towards)}$ by the cone ${levelName(report)}.`;
    return {
      headline: `At ${word} ${headlineNumber(report.bound, towards)}`,
      tone: "yes",
      reason: [sentence(`${claim} ${trust}`)],
      replays: [
        byLevel([...levels, report].map(boundOf), side, "In the limit the bounds reach the optimum on the simplex."),
        given && still("A", given),
      ],
    };
  },
};

export function byLevel(bounds: (string | number | undefined)[], side: "lower" | "upper", remark = ""): Replay {
  const history = bounds.map((value) => ({ [side]: typeof value === "string" ? toFloat(value) : value }));
  return {
    title: "Levels",
    caption: `A higher level costs more and is never weaker. ${remark}`.trim(),
    length: charted(bounds),
    frame(step) {
      const value = bounds[step];
      const words =
        value === undefined
          ? "This level gave no bound."
          : `Level ${step} gives the bound $${valueTex(value, 7, side === "lower" ? -1 : 1)}$.`;
      return { drawing: boundsChart(history, step, { axis: "level" }), words: [sentence(words)] };
    },
  };
}
