/** The contestants. Each takes rows, and gives its seconds and whether they are copositive, if it found out. */

import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const LIMIT = 5;

const toText = (rows) => rows.map((row) => row.join(" ")).join("\n");
const ANSWERS = { "strictly-copositive": true, "copositive-boundary": true, "not-copositive": false };

/** The time includes starting the process and reading the matrix. */
function timed(command, options, input) {
  const start = performance.now();
  const { stdout, error } = spawnSync(command, options, { input, encoding: "utf8" });
  if (error) throw error;
  return { stdout, seconds: (performance.now() - start) / 1000 };
}

export function minimum(rows) {
  const { value } = JSON.parse(timed(process.env.ORTHANT, ["stqp", "-", "--json"], toText(rows)).stdout);
  const [top, bottom = "1"] = value.split("/");
  return Number((BigInt(top) * 10n ** 9n) / BigInt(bottom)) / 1e9;
}

export const native = (threads) => (rows) => {
  const options = ["check", "-", "--json", `--time-limit=${LIMIT}`, `--threads=${threads}`];
  const { stdout, seconds } = timed(process.env.ORTHANT, options, toText(rows));
  return { seconds, copositive: ANSWERS[JSON.parse(stdout).verdict] };
};

export function peer(rows) {
  const input = `${rows.length}#${rows.flatMap((row, i) => row.slice(i))}`;
  const { stdout, seconds } = timed(process.env.COPOSIT, ["--timeout", String(LIMIT), "-"], input);
  return { seconds, copositive: stdout ? stdout.startsWith("copositive=true") : undefined };
}

/** The JavaScript module on one thread of Chromium. Its files come straight from the checkout. */
export async function startChromium() {
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: ["--disable-gpu"] });
  const page = await browser.newPage();
  await page.route("**/*", (route) => {
    const { pathname } = new URL(route.request().url());
    if (!/\.(js|wasm)$/.test(pathname)) return route.fulfill({ contentType: "text/html", body: "" });
    return route.fulfill({ path: fileURLToPath(new URL(`../../js${pathname}`, import.meta.url)) });
  });
  await page.goto("http://localhost/");
  await page.evaluate(async () => (await import("/dist/index.js")).init());
  return {
    async solve(rows) {
      const run = async ([text, timeLimit]) => {
        const { check } = await import("/dist/index.js");
        const start = performance.now();
        return [check(text, { timeLimit }).verdict, (performance.now() - start) / 1000];
      };
      const [verdict, seconds] = await page.evaluate(run, [toText(rows), LIMIT]);
      return { seconds, copositive: ANSWERS[verdict] };
    },
    kernelTimes: () => page.evaluate(async () => [...(await import("/wasm/orthant.js")).kernelTimes()]),
    close: () => browser.close(),
  };
}
