/** The pictures of a factorization, and of the search for it. None reads the page's state. */

import { type Drawing, variable } from "../draw/scene";
import { sentence } from "../math";
import { counted, toFloat, toFloats } from "../numbers";
import { boundsChart, charted, sideChart } from "../pictures/bounds";
import { heatMaps, LARGEST_HEAT_MAP } from "../pictures/heat";
import { octant } from "../pictures/octant";
import { LARGEST_SIMPLEX, SHADOW, weightedPoints } from "../pictures/simplex";
import { bisectionReplays } from "../player/bisections";
import type { Replay } from "../player/stage";
import type { Factorization, FactorStep, Matrix, ReportOf } from "../solver/types";
import { equals, valueTex, vectorIs } from "../typeset";
import { cutReplays } from "./cuts";

/** `matrix` is the one that was factored, if it is small enough to draw. */
export function factorReplays(report: ReportOf<"factor">, order: number, matrix?: Matrix): Replay[] {
  const answer = "factors" in report ? termReplays(report, order) : "cut" in report ? cutReplays(report, matrix) : [];
  const search = searchReplays(report.steps ?? [], order, "residual" in report ? report.residual : undefined);
  return [...answer, ...search];
}

const LEFT = { upper: "what is left" };

const sum = (entries: number[]) => entries.reduce((sum, entry) => sum + entry, 0);

/** The terms as weighted points of the simplex. */
export function termPoints({ weights, factors }: Factorization, order: number, marked?: number): Drawing {
  const vectors = toFloats(factors);
  const masses = vectors.map((vector, term) => toFloat(weights[term] ?? "0") * sum(vector) ** 2);
  return weightedPoints(vectors, masses, order, marked);
}

export function termReplays(factorization: Factorization, order: number): Replay[] {
  const { weights, factors } = factorization;
  if (order > LARGEST_HEAT_MAP) return [];
  const vectors = toFloats(factors);
  const weight = (term: number) => toFloat(weights[term] ?? "0");
  const indices = Array.from({ length: order }, (_, index) => index);
  const terms = (from: number, to: number) =>
    indices.map((i) =>
      indices.map((j) => sum(vectors.slice(from, to).map((v, k) => weight(from + k) * (v[i] ?? 0) * (v[j] ?? 0)))),
    );
  const whole = terms(0, vectors.length);
  const points = (step: number) => termPoints(factorization, order, step);
  const words = (step: number) => [
    sentence(
      `Term ${step + 1} has the weight $w ${equals(weights[step] ?? "0")}$ and the vector ${vectorIs("v", factors[step] ?? [])}.`,
    ),
  ];
  const isDrawn = order > 1 && order <= LARGEST_SIMPLEX;
  const shadow = order > 3 ? ` ${SHADOW}` : "";
  const maps: Replay = {
    title: "Terms",
    caption: String.raw`Each term $wvv^{\mathsf T}$ has rank one and no negative entry. Step through them, and they add up to the matrix.`,
    length: factors.length,
    start: 0,
    frame: (step) => ({
      drawing: heatMaps(
        [
          { name: [...variable("wvv"), { text: "T", style: "superscript" }], rows: terms(step, step + 1) },
          { name: step === 0 ? "the first term" : `the first ${step + 1} terms`, rows: terms(0, step + 1), sign: "→" },
          {
            name: `all ${counted(factors.length, "term")}`,
            rows: whole,
            sign: step + 1 === factors.length ? "=" : "≤",
          },
        ],
        `Term ${step + 1}, the sum so far, and the whole sum.`,
      ),
      side: isDrawn ? points(step) : undefined,
      words: words(step),
    }),
  };
  const simplex: Replay = {
    title: "Simplex",
    caption: `Scaled so that its entries sum to $1$, each vector is a point of the simplex.${shadow}`,
    length: isDrawn ? factors.length : 0,
    start: 0,
    frame: (step) => ({ drawing: points(step), words: words(step) }),
  };
  return [maps, simplex];
}

/** `last` is the residual of the factors that the search ended with. */
function searchReplays(steps: FactorStep[], order: number, last?: number): Replay[] {
  const rotations = steps.filter((step) => step.stage === "rotation");
  const columns = steps.filter((step) => step.stage === "columns");
  const bisections = steps.filter((step) => step.stage === "bisection");
  const recorded = steps.map((step) => (step.stage === "rotation" ? step.violation : step.residual));
  // A bisection records the residual that called for it, and its picture shows the partition after it.
  const history = steps.map(({ stage }, index) => ({
    upper: stage === "bisection" ? (recorded[index + 1] ?? last ?? recorded[index]) : recorded[index],
  }));
  const beside = (step: FactorStep | undefined) => {
    const index = steps.indexOf(step as FactorStep);
    const left = `$${valueTex(history[index]?.upper ?? 0, 3)}$`;
    const words =
      step?.stage === "rotation"
        ? `The worst coordinate is ${left} from where it should be.`
        : history[index]?.upper === 0
          ? "A sum of terms from these points is exactly $A$."
          : `The nearest sum of terms is ${left} from $A$, as a share of $\\|A\\|$.`;
    return { side: sideChart(history, index, LEFT), words: [sentence(words)] };
  };
  const isFlat = rotations.every(({ gram }) => gram.length > 0 && gram.every(({ length }) => length <= 3));
  const turning: Replay = {
    title: "Gram vectors",
    caption: String.raw`Write $a_{ij} = b_i^{\mathsf T}b_j$. Turning all the $b_i$ together keeps $A$. Once they all lie in the orthant, their coordinates are the factors.`,
    length: isFlat ? rotations.length : 0,
    start: 0,
    frame: (step) => ({
      ...beside(rotations[step]),
      drawing: octant(rotations.slice(0, step + 1).map(({ gram }) => gram)),
    }),
  };
  const generating: Replay = {
    title: "Columns",
    caption: `Each round adds the points of the simplex that help most, and weighs them all anew.${order > 3 ? ` ${SHADOW}` : ""}`,
    length: order <= LARGEST_SIMPLEX ? columns.length : 0,
    frame: (step) => ({
      ...beside(columns[step]),
      drawing: weightedPoints(columns[step]?.points ?? [], columns[step]?.weights ?? [], order),
    }),
  };
  const progress: Replay = {
    title: "Search",
    caption: "The numerical search ends when nothing is left. Its result is then made exact, where that is possible.",
    length: charted(steps),
    frame: (step) => ({ drawing: boundsChart(history, step, LEFT), words: beside(steps[step]).words }),
  };
  const partition = bisectionReplays(
    bisections.map(({ bisection }) => [bisection]),
    order,
    (step) => beside(bisections[step]),
  );
  return [turning, generating, ...partition, progress];
}
