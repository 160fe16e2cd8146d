/** The tools that run a copositivity test. */

import { button, element } from "../dom";
import { type Bench, type Field, type Result, TIME_LIMIT, type Tool, tolerance } from "../job/tool";
import { sentence } from "../math";
import { VERDICTS } from "../names";
import { counted } from "../numbers";
import type { CellSplit, CheckMethod } from "../solver/types";
import { automatic } from "./automatic";
import { caution, reason } from "./reason";
import { handReplay } from "./refinement";
import { checkReplays } from "./replays";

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
export const METHOD: Field = { key: "method", label: "Method", choices: METHODS };
export const TOLERANCE = tolerance("the method’s own", Object.keys(PUBLISHED));

export const optionsOf = (bench: Bench) => ({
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
    ...VERDICTS[report.verdict],
    reason: [element("div", {}, ...reason(report)), offer && element("div", { class: "offers" }, offer)],
    caution: caution(report),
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
  const [verdict, words]: [Pick<Result, "headline" | "tone">, string] = cells.some(({ state }) => state === "negative")
    ? [VERDICTS["not-copositive"], "You have found a vertex at which the form is negative."]
    : open === 0
      ? [VERDICTS.copositive, `Your partition proves it, with ${counted(cells.length, "cell")}.`]
      : [
          { headline: `${counted(open, "cell")} to settle`, tone: "open" },
          "Bisect edges until no cell’s matrix has a negative entry, or until the form is negative at a vertex.",
        ];
  const offers = element(
    "div",
    { class: "offers" },
    button("Take back", () => keep(splits.slice(0, -1)), { class: "chip", disabled: splits.length === 0 }),
    button("Let the method do it", () => bench.set("splits", ""), { class: "chip" }),
  );
  const replay = handReplay(cells, bench.order, (vertices) => keep([...splits, { vertices }]));
  return { ...verdict, reason: [sentence(words), offers], replays: [replay] };
}

export const check: Tool = {
  id: "check",
  title: "Copositive?",
  fields: [METHOD, TOLERANCE, { ...TIME_LIMIT, methods: Object.keys(PUBLISHED) }],
  keys: ["splits"],
  examples: [],
  run: runMethod,
  automatic,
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
