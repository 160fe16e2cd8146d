import {
  type Drawing,
  type Label,
  lines,
  type Point,
  polygons,
  rectangle,
  type Shape,
  type Size,
  text,
} from "../draw/scene";
import type { Colour } from "../draw/style";
import { short } from "../numbers";
import type { Band, FormFigure, FormShape } from "../solver/types";
import { cornerName, describeForm, exactly, FORM, formAxis, minimizer, valueAt, WITNESS, witness } from "./labels";

type Triangle = Extract<FormShape, { kind: "triangle" }>;

/** Maps the weights of the second and third corners to pixels, and back. */
class TriangleFrame {
  readonly left: number;
  readonly base: number;
  readonly side: number;
  readonly rise: number;

  constructor({ width, height }: Size) {
    this.side = Math.max(40, Math.min(width - 56, (height - 56) / Math.sin(Math.PI / 3)));
    this.rise = this.side * Math.sin(Math.PI / 3);
    this.left = (width - this.side) / 2;
    this.base = (height + this.rise) / 2;
  }

  readonly place = ([s = 0, t = 0]: readonly number[]): Point => [
    this.left + (s + t / 2) * this.side,
    this.base - t * this.rise,
  ];

  weights([x, y]: Point): Point {
    const t = (this.base - y) / this.rise;
    return [(x - this.left) / this.side - t / 2, t];
  }
}

/** The heat map of the form, with its zero contour and its minimizers. `isWhole`: the order is 3. */
export function triangle(figure: FormFigure, shape: Triangle, isWhole: boolean): Drawing {
  return (size) => {
    const frame = new TriangleFrame(size);
    const place = (line: number[][]) => line.map(frame.place);
    const colours = bandColours(shape.bands);
    const bands = shape.bands.map(({ outlines }, index) => polygons(outlines.map(place), { fill: colours[index] }));
    const shapes = [
      ...bands.reverse(),
      ...axes(figure, frame),
      lines(shape.zero.map(place), { stroke: "ink", width: 1.75 }),
      ...minimum(figure, frame),
      ...(figure.through ? [witness(frame.place(figure.through.slice(1)))] : []),
      ...colourBar(figure, shape.bands, colours, frame),
      ...key(figure, shape, frame, isWhole ? "minimum" : "least shown"),
    ];
    const probe = (pointer: Point) => {
      const divisions = shape.values.length - 1;
      const [i = 0, j = 0] = frame.weights(pointer).map((weight) => Math.round(weight * divisions));
      const value = shape.values[i]?.[j];
      if (value === undefined) return undefined;
      const weights = [divisions - i - j, i, j].map((index) => index / divisions);
      return { at: frame.place(weights.slice(1)), label: valueAt(figure, weights, value) };
    };
    return { shapes, probe, description: describeForm(figure, "a triangle of nonnegative vectors") };
  };
}

function bandColours(bands: Band[]): Colour[] {
  const negatives = bands.filter(({ low }) => low < 0).length;
  return bands.map((_, index) =>
    index < negatives
      ? { ramp: "negative", depth: (negatives - index) / Math.max(negatives, 4) }
      : { ramp: "positive", depth: (index - negatives) / Math.max(bands.length - negatives - 1, 4) },
  );
}

/** The outline, the corners' names, and a tick at each quarter of a side. */
function axes(figure: FormFigure, frame: TriangleFrame): Shape[] {
  const corners = [frame.place([0, 0]), frame.place([1, 0]), frame.place([0, 1])] as const;
  const ticks = corners.flatMap(([x, y], index) => {
    const [toX, toY] = corners[(index + 1) % 3] as Point;
    const [dx, dy] = [toX - x, toY - y];
    return [0.25, 0.5, 0.75].map((share) =>
      [0, 5 / frame.side].map((out): Point => [x + share * dx - out * dy, y + share * dy + out * dx]),
    );
  });
  const names = figure.corners.map((corner, index) => {
    const [x, y] = corners[index] as Point;
    const at: Point = index === 2 ? [x, y - 17] : [x + (index === 0 ? -10 : 10), y + 13];
    return text(at, cornerName(corner, index), { size: "large", align: "middle" });
  });
  return [polygons([corners], { stroke: "muted" }), lines(ticks, { stroke: "muted" }), ...names];
}

function minimum(figure: FormFigure, frame: TriangleFrame): Shape[] {
  const { minimizers, minimum } = figure;
  const points = minimizers.map((weights) => frame.place(weights.slice(1)));
  const segments = minimum.segments.map((ends) => ends.map((end) => points[end - 1] as Point));
  return [lines(segments, { stroke: "ink", width: 3 }), ...points.map((at) => minimizer(figure, at))];
}

/** In the empty corner at the upper right. Every band has the same height, whatever its step. */
function colourBar(figure: FormFigure, bands: Band[], colours: Colour[], frame: TriangleFrame): Shape[] {
  const [x, top] = [frame.left + frame.side - 28, frame.base - frame.rise + 16];
  const step = Math.min(14, (0.42 * frame.rise) / bands.length);
  const y = (level: number) => top + (bands.length - level) * step;
  const levels = [bands[0]?.low ?? 0, ...bands.map(({ high }) => high)];
  const zero = levels.indexOf(0);
  const isClear = (index: number) => index === zero || Math.abs(index - zero) * step >= 12;
  const labelled = [...new Set([0, zero, bands.length])].filter(isClear);
  return [
    text([x + 50, top - 20], formAxis(figure), { align: "end" }),
    ...colours.map((fill, index) => polygons([rectangle(x, y(index + 1), 12, step + 0.5)], { fill })),
    ...labelled.map((index) => text([x + 18, y(index)], short(levels[index] ?? 0), { colour: "muted" })),
  ];
}

/** In the empty corner at the upper left. */
function key(figure: FormFigure, shape: Triangle, frame: TriangleFrame, minimumName: string): Shape[] {
  const contour = ([x, y]: Point) =>
    lines([[x - 8, x + 8].map((end): Point => [end, y])], { stroke: "ink", width: 1.75 });
  const entries: [(at: Point) => Shape, Label][] = [
    [(at) => minimizer(figure, at), [`${minimumName} `, ...exactly(figure.minimum.value)]],
  ];
  if (figure.through) entries.push([witness, WITNESS]);
  if (shape.zero.length > 0) entries.push([contour, [...FORM, " = 0"]]);
  return entries.flatMap(([symbol, label], row) => {
    const [x, y] = [frame.left - 16, frame.base - frame.rise - 4 + 23 * row];
    return [symbol([x, y]), text([x + 17, y], label)];
  });
}
