import assert from "node:assert/strict";
import { after, test } from "node:test";
import { press, startBrowser } from "./browser.js";
import { dragTo } from "./slices.js";

const { visit, close } = await startBrowser();
after(close);

const answers = (page, words) => page.locator('.feedback[aria-busy="false"]').filter({ hasText: words }).waitFor();

/** Goes to a point that looks right and is not, and then to one that solves the task. */
const byDragging = (wrong, hint, right) => async (page) => {
  await dragTo(page, ...wrong);
  await answers(page, hint);
  await dragTo(page, ...right);
};

/** Bisects an edge of the current cell whose entry of VᵀAV is negative, until there is none. */
async function bisect(page) {
  for (let count = 0; count < 12; count++) {
    await answers(page, "");
    const formulas = await page.locator(".algebra annotation").allTextContents();
    const body = formulas.map((tex) => /\\begin\{\w+\}(.*)\\end/s.exec(tex)?.[1]).find(Boolean);
    const rows = body.split("\\\\").map((row) => row.split("&"));
    const edge = [
      [0, 1],
      [0, 2],
      [1, 2],
    ].find(([i, j]) => rows[i][j].includes("-"));
    if (!edge) return;
    await press(page, `Bisect ${edge.map((index) => `v${"₁₂₃"[index]}`).join("")}`);
  }
}

async function climb(page) {
  // Expanded by itself, the polynomial has a negative coefficient up to level 6. The slider counts from 1.
  await page.getByRole("slider", { name: "Step" }).fill("11");
  await answers(page, "so does a lower level");
  await page.getByRole("slider", { name: "Step" }).fill("8");
}

/** Ends with the octahedron, which lacks only 1–4, 2–5 and 3–6. */
async function joinByKey(page) {
  const graph = page.getByRole("img", { name: /^A graph/ });
  await graph.pressSequentially("2414");
  await answers(page, "A clique of 4");
  await graph.pressSequentially("1415263546");
}

/** The optimal matrix vanishes at the point of the segment whose second entry is √3/(√2 + √3) ≈ 0.55. */
async function narrow(page) {
  for (const piece of ["0 to 1", "1/2 to 1", "1/2 to 3/4", "1/2 to 5/8", "1/2 to 9/16"])
    await press(page, `Bisect ${piece}`);
}

const solutions = {
  "Touching zero": byDragging([1, -1.25], "Too far", [0.25, -0.5]),
  "More than semidefinite": byDragging([0.9, -0.9], "not copositive", [0, 1.25]),
  "Pairs are not enough": byDragging([-1.25, 0.5], "fails already", [-0.75, -0.75]),
  "A proof by bisection": bisect,
  "Climbing a hierarchy": climb,
  "Horn’s gap": byDragging([-1.25, 1], "not copositive", [-1, 1]),
  "Nonnegative factors": byDragging([-0.5, 0.25], "no such factors", [1, 0.5]),
  "The dual gap": byDragging([0.75, 0], "not doubly nonnegative", [0.55, 0]),
  "Duality and cuts": byDragging([-1.25, 1], "proves nothing", [-1, 1]),
  Cliques: joinByKey,
  "Between two cones": narrow,
};

test("every lesson starts unsolved, turns down a wrong answer, and can be finished", () =>
  visit(async (page) => {
    await page.getByRole("tab", { name: "Lessons" }).click();
    for (const [title, solve] of Object.entries(solutions)) {
      await page.getByRole("button", { name: new RegExp(title) }).click();
      await answers(page, "Not yet.");
      await solve(page);
      await answers(page, "Solved.");
      await press(page, "All lessons");
    }
    assert.equal(await page.locator(".lessons .solved").count(), await page.locator(".lessons li").count());
  }));
