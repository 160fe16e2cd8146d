import assert from "node:assert/strict";
import { test } from "node:test";
import { bound, classify, init, program } from "orthant";

await init();

/** The identity plus the adjacency matrix of a cycle. */
const cycle = (order) =>
  Array.from({ length: order }, (_, i) =>
    Array.from({ length: order }, (_, j) => Number([0, 1, order - 1].includes(Math.abs(i - j)))),
  );

function assertJustBelow(report, expected) {
  assert.equal(report.status, "numerical");
  assert.ok(report.bound <= expected && report.bound > expected - 1e-6, `${report.bound} for ${expected}`);
}

test("semidefinite programs give the published bounds for the pentagon", () => {
  assertJustBelow(bound(cycle(5), { hierarchy: "k", level: 0 }), 1 / Math.sqrt(5));
  assertJustBelow(bound(cycle(5), { hierarchy: "k", level: 1 }), 1 / 2);
  assertJustBelow(bound(cycle(5), { hierarchy: "td", level: 1 }), 1 / 2);
  assert.equal(bound(cycle(5), { hierarchy: "c", level: 1 }).bound, "1/3");
});

test("the first-order solver gives the reciprocal of theta for a long cycle", () => {
  assertJustBelow(bound(cycle(45)), (1 + 1 / Math.cos(Math.PI / 45)) / 45);
});

test("a level of a hierarchy bounds a program from one side", () => {
  const stability = (order) => {
    const constant = cycle(order).map((row) => row.map(() => -1));
    const matrices = [cycle(order).map((row) => row.map((entry) => -entry))];
    return JSON.stringify({ cone: "copositive", minimize: [1], constant, matrices });
  };
  assert.equal(program(stability(5), { hierarchy: "c", level: 0 }).status, "no-bound");
  assert.equal(program(stability(5), { hierarchy: "c", level: 1 }).upper_bound, "3");
  // The first-order method takes this one. An odd cycle's stability number needs only level 1.
  const { status, hierarchy } = program(stability(15), { hierarchy: "k", level: 1 });
  assert.deepEqual([status, hierarchy.side, hierarchy.exact], ["bound", "upper", false]);
  assert.ok(Math.abs(hierarchy.estimate - 7) < 1e-4, `${hierarchy.estimate}`);
});

test("a semidefinite program can be stopped from its progress callback", () => {
  const controller = new AbortController();
  const report = bound(cycle(9), { level: 1, signal: controller.signal, onProgress: () => controller.abort() });
  assert.deepEqual([report.status, report.limit], ["stopped", "cancelled"]);
});

test("classify separates the Horn matrix from the SPN cone", () => {
  const horn = cycle(5).map((row, i) => row.map((entry, j) => (entry && i !== j ? -1 : 1)));
  const { spn, copositive } = Object.fromEntries(classify(horn).cones.map((entry) => [entry.cone, entry]));
  assert.deepEqual([spn.standing, spn.evidence.kind, copositive.standing], ["outside", "separator", "inside"]);
});
