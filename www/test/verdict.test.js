import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { after, test } from "node:test";
import { init, verify } from "orthant";
import { horn, toText } from "../../js/test/matrices.js";
import { downloaded, paste, proved, shows, startBrowser } from "./browser.js";

const { visit, close } = await startBrowser();
after(close);

const cell = (page, row, column) => page.getByRole("textbox", { name: `Row ${row}, column ${column}`, exact: true });
const picture = (page) => page.getByRole("img", { name: /quadratic form/ });

test("the Horn matrix is on the boundary, and its certificate holds outside the page", () =>
  visit(async (page) => {
    await paste(page, toText(horn));
    assert.equal(await proved(page), "Copositive, on the boundary");
    await init();
    const certificate = await downloaded(page, "Download the certificate");
    assert.equal(verify(certificate, { matrix: horn }).status, "accepted");
    const checker = String(await downloaded(page, "Get a checker"));
    const answer = execFileSync("python3", ["-c", checker, "-"], { input: certificate, encoding: "utf8" });
    assert.match(answer, /valid: the matrix is copositive, but not strictly/);
  }));

test("every example has the verdict that its story tells, and fits the screen", () =>
  visit(async (page) => {
    const expected = { "Hidden dip": "Not copositive", "2 × 2": "Not copositive" };
    for (const name of ["DNN, not CP", "Extreme DNN"]) expected[name] = "Not completely positive";
    Object.assign(expected, { Indefinite: "Strictly copositive", Pentagon: "Minimum 1/2" });
    const examples = await page.locator(".gallery button").all();
    assert.ok(examples.length >= 9);
    for (const example of examples) {
      await example.click();
      const name = await example.textContent();
      if (name === "Bundfuss–Dür") {
        await page.locator(".cones:not(.stale)").getByText("Copositive, on the boundary").waitFor();
        assert.ok(await page.getByRole("checkbox", { name: /^Inner/ }).isChecked());
        await page.getByRole("tab", { name: "Factor" }).click();
        continue;
      }
      assert.equal(await proved(page), expected[name] ?? "Copositive, on the boundary", name);
      const overflows = (node) => node.scrollHeight > node.clientHeight || node.scrollWidth > node.clientWidth;
      // Sliders and conditions make the panel scroll.
      const parts = (await page.locator("#parameters:empty").count()) ? ["html", "#matrix"] : ["html"];
      for (const part of parts) assert.ok(!(await page.locator(part).evaluate(overflows)), name);
    }
  }));

test("the reason is typeset", () =>
  visit(async (page) => {
    const formulas = () => page.getByRole("status").locator("annotation").allTextContents();
    assert.match((await page.locator("figcaption annotation").allTextContents()).join(), /x \\ge 0/);
    await paste(page, "-3/4");
    await proved(page);
    assert.match((await formulas()).join(), /Ax = -\\tfrac\{3\}\{4\}/);
    await page.getByRole("button", { name: "Indefinite" }).click();
    await proved(page);
    assert.match((await formulas()).at(-1), /^A = .*matrix.* \+ .*matrix/);
  }));

test("the grid and the text follow each other", () =>
  visit(async (page) => {
    await paste(page, "[1 0.5; 0.5 4]");
    assert.equal(await proved(page), "Strictly copositive");
    assert.equal(await cell(page, 2, 1).inputValue(), "0.5");
    await cell(page, 1, 2).fill("-2");
    assert.equal(await proved(page), "Copositive, on the boundary");
    assert.equal(await cell(page, 2, 1).inputValue(), "−2");
    assert.match(await page.getByRole("textbox", { name: "Matrix" }).inputValue(), /^ *1 +-2\n-2 +4$/);
    await page.keyboard.press("ArrowDown");
    await page.keyboard.type("7/2");
    assert.equal(await proved(page), "Not copositive");
    await page.getByRole("button", { name: "Add a row" }).click();
    assert.equal(await cell(page, 3, 3).inputValue(), "1");
  }));

test("the grid shows decimals with every digit, since an edit writes them all back", () =>
  visit(async (page) => {
    const entries = [
      "1e400",
      "1.25e-400",
      "0.000001",
      "12.0625",
      "0.0009765625",
      "1234567890123.5",
      "1234567890123450",
      "0",
    ];
    await paste(page, toText(entries.map((entry, i) => entries.map((_, j) => (i === j ? entry : 0)))));
    await proved(page);
    for (const [index, entry] of entries.entries()) {
      await cell(page, index + 1, index + 1).focus();
      assert.equal(await page.locator(":focus").inputValue(), entry);
      await page.keyboard.press("ArrowDown");
      await page.keyboard.press("ArrowRight");
    }
  }));

test("an error points at its place, stays text, and dims the last picture", () =>
  visit(async (page) => {
    await paste(page, "1 2 3\n2 1 <b>\n3 4 1");
    await shows(page, "The text cannot be read");
    assert.equal(await page.locator("mark").textContent(), "<b>");
    assert.equal(await page.locator("b").count(), 0);
    assert.ok(await page.locator(".picture.stale").isVisible());
    assert.doesNotMatch(await page.getByRole("status").textContent(), /Proof checked/);
    await page.getByRole("button", { name: "Line 2, column 5" }).click();
    await page.keyboard.type("4");
    assert.equal(await proved(page), "Strictly copositive");
  }));

test("rounded digits get a warning, and fractions only on request", () =>
  visit(async (page) => {
    // (3I − E) / 6 is on the boundary, and at four decimals its rows sum to −0.0001.
    await paste(page, "0.3333 -0.1667 -0.1667\n-0.1667 0.3333 -0.1667\n-0.1667 -0.1667 0.3333");
    assert.equal(await proved(page), "Not copositive");
    await page.getByRole("button", { name: "Use the nearby fractions" }).click();
    assert.equal(await proved(page), "Copositive, on the boundary");
    assert.equal(await cell(page, 1, 2).inputValue(), "−1/6");
  }));

test("the picture is painted, gives the value under the pointer, and saves as SVG", () =>
  visit(async (page) => {
    const centreIsOrange = (canvas) => {
      const [red, , blue] = canvas.getContext("2d").getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data;
      return red > blue;
    };
    // The middle of the canvas is x = (1, 1, 2) / 4, where the form of this matrix is (2 + 2 + 8 − 2·3·5) / 16.
    await paste(page, "2 -3 -3\n-3 2 -3\n-3 -3 2");
    await proved(page);
    assert.equal(await picture(page).evaluate(centreIsOrange), true);
    await picture(page).hover();
    assert.match(await page.locator(".tip").first().textContent(), /−1\.13 at 0\.25 e1 \+ 0\.25 e2 \+ 0\.50 e3/);
    assert.match(String(await downloaded(page, "Save as SVG")), /^<svg.*<path.*−4\/3/s);

    await paste(page, "2 0 0\n0 2 0\n0 0 2");
    await proved(page);
    assert.equal(await picture(page).evaluate(centreIsOrange), false);
  }));

test("a larger matrix is drawn through its witness, or on any three coordinates", () =>
  visit(async (page) => {
    // 4I − E of order 5 is negative only with all five coordinates. On any three its minimum is 4/3 − 1.
    await paste(page, toText(horn.map((row, i) => row.map((_, j) => (i === j ? 3 : -1)))));
    assert.equal(await proved(page), "Not copositive");
    assert.match(await picture(page).getAttribute("aria-label"), /is -0\./);
    await page.getByRole("spinbutton", { name: "Third corner" }).fill("5");
    await page.getByRole("img", { name: /is 0\.3333/ }).waitFor();
    await page.getByRole("button", { name: "Back to the witness" }).click();
    await page.getByRole("img", { name: /is -0\./ }).waitFor();
  }));

test("a phone gets one column, and the theme can be changed", () =>
  visit(
    async (page) => {
      await page.getByRole("button", { name: "Paley 101" }).click();
      await proved(page);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
      const red = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
      assert.ok((await red()) < 64);
      await page.getByRole("button", { name: "Dark theme" }).click();
      await page.reload();
      assert.ok((await red()) > 192);
    },
    { viewport: { width: 390, height: 844 }, colorScheme: "dark" },
  ));
