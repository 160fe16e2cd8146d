/** The rounds of a cutting-plane loop, in words. */

import type { Child } from "../dom";
import { describeCut } from "../factor/cuts";
import { sentence } from "../math";
import { counted } from "../numbers";
import type { CutReport, CutRound, CutsEnd } from "../solver/types";
import { valueTex } from "../typeset";
import { describeLimit } from "../words";

export function describeRound({ rounds }: CutReport, step: number): Child[] {
  const { bound, added, cuts } = rounds[step] as CutRound;
  const source = step === 0 ? "The doubly nonnegative relaxation" : `Round ${step}, with ${counted(added, "new cut")},`;
  const result = typeof bound === "number" ? `gives a bound of about $${valueTex(bound, 5)}$` : "gives no bound";
  return [sentence(`${source} ${result}.`), cuts?.[0] && describeCut(cuts[0])];
}

export function describeEnd(end: CutsEnd): string {
  if (end.kind === "stopped") return describeLimit(end.limit);
  return {
    closed: "The cuts closed the gap.",
    "no-cut": "The family has no further cut.",
    stalled: "The last rounds made no headway.",
    rounds: "The rounds that were asked for are done.",
    infeasible: "No matrix meets the constraints and the cuts.",
    failed: "The semidefinite solver gave no solution.",
  }[end.kind];
}
