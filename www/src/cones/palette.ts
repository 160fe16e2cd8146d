/** Each cone's name, colour and line style, which are the same in every picture. */

import type { Colour } from "../draw/style";

export interface ConeStyle {
  short: string;
  name: string;
  colour: Colour;
  dash: number[];
}

export const CONES = {
  copositive: { short: "COP", name: "copositive", colour: "cop", dash: [] },
  spn: { short: "SPN", name: "semidefinite + nonnegative", colour: "spn", dash: [12, 5] },
  nonnegative: { short: "N", name: "nonnegative", colour: "nonnegative", dash: [0.5, 4.5] },
  semidefinite: { short: "PSD", name: "semidefinite", colour: "psd", dash: [6, 5] },
  "doubly-nonnegative": { short: "DNN", name: "doubly nonnegative", colour: "dnn", dash: [9, 4, 0.5, 4] },
  "completely-positive": { short: "CP", name: "completely positive", colour: "cp", dash: [3, 4] },
  outer: { short: "Outer", name: "cone of a partition", colour: "outer", dash: [16, 4, 4, 4] },
  inner: { short: "Inner", name: "cone of a partition", colour: "inner", dash: [20, 4] },
  level: { short: "Level", name: "of a hierarchy", colour: "level", dash: [8, 4, 0.5, 4, 0.5, 4] },
} satisfies Record<string, ConeStyle>;

export type ConeName = keyof typeof CONES;
