/** The built site as it is shipped: on someone else's server, and as one file. */

import assert from "node:assert/strict";
import { once } from "node:events";
import { cp, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { horn, toText } from "../../js/test/matrices.js";
import { countBytes, downloaded, paste, proved, shows, startBrowser } from "./browser.js";
import { openTool, says } from "./tools.js";

const { visit, close } = await startBrowser();
after(close);

async function emptyFolder(context) {
  const folder = await mkdtemp(join(tmpdir(), "orthant-"));
  context.after(() => rm(folder, { recursive: true }));
  return folder;
}

/** An old static host, which has no media type for WebAssembly. */
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

test("a copy of dist under a sub-path of a plain server decides a matrix and solves an SDP", async (context) => {
  const folder = await emptyFolder(context);
  await cp(new URL("../../dist", import.meta.url), join(folder, "course/week-3"), { recursive: true });
  const server = createServer(async ({ url }, response) => {
    const file = join(folder, url.replace(/\/$/, "/index.html"));
    const content = await readFile(file).catch(() => undefined);
    response.writeHead(content ? 200 : 404, { "content-type": TYPES[extname(file)] ?? "application/octet-stream" });
    response.end(content);
  }).listen(0, "127.0.0.1");
  context.after(() => server.close());
  await once(server, "listening");

  const use = async (page) => {
    await paste(page, toText(horn));
    assert.equal(await proved(page), "Copositive, on the boundary");
    await openTool(page, "Optimize", "Hierarchies");
    // Parrilo's level 0 gives 2/√5 − 1, and level 1 gives 0.
    await says(page, /^At least −0\.10557.*numerical solver/);
    await page.getByRole("combobox", { name: "Level" }).selectOption("1");
    await says(page, /^At least (0|−[\d.]+e−\d+)On the simplex.*K¹.*numerical solver/);
  };
  await visit(use, { at: `http://127.0.0.1:${server.address().port}/course/week-3/` });
});

test("the offline file solves from a folder that holds nothing else, with no network", async (context) => {
  const file = join(await emptyFolder(context), "orthant.html");
  await visit(async (page) => {
    await page.getByRole("button", { name: "Share" }).click();
    await writeFile(file, await downloaded(page, "Save the page for offline use", "link"));
  });

  const at = pathToFileURL(file).href;
  const requests = [];
  const prepare = (page) => page.context().on("request", (request) => requests.push(request.url()));
  const use = async (page) => {
    await page.getByRole("textbox", { name: "Matrix" }).fill(toText(horn));
    await shows(page, "Copositive, on the boundary");
    await page.waitForURL(/#v=1/);
    await page.reload();
    assert.equal(await proved(page), "Copositive, on the boundary");
    const checker = await readFile(new URL("../../checker/verify.py", import.meta.url), "utf8");
    assert.equal(String(await downloaded(page, "Get a checker")), checker);
    assert.ok(await page.evaluate(async () => (await document.fonts.load("1em KaTeX_Main")).length > 0));
    for (const tab of await page.getByRole("tab").all()) {
      await tab.click();
      await page.locator("#panel > *").first().waitFor();
      assert.equal(await page.getByRole("alert").count(), 0);
    }
    assert.deepEqual(
      requests.filter((url) => !/^(blob|data):/.test(url) && !url.startsWith(at)),
      [],
    );
  };
  await visit(use, { at, prepare, offline: true });
});

test("the first verdict, with its proof and its picture, needs at most 900 kB gzipped", () => {
  let count;
  const use = async () => {
    const files = await count();
    assert.equal([...files.keys()].filter((file) => file.endsWith(".wasm")).length, 1);
    const total = [...files.values()].reduce((sum, bytes) => sum + bytes);
    assert.ok(total <= 900_000, `${total} bytes`);
  };
  return visit(use, { prepare: (page) => (count = countBytes(page)) });
});
