/** What to draw: which directions, and which cones. */

import { type Run, variable } from "../draw/scene";
import { levelName } from "../names";
import { subscript } from "../numbers";
import type { Direction, Layer } from "../solver/types";
import { CONES, type ConeStyle } from "./palette";

export interface Axis {
  id: string;
  /** As plain text, for menus and screen readers. */
  name: string;
  label: (string | Run)[];
  direction: Direction;
}

export interface Plan {
  /** Of the leading block that is drawn. */
  order: number;
  /** The first two span the slice. A third one moves it. */
  axes: [Axis, Axis] | [Axis, Axis, Axis];
  /** With three axes: which coordinate of the bodies each one is. */
  space?: [number, number, number];
  layers: Layer[];
  zoom: number;
}

type Place = [row: number, column: number];

const indices = ([row, column]: Place) => `${row}${column > 9 ? "," : ""}${column}`;
const entryLabel = (place: Place): Run[] => [...variable("a"), { text: indices(place), style: "subscript" }];

export function entry(...place: Place): Axis {
  const direction = { entries: [place], opposed: [] };
  return { id: place.join(","), name: `a${subscript(indices(place))}`, label: entryLabel(place), direction };
}

function group(id: string, name: string, entries: Place[]): Axis {
  const listed = entries.slice(0, 2).flatMap((place) => [...entryLabel(place), ", "]);
  return { id, name, label: [`${name} `, ...listed, "…"], direction: { entries, opposed: [] } };
}

/** Every entry, and the groups of entries that can move together. */
export function directions(order: number): Axis[] {
  const all = Array.from({ length: order }, (_, index) => index + 1);
  const places = all.flatMap((row) => all.filter((column) => column >= row).map((column): Place => [row, column]));
  const apart = (...steps: number[]) => places.filter(([i, j]) => steps.includes(Math.min(j - i, order - j + i)));
  const groups = [
    order > 3 && group("neighbours", "neighbours", apart(1)),
    order > 3 && group("others", "non-neighbours", apart(...all.slice(1))),
    order > 5 && group("second", "second neighbours", apart(2)),
    order > 2 && group("off-diagonal", "off-diagonal", apart(...all)),
    group("diagonal", "diagonal", apart(0)),
  ];
  return [...groups.filter((axis) => axis !== false), ...places.map((place) => entry(...place))];
}

export function overlap(first: Axis, second: Axis): boolean {
  return first.direction.entries.some(([i, j]) => second.direction.entries.some(([k, l]) => i === k && j === l));
}

function halfOfDiagonal(sign: "+" | "−"): Axis {
  const [first, second]: [Place, Place] = [
    [1, 1],
    [2, 2],
  ];
  return {
    id: sign === "+" ? "sum" : "difference",
    name: `(a₁₁ ${sign} a₂₂)/2`,
    label: ["(", ...entryLabel(first), ` ${sign} `, ...entryLabel(second), ")/2"],
    direction: sign === "+" ? { entries: [first, second], opposed: [] } : { entries: [first], opposed: [second] },
  };
}

/** The coordinates of the bodies, as src/front/figure/cones/body.rs has them. */
export function spaceAxes(order: 2 | 3): [Axis, Axis, Axis] {
  return order === 2
    ? [halfOfDiagonal("−"), entry(1, 2), halfOfDiagonal("+")]
    : [entry(1, 2), entry(1, 3), entry(2, 3)];
}

/** Up to order 4 there are no others, since SPN = COP and DNN = CP. */
export const FOUR_CONES: Layer[] = [
  { cone: "copositive" },
  { cone: "nonnegative" },
  { cone: "semidefinite" },
  { cone: "completely-positive" },
];

/** The bodies of order 2 or 3, cut by a plane on which the coordinate `fixed` is constant. */
export function spacePlan(order: 2 | 3, fixed = 2, layers = FOUR_CONES): Plan {
  const space: Plan["space"] = fixed === 0 ? [1, 2, 0] : fixed === 1 ? [0, 2, 1] : [0, 1, 2];
  const all = spaceAxes(order);
  return { order, axes: space.map((index) => all[index]) as Plan["axes"], space, layers, zoom: 1 };
}

/** The plane along two directions. One that does not exist, or overlaps the other, gives way to the first that fits. */
export function planePlan(order: number, layers: Layer[], across?: string, up?: string, zoom = 1): Plan {
  const all = directions(order);
  const usual = order > 3 ? ["neighbours", "others"] : ["1,2", order === 3 ? "1,3" : "2,2"];
  const pick = (from: Axis[], ...ids: (string | undefined)[]) =>
    (ids.map((id) => from.find((axis) => axis.id === id)).find(Boolean) ?? from[0]) as Axis;
  const first = pick(all, across, usual[0]);
  const rest = all.filter((axis) => !overlap(first, axis));
  return { order, axes: [first, pick(rest, up, usual[1])], layers, zoom };
}

export function layerStyle(layer: Layer): ConeStyle {
  if (layer.cone !== "level") return CONES[layer.cone];
  return { ...CONES.level, short: levelName(layer) };
}
