import assert from "node:assert/strict";
import { after, test } from "node:test";
import { horn, toText } from "../../js/test/matrices.js";
import { downloaded, paste, startBrowser } from "./browser.js";
import { canvas, openTool, says, tryExample } from "./tools.js";

const { visit, close } = await startBrowser();
after(close);

const formulas = async (page) => (await page.locator(".proof annotation").allTextContents()).join(" ");

test("Why? typesets Horn's identity, and offers its LaTeX", () =>
  visit(async (page) => {
    await paste(page, toText(horn));
    await openTool(page, "Test", "Why?");
    await says(page, /Why it is copositive.*an identity/);
    assert.match(await formulas(page), /4x_\{1\}x_\{2\}x_\{4\}/);
    const latex = await downloaded(page, "Download as LaTeX");
    assert.match(String(latex), /^\\documentclass/);

    await openTool(page, "Factor", "Why?");
    await tryExample(page, "Doubly nonnegative only");
    await says(page, /Why it is not completely positive.*cuts it off/);
    assert.match(await formulas(page), /\\langle K/);
  }));

test("the player walks through the engine's cases", () =>
  visit(async (page) => {
    await openTool(page, "Test", "Why?");
    await tryExample(page, "A branch");
    await says(page, "the cases of the exact search");
    const current = page.locator(".case[aria-current]");
    assert.match(await current.textContent(), /Exclude each pair/);
    for (const _ of [1, 2]) await page.getByRole("button", { name: "Step forward" }).click();
    await canvas(page)
      .and(page.getByLabel(/Marked as chosen: \d\./))
      .waitFor();
    assert.match(await current.textContent(), /^Chosen:/);
  }));

test("the supports of Horn's zeros are drawn", () =>
  visit(async (page) => {
    await paste(page, toText(horn));
    await openTool(page, "Test", "Zeros");
    await says(page, /5 minimal zeros.*not copositive-plus.*extreme ray/);
    assert.match(await canvas(page).getAttribute("aria-label"), /support: 1, 2\./);
    await tryExample(page, "Not extreme");
    await says(page, /1 minimal zero.*It is not extreme/);
  }));

test("programs, projections and cuts on a graph have their proofs checked", () =>
  visit(async (page) => {
    for (const [tab, tool, example, answer] of [
      ["Optimize", "Conic programs", "A curved boundary", /Optimal value.*Proof checked/],
      ["Optimize", "Conic programs", "Pentagon, by a hierarchy", /At least 0\.49999.*Proof checked/],
      ["Optimize", "Conic programs", "Bundfuss–Dür, Example 11", /Optimal value ≈ 1\.3333.*Proof checked/],
      ["Optimize", "Graphs", "Pentagon, by cuts", /2 vertices.*Proof checked/],
      ["Project", undefined, "In a plane (Witzel)", /At distance ≈ 0\.5.*Proof checked/],
      ["Project", undefined, "Onto the dual cone", /At distance ≈ [1-9].*Proof checked/],
    ]) {
      await openTool(page, tab, tool);
      await (tool ? page.getByRole("button", { name: example }).click() : tryExample(page, example));
      await says(page, answer);
    }
  }));
