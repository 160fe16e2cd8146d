/** The simplex of order 4 in space, with the part on which the form is low, or with the cells of a partition. */

import { dot, Projection, savedCamera, turning, type Vector } from "../draw/camera";
import {
  beyond,
  circle,
  type Drawing,
  lines,
  type Picture,
  polygons,
  type Shape,
  type Size,
  text,
  variable,
} from "../draw/scene";
import { centre, facesViewer, farFirst, litTile, normalOf } from "../draw/solid";
import type { Colour } from "../draw/style";
import { counted, toFloat } from "../numbers";
import type { Tetrahedron } from "../solver/types";
import { type Cell, STATES } from "./cells";
import { valueIs } from "./labels";
import { legend } from "./plot";

const camera = savedCamera("tetrahedron", { turn: 44, tilt: 18 });

/** As in src/front/figure/tetrahedron.rs. */
const CORNERS: Vector[] = [
  [-Math.sqrt(2 / 3), -Math.SQRT2 / 3, -1 / 3],
  [Math.sqrt(2 / 3), -Math.SQRT2 / 3, -1 / 3],
  [0, (2 * Math.SQRT2) / 3, -1 / 3],
  [0, 0, 1],
];
const EDGES = [
  [0, 1],
  [0, 2],
  [0, 3],
  [1, 2],
  [1, 3],
  [2, 3],
];

const scaled = ([x, y, z]: Vector, factor: number): Vector => [factor * x, factor * y, factor * z];
const towards = (from: Vector, to: Vector, share: number) =>
  from.map((start, k) => start + share * ((to[k] ?? 0) - start)) as unknown as Vector;

/** The contents between the tetrahedron's far sides and its near edges. */
function framed(size: Size, description: string, contents: (projection: Projection) => Shape[]): Picture {
  const projection = new Projection(camera.value, { rings: CORNERS.map(([x, y, z]) => [z, Math.hypot(x, y)]) }, size);
  const points = CORNERS.map(projection.place);
  // The side opposite a corner faces away from it.
  const isFar = CORNERS.map((corner) => dot(corner, projection.eye) > 0);
  const isHidden = (edge: number[]) => isFar.every((far, side) => far || edge.includes(side));
  const stroke = (edges: number[][]) => edges.map((edge) => points.filter((_, k) => edge.includes(k)));
  const walls = CORNERS.flatMap((corner, side) =>
    isFar[side]
      ? polygons([points.toSpliced(side, 1)], { fill: "muted", opacity: 0.24 - 0.2 * projection.light(corner) })
      : [],
  );
  const middle = projection.place([0, 0, 0]);
  const names = points.map((at, index) =>
    text(beyond(middle, at, 15), variable("e", index + 1), { size: "large", align: "middle", halo: true }),
  );
  return {
    shapes: [
      ...walls,
      lines(stroke(EDGES.filter(isHidden)), { stroke: "muted", dash: [3, 4] }),
      ...contents(projection),
      lines(stroke(EDGES.filter((edge) => !isHidden(edge))), { stroke: "muted", width: 1.5 }),
      ...names,
    ],
    description: `${description} The arrow keys turn it.`,
    ...turning(camera),
  };
}

export function lowRegion(figure: Tetrahedron): Drawing {
  const { facets, sides, point, level } = figure;
  const surface: Colour = level === 0 ? { ramp: "negative", depth: 0.72 } : { ramp: "positive", depth: 0.68 };
  const tiles = facets.map((facet) => ({
    ...facet,
    middle: centre(facet.corners),
    normal: centre(facet.normals),
    surface,
  }));
  const description = `The quadratic form on the tetrahedron, with the part on which it is ${level === 0 ? "negative" : "lowest"} as a solid.`;
  return (size) =>
    framed(size, description, (projection) => {
      const seen = tiles.filter((tile) => facesViewer(tile, projection));
      const patches = sides.map((outlines, side) => {
        const normal = scaled(CORNERS[side] as Vector, -1);
        const placed = outlines.map((outline) => outline.map(projection.place));
        const fill = { surface, light: projection.light(normal) };
        return polygons(dot(normal, projection.eye) > 0 ? placed : [], {
          fill,
          stroke: level === 0 ? "negative" : "positive",
        });
      });
      const [x, y] = projection.place(point);
      return [
        ...farFirst(seen, ({ middle }) => middle, projection).map((tile) => litTile(tile, projection)),
        ...patches,
        circle([x, y], 5, { fill: "ink", stroke: "paper", width: 2 }),
        text([x + 10, y - 11], variable("x"), { size: "large", halo: true }),
        circle([12, 14], 7, { fill: surface }),
        text([26, 14], valueIs(figure, level, "<"), { size: "body" }),
      ];
    });
}

/** Each cell is drawn at this share of its size, so that a gap parts it from its neighbours. */
const SHRUNK = 0.94;

const SURFACES: Record<Cell["state"], Colour> = {
  nonnegative: { ramp: "positive", depth: 0.6 },
  semidefinite: "psd",
  spn: "spn",
  "within-epsilon": "outer",
  negative: { ramp: "negative", depth: 0.72 },
  split: "nonnegative",
  waiting: { ramp: "positive", depth: 0 },
};

export function solidCells(cells: Cell[], current: Cell): Drawing {
  const place = (vertex: string[]) =>
    scaled(centre(CORNERS.map((corner, k) => scaled(corner, toFloat(vertex[k] ?? "0")))), 4);
  const solids = cells.map((cell, index) => {
    const whole = cell.vertices.map(place);
    const middle = centre(whole);
    // Proved cells differ in shade, or they would merge into one.
    const surface: Colour =
      cell.state === "nonnegative" ? { ramp: "positive", depth: 0.3 + 0.13 * (index % 5) } : SURFACES[cell.state];
    return { cell, surface, middle, corners: whole.map((at) => towards(middle, at, SHRUNK)) };
  });
  const states = [...new Set(cells.map(({ state }) => state))];
  const keys = states.map((state) => ({
    ...STATES[state],
    paint: { fill: { surface: SURFACES[state], light: 0.7 }, stroke: "muted" } as const,
  }));
  return (size) =>
    framed(size, `The tetrahedron in ${counted(cells.length, "cell")}.`, (projection) => {
      const shapes = farFirst(solids, ({ middle }) => middle, projection).flatMap(({ surface, corners }) =>
        sidesOf(corners)
          .filter(({ normal }) => dot(normal, projection.eye) > 0)
          .map((side) => litTile({ ...side, surface, edge: "paper" }, projection)),
      );
      const marked = solids.find(({ cell }) => cell === current)?.corners.map(projection.place) ?? [];
      const outline = EDGES.map((edge) => marked.filter((_, k) => edge.includes(k)));
      return [...shapes, lines(outline, { stroke: "ink", width: 2 }), ...legend(keys, 0).shapes];
    });
}

/** The four sides of a tetrahedron, each with its outward normal. */
function sidesOf(corners: Vector[]): { corners: Vector[]; normal: Vector }[] {
  return corners.map((opposite, index) => {
    const side = corners.toSpliced(index, 1) as [Vector, Vector, Vector];
    const normal = normalOf(side);
    return { corners: side, normal: scaled(normal, Math.sign(dot(normal, side[0]) - dot(normal, opposite))) };
  });
}
