/** A partition of the segment or the triangle, with each cell in the colour of its state. */

import { circle, type Drawing, lines, type Point, polygons, type Shape, text, variable } from "../draw/scene";
import { counted, toFloat } from "../numbers";
import { FINGER, isCoarse } from "../pointer";
import type { CellState, Matrix, Rational } from "../solver/types";
import type { Key } from "./plot";
import { Simplex } from "./simplex";

export interface Cell {
  vertices: Rational[][];
  form?: Matrix | null;
  state: CellState | "waiting";
}

const area = (label: string, paint: Key["paint"]): Key => ({
  label,
  mark: "area",
  paint: { stroke: "muted", ...paint },
});

export const STATES: Record<Cell["state"], Key> = {
  nonnegative: area("proved: no negative entry", { fill: { ramp: "positive", depth: 0.4 } }),
  semidefinite: area("proved: semidefinite", { fill: "psd", opacity: 0.55 }),
  spn: area("proved: a sum of the two", { fill: "spn", opacity: 0.55 }),
  "within-epsilon": area("within the tolerance", { fill: "rule", dash: [2, 3] }),
  negative: area("negative at a vertex", { fill: { ramp: "negative", depth: 0.55 } }),
  split: area("not settled", { fill: "positive-faint" }),
  waiting: area("not tested", { fill: "paper" }),
};

export interface Partition {
  cells: Cell[];
  /** The states that the legend lists. */
  states: Cell["state"][];
  /** The cell that the algebra is about, and in it the edge that is being split, as two positions from 1. */
  current?: Cell;
  edge?: readonly number[];
  /** Colours the edges whose entries are negative. */
  marksNegative?: boolean;
  point(cell: Cell | undefined): void;
  bisect?(ends: Rational[][]): void;
}

/** How near to an edge a click must be, in pixels. */
const reach = () => (isCoarse() ? FINGER / 2 : 9);

const NEGATIVE_EDGE: Key = { label: "negative entry", paint: { stroke: "negative", width: 4 } };

function distance([x, y]: Point, [x0, y0]: Point, [x1, y1]: Point): number {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const share = Math.min(Math.max(((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy) || 0, 0), 1);
  return Math.hypot(x - x0 - share * dx, y - y0 - share * dy);
}

function contains(outline: Point[], [x, y]: Point): boolean {
  const sides = outline.map(([x0, y0], index) => {
    const [x1, y1] = outline[(index + 1) % outline.length] as Point;
    return (x1 - x0) * (y - y0) - (y1 - y0) * (x - x0);
  });
  return sides.every((side) => side > 0) || sides.every((side) => side < 0);
}

export function cells(
  { cells, states, current, edge, marksNegative, point, bisect }: Partition,
  order: number,
): Drawing {
  const active: Key = { label: "edge to split", paint: { stroke: "ink", width: 3.5 } };
  return (size) => {
    const edgeKeys = edge ? [active] : marksNegative ? [NEGATIVE_EDGE] : [];
    const simplex = new Simplex(size, order, [...states.map((state) => STATES[state]), ...edgeKeys]);
    const corners = (cell: Cell) => cell.vertices.map((vertex) => simplex.place(vertex.map(toFloat)));
    // A cell of the segment gets a height, so that it can have a colour.
    const outline = (points: Point[]) =>
      order === 3 ? points : [...points, ...points.toReversed().map(([x, y]): Point => [x, y - 44])];
    const drawn = cells.map((cell) => ({ cell, points: corners(cell) }));
    const marks = (cell: Cell): Shape[] => {
      const points = corners(cell);
      const [x0, y0] = points.reduce(([x, y], at): Point => [x + at[0] / order, y + at[1] / order], [0, 0]);
      const names = points.flatMap(([x, y], index) => {
        const length = Math.hypot(x - x0, y - y0);
        const inward = Math.min(26 / length, 0.5);
        const at: Point = [x + inward * (x0 - x), order === 3 ? y + inward * (y0 - y) : y - 22];
        return length < 24 ? [] : text(at, variable("v", index + 1), { align: "middle", halo: true });
      });
      const split = edge?.map((position) => points[position - 1] as Point);
      return [
        polygons([outline(points)], { stroke: "ink", width: 1.5 }),
        lines(split ? [split] : [], active.paint),
        ...names,
      ];
    };
    const negatives = drawn.flatMap(({ cell, points }) =>
      points.filter((_, i) => cell.form?.[i]?.[i]?.startsWith("-")),
    );
    const negativeEdges = (marksNegative ? drawn : []).flatMap(({ cell, points }) =>
      points.flatMap((from, i) =>
        points.flatMap((to, j) => (j > i && cell.form?.[i]?.[j]?.startsWith("-") ? [[from, to]] : [])),
      ),
    );
    const under = (pointer: Point) => drawn.find(({ points }) => contains(outline(points), pointer));
    const nearestEdge = (pointer: Point) => {
      const inside = under(pointer);
      const edges = (inside ? [inside] : drawn).flatMap(({ cell, points }) =>
        points.map((from, i) => {
          const j = (i + 1) % order;
          const to = points[j] as Point;
          const middle: Point = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
          const ends = [i, j].map((position) => cell.vertices[position] ?? []);
          return { ends, middle, away: order === 2 && inside ? 0 : distance(pointer, from, to) };
        }),
      );
      return edges.filter(({ away }) => away < reach()).sort((a, b) => a.away - b.away)[0];
    };
    return {
      shapes: [
        ...drawn.map(({ cell, points }) => polygons([outline(points)], { width: 0.75, ...STATES[cell.state].paint })),
        ...simplex.axes(),
        ...(current ? marks(current) : []),
        lines(negativeEdges, NEGATIVE_EDGE.paint),
        ...negatives.map((at) => circle(at, 5, { fill: "negative", stroke: "paper", width: 1.5 })),
      ],
      description: `The simplex in ${counted(cells.length, "cell")}.`,
      probe(pointer) {
        const cell = under(pointer)?.cell;
        point(cell);
        const near = bisect && nearestEdge(pointer);
        if (near) return { at: near.middle, label: "Bisect this edge" };
        return cell && { at: pointer, label: STATES[cell.state].label };
      },
      click(pointer) {
        const near = nearestEdge(pointer);
        if (near) bisect?.(near.ends);
      },
    };
  };
}
