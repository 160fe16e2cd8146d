import katex from "katex";
import { element } from "./dom";
import { explained, type Term, term } from "./help/terms";
import { approximate } from "./numbers";
import type { Matrix, Rational } from "./solver/types";

/** Typesets the page's own TeX. Of the user's input, only numbers from the solver may reach it. */
export function math(tex: string): HTMLElement {
  const node = element("span");
  katex.render(tex, node);
  return node;
}

/** A sentence with TeX between dollar signs. The braces keep each formula on one line. */
export function prose(sentence: string, terms: "marked" | "plain" = "marked"): (HTMLElement | string)[] {
  return sentence.split("$").flatMap((part, index) => {
    if (index % 2 === 0) return terms === "marked" ? explained(part) : part;
    const level = terms === "marked" && /^([CKQ])\^(r|\d+)[.,]?$/.exec(part)?.[1]?.toLowerCase();
    return level ? term(level as Term, math(`{${part}}`)) : math(`{${part}}`);
  });
}

/** A caption, which may come from anybody's link. KaTeX trusts no command that links or loads, and shows bad TeX as text. */
export function usersProse(sentence: string): (HTMLElement | string)[] {
  return sentence.split(/\$([^$]+)\$/).flatMap((part, index) => {
    if (index % 2 === 0) return explained(part);
    const node = element("span");
    try {
      katex.render(`{${part}}`, node, { trust: false, strict: "ignore", maxSize: 5 });
      return node;
    } catch {
      return `$${part}$`;
    }
  });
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
