/** Holds the manual and the examples to the product. CONTRIBUTING.md gives the rules for a console block. */

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { after, test } from "node:test";
import { anchors, blocks, checkout, pages, pattern, read, relativeLinks, steps } from "./markdown.js";

const binary = resolve(process.env.ORTHANT ?? join(checkout, "target/debug/orthant"));
assert.ok(existsSync(binary), `${binary} is missing: run \`cargo build\`, or set ORTHANT`);

// Below this folder, the command is on PATH and the package can be imported.
const home = mkdtempSync(join(tmpdir(), "orthant-manual-"));
after(() => rmSync(home, { recursive: true }));
for (const folder of ["bin", "node_modules"]) mkdirSync(join(home, folder));
symlinkSync(binary, join(home, "bin/orthant"));
symlinkSync(join(checkout, "js"), join(home, "node_modules/orthant"));
const env = { ...process.env, PATH: join(home, "bin") + delimiter + process.env.PATH };

/** @type {(command: string, cwd?: string) => { output: string, status: number | null }} */
function shell(command, cwd = home) {
  const script = `exec 2>&1; set -o pipefail; ${command}`;
  const { stdout, status, error } = spawnSync("bash", ["-c", script], { cwd, env, encoding: "utf8", timeout: 120_000 });
  assert.ifError(error);
  return { output: stdout, status };
}

/** @type {(step: import("./markdown.js").Step, cwd: string) => void} */
function expectStep({ command, output, status }, cwd) {
  const actual = shell(command, cwd);
  const account = `$ ${command}\n--- expected, with status ${status}\n${output.join("\n")}`;
  const message = `${account}\n--- printed, with status ${actual.status}\n${actual.output}`;
  assert.ok(pattern(output).test(actual.output) && actual.status === status, message);
}

const withoutPython = shell("python3 --version").status !== 0 && "python3 is not installed";

for (const page of pages.filter((page) => blocks(page).some(({ language }) => language === "console"))) {
  test(`the commands of ${page} print what it says`, async (context) => {
    const folder = mkdtempSync(join(home, "page-"));
    for (const { language, file, text, line } of blocks(page)) {
      if (file) writeFileSync(join(folder, file), text);
      if (language !== "console") continue;
      await context.test(`line ${line}`, { skip: text.includes("$ python3") && withoutPython }, () => {
        for (const step of steps(text)) expectStep(step, folder);
      });
    }
  });
}

// Horn's matrix is copositive with zeros, and lies in K¹. Level 0 gives 2/√5 − 1, since ϑ′ of the pentagon is √5.
const verdict = ["proof: accepted", "verdict: copositive-boundary"];
const levels = ["level 0: -0.1056", "level 1: ...0.0000"];

test("the JavaScript example runs", () => {
  expectStep({ command: "node examples/verdict.js", output: [...verdict, ...levels], status: 0 }, checkout);
});

test("the Python example runs", { skip: withoutPython }, () => {
  const output = [...verdict, "value at the witness: 0", ...levels];
  expectStep({ command: "python3 examples/verdict.py", output, status: 0 }, checkout);
});

test("every relative link and anchor resolves, and the README lists every page", () => {
  for (const page of pages) {
    for (const link of relativeLinks(page)) {
      const [path, anchor] = link.split("#");
      const target = path ? join(dirname(page), path) : page;
      assert.ok(existsSync(join(checkout, target)), `${page} links to the missing ${link}`);
      if (anchor) assert.ok(anchors(target).includes(anchor), `${page} links to the missing heading ${link}`);
    }
  }
  for (const page of pages.slice(1)) assert.ok(relativeLinks("README.md").includes(page), `${page} is not listed`);
});

/** @returns {string[]} */
function jobs() {
  const [, list] = /^Jobs:\n(.*?)\n\n/ms.exec(shell("orthant --help").output) ?? assert.fail("the help lists no jobs");
  const names = Array.from(list.matchAll(/^ {2}(\S+)/gm), (match) => match[1]);
  assert.ok(names.includes("check"), list);
  return names.filter((name) => name !== "help" && name !== "completions");
}

test("every job has an example", () => {
  const examples = blocks("docs/jobs.md").filter(({ language }) => language === "console");
  const commands = examples.flatMap(({ text }) => steps(text)).map(({ command }) => command);
  const missing = jobs().filter((job) => !commands.some((command) => command.includes(`orthant ${job} `)));
  assert.deepEqual(missing, []);
});

test("every method and hierarchy is described", () => {
  const named = jobs().flatMap((job) => {
    const { output } = shell(`orthant ${job} --help`);
    const lists = output.matchAll(/^ +--(?:method|hierarchy) <.*?\[possible values: (.*?)\]/gms);
    return Array.from(lists, (match) => match[1].split(/,\s+/)).flat();
  });
  assert.ok(named.includes("kaplan") && named.includes("moment"), "the help's lists of values were not found");
  const methods = read("docs/methods.md");
  const missing = named.filter((name) => !methods.includes(`\`${name}\``));
  assert.deepEqual(missing, []);
});
