/** The tarball of `npm pack`, installed in a project outside the checkout. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { build, createServer, preview } from "vite";
import { launchChromium } from "../../www/test/browser.js";

const inCheckout = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

const root = realpathSync(mkdtempSync(join(tmpdir(), "orthant-")));
after(() => rmSync(root, { recursive: true }));
const write = (name, content) => writeFileSync(join(root, name), content);
const execute = (program, ...parameters) => execFileSync(program, parameters, { cwd: root, encoding: "utf8" });
const tsc = (...parameters) => execute(inCheckout("node_modules/.bin/tsc"), "--strict", ...parameters);

write("package.json", '{ "type": "module" }');
const tarball = execute("npm", "pack", "--silent", inCheckout("js")).trim();
execute("npm", "install", "--offline", "--silent", `./${tarball}`);
const installed = join(root, "node_modules/orthant");

const example = readFileSync(inCheckout("examples/verdict.js"), "utf8");
write("example.ts", example);

/** On the Horn matrix Parrilo's level 0 gives 2/√5 − 1, and level 1 gives 0. Both are semidefinite programs. */
const PRINTED = /^proof: accepted\nverdict: copositive-boundary\nlevel 0: -0\.1056\nlevel 1: -?0\.000[01]\n$/;

test("in Node, the example and the package's README run, and the types accept them", () => {
  const [, snippet] = /```js\n(.*?)```/s.exec(readFileSync(join(installed, "README.md"), "utf8"));
  write("readme.ts", snippet);
  tsc("--module", "nodenext", "--target", "es2022", "--outDir", "compiled", "example.ts", "readme.ts");
  assert.match(execute(process.execPath, "compiled/example.js"), PRINTED);
  assert.equal(execute(process.execPath, "compiled/readme.js"), "accepted\ncopositive-boundary\n");
});

test("the package exports what every later release must keep, and nothing of the page's", () => {
  const names = execute(process.execPath, "-e", 'import("orthant").then((all) => console.log(...Object.keys(all)))');
  assert.equal(
    names,
    "InputError bound check checkCone classify clique conditions explain factor init parse program project scan separate solve stableSet stqp verify zeros\n",
  );
  write(
    "surface.ts",
    `import { check } from "orthant";
    import type { Controls, Entry, Input, JobName, Matrix, ModuleSource, OptionsOf } from "orthant";
    import type { Progress, Rational, Report, ReportOf } from "orthant";
    // @ts-expect-error
    import type { Figure } from "orthant";
    // @ts-expect-error
    import type { InitOutput } from "orthant";
    // @ts-expect-error
    check("1", { method: "guess" });`,
  );
  tsc("--module", "nodenext", "--noEmit", "surface.ts");
  assert.deepEqual(readdirSync(installed), [
    "LICENSE-APACHE",
    "LICENSE-MIT",
    "README.md",
    "dist",
    "package.json",
    "wasm",
  ]);
  assert.deepEqual(readdirSync(join(installed, "wasm")), ["orthant.d.ts", "orthant.js", "orthant_bg.wasm"]);
});

test("in a Vite project, the example runs from the build and from the development server", async (context) => {
  write("index.html", '<link rel="icon" href="data:,"><script type="module" src="/example.ts"></script>');
  tsc("--module", "preserve", "--moduleResolution", "bundler", "--target", "es2022", "--noEmit", "example.ts");
  const browser = await launchChromium();
  context.after(() => browser.close());

  async function printedBy(server) {
    context.after(() => server.close());
    const page = await browser.newPage();
    let printed = "";
    const done = new Promise((resolve, reject) => {
      page.on("pageerror", reject);
      page.on("console", (message) => {
        if (message.type() === "error") reject(new Error(message.text()));
        if (message.type() !== "debug") printed += `${message.text()}\n`;
        if (printed.includes("level 1")) resolve(printed);
      });
    });
    await Promise.all([done, page.goto(server.resolvedUrls.local[0])]);
    await page.close();
    return printed;
  }

  const local = { host: "127.0.0.1", port: 0 };
  const settings = () => ({ root, logLevel: "error", server: local, preview: local });
  assert.match(await printedBy(await (await createServer(settings())).listen()), PRINTED);
  // Pre-bundling moves the code away from the .wasm file, which is the risk with the development server.
  assert.ok(readdirSync(join(root, "node_modules/.vite/deps")).includes("orthant.js"));
  await build(settings());
  assert.match(await printedBy(await preview(settings())), PRINTED);
});
