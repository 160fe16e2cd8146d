import { type Drawing, lines, type Point, polygons, type Shape, text, variable } from "../draw/scene";
import { short, withMinus } from "../numbers";
import type { FormFigure, FormShape } from "../solver/types";
import { describeForm, exactly, formAxis, minimizer, type Runs, valueAt, valueIs, WITNESS, witness } from "./labels";

type Curve = Extract<FormShape, { kind: "curve" }>;

/** What to call the points of the segment, if it is not the one from e₁ to e₂. */
export interface Line {
  name: Runs;
  range: readonly [number, number];
}

/** The form of a 2 × 2 matrix over a segment. */
export function curve(figure: FormFigure, { values, ticks }: Curve, line?: Line): Drawing {
  return ({ width, height }) => {
    const [left, right, top, bottom] = [52, width - 24, 44, height - 44];
    const [low = 0, high = 1] = [ticks[0], ticks.at(-1)];
    const divisions = values.length - 1;
    const place = (share: number, value: number): Point => [
      left + share * (right - left),
      bottom - ((value - low) / (high - low)) * (bottom - top),
    ];
    const level = (value: number) => [place(0, value), place(1, value)];
    const graph = (clamp: (value: number) => number) => values.map((value, i) => place(i / divisions, clamp(value)));
    const area = (side: (a: number, b: number) => number) => [
      [...graph((value) => side(value, 0)), ...level(0).reverse()],
    ];
    const isNarrow = width < 480;
    const [legendTop, middle] = [top - 26, isNarrow ? left + 70 : (left + right) / 2 - 90];
    const shapes = [
      polygons(area(Math.max), { fill: { ramp: "positive", depth: 0.15 } }),
      polygons(area(Math.min), { fill: { ramp: "negative", depth: 0.4 } }),
      lines([...ticks.map(level), ...[1, 2, 3].map((k) => [place(k / 4, low), place(k / 4, high)])], {
        stroke: "rule",
      }),
      lines([level(0)], { stroke: "ink" }),
      lines([graph((value) => value)], { stroke: "positive", width: 2.5 }),
      ...ticks.map((tick) => text([left - 10, place(0, tick)[1]], short(tick), { align: "end", colour: "muted" })),
      ...(line ? lineAxis(line, left, right, bottom) : unitAxis(left, right, bottom)),
      text([left - 30, top - 26], formAxis(figure)),
      ...figure.minimizers.map(([, share = 0]) => minimizer(figure, place(share, figure.least))),
      minimizer(figure, [middle, legendTop]),
      text([middle + 14, legendTop], [line ? "least " : "minimum ", ...exactly(figure.minimum.value)]),
    ];
    const marked = figure.through?.[1];
    if (marked !== undefined) {
      const key: Point = [right - (isNarrow ? 36 : 96), legendTop];
      shapes.push(witness(place(marked, values[Math.round(marked * divisions)] ?? 0)), witness(key));
      shapes.push(text([key[0] + 16, key[1]], isNarrow ? variable("x") : WITNESS));
    }
    const probe = ([x]: Point) => {
      const index = Math.round(((x - left) / (right - left)) * divisions);
      const [value, share] = [values[index], index / divisions];
      if (value === undefined) return undefined;
      return {
        at: place(share, value),
        label: line ? valueIs(figure, value) : valueAt(figure, [1 - share, share], value),
      };
    };
    return {
      shapes,
      probe,
      description: describeForm(figure, line ? "a line through the point" : "the segment between the two unit vectors"),
    };
  };
}

function unitAxis(left: number, right: number, bottom: number): Shape[] {
  const at = (quarter: number): Point => [left + (quarter * (right - left)) / 4, bottom + 20];
  return [
    ...["¼", "½", "¾"].map((label, k) => text(at(k + 1), label, { align: "middle", colour: "muted", size: "body" })),
    ...[0, 1].map((end) => text(at(4 * end), variable("e", end + 1), { size: "large", align: "middle" })),
  ];
}

function lineAxis({ name, range: [low, high] }: Line, left: number, right: number, bottom: number): Shape[] {
  // As many digits as it takes to tell the ends apart.
  const digits = Math.min(Math.max(2 - Math.floor(Math.log10(high - low)), 2), 15);
  const end = (value: number) => withMinus(String(Number(value.toFixed(digits))));
  return [
    text([left, bottom + 16], end(low), { colour: "muted" }),
    text([right, bottom + 16], end(high), { colour: "muted", align: "end" }),
    text([(left + right) / 2, bottom + 26], name, { size: "body", align: "middle" }),
  ];
}
