import assert from "node:assert/strict";
import { test } from "node:test";
import katex from "katex";
import { clique, explain, init, verify, zeros } from "orthant";
import { horn } from "./matrices.js";

await init();

test("Horn's matrix has five minimal zeros and is extreme", () => {
  const { minimal_zeros, copositive_plus, extreme } = zeros(horn);
  assert.deepEqual([minimal_zeros.length, copositive_plus, extreme], [5, false, true]);
});

test("every formula of every kind of proof can be typeset", () => {
  const long = `1${"0".repeat(90)}1/1${"0".repeat(91)}`;
  const reports = [
    explain("1 -2; -2 3"),
    explain("1 2; 2 0"),
    explain(`${long} -1; -1 1`),
    explain(horn),
    explain(horn, { cases: true }),
    explain("6 4 1; 4 6 3; 1 3 5", { cone: "completely-positive" }),
    explain("1 2; 2 1", { cone: "completely-positive" }),
  ];
  const kinds = "witness nonnegative squares identity cases factorization squares";
  assert.equal(reports.map(({ argument }) => argument).join(" "), kinds);
  for (const { tex, text = "" } of reports.flatMap((report) =>
    [report, ...report.steps].flatMap((part) => part.passages),
  )) {
    const formulas = tex ? [tex] : text.split("$").filter((_, index) => index % 2 === 1);
    for (const formula of formulas) katex.renderToString(formula, { strict: "error" });
    assert.match(tex ?? text, /^[ -~\n]*$/);
  }
});

test("a clique's certificate is about its graph", () => {
  let certificate;
  const { set } = clique("1 2\n2 3\n1 3\n3 4", { onCertificate: (bytes) => (certificate = bytes) });
  assert.deepEqual(verify(certificate, { graph: "1 2\n2 3\n1 3\n3 4" }).claim, { kind: "clique", set });
  assert.equal(verify(certificate, { graph: "1 2\n2 3\n1 3\n2 4" }).status, "rejected");
});
