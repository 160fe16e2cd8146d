import assert from "node:assert/strict";
import { test } from "node:test";
import { factor, init, project } from "orthant";

await init();

test("factor gives exact terms for a yes and a cut for a no", () => {
  const yes = factor("1 2\n2 4");
  assert.deepEqual([yes.verdict, yes.exact, yes.factors], ["completely-positive", true, [["1", "2"]]]);
  assert.equal(factor("2 1 1 1 2\n1 2 2 1 1\n1 2 6 5 1\n1 1 5 6 2\n2 1 1 2 3", { method: "rotation" }).exact, true);
  const no = factor("1 1 0 0 1\n1 2 1 0 0\n0 1 2 1 0\n0 0 1 2 1\n1 0 0 1 3");
  assert.ok(no.verdict === "not-completely-positive" && no.cut.length === 5 && no.depth < -0.01);
});

test("project takes constraints", () => {
  const identity = [
    ["1", "0"],
    ["0", "1"],
  ];
  const report = project("1 -3\n-3 1", { constraints: [{ matrix: identity, relation: "<=", value: "2" }] });
  assert.equal(report.status, "optimal");
  assert.deepEqual(report.matrix.flat(), ["1", "-1", "-1", "1"]);
});
