/** The lessons on the copositive cone itself. */

import { planePlan, spacePlan } from "../cones/plan";
import { rowsToText } from "../matrix/text";
import { solver } from "../solver/client";
import { bodiesCompanion, formCompanion, isInside, isOutside, layers, sliceFigure } from "./figures";
import { type Lesson, notYet, SOLVED } from "./lesson";

/** The matrix of order 5 with a unit diagonal, and one value each for neighbours and non-neighbours on the cycle. */
export function pentagon(near: string, far: string): string[][] {
  const row = ["1", near, far, far, near];
  return row.map((_, i) => row.map((_, j) => row.at(j - i) as string));
}

export const boundary: Lesson = {
  id: "boundary",
  title: "Touching zero",
  summary: "What copositive means, and what happens on the boundary.",
  text: String.raw`A matrix is copositive when $x^{\mathsf T}\!Ax \ge 0$ for every $x$ with no negative entry. Scaling $x$ keeps the sign, so it is enough to watch the segment from $e_1$ to $e_2$: that is the curve. The map has one point for each matrix. Nonnegative entries (N) are always safe, but the copositive region (COP) is larger.`,
  task: "Drag $A$ to a negative $a_{12}$ where the curve just touches zero.",
  moral: String.raw`That is the boundary, $a_{12} = -\sqrt{a_{11}a_{22}}$. Any lower, and the point of contact becomes a counterexample.`,
  start: [
    ["1", "1/2"],
    ["1/2", "1"],
  ],
  figure: sliceFigure(
    planePlan(2, layers("copositive", "nonnegative"), "2,2", "1,2"),
    (finding) => {
      if (finding.check.verdict === "not-copositive") return notYet("Too far: the curve dips below zero.");
      if (isInside(finding, "nonnegative")) return notYet("No entry is negative yet. Go down.");
      return finding.check.verdict === "copositive-boundary" ? SOLVED : notYet("The curve is still above zero.");
    },
    formCompanion,
  ),
};

export const twoCones: Lesson = {
  id: "cones",
  title: "More than semidefinite",
  summary: "Three cones of 2×2 matrices, in space.",
  text: String.raw`A positive semidefinite matrix (PSD) has $x^{\mathsf T}\!Ax \ge 0$ for every $x$, whatever its signs. Copositivity asks less, so its cone is larger. With three entries, a 2×2 matrix is a point of space: PSD is the round cone, and the slice shows the plane that cuts it. Drag the cones to turn them.`,
  task: "Drag $A$ until it is copositive but not semidefinite.",
  moral:
    "It has a negative eigenvalue, but no nonnegative eigenvector for it. At order 2, COP is just PSD and N together.",
  start: [
    ["1", "-1/2"],
    ["-1/2", "1"],
  ],
  figure: sliceFigure(
    spacePlan(2, 2, layers("copositive", "nonnegative", "semidefinite")),
    (finding) => {
      if (!isInside(finding, "copositive")) return notYet("This matrix is not copositive.");
      return isOutside(finding, "semidefinite") ? SOLVED : notYet("It is still semidefinite. Leave the disc.");
    },
    bodiesCompanion,
  ),
};

export const pairs: Lesson = {
  id: "pairs",
  title: "Pairs are not enough",
  summary: "A failure that no 2×2 block can see.",
  text: "For a 3×3 matrix, the nonnegative vectors with sum $1$ fill a triangle. Each side involves only two coordinates, so a 2×2 block of $A$ decides it. With a unit diagonal, a side is safe exactly when its entry is at least $-1$.",
  task: "Make $A$ fail to be copositive while all three sides stay safe.",
  moral:
    "The dip needs all three coordinates. At order $n$ it can hide on any of $2^n - 1$ faces, which makes the test hard.",
  start: [
    ["1", "1/4", "1/4"],
    ["1/4", "1", "-1/2"],
    ["1/4", "-1/2", "1"],
  ],
  figure: sliceFigure(
    spacePlan(3, 2, layers("copositive")),
    async ({ matrix, check }, signal) => {
      if (check.verdict !== "not-copositive") return notYet("It is still copositive.");
      for (const left of [0, 1, 2]) {
        const without = <Item>(items: Item[]) => items.toSpliced(left, 1);
        const { answer } = await solver.run("check", rowsToText(without(matrix).map(without)), {}, { signal });
        const side = without(["$e_1$", "$e_2$", "$e_3$"]).join(" to ");
        if (!answer || answer.report.verdict === "not-copositive")
          return notYet(`The side from ${side} fails already.`);
      }
      return SOLVED;
    },
    formCompanion,
  ),
};

export const horn: Lesson = {
  id: "horn",
  title: "Horn’s gap",
  summary: "From order 5 on, the easy explanation runs out.",
  text: "A semidefinite matrix plus a nonnegative one is plainly copositive. Such sums form the cone SPN, and up to order 4 there are no other copositive matrices (Diananda). Here is a plane of 5×5 matrices: put the five indices on a cycle, and give neighbours one entry and non-neighbours another.",
  task: "Find a copositive matrix that is not in SPN.",
  moral:
    "Horn’s matrix is at $(-1, 1)$ on the edge of this gap, and the curved edge below it is made of Hildebrand’s matrices.",
  start: pentagon("-1/4", "1/4"),
  figure: sliceFigure(planePlan(5, layers("copositive", "spn", "nonnegative", "semidefinite")), (finding) => {
    if (!isInside(finding, "copositive")) return notYet("This matrix is not copositive.");
    return isOutside(finding, "spn")
      ? SOLVED
      : notYet("It is still in SPN. Look between the solid and the long-dashed line.");
  }),
};
