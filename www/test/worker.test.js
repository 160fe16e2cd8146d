import assert from "node:assert/strict";
import { after, test } from "node:test";
import { cliqueMatrix, cliqueNumber, horn, intractable, randomGraph, toText } from "../../js/test/matrices.js";
import { paste, proved, shows, startBrowser } from "./browser.js";

const { visit, close } = await startBrowser();
after(close);

/** From now on, collects each verdict and each state of the proof that the page shows. */
async function record(page) {
  const history = await page.getByRole("status").evaluateHandle((status) => {
    const seen = [];
    new MutationObserver(() => {
      const now = `${status.querySelector("h2").textContent}: ${status.querySelector(".badge").textContent}`;
      if (status.ariaBusy === "false" && now !== seen.at(-1)) seen.push(now);
    }).observe(status, { subtree: true, childList: true });
    return seen;
  });
  return () => history.jsonValue();
}

test("a hard matrix of order 100 is decided while the page goes on drawing", () =>
  visit(async (page) => {
    const graph = randomGraph(100, 0.7);
    const history = await record(page);
    const busyFrames = await page.evaluateHandle(() => {
      const frames = [];
      const draw = (time) => {
        if (document.querySelector(".badge").textContent !== "Proof checked") frames.push(time);
        requestAnimationFrame(draw);
      };
      requestAnimationFrame(draw);
      return frames;
    });
    await paste(page, toText(cliqueMatrix(graph, cliqueNumber(graph))));
    await proved(page);
    assert.ok((await busyFrames.jsonValue()).length >= 2);
    const stages = ["Writing the proof…", "Checking the proof…", "Proof checked"];
    assert.deepEqual(
      (await history()).filter((shown) => !shown.startsWith("Testing")),
      stages.map((stage) => `Copositive, on the boundary: ${stage}`),
    );
  }));

test("endless work shows progress, leaves the page usable, and stops", () =>
  visit(async (page) => {
    await paste(page, toText(intractable()));
    await page
      .locator(".progress")
      .getByText(/\d steps/)
      .waitFor();
    await page.getByRole("spinbutton", { name: "Third corner" }).fill("300");
    await page.getByRole("button", { name: "Choose for me" }).waitFor();

    await page.getByRole("button", { name: "Stop" }).click();
    await shows(page, "Undecided");
    assert.match(await page.locator(".progress").textContent(), /\d step/);
    await page.getByRole("button", { name: "Try again" }).click();
    await shows(page, "Testing…");
    await paste(page, toText(horn));
    assert.equal(await proved(page), "Copositive, on the boundary");
  }));

test("an answer to an old input is never shown", () =>
  visit(async (page) => {
    // Each worker's answer to a job now comes late, after the text has changed again.
    for (const worker of page.workers()) {
      await worker.evaluate(() => {
        const post = postMessage.bind(self);
        self.postMessage = (reply) => {
          if (reply.answer?.report) self.release = () => post(reply);
          else post(reply);
          if (reply.answer?.report) self.postMessage = post;
        };
      });
    }
    const history = await record(page);
    await paste(page, "1 -2\n-2 1");
    await shows(page, "Testing…");
    await page.evaluate(() => {
      // The client would otherwise replace the worker, and the late answer with it.
      const later = setTimeout;
      window.setTimeout = (action) => later(action, 60_000);
    });
    await paste(page, "1 0\n0 1");
    for (const worker of page.workers()) await worker.evaluate(() => self.release?.());
    assert.equal(await proved(page), "Strictly copositive");
    assert.ok(!(await history()).some((shown) => shown.startsWith("Not copositive")));
  }));

test("a crashed worker is reported and replaced, and the input is kept", () =>
  visit(async (page) => {
    for (const worker of page.workers()) {
      await worker.evaluate(() => {
        TextEncoder.prototype.encode = () => {
          throw new WebAssembly.RuntimeError("unreachable");
        };
      });
    }
    await paste(page, toText(horn));
    // First the worker that reads fails, and then the one that solves.
    for (let crashes = 0; crashes < 2; crashes++) {
      await shows(page, "No answer");
      assert.match(await page.getByRole("status").textContent(), /crashed/);
      await page.getByRole("button", { name: "Try again" }).click();
    }
    assert.equal(await proved(page), "Copositive, on the boundary");
  }));

test("a matrix of order 1000 stays out of the text box, and only the cells in view exist", () =>
  visit(async (page) => {
    const indices = [...Array(1000).keys()];
    await paste(page, toText(indices.map((i) => indices.map((j) => (i + j === 1500 && i !== j ? -2 : 1)))));
    assert.equal(await proved(page), "Not copositive");
    assert.match(await page.getByRole("textbox", { name: "Matrix" }).getAttribute("placeholder"), /too long to show/);
    assert.ok((await page.locator(".grid input").count()) < 200);
  }));
