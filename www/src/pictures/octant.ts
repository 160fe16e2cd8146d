/** Unit vectors against the nonnegative quadrant or octant. */

import { circle, type Drawing, lines, type Point, polygons, text, variable } from "../draw/scene";
import { counted, short } from "../numbers";
import { type Key, legend } from "./plot";

const INSIDE: Key = { label: "in the orthant", paint: { stroke: "positive", width: 2.25 } };
const OUTSIDE: Key = { label: "outside", paint: { stroke: "negative", width: 2.25, dash: [6, 4] } };
const TRAIL: Key = { label: "path so far", paint: { stroke: "muted", width: 1 } };

/** A coordinate this far below 0 is within a pixel of it. */
const SLACK = 1e-3;

/** `history` has the vectors of each step so far. Those with three coordinates are seen from inside the octant. */
export function octant(history: number[][][]): Drawing {
  const vectors = history.at(-1) ?? [];
  const dimension = vectors.some(({ length }) => length > 2) ? 3 : 2;
  return ({ width, height }) => {
    const key = legend([INSIDE, OUTSIDE, TRAIL], width);
    const radius = Math.max(Math.min(width, height - key.height) / 2 - 22, 10);
    const place = ([x = 0, y = 0, z = 0]: readonly number[]): Point => {
      const [across, up] = dimension === 2 ? [x, y] : [(y - x) * Math.SQRT1_2, (2 * z - x - y) / Math.sqrt(6)];
      return [width / 2 + radius * across, (height + key.height) / 2 - radius * up];
    };
    const axes = [0, 1, 2].slice(0, dimension);
    const along = (axis: number, length: number) => axes.map((index) => (index === axis ? length : 0));
    const arc = (from: number) =>
      Array.from({ length: 31 }, (_, step) => {
        const angle = (step * Math.PI) / 60;
        return place(along(from, Math.cos(angle)).with((from + 1) % dimension, Math.sin(angle)));
      });
    const origin = place([]);
    const arrows = vectors.flatMap((vector, index) => {
      if (vector.every((entry) => entry === 0)) return [];
      const { paint } = vector.every((entry) => entry > -SLACK) ? INSIDE : OUTSIDE;
      const [x, y] = place(vector);
      return [
        lines([history.map((step) => place(step[index] ?? []))], TRAIL.paint),
        lines([[origin, [x, y]]], paint),
        circle([x, y], 5, { fill: paint.stroke, stroke: "paper" }),
        text([x + 9, y - 11], variable("b", index + 1), { size: "body", halo: true }),
      ];
    });
    return {
      shapes: [
        circle(origin, radius, { stroke: "rule" }),
        polygons([dimension === 2 ? [origin, ...arc(0)] : axes.flatMap(arc)], {
          fill: "positive-faint",
          stroke: "muted",
        }),
        lines(
          axes.map((axis) => [origin, place(along(axis, 1.1))]),
          { stroke: "muted", width: 0.75 },
        ),
        ...axes.map((axis) =>
          text(place(along(axis, dimension === 2 ? 1.07 : 1.17)), variable("e", axis + 1), {
            align: "middle",
            colour: "muted",
            halo: true,
          }),
        ),
        ...arrows,
        ...key.shapes,
      ],
      description: `${counted(vectors.length, "Gram vector")} and the nonnegative orthant.`,
      probe([x, y]) {
        const vector = vectors.find((vector) => Math.hypot(place(vector)[0] - x, place(vector)[1] - y) < 12);
        return (
          vector && {
            at: place(vector),
            label: `(${vector.map((entry) => short(Number(entry.toFixed(3)))).join(", ")})`,
          }
        );
      },
    };
  };
}
