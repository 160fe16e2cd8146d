/** The solver's numbers in sentences. Nothing here takes the user's own words. */

import { element } from "../dom";
import { math, matrixTex, numberTex, prose } from "../math";
import { approximate, precise, toFloat, withMinus } from "../numbers";
import type { Limit, Rational } from "../solver/types";

type Value = Rational | number;

export const FORM = String.raw`x^{\mathsf T}\!Ax`;

/** A stop or a comma moves into the formula before it, or a line could begin with it. */
export const sentence = (words: string) =>
  element("p", {}, ...prose(words.replace(/\$([^$]*)\$([.,]?)/g, (_, tex, mark) => `$${tex}${mark}$`)));

export const display = (tex: string) => element("div", { class: "formula", tabindex: 0 }, math(tex));

/** Is it shown as it is, and not rounded? */
const isPlain = (value: Value) => typeof value === "string" && value.length <= 9;

const power = (digits: string, exponent: number) =>
  exponent === 0 ? digits : String.raw`${digits}{\times}10^{${exponent}}`;

/** A bound is rounded away from what it bounds, so that it stays true: −1 is down, and 1 is up. */
type Direction = -1 | 0 | 1;

function round(value: number, digits: number, towards: Direction): number {
  const nearest = Number(value.toPrecision(digits));
  if (Math.sign(value - nearest) !== towards || towards === 0) return nearest;
  const unit = 10 ** (Math.floor(Math.log10(Math.abs(value))) + 1 - digits);
  return Number((nearest + towards * unit).toPrecision(digits));
}

export function valueTex(value: Value, digits = 7, towards: Direction = 0): string {
  // JSON has null for a float that overflowed.
  if (value === null) return String.raw`\text{(out of range)}`;
  if (typeof value === "number") {
    const rounded = round(value, digits, towards);
    const isModerate = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e7);
    const [mantissa = "", exponent = "0"] = (isModerate ? String(rounded) : rounded.toExponential()).split("e");
    return power(mantissa, Number(exponent));
  }
  if (isPlain(value)) return numberTex(value);
  const rounded = approximate(value);
  if (Math.abs(rounded.exponent) < 300) return valueTex(toFloat(value), digits, towards);
  return power(rounded.digits, rounded.exponent);
}

const relation = (values: Value[]) => (values.every(isPlain) ? "=" : String.raw`\approx`);

/** "= 3/4", or "≈ 0.75" where digits are lost. */
export const equals = (value: Value) => `${relation([value])} ${valueTex(value)}`;

const entryTex = (value: Value) => (typeof value === "string" && isPlain(value) ? value : valueTex(value, 3));

/** "name = (…)", which can break across lines if it is long. A very long vector is cut short. */
export function vectorIs(name: string, vector: Value[]): string {
  const shown = vector.slice(0, 12);
  const entries = shown.map((value) => valueTex(value, 3));
  if (vector.length > shown.length) entries.push(String.raw`\dots`);
  return `$${name} ${relation(shown)} (${entries.join(shown.length > 3 ? ",$ $" : ", ")})$`;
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

const LIMITS: Record<Limit, string> = {
  time: "The time limit was reached.",
  cancelled: "The work was stopped.",
  memory: "Going on would need too much memory.",
  steps: "The method used up its steps, or could get no further.",
};

export const describeLimit = (limit: Limit | undefined) => (limit ? LIMITS[limit] : "");

/** A number for a headline, which has no mathematics in it. */
export function headlineNumber(value: Value, towards: Direction = 0): string {
  if (typeof value === "number") return precise(round(value, 7, towards));
  if (isPlain(value)) return withMinus(value);
  const { digits, exponent } = approximate(value);
  return `≈ ${Math.abs(exponent) < 300 ? precise(toFloat(value)) : withMinus(`${digits}e${exponent}`)}`;
}
