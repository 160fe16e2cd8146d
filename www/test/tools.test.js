import assert from "node:assert/strict";
import { after, test } from "node:test";
import { horn, intractable, toText } from "../../js/test/matrices.js";
import { downloaded, paste, shows, startBrowser } from "./browser.js";
import { algebra, canvas, openTool, says, setOption, showView, tryExample } from "./tools.js";

const { visit, close } = await startBrowser();
after(close);

const methodsOf = (page) => page.locator("#option-method option").evaluateAll((all) => all.map(({ value }) => value));

test("every named test refutes a dip, and the player replays one", () =>
  visit(async (page) => {
    await page.locator(".options summary").click();
    assert.deepEqual(await page.locator(".options label:visible").allTextContents(), ["Method"]);
    await page.keyboard.press("Escape");
    for (const method of (await methodsOf(page)).slice(1)) {
      await setOption(page, "Method", method);
      await page.locator(".answer").waitFor();
      await shows(page, "Not copositive");
    }

    await openTool(page, "Test", "Refinement");
    await tryExample(page, "A close call");
    await shows(page, "Strictly copositive");
    const slider = page.getByRole("slider", { name: "Step" });
    await slider.press("Home");
    assert.match(await algebra(page), /10 & -6 & -4/);
    assert.equal(await canvas(page).getAttribute("aria-label"), "The simplex in 1 cell.");
    await page.getByRole("button", { name: "Step forward" }).click();
    assert.equal(await canvas(page).getAttribute("aria-label"), "The simplex in 2 cells.");
    await page.keyboard.press("ArrowLeft");
    assert.equal(await slider.inputValue(), "1");
    await page.getByRole("button", { name: "Play" }).click();
    await page.locator(".position", { hasText: /^([3-9]|\d\d) of/ }).waitFor();
    await page.getByRole("button", { name: "Pause" }).click();
    const paused = await slider.inputValue();
    await page.waitForTimeout(900);
    assert.equal(await slider.inputValue(), paused);
  }));

test("a click on an edge bisects it", () =>
  visit(async (page) => {
    // The only negative entry is on the base, at whose midpoint the form is 0.
    await paste(page, "1 -1 1\n-1 1 1\n1 1 1");
    await openTool(page, "Test", "Refinement");
    await page.getByRole("button", { name: "Bisect it yourself" }).click();
    await shows(page, "1 cell to settle");
    const { x, y, width, height } = await canvas(page).boundingBox();
    const hint = page.locator(".probe:not([hidden])", { hasText: "Bisect this edge" });
    for (let up = 4; up < height / 2 && (await hint.count()) === 0; up += 6) {
      await page.mouse.move(x + width / 2, y + height - up);
    }
    await page.mouse.down();
    await page.mouse.up();
    await says(page, "Your partition proves it, with 2 cells");
    await page.getByRole("button", { name: "Take back" }).click();
    await shows(page, "1 cell to settle");
    await page.getByRole("button", { name: "Bisect v₁v₃" }).press("Enter");
    await canvas(page).and(page.getByLabel("The simplex in 2 cells.")).waitFor();
  }));

test("Horn's matrix is placed in the cones, and an SDP bounds the pentagon", () =>
  visit(async (page) => {
    await paste(page, toText(horn));
    await openTool(page, "Test", "Which cones?");
    await shows(page, "In 1 of the 6 cones");
    assert.deepEqual(await page.locator("[data-standing]").allTextContents(), ["No", "No", "No", "Yes", "No", "No"]);
    await paste(page, "0.3333 -0.1667 -0.1667\n-0.1667 0.3333 -0.1667\n-0.1667 -0.1667 0.3333");
    await page.getByText("can decide whether the matrix is copositive").waitFor();
    await paste(page, "1 x");
    await shows(page, "The text cannot be read");
    assert.ok(await page.getByRole("table").isHidden());
    await paste(page, toText(horn));
    await openTool(page, "Test", "Hierarchies");
    await shows(page, "Not in K⁰");
    await page.getByRole("combobox", { name: "Level" }).selectOption("1");
    await says(page, /^In K¹/);

    await openTool(page, "Test", "Over a cone");
    await tryExample(page, "A safe wedge");
    await says(page, /Strictly copositive.*Proof checked/);
    await page.getByLabel("Generators").fill("1 2; 2 -1");
    await says(page, "Not copositive");
    await page.getByLabel("Generators").fill("1 2; 2");
    await says(page, /No answer.*Generators: line 1, column 6/);
    await tryExample(page, "A wedge by its sides");
    await says(page, /Strictly copositive.*is spanned by/);
    await page.getByLabel("Or inequalities").fill("-1 1; 1 1");
    await says(page, "Not copositive");

    await openTool(page, "Optimize", "Hierarchies");
    await tryExample(page, "Pentagon");
    await page.getByRole("combobox", { name: "Level" }).selectOption("0");
    // 1/√5.
    await says(page, /At least 0\.44721/);
  }));

test("a long bound is rounded to its safe side", () =>
  visit(async (page) => {
    await openTool(page, "Optimize", "Hierarchies");
    await setOption(page, "Hierarchy", "c");
    // At order 1 the bound is the entry. The second is 1/2 as a float, and the third is below every float.
    const safe = {
      0.66666666666: "0.6666666",
      [`0.4${"9".repeat(30)}`]: "0.4999999",
      "6.66666666e-400": "6.666666e−400",
    };
    for (const [entry, shown] of Object.entries(safe)) {
      await paste(page, entry);
      await shows(page, `At least ${shown}`);
    }
  }));

test("the Factor tab factors Witzel's example, and cuts off a doubly nonnegative matrix", () =>
  visit(async (page) => {
    await openTool(page, "Factor");
    await tryExample(page, "Five terms (Witzel)");
    await says(page, /^Completely positive.*Proof checked.*with 5 terms/);
    await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await page.getByRole("button", { name: "Copy the rows [w v] as MATLAB" }).click();
    await page.getByText(/copied/i).waitFor();
    const copied = await page.evaluate(() => navigator.clipboard.readText());
    const terms = copied
      .replace(/^.*\[|\].*$/gs, "")
      .trim()
      .split(/;\s*|\n/)
      .map((row) => row.trim().split(/[\s,]+/));
    const value = (fraction) => fraction.split("/").reduce((top, bottom) => top / bottom);
    const entry = terms.reduce((sum, [weight, , , third, fourth]) => sum + value(weight) * third * fourth, 0);
    assert.ok(Math.abs(entry - 5) < 1e-12, copied);
    await showView(page, "Simplex");
    assert.equal(await canvas(page).getAttribute("aria-label"), "5 points on the simplex.");
    await tryExample(page, "Turning into the octant");
    await showView(page, "Gram vectors");
    assert.match(await canvas(page).getAttribute("aria-label"), /^4 Gram vectors/);

    await openTool(page, "Factor", "Find a cut");
    await tryExample(page, "No cut, by two pieces");
    await says(page, /^Completely positive.*Proof checked.*sum of 2 doubly nonnegative pieces/);
    await tryExample(page, "By a Horn cut");
    await says(page, /Not completely positive.*Proof checked.*Horn/);
    await page.getByRole("button", { name: "Use K as the matrix" }).click();
    await openTool(page, "Test");
    await says(page, /^(Strictly copositive|Copositive)/);
  }));

test("the Project tab closes in from both sides", () =>
  visit(async (page) => {
    // The nearest copositive matrix has 0 in place of the negative diagonal entry.
    await paste(page, "-3 0\n0 1");
    await openTool(page, "Project");
    await shows(page, "At distance ≈ 3");
    // This example's tolerance of 1e-3 leaves at most three digits sure.
    await tryExample(page, "By partition");
    await says(page, /^At distance ≈ 0\.\d{2,3}(Proof checked)?X/);
    await tryExample(page, "In a plane (Witzel)");
    await says(page, "to meet the constraints");
    assert.match(await canvas(page).getAttribute("aria-label"), /A polygon inside/);
    await setOption(page, "Constraints", "[1 0; 0 1] = -1");
    await shows(page, "Infeasible");
    await setOption(page, "Constraints", "[1 0; 0 1]");
    await says(page, /No answer.*Constraint 1/);
  }));

test("the Optimize tab reproduces the papers, and opens a file", () =>
  visit(async (page) => {
    await openTool(page, "Optimize");
    await tryExample(page, "Pentagon");
    await says(page, /Minimum 1\/2.*Proof checked/);
    await tryExample(page, "By descent to faces");
    // Witzel's Table 5.2.
    await canvas(page).and(page.getByLabel("The tree of the search, with 13 nodes.")).waitFor();

    await openTool(page, "Optimize", "Conic programs");
    await shows(page, "Optimal value ≈ 1.33333");
    assert.match(await canvas(page).getAttribute("aria-label"), /A polygon inside/);
    await setOption(page, "Method", "auto");
    await shows(page, "Optimal value 4/3");

    await openTool(page, "Optimize", "Graphs");
    await says(page, /Largest stable set: 4 vertices.*Proof checked/);
    await page.getByRole("button", { name: "Pentagon, by cuts" }).click();
    // √5.
    await says(page, /2 vertices.*2\.236/);
    const triangle = {
      name: "triangle.clq",
      mimeType: "text/plain",
      buffer: Buffer.from("p edge 4 3\ne 1 2\ne 2 3\ne 1 3\n"),
    };
    await page.locator('.own-input input[type="file"]').setInputFiles(triangle);
    await page.getByLabel("Largest").selectOption("clique");
    await shows(page, "Largest clique: 3 vertices");
  }));

test("a quadratic problem is solved and drawn, and its names stay text", () =>
  visit(async (page) => {
    await openTool(page, "Optimize", "Quadratic problems");
    await page.getByRole("button", { name: "Deng, by ellipsoids" }).click();
    await says(page, /^Minimum ≈ −2\s*Numerically/);
    assert.match(await canvas(page).getAttribute("aria-label"), /open ellipses/);
    await page
      .getByRole("textbox", { name: "Problem" })
      .fill("Minimize\n a$b\nSubject To\n a$b >= 3\nBounds\n a$b <= 4\nEnd");
    await says(page, /a\$b\s=\s3/);
    await page
      .getByRole("textbox", { name: "Problem" })
      .fill("Minimize\n a&amp + b\nSubject To\n a&amp + b >= 1\nBounds\n a&amp <= 4\n b <= 4\nEnd");
    await says(page, /^Minimum ≈ 1\s*Numerically/);
    assert.match(String(await downloaded(page, "Save as SVG")), />a&amp;amp<\/tspan>/);
  }));

test("a long job shows live bounds, and Stop keeps them", () =>
  visit(async (page) => {
    await openTool(page, "Optimize");
    await says(page, "Proof checked");
    await paste(page, toText(intractable()));
    await page.locator(".progress", { hasText: "upper bound" }).waitFor();
    await page.getByRole("button", { name: "Stop" }).click();
    await says(page, /Stopped.*So far the optimum/);
    assert.match(await canvas(page).getAttribute("aria-label"), /^Bounds against steps.*upper bound/);
    await setOption(page, "Time limit", "0.2");
    await says(page, /Best value.*The time limit was reached/);
  }));

test("Deng’s cover and cuts each have an example on which they do the work", () =>
  visit(async (page) => {
    await setOption(page, "Method", "ellipsoid");
    await page.getByRole("button", { name: "Try a matrix that needs the cover" }).click();
    await says(page, /on \d+ ellipsoids/);
    await openTool(page, "Optimize", "Quadratic problems");
    await page.getByRole("button", { name: "Deng, by polar cuts" }).click();
    await says(page, /^Minimum ≈ −5.*branch and cut/);
    const boxes = async () => Number(await page.getByRole("slider", { name: "Step" }).getAttribute("max"));
    const withCuts = await boxes();
    await setOption(page, "Cuts of the published methods", "off");
    await page.waitForFunction((most) => Number(document.querySelector("[type=range]")?.max) > most, 2 * withCuts);
  }));
