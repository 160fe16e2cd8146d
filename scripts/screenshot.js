/** Makes the README's pictures from the built site: `./build.sh screenshot`. */

import { press, proved, startBrowser } from "../www/test/browser.js";
import { drawn } from "../www/test/slices.js";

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
      await save(page, "test");

      await page.locator("#text").fill("   1  -1/2   1/2\n-1/2     1   1/4\n 1/2   1/4     1");
      await page.getByRole("tab", { name: "Cones" }).click();
      await drawn(page);
      await save(page, "elliptope");

      await press(page, "Horn");
      await page.locator('.cones[data-view="plane"]:not(.stale)').waitFor();
      await save(page, "horn");
    },
    { deviceScaleFactor: 1.5 },
  );
} finally {
  await close();
}
