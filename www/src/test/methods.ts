/** The tools that run a copositivity test. */

import { type Bench, type Field, TIME_LIMIT, type Tool, tolerance } from "../job/tool";
import type { CheckMethod } from "../solver/types";
import { automatic } from "./automatic";

export const PARTITIONS = {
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

const runMethod: Tool["run"] = async (bench) => (await import("./named")).runMethod(bench);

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
    { name: "Order 4", text: " 4  -1  -2   1\n-1   4  -1  -2\n-2  -1   4  -1\n 1  -2  -1   4" },
  ],
  run: runMethod,
};
