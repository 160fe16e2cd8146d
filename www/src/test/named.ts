/** Runs a published test, whose steps can be replayed. */

import { button, element } from "../dom";
import { example } from "../job/examples";
import { type Bench, loadExample, type Result } from "../job/tool";
import { sentence } from "../math";
import { VERDICTS } from "../names";
import { counted } from "../numbers";
import type { CellSplit } from "../solver/types";
import { check, optionsOf, PARTITIONS } from "./methods";
import { caution, reason } from "./reason";
import { handReplay } from "./refinement";
import { checkReplays } from "./replays";

/** Horn’s matrix plus E/20, times 20. It is strictly copositive and not SPN, so one ellipsoid cannot settle it. */
const NEEDS_COVER = example(
  "Try a matrix that needs the cover",
  "21 -19 21 21 -19; -19 21 -19 21 21; 21 -19 21 -19 21; 21 21 -19 21 -19; -19 21 21 -19 21",
  { method: "ellipsoid" },
);

/** Runs a named method, or shows the partition that the user has taken over from it. */
export async function runMethod(bench: Bench): Promise<Result> {
  const keep = (splits: CellSplit[]) => bench.set("splits", JSON.stringify(splits));
  const splits = savedSplits(bench);
  if (splits && bench.get("method") in PARTITIONS) return byHand(bench, splits, keep);
  const report = await bench.solve("check", optionsOf(bench));
  const isDrawn = report.refinement && (bench.order === 2 || bench.order === 3);
  const offer = isDrawn
    ? button("Bisect it yourself", () => keep([]), { class: "chip" })
    : report.ellipsoids?.length === 1 &&
      button(NEEDS_COVER.name, () => loadExample(check, NEEDS_COVER), { class: "chip" });
  return {
    ...VERDICTS[report.verdict],
    reason: [element("div", {}, ...reason(report)), offer && element("div", { class: "offers" }, offer)],
    caution: caution(report),
    replays: checkReplays(report, bench.order, keep),
    copy: "witness" in report ? { name: "the witness", rows: [report.witness] } : undefined,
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
