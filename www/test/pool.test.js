import assert from "node:assert/strict";
import { after, test } from "node:test";
import { cliqueMatrix, cliqueNumber, randomGraph, toText } from "../../js/test/matrices.js";
import { paste, proved, shows, startBrowser } from "./browser.js";

const { visit, close } = await startBrowser();
after(close);

const graph = randomGraph(110, 0.8);
const largest = cliqueNumber(graph);

/**
 * Gives the page three cores, and a clock by which every search is long. The handle lists the shares that were
 * started and the verdicts that came back. With `held`, that share never starts, and `crash` fails its worker.
 */
const watchPool = (page, held) =>
  page.evaluateHandle((held) => {
    Object.defineProperty(navigator, "hardwareConcurrency", { value: 3 });
    let now = performance.now();
    performance.now = () => (now += 1000);
    const pool = { started: [], verdicts: [] };
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (order) {
      if (order.call.kind === "share") {
        pool.started.push(`${order.call.index} of ${order.call.count}`);
        this.addEventListener("message", ({ data }) => data.answer && pool.verdicts.push(data.answer.report.verdict));
        if (order.call.index === held) {
          pool.crash = () => this.dispatchEvent(new ErrorEvent("error", { message: "out of memory" }));
          return;
        }
      }
      post.call(this, order);
    };
    return pool;
  }, held);

test("three workers share a copositive matrix, and the checker agrees with them", () =>
  visit(async (page) => {
    const pool = await watchPool(page);
    await paste(page, toText(cliqueMatrix(graph, largest)));
    await shows(page, "Copositive, on the boundary");
    assert.deepEqual(await pool.evaluate(({ started }) => started), ["0 of 3", "1 of 3", "2 of 3"]);
    assert.equal(await pool.evaluate(({ verdicts }) => verdicts.length), 3);
    assert.equal(await proved(page), "Copositive, on the boundary");
  }));

test("a share that finds a witness ends the search", () =>
  visit(async (page) => {
    const pool = await watchPool(page);
    await paste(page, toText(cliqueMatrix(graph, largest - 1)));
    assert.equal(await proved(page), "Not copositive");
    assert.equal(await pool.evaluate(({ verdicts }) => verdicts.at(-1)), "not-copositive");
  }));

test("there is no positive verdict while a share is missing, nor after it crashes", () =>
  visit(async (page) => {
    const pool = await watchPool(page, 1);
    await paste(page, toText(cliqueMatrix(graph, largest)));
    await page.waitForFunction(({ verdicts }) => verdicts.length === 2, pool);
    await shows(page, "Testing…");
    await pool.evaluate(({ crash }) => crash());
    await shows(page, "No answer");
  }));
