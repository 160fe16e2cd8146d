/** Options that several solvers share. */

import { FAMILIES } from "../factor/cuts";
import type { Bench, Field } from "../job/tool";
import type { CutOptions, Rounding, SeparateMethod } from "../solver/types";

const PROMISES: Record<Rounding, string> = {
  none: "Nothing",
  integer: "It is an integer",
  reciprocal: "It is 1/k for an integer k",
};

export const rounding = (methods?: string[]): Field => ({
  key: "rounding",
  label: "Known about the optimum",
  choices: PROMISES,
  methods,
});

export const onPromise = (promise: Rounding | undefined) =>
  promise && promise !== "none" ? "This rests on what you said is known about the optimum." : "";

const { "berman-xu": _test, ...CUTTING } = FAMILIES;

export const family = (methods: string[]): Field => ({
  key: "family",
  label: "Family of cuts",
  choices: CUTTING,
  methods,
});

export const CUT_FIELDS: Field[] = [
  family(["cuts"]),
  { key: "rounds", label: "Rounds, at most", kind: "number", placeholder: "50", methods: ["cuts"] },
  { key: "perRound", label: "Cuts in a round, at most", kind: "number", placeholder: "100", methods: ["cuts"] },
];

/** What is left out keeps the solver's default. */
export const cutOptions = (bench: Bench) =>
  ({
    method: bench.get<SeparateMethod>("family"),
    rounds: bench.number("rounds"),
    per_round: bench.number("perRound"),
    trace: true,
  }) as CutOptions;
