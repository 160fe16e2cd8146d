/** What the pictures show, read from their SVG files and their pixels. */

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { toText } from "../../js/test/matrices.js";
import { copied, pack, press, shows, startBrowser } from "./browser.js";
import { calibrate, drawn } from "./slices.js";
import { canvas, says, showView } from "./tools.js";

const { visit, close } = await startBrowser();
after(close);

const open = (page, state) => page.evaluate((hash) => location.assign(hash), pack(JSON.stringify(state)));
const picture = (page, name) => page.getByRole("img", { name }).waitFor();

/** A view's SVG file, as its labels and its paths. */
async function exported(page, view = ".picture > .view") {
  const saving = page.waitForEvent("download");
  await page.locator(view).getByRole("button", { name: "Save as SVG" }).click();
  const svg = Buffer.concat(await (await (await saving).createReadStream()).toArray()).toString();
  const labels = [...svg.matchAll(/<text.*?<\/text>/g)].map(([text]) => text.replace(/<[^>]*>/g, ""));
  const paths = [...svg.matchAll(/<path d="([^"]+)"[^>]* fill="([^"]*)"/g)].map(([, d, fill]) => {
    const points = [...d.matchAll(/[ML](\S+) ([^MLZ]+)/g)].map(([, x, y]) => [Number(x), Number(y)]);
    const span = (k) => Math.max(...points.map((at) => at[k])) - Math.min(...points.map((at) => at[k]));
    return { fill, points, width: span(0), height: span(1) };
  });
  return { labels, paths };
}

test("the pictures agree with the numbers beside them", () =>
  visit(async (page) => {
    await press(page, "DNN, not CP");
    await shows(page, "Not completely positive");
    const stated = /rangle = (-\d+)/.exec((await page.locator(".reason annotation").allTextContents()).join())[1];
    const entries = (await exported(page)).labels
      .filter((label) => /^−?\d+$/.test(label))
      .map((label) => Number(label.replace("−", "-")));
    assert.equal(
      entries.slice(0, 25).reduce((sum, entry, index) => sum + entry * entries[25 + index], 0),
      Number(stated),
    );

    await open(page, { text: "6 4 1\n4 6 3\n1 3 5", tab: "factor", settings: { "factor.method": "partition" } });
    await says(page, /^Completely positive.*exactly/);
    await picture(page, /what is left 0\.$/);

    // The local search improves several times, and only the last step has a lower bound.
    await open(page, { text: toText(MANY_MINIMA), tab: "optimize", settings: { "stqp.picture": "Bounds" } });
    await picture(page, /^Bounds against steps. At step ([2-9]|\d\d): upper bound .*lower bound/);
    const gap = (await exported(page)).paths.find(({ fill }) => fill === "rgb(237, 244, 249)");
    assert.equal(gap.width, 0);

    // The feasible set reaches all four sides of the square from −3 to 3.
    await open(page, { tab: "optimize", settings: { "optimize.tool": "solve" } });
    await picture(page, /^The feasible set/);
    const feasible = (await exported(page)).paths.find(({ fill }) => fill !== "none");
    assert.ok(Math.abs(feasible.width / feasible.height - 1) < 0.01);

    await open(page, { text: "3 1 1 1\n1 3 1 1\n1 1 3 1\n1 1 1 0", tab: "optimize" });
    await shows(page, "Minimum 0");
    assert.equal(await page.getByRole("button", { name: /^(Bounds|Points)$/ }).count(), 0);
  }));

const square = (order, entry) =>
  Array.from({ length: order }, (_, i) => Array.from({ length: order }, (_, j) => entry(i, j)));
const MANY_MINIMA = square(30, (i, j) => (i === j ? 100 : Math.round(99 * Math.sin((i + 1) * (j + 1) * 1.7))));

test("a large matrix shows its witness's block and its true minimum, and each question has its picture", () =>
  visit(async (page) => {
    // Only the rows 3 and 9 pull the form down: at their midpoint it is (10⁷ + a₃₉)/2.
    const large = (entry) => toText(square(12, (i, j) => (i + j === 10 && i * j === 16 ? entry : 1e7)));
    await open(page, { text: large(-1e7 - 2) });
    await picture(page, /^The block on the rows 3, 9\. .* least value there is -1\.$/);
    assert.match(await copied(page, "Copy the witness as CSV"), /^0,0,\d+,0,0,0,0,0,\d+,0,0,0$/);
    await open(page, { text: large(-1e7 + 4476) });
    await picture(page, /least value there is 2238\.$/);

    await open(page, { text: toText(square(4, (i, j) => (i === j ? 7 : -3))) });
    await picture(page, /tetrahedron, with the part on which it is negative/);
    await showView(page, "Surface");
    await picture(page, /as a surface/);
    await open(page, {
      text: toText(square(4, (i, j) => (i === j ? 5 : -1))),
      settings: { "test.tool": "refinement" },
    });
    await picture(page, /^The tetrahedron in \d+ cells/);
    await open(page, { text: "1 2\n2 1", settings: { "test.tool": "classify" } });
    await picture(page, /known to hold the matrix is N\./);
    await open(page, { text: "1 0\n0 -1", settings: { "test.tool": "cone", "cone.generators": "2 1; 2 -1" } });
    await canvas(page)
      .and(page.getByLabel(/as a wedge/))
      .waitFor();
  }));

test("the solids have names, stay in view however they turn, and the wheel zooms the slice", () =>
  visit(async (page) => {
    for (const text of ["1 -3\n-3 4", "2 -2 -1\n-2 3 -2\n-1 -2 3"]) {
      for (const camera of ["45 35", "135 -60", "-44 25"]) {
        await open(page, { text, tab: "cones", cones: { camera } });
        await drawn(page);
        await picture(page, /witness’s plane separates/);
        const { width, height } = await page.locator(".space").boundingBox();
        const { paths, labels } = await exported(page, ".space");
        const points = paths.flatMap(({ points }) => points);
        assert.ok(
          points.every(([x, y]) => x >= 0 && x <= width && y >= 0 && y <= height),
          camera,
        );
        if (camera !== "-44 25") continue;
        for (const name of ["COP", "N", "PSD", "CP", "witness plane"]) assert.ok(labels.includes(name), name);
        assert.ok(new Set(paths.map(({ fill }) => fill)).size > 12, "the surfaces are lit");
      }
    }
    assert.ok((await exported(page, ".slice")).labels.includes("PSD"));
    const [x, y] = (await calibrate(page))(-2, -1);
    await page.mouse.move(x, y);
    await page.mouse.wheel(0, -400);
    await page.getByRole("button", { name: "Zoom back" }).waitFor();
    const zoomed = await calibrate(page);
    assert.ok(Math.hypot(zoomed(-2, -1)[0] - x, zoomed(-2, -1)[1] - y) < 4);
  }));
