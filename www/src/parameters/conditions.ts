/** The conditions on the parameters, each marked as holding or failing at the current values. */

import { button, element, fill } from "../dom";
import { copy } from "../export/clipboard";
import { usersProse } from "../math";
import { warn } from "../notice";
import { type Outcome, Solver } from "../solver/client";
import type { ReportOf } from "../solver/types";
import { Store, type Watched } from "../store";
import type { Values } from "./values";

export type Conditions = Outcome<{ report: ReportOf<"conditions"> }> | undefined;

/** Seconds. The command has no such limit. */
const TIME_LIMIT = 10;
/** Longer conditions would take seconds to typeset, and are only offered for copying. */
const LONGEST_TEX = 30_000;
const FORMATS = [
  ["latex", "LaTeX"],
  ["python", "Python"],
  ["c", "C"],
  ["mathematica", "Mathematica"],
] as const;

/** A worker of their own, so that the verdict never waits for the conditions or the region. */
export const analyst = new Solver();

export function watchConditions(text: string, values: Watched<Values>, current: AbortSignal): Watched<Conditions> {
  const conditions = new Store<Conditions>(undefined);
  const run = (at: Values, signal: AbortSignal) =>
    analyst.run("conditions", text, { at, timeLimit: TIME_LIMIT }, { signal });
  // The first run is never cut short by a drag. A value that cannot be read leaves the conditions unmarked.
  void run({}, current).then((unmarked) => {
    conditions.set(unmarked);
    if (!unmarked.answer || unmarked.answer.report.limit) return;
    values.watch(async (at, signal) => {
      const marked = await run(at, signal);
      conditions.set(marked.answer ? marked : unmarked);
    }, current);
  });
  return conditions;
}

export function conditionList(text: string, conditions: Watched<Conditions>, current: AbortSignal): HTMLElement {
  const node = element("div", { class: "conditions" }, element("p", {}, "Finding the conditions…"));
  let items: HTMLElement[] | undefined;
  conditions.watch((outcome) => {
    if (!outcome) return;
    if (outcome.failure) return fill(node, element("p", {}, `No conditions: ${outcome.failure.message}.`));
    const { report } = outcome.answer;
    if (report.limit) {
      return fill(node, element("p", {}, `No conditions: ${report.cause ?? "the time limit passed"}.`));
    }
    if (!items) {
      const isShort = report.conditions.reduce((sum, { latex }) => sum + latex.length, 0) <= LONGEST_TEX;
      items = (isShort ? report.conditions : []).map(({ latex }) =>
        element(
          "li",
          {},
          element("span", { role: "img" }),
          element("div", { tabindex: 0 }, ...usersProse(inPieces(latex))),
        ),
      );
      fill(node, element("p", {}, lead(report, isShort)), element("ul", {}, ...items), copyButtons(text, current));
    }
    for (const [index, item] of items.entries()) mark(item, report.conditions[index]?.holds);
  }, current);
  return node;
}

/** Each term of a long condition is a formula of its own, so that lines can break between them. */
function inPieces(latex: string): string {
  let depth = 0;
  const cut = latex.replace(/\\left|\\right|[{}()]| [+-] | \\text\{ (?:or|and) \} /g, (mark) => {
    if (mark.startsWith(" ")) return depth === 0 ? `$\u200b$ {}${mark}` : mark;
    depth += ["\\left", "{", "("].includes(mark) ? 1 : -1;
    return mark;
  });
  return `$${cut}$`;
}

function lead({ conditions, exact }: ReportOf<"conditions">, isShort: boolean): string {
  if (conditions.length === 0) return "It is copositive for all values.";
  if (!isShort) return `The ${conditions.length} conditions for copositivity are too long to show.`;
  return `It is copositive ${exact ? "exactly " : ""}when${conditions.length > 1 ? " all of these hold" : ""}:`;
}

function mark(item: HTMLElement, holds: boolean | null | undefined): void {
  const [name, sign] = holds === true ? ["holds", "✓"] : holds === false ? ["fails", "✗"] : ["open", "–"];
  item.className = name;
  item.firstElementChild?.setAttribute("aria-label", name);
  item.firstElementChild?.replaceChildren(sign);
}

function copyButtons(text: string, signal: AbortSignal): HTMLElement {
  const choice = ([to, title]: (typeof FORMATS)[number]) => {
    const click = async () => {
      const { answer } = await analyst.run("conditions", text, { to, timeLimit: TIME_LIMIT }, { signal });
      if (answer?.report.text) await copy(answer.report.text, `the conditions as ${title}`);
      else warn("Nothing was copied: the conditions were not found in time.");
    };
    return button(title, click, { class: "link", "aria-label": `Copy the conditions as ${title}` });
  };
  return element("div", { class: "copy" }, element("span", {}, "Copy as"), ...FORMATS.map(choice));
}
