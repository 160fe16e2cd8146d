/**
 * The bodies, cut open at a plane. What lies between the plane and the viewer is taken away, and leaves an outline.
 * The bodies are convex and nested, so a fixed order of their parts paints them correctly.
 */

import { type Projection, silhouette, type Vector } from "../draw/camera";
import { type Point, polygons, type Shape } from "../draw/scene";
import { centre, clipped, facesViewer, lit } from "../draw/solid";
import type { Facet } from "../solver/types";
import type { Solid } from "./bodies";
import { nameShape, names } from "./labels";
import type { ConeStyle } from "./palette";
import { layerStyle } from "./plan";

/** The plane on which a coordinate has a value. */
export interface Cut {
  axis: 0 | 1 | 2;
  level: number;
}

/** What is left of a body behind the plane. */
interface Remainder {
  style: ConeStyle;
  front: Facet[];
  back: Facet[];
  /** On the screen: the outlines of the cut face, of the remainder, and of the whole body. */
  face: Point[];
  outline: Point[];
  whole: Point[];
}

/** The cut goes this much deeper, so that a wall which lies in the plane becomes a cut face. */
const DEEPER = 1e-6;

function remainder({ layer, body }: Solid, { axis, level }: Cut, projection: Projection): Remainder {
  const away = projection.eye[axis] > 0 ? -1 : 1;
  const depth = (at: Vector) => away * (at[axis] - level) - DEEPER;
  const [front, back, face]: [Facet[], Facet[], Point[]] = [[], [], []];
  for (const facet of body.facets) {
    const depths = facet.corners.map(depth);
    if (depths.every((value) => value < 0)) continue;
    const isWhole = depths.every((value) => value >= 0);
    const part = isWhole
      ? facet
      : { kind: facet.kind, corners: clipped(facet.corners, depths), normals: clipped(facet.normals, depths) };
    if (!isWhole) face.push(...part.corners.filter((at) => depth(at) < DEEPER).map(projection.place));
    (facesViewer(facet, projection) ? front : back).push(part);
  }
  const points = distinctCorners(body);
  const outline = silhouette([...face, ...points.filter((at) => depth(at) >= 0).map(projection.place)]);
  const whole = silhouette([...outline, ...points.filter((at) => depth(at) < 0).map(projection.place)]);
  return { style: layerStyle(layer), front, back, face: silhouette(face), outline, whole };
}

const knownCorners = new WeakMap<Solid["body"], Vector[]>();

function distinctCorners(body: Solid["body"]): Vector[] {
  const known = knownCorners.get(body);
  if (known) return known;
  const corners = body.facets.flatMap((facet) => facet.corners);
  const distinct = [...new Map(corners.map((at) => [at.map((value) => value.toFixed(6)).join(), at])).values()];
  knownCorners.set(body, distinct);
  return distinct;
}

/** The four cones, of which any may be switched off. */
interface Cones {
  cop?: Remainder;
  n?: Remainder;
  psd?: Remainder;
  cp?: Remainder;
}

export function cutaway(solids: Solid[], order: number, cut: Cut, projection: Projection, taken: Point[]): Shape[] {
  const [cop, n, psd, cp] = ["copositive", "nonnegative", "semidefinite", "completely-positive"].map((cone) => {
    const solid = solids.find(({ layer }) => layer.cone === cone);
    return solid && remainder(solid, cut, projection);
  });
  const all = [cop, n, psd, cp].filter((body) => body !== undefined);
  // At order 3 an unbounded cone would hide all that it holds, so its walls towards the viewer are left out.
  const isOpen = (body: Remainder) => order === 3 && (body === cop ? all.length > 1 : body === n && !!(psd ?? cp));
  const surfaces = (order === 2 ? halves : octants)({ cop, n, psd, cp }, projection, isOpen);
  const closed = all.filter((body) => !isOpen(body));
  return [
    ...closed.map(({ whole, style }) => polygons([whole], { stroke: style.colour, opacity: 0.55, dash: [2, 4] })),
    ...surfaces,
    // At order 2 the others cover all of COP's face, and only this rim shows it.
    polygons(cop && !isOpen(cop) ? [cop.face] : [], { stroke: "cop", width: 7 }),
    ...closed.map(({ face, style }) => polygons([face], { fill: { surface: style.colour, light: 0.98 } })),
    ...closed.map(({ face, style }) => polygons([face], { stroke: style.colour, width: 1.75 })),
    ...labels(all, isOpen, projection, taken),
  ];
}

/** Facets of one body, with a line along the edges of the flat ones. From inside, the window's walls are paler. */
function painted({ colour }: ConeStyle, facets: Facet[], projection: Projection, side: 1 | -1 = 1): Shape[] {
  const outlines = (some: Facet[]) => some.map(({ corners }) => corners.map(projection.place));
  const isPale = ({ kind }: Facet) => side === -1 && kind === "window";
  const pale = facets.filter(isPale).map((facet) => {
    const light = 1.22 - 0.2 * projection.light(facet.normals[0] as Vector);
    return polygons(outlines([facet]), { fill: { surface: colour, light } });
  });
  const walls = facets.filter((facet) => !isPale(facet));
  return [
    ...pale,
    ...lit(walls, colour, projection, side),
    polygons(outlines(walls.filter(({ kind }) => kind !== "curved")), {
      stroke: colour,
      width: side === -1 ? 1.75 : 1,
    }),
  ];
}

/** At order 2 the plane a₁₂ = 0 splits every body. On each side the outer ones cover the inner ones. */
function halves({ cop, n, psd, cp }: Cones, projection: Projection): Shape[] {
  const half = (bodies: (Remainder | undefined)[], keep: (depth: number) => boolean) =>
    bodies.flatMap((body) => {
      const facets = body?.front.filter(({ corners }) => keep(centre(corners)[1])) ?? [];
      return body ? painted(body.style, facets, projection) : [];
    });
  const negative = half([psd ?? cop], (depth) => depth < 0);
  // The wall on that plane lies inside PSD and COP.
  const positive = half([n ?? cop ?? cp ?? psd], (depth) => depth > 0 || (depth === 0 && !(psd ?? cop)));
  return projection.eye[1] > 0 ? [...negative, ...positive] : [...positive, ...negative];
}

/** At order 3 the walls of N split space into octants, and one with more sides towards the viewer is nearer. */
function octants({ cop, n, psd, cp }: Cones, projection: Projection, isOpen: (body: Remainder) => boolean): Shape[] {
  const nearness = (at: Vector) => at.filter((value, k) => value * (projection.eye[k] ?? 0) > 0).length;
  const [behind, before, inside]: [Facet[], Facet[], Facet[]] = [[], [], []];
  const middle = nearness([1, 1, 1]);
  for (const facet of psd?.front ?? []) {
    const at = centre(facet.corners);
    (at.every((value) => value > 0) ? inside : nearness(at) > middle ? before : behind).push(facet);
  }
  const walls = (body: Remainder | undefined) =>
    !body
      ? []
      : isOpen(body)
        ? painted(body.style, body.back, projection, -1)
        : painted(body.style, body.front, projection);
  const round = (facets: Facet[]) => (psd ? lit(facets, psd.style.colour, projection) : []);
  return [...walls(cop), ...round(behind), ...walls(n), ...(cp ? walls(cp) : round(inside)), ...round(before)];
}

/** A body has its name on its cut face, or else on a part of it that is in sight. */
function labels(
  all: Remainder[],
  isOpen: (body: Remainder) => boolean,
  projection: Projection,
  taken: Point[],
): Shape[] {
  const hasFace = (body: Remainder) => !isOpen(body) && body.face.length > 2;
  const onFaces = names(
    all.filter(hasFace).map(({ style, face }) => ({ style, area: face, line: face })),
    taken,
  );
  const inSight = (body: Remainder) =>
    isOpen(body)
      ? silhouette(body.back.flatMap(({ corners, kind }) => (kind === "curved" ? [] : corners.map(projection.place))))
      : body.outline;
  const around = all.map((body) => ({ style: body.style, area: inSight(body), line: [] }));
  const openNames = new Set(all.filter(isOpen).map(({ style }) => style.short));
  const onWalls = names(around, taken).filter(
    (name) => name.kind === "text" && openNames.has(name.runs[0]?.text ?? ""),
  );
  const onSurfaces = all
    .filter((body) => !isOpen(body) && !hasFace(body))
    .flatMap(({ front, style }) => {
      const curved = front.filter(({ kind }) => kind === "curved");
      const seen = (front.some(({ kind }) => kind === "window") ? front : curved).flatMap(({ corners }) => corners);
      return seen.length > 0 ? nameShape(projection.place(centre(seen)), style) : [];
    });
  return [...onWalls, ...onSurfaces, ...onFaces];
}
