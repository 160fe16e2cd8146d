/** People keep links, and browsers keep state. Every release must open fixtures/version-1.json, so never change it. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { copied, matrixText, press, proved, shows, startBrowser, unpack } from "./browser.js";
import { drawn } from "./slices.js";
import { openTool, says } from "./tools.js";

const { visit, close } = await startBrowser();
after(close);

const { links, ...storage } = JSON.parse(readFileSync(new URL("fixtures/version-1.json", import.meta.url)));

const chosen = (page, name) => page.locator("#panel").getByRole("button", { name, pressed: true }).waitFor();
const menu = (page, name) => page.getByRole("combobox", { name, exact: true }).inputValue();
const modeOf = (page) => page.locator("html").getAttribute("data-mode");

/** Each tool's name in a link, with its tab and its title. */
const TOOLS = {
  check: ["Test", "Copositive?"],
  refinement: ["Test", "Refinement"],
  classify: ["Test", "Which cones?"],
  cone: ["Test", "Over a cone"],
  membership: ["Test", "Hierarchies"],
  factor: ["Factor", "Completely positive?"],
  separate: ["Factor", "Find a cut"],
  project: ["Project"],
  stqp: ["Optimize", "On the simplex"],
  bound: ["Optimize", "Hierarchies"],
  program: ["Optimize", "Conic programs"],
  graph: ["Optimize", "Graphs"],
  solve: ["Optimize", "Quadratic problems"],
};

test("a link with few fields opens on its triangle", () =>
  visit(
    async (page) => {
      assert.equal(await proved(page), "Copositive, on the boundary");
      assert.equal(await page.getByRole("spinbutton", { name: "Third corner" }).inputValue(), "4");
    },
    { at: links.triangle },
  ));

test("a link gives back every tool's options, the plane of the cones and the lesson", () =>
  visit(
    async (page) => {
      const { text, settings } = unpack(links.everyOption);
      await openTool(page, "Test");
      await chosen(page, "Hierarchies");
      assert.equal(await matrixText(page), text);
      await openTool(page, "Factor");
      await chosen(page, "Find a cut");

      const options = Object.entries(settings).filter(([name]) => !name.endsWith(".tool"));
      for (const [tool, group] of Object.entries(TOOLS)) {
        await openTool(page, ...group);
        for (const [name, value] of options.filter(([name]) => name.startsWith(`${tool}.`))) {
          const key = name.split(".")[1];
          assert.equal(await page.locator(key === "text" ? "#own-text" : `#option-${key}`).inputValue(), value, name);
        }
      }

      await openTool(page, "Cones");
      await chosen(page, "Any plane");
      await drawn(page);
      const menus = { "Direction across": "1,2", "Direction up": "diagonal", Bisections: "4", "Level r": "2" };
      for (const [name, value] of Object.entries({ ...menus, Hierarchy: "c" })) {
        assert.equal(await menu(page, name), value, name);
      }
      const shown = await page.locator(".layers li:has(:checked) b").allTextContents();
      assert.deepEqual(shown, ["COP", "N", "PSD", "Inner", "Level"]);
      await press(page, "Zoom in");
      await press(page, "Share");
      assert.equal(unpack(await copied(page, "Copy a link")).cones.zoom, "4");

      await openTool(page, "Lessons");
      await page.getByRole("heading", { name: "Horn’s gap" }).waitFor();
    },
    { at: links.everyOption, ready: (page) => shows(page, "Largest clique: 3 vertices") },
  ));

test("a link gives back a partition made by hand, the view in space and the mode", () =>
  visit(
    async (page) => {
      assert.equal(await modeOf(page), "present");
      await openTool(page, "Cones");
      await chosen(page, "2×2 cones");
      await drawn(page);
      assert.equal(await menu(page, "Fixed on the plane"), "1");
      await page.locator(".space canvas").press("ArrowRight");
      await page.waitForURL(({ hash }) => unpack(hash).cones.camera === "96 -30");
    },
    { at: links.presentation, ready: (page) => says(page, "Your partition proves it, with 2 cells") },
  ));

test("the stored theme and the work of a browser tab come back", () => {
  const fillStorage = (stored) => {
    for (const [name, items] of Object.entries(stored)) Object.assign(window[name], items);
  };
  return visit(
    async (page) => {
      assert.equal(await proved(page), "Copositive, on the boundary");
      assert.equal(await modeOf(page), "present");
      assert.equal(await page.evaluate(() => document.documentElement.style.colorScheme), "dark");
      await page.waitForURL(/state=/);
      assert.deepEqual(unpack(page.url()), JSON.parse(Object.values(storage.sessionStorage)[0]).state);
    },
    { prepare: (page) => page.addInitScript(fillStorage, storage) },
  );
});
