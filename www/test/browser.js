/** The built site in real Chromium, for the tests and for scripts/screenshot.js. */

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { deflateSync, gzipSync, inflateSync } from "node:zlib";
import { chromium } from "playwright-core";
import { preview } from "vite";

/** A sub-path, which an absolute address anywhere in the site would not survive. */
const BASE = "/some/where/";

export function launchChromium() {
  assert.ok(process.env.CHROMIUM, "set CHROMIUM to the path of Chromium or Chrome");
  return chromium.launch({ executablePath: process.env.CHROMIUM, args: ["--disable-gpu"] });
}

export const serve = () =>
  preview({
    root: fileURLToPath(new URL("..", import.meta.url)),
    base: BASE,
    logLevel: "silent",
    preview: { host: "127.0.0.1", port: 0 },
  });

export async function startBrowser() {
  const browser = await launchChromium();
  const server = await serve();
  const [site] = server.resolvedUrls.local;

  return {
    /**
     * Runs `use` on a fresh page, opened `at` a fragment or an address, after `prepare` and once it is `ready`.
     * It fails on any console error, and on any request to another origin.
     */
    async visit(use, { at = "", prepare, ready = proved, ...options } = {}) {
      const address = new URL(at, site).href;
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
        await prepare?.(page);
        await page.goto(address);
        await ready(page);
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

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

/** Between a link and its state, by Node's zlib and not by the page's code. */
export const pack = (json) => `#v=1&state=${deflateSync(json).toString("base64url")}`;
export const unpack = (link) => JSON.parse(inflateSync(Buffer.from(link.split("state=")[1], "base64url")));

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

/** Clicks the first button or link of this name, and returns the file that it saves. */
export async function downloaded(page, name, role = "button") {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole(role, { name }).first().click()]);
  return readFile(await download.path());
}

/** Clicks a button, and returns what it puts on the clipboard. */
export async function copied(page, name) {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.locator(".notices [aria-live]").evaluate((news) => news.replaceChildren());
  await page.getByRole("button", { name }).first().click();
  await page.locator(".notices").getByText("Copied").waitFor();
  return page.evaluate(() => navigator.clipboard.readText());
}

/** Drops a file that holds `content` so many `times` over. */
export async function drop(page, name, content, times = 1) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes, times]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(Array(times).fill(new Uint8Array(bytes)), name));
      return transfer;
    },
    [name, [...Buffer.from(content)], times],
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

export const matrixText = (page) => page.getByRole("textbox", { name: "Matrix", exact: true }).inputValue();

/** From now on, counts the gzipped bytes of every response. The function that it returns gives them by file. */
export function countBytes(page) {
  const files = new Set();
  page
    .context()
    .on("request", (request) => files.add(new URL(request.url()).pathname.replace(BASE, "") || "index.html"));
  const size = async (file) => gzipSync(await readFile(new URL(`../../dist/${file}`, import.meta.url))).length;
  return async () => new Map(await Promise.all([...files].map(async (file) => [file, await size(file)])));
}
