import katex from "katex";
import { element } from "./dom";
import { approximate } from "./numbers";
import type { Matrix, Rational } from "./solver/types";

/** Typesets the page's own TeX. Of the user's input, only numbers from the solver may reach it. */
export function math(tex: string): HTMLElement {
  const node = element("span");
  katex.render(tex, node);
  return node;
}

/** A sentence with TeX between dollar signs. The braces keep each formula on one line. */
export function prose(sentence: string): (HTMLElement | string)[] {
  return sentence.split("$").map((part, index) => (index % 2 === 1 ? math(`{${part}}`) : part));
}

export const FORM = String.raw`x^{\mathsf T}\!Ax`;

/** A stop or a comma moves into the formula before it, or a line could begin with it. */
export const sentence = (words: string) =>
  element("p", {}, ...prose(words.replace(/\$([^$]*)\$([.,]?)/g, (_, tex, mark) => `$${tex}${mark}$`)));

export const display = (tex: string) => element("div", { class: "formula", tabindex: 0 }, math(tex));

/** The most characters of an exact number that are worth typesetting. */
const LONGEST_NUMBER = 24;

export const isShort = (value: Rational) => value.length <= LONGEST_NUMBER;

export function numberTex(value: Rational): string {
  return value.replace(/(\d+)\/(\d+)/, String.raw`\tfrac{$1}{$2}`);
}

export const powerTex = (digits: string, exponent: number) =>
  exponent === 0 ? digits : String.raw`${digits}{\times}10^{${exponent}}`;

/** "= value", or "≈ value" for a long one. */
export function equalsTex(value: Rational): string {
  if (isShort(value)) return `= ${numberTex(value)}`;
  const { digits, exponent } = approximate(value);
  return String.raw`\approx ${powerTex(digits, exponent)}`;
}

export function matrixTex(matrix: Matrix): string {
  const rows = matrix.map((row) => row.join(" & ")).join(String.raw` \\[0.15em] `);
  return String.raw`\left[\begin{smallmatrix}${rows}\end{smallmatrix}\right]`;
}
