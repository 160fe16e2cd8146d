import assert from "node:assert/strict";
import { test } from "node:test";
import { check, conditions, InputError, init, parse, scan, verify } from "../dist/index.js";

await init();

test("parameters take values, and real entries get a certificate", () => {
  const [text, set] = ["[a -b; -b 2]", { a: 3, b: "sqrt(6)" }];
  let certificate;
  const onCertificate = (bytes) => {
    certificate = bytes;
  };
  assert.equal(check(text, { set, onCertificate }).verdict, "copositive-boundary");
  assert.equal(verify(certificate, { matrix: text, set }).status, "accepted");
  assert.equal(verify(certificate, { matrix: "[3 -sqrt(5); -sqrt(5) 2]" }).status, "rejected");
  assert.deepEqual(parse(text).parameters, ["a", "b"]);
  assert.throws(() => check(text), InputError);
});

test("conditions and scans", () => {
  assert.equal(conditions("a*x^2 - 2*x*y + y^2", { variables: ["x", "y"] }).formula, "a >= 1");
  const { verdicts } = scan("[a -1; -1 1]", { table: "a\n2\n1\n0.5\nx" });
  assert.deepEqual(verdicts, ["strictly-copositive", "copositive-boundary", "not-copositive", null]);
});
