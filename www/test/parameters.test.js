import assert from "node:assert/strict";
import { after, test } from "node:test";
import { copied, paste, press, proved, shows, startBrowser } from "./browser.js";
import { openTool, says } from "./tools.js";

const { visit, close } = await startBrowser();
after(close);

const value = (page, name) => page.getByRole("textbox", { name: `Value of ${name}`, exact: true });

test("a matrix with roots gets an exact verdict, and its proof is checked", () =>
  visit(async (page) => {
    await paste(page, "3 -√6\n-√6 2");
    await shows(page, "Copositive, on the boundary");
    assert.equal(await proved(page), "Copositive, on the boundary");
  }));

test("a tool that needs rational entries says that it rounded them, and does not contradict the verdict", () =>
  visit(async (page) => {
    await paste(page, "3 -√6\n-√6 2");
    await shows(page, "Copositive, on the boundary");
    await openTool(page, "Test", "Why?");
    await says(page, /Why it is copositive, as rounded/);
    // √6 is 2.449489742783…, and the entry lies above its negative.
    assert.match((await page.locator(".proof annotation").allTextContents()).join(" "), /-2\.44948974277/);
  }));

test("a letter makes a slider that snaps to an irrational end, and a link carries the value", () =>
  visit(async (page) => {
    await paste(page, "a^2 + b^2 + c^2 + d^2 >= k(ab + bc + cd)");
    await shows(page, "Strictly copositive");
    await page.getByRole("button", { name: "Set k to sqrt(5) - 1" }).waitFor();
    const slider = page.getByRole("slider", { name: "Slider for k" });
    await slider.fill("1.24");
    await shows(page, "Copositive, on the boundary");
    assert.equal(await value(page, "k").inputValue(), "sqrt(5) - 1");
    await slider.fill("1.5");
    await shows(page, "Not copositive");
    await page.getByRole("img", { name: "fails" }).waitFor();
    await page.waitForTimeout(1000);
    const other = await page.context().newPage();
    await other.goto(page.url());
    await shows(other, "Not copositive");
    assert.equal(await value(other, "k").inputValue(), "1.5");
  }));

test("two parameters show their region with a point to drag, and the conditions can be copied", () =>
  visit(async (page) => {
    await paste(page, "[a b; b 1]");
    await shows(page, "Strictly copositive");
    const area = page.getByRole("img", { name: /plane of a and b/ });
    await area.locator("path[d^=M]").waitFor();
    const { width, height } = await area.boundingBox();
    await area.click({ position: { x: 0.6 * width, y: 0.95 * height } });
    await shows(page, "Not copositive");
    await page.getByRole("img", { name: "fails" }).waitFor();
    assert.equal(await page.getByRole("img", { name: "holds" }).count(), 1);
    assert.match(await copied(page, "Copy the conditions as Python"), /b \+ sqrt\(a\) >= 0/);
    await press(page, "Horn");
    await area.waitFor({ state: "detached" });
  }));
