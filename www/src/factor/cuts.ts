/** A cut is a copositive matrix K with ⟨K, A⟩ < 0. It proves that A is not completely positive. */

import { type Drawing, variable } from "../draw/scene";
import { sentence } from "../math";
import { toFloats } from "../numbers";
import { edgesWhere, graph } from "../pictures/graph";
import { heatMaps, LARGEST_HEAT_MAP } from "../pictures/heat";
import { exactly } from "../pictures/labels";
import type { Replay } from "../player/stage";
import type { CutStep, Matrix, Rational, SeparateMethod } from "../solver/types";
import { equals, indexSet, valueTex } from "../typeset";

export const FAMILIES: Record<SeparateMethod, string> = {
  auto: "Automatic: the deepest of several families",
  "doubly-nonnegative": "A negative entry or eigenvalue",
  horn: "Transformed Horn cuts",
  "berman-xu": "Berman and Xu’s test",
  conic: "The conic cut",
  blocks: "Blocks that meet through one",
  colouring: "Four stable sets",
  "burer-dong": "Burer and Dong’s separation",
  perron: "Horn or Hildebrand, by a Perron vector",
  "projection-weight": "Projection, by weight",
  "projection-objective": "Projection, by objective",
  "projection-mixed": "Projection, by both",
  deepest: "The deepest cut",
  "triangle-free": "Triangle-free subgraphs",
  "hoffman-pereira": "Odd cycles (Hoffman–Pereira)",
  subgraph: "Unscaled subgraph cuts",
  clique: "Subgraphs of any clique number",
};

/** The negative entries of a cut on its support, over the edges of the graph that it is about. */
export function cutGraph(
  order: number,
  edges: number[][],
  { support, weights }: Pick<CutStep, "support" | "weights">,
): Drawing {
  const negative = edgesWhere(weights, (entry) => entry < 0, support);
  return graph({
    order,
    layers: [
      { label: "nonzero entry of A", paint: { stroke: "muted", width: 1, dash: [2, 4] }, edges },
      { label: "negative entry of K", paint: { stroke: "negative", width: 2.5 }, edges: negative },
    ],
    marked: { label: "used by the cut", vertices: support },
  });
}

export const matrixEdges = (matrix: Matrix | undefined) => edgesWhere(toFloats(matrix ?? []), (entry) => entry !== 0);

export function cutReplays({ cut, value }: { cut: Matrix; value: Rational }, matrix: Matrix | undefined): Replay[] {
  if (!matrix || cut.length > LARGEST_HEAT_MAP) return [];
  const [k, a] = [toFloats(cut), toFloats(matrix)];
  const support = k.flatMap((row, index) => (row.some((entry) => entry !== 0) ? [index + 1] : []));
  const weights = support.map((i) => support.map((j) => k[i - 1]?.[j - 1] ?? 0));
  const carrier = cutGraph(cut.length, matrixEdges(matrix), { support, weights });
  const products = k.map((row, i) => row.map((entry, j) => entry * (a[i]?.[j] ?? 0)));
  const maps = heatMaps(
    [
      { name: ["the cut ", ...variable("K")], rows: k },
      { name: variable("A"), rows: a, sign: "∘" },
      { name: ["these sum to ", ...exactly(value)], rows: products, sign: "=" },
    ],
    `The cut, the matrix, and their entries’ products, which sum to ${value}.`,
    "apart",
  );
  const why = String.raw`A copositive $K$ has $\langle K, vv^{\mathsf T}\rangle \ge 0$ for every $v \ge 0$, and so for every sum of such terms. Yet its entries times those of $A$ add up to less than $0$. The graph joins the indices at which $K$ is negative.`;
  return [
    { title: "Cut", caption: why, length: 1, frame: () => ({ drawing: maps, side: carrier }) },
    {
      title: "Graph",
      caption: "Each index is a vertex. The cut is negative where $A$ has too much weight.",
      length: 1,
      frame: () => ({ drawing: carrier }),
    },
  ];
}

export const describeCut = ({ method, support, blocks, depth }: CutStep) =>
  sentence(
    `${FAMILIES[method]}: a cut of depth $${valueTex(depth, 3)}$ on ${indexSet(support)}${blocks?.length ? `, with the blocks ${blocks.map(indexSet).join(", ")}` : ""}.`,
  );

export const cutSentence = ({ value, depth }: { value: Rational; depth: number }) =>
  String.raw`The copositive matrix $K$ has $\langle K, A\rangle ${equals(value)}$. So $A$ is at least $${valueTex(-depth, 2, -1)}\,\|A\|$ away from every sum of terms $vv^{\mathsf T}$ with $v \ge 0$.`;
