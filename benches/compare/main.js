/** Times the command, the module in Chromium and the peer on the same matrices, and prints Markdown tables. */

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { instances } from "./instances.js";
import { plot } from "./plot.js";
import { LIMIT, minimum, native, peer, startChromium } from "./solvers.js";

const chromium = await startChromium();
const cores = availableParallelism();
const solvers = { "All cores": native(cores), "One thread": native(1), Chromium: chromium.solve, coposit: peer };
const names = Object.keys(solvers);

const results = [];
for (const { family, name, rows } of instances(Number(process.env.SEED ?? 1), minimum)) {
  const runs = {};
  for (const solver of names) runs[solver] = await solvers[solver](rows);
  const answers = new Set(names.map((solver) => runs[solver].copositive).filter((answer) => answer !== undefined));
  assert.ok(answers.size <= 1, `the solvers disagree on ${family}, ${name}`);
  results.push({ family, name, runs });
}
const kernels = await chromium.kernelTimes();
await chromium.close();

const isSolved = (run) => run.copositive !== undefined;
const seconds = (run) => (isSolved(run) ? run.seconds : LIMIT);
const mean = (values) => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
const milliseconds = (time) => `${(1000 * time).toFixed(time < 0.01 ? 1 : 0)} ms`;
function table(head, rows) {
  console.log(`\n${[head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n")}`);
}

const summary = (label, group) => [
  label,
  group.length,
  ...names.map((solver) => {
    const runs = group.map((result) => result.runs[solver]);
    return `${runs.filter(isSolved).length}, ${milliseconds(mean(runs.map(seconds)))}`;
  }),
];
const families = [...new Set(results.map(({ family }) => family))];
const groups = families.map((wanted) => [wanted, results.filter(({ family }) => family === wanted)]);
table(
  ["Family", "Matrices", ...names],
  [...groups, ["all", results]].map((group) => summary(...group)),
);

const cell = (run) => (isSolved(run) ? milliseconds(run.seconds) : "unsolved");
const details = ({ family, name, runs }) => [`${family}, ${name}`, ...names.map((solver) => cell(runs[solver]))];
table(
  ["Growth", ...names],
  results.filter(({ family, name }) => family === "random" && !name.includes("-")).map(details),
);
table(
  ["Lost", ...names],
  results.filter(({ runs }) => seconds(runs.coposit) < seconds(runs["All cores"])).map(details),
);

/** The geometric mean of a ratio of times, over the matrices on which either time is at least `least`. */
function ratio(top, bottom, least) {
  const pairs = results.map(({ runs }) => [seconds(runs[top]), seconds(runs[bottom])]);
  const ratios = pairs.filter((pair) => Math.max(...pair) >= least).map(([above, below]) => above / below);
  return [`${top} / ${bottom}`, `${least} s`, ratios.length, mean(ratios).toFixed(2)];
}
table(
  ["Ratio of times", "Where either needs", "Matrices", "Geometric mean"],
  [
    ratio("coposit", "All cores", 0.05),
    ratio("coposit", "One thread", 0.05),
    ratio("Chromium", "One thread", 0.05),
    ratio("One thread", "All cores", 1),
  ],
);
table(
  ["Kernel in Chromium", "ns an entry"],
  ["plain SIMD update", "a child's update", "the filter"].map((name, at) => [name, kernels[at].toFixed(3)]),
);

const solvedTimes = (solver) =>
  results
    .map(({ runs }) => runs[solver])
    .filter(isSolved)
    .map(seconds);
const series = Object.fromEntries(names.map((solver) => [solver, solvedTimes(solver)]));
writeFileSync(new URL("../../docs/images/solved.svg", import.meta.url), plot(series, results.length, LIMIT));
