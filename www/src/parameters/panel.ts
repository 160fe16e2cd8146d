/** The sliders of a matrix's parameters, the region where it is copositive, and its conditions. */

import "./parameters.css";
import { byId, element, fill } from "../dom";
import { geometer } from "../solver/client";
import { state } from "../state";
import { Store } from "../store";
import { conditionList, watchConditions } from "./conditions";
import { numberLine } from "./line";
import { plane } from "./plane";
import { Slider } from "./slider";
import { type Values, valuesOf } from "./values";

/** In characters. A longer name takes several lines. */
const WIDEST_NAME = 10;

/** Fills the place below the paste box. It stays until the next text has been read. */
export function showParameters(text: string, names: string[], order: number, current: AbortSignal): void {
  const place = byId("parameters");
  if (names.length === 0) {
    fill(place);
    return;
  }
  const values = new Store<Values>(valuesOf(names, state.value));
  const sliders = names.map((name) => new Slider(name));
  state.watchPart(
    (now) => JSON.stringify(valuesOf(names, now)),
    (json) => values.set(JSON.parse(json)),
    current,
  );
  for (const slider of sliders) {
    values.watchPart(
      (all) => all[slider.name] ?? "",
      async (value, signal) => slider.show(value, await asFloat(value, signal)),
      current,
    );
  }
  const longest = Math.max(...sliders.map(({ title }) => title.length));
  place.style.setProperty("--name", `${Math.min(longest + 1, WIDEST_NAME)}ch`);
  const conditions = watchConditions(text, values, current);
  const [first, second] = sliders;
  const region = second
    ? plane(text, sliders, values, order, current)
    : first && numberLine(text, first, conditions, current);
  const heading = element("h2", {}, names.length > 1 ? "Parameters" : "Parameter");
  fill(place, heading, ...sliders.map(({ node }) => node), region, conditionList(text, conditions, current));
}

/** Where a value lies on its slider. The solver works out one such as sqrt(5) - 1. */
async function asFloat(value: string, signal: AbortSignal): Promise<number> {
  if (Number.isFinite(Number(value))) return Number(value);
  const { answer } = await geometer.run("parse", "[t]", { set: { t: value }, digits: 15 }, { signal });
  const [numerator, denominator = "1"] = answer?.report.matrix[0]?.[0]?.split("/") ?? [];
  return Number(numerator) / Number(denominator);
}
