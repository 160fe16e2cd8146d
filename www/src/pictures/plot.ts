/** Axes and a legend, for the pictures that have coordinates. */

import {
  circle,
  type Label,
  lines,
  type Paint,
  type Point,
  polygons,
  rectangle,
  type Shape,
  type Size,
  text,
} from "../draw/scene";
import { precise } from "../numbers";

export type Range = readonly [low: number, high: number];
export type Window = readonly [x: Range, y: Range];

/** The range of the finite values, with a margin of this share on both sides. It is never empty. */
export function rangeOf(values: (number | undefined)[], margin: number): Range {
  const finite = values.filter((value): value is number => Number.isFinite(value));
  if (finite.length === 0) return [0, 1];
  const [low, high] = [Math.min(...finite), Math.max(...finite)];
  const room = high - low > 1e-9 * Math.abs(high) ? margin * (high - low) : Math.abs(high) / 2 || 1;
  return [low - room, high + room];
}

export const windowOf = (points: readonly (readonly number[])[], margin: number): Window => [
  rangeOf(
    points.map(([x]) => x),
    margin,
  ),
  rangeOf(
    points.map(([, y]) => y),
    margin,
  ),
];

export function ticks([low, high]: Range, most: number, least = 0): number[] {
  const rough = Math.max((high - low) / Math.max(most, 3), least);
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((factor) => factor * unit >= rough) ?? 10);
  const first = Math.ceil(low / step);
  const length = Math.floor(high / step) - first + 1;
  // One tick gives no scale.
  if (length < 2 && rough > least) return ticks([low, high], 2 * Math.max(most, 3), least);
  return Array.from({ length }, (_, index) => (first + index) * step);
}

export interface Key {
  label: string;
  paint: Paint;
  mark?: "line" | "dot" | "area";
}

/** Lays a legend out in rows from the top left, and says how much height it takes. */
export function legend(keys: Key[], width: number, left = 4): { shapes: Shape[]; height: number } {
  let [x, y] = [left, 10];
  const shapes = keys.flatMap(({ label, paint, mark }) => {
    const length = 26 + 6.3 * label.length;
    if (x > left && x + length > width) [x, y] = [left, y + 19];
    const symbol =
      mark === "dot"
        ? circle([x + 13, y], 4.5, paint)
        : mark === "area"
          ? polygons([rectangle(x + 5, y - 6, 14, 12)], paint)
          : lines([[x, x + 19].map((end): Point => [end, y])], paint);
    const name = text([x + 25, y], label, { colour: "muted" });
    x += length + 12;
    return [symbol, name];
  });
  return { shapes, height: keys.length > 0 ? y + 16 : 6 };
}

/** Variables whose ranges differ by more than this factor have units of their own. */
const LONGEST_ASPECT = 4;

interface PlotOptions {
  names: [Label, Label];
  keys?: Key[];
  /** Both axes get one scale, so that distances and angles are true. The window grows to fit. */
  isMetric?: boolean;
  /** Like `isMetric`, but the axes shrink to fit, unless that would leave only a strip. */
  isToScale?: boolean;
  /** The horizontal axis counts steps. */
  isCounted?: boolean;
}

/** Maps a window of the plane to pixels. */
export class Plot {
  readonly window: Window;
  readonly #size: Size;
  readonly #options: PlotOptions;
  readonly #box: { left: number; top: number; width: number; height: number };
  readonly #legend: Shape[];

  constructor(size: Size, window: Window, options: PlotOptions) {
    const longest = Math.max(...ticks(window[1], size.height / 60).map((tick) => precise(tick).length), 3);
    const left = 12 + 7 * longest;
    const key = legend(options.keys ?? [], size.width - 24, left);
    const top = key.height + 19;
    let [width, height] = [Math.max(size.width - left - 12, 20), Math.max(size.height - top - 38, 20)];
    const span = ([low, high]: Range) => high - low;
    const aspect = span(window[0]) / span(window[1]);
    if (options.isToScale && Math.max(aspect, 1 / aspect) <= LONGEST_ASPECT) {
      [width, height] = [Math.min(width, height * aspect), Math.min(height, width / aspect)];
    }
    const unit = Math.max(span(window[0]) / width, span(window[1]) / height);
    const widen = ([low, high]: Range, pixels: number): Range => [
      (low + high - unit * pixels) / 2,
      (low + high + unit * pixels) / 2,
    ];
    this.window = options.isMetric ? [widen(window[0], width), widen(window[1], height)] : window;
    [this.#size, this.#options, this.#legend] = [size, options, key.shapes];
    this.#box = { left, top, width, height };
  }

  readonly place = ([x = 0, y = 0]: readonly number[]): Point => {
    const [[x0, x1], [y0, y1]] = this.window;
    const { left, top, width, height } = this.#box;
    return [left + ((x - x0) / (x1 - x0)) * width, top + ((y1 - y) / (y1 - y0)) * height];
  };

  /** The coordinates of a pixel, if it is inside the axes. */
  locate([x, y]: Point): Point | undefined {
    const [[x0, x1], [y0, y1]] = this.window;
    const { left, top, width, height } = this.#box;
    const [s, t] = [(x - left) / width, (y - top) / height];
    return Math.min(s, t) < 0 || Math.max(s, t) > 1 ? undefined : [x0 + s * (x1 - x0), y1 - t * (y1 - y0)];
  }

  /** Gives the coordinates under the pointer. */
  readonly probe = (pointer: Point) => {
    const point = this.locate(pointer);
    return (
      point && { at: pointer, label: `(${point.map((value) => precise(Number(value.toPrecision(3)))).join(", ")})` }
    );
  };

  /** The content with the axes around it. Whatever reaches beyond them is covered. */
  frame(content: Shape[]): Shape[] {
    const { left, top, width, height } = this.#box;
    const { names, isCounted } = this.#options;
    const box = rectangle(left, top, width, height);
    const xs = ticks(this.window[0], width / 70, isCounted ? 1 : 0).map((x) => [x, this.place([x, 0])[0]] as const);
    const ys = ticks(this.window[1], height / 45).map((y) => [y, this.place([0, y])[1]] as const);
    const across = ys.map(([, y]) => [left, left + width].map((x): Point => [x, y]));
    const marks = xs.map(([, x]) => [0, 4].map((drop): Point => [x, top + height + drop]));
    return [
      lines(across, { stroke: "rule", width: 0.5 }),
      ...content,
      polygons([rectangle(-1, -1, this.#size.width + 2, this.#size.height + 2), box], { fill: "paper" }),
      polygons([box], { stroke: "rule" }),
      lines(marks, { stroke: "muted" }),
      ...xs.map(([value, x]) => text([x, top + height + 13], precise(value), { align: "middle", colour: "muted" })),
      ...ys.map(([value, y]) => text([left - 6, y], precise(value), { align: "end", colour: "muted" })),
      text([left + width, top + height + 29], names[0], { align: "end" }),
      text([left, top - 11], names[1]),
      ...this.#legend,
    ];
  }
}
