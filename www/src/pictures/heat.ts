import { type Drawing, type Label, type Point, polygons, rectangle, type Shape, text } from "../draw/scene";
import { short, withMinus } from "../numbers";

/** Above this order there are too many cells to redraw at each step. */
export const LARGEST_HEAT_MAP = 40;

export interface HeatMap {
  name: Label;
  rows: number[][];
  /** Stands before it, as in an equation. */
  sign?: string;
  /** The numbers of its rows and columns, if it is a block of a larger matrix. */
  indices?: number[];
}

const largestOf = ({ rows }: HeatMap) => Math.max(...rows.flat().map(Math.abs));

/** Rounding leaves a trace where an entry is 0. */
const clean = (value: number, largest: number) => (Math.abs(value) < 1e-9 * largest ? 0 : value);

const colour = (value: number, largest: number) =>
  ({ ramp: value < 0 ? "negative" : "positive", depth: Math.min((0.65 * Math.abs(value)) / largest, 1) || 0 }) as const;

/** Matrices side by side, on one scale of colour or each on its own. */
export function heatMaps(maps: HeatMap[], description: string, scales: "shared" | "apart" = "shared"): Drawing {
  const order = maps[0]?.rows.length ?? 1;
  const overall = Math.max(...maps.map(largestOf)) || 1;
  const scaleOf = (map: HeatMap) => (scales === "shared" ? overall : largestOf(map) || 1);
  const margin = maps.some(({ indices }) => indices) ? 30 : 0;
  return ({ width, height }) => {
    const GAP = width < 420 ? 18 : 30;
    const room = (width - 4 - 2 * margin - GAP * (maps.length - 1)) / maps.length;
    const side = Math.max(Math.min(room, height - 70 - margin, 130 * order), 10);
    const [cell, top] = [side / order, (height - side) / 2];
    const left = (index: number) => (width + GAP - maps.length * (side + GAP)) / 2 + index * (side + GAP);
    const shapes = maps.flatMap((map, index): Shape[] => [
      ...squares(map, scaleOf(map), [left(index), top], cell),
      polygons([rectangle(left(index), top, side, side)], { stroke: "muted" }),
      text([left(index) + side / 2, top - 16 - margin / 2], map.name, {
        align: "middle",
        size: side < 130 ? "small" : "body",
      }),
      text([left(index) - GAP / 2, top + side / 2], map.sign ?? "", { align: "middle", size: "large" }),
    ]);
    const hasNegative = maps.some(({ rows }) => rows.flat().some((value) => clean(value, overall) < 0));
    if (scales === "shared") shapes.push(...colourBar(overall, hasNegative, [width / 2 - 50, top + side + 16]));
    const probe = ([x, y]: Point) => {
      const index = Math.floor((x - left(0)) / (side + GAP));
      const [i, j] = [Math.floor((y - top) / cell), Math.floor((x - left(index)) / cell)];
      const [map, value] = [maps[index], maps[index]?.rows[i]?.[j]];
      if (!map || value === undefined) return undefined;
      const at: Point = [left(index) + (j + 0.5) * cell, top + (i + 0.5) * cell];
      const place = [i, j].map((k) => map.indices?.[k] ?? k + 1).join(", ");
      return { at, label: `(${place}): ${short(clean(value, scaleOf(map)))}` };
    };
    return { shapes, description, probe };
  };
}

function squares({ rows, indices = [] }: HeatMap, largest: number, [left, top]: Point, cell: number): Shape[] {
  const label = (value: number) =>
    Number.isInteger(value) && largest < 1e6
      ? withMinus(String(value))
      : short(Number(value.toFixed(largest < 0.1 ? 12 : cell < 46 ? 1 : 2)));
  const fits = rows.flat().every((value) => 7 * label(value).length + 2 < cell);
  const entries = rows.flatMap((row, i) =>
    row.flatMap((entry, j) => {
      const [value, x, y] = [clean(entry, largest), left + j * cell, top + i * cell];
      const square = polygons([rectangle(x, y, cell, cell)], {
        fill: value === 0 ? "paper" : colour(value, largest),
        stroke: cell > 12 ? "paper" : undefined,
      });
      const style = {
        align: "middle",
        size: cell > 64 ? "body" : "small",
        colour: value === 0 ? "muted" : "ink",
      } as const;
      return fits ? [square, text([x + cell / 2, y + cell / 2], label(value), style)] : [square];
    }),
  );
  const numbers = indices.flatMap((index, k) => [
    text([left - 5, top + (k + 0.5) * cell], cell > 12 ? `${index}` : "", { align: "end", colour: "muted" }),
    text([left + (k + 0.5) * cell, top - 10], cell > 8 * `${indices.at(-1)}`.length + 2 ? `${index}` : "", {
      align: "middle",
      colour: "muted",
    }),
  ]);
  return [...entries, ...numbers];
}

function colourBar(largest: number, hasNegative: boolean, [x, y]: Point): Shape[] {
  const levels = Array.from({ length: 10 }, (_, step) => largest * (hasNegative ? step / 4.5 - 1 : step / 9));
  return [
    ...levels.map((level, step) => polygons([rectangle(x + 10 * step, y, 10.5, 10)], { fill: colour(level, largest) })),
    text([x - 6, y + 5], short(levels[0] ?? 0), { align: "end", colour: "muted" }),
    text([x + 106, y + 5], short(largest), { colour: "muted" }),
  ];
}
