/** The standard simplex: a segment, a triangle, or from order 4 its shadow, which is a regular polygon. */

import {
  circle,
  type Drawing,
  lines,
  type Point,
  polygons,
  type Shape,
  type Size,
  text,
  variable,
} from "../draw/scene";
import { counted, short, toFloat } from "../numbers";
import type { Bisection } from "../solver/types";
import { type Key, legend } from "./plot";

/** Above this order the corners crowd each other. */
export const LARGEST_SIMPLEX = 12;

export class Simplex {
  readonly corners: Point[];
  readonly radius: number;
  readonly #centre: Point;
  readonly #legend: Shape[];

  constructor({ width, height }: Size, order: number, keys: Key[] = []) {
    const key = legend(height < 200 ? [] : keys, width);
    // A triangle has e₁ and e₂ on its base, as in the picture of the form.
    const angle = (index: number) => (2 * Math.PI * (index - 0.5)) / order;
    const units = Array.from({ length: order }, (_, index): Point => [Math.sin(angle(index)), Math.cos(angle(index))]);
    const [xs, ys] = [units.map(([x]) => x), units.map(([, y]) => y)];
    const [top, bottom] = [Math.min(...ys), Math.max(...ys)];
    const room = height - key.height;
    const across = (width - 70) / Math.max(2 * Math.max(...xs), 1);
    this.radius = Math.max(Math.min(across, (room - 60) / Math.max(bottom - top, 1e-9)), 10);
    this.#centre = [width / 2, key.height + room / 2 - (this.radius * (top + bottom)) / 2];
    this.corners = units.map(([x, y]) => [this.#centre[0] + this.radius * x, this.#centre[1] + this.radius * y]);
    this.#legend = key.shapes;
  }

  /** Where the ray through a nonnegative vector meets the simplex. */
  readonly place = (vector: readonly number[]): Point => {
    const sum = vector.reduce((sum, entry) => sum + entry, 0) || 1;
    const mix = (axis: 0 | 1) => this.corners.reduce((mix, corner, i) => mix + corner[axis] * (vector[i] ?? 0), 0);
    return [mix(0) / sum, mix(1) / sum];
  };

  /** The outline, the corners' names and the legend. */
  axes(): Shape[] {
    const [x0, y0] = this.#centre;
    const out = 1 + (this.radius > 100 ? 22 : 17) / this.radius;
    const names = this.corners.map(([x, y], index) =>
      text([x0 + out * (x - x0), y0 + out * (y - y0)], variable("e", index + 1), { size: "body", align: "middle" }),
    );
    const diagonals = this.corners.flatMap((from, index) => this.corners.slice(index + 2).map((to) => [from, to]));
    return [
      lines(this.corners.length > 3 ? diagonals : [], { stroke: "rule", width: 0.75 }),
      polygons([this.corners], { stroke: "muted" }),
      ...names,
      ...this.#legend,
    ];
  }
}

export const SHADOW = "Above order 3 this is a shadow of the simplex, so different points may fall together.";

const coordinates = (vector: number[]) => `(${vector.map(short).join(", ")})`;

/** Nonnegative vectors as discs on the simplex, with areas in proportion to their weights. */
export function weightedPoints(vectors: number[][], weights: number[], order: number, marked?: number): Drawing {
  return (size) => {
    const keys: Key[] = [{ label: "a vector, with its weight as the area", mark: "dot", paint: { fill: "cp" } }];
    const simplex = new Simplex(size, order, weights.length > 1 ? keys : []);
    const largest = Math.max(...weights);
    const discs = vectors.map((vector, index) => ({
      at: simplex.place(vector),
      radius: Math.max(Math.min(simplex.radius / 9, 13) * Math.sqrt((weights[index] ?? 0) / largest) || 0, 2),
      vector,
    }));
    const ring = discs[marked ?? -1];
    return {
      shapes: [
        ...simplex.axes(),
        ...discs.map(({ at, radius }) => circle(at, radius, { fill: "cp", stroke: "paper", opacity: 0.8 })),
        ...(ring ? [circle(ring.at, ring.radius + 4, { stroke: "ink", width: 2 })] : []),
      ],
      description: `${counted(vectors.length, "point")} on the simplex.`,
      probe([x, y]) {
        const disc = discs.findLast(({ at, radius }) => Math.hypot(at[0] - x, at[1] - y) < radius + 5);
        return disc && { at: disc.at, label: coordinates(disc.vector) };
      },
    };
  };
}

/** The partition after bisections that each split an edge in all its cells. The last edge is marked. */
export function mesh(bisections: Bisection[], order: number): Drawing {
  const units = Array.from({ length: order }, (_, i) => Array.from({ length: order }, (_, j) => Number(i === j)));
  const vertices = [...units, ...bisections.map(({ point }) => point.map(toFloat))];
  const cells = [units.map((_, index) => index + 1)];
  // The cells of a higher order double too often to list, and their edges would hide each other.
  for (const [index, { edge }] of order <= 3 ? bisections.entries() : []) {
    const [from, to] = edge;
    for (const cell of cells.filter((cell) => cell.includes(from) && cell.includes(to))) {
      cells.push(cell.with(cell.indexOf(from), order + index + 1));
      cell[cell.indexOf(to)] = order + index + 1;
    }
  }
  return (size) => {
    const active: Key = { label: "the edge just split", paint: { stroke: "ink", width: 3 } };
    const simplex = new Simplex(size, order, [{ label: "vertex", mark: "dot", paint: { fill: "positive" } }, active]);
    const points = vertices.map(simplex.place);
    const path = (numbers: number[]) => numbers.map((number) => points[number - 1] as Point);
    const last = bisections.at(-1);
    return {
      shapes: [
        polygons(order === 3 ? cells.map(path) : [], { stroke: "positive", width: 0.75 }),
        ...simplex.axes(),
        lines(last ? [path(last.edge)] : [], active.paint),
        ...points.map((at) => circle(at, last && at === points.at(-1) ? 5 : 2.5, { fill: "positive" })),
      ],
      description: `A partition of the simplex with ${counted(vertices.length, "vertex", "vertices")}.`,
      probe([x, y]) {
        const index = points.findLastIndex((at) => Math.hypot(at[0] - x, at[1] - y) < 9);
        return index < 0 ? undefined : { at: points[index] as Point, label: coordinates(vertices[index] ?? []) };
      },
    };
  };
}
