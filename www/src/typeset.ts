/** The solver's numbers in sentences. Nothing here takes the user's own words. */

import { display, matrixTex, numberTex, powerTex } from "./math";
import { asDecimal, precise, toFloat, withMinus } from "./numbers";
import type { Rational } from "./solver/types";

type Value = Rational | number;

/** Is it shown as it is, and not rounded? */
const isPlain = (value: Value) => typeof value === "string" && value.length <= 9;

/** A bound is rounded away from what it bounds, so that it stays true: −1 is down, and 1 is up. */
type Direction = -1 | 0 | 1;

function round(value: number, digits: number, towards: Direction): number {
  const nearest = Number(value.toPrecision(digits));
  if (Math.sign(value - nearest) !== towards || towards === 0) return nearest;
  const unit = 10 ** (Math.floor(Math.log10(Math.abs(value))) + 1 - digits);
  return Number((nearest + towards * unit).toPrecision(digits));
}

/** An exact number as a float, times a power of ten that keeps it in range. The float errs only `towards`. */
function split(value: Rational, towards: Direction): [float: number, exponent: number] {
  const [numerator = "", denominator = "1"] = value.split("/");
  const excess = numerator.length - denominator.length;
  const exponent = Math.abs(excess) > 200 ? excess : 0;
  const zeros = (count: number) => "0".repeat(Math.max(count, 0));
  const float = toFloat(`${numerator}${zeros(-exponent)}/${denominator}${zeros(exponent)}`);
  const isShortDecimal = towards === 0 || /^[^/]{1,15}$/.test(asDecimal(value));
  return [isShortDecimal ? Number(float.toPrecision(15)) : float + towards * 1e-14 * Math.abs(float), exponent];
}

function scientific(value: Value, digits: number, towards: Direction): [mantissa: string, exponent: number] {
  const [float, shift] = typeof value === "number" ? [value, 0] : split(value, towards);
  const rounded = round(float, digits, towards);
  const isModerate = shift === 0 && (rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e7));
  const [mantissa = "", exponent = "0"] = (isModerate ? String(rounded) : rounded.toExponential()).split("e");
  return [mantissa, Number(exponent) + shift];
}

export function valueTex(value: Value, digits = 7, towards: Direction = 0): string {
  // JSON has null for a float that overflowed.
  if (value === null) return String.raw`\text{(out of range)}`;
  return isPlain(value) ? numberTex(String(value)) : powerTex(...scientific(value, digits, towards));
}

const relation = (values: Value[]) => (values.every(isPlain) ? "=" : String.raw`\approx`);

/** "= 3/4", or "≈ 0.75" where digits are lost. */
export const equals = (value: Value) => `${relation([value])} ${valueTex(value)}`;

const entryTex = (value: Value) => (isPlain(value) ? String(value) : valueTex(value, 3));

/** "name = (…)", which can break across lines if it is long. A very long vector is cut short. */
export function vectorIs(name: string, vector: Value[]): string {
  const shown = vector.slice(0, 12);
  const entries = shown.map((value) => valueTex(value, 3));
  if (vector.length > shown.length) entries.push(String.raw`\dots`);
  const isLong = shown.length > 3 && shown.join().length > 16;
  return `$${name} ${relation(shown)} (${entries.join(isLong ? ",$ $" : ", ")})$`;
}

/** "name = [matrix]", unless it is too large to read. */
export function matrixIs(name: string, rows: Value[][] | undefined): HTMLElement | undefined {
  if (!rows || rows.length === 0 || rows.length > 6) return undefined;
  return display(`${name} ${relation(rows.flat())} ${matrixTex(rows.map((row) => row.map(entryTex)))}`);
}

export const indexSet = (indices: number[]) =>
  `{${indices.slice(0, 30).join(", ")}${indices.length > 30 ? ", …" : ""}}`;

/** What is known of a value, such as "It lies between 1 and 2." */
export function bracket(subject: string, lower: Value | undefined, upper: Value | undefined): string {
  if (lower === undefined) return upper === undefined ? "" : `${subject} is at most $${valueTex(upper, 7, 1)}$.`;
  if (upper === undefined) return `${subject} is at least $${valueTex(lower, 7, -1)}$.`;
  if (valueTex(lower) === valueTex(upper))
    return `${subject} is ${isPlain(lower) && isPlain(upper) ? "" : "about "}$${valueTex(lower)}$.`;
  return `${subject} lies between $${valueTex(lower, 7, -1)}$ and $${valueTex(upper, 7, 1)}$.`;
}

/** A number for a headline, which has no mathematics in it. */
export function headlineNumber(value: Value, towards: Direction = 0): string {
  if (isPlain(value)) return withMinus(String(value));
  const [mantissa, exponent] = scientific(value, 7, towards);
  const shown = withMinus(exponent === 0 ? mantissa : `${mantissa}e${exponent}`);
  return typeof value === "string" && towards === 0 ? `≈ ${shown}` : shown;
}

/** For a headline: a number that lies between two bounds, with only as many digits as they leave sure. */
export function headlineBetween(one: number, other: number): string {
  const middle = one / 2 + other / 2;
  const sure = Math.floor(Math.log10(Math.abs(middle))) - Math.ceil(Math.log10(Math.abs(one - other))) + 1;
  if (sure < 1 && one * other <= 0) return "≈ 0";
  return `≈ ${precise(Number(middle.toPrecision(Math.min(Math.max(sure || 1, 1), 6))))}`;
}
