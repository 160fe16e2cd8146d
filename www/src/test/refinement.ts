/** The partition test as a replay, and as a game. Neither reads the page's state. */

import { button, type Child, element } from "../dom";
import { sentence } from "../math";
import { subscript } from "../numbers";
import { type Cell, cells, STATES } from "../pictures/cells";
import { solidCells } from "../pictures/tetrahedron";
import { tree } from "../pictures/tree";
import { describeBisection } from "../player/bisections";
import type { Replay } from "../player/stage";
import type { CellSplit, CellStep, Rational, Refinement } from "../solver/types";
import { matrixIs, vectorIs } from "../typeset";

const VAV = String.raw`V^{\mathsf T}\!AV`;

const FINDINGS: Record<Cell["state"], string> = {
  nonnegative: "No entry is negative, so the form is not negative on this cell.",
  semidefinite: "This is positive semidefinite, so the form is not negative on this cell.",
  spn: "This is a semidefinite plus a nonnegative matrix, so the form is not negative on this cell.",
  "within-epsilon": "The form is at least minus the tolerance on this cell.",
  negative: "A diagonal entry is negative, so that vertex is a witness.",
  split: "An entry off the diagonal is negative, so this cell is not settled.",
  waiting: "This cell has not been tested yet.",
};

const CAPTION = `The columns of $V$ are a cell’s vertices. Point at a cell for its $${VAV}$, and click an edge to bisect it yourself.`;

function algebra({ vertices, form, state }: Cell): Child[] {
  const corners = vertices.length <= 3 ? vertices.map((vertex, index) => vectorIs(`v_${index + 1}`, vertex)) : [];
  return [element("div", {}, ...corners.map(sentence)), matrixIs(VAV, form ?? undefined), sentence(FINDINGS[state])];
}

/** Tells the algebra of the cell under the pointer, or else `usual`, whenever that changes. */
function pointing(say: (words: Child[]) => void, usual: Child[], describe: (cell: Cell) => Child[]) {
  let last: Cell | undefined;
  return (cell: Cell | undefined) => {
    if (cell !== last) say(cell ? describe(cell) : usual);
    last = cell;
  };
}

/** The cells that make up the simplex when the search visits `step`. */
function leaves(steps: CellStep[], step: number): Cell[] {
  const children = steps.map((): number[] => []);
  for (const [index, { parent }] of steps.entries()) if (parent) children[parent - 1]?.push(index);
  return steps.slice(0, step + 1).flatMap((cell, index): Cell[] => {
    const { bisection, vertices } = cell;
    if (!bisection || index === step) return [cell];
    const visited = (children[index] ?? [])
      .filter((child) => child <= step)
      .map((child) => `${steps[child]?.vertices}`);
    const halves = bisection.edge.map((end) => vertices.with(end - 1, bisection.point));
    return halves.filter((half) => !visited.includes(`${half}`)).map((vertices) => ({ vertices, state: "waiting" }));
  });
}

function splitsBefore(steps: CellStep[], step: number): CellSplit[] {
  return steps.slice(0, step).flatMap(({ bisection, vertices }) => {
    if (!bisection) return [];
    const rest = vertices.filter((_, index) => !bisection.edge.includes(index + 1));
    return { vertices: [...bisection.edge.map((end) => vertices[end - 1] ?? []), ...rest], point: bisection.point };
  });
}

/** The cells, for the orders 2 to 4, and the tree. A click hands `takeOver` the splits so far and the user's own. */
export function refinementReplays(
  { steps, truncated }: Refinement,
  order: number,
  takeOver?: (splits: CellSplit[]) => void,
): Replay[] {
  const words = (cell: CellStep) => [...algebra(cell), describeBisection(cell.bisection)];
  const states = [...new Set<Cell["state"]>([...steps.map(({ state }) => state), "waiting"])];
  const grown = tree(steps.map(({ parent, state }) => ({ parent, key: STATES[state] })));
  const more = truncated ? " The search went on after these steps." : "";
  const picture: Replay = {
    title: "Cells",
    caption: CAPTION + more,
    length: order === 2 || order === 3 ? steps.length : 0,
    frame(step, say) {
      const current = steps[step] as CellStep;
      const usual = words(current);
      const bisect = takeOver && ((vertices: Rational[][]) => takeOver([...splitsBefore(steps, step), { vertices }]));
      const [edge, point] = [current.bisection?.edge, pointing(say, usual, algebra)];
      return {
        drawing: cells({ cells: leaves(steps, step), states, current, edge, point, bisect }, order),
        words: usual,
      };
    },
  };
  const branches: Replay = {
    title: "Tree",
    caption: `Each node is a cell of the simplex, whose vertices are the columns of $V$. A cell that is not settled splits in two.${more}`,
    length: steps.length,
    frame: (step) => ({ drawing: grown(step), words: words(steps[step] as CellStep) }),
  };
  const solid: Replay = {
    title: "Cells",
    caption: `The simplex of order 4 is a tetrahedron. Its cells are drawn a little apart, and the columns of $V$ are the vertices of the marked one. Drag to turn it.${more}`,
    length: order === 4 ? steps.length : 0,
    frame: (step) => ({
      drawing: solidCells(leaves(steps, step), steps[step] as CellStep),
      words: words(steps[step] as CellStep),
    }),
  };
  return [picture, solid, branches];
}

/** The cells of the sketch "cells". `bisect` gets the ends of the edge that the user chose. */
export function handReplay(all: Cell[], order: number, bisect: (ends: Rational[][]) => void): Replay {
  const withState = (wanted: Cell["state"]) => all.find(({ state }) => state === wanted);
  const current = withState("negative") ?? withState("split") ?? all[0];
  // The same choice as a click on an edge, for the keyboard.
  const choices = ({ vertices }: Cell) =>
    vertices.flatMap((from, i) =>
      vertices.slice(i + 1).map((to, offset) => {
        const name = subscript(`v${i + 1}v${i + offset + 2}`);
        return button(name, () => bisect([from, to]), { class: "chip", "aria-label": `Bisect ${name}` });
      }),
    );
  return {
    title: "By hand",
    caption: `An edge is orange where its entry of $${VAV}$ is negative. Click or tap an edge to bisect it.`,
    length: 1,
    frame(_, say) {
      const usual = current
        ? [...algebra(current), element("div", { class: "views" }, "Bisect", ...choices(current))]
        : [];
      const states: Cell["state"][] = ["split", "nonnegative", "negative"];
      return {
        drawing: cells(
          { cells: all, states, current, point: pointing(say, usual, algebra), bisect, marksNegative: true },
          order,
        ),
        words: usual,
      };
    },
  };
}
