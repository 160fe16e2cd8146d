/** A picture is a list of shapes in CSS pixels. The same list paints a canvas or becomes an SVG file. */

import type { Watched } from "../store";
import type { Colour, TextSize } from "./style";

export type Point = readonly [x: number, y: number];

export interface Size {
  width: number;
  height: number;
}

export interface Paint {
  fill?: Colour;
  stroke?: Colour;
  /** Of the stroke. The default is 1. */
  width?: number;
  dash?: number[];
  /** Of the fill and the stroke, from 0 to 1. The default is 1. */
  opacity?: number;
}

/** A stretch of text in one style. */
export interface Run {
  text: string;
  style?: "variable" | "subscript" | "superscript" | "bold";
}

export type Label = string | (string | Run)[];

export interface TextStyle {
  size?: TextSize;
  colour?: Colour;
  align?: "start" | "middle" | "end";
  /** Outlines the letters in the paper's colour, so that they can stand on a picture. */
  halo?: boolean;
}

export type Shape =
  | ({ kind: "path"; lines: readonly (readonly Point[])[]; closed: boolean } & Paint)
  | ({ kind: "circle"; centre: Point; radius: number } & Paint)
  | ({ kind: "text"; at: Point; runs: Run[] } & TextStyle)
  /** Shapes that move together. A canvas keeps the pixels of a group that `isCostly`, for as long as it is reused. */
  | { kind: "group"; shapes: Shape[]; shift?: Point; isCostly?: true };

export interface Picture {
  shapes: Shape[];
  /** What a screen reader says. */
  description: string;
  /** The value under the pointer, and the point that it belongs to. */
  probe?(pointer: Point): { at: Point; label: Label } | undefined;
  click?(pointer: Point): void;
  /** A click that came from a finger. */
  tap?(pointer: Point): void;
  /** Called when the pointer goes down. What it returns follows the pointer until it lifts. */
  drag?(pointer: Point, isFinger: boolean): ((pointer: Point) => void) | undefined;
  /** Does a finger here take hold of something? Anywhere else, a swipe up or down scrolls the page. */
  holds?(pointer: Point): boolean;
  /** Enlarges the picture by a factor, and brings what is at `from` to `to`. */
  zoom?(factor: number, from: Point, to: Point): void;
  /** The picture is drawn anew whenever this changes. */
  follows?: Watched<unknown>;
  /** Answers a key while the picture has the focus, and tells whether it did. */
  key?(event: KeyboardEvent): boolean;
}

/** Lays a picture out for a size. */
export type Drawing = (size: Size) => Picture;

export const lines = (lines: readonly (readonly Point[])[], paint: Paint): Shape => ({
  kind: "path",
  lines,
  closed: false,
  ...paint,
});

/** Filled by the even-odd rule, so an outline inside another is a hole. */
export const polygons = (lines: readonly (readonly Point[])[], paint: Paint): Shape => ({
  kind: "path",
  lines,
  closed: true,
  ...paint,
});

export const circle = (centre: Point, radius: number, paint: Paint): Shape => ({
  kind: "circle",
  centre,
  radius,
  ...paint,
});

/** `at` is on the middle of the line's height. */
export const text = (at: Point, label: Label, style: TextStyle = {}): Shape => ({
  kind: "text",
  at,
  runs: [label].flat().map((run) => (typeof run === "string" ? { text: run } : run)),
  ...style,
});

export const rectangle = (x: number, y: number, width: number, height: number): Point[] => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
];

export const shifted = (shapes: Shape[], shift: Point): Shape => ({ kind: "group", shapes, shift });

export const isWithin = (reach: number, [x, y]: Point, [toX, toY]: Point) => Math.hypot(toX - x, toY - y) <= reach;

/** The point so many pixels past `to`, as seen from `from`. */
export function beyond(from: Point, to: Point, pixels: number): Point {
  const [x, y] = [to[0] - from[0], to[1] - from[1]];
  const share = pixels / Math.max(Math.sqrt(x * x + y * y), 0.5);
  return [to[0] + share * x, to[1] + share * y];
}

export function variable(name: string, index?: number): Run[] {
  const letter: Run = { text: name, style: "variable" };
  return index === undefined ? [letter] : [letter, { text: String(index), style: "subscript" }];
}
