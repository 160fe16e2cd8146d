/** Makes the README's picture from the built site: `./build.sh screenshot`. */

import { startBrowser } from "../www/test/browser.js";

const { visit, close } = await startBrowser();
try {
  await visit(
    async (page) => {
      await page.evaluate(() => document.fonts.ready.then(() => new Promise(requestAnimationFrame)));
      await page.screenshot({ path: "docs/images/test.png" });
    },
    { deviceScaleFactor: 1.5 },
  );
} finally {
  await close();
}
