/**
 * The bodies, cut open at a plane. What lies between the plane and the viewer is taken away, and leaves an outline.
 * The bodies are convex and nested, so a fixed order of their parts paints them correctly.
 */

import { dot, type Projection, silhouette, type Vector } from "../draw/camera";
import { type Point, polygons, type Shape } from "../draw/scene";
import { centre, clipped, facesViewer, lit } from "../draw/solid";
import type { Body, Facet } from "../solver/types";
import type { Solid } from "./bodies";
import { nameShape, names } from "./labels";
import { CONES, type ConeStyle } from "./palette";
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
  outline(): Point[];
  whole(): Point[];
}

/** The cut goes this much deeper, so that a wall which lies in the plane becomes a cut face. */
const DEEPER = 1e-6;

/** For each body: the facets behind its last cut, and the corners of the cut face. Turning seldom changes them. */
const lastCuts = new WeakMap<Body, { key: string; facets: Facet[]; face: Vector[] }>();

function cutOpen(body: Body, { axis, level }: Cut, away: number) {
  const [last, key] = [lastCuts.get(body), `${axis} ${level} ${away}`];
  if (last?.key === key) return last;
  const depth = (at: Vector) => away * (at[axis] - level) - DEEPER;
  const face: Vector[] = [];
  const facets = body.facets.flatMap((facet) => {
    const depths = facet.corners.map(depth);
    if (depths.every((value) => value < 0)) return [];
    if (depths.every((value) => value >= 0)) return facet;
    const corners = clipped(facet.corners, depths);
    face.push(...corners.filter((at) => depth(at) < DEEPER));
    return { kind: facet.kind, corners, normals: clipped(facet.normals, depths) };
  });
  lastCuts.set(body, { key, facets, face });
  return { facets, face };
}

/** The corners that may lie on the outline: those of flat facets, and of those that turn away from the viewer. */
function rim(facets: Facet[], { eye, place }: Projection): Point[] {
  const faces = (normal: Vector) => dot(normal, eye) > 0;
  return facets
    .filter(({ kind, normals }) => kind !== "curved" || normals.some(faces) !== normals.every(faces))
    .flatMap(({ corners }) => corners.map(place));
}

function remainder({ layer, body }: Solid, cut: Cut, projection: Projection): Remainder {
  const left = cutOpen(body, cut, projection.eye[cut.axis] > 0 ? -1 : 1);
  const [front, back]: [Facet[], Facet[]] = [[], []];
  for (const facet of left.facets) (facesViewer(facet, projection) ? front : back).push(facet);
  const face = silhouette(left.face.map(projection.place));
  return {
    style: layerStyle(layer),
    front,
    back,
    face,
    outline: () => silhouette([...face, ...rim(left.facets, projection)]),
    whole: () => silhouette(rim(body.facets, projection)),
  };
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
    ...closed.map(({ whole, style }) => polygons([whole()], { stroke: style.colour, opacity: 0.55, dash: [2, 4] })),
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
  const pale = facets
    .filter(isPale)
    .flatMap((facet) => [
      polygons(outlines([facet]), { fill: "paper" }),
      polygons(outlines([facet]), { fill: colour, opacity: 0.13 + 0.2 * projection.light(facet.normals[0] as Vector) }),
    ]);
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
  // Where COP is curved it is PSD, whose front hides that part.
  const outermost =
    cop && psd
      ? painted(
          cop.style,
          cop.back.filter(({ kind }) => kind !== "curved"),
          projection,
          -1,
        )
      : walls(cop);
  return [...outermost, ...round(behind), ...walls(n), ...(cp ? walls(cp) : round(inside)), ...round(before)];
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
      : body.outline();
  const around = (all.some(isOpen) ? all : []).map((body) => ({
    style: body.style,
    area: inSight(body),
    line: [],
    isMute: !isOpen(body),
  }));
  const onSurfaces = all
    .filter((body) => !isOpen(body) && !hasFace(body))
    .flatMap(({ front, style }) => {
      // An unbounded body is named where the window cuts it off. At order 2, N covers the others there.
      const ends = front.filter(({ kind }) => kind === "window");
      const isCovered = ends.length > 0 && all.length > 1 && style !== CONES.nonnegative;
      const seen = (ends.length > 0 ? ends.slice(0, 1) : front.filter(({ kind }) => kind === "curved")).flatMap(
        ({ corners }) => corners,
      );
      return seen.length > 0 && !isCovered ? nameShape(projection.place(centre(seen)), style) : [];
    });
  return [...names(around, taken), ...onSurfaces, ...onFaces];
}
