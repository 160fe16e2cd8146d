import { button, element } from "../dom";
import { warn } from "../notice";
import { type Failure, geometer } from "../solver/client";
import type { Notation } from "../solver/types";
import { copy } from "./clipboard";

type Rows = readonly (readonly (string | number)[])[];

const FORMATS: [Notation, string][] = [
  ["latex", "LaTeX"],
  ["matlab", "MATLAB"],
  ["numpy", "NumPy"],
  ["csv", "CSV"],
];

/** Buttons that copy a matrix in other tools' notations. `matrix` gives rows of any shape, or the text in the box. */
export function copyControl(name: string, matrix: () => Rows | string, lead = "Copy as"): HTMLElement {
  const choice = ([to, title]: [Notation, string]) => {
    const click = async () => {
      const { text, failure } = await write(matrix(), to);
      if (failure) warn(`Nothing was copied: ${failure.message}`);
      else await copy(text ?? "", `${name} as ${title}`);
    };
    return button(title, click, { class: "link", "aria-label": `Copy ${name} as ${title}` });
  };
  return element("div", { class: "copy" }, element("span", {}, lead), ...FORMATS.map(choice));
}

async function write(matrix: Rows | string, to: Notation): Promise<{ text?: string; failure?: Failure }> {
  const { signal } = new AbortController();
  if (typeof matrix === "string") {
    const { answer, failure } = await geometer.run("parse", matrix, { to }, { signal });
    return { text: answer?.report.text ?? undefined, failure };
  }
  const { answer, failure } = await geometer.sketch(JSON.stringify(matrix), { sketch: "table", to }, signal);
  return { text: answer?.text, failure };
}
