import {
  circle,
  type Drawing,
  lines,
  type Paint,
  type Point,
  polygons,
  rectangle,
  type Shape,
  text,
  variable,
} from "../draw/scene";
import { count } from "../numbers";
import type { Signs } from "../solver/types";

const NEGATIVE: Paint = { stroke: "negative", width: 2 };
const POSITIVE: Paint = { stroke: "positive", width: 1, dash: [1.5, 4] };

/** The signs of the entries, with the coordinates in `chosen` marked. A click picks one. All count from 1. */
export function signs(figure: Signs, chosen: number[], pick: (index: number) => void): Drawing {
  return figure.kind === "graph" ? graph(figure, chosen, pick) : pattern(figure, chosen, pick);
}

function graph(figure: Extract<Signs, { kind: "graph" }>, chosen: number[], pick: (index: number) => void): Drawing {
  return ({ width, height }) => {
    const radius = Math.min(width, height - 30) / 2 - 14;
    const points = figure.vertices.map(([x, y]): Point => [width / 2 + radius * x, radius + 14 - radius * y]);
    const edges = (pairs: number[][]) => pairs.map((pair) => pair.map((index) => points[index - 1] as Point));
    const vertices = points.flatMap((at, position) => {
      const index = position + 1;
      const isChosen = chosen.includes(index);
      const isNegative = figure.negative.some((pair) => pair.every((end) => end === index));
      return [
        circle(at, 11, { fill: isChosen ? "ink" : "paper", ...(isNegative ? NEGATIVE : { stroke: "muted" }) }),
        text(at, String(index), { align: "middle", colour: isChosen ? "paper" : "ink" }),
      ];
    });
    const key = (x: number, paint: Paint, label: string): Shape[] => {
      const y = 2 * radius + 48;
      return [lines([[x, x + 20].map((end): Point => [end, y])], paint), text([x + 26, y], label, { colour: "muted" })];
    };
    const under = ([x, y]: Point) => points.findIndex((at) => Math.hypot(at[0] - x, at[1] - y) < 18) + 1;
    return {
      shapes: [
        lines(edges(figure.positive), POSITIVE),
        lines(edges(figure.negative), NEGATIVE),
        ...vertices,
        ...key(width / 2 - 88, NEGATIVE, "negative"),
        ...key(width / 2 + 12, POSITIVE, "positive"),
      ],
      description: `The sign graph: ${points.length} vertices and ${figure.negative.length} negative edges.`,
      probe(pointer) {
        const index = under(pointer);
        return index
          ? { at: points[index - 1] as Point, label: ["Make ", ...variable("e", index), " a corner"] }
          : undefined;
      },
      click: (pointer) => under(pointer) && pick(under(pointer)),
    };
  };
}

function pattern(
  figure: Extract<Signs, { kind: "pattern" }>,
  chosen: number[],
  pick: (index: number) => void,
): Drawing {
  const { order, block, shares } = figure;
  const SHADES = 6;
  return ({ width, height }) => {
    const side = Math.min(width - 8, height - 36);
    const [left, top, cell] = [(width - side) / 2, 8, side / shares.length];
    // One shape for each row and shade: a canvas fills many small paths much faster than one huge one.
    const squares = shares.flatMap((row, i) => {
      const shades = Array.from({ length: SHADES }, (): Point[][] => []);
      for (const [j, share] of row.entries()) {
        shades[Math.ceil(share * SHADES) - 1]?.push(rectangle(left + j * cell, top + i * cell, cell, cell));
      }
      return shades.flatMap((shade, k) =>
        shade.length > 0 ? polygons(shade, { fill: { ramp: "negative", depth: (0.8 * (k + 1)) / SHADES } }) : [],
      );
    });
    const marks = chosen.map((index) =>
      [top - 7, top - 2].map((y): Point => [left + ((index - 0.5) / block) * cell, y]),
    );
    const under = ([x, y]: Point) => {
      const [i, j] = [Math.floor((y - top) / cell), Math.floor((x - left) / cell)];
      const share = shares[i]?.[j];
      return share === undefined ? undefined : { i, j, share };
    };
    return {
      shapes: [
        polygons([rectangle(left, top, side, side)], { fill: "positive-faint", stroke: "rule" }),
        ...squares,
        lines(marks, { stroke: "ink", width: 1.5 }),
        polygons([rectangle(left, top + side + 13, 10, 10)], { fill: { ramp: "negative", depth: 0.8 } }),
        text([left + 16, top + side + 18], block === 1 ? "negative entries" : "share of negative entries", {
          colour: "muted",
        }),
      ],
      description: `Where the negative entries are, in a matrix of order ${count(order)}.`,
      probe(pointer) {
        const found = under(pointer);
        if (!found) return undefined;
        const { i, j, share } = found;
        const entry = `(${i * block + 1}, ${j * block + 1})`;
        const label =
          block === 1
            ? `${entry} is ${share ? "" : "not "}negative`
            : `${Math.round(100 * share)}% negative near ${entry}`;
        return { at: [left + (j + 0.5) * cell, top + (i + 0.5) * cell], label };
      },
      click(pointer) {
        const found = under(pointer);
        if (found) for (const index of [found.i, found.j]) pick(index * block + 1);
      },
    };
  };
}
