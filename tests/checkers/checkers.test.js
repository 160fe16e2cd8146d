/** Orthant's checker and checker/verify.py, which share only docs/certificates.md, must accept the same files. */

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { blocks, checkout, read } from "../manual/markdown.js";
import { alter, picker } from "./alter.js";

const binary = resolve(process.env.ORTHANT ?? join(checkout, "target/debug/orthant"));
const samplesFile = process.env.ORTHANT_SAMPLES ?? "";
assert.ok(existsSync(binary), `${binary} is missing: run \`cargo build\`, or set ORTHANT`);
assert.ok(existsSync(samplesFile), "set ORTHANT_SAMPLES to a file's full path, and run `cargo test` to fill it");

const SPECIFICATION = "docs/certificates.md";
/** These keep the run to a few seconds. A sort is a claim with one fault, or with one set of steps and no fault. */
const SAMPLES_OF_A_SORT = 12;
const LONGEST_SAMPLE = 20_000;
const LONGEST_ALTERED = 2_500;
const ALTERATIONS_OF_A_FIXTURE = 120;
const ALTERATIONS_OF_A_SAMPLE = 12;
/** The specification lets a checker refuse a file as too large, and give up on a comparison. */
const ORTHANT_GAVE_UP = /the limit (of|is)/;
const EITHER_GAVE_UP = /the limit (of|is)|for this checker/;

const lines = (text) => text.split("\n").filter(Boolean);

function run(command, args, input) {
  const env = { ...process.env, PYTHONPATH: join(checkout, "checker"), PYTHONDONTWRITEBYTECODE: "1" };
  const result = spawnSync(command, args, { cwd: checkout, env, input, encoding: "utf8", maxBuffer: 2 ** 28 });
  assert.ifError(result.error);
  return result;
}

/** Runs a checker that answers each line with a line of JSON. */
function batch(command, args, questions) {
  const { stdout, stderr } = run(command, args, `${questions.join("\n")}\n`);
  const answers = lines(stdout).map((line) => JSON.parse(line));
  assert.equal(answers.length, questions.length, stderr);
  return answers;
}

/** Certificates with the fault that Orthant finds in each, as in the file of samples. */
function judgedByOrthant(texts) {
  const questions = texts.map((text) => text.replaceAll("\n", " "));
  return batch(binary, ["verify", "--batch", "-"], questions).map(({ status, reason }, index) => {
    assert.match(status, /^(accepted|rejected)$/, texts[index]);
    return { text: texts[index], fault: reason ?? null };
  });
}

const claimOf = (text) => ["kind", "verdict"].flatMap((tag) => text.match(`"${tag}": *"([a-z-]+)"`)?.[1] ?? []);
const stepsOf = (text) => JSON.parse(text).proof.map((step) => (step === "search" ? step : Object.keys(step)[0]));

const seen = { accepted: new Set(), rejected: new Set() };

/** A step counts as rejected only where the fault is its own. */
function assertAgreement(cases, excuse = ORTHANT_GAVE_UP) {
  const questions = cases.map(({ text }) => JSON.stringify(text));
  const differences = batch("python3", ["tests/checkers/batch.py"], questions).flatMap(
    ({ accepted, reason }, index) => {
      const { text, fault } = cases[index];
      if (accepted !== (fault === null)) return excuse.test(fault ?? reason) ? [] : [{ text, fault, reason }];
      const steps = accepted ? stepsOf(text) : (/step \d+ \((\w+)\)/.exec(reason)?.slice(1) ?? []);
      const [kind, verdict] = claimOf(text);
      for (const name of [kind, `${kind} ${verdict}`, ...steps]) seen[accepted ? "accepted" : "rejected"].add(name);
      return [];
    },
  );
  assert.deepEqual(differences.slice(0, 5), [], `the checkers differ on ${differences.length} of ${cases.length}`);
}

/** The distinct samples by sort, in an order that does not depend on the threads that wrote them. */
function readSorts() {
  const sorts = new Map();
  for (const line of [...new Set(lines(readFileSync(samplesFile, "utf8")))].sort()) {
    const { text, fault } = JSON.parse(line);
    if (text.length > LONGEST_SAMPLE) continue;
    const outcome = fault?.replace(/\d+/g, "") ?? [...new Set(stepsOf(text))].sort();
    const sort = `${claimOf(text)} ${outcome}`;
    if (!sorts.has(sort)) sorts.set(sort, []);
    sorts.get(sort).push({ text, fault });
  }
  return [...sorts.values()];
}

function spread(list, most) {
  const stride = Math.ceil(list.length / most);
  return list.filter((_, index) => index % stride === 0);
}

const sorts = readSorts();
/** True certificates. Those of rare.jsonl use the rules that Orthant seldom writes. */
const fixtures = [
  ...readdirSync(join(checkout, "tests/data"), { recursive: true })
    .filter((name) => /^version-\d+.+\.json$/.test(name))
    .sort()
    .map((name) => read(`tests/data/${name}`)),
  ...lines(read("tests/checkers/rare.jsonl")),
  ...blocks(SPECIFICATION).flatMap(({ language, text }) => (language === "json" ? [text] : [])),
];

test("both checkers accept the fixtures and the examples of the specification", () => {
  const cases = judgedByOrthant(fixtures);
  assert.ok(cases.length > 0);
  for (const { text, fault } of cases) assert.equal(fault, null, text);
  assertAgreement(cases);
});

test("they agree on the true and false certificates of the Rust tests", () => {
  assertAgreement(sorts.flatMap((samples) => spread(samples, SAMPLES_OF_A_SORT)));
});

test("they agree on altered certificates", () => {
  const pick = picker(1);
  const altered = (text, length) => Array.from({ length }, () => alter(text, pick));
  const samples = sorts.flatMap((sort) => spread(sort, 2));
  const texts = [
    ...fixtures.flatMap((text) => altered(text, ALTERATIONS_OF_A_FIXTURE)),
    ...samples
      .filter(({ text, fault }) => fault === null && text.length <= LONGEST_ALTERED)
      .flatMap(({ text }) => altered(text, ALTERATIONS_OF_A_SAMPLE)),
  ];
  assertAgreement(judgedByOrthant([...new Set(texts)]), EITHER_GAVE_UP);
});

test("every kind of claim and step was both accepted and rejected above", () => {
  const steps = Array.from(read(SPECIFICATION).matchAll(/^\*\*`\{?"(\w+)"/gm), (match) => match[1]);
  const listed = (table) => lines(run("python3", ["-c", `import verify; print(*verify.${table}, sep="\\n")`]).stdout);
  const claims = listed("CLAIMS");
  assert.ok(steps.includes("search") && steps.includes("convex") && claims.includes("minimum"));
  const verdicts = ["cone", "real-entries"].flatMap((kind) => listed("VERDICTS").map((name) => `${kind} ${name}`));
  const kinds = [...steps, ...claims, ...verdicts, "real-entries algebraic-boundary"];
  const missing = Object.entries(seen).flatMap(([outcome, names]) =>
    kinds.filter((kind) => !names.has(kind)).map((kind) => `${kind} was never ${outcome}`),
  );
  assert.deepEqual(missing, []);
});

test("verify.py says what it proved or the first fault, and never gives a traceback", () => {
  const horn = "tests/data/version-1/horn.json";
  for (const [args, input, expected, words] of [
    [[horn], "", 0, /valid: the matrix is copositive, but not strictly/],
    [["-"], read(horn).replace('"search"', '{"drop": [9]}'), 1, /rejected: step 1 \(drop\): 9 is not a candidate/],
    [["-"], Buffer.from([0xff, 0xfe, 0]), 1, /not JSON/],
    [["-"], "[".repeat(200_000), 1, /rejected/],
    [["-"], read(horn).replace('"witness"', '"\\ud800"'), 1, /does not belong here/],
    [[], "", 2, /usage/],
    [["no-such-file"], "", 2, /cannot be read/],
  ]) {
    // Isolated and without site packages, as for a reader who has nothing else.
    const { status, stdout, stderr } = run("python3", ["-I", "-S", "checker/verify.py", ...args], input);
    assert.equal(status, expected, stdout + stderr);
    assert.match(stdout + stderr, words);
    assert.doesNotMatch(stderr, /Traceback/);
  }
});
