import assert from "node:assert/strict";
import { test } from "node:test";
import { init, separate, solve, stableSet } from "orthant";

await init();

test("a conic program separates the pentagon", () => {
  const report = separate("[5 3 0 0 3; 3 5 3 0 0; 0 3 5 3 0; 0 0 3 5 3; 3 0 0 3 5]", { method: "burer-dong" });
  assert.equal(report.status, "separated");
  assert.ok(report.value.startsWith("-") && report.depth < 0);
});

test("a block structure says yes, with a piece on each edge of the pentagon", () => {
  const report = separate("[2 1 0 0 1; 1 2 1 0 0; 0 1 2 1 0; 0 0 1 2 1; 1 0 0 1 2]", { method: "colouring" });
  assert.deepEqual([report.status, report.decomposition.excess], ["completely-positive", "0"]);
  assert.deepEqual(
    report.decomposition.pieces.map(({ matrix }) => matrix.join()),
    Array(5).fill("1,1,1,1"),
  );
});

test("one round of cuts takes the pentagon's bound from √5 to 2", () => {
  const report = stableSet("1 2\n2 3\n3 4\n4 5\n5 1", { method: "cuts", cuts: { method: "triangle-free" } });
  assert.deepEqual(
    report.cuts.rounds.map((round) => round.bound.toFixed(4)),
    ["2.2361", "2.0000"],
  );
});

test("copositive cuts close the box problem of Burer and Letchford", () => {
  const problem = "max -2.25x^2 - 6xy - 6xz - yz + z^2 + 3x + y; 0 <= x, y, z <= 1";
  const report = solve(problem, { method: "burer", triangles: true });
  assert.equal(report.status, "optimal");
  assert.ok(Math.abs(report.value - 1) < 1e-9 && report.bound <= 1 + 1e-6 && report.cuts > 0);
});
