/** Working the slices as a user does, for the tests and for scripts/screenshot.js. */

export const slice = (page) => page.locator(".slice canvas");

/** Waits until the picture and the verdict of the Cones tab belong to the matrix. */
export const drawn = (page) => page.locator(".cones:not(.stale)").waitFor({ state: "attached" });

/** The paste box, as rows of entries. */
export async function entries(page) {
  const text = await page.locator("#text").inputValue();
  return text.split("\n").map((row) => row.trim().split(/\s+/));
}

/** A map from the slice's coordinates to the screen, from the values that it shows under the pointer. */
export async function calibrate(page) {
  await slice(page).and(page.locator(".draggable")).scrollIntoViewIfNeeded();
  const box = await slice(page).boundingBox();
  const reach = 0.25 * Math.min(box.width, box.height);
  const samples = [];
  for (const offset of [-reach, reach]) {
    const pixel = [box.x + box.width / 2 + offset, box.y + box.height / 2 - 20 + offset];
    await page.mouse.move(...pixel);
    const tip = await page.locator(".slice .tip").textContent();
    samples.push({ pixel, value: /\((.*), (.*)\)/.exec(tip.replaceAll("−", "-")).slice(1).map(Number) });
  }
  const [a, b] = samples;
  return (...point) =>
    point.map(
      (value, k) => a.pixel[k] + ((value - a.value[k]) * (b.pixel[k] - a.pixel[k])) / (b.value[k] - a.value[k]),
    );
}

/** Drags the matrix to a point of the slice, and waits until it has moved. */
export async function dragTo(page, s, t) {
  const [x, y] = (await calibrate(page))(s, t);
  const before = await page.locator("#text").inputValue();
  await page.mouse.move(x + 2, y);
  await page.mouse.down();
  await page.mouse.move(x, y);
  await page.mouse.up();
  await page.waitForFunction((text) => document.getElementById("text").value !== text, before);
}
