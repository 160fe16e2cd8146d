/** A lecturer's talk, from its making to the student who solves its task. And the help. */

import assert from "node:assert/strict";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { copied, downloaded, press, shows, startBrowser } from "./browser.js";
import { dragTo, drawn } from "./slices.js";

const { visit, close } = await startBrowser();
after(close);

const caption = (page, words) => page.locator(".scene-caption", { hasText: words }).waitFor();
const result = (page, words) => page.locator('.result[aria-busy="false"]', { hasText: words }).waitFor();

async function assertAccessible(page) {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  assert.deepEqual(
    serious.map(({ id, nodes }) => `${id} at ${nodes.map(({ target }) => target)}`),
    [],
  );
}

async function addScene(page, words, choices = {}) {
  await press(page, "Add scene");
  await page.getByLabel("Caption").fill(words);
  for (const [name, label] of Object.entries(choices))
    await page.getByLabel(name, { exact: true }).selectOption({ label });
  await press(page, "Save the scene");
}

test("a talk is made, hides its verdict, sets a task, and travels as a link and as a file", async (context) => {
  const folder = await mkdtemp(join(tmpdir(), "orthant-"));
  context.after(() => rm(folder, { recursive: true }));
  const file = join(folder, "talk.html");
  let link;
  await visit(async (page) => {
    await press(page, "Horn");
    await press(page, "Presentation mode");
    await addScene(page, String.raw`Vote <b>on</b> $\href{javascript:1}{A}$`, {
      "Hide until the next click": "The verdict",
    });
    assert.equal(await page.locator(".scene-caption :is(b, a)").count(), 0);
    assert.ok(await page.locator(".headline").isHidden());
    await press(page, "Reveal");
    await page.getByRole("tab", { name: "Cones" }).click();
    await drawn(page);
    await dragTo(page, 0.25, 0.25);
    await page.locator(".slice").getByRole("button", { name: "Fill the screen" }).click();
    const { width, height } = await page.locator(".slice").boundingBox();
    assert.ok(width * height > 0.65 * 1280 * 720);
    await addScene(page, "Your turn", { copositive: "yes", "in SPN": "no" });
    await result(page, "Not yet. It is still in SPN.");
    await assertAccessible(page);
    await page.keyboard.press("PageUp");
    await caption(page, "Vote");
    await press(page, "Share");
    link = await copied(page, "Copy a link");
    await press(page, "Share");
    await writeFile(file, await downloaded(page, "Save the page for offline use", "link"));
  });

  const attend = async (page) => {
    assert.ok(await page.locator(".headline").isHidden());
    await page.keyboard.press("PageDown");
    await shows(page, "Copositive, on the boundary");
    await page.keyboard.press("PageDown");
    await caption(page, "Your turn");
    await drawn(page);
    await dragTo(page, -1.25, 1);
    await result(page, "It is not copositive.");
    await dragTo(page, -0.9, 1.25);
    await result(page, "Solved.");
  };
  const ready = (page) => caption(page, "Vote");
  await visit(attend, { at: link, ready });
  await visit(attend, { at: pathToFileURL(file).href, ready, offline: true });
});

test("a term explains itself, the manual is beside the page, and a clicker runs through the sample talk", () =>
  visit(async (page) => {
    await page.locator("#question .term").click();
    await page.getByRole("dialog", { name: "Copositive (COP)" }).getByText("no negative entry").waitFor();
    await page.keyboard.press("Escape");
    await press(page, "Help");
    assert.match(await copied(page, "Copy as BibTeX"), /^@software.*title = \{Orthant: .*version = \{\d/s);
    await assertAccessible(page);
    const manual = await page.getByRole("link", { name: "The manual" }).evaluate(({ href }) => href);
    const pages = new Map([[manual, ""]]);
    const links = [];
    for (const address of pages.keys()) {
      const response = await page.request.get(address);
      pages.set(address, await response.text());
      // The server answers a missing page with the app.
      assert.ok(response.ok() && !pages.get(address).includes('id="panels"'), address);
      for (const [, href] of pages.get(address).matchAll(/(?:href|src)="(?!https?:|data:|\.\.\/")([^"]+)"/g)) {
        const [target, anchor] = new URL(href, address).href.split("#");
        if (!pages.has(target)) pages.set(target, "");
        if (anchor) links.push([target, decodeURI(anchor)]);
      }
    }
    assert.ok(pages.size > 10 && links.length > 10);
    assert.deepEqual(
      links.filter(([target, anchor]) => !pages.get(target).includes(`id="${anchor}"`)),
      [],
    );
    await page.keyboard.press("Escape");

    await page.getByRole("tab", { name: "Lessons" }).click();
    await press(page, "Open the sample talk");
    const pictures = [
      /a triangle of/,
      /as a surface/,
      /cut at \(a₁₁/,
      /plane separates/,
      /simplex in/,
      /tetrahedron/,
      /is COP/,
      /^A slice/,
      /^The cut/,
    ];
    for (const [index, name] of pictures.entries()) {
      await page.getByRole("button", { name: `Scene ${index + 1}`, pressed: true }).waitFor();
      if (await page.locator(".curtain").isVisible()) await page.keyboard.press("PageDown");
      await page.locator(".filled").getByRole("img", { name }).waitFor();
      await page.keyboard.press("PageDown");
    }
  }));
