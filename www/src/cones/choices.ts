/** The Cones tab's part of the state. A link may hold anything, so each value is checked as it is read. */

import { HIERARCHIES } from "../names";
import type { Hierarchy, Layer } from "../solver/types";
import { state } from "../state";
import { CONES, type ConeName } from "./palette";
import { FOUR_CONES, type Plan, planePlan, spacePlan } from "./plan";

/** As in src/front/figure/cones/frame.rs. */
const LARGEST_PLANE = 10;
export const VIEWS = { pair: "2×2 cones", triple: "3×3 slices", plane: "Any plane" };
export const BISECTIONS = [0, 1, 2, 3, 4, 6, 8, 16, 32, 64, 128, 256];
export const LEVELS = [0, 1, 2, 3, 4, 6, 8, 12];
export const ZOOMS = [0.25, 0.5, 1, 2, 4, 8, 16, 32, 64];

export type ViewName = keyof typeof VIEWS;

export interface Choices {
  view: ViewName;
  /** The coordinate that is constant on the cutting plane. */
  fixed: number;
  across?: string;
  up?: string;
  zoom: number;
  shown: ConeName[];
  bisections: number;
  hierarchy: Hierarchy;
  level: number;
}

export function choose(changes: Record<string, string | number>): void {
  const entries = Object.entries(changes).map(([key, value]) => [key, String(value)]);
  state.update({ cones: { ...state.value.cones, ...Object.fromEntries(entries) } });
}

export function choices(order: number): Choices {
  const saved = state.value.cones;
  const among = <Value>(key: string, values: Value[], usual: Value) =>
    values.find((value) => String(value) === saved[key]) ?? usual;
  const natural = order <= 2 ? "pair" : order === 3 ? "triple" : "plane";
  // A matrix of another order opens in the view that suits it.
  const view = saved.order === String(order) ? among("view", Object.keys(VIEWS) as ViewName[], natural) : natural;
  const hidden = (saved.hidden ?? "outer inner level").split(" ");
  return {
    view,
    fixed: among("fixed", [0, 1, 2], 2),
    across: saved.across,
    up: saved.up,
    zoom: among("zoom", ZOOMS, 1),
    shown: (Object.keys(CONES) as ConeName[]).filter((cone) => !hidden.includes(cone)),
    bisections: among("bisections", BISECTIONS, order <= 2 ? 3 : order === 3 ? 16 : 128),
    hierarchy: among("hierarchy", Object.keys(HIERARCHIES) as Hierarchy[], "k"),
    level: among("level", LEVELS, 1),
  };
}

export function plan(
  { view, fixed, across, up, zoom, shown, bisections, hierarchy, level }: Choices,
  order: number,
): Plan {
  if (view !== "plane")
    return spacePlan(
      view === "pair" ? 2 : 3,
      fixed,
      FOUR_CONES.filter(({ cone }) => shown.includes(cone)),
    );
  const layer = (cone: ConeName): Layer =>
    cone === "level"
      ? { cone, hierarchy, level }
      : cone === "inner" || cone === "outer"
        ? { cone, bisections }
        : { cone };
  return planePlan(Math.min(Math.max(order, 2), LARGEST_PLANE), shown.map(layer), across, up, zoom);
}
