/** A proof that a person can follow, typeset, with a replay if it goes through the engine's cases. */

import { button, download, element } from "../dom";
import { copy } from "../export/clipboard";
import { DOUBLY_NONNEGATIVE, example, HORN } from "../job/examples";
import { type Bench, type Result, TIME_LIMIT, type Tool } from "../job/tool";
import { display, FORM, sentence } from "../math";
import type { Argument, Cone, Passage, ProofStep } from "../solver/types";
import { describeLimit } from "../words";
import { casesReplay } from "./cases";
import "./proof.css";

const ARGUMENTS: Record<Argument, string> = {
  witness: "one vector with a negative value",
  nonnegative: "the signs of the entries",
  squares: "a sum of squares plus nonnegative terms",
  identity: `an identity for $${FORM}$ times a sum of the variables`,
  cases: "the cases of the exact search",
  factorization: "a sum of squares of nonnegative linear forms",
};

const PROOF = { key: "proof", label: "Proof", choices: { shortest: "the shortest", cases: "by cases" }, open: true };

/** A long formula that runs on like text must be free to break, so it is not set as one word. */
function typeset(passage: Passage, steps: HTMLElement[] = []): HTMLElement[] {
  if (passage.kind === "steps") return steps;
  if (passage.kind === "formula") return [display(passage.tex)];
  const isFormula = /^\$[^$]*\$$/.test(passage.text);
  return [isFormula ? element("p", {}, display(passage.text.slice(1, -1)).firstChild ?? "") : sentence(passage.text)];
}

function typesetStep({ depth, passages }: ProofStep): HTMLElement {
  const node = element("div", { class: "case" }, ...passages.flatMap((passage) => typeset(passage)));
  node.style.setProperty("--depth", String(Math.min(depth, 8)));
  return node;
}

async function explain(bench: Bench, cone: Cone): Promise<Result> {
  const options = { cone, cases: bench.get("proof") === "cases" };
  const { inside, argument, text, passages, steps, limit } = await bench.solve("explain", options);
  if (!argument) return { headline: "No proof to show", tone: "open", reason: [describeLimit(limit)] };

  const saveLatex = async () => {
    const latex = await bench.solve("explain", { ...options, to: "latex" });
    download("proof.tex", new Blob([latex.text], { type: "application/x-tex" }));
  };
  const offers = element(
    "div",
    { class: "offers" },
    button("Copy as text", () => copy(text, "the proof"), { class: "chip" }),
    button("Download as LaTeX", saveLatex, { class: "chip" }),
  );
  const isCut = cone === "completely-positive" && !inside;
  const rests = isCut ? "a copositive matrix $K$ that cuts it off" : ARGUMENTS[argument];
  const cases = steps.map(typesetStep);
  const name = cone.replace("-", " ");
  return {
    headline: `Why it is ${inside ? name : `not ${name}`}`,
    tone: inside ? "yes" : "no",
    reason: [sentence(`The proof rests on ${rests}. Every number in it is exact.`), offers],
    replays: [casesReplay(steps, bench.order, cases)],
    table: element("div", { class: "proof" }, ...passages.flatMap((passage) => typeset(passage, cases))),
  };
}

export const whyCopositive: Tool = {
  id: "why",
  title: "Why?",
  fields: [PROOF, TIME_LIMIT],
  examples: [
    HORN,
    example("Squares", "0.9 -0.4 0.3; -0.4 0.8 -0.6; 0.3 -0.6 0.7"),
    example("A branch", "3 -2 4 4 -2; -2 3 -2 4 4; 4 -2 3 -2 4; 4 4 -2 3 -2; -2 4 4 -2 3", { proof: "cases" }),
  ],
  run: (bench) => explain(bench, "copositive"),
};

export const whyCompletelyPositive: Tool = {
  id: "why-factor",
  title: "Why?",
  fields: [TIME_LIMIT],
  examples: [example("Factors", "6 4 1; 4 6 3; 1 3 5"), DOUBLY_NONNEGATIVE],
  run: (bench) => explain(bench, "completely-positive"),
};
