/** A smoke test in Firefox as it is installed, which Playwright drives by WebDriver BiDi. */

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { firefox } from "playwright-core";
import { horn, toText } from "../../js/test/matrices.js";
import { press, proved, shows, startBrowser } from "./browser.js";
import { dragTo, drawn } from "./slices.js";

assert.ok(process.env.FIREFOX, "set FIREFOX to the path of Firefox");
const { visit, close } = await startBrowser(() =>
  firefox.launch({ channel: "moz-firefox", executablePath: process.env.FIREFOX }),
);
after(close);

/** This release of Firefox cannot emulate media features. */
const AS_IT_IS = { colorScheme: null, reducedMotion: null, forcedColors: null, contrast: null };

test("Firefox proves a verdict, drags a matrix among the solids, follows a link and gives a talk", () =>
  visit(async (page) => {
    assert.match(await page.evaluate(() => navigator.userAgent), /Firefox/);
    await page.locator("#text").fill(toText(horn));
    await shows(page, "Copositive, on the boundary");
    assert.equal(await proved(page), "Copositive, on the boundary");

    await page.locator("#text").fill("1 0\n0 1");
    await page.getByRole("tab", { name: "Cones" }).click();
    await drawn(page);
    await dragTo(page, 0, -1.25);
    await page.getByRole("img", { name: /witness’s plane separates/ }).waitFor();
    await page.reload();
    await page.getByRole("heading", { name: "Not copositive" }).waitFor();

    await press(page, "Presentation mode");
    await press(page, "Open the sample talk");
    await press(page, "Scene 2");
    await page
      .locator(".filled")
      .getByRole("img", { name: /as a surface/ })
      .waitFor();
  }, AS_IT_IS));
