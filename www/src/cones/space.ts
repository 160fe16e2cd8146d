/** The cones in three dimensions, with the plane that cuts them and the matrix on it. */

import { dot, type Extent, Projection, savedCamera, silhouette, turning, type Vector } from "../draw/camera";
import { beyond, circle, type Drawing, isWithin, lines, type Point, polygons, type Shape, text } from "../draw/scene";
import { clipped } from "../draw/solid";
import { short } from "../numbers";
import { FINGER, isCoarse } from "../pointer";
import type { SliceAxis } from "../solver/types";
import type { Solid } from "./bodies";
import { type Cut, cutaway } from "./cutaway";
import { entry } from "./plan";
import type { Aims, Scene } from "./section";
import { type Divide, EM, matrixMark } from "./slice";

/** Where src/front/figure/cones/body.rs cuts the bodies off: at the sides, and above the cones of order 2. */
const [REACH, TOP] = [1.5, 1.3];
/** The cones of order 2 are drawn this much taller, or their sides would hardly show from above. */
const STRETCH = 1.8;

/** The length of the axes at order 2. */
const AXIS = 1.4;

const camera = savedCamera("camera", { turn: -44, tilt: 25 });

/** How far the plane may move. */
export function heightRange({ plan, axes }: Scene): [number, number] {
  const { window, scale } = axes[2] as SliceAxis;
  return plan.axes[2]?.id === "sum" ? [window[0], TOP * scale] : window;
}

/** Places a scene's coordinates in space. */
class Room {
  readonly axes: [SliceAxis, SliceAxis, SliceAxis];
  /** Which coordinate of space each axis is. The bodies of order 3 look alike along all, so its plane stands upright. */
  readonly slots: number[];
  readonly cut: Cut;

  constructor({ plan, axes }: Scene) {
    this.axes = axes as Room["axes"];
    this.slots = (plan.order === 2 && plan.space) || [0, 2, 1];
    this.cut = { axis: this.slots[2] as Cut["axis"], level: this.axes[2].value / this.axes[2].scale };
  }

  /** Puts a value for each axis in the order of space. */
  sorted(value: (axis: SliceAxis, index: number) => number): Vector {
    const at = (slot: number) => value(this.axes[this.slots.indexOf(slot)] as SliceAxis, this.slots.indexOf(slot));
    return [at(0), at(1), at(2)];
  }

  at(...values: number[]): Vector {
    return this.sorted(({ scale, value }, index) => (values[index] ?? value) / scale);
  }

  /** The corners of the window with the least and the greatest coordinates. */
  get box(): [Vector, Vector] {
    const end = (k: 0 | 1) => this.sorted(({ window, scale }) => window[k] / scale);
    return [end(0), end(1)];
  }

  /** How wide the room is at its floor, as a share of its width at the top. Under a level plane the cones taper. */
  get taper(): number {
    return this.cut.axis === 2 ? 0.3 : 1;
  }

  extent(order: number): Extent {
    const [low, high] = this.box;
    const reach = (k: 0 | 1) => Math.max(-low[k], high[k], REACH);
    const radius = Math.hypot(reach(0), reach(1));
    if (order === 3)
      return {
        rings: [
          [low[2], radius],
          [high[2], radius],
        ],
      };
    const sheet = this.cut.axis === 2 ? this.cut.level : high[2];
    return {
      rings: [
        [low[2], this.taper * radius],
        [0, AXIS],
        [sheet, radius],
        [TOP, Math.hypot(TOP, REACH)],
      ],
      stretch: STRETCH,
    };
  }
}

/** At order 2 the axes of the diagonal entries run along the round cone. */
function entryAxes(projection: Projection): { rays: Shape; names: Shape[] } {
  const origin = projection.place([0, 0, 0]);
  const tips = [
    { at: projection.place([AXIS, 0, AXIS]), label: entry(1, 1).label },
    { at: projection.place([-AXIS, 0, AXIS]), label: entry(2, 2).label },
    { at: projection.place([0, -AXIS, 0]), label: ["−", ...entry(1, 2).label] },
  ];
  const names = tips.map(({ at, label }) => text(beyond(origin, at, 1.2 * EM), label, AXIS_NAME));
  return {
    rays: lines(
      tips.map(({ at }) => [origin, at]),
      { stroke: "muted" },
    ),
    names,
  };
}

const AXIS_NAME = { size: "body", align: "middle", halo: true } as const;

/** At order 3 the axes run along three edges of the window, from its corner with the least coordinates. */
function edgeAxes({ plan }: Scene, room: Room, projection: Projection): { rays: Shape; names: Shape[] } {
  const [low, high] = room.box;
  const middle = projection.place([0, 0, 0]);
  const front: Vector = [low[0], room.cut.level, low[2]];
  const edges: [Vector, Vector][] = [
    [front, [high[0], front[1], low[2]]],
    [front, [low[0], front[1], high[2]]],
    [
      [high[0], low[1], low[2]],
      [high[0], high[1], low[2]],
    ],
  ];
  const names = edges.map((ends, index) => {
    const [from, to] = ends.map(projection.place) as [Point, Point];
    const share = index === 2 ? 0.75 : 0.5;
    const at: Point = [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
    return text(beyond(middle, at, 1.2 * EM), plan.axes[index]?.label ?? "", AXIS_NAME);
  });
  return {
    rays: lines(
      edges.slice(2).map((ends) => ends.map(projection.place)),
      { stroke: "muted" },
    ),
    names,
  };
}

/** The witness's plane. All of COP is on one side of it, so it is wholly behind or before the bodies. */
function divideShapes({ offset, slopes, label }: Divide, room: Room, projection: Projection) {
  const normal = room.sorted(({ scale }, index) => (slopes[index] ?? 0) * scale);
  const [low, high] = room.box;
  const { axis, level } = room.cut;
  const behindCut = projection.eye[axis] > 0 ? [low, high.with(axis, level)] : [low.with(axis, level), high];
  // A level cut is near the top, and the plane would hide it from above.
  const ends = axis === 2 ? behindCut : [low, high];
  const corner = (bits: number): Vector => {
    const [x = 0, y = 0, z = 0] = [0, 1, 2].map((k) => ends[(bits >> k) & 1]?.[k]);
    return z === low[2] ? [room.taper * x, room.taper * y, z] : [x, y, z];
  };
  const crossings = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((bits) =>
    [1, 2, 4].flatMap((bit) => {
      const edge = [corner(bits), corner(bits | bit)];
      const values = edge.map((at) => offset + dot(normal, at));
      return clipped(edge, values).filter((at) => !edge.includes(at));
    }),
  );
  const outline = silhouette(crossings.map(projection.place));
  const [x, y] = outline.reduce((a, b) => (b[0] < a[0] ? b : a), outline[0] ?? [0, 0]);
  return {
    isBefore: dot(normal, projection.eye) < 0,
    sheet: [
      polygons([outline], { fill: { ramp: "negative", depth: 0.7 }, opacity: 0.3 }),
      polygons([outline], { stroke: "negative", width: 1.5 }),
    ],
    name: text([Math.max(x - 2 * EM, 2), y - 0.9 * EM], outline.length > 2 ? label : "", {
      colour: "negative",
      halo: true,
    }),
  };
}

/** The bodies' shapes, which stay the same while the matrix moves inside its plane. */
const known = new WeakMap<Solid[], { look: string; bodies: Shape }>();

export function space(scene: Scene, solids: Solid[], move: (aims: Aims) => void, divide?: Divide): Drawing {
  const { order, axes: names } = scene.plan;
  const room = new Room(scene);
  const [across, up, normal] = room.axes;
  // No scaling turns such a diagonal into ones.
  const hasBodies = order === 2 || scene.matrix.every((row, index) => /^[1-9]/.test(row[index] ?? ""));

  return (size) => {
    const projection = new Projection(camera.value, room.extent(order), size);
    const { scale } = projection;
    const onPlane = (...values: number[]) => projection.place(room.at(...values));
    const sheet = ([0, 1, 3, 2] as const).map((bits) =>
      onPlane(across.window[bits & 1] ?? 0, up.window[bits >> 1] ?? 0),
    );
    const [point, knob] = [onPlane(), sheet.reduce((a, b) => (b[0] - b[1] / 99 < a[0] - a[1] / 99 ? b : a))];

    const look = JSON.stringify([size, camera.value, room.cut, room.box, hasBodies]);
    const last = known.get(solids);
    const bodies: Shape =
      last?.look === look
        ? last.bodies
        : {
            kind: "group",
            isCostly: true,
            shapes: cutaway(hasBodies ? solids : [], order, room.cut, projection, [point]),
          };
    known.set(solids, { look, bodies });
    const axes = order === 2 ? entryAxes(projection) : edgeAxes(scene, room, projection);
    const witness = divide && hasBodies ? divideShapes(divide, room, projection) : undefined;
    const layers = witness?.isBefore ? [bodies, ...witness.sheet] : [...(witness?.sheet ?? []), bodies];
    const shapes = [
      axes.rays,
      // At order 2 a name may be behind a solid, like its axis.
      ...(order === 2 ? axes.names : []),
      ...layers,
      polygons([sheet], { fill: "muted", opacity: 0.05 }),
      polygons([sheet], { stroke: "muted" }),
      ...(witness ? [witness.name] : []),
      ...(order === 2 ? [] : axes.names),
      circle(knob, 0.42 * EM, { fill: "paper", stroke: "ink", width: 1.5 }),
      ...matrixMark(point),
      ...(hasBodies ? [] : [text([size.width / 2, EM], "The bodies need a positive diagonal.", { align: "middle" })]),
    ];

    const step = ([x, y]: Point): Point => [x - point[0], y - point[1]];
    const [a, b] = [step(onPlane(across.value + across.scale)), step(onPlane(across.value, up.value + up.scale))];
    const area = a[0] * b[1] - a[1] * b[0];
    const isEdgeOn = Math.abs(area) < 0.05 * scale * scale;
    const slide = ([x, y]: Point) =>
      move([
        { target: across.value + (across.scale * (x * b[1] - y * b[0])) / area, reach: (6 * across.scale) / scale },
        { target: up.value + (up.scale * (y * a[0] - x * a[1])) / area, reach: (6 * up.scale) / scale },
      ]);
    const lift = (change: number, reach: number) => {
      const [low, high] = heightRange(scene);
      move([undefined, undefined, { target: Math.min(Math.max(normal.value + change, low), high), reach }]);
    };
    const isNear = (pointer: Point, at: Point) => isWithin(isCoarse() ? FINGER / 2 : 1.3 * EM, pointer, at);
    const turn = turning(camera);
    return {
      shapes,
      follows: camera,
      description: `The cones in three dimensions, cut at ${names[2]?.name} = ${normal.exact}. ${witness ? "The witness’s plane separates the matrix from COP. " : ""}The arrow keys turn them, and Page Up and Page Down move the plane.`,
      probe(pointer) {
        if (isNear(pointer, point))
          return { at: point, label: `(${short(across.value)}, ${short(up.value)}): drag to move the matrix` };
        return isNear(pointer, knob)
          ? { at: knob, label: `${names[2]?.name} = ${short(normal.value)}: drag to move the plane` }
          : undefined;
      },
      holds: (pointer) => isNear(pointer, point) || isNear(pointer, knob),
      drag(start) {
        if (isNear(start, point) && !isEdgeOn) return ([x, y]) => slide([x - start[0], y - start[1]]);
        if (!isNear(start, knob)) return turn.drag(start);
        const [x, y] = step(onPlane(across.value, up.value, normal.value + normal.scale));
        const perPixel = normal.scale / Math.max(x * x + y * y, (scale * scale) / 9);
        return (pointer) =>
          lift(((pointer[0] - start[0]) * x + (pointer[1] - start[1]) * y) * perPixel, (4 * normal.scale) / scale);
      },
      key(event) {
        const sign =
          event.altKey || event.ctrlKey || event.metaKey ? undefined : { PageUp: 1, PageDown: -1 }[event.key];
        if (sign) lift((sign * normal.scale) / 10, 0.07 * normal.scale);
        return sign !== undefined || turn.key(event);
      },
    };
  };
}
