import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

const inCheckout = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

test("the packed module runs the manual's example, and its types accept it", (context) => {
  const project = mkdtempSync(join(tmpdir(), "orthant-"));
  context.after(() => rmSync(project, { recursive: true }));
  const execute = (program, ...parameters) => execFileSync(program, parameters, { cwd: project, encoding: "utf8" });

  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  const tarball = execute("npm", "pack", "--silent", inCheckout("js")).trim();
  execute("npm", "install", "--offline", "--silent", `./${tarball}`);

  const [, example] = /```js\n(.*?)```/s.exec(readFileSync(inCheckout("docs/javascript.md"), "utf8"));
  const misuse = '// @ts-expect-error\nexport const wrong = () => check("1", { method: "guess" });\n';
  writeFileSync(join(project, "example.ts"), example + misuse);
  execute(inCheckout("node_modules/.bin/tsc"), "--strict", "--module", "nodenext", "--target", "es2022", "example.ts");
  assert.equal(execute(process.execPath, "example.js"), "copositive-boundary\n[ '1', '2' ]\naccepted\n");
});
