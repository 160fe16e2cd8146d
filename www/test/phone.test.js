/** The page in a student's hand. */

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { matrixText, pack, startBrowser } from "./browser.js";
import { calibrate, drawn } from "./slices.js";
import { PHONE, position, swipe } from "./touch.js";

const { visit, close } = await startBrowser();
after(close);

const tap = (page, name) => page.getByRole("button", { name, exact: true }).tap();
const answers = (page, words) => page.locator('.feedback[aria-busy="false"]').filter({ hasText: words }).waitFor();

test("a swipe over a slice scrolls, a drag from the point moves it, and a pinch zooms", () =>
  visit(
    async (page) => {
      const before = await matrixText(page);
      let place = await calibrate(page);
      const top = await page.evaluate(() => scrollY);
      await swipe(page, [place(-1, 1), place(1, 1)]);
      await swipe(page, [place(1, -1), place(1, 1)]);
      await page.waitForFunction((top) => scrollY > top + 50, top);
      assert.equal(await matrixText(page), before);

      // The swipe may still be gliding.
      await page.reload();
      await drawn(page);
      place = await calibrate(page);
      const rest = await page.evaluate(() => scrollY);
      await swipe(page, [place(0, 0), place(0.5, -0.5)]);
      await page.locator('.slice canvas[aria-label*="a₁₂ = 1/2 and a₁₃ = -1/2"]').waitFor();
      assert.equal(await page.evaluate(() => scrollY), rest);

      await swipe(page, [place(-0.25, 0.5), place(-0.5, 0.5)], [place(0.25, 0.5), place(0.5, 0.5)]);
      await page.getByRole("button", { name: "Zoom back" }).waitFor();
      await page.waitForTimeout(100);
      const zoomed = await calibrate(page);
      const unit = (map) => map(1, 0)[0] - map(0, 0)[0];
      assert.ok(Math.abs(unit(zoomed) / unit(place) - 2) < 0.15);
      assert.deepEqual(await position(page), [0.5, -0.5]);
    },
    { ...PHONE, at: pack('{"text":"1 0 0\\n0 1 0\\n0 0 1","tab":"cones"}'), ready: drawn },
  ));

const byDragging =
  (...target) =>
  async (page) => {
    const place = await calibrate(page);
    await swipe(page, [place(...(await position(page))), place(...target)]);
  };

/** Taps the picture where the pointer finds `label`, on the way from `from` to `to` in shares of its box. */
async function find(page, label, from, to) {
  const { x, y, width, height } = await page.locator(".figure canvas").first().boundingBox();
  for (let share = 0; share <= 1; share += 0.05) {
    const [across, down] = from.map((start, k) => start + share * (to[k] - start));
    await page.mouse.move(x + across * width, y + down * height);
    const spot = page.locator(".probe:not([hidden])", { hasText: label }).locator(".spot");
    if ((await spot.count()) === 0) continue;
    const box = await spot.boundingBox();
    return [box.x + box.width / 2, box.y + box.height / 2];
  }
  assert.fail(`no ${label}`);
}

/** The three sides, and then the edge from e₃ to the middle of the base, on which the entry is −1. */
async function bisect(page) {
  const [x, base] = await find(page, "Bisect", [0.5, 0.99], [0.5, 0.8]);
  const [left, middle] = await find(page, "Bisect", [0.1, 0.6], [0.4, 0.6]);
  const points = [
    [x, base],
    [left, middle],
    [2 * x - left, middle],
    [x, middle],
  ];
  for (const [count, point] of points.entries()) {
    await page.touchscreen.tap(...point);
    await page.getByRole("img", { name: `The simplex in ${[2, 3, 4, 6][count]} cells.` }).waitFor();
  }
}

async function climb(page) {
  await page.getByRole("img", { name: /2 negative coefficients of 6/ }).waitFor();
  for (let level = 1; level <= 7; level++) await tap(page, "Step forward");
  await page.getByRole("img", { name: /0 negative coefficients of 55/ }).waitFor();
}

/** The vertices stand on a regular hexagon, clockwise from the upper left. */
async function join(page) {
  const [left, y] = await find(page, "Vertex 6", [0.02, 0.54], [0.3, 0.54]);
  const [right] = await find(page, "Vertex 3", [0.98, 0.54], [0.7, 0.54]);
  for (const vertex of [2, 4, 1, 5, 2, 6, 3, 5, 4, 6]) {
    const [angle, radius] = [(vertex * Math.PI) / 3, (right - left) / 2];
    await page.touchscreen.tap(left + radius * (1 - Math.cos(angle)), y - radius * Math.sin(angle));
  }
}

async function narrow(page) {
  for (const piece of ["0 to 1", "1/2 to 1", "1/2 to 3/4", "1/2 to 5/8", "1/2 to 9/16"])
    await tap(page, `Bisect ${piece}`);
}

const SOLUTIONS = [
  byDragging(0.25, -0.5),
  byDragging(0, 1.25),
  byDragging(-0.75, -0.75),
  bisect,
  climb,
  byDragging(-1, 1),
  byDragging(1, 0.5),
  byDragging(0.55, 0),
  byDragging(-1, 1),
  join,
  narrow,
];

/** What is off the screen or cut short, and the targets that are too small. */
function misfits() {
  const all = (selector) => [...document.querySelectorAll(selector)].filter((node) => node.checkVisibility());
  const box = (node) => node.getBoundingClientRect();
  const hidden = all(".task, .figure canvas, .player").filter(
    (node) =>
      box(node).top < 0 ||
      box(node).bottom > innerHeight ||
      box(node).right > innerWidth ||
      node.scrollHeight > node.clientHeight + 1,
  );
  const small = all(":is(header, #panel) :is(button, input, select)").filter(
    (node) => Math.min(box(node).width, box(node).height) < 44,
  );
  return [...hidden, ...small].map((node) => node.outerHTML.slice(0, 80));
}

test("every lesson is solved by touch on one screen, and a reload remembers it", () =>
  visit(
    async (page) => {
      await page.getByRole("button", { name: /Touching zero/ }).tap();
      for (const [index, solve] of SOLUTIONS.entries()) {
        await page.getByRole("heading", { name: new RegExp(`^${index + 1}\\. `) }).waitFor();
        await answers(page, "Not yet.");
        await solve(page);
        await answers(page, "Solved.");
        assert.deepEqual(await page.evaluate(misfits), [], `lesson ${index + 1}`);
        await tap(page, index + 1 < SOLUTIONS.length ? "Next lesson" : "All lessons");
      }
      await page.reload();
      await page.locator(".lessons").waitFor();
      assert.equal(await page.locator(".lessons li:not(:has(.solved))").count(), 0);
    },
    { ...PHONE, at: pack('{"tab":"lessons"}'), ready: (page) => page.locator(".lessons").waitFor() },
  ));
