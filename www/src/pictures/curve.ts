import { type Drawing, lines, type Point, polygons, text, variable } from "../draw/scene";
import { short } from "../numbers";
import type { FormFigure, FormShape } from "../solver/types";
import { describeForm, exactly, formAxis, minimizer, valueAt, WITNESS, witness } from "./labels";

type Curve = Extract<FormShape, { kind: "curve" }>;

/** The form of a 2 × 2 matrix over the segment from e₁ to e₂. */
export function curve(figure: FormFigure, { values, ticks }: Curve): Drawing {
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
    const quarters = ["¼", "½", "¾"].map((label, index) => ({ label, x: place((index + 1) / 4, 0)[0] }));

    const middle = (left + right) / 2 - 90;
    const shapes = [
      polygons(area(Math.max), { fill: { ramp: "positive", depth: 0.15 } }),
      polygons(area(Math.min), { fill: { ramp: "negative", depth: 0.4 } }),
      lines([...ticks.map(level), ...[1, 2, 3].map((k) => [place(k / 4, low), place(k / 4, high)])], {
        stroke: "rule",
      }),
      lines([level(0)], { stroke: "ink" }),
      lines([graph((value) => value)], { stroke: "positive", width: 2.5 }),
      ...ticks.map((tick) => text([left - 10, place(0, tick)[1]], short(tick), { align: "end", colour: "muted" })),
      ...quarters.map(({ label, x }) =>
        text([x, bottom + 20], label, { align: "middle", colour: "muted", size: "body" }),
      ),
      text([left, bottom + 20], variable("e", 1), { size: "large", align: "middle" }),
      text([right, bottom + 20], variable("e", 2), { size: "large", align: "middle" }),
      text([left - 30, top - 26], formAxis(figure)),
      ...figure.minimizers.map(([, share = 0]) => minimizer(figure, place(share, figure.least))),
      minimizer(figure, [middle, top - 26]),
      text([middle + 14, top - 26], ["minimum ", ...exactly(figure.minimum.value)]),
    ];
    const marked = figure.through?.[1];
    if (marked !== undefined) {
      const key: Point = [right - 88, top - 26];
      shapes.push(witness(place(marked, values[Math.round(marked * divisions)] ?? 0)), witness(key));
      shapes.push(text([key[0] + 16, key[1]], WITNESS));
    }
    const probe = ([x]: Point) => {
      const index = Math.round(((x - left) / (right - left)) * divisions);
      const [value, share] = [values[index], index / divisions];
      if (value === undefined) return undefined;
      return { at: place(share, value), label: valueAt(figure, [1 - share, share], value) };
    };
    return { shapes, probe, description: describeForm(figure, "the segment between the two unit vectors") };
  };
}
