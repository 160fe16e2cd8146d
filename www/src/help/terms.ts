/** Marks the field's terms in the page's own sentences. A tap on one fetches the glossary and shows its entry. */

import { element } from "../dom";

/** What stands for each entry of the glossary. A word must be whole, and may have a capital or a plural. */
const ABBREVIATIONS = {
  cop: "COP",
  spn: "SPN",
  psd: "PSD",
  dnn: "DNN",
  cp: "CP",
  nonnegative: "N",
  c: "C[ʳ⁰¹²³⁴-⁹]+",
  k: "K[ʳ⁰¹²³⁴-⁹]+",
  q: "Q[ʳ⁰¹²³⁴-⁹]+",
  t: "TD?[ʳ⁰¹²³⁴-⁹]+",
};

const WORDS = {
  cop: "copositiv(?:e|ity)",
  psd: "semidefinite(?! (?:solver|program))",
  dnn: "doubly nonnegative",
  cp: "completely positive",
  boundary: "boundary",
  witness: "witness",
  certificate: "certificate",
  simplex: "simplex",
  orthant: "orthant",
  cut: "(?<=(?:a|each|no|the) )cut",
  dual: "dual cone",
  elliptope: "elliptope",
  extreme: "extreme (?:ray|copositive matrix)",
  partition: "partition|(?:inner|outer) cone",
  hierarchy: "hierarchy",
  relaxation: "relaxation",
  stable: "stable set",
  clique: "clique",
};

export type Term = keyof typeof ABBREVIATIONS | keyof typeof WORDS;

const PATTERNS = [
  ...Object.entries(ABBREVIATIONS).map(([name, pattern]) => ({ name, pattern, flags: "" })),
  ...Object.entries(WORDS).map(([name, pattern]) => ({ name, pattern: `(?:${pattern})s?`, flags: "i" })),
].map(({ name, pattern, flags }) => ({
  name: name as Term,
  isWord: flags !== "",
  pattern: new RegExp(`\\b${pattern}(?![\\w-])`, flags),
}));

export const term = (name: Term, ...content: (Node | string)[]) =>
  element(
    "span",
    { class: "term", role: "button", tabindex: 0, "aria-haspopup": "dialog", "data-term": name },
    ...content,
  );

/** Plain text with the first mention of each term marked. */
export function explained(words: string, only?: "abbreviations"): (HTMLElement | string)[] {
  const found = PATTERNS.flatMap(({ name, isWord, pattern }) => {
    const match = only && isWord ? null : pattern.exec(words);
    return match ? { name, start: match.index, end: match.index + match[0].length } : [];
  });
  const parts: (HTMLElement | string)[] = [];
  let done = 0;
  for (const { name, start, end } of found.sort((a, b) => a.start - b.start)) {
    if (start < done) continue;
    parts.push(words.slice(done, start), term(name, words.slice(start, end)));
    done = end;
  }
  return [...parts, words.slice(done)];
}

function ask(event: Event): void {
  const node = event.target instanceof Element && event.target.closest<HTMLElement>(".term");
  if (!node) return;
  event.preventDefault();
  void import("./glossary").then(({ define }) => define(node));
}

addEventListener("click", ask);
addEventListener("keydown", (event) => (event.key === "Enter" || event.key === " ") && ask(event));
