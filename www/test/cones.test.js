import assert from "node:assert/strict";
import { after, test } from "node:test";
import { press, startBrowser } from "./browser.js";
import { calibrate, dragTo, drawn, entries, slice } from "./slices.js";

const { visit, close } = await startBrowser();
after(close);

const says = (page, name) => page.locator(".cones:not(.stale)").getByRole("heading", { name, exact: true }).waitFor();
const stands = (page, cone, standing) =>
  page.locator(`.cones:not(.stale) [data-cone="${cone}"][data-standing="${standing}"]`).waitFor();
const pixels = (canvas) => canvas.evaluate((node) => node.toDataURL());
const reaches = (page, words) => page.locator(`.slice canvas[aria-label*="${words}"]`).waitFor();

async function open(page, text) {
  await page.locator("#text").fill(text);
  await page.getByRole("tab", { name: "Cones" }).click();
  await drawn(page);
}

test("a 2×2 matrix is dragged onto the boundary, and the cones turn", () =>
  visit(async (page) => {
    await open(page, "1 0\n0 1");
    await dragTo(page, 0.61, -0.79);
    await says(page, "Copositive, on the boundary");
    assert.deepEqual(await entries(page), [
      ["8/5", "-4/5"],
      ["-4/5", "2/5"],
    ]);
    assert.equal(await page.getByRole("textbox", { name: "Row 2, column 2" }).inputValue(), "2/5");
    assert.match(await page.locator(".standing annotation").textContent(), /tfrac\{8\}\{5\}x_1\^2/);

    await slice(page).press("ArrowDown");
    await says(page, "Not copositive");

    const space = page.locator(".space canvas");
    const [first, box] = [await pixels(space), await space.boundingBox()];
    await page.mouse.move(box.x + 5, box.y + 60);
    await page.mouse.down();
    await page.mouse.move(box.x + 90, box.y + 80);
    await page.mouse.up();
    const second = await pixels(space);
    await space.press("ArrowLeft");
    assert.equal(new Set([first, second, await pixels(space)]).size, 3);
  }));

test("the verdict goes when the text is no longer that matrix", () =>
  visit(async (page) => {
    await open(page, "1 0\n0 1");
    await says(page, "Strictly copositive");
    await page.locator("#text").fill("1 0\n0 -?");
    await page.getByRole("heading", { name: "Strictly copositive" }).waitFor({ state: "detached" });
    assert.equal(await page.locator('.layers [data-standing$="side"]').count(), 0);
  }));

test("the plane of a 3×3 matrix moves, and a finger moves the matrix", () =>
  visit(
    async (page) => {
      await open(page, "1 0 0\n0 1 0\n0 0 1");
      await page.getByRole("slider", { name: /Move the plane/ }).fill("20");
      await page.getByText("Plane a₂₃ = −1/2").waitFor();
      await drawn(page);
      await page.touchscreen.tap(...(await calibrate(page))(-0.5, -0.5));
      await says(page, "Copositive, on the boundary");
      assert.deepEqual((await entries(page))[0], ["1", "-1/2", "-1/2"]);
      await page.locator(".space canvas").press("PageDown");
      await says(page, "Not copositive");
    },
    { hasTouch: true },
  ));

test("the plane through the Horn matrix shows the gap, and takes other layers and directions", () =>
  visit(async (page) => {
    await press(page, "Horn");
    await page.getByRole("tab", { name: "Cones" }).click();
    await says(page, "Copositive, on the boundary");
    const place = await calibrate(page);
    const tipAt = async (s, t) => {
      await page.mouse.move(...place(s, t));
      return (await page.locator(".slice .tip").textContent()).split(" in ")[1];
    };
    assert.deepEqual(
      [await tipAt(-1.1, 1.2), await tipAt(-0.9, 1.2), await tipAt(-0.7, 1.2)],
      ["no cone shown", "COP", "COP, SPN"],
    );
    await dragTo(page, -0.9, 1.25);
    await says(page, "Strictly copositive");
    await stands(page, "spn", "outside");

    for (const name of [/^Inner/, /^Outer/]) await page.getByRole("checkbox", { name }).check();
    await drawn(page);
    assert.match(await tipAt(0.25, 0.25), /CP, Outer, Inner$/);
    await page.getByRole("combobox", { name: "Direction across" }).selectOption("1,2");
    await reaches(page, "a₁₂ = -9/10");
    await press(page, "3×3 slices");
    await page.getByText("Only the top left 3×3 block").waitFor();
    await says(page, "Block: strictly copositive");
  }));
