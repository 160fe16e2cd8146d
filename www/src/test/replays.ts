/** The steps of each published test. */

import { FORM, sentence } from "../math";
import { boundsChart, boundsOf, charted } from "../pictures/bounds";
import { cover } from "../pictures/cover";
import { graph } from "../pictures/graph";
import { tree } from "../pictures/tree";
import { boundsReplay, describeBounds } from "../player/bounds";
import type { Replay } from "../player/stage";
import type { CellSplit, CheckReport, ComplementStep, EllipsoidStep, SubmatrixStep } from "../solver/types";
import { equals, indexSet, matrixIs, vectorIs } from "../typeset";
import { refinementReplays } from "./refinement";

export function checkReplays(report: CheckReport, order: number, takeOver?: (splits: CellSplit[]) => void): Replay[] {
  const { refinement, submatrices, complements, ellipsoids } = report;
  if (refinement) return refinementReplays(refinement, order, takeOver);
  if (submatrices) return [eigenvectors(submatrices, order)];
  if (complements) return [recursion(complements)];
  return ellipsoids ? covering(ellipsoids, order) : [];
}

function eigenvectors(steps: SubmatrixStep[], order: number): Replay {
  const history = steps.map(({ eigenvalue }) => ({ upper: eigenvalue }));
  return {
    title: "Eigenvalues",
    caption:
      "A matrix is copositive unless a principal submatrix has a negative eigenvalue with a positive eigenvector.",
    length: charted(steps),
    frame(step) {
      const { indices, eigenvalue, eigenvector } = steps[step] as SubmatrixStep;
      const found = `On the rows ${indexSet(indices)}, the least eigenvalue is $\\lambda ${equals(eigenvalue)}$, with ${vectorIs("v", eigenvector)}.`;
      return {
        drawing: boundsChart(history, step, { upper: "least eigenvalue" }),
        side: graph({ order, layers: [], marked: { label: "rows of the submatrix", vertices: indices } }),
        words: [sentence(found)],
      };
    },
  };
}

function recursion(steps: ComplementStep[]): Replay {
  const inner = { label: "a row is eliminated", paint: { fill: "paper", stroke: "muted" } } as const;
  const leaf = { label: "settled by its signs", paint: { fill: "positive" } } as const;
  const grown = tree(steps.map(({ parent, pivot }) => ({ parent, key: pivot ? inner : leaf })));
  return {
    title: "Tree",
    caption: "Each node is a smaller copositivity question, on the cone that the columns of $V$ span.",
    length: steps.length,
    frame(step) {
      const { form, pivot } = steps[step] as ComplementStep;
      const next = pivot ? `Row ${pivot} is eliminated next.` : "This matrix needs no more elimination.";
      return { drawing: grown(step), words: [matrixIs(String.raw`V^{\mathsf T}\!AV`, form), sentence(next)] };
    },
  };
}

function covering(steps: EllipsoidStep[], order: number): Replay[] {
  const history = steps.map(boundsOf);
  const subject = `the least $${FORM}$ on the simplex`;
  const words = (step: number) => [sentence(`The bound is weakest at ${vectorIs("x", steps[step]?.point ?? [])}.`)];
  const picture: Replay = {
    title: "Cover",
    caption: "Ellipsoids cover the simplex. The one in which the bound is weakest gives way to two smaller ones.",
    length: order === 2 ? steps.length : 0,
    frame(step) {
      let open = [{ lower: [0, 0], upper: [1, 1] }];
      for (const { rectangle, halves } of steps.slice(0, step)) {
        open = [
          ...open.filter(({ lower, upper }) => `${lower},${upper}` !== `${rectangle.lower},${rectangle.upper}`),
          ...halves,
        ];
      }
      const { rectangle: current, point } = steps[step] as EllipsoidStep;
      const simplex = {
        outlines: [],
        equations: [
          [
            [1, 0],
            [0, 1],
          ],
        ],
        levels: [],
      };
      const window = [
        [-0.3, 1.3],
        [-0.3, 1.3],
      ] as const;
      const drawing = cover({ window, names: ["x₁", "x₂"], region: simplex, open, current, point, isRound: true });
      return { drawing, words: [describeBounds(subject, history[step]), ...words(step)] };
    },
  };
  return [picture, boundsReplay(history, subject, words)];
}
