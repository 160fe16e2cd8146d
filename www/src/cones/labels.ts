/** Where the name of each region goes. */

import { type Point, type Shape, text } from "../draw/scene";
import type { ConeStyle } from "./palette";

export interface Named {
  style: ConeStyle;
  /** A convex outline on the screen. Each hides the ones before it. */
  area: Point[];
  /** A region with no room of its own has its name on this line. */
  line: Point[];
  /** It hides others, and has its own name elsewhere. */
  isMute?: boolean;
}

/** In pixels: a name needs this much room on every side, and more than `AMPLE` is no better. */
const [ROOM, AMPLE] = [6, 26];
/** The points that are tried along each side of a region, and the least length of a side that counts. */
const [SAMPLES, SHORTEST_SIDE] = [13, 7];

/** How far a point is inside a convex outline. It is negative outside. */
function depthIn(outline: Point[]): (point: Point) => number {
  const corners: Point[] = [];
  for (const at of outline) {
    const last = corners.at(-1);
    if (!last || Math.hypot(at[0] - last[0], at[1] - last[1]) > SHORTEST_SIDE) corners.push(at);
  }
  if (corners.length < 3) return () => Number.NEGATIVE_INFINITY;
  const mean = (k: 0 | 1) => corners.reduce((sum, at) => sum + at[k], 0) / corners.length;
  const [x, y] = [mean(0), mean(1)];
  const sides = corners.map(([x0, y0], index) => {
    const [x1, y1] = corners[(index + 1) % corners.length] as Point;
    const length = Math.hypot(x1 - x0, y1 - y0) * Math.sign((x1 - x0) * (y - y0) - (y1 - y0) * (x - x0)) || 1;
    return { a: (y0 - y1) / length, b: (x1 - x0) / length, x0, y0 };
  });
  return (at) => {
    let least = Number.POSITIVE_INFINITY;
    for (const { a, b, x0, y0 } of sides) least = Math.min(least, a * (at[0] - x0) + b * (at[1] - y0));
    return least;
  };
}

function samples(area: Point[]): Point[] {
  const [xs, ys] = ([0, 1] as const).map((k) => {
    const all = area.map((at) => at[k]);
    const [low, high] = [Math.min(...all), Math.max(...all)];
    return Array.from({ length: SAMPLES }, (_, index) => low + ((index + 0.5) * (high - low)) / SAMPLES);
  }) as [number[], number[]];
  return xs.flatMap((x) => ys.map((y): Point => [x, y]));
}

/** Points spread along a line, without its ends. */
function along(line: Point[]): Point[] {
  const spread = line.slice(1).flatMap(([x, y], index) => {
    const [fromX, fromY] = line[index] as Point;
    const count = Math.ceil(Math.hypot(x - fromX, y - fromY) / AMPLE);
    return Array.from(
      { length: count },
      (_, k): Point => [fromX + ((x - fromX) * k) / count, fromY + ((y - fromY) * k) / count],
    );
  });
  return spread.length > 6 ? spread.slice(2, -1) : spread;
}

export const nameShape = (at: Point, { short, colour }: ConeStyle): Shape =>
  text(at, [{ text: short, style: "bold" }], { size: "body", colour, align: "middle", halo: true });

/** Each name stands where its region has most room, and clear of the other names and of the points in `taken`. */
export function names(regions: Named[], taken: Point[]): Shape[] {
  const depths = regions.map(({ area }) => depthIn(area));
  const occupied = [...taken];
  const clear = (at: Point) =>
    Math.min(...occupied.map((other) => Math.hypot((at[0] - other[0]) / 1.5, at[1] - other[1]))) - 16;
  const best = (points: Point[], score: (at: Point) => number) =>
    points
      .map((at) => ({ at, score: score(at) }))
      .reduce((a, b) => (b.score > a.score ? b : a), { at: [0, 0], score: 0 });
  const inside = regions.map(({ area, isMute }, index) => {
    const found = best(area.length > 2 && !isMute ? samples(area) : [], (at) => {
      const own = depths[index]?.(at) ?? 0;
      if (own < ROOM) return 0;
      const others = depths.map((depth, other) => (other > index ? -depth(at) : Math.abs(depth(at))));
      return Math.min(...others, clear(at), AMPLE + own / 100);
    });
    if (found.score < ROOM) return undefined;
    occupied.push(found.at);
    return found.at;
  });
  return regions.flatMap(({ style, line }, index) => {
    if (inside[index]) return nameShape(inside[index], style);
    // On a stretch that it shares with no other outline, if there is one.
    const apart = (at: Point) =>
      Math.min(...depths.map((depth, other) => (other === index ? ROOM : Math.abs(depth(at)))));
    const found = best(along(line), (at) => Math.min(clear(at), AMPLE) + apart(at));
    if (found.score === 0) return [];
    occupied.push(found.at);
    return nameShape(found.at, style);
  });
}
