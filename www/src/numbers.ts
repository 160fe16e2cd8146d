/** Numbers as people read them. */

import type { Rational } from "orthant";

export const withMinus = (text: string) => text.replace("-", "−");

export const count = (value: number) => value.toLocaleString("en");

/** A float to three digits. */
export function short(value: number): string {
  const rounded = Number(value.toPrecision(3));
  const isTiny = rounded !== 0 && Math.abs(rounded) < 1e-4;
  return (isTiny ? rounded.toExponential() : String(rounded)).replaceAll("-", "−");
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

/** The same number as a decimal, if that ends within twenty places. */
export function asDecimal(value: Rational): string {
  const [numerator = "", denominator] = value.replace("-", "").split("/");
  const unit = 10n ** 20n;
  if (!denominator || unit % BigInt(denominator) !== 0n) return value;
  const digits = String((BigInt(numerator) * unit) / BigInt(denominator)).padStart(21, "0");
  return `${value.startsWith("-") ? "-" : ""}${digits.slice(0, -20)}.${digits.slice(-20).replace(/0+$/, "")}`;
}
