/** Lit, opaque surfaces as plain polygons, so that they paint a canvas and become an SVG file alike. */

import type { Facet } from "../solver/types";
import { dot, type Projection, type Vector } from "./camera";
import { beyond, type Point, polygons, type Shape } from "./scene";
import type { Colour } from "./style";

/** A curved surface is painted in this many tones. More would not be told apart. */
const TONES = 32;

/** The part of a convex polygon where a linear function is not negative, from its values at the corners. */
export function clipped<Corner extends readonly number[]>(corners: readonly Corner[], values: number[]): Corner[] {
  const kept: Corner[] = [];
  for (let index = 0; index < corners.length; index++) {
    const next = (index + 1) % corners.length;
    const from = corners[index] as Corner;
    const here = values[index] as number;
    const there = values[next] as number;
    if (here >= 0) kept.push(from);
    if (here * there >= 0) continue;
    const to = corners[next] as Corner;
    const share = here / (here - there);
    kept.push(from.map((start, k) => start + share * ((to[k] as number) - start)) as unknown as Corner);
  }
  return kept;
}

export function centre(points: readonly Vector[]): Vector {
  const mean = (k: 0 | 1 | 2) => points.reduce((sum, point) => sum + point[k], 0) / points.length;
  return [mean(0), mean(1), mean(2)];
}

export const facesViewer = ({ normals }: Facet, { eye }: Projection) =>
  normals.reduce((sum, normal) => sum + dot(normal, eye), 0) > 0;

/**
 * Facets of which none hides another, with the light running smoothly across them.
 * Each tone is one shape, painted over the darker ones, which leaves no seams. `side` is −1 to light the inside.
 */
export function lit(facets: Facet[], surface: Colour, projection: Projection, side: 1 | -1 = 1): Shape[] {
  const tones = Array.from({ length: TONES + 1 }, (): Point[][] => []);
  for (const { corners, normals } of facets) {
    const outline = corners.map(projection.place);
    const lights = normals.map((normal) => TONES * (0.5 + side * (projection.light(normal) - 0.5)));
    const darkest = Math.floor(Math.min(...lights));
    const brightest = Math.max(...lights);
    tones[darkest]?.push(outline);
    for (let tone = darkest + 1; tone < brightest; tone++) {
      tones[tone]?.push(
        clipped(
          outline,
          lights.map((light) => light - tone),
        ),
      );
    }
  }
  return tones.flatMap((parts, tone) =>
    parts.length > 0 ? polygons(parts, { fill: { surface, light: (tone + 0.5) / TONES } }) : [],
  );
}

/** A flat polygon of a surface that may hide parts of itself. */
export interface Tile {
  corners: readonly Vector[];
  normal: Vector;
  surface: Colour;
  edge?: Colour;
}

/** The normal of a triangle, towards the side from which its corners run anticlockwise. */
export function normalOf([a, b, c]: readonly [Vector, Vector, Vector]): Vector {
  const part = (i: 0 | 1 | 2, j: 0 | 1 | 2) => (b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i]);
  return [part(1, 2), part(2, 0), part(0, 1)];
}

/** The items from the farthest to the nearest. */
export function farFirst<Item>(items: Item[], where: (item: Item) => Vector, { eye }: Projection): Item[] {
  const ranked = items.map((item) => ({ item, nearness: dot(where(item), eye) }));
  return ranked.sort((a, b) => a.nearness - b.nearness).map(({ item }) => item);
}

/** A tile with no edge is drawn this many pixels too large, which closes the seams at less cost than a stroke. */
const OVERLAP = 0.9;

/** Lights whichever side is seen. */
export function litTile({ corners, normal, surface, edge }: Tile, projection: Projection): Shape {
  const light = projection.light(normal);
  const fill = { surface, light: dot(normal, projection.eye) > 0 ? light : 1 - light };
  const outline = corners.map(projection.place);
  if (edge) return polygons([outline], { fill, stroke: edge, width: 0.6 });
  const middle = projection.place(centre(corners));
  return polygons([outline.map((at) => beyond(middle, at, OVERLAP))], { fill });
}
