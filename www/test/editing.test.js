/** Pasting, typing, and finding one's work again. */

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { matrixText, press, proved, shows, startBrowser, unpack } from "./browser.js";
import { canvas, openTool, showView, tryExample } from "./tools.js";

const { visit, close } = await startBrowser();
after(close);

const cell = (page, row, column) => page.getByRole("textbox", { name: `Row ${row}, column ${column}`, exact: true });
const holds = (page, text) => page.waitForFunction((text) => document.getElementById("text").value === text, text);

async function pasteAt(page, target, text) {
  await page.evaluate((content) => navigator.clipboard.writeText(content), text);
  await target.click();
  await page.keyboard.press("ControlOrMeta+v");
}

test("a matrix that is pasted anywhere replaces the old one, and an entry goes where the caret is", () =>
  visit(
    async (page) => {
      const first = await matrixText(page);
      for (const target of [page.locator("#text"), cell(page, 2, 2), page.locator(".headline")]) {
        for (const text of ["1 -1\n-1 1", "x^2 - 2xy + y^2"]) {
          await pasteAt(page, target, text);
          await holds(page, text);
          await shows(page, "Copositive, on the boundary");
          await page.keyboard.press("ControlOrMeta+z");
          await holds(page, first);
        }
      }
      await pasteAt(page, page.locator(".headline"), "see page 12!");
      await page.getByRole("alert").getByText("not a matrix").waitFor();
      assert.equal(await matrixText(page), first);
      await page.evaluate(() => navigator.clipboard.writeText("25"));
      await cell(page, 1, 1).focus();
      await page.keyboard.press("ControlOrMeta+v");
      await shows(page, "Strictly copositive");
      assert.match(await matrixText(page), /^ *25 +-2 +-1\n/);

      await openTool(page, "Optimize", "Graphs");
      await pasteAt(page, page.locator("#own-text"), "1 2\n2 3\n3 4\n4 5");
      await shows(page, "Largest stable set: 3 vertices");
    },
    { permissions: ["clipboard-read", "clipboard-write"] },
  ));

test("a cell takes what the box takes, and no verdict stands for a part of it", () =>
  visit(async (page) => {
    // With the diagonal (8, 2), the entry −4 is on the boundary. With (2, 2) it is outside.
    await page.locator("#text").fill("1 -4\n-4 2");
    await proved(page);
    await cell(page, 1, 1).focus();
    await page.keyboard.type("2^");
    await shows(page, "The text cannot be read");
    await page.keyboard.type("3");
    await shows(page, "Copositive, on the boundary");
    const verdicts = { "8,5": "Strictly copositive", "": "The text cannot be read", "9 - 3/2": "Not copositive" };
    for (const [entry, verdict] of Object.entries(verdicts)) {
      await cell(page, 1, 1).fill(entry);
      await shows(page, verdict);
    }
    assert.equal(await cell(page, 1, 1).inputValue(), "9 - 3/2");
  }));

test("a link has the picture and the step, Back stays on the site, and lesson 4 keeps its bisections", () =>
  visit(async (page) => {
    const first = await matrixText(page);
    await openTool(page, "Test", "Refinement");
    await tryExample(page, "A close call");
    await shows(page, "Strictly copositive");
    await showView(page, "Tree");
    await page.getByRole("slider", { name: "Step" }).fill("3");
    await page.waitForURL(({ hash }) => hash && unpack(hash).settings["refinement.step"]?.startsWith("3/"));
    const link = page.url();
    await page.goBack();
    await holds(page, first);
    await page.goBack();
    await page.getByRole("button", { name: "Copositive?", pressed: true }).waitFor();
    await page.goto(link);
    await canvas(page).and(page.getByLabel("The tree of the search, with 3 nodes.")).waitFor();

    await openTool(page, "Lessons");
    await page.getByRole("button", { name: /A proof by bisection/ }).click();
    const cells = (count) => page.getByRole("img", { name: `The simplex in ${count} cell` }).waitFor();
    await page.getByRole("button", { name: "Bisect v₁v₂" }).press("Enter");
    await cells(2);
    // The focus has passed to the new cell's button.
    await page.keyboard.press("Enter");
    await cells(3);
    await press(page, "Undo");
    await cells(2);
    await page.reload();
    await cells(2);
  }));
