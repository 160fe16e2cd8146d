/** The cones in three dimensions, with the plane that cuts them and the matrix on it. */

import { circle, type Drawing, lines, type Point, polygons, type Shape, text } from "../draw/scene";
import { short } from "../numbers";
import type { SliceAxis, Wire } from "../solver/types";
import type { Store } from "../store";
import type { Solid } from "./bodies";
import { type Camera, Projection, silhouette, turned, type Vector } from "./camera";
import { entry, layerStyle } from "./plan";
import type { Aims, Scene } from "./section";
import { ARROWS, EM, matrixMark, regionShapes } from "./slice";

/** Where src/front/figure/cones/body.rs cuts the bodies off: at the sides, and above the cones of order 2. */
const [REACH, TOP] = [1.5, 1.3];

export const FIRST_CAMERA: Camera = { turn: 24, tilt: 21 };

/** How far the plane may move. */
export function heightRange({ plan, axes }: Scene): [number, number] {
  const { window, scale } = axes[2] as SliceAxis;
  return plan.axes[2]?.id === "sum" ? [window[0], TOP * scale] : window;
}

/** Joins the wires that continue one another, which makes them quicker to stroke. */
function strands(wires: Wire[], place: (point: Vector) => Point): Point[][] {
  const joined: Point[][] = [];
  let last: Vector | undefined;
  for (const { ends } of wires) {
    const [from, to] = ends;
    if (last && last[0] === from[0] && last[1] === from[1] && last[2] === from[2]) joined.at(-1)?.push(place(to));
    else joined.push([place(from), place(to)]);
    last = to;
  }
  return joined;
}

/** The cutting plane: on which coordinate, at what value, and whether the viewer is on the side of larger values. */
interface Cut {
  axis: 0 | 1 | 2;
  level: number;
  isSeenFromAbove: boolean;
}

/** The shapes behind the plane and those in front of it. `section` is the body's outline on the plane. */
function solidShapes({ layer, body }: Solid, section: Point[], cut: Cut, projection: Projection): [Shape[], Shape[]] {
  const { colour } = layerStyle(layer);
  const isRound = layer.cone === "semidefinite";
  // N and CP lie inside these two, and their fills would only muddy them.
  const isFilled = isRound || layer.cone === "copositive";
  const isNear = (point: Vector) => point[cut.axis] > cut.level === cut.isSeenFromAbove;
  const [far, near] = [false, true].map((side) =>
    body.points.filter((point) => isNear(point) === side).map(projection.place),
  ) as [Point[], Point[]];
  const front = silhouette([...near, ...section]);
  const whole = silhouette([...far, ...front]);
  const stroke = (wires: Wire[], opacity: number) =>
    lines(strands(wires, projection.place), { stroke: colour, opacity });
  const mesh = body.wires.filter(({ rim, normal }) => isFilled && !rim && projection.faces(normal));
  const isContour = ({ ends }: Wire) => ends[0][cut.axis] === ends[1][cut.axis];
  const strength = isRound ? 1 : 0.6;
  return [
    [polygons(isFilled ? [whole] : [], { fill: colour, opacity: 0.12 * strength })],
    [
      polygons(isFilled ? [front] : [], { fill: colour, opacity: 0.07 * strength }),
      stroke(mesh.filter(isContour), 0.55 * strength),
      stroke(
        mesh.filter((wire) => !isContour(wire)),
        0.2 * strength,
      ),
      stroke(
        body.wires.filter(({ rim }) => rim),
        0.8,
      ),
      polygons([whole], { stroke: colour, opacity: isFilled ? 0.8 : 0.4 }),
    ],
  ];
}

/** The axes of the entries. At order 2, those of the diagonal run along the round cone. */
function axisShapes(order: number, projection: Projection): Shape[] {
  const tips: [Vector, [number, number]][] =
    order === 2
      ? [
          [
            [1.6, 0, 1.6],
            [1, 1],
          ],
          [
            [-1.6, 0, 1.6],
            [2, 2],
          ],
          [
            [0, 2, 0],
            [1, 2],
          ],
        ]
      : [
          [
            [2.1, 0, 0],
            [1, 2],
          ],
          [
            [0, 2.1, 0],
            [1, 3],
          ],
          [
            [0, 0, 2.1],
            [2, 3],
          ],
        ];
  const origin = projection.place([0, 0, 0]);
  return tips.flatMap(([tip, place]) => {
    const [x, y] = projection.place(tip);
    const out = EM / Math.max(Math.hypot(x - origin[0], y - origin[1]), 1);
    const beyond: Point = [x + out * (x - origin[0]), y + out * (y - origin[1])];
    return [
      lines([[origin, [x, y]]], { stroke: "muted" }),
      text(beyond, entry(...place).label, { size: "body", align: "middle", halo: true }),
    ];
  });
}

/** The bodies' shapes, which stay the same while the matrix moves inside its plane. */
const painted = new WeakMap<Scene["regions"], { look: string; halves: [Shape[], Shape[]][] }>();

export function space(scene: Scene, solids: Solid[], camera: Store<Camera>, move: (aims: Aims) => void): Drawing {
  const { order, space: roles = [0, 1, 2], axes: names } = scene.plan;
  const [across, up, normal] = scene.axes as [SliceAxis, SliceAxis, SliceAxis];
  // No scaling turns such a diagonal into ones.
  const hasBodies = order === 2 || scene.matrix.every((row, index) => /^[1-9]/.test(row[index] ?? ""));
  const inSpace = (s: number, t: number, height: number): Vector => {
    const values = [s / across.scale, t / up.scale, height / normal.scale];
    return [0, 1, 2].map((axis) => values[roles.indexOf(axis)]) as [number, number, number];
  };
  const widest = Math.max(...scene.axes.flatMap(({ window, scale }) => window.map((end) => Math.abs(end) / scale)));

  return ({ width, height }) => {
    const scale = (Math.min(width / 4.4, height / 4.4) * REACH) / widest;
    const projection = new Projection(
      camera.value,
      [0, 0, order === 2 ? 0.8 : 0.2],
      [width / 2, height / 2],
      scale,
      order === 2 ? 1.5 : 1,
    );
    const onPlane = ([s, t]: Point, level = normal.value) => projection.place(inSpace(s, t, level));
    const corners = (
      [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
      ] as const
    ).map(([i, j]): Point => [across.window[i], up.window[j]]);
    const sheet = corners.map((corner) => onPlane(corner));
    const grip = corners[sheet.indexOf(sheet.reduce((a, b) => (b[0] < a[0] ? b : a)))] as Point;
    const [point, knob] = [onPlane([across.value, up.value]), onPlane(grip)];
    const upwards = inSpace(0, 0, normal.scale);
    const cut: Cut = {
      axis: roles[2] as Cut["axis"],
      level: normal.value / normal.scale,
      isSeenFromAbove: projection.faces(upwards),
    };
    const look = `${width} ${height} ${camera.value.turn} ${camera.value.tilt} ${solids.length}`;
    const known = painted.get(scene.regions);
    const halves =
      known?.look === look
        ? known.halves
        : (hasBodies ? solids : []).map((solid) => {
            const region = scene.regions[scene.plan.layers.indexOf(solid.layer)];
            return solidShapes(
              solid,
              typeof region === "object" ? region.polygon.map((at) => onPlane(at)) : [],
              cut,
              projection,
            );
          });
    painted.set(scene.regions, { look, halves });
    const shapes = [
      ...halves.flatMap(([behind]) => behind),
      polygons([sheet], { fill: "muted", opacity: 0.07 }),
      polygons([sheet], { stroke: "muted" }),
      ...regionShapes(scene, (at) => onPlane(at)),
      ...halves.flatMap(([, inFront]) => inFront),
      ...axisShapes(order, projection),
      circle(knob, 0.42 * EM, { fill: "paper", stroke: "ink", width: 1.5 }),
      ...matrixMark(point),
      ...(hasBodies ? [] : [text([width / 2, EM], "The bodies need a positive diagonal.", { align: "middle" })]),
    ];

    const step = ([x, y]: Point): Point => [x - point[0], y - point[1]];
    const [a, b] = [
      step(onPlane([across.value + across.scale, up.value])),
      step(onPlane([across.value, up.value + up.scale])),
    ];
    const area = a[0] * b[1] - a[1] * b[0];
    /** The point of the plane under the pointer, unless the plane is seen edge on. */
    const under = (pointer: Point): Point | undefined => {
      if (Math.abs(area) < 0.05 * scale * scale) return undefined;
      const [x, y] = step(pointer);
      return [
        across.value + (across.scale * (x * b[1] - y * b[0])) / area,
        up.value + (up.scale * (y * a[0] - x * a[1])) / area,
      ];
    };
    const lift = (change: number, reach: number) => {
      const [low, high] = heightRange(scene);
      move([undefined, undefined, { target: Math.min(Math.max(normal.value + change, low), high), reach }]);
    };
    const isNear = (pointer: Point, [x, y]: Point) => Math.hypot(pointer[0] - x, pointer[1] - y) < 1.3 * EM;
    return {
      shapes,
      description: `The cones in three dimensions, cut at ${names[2]?.name} = ${normal.exact}. The arrow keys turn them, and Page Up and Page Down move the plane.`,
      probe(pointer) {
        if (isNear(pointer, point))
          return { at: point, label: `(${short(across.value)}, ${short(up.value)}): drag to move the matrix` };
        return isNear(pointer, knob)
          ? { at: knob, label: `${names[2]?.name} = ${short(normal.value)}: drag to move the plane` }
          : undefined;
      },
      drag(start) {
        if (isNear(start, point) && under(start)) {
          return (pointer) => {
            const [s, t] = under(pointer) ?? [];
            move([
              { target: s, reach: (6 * across.scale) / scale },
              { target: t, reach: (6 * up.scale) / scale },
            ]);
          };
        }
        if (isNear(start, knob)) {
          const [x, y] = step(onPlane([across.value, up.value], normal.value + normal.scale));
          const perPixel = normal.scale / Math.max(x * x + y * y, (scale * scale) / 9);
          return (pointer) =>
            lift(((pointer[0] - start[0]) * x + (pointer[1] - start[1]) * y) * perPixel, (4 * normal.scale) / scale);
        }
        const first = camera.value;
        return (pointer) => camera.set(turned(first, (pointer[0] - start[0]) / 2, (pointer[1] - start[1]) / 2));
      },
      key({ key, altKey, ctrlKey, metaKey }) {
        const [arrow, sign] = [ARROWS[key], { PageUp: 1, PageDown: -1 }[key]];
        if (altKey || ctrlKey || metaKey) return false;
        if (arrow) camera.set(turned(camera.value, 6 * arrow[0], -6 * arrow[1]));
        if (sign) lift((sign * normal.scale) / 10, 0.07 * normal.scale);
        return Boolean(arrow ?? sign);
      },
    };
  };
}
