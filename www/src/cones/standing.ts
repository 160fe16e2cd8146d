/** The verdict and the formula of the matrix that is drawn, which move with it. */

import { element, patch } from "../dom";
import { isDragging } from "../draw/gestures";
import { equalsTex, FORM, isShort, math, numberTex } from "../math";
import { VERDICTS } from "../names";
import type { Matrix } from "../solver/types";
import type { Explorer, Finding } from "./explorer";

/** The form written out, with each product once. */
function formTex(matrix: Matrix): string {
  const term = (entry: string, i: number, j: number) => {
    const size = entry.replace("-", "");
    const factor = size === "1" ? "" : numberTex(size);
    const product =
      i === j ? `${factor}x_${i + 1}^2` : `2${factor && String.raw`{\cdot}`}${factor}x_${i + 1}x_${j + 1}`;
    return entry === "0" ? "" : `${entry === size ? "+" : "-"}${product}`;
  };
  const squares = matrix.map((row, i) => term(row[i] ?? "0", i, i));
  const products = matrix.flatMap((row, i) => row.map((entry, j) => (j > i ? term(entry, i, j) : "")));
  return `${FORM} = ${[...squares, ...products].join("").replace(/^\+/, "") || "0"}`;
}

/** The same in plain type, for a drag. Every term keeps its place, so that only the digits change. */
function quickForm(matrix: Matrix): HTMLElement {
  const x = (index: number) => [element("var", {}, "x"), element("sub", {}, `${index + 1}`)];
  const term = (entry: string, i: number, j: number) => {
    const sign = entry.startsWith("-") ? " − " : i + j > 0 ? " + " : " ";
    const rest = i === j ? [element("sup", {}, "2")] : x(j);
    return [`${sign}${i === j ? "" : "2·"}${entry.replace("-", "")}\u2009`, ...x(i), ...rest];
  };
  const squares = matrix.flatMap((row, i) => term(row[i] ?? "0", i, i));
  const products = matrix.flatMap((row, i) => row.flatMap((entry, j) => (j > i ? term(entry, i, j) : [])));
  const form = [element("var", {}, "x"), element("sup", {}, "T"), element("var", {}, "Ax"), " ="];
  return element("span", { class: "quick" }, ...form, ...squares, ...products);
}

const isWrittenOut = (matrix: Matrix) => matrix.length <= 3 && matrix.flat().every(isShort);

function formula({ matrix, check }: Finding): string {
  if (isWrittenOut(matrix)) return formTex(matrix);
  if (!("witness" in check))
    return check.verdict === "strictly-copositive" ? String.raw`${FORM} > 0 \text{ for every nonzero } x \ge 0` : "";
  const where =
    check.witness.join().length < 50 ? String.raw`\text{ at } x = (${check.witness.map(numberTex).join(", ")})` : "";
  return `${FORM} ${equalsTex("value" in check ? check.value : "0")} ${where}`;
}

export function standing(explorer: Explorer, lifetime: AbortSignal): HTMLElement {
  const headline = element("h2", { class: "headline" });
  const algebra = element("p", { class: "formula" }, math(""));
  const node = element("div", { class: "verdict standing" }, element("div", { role: "status" }, headline), algebra);
  const write = () => {
    const finding = explorer.finding.value;
    // Laying out typeset fractions would take a third of each frame.
    const isQuick = finding && isWrittenOut(finding.matrix) && isDragging();
    patch(algebra.firstChild as ChildNode, isQuick ? quickForm(finding.matrix) : math(finding ? formula(finding) : ""));
  };
  explorer.finding.watch((finding) => {
    const { headline: verdict, tone } = finding
      ? VERDICTS[finding.check.verdict]
      : { headline: "\u00a0", tone: "open" };
    const title = finding?.isBlock ? `Block: ${verdict.toLowerCase()}` : verdict;
    node.dataset.tone = tone;
    if (headline.textContent !== title) headline.textContent = title;
    write();
  }, lifetime);
  addEventListener("lostpointercapture", write, { signal: lifetime });
  return node;
}
