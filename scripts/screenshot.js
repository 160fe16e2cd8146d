/** Makes the README's pictures from the built site: `./build.sh screenshot`. */

import { press, proved, startBrowser } from "../www/test/browser.js";
import { dragTo, drawn } from "../www/test/slices.js";

async function save(page, name) {
  await page.mouse.move(0, 0);
  await page.evaluate(() => document.fonts.ready.then(() => new Promise(requestAnimationFrame)));
  await page.screenshot({ path: `docs/images/${name}.png` });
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
} finally {
  await close();
}
