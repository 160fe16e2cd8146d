import assert from "node:assert/strict";
import { after, test } from "node:test";
import axe from "axe-core";
import { drop, startBrowser } from "./browser.js";

const { visit, close } = await startBrowser();
after(close);

/** The serious and critical violations, in both themes. */
async function violations(page, where) {
  const found = [];
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    await page.waitForFunction((scheme) => document.documentElement.style.colorScheme === scheme, colorScheme);
    const report = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
    for (const { id, impact, nodes } of report.violations) {
      if (impact === "serious" || impact === "critical") {
        found.push(`${where}, ${colorScheme}: ${id} at ${nodes.map(({ target }) => target).join("; ")}`);
      }
    }
  }
  return found;
}

test("axe-core finds no serious violation on any tab or in a dialog, in either theme", () =>
  visit(async (page) => {
    await page.evaluate(axe.source);
    const found = [];
    for (const tab of await page.getByRole("tab").all()) {
      await tab.click();
      // Dimmed work in progress is not meant to be read.
      await page.waitForFunction(() => {
        const busy = [...document.querySelectorAll('#panel :is(.stale, [aria-busy="true"])')];
        return document.querySelector("#panel > *") && !busy.some((node) => node.checkVisibility());
      });
      found.push(...(await violations(page, await tab.textContent())));
    }
    await page.getByRole("tab").first().click();
    await drop(page, "proof.json", '{"format": "orthant-certificate"}');
    await page.getByRole("dialog").getByText("Proof rejected").waitFor();
    found.push(...(await violations(page, "dialog")));
    assert.deepEqual(found, []);
  }));
