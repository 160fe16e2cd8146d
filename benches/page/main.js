/** Measures the built page in Chromium: `./build.sh bench page`. */

import { cliqueMatrix, cliqueNumber, intractable, randomGraph, toText } from "../../js/test/matrices.js";
import { countBytes, paste, proved, startBrowser } from "../../www/test/browser.js";
import { tasksDuring } from "./tasks.js";

const { visit, close } = await startBrowser();
const rounded = (milliseconds) => Number(milliseconds.toFixed(1));
const quantile = (values, share) => rounded(values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1]);

async function download() {
  let count;
  const use = async () => {
    const kinds = {};
    for (const [file, bytes] of await count()) {
      for (const kind of [file.split(".").at(-1), "total"]) kinds[kind] = (kinds[kind] ?? 0) + bytes;
    }
    const { total, ...parts } = kinds;
    console.log("Gzipped bytes up to the first checked verdict and its picture (target: 900,000)");
    console.table({ ...parts, total });
  };
  await visit(use, { prepare: (page) => (count = countBytes(page)) });
}

const MOVES = 120;

/** Moves the pointer round a small circle, a step in each frame. */
async function drag(page, canvas, [left, top]) {
  const { x, y, width, height } = await page.locator(canvas).boundingBox();
  const at = (angle) => [x + left * width + 50 * Math.sin(angle), y + top * height + 50 * (1 - Math.cos(angle))];
  await page.mouse.move(...at(0));
  await page.mouse.down();
  const tasks = await tasksDuring(page, async () => {
    for (let move = 1; move <= MOVES; move++) await page.mouse.move(...at(move / 10));
  });
  await page.mouse.up();

  const frames = [{ wall: 0, processor: 0 }];
  for (const task of tasks) {
    for (const clock of ["wall", "processor"]) frames.at(-1)[clock] += task[clock];
    if (task.paints) frames.push({ wall: 0, processor: 0 });
  }
  frames.pop();
  const [wall, processor] = [frames.map((frame) => frame.wall), frames.map((frame) => frame.processor)];
  return {
    frames: frames.length,
    median: quantile(processor, 0.5),
    "95%": quantile(processor, 0.95),
    worst: quantile(processor, 1),
    "median, wall": quantile(wall, 0.5),
    "95%, wall": quantile(wall, 0.95),
  };
}

async function frames(page) {
  const rows = {};
  await page.getByRole("tab", { name: "Cones" }).click();
  for (const view of ["2×2 cones", "3×3 slices"]) {
    await page.getByRole("button", { name: view }).click();
    await page.locator(".cones:not(.stale)").waitFor();
    rows[`${view}, moving the matrix`] = await drag(page, ".cones .slice canvas", [0.5, 0.4]);
    rows[`${view}, rotating`] = await drag(page, ".cones .space canvas", [0.15, 0.1]);
  }
  await page.locator(".space").getByRole("button", { name: "Fill the screen" }).click();
  rows["3×3 slices, rotating on the stage"] = await drag(page, ".space canvas", [0.15, 0.1]);
  await page.keyboard.press("Escape");
  await page.getByRole("tab", { name: "Test" }).click();
  await paste(page, "7 -3 -3 -3\n-3 7 -3 -3\n-3 -3 7 -3\n-3 -3 -3 7");
  for (const [view, name] of [
    ["Tetrahedron", /tetrahedron/],
    ["Surface", /as a surface/],
  ]) {
    await page.getByRole("button", { name: view }).click();
    await page.getByRole("img", { name }).waitFor();
    rows[`${view}, rotating`] = await drag(page, ".picture > .view canvas", [0.15, 0.1]);
  }
  console.log("The main thread's milliseconds of processor time in each frame of a drag (target: 16)");
  console.table(rows);
}

async function longestTasks(page) {
  const rows = {};
  const measure = async (name, work) => {
    const tasks = await tasksDuring(page, work);
    const longest = (clock) => rounded(tasks.reduce((most, task) => Math.max(most, task[clock]), 0));
    rows[name] = { processor: longest("processor"), wall: longest("wall") };
  };
  const graph = randomGraph(100, 0.7);
  const [hard, endless] = [toText(cliqueMatrix(graph, cliqueNumber(graph))), toText(intractable())];
  await measure("order 100, from the paste to the checked proof", () => paste(page, hard).then(() => proved(page)));
  await measure("order 300, from the paste to the first progress", async () => {
    await paste(page, endless);
    await page
      .locator(".progress")
      .getByText(/\d steps/)
      .waitFor();
  });
  await measure("order 300, five seconds of the search", () => page.waitForTimeout(5000));
  await measure("order 300, Stop", () => page.getByRole("button", { name: "Stop" }).click());
  console.log("The main thread's longest task in milliseconds (target: 50)");
  console.table(rows);
}

try {
  await download();
  await visit(longestTasks);
  await visit(frames);
} finally {
  await close();
}
