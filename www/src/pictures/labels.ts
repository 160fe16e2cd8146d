/** Labels that the pictures of the form share. */

import { circle, type Point, type Run, type Shape, variable } from "../draw/scene";
import { approximate, short, withMinus } from "../numbers";
import type { Corner, FormFigure, Rational } from "../solver/types";

export type Runs = (string | Run)[];

export const FORM: Runs = [...variable("x"), { text: "T", style: "superscript" }, ...variable("Ax")];

function powerOfTen(exponent: number): Runs {
  return exponent === 0 ? [] : [" × 10", { text: withMinus(String(exponent)), style: "superscript" }];
}

/** The title of an axis, on which values stand in the figure's units. */
export const formAxis = ({ exponent }: FormFigure): Runs => [...FORM, ...powerOfTen(-exponent)];

export function exactly(value: Rational): Runs {
  if (value.length <= 11) return [withMinus(value)];
  const { digits, exponent } = approximate(value);
  return [`≈ ${withMinus(digits)}`, ...powerOfTen(exponent)];
}

/** A unit vector by its own name. Corners that mix coordinates are u, v and w. */
export function cornerName({ indices }: Corner, position: number): Run[] {
  return indices.length === 1 ? variable("e", indices[0]) : variable("uvw".charAt(position));
}

/** "xᵀAx = value at x", for the point with these weights on the corners. */
export function valueAt(figure: FormFigure, weights: number[], value: number): Runs {
  const terms = figure.corners.flatMap((corner, index) => {
    const weight = weights[index] ?? 0;
    return weight < 1e-9 ? [] : [" + ", `${weight.toFixed(2)} `, ...cornerName(corner, index)];
  });
  return [...valueIs(figure, value), " at ", ...terms.slice(1)];
}

/** Rounding leaves a trace where the form is 0. */
export const valueIs = ({ exponent }: { exponent: number }, value: number, relation = "≈"): Runs => [
  ...FORM,
  ` ${relation} `,
  ...(Math.abs(value) < 1e-13 ? ["0"] : [short(value), ...powerOfTen(exponent)]),
];

/** Its rim is orange where the form is negative, since a very small negative region hides behind its own marker. */
export function minimizer({ minimum }: FormFigure, at: Point): Shape {
  const stroke = minimum.value.startsWith("-") ? ({ ramp: "negative", depth: 0.5 } as const) : "paper";
  return circle(at, 5, { fill: "ink", stroke, width: 2 });
}

/** Marks the vector x of which the verdict speaks. */
export const witness = (at: Point): Shape => circle(at, 8.5, { stroke: "ink", width: 1.5 });

export const WITNESS: Runs = [...variable("x"), ", rescaled"];

export function describeForm(figure: FormFigure, where: string): string {
  const { digits, exponent } =
    figure.minimum.value === "0" ? { digits: "0", exponent: 0 } : approximate(figure.minimum.value);
  return `The quadratic form on ${where}. Its least value there is ${digits}${exponent === 0 ? "" : `e${exponent}`}.`;
}
