import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { init } from "orthant";
import * as whole from "../wasm/orthant.js";
// The query gives a second copy of the bindings, for the other module.
import * as first from "../wasm/orthant.js?first";
import { horn, toText } from "./matrices.js";

await init();
await first.default({ module_or_path: await readFile(new URL("../wasm/first/orthant_bg.wasm", import.meta.url)) });

const bytes = (text) => new TextEncoder().encode(text);

test("the page's first module answers word for word like the whole one", () => {
  const rounded = "0.3333 -0.1667 -0.1667\n-0.1667 0.3333 -0.1667\n-0.1667 -0.1667 0.3333";
  for (const input of [toText(horn), "1 -3\n-1 3", "2 -1\n-1 2", rounded].map(bytes)) {
    const proofs = [];
    const keep = (proof) => proofs.push(proof);
    const check = (run) => run('{"job":"check"}', input, undefined, undefined, undefined, keep);
    assert.equal(check(first.firstRun), check(whole.run));
    assert.deepEqual(proofs[0], proofs[1]);
    assert.equal(first.firstRun('{"job":"verify"}', proofs[0]), whole.run('{"job":"verify"}', proofs[0]));
    const parse = '{"job":"parse","to":"latex"}';
    assert.equal(first.firstRun(parse, input), whole.run(parse, input));
    for (const figure of [
      { figure: "entries", limit: 2 },
      { figure: "form", face: { kind: "automatic" } },
      { figure: "signs" },
    ].map((request) => JSON.stringify(request))) {
      assert.equal(first.firstFigure(figure, input), whole.figure(figure, input));
    }
  }
});

test("the first module refuses a named method, and never runs the engine in its place", () => {
  const call = () => first.firstRun('{"job":"check","method":"kaplan"}', bytes("1"));
  assert.throws(call, ({ refusal }) => refusal.includes("method"));
});

test("rows that are no symmetric matrix are written as they are", () => {
  const rows = bytes('[["1/2", 0, 3], [0.25, 1e-3, "-2"]]');
  const { text } = JSON.parse(whole.sketch('{"sketch":"table","to":"matlab"}', rows));
  assert.equal(text, "[1/2 0 3;\n 1/4 1/1000 -2]");
});
