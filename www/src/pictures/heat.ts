import { type Drawing, type Label, type Point, polygons, rectangle, type Shape, text } from "../draw/scene";
import { short } from "../numbers";

/** Above this order there are too many cells to redraw at each step. */
export const LARGEST_HEAT_MAP = 40;

export interface HeatMap {
  name: Label;
  rows: number[][];
  /** Stands before it, as in an equation. */
  sign?: string;
}

/** Matrices side by side, on one scale of colour. */
export function heatMaps(maps: HeatMap[], description: string): Drawing {
  const order = maps[0]?.rows.length ?? 1;
  const largest = Math.max(...maps.map(({ rows }) => Math.max(...rows.flat().map(Math.abs)))) || 1;
  // Rounding leaves a trace where an entry is 0.
  const clean = (value: number) => (Math.abs(value) < 1e-9 * largest ? 0 : value);
  const colour = (value: number) =>
    ({
      ramp: value < 0 ? "negative" : "positive",
      depth: Math.min((0.65 * Math.abs(value)) / largest, 1) || 0,
    }) as const;
  return ({ width, height }) => {
    const GAP = width < 420 ? 18 : 30;
    const side = Math.max(Math.min((width - 4 - GAP * (maps.length - 1)) / maps.length, height - 70, 130 * order), 10);
    const [cell, top] = [side / order, (height - side) / 2];
    const left = (index: number) => (width + GAP - maps.length * (side + GAP)) / 2 + index * (side + GAP);
    const label = (value: number) => short(Number(value.toFixed(largest < 0.1 ? 12 : cell < 46 ? 1 : 2)));
    const fits = maps.every(({ rows }) => rows.flat().every((value) => 7 * label(value).length + 4 < cell));
    const shapes = maps.flatMap(({ name, rows, sign }, index): Shape[] => [
      ...rows.flatMap((row, i) =>
        row.map(clean).flatMap((value, j) => {
          const [x, y] = [left(index) + j * cell, top + i * cell];
          const square = polygons([rectangle(x, y, cell, cell)], {
            fill: value === 0 ? "paper" : colour(value),
            stroke: cell > 12 ? "paper" : undefined,
          });
          const style = {
            align: "middle",
            size: cell > 64 ? "body" : "small",
            colour: value === 0 ? "muted" : "ink",
          } as const;
          return fits ? [square, text([x + cell / 2, y + cell / 2], label(value), style)] : [square];
        }),
      ),
      polygons([rectangle(left(index), top, side, side)], { stroke: "muted" }),
      text([left(index) + side / 2, top - 16], name, { align: "middle", size: side < 130 ? "small" : "body" }),
      text([left(index) - GAP / 2, top + side / 2], sign ?? "", { align: "middle", size: "large" }),
    ]);
    const hasNegative = maps.some(({ rows }) => rows.flat().some((value) => clean(value) < 0));
    const levels = Array.from({ length: 10 }, (_, step) => largest * (hasNegative ? step / 4.5 - 1 : step / 9));
    const [x, y] = [width / 2 - 50, top + side + 16];
    shapes.push(
      ...levels.map((level, step) => polygons([rectangle(x + 10 * step, y, 10.5, 10)], { fill: colour(level) })),
      text([x - 6, y + 5], short(levels[0] ?? 0), { align: "end", colour: "muted" }),
      text([x + 106, y + 5], short(largest), { colour: "muted" }),
    );
    const probe = ([x, y]: Point) => {
      const index = Math.floor((x - left(0)) / (side + GAP));
      const [i, j] = [Math.floor((y - top) / cell), Math.floor((x - left(index)) / cell)];
      const value = maps[index]?.rows[i]?.[j];
      if (value === undefined) return undefined;
      const at: Point = [left(index) + (j + 0.5) * cell, top + (i + 0.5) * cell];
      return { at, label: `(${i + 1}, ${j + 1}): ${short(clean(value))}` };
    };
    return { shapes, description, probe };
  };
}
