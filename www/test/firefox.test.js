/** A smoke test in Firefox. Playwright needs a patched build of it, so Puppeteer drives the installed one. */

import assert from "node:assert/strict";
import { test } from "node:test";
import puppeteer from "puppeteer-core";
import { horn, toText } from "../../js/test/matrices.js";
import { pack, serve } from "./browser.js";

test("Firefox proves a verdict, drags a matrix among the solids, and gives a talk", async (context) => {
  assert.ok(process.env.FIREFOX, "set FIREFOX to the path of Firefox");
  const server = await serve();
  context.after(() => server.close());
  const defaultViewport = { width: 1280, height: 720 };
  const browser = await puppeteer.launch({ browser: "firefox", executablePath: process.env.FIREFOX, defaultViewport });
  context.after(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(90_000);
  const faults = [];
  page.on("pageerror", (error) => faults.push(String(error)));
  const says = (selector, words) =>
    page.waitForFunction(
      (selector, words) => document.querySelector(selector)?.textContent.includes(words),
      {},
      selector,
      words,
    );
  const picture = (words) => page.waitForSelector(`canvas[aria-label*="${words}"]`, { visible: true });

  await page.goto(server.resolvedUrls.local[0] + pack(JSON.stringify({ text: toText(horn) })));
  await says('[role="status"]', "Copositive, on the boundaryProof checked");
  await picture("least value there is 0");

  await page.evaluate((hash) => location.assign(hash), pack('{"text":"1 0\\n0 1","tab":"cones"}'));
  await says(".cones:not(.stale) .headline", "Strictly copositive");
  const { x, y, width, height } = await (await page.$(".slice canvas")).boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 4, y + 0.8 * height, { steps: 3 });
  await page.mouse.up();
  await says(".cones:not(.stale) .headline", "Not copositive");
  await picture("plane separates");

  await page.click('[aria-label="Presentation mode"]');
  await page.locator(".verbs ::-p-text(Open the sample talk)").click();
  await says(".scene-caption", "Vote");
  for (let click = 0; click < 2; click++) await page.keyboard.press("PageDown");
  await picture("as a surface");
  assert.deepEqual(faults, []);
});
