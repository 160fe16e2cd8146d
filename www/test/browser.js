/** The built site in real Chromium, for the tests and for scripts/screenshot.js. */

import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { preview } from "vite";

export async function startBrowser() {
  assert.ok(process.env.CHROMIUM, "set CHROMIUM to the path of Chromium or Chrome");
  // Under a sub-path, which an absolute address anywhere in the site would not survive.
  const server = await preview({
    root: fileURLToPath(new URL("..", import.meta.url)),
    base: "/some/where/",
    logLevel: "silent",
    preview: { host: "127.0.0.1", port: 0 },
  });
  const [address] = server.resolvedUrls.local;
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: ["--disable-gpu"] });

  return {
    /** Runs `use` on a fresh page. It fails on any console error, and on any request to another origin. */
    async visit(use, options = {}) {
      const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, ...options });
      const faults = [];
      context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
      context.on("weberror", (error) => faults.push(String(error.error())));
      context.on("request", (request) => {
        if (new URL(request.url()).origin !== new URL(address).origin) faults.push(`request to ${request.url()}`);
      });
      try {
        const page = await context.newPage();
        page.setDefaultTimeout(90_000);
        await page.goto(address);
        await proved(page);
        await use(page);
        assert.deepEqual(faults, []);
      } finally {
        await context.close();
      }
    },
    async close() {
      await browser.close();
      await server.close();
    },
  };
}

/** Replaces the text through the real clipboard. */
export async function paste(page, text) {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.evaluate((content) => navigator.clipboard.writeText(content), text);
  await page.getByRole("textbox", { name: "Matrix" }).focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.press("ControlOrMeta+v");
}

export async function shows(page, headline) {
  await page
    .locator('[role="status"][aria-busy="false"]')
    .getByRole("heading", { name: headline, exact: true })
    .waitFor();
}

/** Waits for a checked proof and its picture, and returns the verdict. */
export async function proved(page) {
  await page.getByRole("status").getByText("Proof checked").waitFor();
  await page.locator(".picture:not(.stale)").waitFor();
  return page.getByRole("status").getByRole("heading").textContent();
}
