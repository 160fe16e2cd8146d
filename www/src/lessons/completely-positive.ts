/** The lessons on the dual cone. */

import { planePlan, spacePlan } from "../cones/plan";
import { View } from "../draw/view";
import { cutReplays } from "../factor/cuts";
import { termPoints } from "../factor/replays";
import { rowsToText } from "../matrix/text";
import { solver } from "../solver/client";
import type { Matrix } from "../solver/types";
import { pentagon } from "./copositive";
import { type Companion, isInside, layers, onMatrix, sliceFigure } from "./figures";
import { type Lesson, notYet, SOLVED } from "./lesson";

async function factor(matrix: Matrix, signal: AbortSignal) {
  return (await solver.run("factor", rowsToText(matrix), { timeLimit: 10 }, { signal })).answer?.report;
}

/** The factors, or the cut that shows that there are none. */
const factorsCompanion: Companion = (explorer, lifetime) => {
  const view = new View(lifetime);
  const draw = async (matrix: Matrix) => {
    const report = await factor(matrix, lifetime);
    if (report && "factors" in report) return view.show(termPoints(report, matrix.length));
    const [cut] = report && "cut" in report ? cutReplays(report, matrix) : [];
    const description = "The solver found neither factors nor a cut.";
    view.show(cut?.frame(0, () => {}).drawing ?? (() => ({ shapes: [], description })));
  };
  onMatrix(explorer, draw, lifetime);
  return view.node;
};

export const factors: Lesson = {
  id: "factors",
  title: "Nonnegative factors",
  summary: "Completely positive matrices, and how many terms they need.",
  text: String.raw`A matrix is completely positive (CP) when it is a sum of terms $vv^{\mathsf T}$ with $v \ge 0$. Each $v$ is a point of the triangle, with a weight. Such a sum is both semidefinite (PSD) and nonnegative (N), and up to order 4 nothing more is needed. The solver factors $A$ as you drag it.`,
  task: String.raw`Find a matrix that is a sum of only two terms $vv^{\mathsf T}$ with $v \ge 0$.`,
  moral:
    "Two terms have rank at most $2$, so $A$ must be singular: it lies on the curved boundary of the semidefinite cone.",
  start: [
    ["1", "1/2", "1/4"],
    ["1/2", "1", "1/2"],
    ["1/4", "1/2", "1"],
  ],
  figure: sliceFigure(
    spacePlan(3, 2, layers("nonnegative", "semidefinite", "completely-positive")),
    async ({ matrix }, signal) => {
      const report = await factor(matrix, signal);
      if (report?.verdict !== "completely-positive") return notYet("This matrix has no such factors at all.");
      const terms = report.cp_rank.upper ?? Number.POSITIVE_INFINITY;
      return terms <= 2 ? SOLVED : notYet("This sum has more terms. Try a boundary.");
    },
    factorsCompanion,
  ),
};

export const dualGap: Lesson = {
  id: "dual-gap",
  title: "The dual gap",
  summary: "Semidefinite and nonnegative, yet with no nonnegative factors.",
  text: String.raw`Matrices that are both semidefinite and nonnegative are called doubly nonnegative (DNN). From order 5 on, some are not completely positive. The proof is a cut: a copositive $K$ with $\langle K, A\rangle < 0$, although every term $vv^{\mathsf T}$ would add $v^{\mathsf T}\!Kv \ge 0$. This is the plane of Horn’s gap again, from closer up.`,
  task: "Find a doubly nonnegative matrix that is not completely positive.",
  moral: "The cut is copositive but not in SPN, like Horn’s matrix. So this gap mirrors the one between SPN and COP.",
  start: pentagon("1/4", "1/4"),
  figure: sliceFigure(
    planePlan(5, layers("doubly-nonnegative", "completely-positive"), "neighbours", "others", 2.5),
    async (finding, signal) => {
      if (!isInside(finding, "doubly-nonnegative")) return notYet("This matrix is not doubly nonnegative.");
      const verdict = (await factor(finding.matrix, signal))?.verdict;
      if (verdict === "not-completely-positive") return SOLVED;
      return notYet(
        verdict === "completely-positive"
          ? "This one has nonnegative factors. Try a corner."
          : "The solver found no cut here. Try a corner.",
      );
    },
    factorsCompanion,
  ),
};
