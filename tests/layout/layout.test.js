/** Imports point one way only. docs/architecture.md has the rules. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { imports, readModules } from "./imports.js";

const LAYERS = ["base", "certificate", "input", "numeric", "engine", "cones", "solvers", "front"];

const layer = (module) => LAYERS.indexOf(module.split("/")[0]);
const solver = (module) => /^solvers\/\w+/.exec(module)?.[0];
const listed = (found) => [...new Set(found.map(({ from, to }) => `${from} -> ${to}`))];

const upwards = (all) => listed(all.filter(({ from, to }) => from && layer(to) > layer(from)));

const pastTheDoor = (all) =>
  listed(all.filter(({ from, through }) => ![undefined, through, solver(from)].includes(solver(through))));

/** The imports that lie on a circle. A file may use what its own folder's mod.rs defines. */
function circles(all) {
  const edges = all.filter(({ from, to }) => from && to && from !== to && !from.startsWith(`${to}/`));
  const next = new Map(edges.map(({ from }) => [from, []]));
  for (const { from, to } of edges) next.get(from).push(to);
  const reach = (start) => {
    const seen = new Set([start]);
    for (const module of seen) for (const to of next.get(module) ?? []) seen.add(to);
    return seen;
  };
  return listed(edges.filter(({ from, to }) => reach(to).has(from)));
}

const modules = readModules(fileURLToPath(new URL("../../src", import.meta.url)));
const crate = imports(modules);

test("every file lies in a layer, and imports from no later one", () => {
  const homeless = [...modules.keys()].filter((module) => module && layer(module) < 0);
  assert.deepEqual(homeless, []);
  assert.deepEqual(upwards(crate), []);
});

test("a solver is used only through its mod.rs", () => assert.deepEqual(pastTheDoor(crate), []));

test("no files import each other in a circle", () => assert.deepEqual(circles(crate), []));

test("each rule catches a breach, also behind a re-export", () => {
  const sample = imports(
    new Map([
      ["", "pub use solvers::one::{Answer, other};"],
      ["base", "use crate::Answer;"],
      ["solvers", ""],
      ["solvers/one", "pub use report::Answer;"],
      ["solvers/one/report", "fn f() { super::steps::g() }"],
      ["solvers/one/steps", "use super::{\n Answer,\n};"],
      ["solvers/two", "use crate::solvers::one::{steps::g};"],
    ]),
  );
  assert.deepEqual(upwards(sample), ["base -> solvers/one/report"]);
  assert.deepEqual(pastTheDoor(sample), ["solvers/two -> solvers/one/steps"]);
  assert.deepEqual(circles(sample), [
    "solvers/one/report -> solvers/one/steps",
    "solvers/one/steps -> solvers/one/report",
  ]);
});
