import { element } from "../dom";
import { circle, type Drawing, isWithin, lines, type Point, text } from "../draw/scene";
import { View } from "../draw/view";
import { reading } from "../matrix/reading";
import { rowsToText } from "../matrix/text";
import { counted, toFloats } from "../numbers";
import { edgesWhere } from "../pictures/graph";
import { exactly, FORM } from "../pictures/labels";
import { solver } from "../solver/client";
import type { Matrix, Rational } from "../solver/types";
import { state } from "../state";
import { Store } from "../store";
import { type Assessment, type Lesson, notYet, SOLVED } from "./lesson";

const ORDER = 6;
/** Turán's bound for six vertices of which no four form a clique. */
const MOST_EDGES = 12;
/** In pixels, so that a vertex is a target for a finger. */
const RADIUS = 22;

const VERTICES = Array.from({ length: ORDER }, (_, index) => index + 1);

const adjacency = (isEdge: (i: number, j: number) => boolean): Matrix =>
  VERTICES.map((i) => VERTICES.map((j) => (isEdge(Math.min(i, j), Math.max(i, j)) ? "1" : "0")));

interface Solved {
  edges: number[][];
  clique: number[];
  /** Of the form on the simplex. */
  maximum: Rational;
}

function assessment({ edges, clique, maximum }: Solved): Assessment {
  if (clique.length > 3)
    return notYet(`A clique of ${clique.length} lifts the maximum to $${maximum}$. Take an edge out of it.`);
  return edges.length >= MOST_EDGES
    ? SOLVED
    : notYet(`${counted(edges.length, "edge")} so far, and the maximum is $${maximum}$.`);
}

/** The graph, with equal weights on a largest clique. `pick` takes the vertex that the student chose. */
function editor(
  { edges, clique, maximum }: Solved,
  picked: number | undefined,
  pick: (vertex: number) => void,
): Drawing {
  return ({ width, height }) => {
    const ring = Math.min(width / 2 - RADIUS - 34, (height - 40) / Math.sqrt(3) - RADIUS - 8);
    const place = (vertex: number, radius = ring): Point => {
      const angle = (2 * Math.PI * (vertex - 1.5)) / ORDER;
      return [width / 2 + radius * Math.sin(angle), (height + 34) / 2 - radius * Math.cos(angle)];
    };
    const drawn = (pairs: number[][]) => pairs.map((pair) => pair.map((vertex) => place(vertex)));
    const discs = VERTICES.flatMap((vertex) => {
      const [isHeavy, [x, y]] = [clique.includes(vertex), place(vertex)];
      const beside: Point = [x + Math.sign(x - width / 2) * (RADIUS + 17), y];
      return [
        circle([x, y], RADIUS, isHeavy ? { fill: "positive" } : { fill: "paper", stroke: "muted", width: 1.5 }),
        ...(vertex === picked ? [circle([x, y], RADIUS + 4, { stroke: "ink", width: 2.5 })] : []),
        text([x, y], `${vertex}`, { size: "large", align: "middle", colour: isHeavy ? "paper" : "ink" }),
        text(beside, isHeavy ? `1/${clique.length}` : "0", {
          size: "body",
          align: "middle",
          colour: isHeavy ? "positive" : "muted",
        }),
      ];
    });
    const under = (pointer: Point) => VERTICES.find((vertex) => isWithin(RADIUS + 6, pointer, place(vertex)));
    return {
      shapes: [
        lines(drawn(edges), { stroke: "muted", width: 2 }),
        lines(drawn(edges.filter((edge) => edge.every((end) => clique.includes(end)))), {
          stroke: "positive",
          width: 4.5,
        }),
        ...discs,
        text([width / 2, 14], ["max ", ...FORM, " = ", ...exactly(maximum), ` = 1 − 1/${clique.length}`], {
          size: "large",
          align: "middle",
        }),
      ],
      description: `A graph with the edges ${edges.map((edge) => edge.join("–")).join(", ")}. Type two vertices to join or part them.`,
      probe(pointer) {
        const vertex = under(pointer);
        return vertex === undefined ? undefined : { at: place(vertex), label: `Vertex ${vertex}` };
      },
      click(pointer) {
        const vertex = under(pointer);
        if (vertex) pick(vertex);
      },
      key({ key, altKey, ctrlKey, metaKey }) {
        const vertex = altKey || ctrlKey || metaKey ? undefined : VERTICES.find((name) => `${name}` === key);
        if (vertex) pick(vertex);
        return vertex !== undefined;
      },
    };
  };
}

export const cliques: Lesson = {
  id: "cliques",
  title: "Cliques",
  summary: "Motzkin and Straus turn a graph into a quadratic form.",
  text: String.raw`Let $A$ have a $1$ for each edge of a graph, and spread a weight of $1$ over the vertices. Motzkin and Straus showed that $x^{\mathsf T}\!Ax$ is greatest, at $1 - 1/\omega$, with equal weights on a largest clique, of $\omega$ vertices. So $t(E - A) - E$, where $E$ is all ones, is copositive exactly when $t \ge \omega$.`,
  task: "Tap two vertices to join or part them. Reach $12$ edges with a maximum of only $2/3$.",
  moral: String.raw`Equal weights on all six give $2 \cdot 12/36 = 2/3$ already, so a 13th edge forces a clique of 4. That is Turán’s theorem.`,
  start: adjacency((i, j) => j - i === 1 || j - i === ORDER - 1 || (i === 1 && j === 3)),
  figure(report, lifetime) {
    const view = new View(lifetime);
    const [graph, picked] = [new Store<Solved | undefined>(undefined), new Store<number | undefined>(undefined)];
    let pairs = new Set<string>();
    const pick = (vertex: number) => {
      const first = picked.value;
      picked.set(first === undefined ? vertex : undefined);
      if (first === undefined || first === vertex) return;
      const pair = `${[first, vertex].sort()}`;
      if (!pairs.delete(pair)) pairs.add(pair);
      state.update({ text: rowsToText(adjacency((i, j) => pairs.has(`${i},${j}`))) });
    };
    const draw = () => graph.value && view.show(editor(graph.value, picked.value, pick));
    graph.watch(draw, lifetime);
    picked.watch(draw, lifetime);
    reading.watch(async (read, signal) => {
      report(undefined);
      if (read.status !== "read" || read.order !== ORDER) return;
      if (!read.block.every((row, i) => row.every((entry, j) => entry === "0" || (entry === "1" && i !== j)))) {
        return report(notYet("The matrix of a graph has only zeros and ones, and zeros on its diagonal."));
      }
      const edges = edgesWhere(toFloats(read.block), (entry) => entry > 0);
      pairs = new Set(edges.map(String));
      const dimacs = [`p edge ${ORDER} ${edges.length}`, ...edges.map((edge) => `e ${edge.join(" ")}`)].join("\n");
      const clique = (await solver.run("clique", dimacs, {}, { signal })).answer?.report.set;
      const maximum = (await solver.run("stqp", read.text, { maximize: true }, { signal })).answer?.report.value;
      if (!clique || !maximum) return report(notYet("The solver gave no answer. Please start again."));
      graph.set({ edges, clique, maximum });
      report(assessment({ edges, clique, maximum }));
    }, lifetime);
    return element("div", { class: "single" }, view.node);
  },
};
