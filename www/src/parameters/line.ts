/** The range of a single parameter, on a number line under its slider. */

import { element, fill } from "../dom";
import { usersProse } from "../math";
import type { ReportOf } from "../solver/types";
import type { Watched } from "../store";
import type { Conditions } from "./conditions";
import { middles, percent, sample } from "./region";
import type { Slider } from "./slider";
import { decimal, setValues, shareOf, type Window } from "./values";

type Intervals = NonNullable<ReportOf<"conditions">["intervals"]>;

/** The cells of a line whose range has no exact intervals, as for an angle. */
const CELLS = 100;

export function numberLine(
  text: string,
  slider: Slider,
  conditions: Watched<Conditions>,
  current: AbortSignal,
): HTMLElement {
  const node = element("div", { class: "number-line", role: "group", "aria-label": `The range of ${slider.name}` });
  let isDrawn = false;
  conditions.watch((outcome) => {
    if (!outcome || isDrawn) return;
    isDrawn = true;
    const intervals = outcome.answer?.report.intervals;
    slider.snapTo(intervals ? endsOf(intervals) : []);
    slider.window.watch(async (window, signal) => {
      const marks = intervals ? exactly(intervals, slider.name, window) : await sampled(text, slider, signal);
      const limits = [window.from, window.to].map((end) => element("span", { class: "limit" }, decimal(end)));
      fill(node, ...limits, ...marks);
    }, current);
  }, current);
  return node;
}

/** A single point has one end. */
function endsOf(intervals: Intervals) {
  const ends = intervals.flatMap(({ lower, upper }) => [lower, upper]).flatMap((end) => end ?? []);
  return ends.filter((end, index) => end.value !== ends[index - 1]?.value);
}

function bar(from: number, to: number): HTMLElement {
  const node = element("div", { class: "bar" });
  Object.assign(node.style, { left: percent(from), width: percent(to - from) });
  return node;
}

function exactly(intervals: Intervals, name: string, window: Window): HTMLElement[] {
  const bars = intervals.map(({ lower, upper }) =>
    bar(lower ? shareOf(window, lower.approximately) : 0, upper ? shareOf(window, upper.approximately) : 1),
  );
  const ends = endsOf(intervals).map(({ value, latex, exact, approximately, closed }) => {
    const label = exact ? usersProse(`$${latex}$`) : [approximately.toPrecision(4)];
    const attributes = {
      type: "button",
      class: closed ? "end closed" : "end",
      "aria-label": `Set ${name} to ${value}`,
    };
    const node = element("button", { ...attributes, onclick: () => setValues({ [name]: value }) }, ...label);
    node.style.left = percent(shareOf(window, approximately));
    return node;
  });
  return [...bars, ...ends];
}

async function sampled(text: string, { name, window }: Slider, signal: AbortSignal): Promise<HTMLElement[]> {
  const rows = middles(window.value, CELLS).map((value) => [value]);
  const inside = await sample(text, [name], rows, {}, signal);
  return inside.flatMap((isInside, cell) => {
    const end = inside.indexOf(false, cell);
    return isInside && !inside[cell - 1] ? bar(cell / CELLS, (end < 0 ? inside.length : end) / CELLS) : [];
  });
}
