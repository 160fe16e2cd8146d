/** The tools that run a copositivity test. */

import { button, element } from "../dom";
import { type Bench, type Field, type Result, TIME_LIMIT, type Tool, tolerance } from "../job/tool";
import { equals, FORM, matrixIs, sentence, vectorIs } from "../job/typeset";
import { rowsToText } from "../matrix/text";
import { counted } from "../numbers";
import { still } from "../player/still";
import type { CellSplit, CheckMethod, Verdict } from "../solver/types";
import { Decider } from "./decider";
import { picture } from "./picture";
import { caution, reason } from "./reason";
import { handReplay } from "./refinement";
import { checkReplays } from "./replays";
import { HEADLINES, verdict } from "./verdict";

const PARTITIONS = {
  partition: "Partition: cells with no negative entry",
  "partition-semidefinite": "Partition: or semidefinite cells",
  "partition-spn": "Partition: or a sum of the two",
};

const PUBLISHED = {
  ...PARTITIONS,
  kaplan: "Kaplan’s eigenvector test",
  schur: "Recursion on Schur complements",
  "scaled-parrilo": "Scaling into Parrilo’s cone K¹",
  ellipsoid: "Deng’s cover by ellipsoids",
};

const METHODS: Record<CheckMethod, string> = { auto: "Automatic, exact, with a proof", ...PUBLISHED };
const METHOD: Field = { key: "method", label: "Method", choices: METHODS };
const TOLERANCE = tolerance("the method’s own", Object.keys(PUBLISHED));

const TONES: Record<Verdict["verdict"], Result["tone"]> = {
  "strictly-copositive": "yes",
  copositive: "yes",
  "copositive-boundary": "edge",
  "not-copositive": "no",
  "nearly-copositive": "open",
  undecided: "open",
};

const optionsOf = (bench: Bench) => ({
  method: bench.get<CheckMethod>("method"),
  tolerance: bench.number("tolerance"),
  trace: true,
});

/** Runs a named method, or shows the partition that the user has taken over from it. */
async function runMethod(bench: Bench): Promise<Result> {
  const keep = (splits: CellSplit[]) => bench.set("splits", JSON.stringify(splits));
  const splits = savedSplits(bench);
  if (splits && bench.get("method") in PARTITIONS) return byHand(bench, splits, keep);
  const report = await bench.solve("check", optionsOf(bench));
  const isDrawn = report.refinement && (bench.order === 2 || bench.order === 3);
  const offer = isDrawn && button("Bisect it yourself", () => keep([]), { class: "chip" });
  return {
    headline: HEADLINES[report.verdict],
    tone: TONES[report.verdict],
    reason: [
      element("div", {}, ...reason(report), element("p", { class: "caution" }, ...caution(report))),
      offer && element("div", { class: "offers" }, offer),
    ],
    replays: checkReplays(report, bench.order, keep),
  };
}

function savedSplits(bench: Bench): CellSplit[] | undefined {
  try {
    const splits = JSON.parse(bench.get("splits"));
    const fits = (split: CellSplit) => split.vertices.every((vertex) => vertex.length === bench.order);
    return (bench.order === 2 || bench.order === 3) && splits.every(fits) ? splits : undefined;
  } catch {
    return undefined;
  }
}

async function byHand(bench: Bench, splits: CellSplit[], keep: (splits: CellSplit[]) => void): Promise<Result> {
  const { cells } = await bench.sketch({ sketch: "cells", splits });
  const open = cells.filter(({ state }) => state === "split").length;
  const [headline, tone, words] = cells.some(({ state }) => state === "negative")
    ? ([HEADLINES["not-copositive"], "no", "You have found a vertex at which the form is negative."] as const)
    : open === 0
      ? ([HEADLINES.copositive, "yes", `Your partition proves it, with ${counted(cells.length, "cell")}.`] as const)
      : ([
          `${counted(open, "cell")} to settle`,
          "open",
          "Bisect edges until no cell’s matrix has a negative entry, or until the form is negative at a vertex.",
        ] as const);
  const offers = element(
    "div",
    { class: "offers" },
    button("Take back", () => keep(splits.slice(0, -1)), { class: "chip", disabled: splits.length === 0 }),
    button("Let the method do it", () => bench.set("splits", ""), { class: "chip" }),
  );
  const replay = handReplay(cells, bench.order, (vertices) => keep([...splits, { vertices }]));
  return { headline, tone, reason: [sentence(words), offers], replays: [replay] };
}

export const check: Tool = {
  id: "check",
  title: "Copositive?",
  fields: [METHOD, TOLERANCE, { ...TIME_LIMIT, methods: Object.keys(PUBLISHED) }],
  keys: ["splits"],
  examples: [],
  run: runMethod,
  automatic(lifetime) {
    const decider = new Decider(lifetime);
    return [verdict(decider), picture(decider.decision, lifetime)];
  },
};

export const refinement: Tool = {
  id: "refinement",
  title: "Refinement",
  fields: [{ ...METHOD, choices: PARTITIONS }, TOLERANCE, TIME_LIMIT],
  keys: ["splits"],
  examples: [
    { name: "A close call", text: "10  -6  -4\n-6  13  -5\n-4  -5  10" },
    { name: "A shallow dip", text: "10  -6  -5\n-6  11  -5\n-5  -5  10" },
    { name: "Order 4, as a tree", text: " 4  -1  -2   1\n-1   4  -1  -2\n-2  -1   4  -1\n 1  -2  -1   4" },
  ],
  run: runMethod,
};

export const overCone: Tool = {
  id: "cone",
  title: "Over a cone",
  fields: [
    { key: "generators", label: "Generators", placeholder: "1 0 0; 1 1 0", open: true },
    METHOD,
    TOLERANCE,
    TIME_LIMIT,
  ],
  examples: [
    { name: "A safe wedge", text: "1  0\n0 -1", settings: { generators: "2 1; 2 -1" } },
    { name: "Too wide a wedge", text: "1  0\n0 -1", settings: { generators: "1 2; 2 -1" } },
  ],
  async run(bench) {
    const typed = bench.get("generators").trim();
    const generators = await bench.readVectors(typed || descending(bench.order), "Generators");
    const report = await bench.solve("check-cone", { ...optionsOf(bench), generators });
    const cone = typed
      ? "The cone holds the nonnegative combinations of the generators, which are the columns of $G$."
      : String.raw`With no generators given, the cone is $x_1 \ge x_2 \ge \dots \ge 0$, spanned by the columns of $G$.`;
    const value = report.verdict === "not-copositive" ? report.value : "0";
    const found =
      "witness" in report
        ? `In it, ${vectorIs("x", report.witness)} gives $${FORM} ${equals(value)}$.`
        : String.raw`The verdict is that on $G^{\mathsf T}\!AG$.`;
    const reduced = report.reduced_matrix ?? undefined;
    return {
      headline: report.verdict === "undecided" ? "Undecided" : `${HEADLINES[report.verdict]} (over the cone)`,
      tone: TONES[report.verdict],
      reason: [sentence(`${cone} ${found}`), matrixIs(String.raw`G^{\mathsf T}\!AG`, reduced)],
      replays: [
        ...(report.reduced ? checkReplays(report.reduced, generators.length) : []),
        reduced && still("GᵀAG", reduced),
      ],
      matrix: reduced && { name: "GᵀAG", rows: reduced },
      proves: ({ kind }) => kind === report.verdict,
      isDerived: true,
    };
  },
};

/** The generators of the vectors whose entries descend. */
function descending(order: number): string {
  const indices = Array.from({ length: order }, (_, index) => index);
  return rowsToText(indices.map((last) => indices.map((index) => Number(index <= last))));
}
