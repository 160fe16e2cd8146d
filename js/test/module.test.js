import assert from "node:assert/strict";
import { test } from "node:test";
import { check, InputError, init, parse, verify } from "orthant";
import { horn, intractable, toText } from "./matrices.js";

test("a job before init says what to do", async () => {
  assert.throws(() => parse("1"), /await init\(\)/);
  await assert.rejects(init(new Uint8Array(8)));
  await Promise.all([init(), init()]);
});

test("rows keep every digit", () => {
  const rows = [
    [0.1, "-1/3", 1e21],
    ["-1/3", 2n ** 64n + 1n, 1e-7],
    [10n ** 21n, "0.0000001", 0.1 + 0.2],
  ];
  const { matrix, notes } = parse(rows);
  assert.deepEqual(matrix, [
    ["1/10", "-1/3", "1000000000000000000000"],
    ["-1/3", "18446744073709551617", "1/10000000"],
    ["1000000000000000000000", "1/10000000", "7500000000000001/25000000000000000"],
  ]);
  assert.deepEqual(notes, []);
});

test("text, bytes, rows and typed rows are the same matrix", () => {
  const expected = horn.map((row) => row.map(String));
  for (const input of [toText(horn), Buffer.from(toText(horn)), horn, horn.map((row) => Float64Array.from(row))]) {
    assert.deepEqual(parse(input).matrix, expected);
  }
});

test("bad input throws with its place", () => {
  assert.throws(() => check("1 2\n2 x"), { name: "InputError", line: 2, column: 3 });
  for (const entry of [Number.NaN, Number.POSITIVE_INFINITY, null, undefined, "1,2", "1 2", "", "1/0", "1.2.3"]) {
    const rows = [
      [1, 200],
      [200, entry],
    ];
    assert.throws(() => check(rows), { name: "InputError", line: 2, column: 2 }, String(entry));
  }
  for (const input of [[], [[1, 2]], [1, 2], {}, undefined]) assert.throws(() => check(input), InputError);
  assert.throws(() => check(Array(100_000).fill(new Int8Array(100_000))), /the limit is 3000/);
});

test("bad options throw", () => {
  assert.throws(() => check(horn, { method: "guess" }), /guess/);
  assert.throws(() => check(horn, { timeLimit: -1 }), /timeLimit/);
});

test("the three verdicts, down to the last digit", () => {
  const pair = (entry) => [
    [1, entry],
    [entry, 1],
  ];
  assert.equal(check(pair(`-0.${"9".repeat(40)}`)).verdict, "strictly-copositive");
  assert.deepEqual(check(pair(-1)).witness, ["1", "1"]);
  assert.equal(check(pair(-1)).verdict, "copositive-boundary");
  assert.equal(check(pair(`-1.${"0".repeat(39)}1`)).verdict, "not-copositive");
});

test("a certificate proves its own matrix and no other", () => {
  const certificates = [];
  const report = check(horn, { onCertificate: (bytes) => certificates.push(bytes) });
  assert.deepEqual(report.certificate, { status: "written" });
  assert.equal(certificates.length, 1);
  const [certificate] = certificates;
  assert.equal(verify(certificate, { matrix: horn }).claim.kind, "copositive-boundary");
  assert.equal(verify(certificate, { matrix: "1 0\n0 1" }).status, "rejected");
  assert.equal(verify(certificate.subarray(0, certificate.length - 9)).status, "rejected");
});

test("a time limit is a result, with no certificate", () => {
  const report = check(intractable(), { timeLimit: 0.1, onCertificate: () => assert.fail("nothing was proved") });
  assert.deepEqual([report.verdict, report.limit], ["undecided", "time"]);
});

test("progress is reported, and can stop the job", () => {
  const controller = new AbortController();
  const seen = [];
  const onProgress = (progress) => seen.push(progress) === 2 && controller.abort();
  const report = check(intractable(), { signal: controller.signal, onProgress, timeLimit: 60 });
  assert.deepEqual([report.verdict, report.limit], ["undecided", "cancelled"]);
  assert.deepEqual([typeof seen[1].stage, typeof seen[1].steps], ["string", "number"]);
});

test("what a callback throws comes through, and the module lives on", () => {
  const onProgress = () => {
    throw new RangeError("enough");
  };
  assert.throws(() => check(intractable(), { onProgress, timeLimit: 60 }), RangeError);
  assert.equal(check(horn).verdict, "copositive-boundary");
});
