/** Makes the pictures of the README and the manual from the built site: `./build.sh screenshot`. */

import { paste, press, proved, shows, startBrowser } from "../www/test/browser.js";
import { dragTo, drawn } from "../www/test/slices.js";

/** The pixels around a part of the page. */
const MARGIN = 10;
const POTENTIAL = "V = lH*h^4 + lS*s^4 + lX*x^4 + lHS*h^2*s^2 + lHX*h^2*x^2 + lSX*s^2*x^2";

async function save(page, name, clip) {
  await page.mouse.move(0, 0);
  await page.evaluate(() => document.fonts.ready.then(() => new Promise(requestAnimationFrame)));
  await page.screenshot({ path: `docs/images/${name}.png`, clip });
}

/** Each pair of fields is stable here, and the three together are not. */
async function potential(page) {
  await paste(page, POTENTIAL);
  for (const [name, value] of Object.entries({ lHS: "-1.2", lHX: "-1.2", lSX: "-1" })) {
    await page.getByRole("textbox", { name: `Value of ${name}`, exact: true }).fill(value);
  }
  await page.getByRole("combobox", { name: "Up" }).selectOption("lHX");
  await page.getByRole("combobox", { name: "Across" }).selectOption("lHS");
  await shows(page, "Not copositive");
  await page.getByRole("img", { name: "fails" }).waitFor();
  await page.locator(".plane path[d^=M]").waitFor();
  await page.evaluate(() => document.activeElement.blur());
  const { x, y, width, height } = await page.locator("#parameters").boundingBox();
  const clip = { x: x - MARGIN, y: y - MARGIN, width: width + 2 * MARGIN, height: height + 2 * MARGIN };
  await save(page, "potential", clip);
}

const { visit, close } = await startBrowser();
try {
  await visit(
    async (page) => {
      await proved(page);
      await press(page, "Surface");
      await page.getByRole("img", { name: /as a surface/ }).waitFor();
      await save(page, "test");

      await press(page, "Presentation mode");
      await press(page, "Open the sample talk");
      await press(page, "Scene 4");
      await page.getByRole("img", { name: /plane separates/ }).waitFor();
      await drawn(page);
      await save(page, "elliptope");

      await press(page, "Scene 8");
      await page.locator('.cones[data-view="plane"]:not(.stale)').waitFor({ state: "attached" });
      await dragTo(page, -1, 1);
      await page.locator('.result[aria-busy="false"][data-solved="true"]').waitFor();
      await drawn(page);
      await save(page, "horn");
    },
    { deviceScaleFactor: 1.5 },
  );
  await visit(potential, { viewport: { width: 1280, height: 1400 }, deviceScaleFactor: 1.5 });
} finally {
  await close();
}
