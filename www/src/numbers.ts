/** Numbers as people read them. */

import type { Matrix, Rational } from "./solver/types";

export const withMinus = (text: string) => text.replaceAll("-", "−");

const inDigits = (digits: string) => (text: string | number) =>
  String(text).replace(/\d/g, (digit) => digits.charAt(Number(digit)));

export const subscript = inDigits("₀₁₂₃₄₅₆₇₈₉");
export const superscript = inDigits("⁰¹²³⁴⁵⁶⁷⁸⁹");

export const count = (value: number) => value.toLocaleString("en");

/** A float to three digits. */
export function short(value: number): string {
  const rounded = Number(value.toPrecision(3));
  const isTiny = rounded !== 0 && Math.abs(rounded) < 1e-4;
  return withMinus(isTiny ? rounded.toExponential() : String(rounded));
}

export function fileSize(bytes: number): string {
  if (bytes < 1e3) return `${bytes} bytes`;
  return bytes < 1e6 ? `${short(bytes / 1e3)} kB` : `${short(bytes / 1e6)} MB`;
}

/** Four digits of a nonzero number that may lie far outside the range of floats. */
export function approximate(value: Rational): { digits: string; exponent: number } {
  const [numerator = "", denominator = "1"] = value.replace("-", "").split("/");
  const leading = (digits: string) => Number(`0.${digits.slice(0, 17)}`);
  const [mantissa, shift] = (leading(numerator) / leading(denominator)).toExponential(3).split("e");
  const exponent = numerator.length - denominator.length + Number(shift);
  const digits = `${value.startsWith("-") ? "-" : ""}${mantissa}`;
  if (Math.abs(exponent) > 3) return { digits, exponent };
  return { digits: String(Number(`${digits}e${exponent}`)), exponent: 0 };
}

/** The same number as a decimal, if it has one that ends. Long runs of zeros become an exponent. */
export function asDecimal(value: Rational): string {
  const sign = value.startsWith("-") ? "-" : "";
  const [numerator = "", denominator = "1"] = value.slice(sign.length).split("/");
  if (denominator === "1" && numerator.length <= 12) return value;
  // If any power of ten is a multiple of the denominator, this one is.
  const places = 4 * denominator.length;
  const scaled = BigInt(numerator) * 10n ** BigInt(places);
  if (scaled % BigInt(denominator) !== 0n) return value;
  const all = String(scaled / BigInt(denominator));
  const digits = all.slice(0, [...all].findLastIndex((digit) => digit !== "0") + 1);
  const point = all.length - places;
  if (point < -5 || point > digits.length + 5) return `${sign}${digits.replace(/^(\d)(?=\d)/, "$1.")}e${point - 1}`;
  if (point >= digits.length) return value;
  return sign + (point > 0 ? `${digits.slice(0, point)}.${digits.slice(point)}` : `0.${"0".repeat(-point)}${digits}`);
}

/** A float to seven digits, which is as far as a default tolerance reaches. */
export const precise = (value: number) => withMinus(String(Number(value.toPrecision(7))));

/** For placing an exact number in a picture. Its two parts may each be too large for a float. */
export function toFloat(value: Rational): number {
  const [numerator = "", denominator = "1"] = value.split("/");
  const dropped = Math.max(0, Math.min(numerator.length, denominator.length) - 20);
  const leading = (digits: string) => Number(digits.slice(0, digits.length - dropped));
  return leading(numerator) / leading(denominator);
}

export const toFloats = (rows: Matrix) => rows.map((row) => row.map(toFloat));

export const counted = (number: number, one: string, many = `${one}s`) =>
  `${count(number)} ${number === 1 ? one : many}`;
