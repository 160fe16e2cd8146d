/** A plane of matrices, with a region for each cone and the matrix as a point to drag. */

import { ARROWS } from "../draw/camera";
import {
  circle,
  type Drawing,
  isWithin,
  type Label,
  lines,
  type Point,
  polygons,
  rectangle,
  type Shape,
  text,
  variable,
} from "../draw/scene";
import { clipped } from "../draw/solid";
import { precise } from "../numbers";
import { ticks, type Window } from "../pictures/plot";
import { FINGER } from "../pointer";
import type { Pairing, SliceAxis } from "../solver/types";
import { names } from "./labels";
import { layerStyle } from "./plan";
import { type Scene, type Section, windowOf } from "./section";

/** The line or plane on which an inner product is 0. */
export type Divide = Pick<Pairing, "offset" | "slopes"> & { label: Label };

/** In pixels: how near a boundary must be to attract the matrix. */
const ATTRACTION = 8;
/** An arrow key crosses the window in this many steps. */
const KEY_STEPS = 30;

/** The size of the small type, by which the margins and the marks are measured. */
export const EM = 14;

export function matrixMark(at: Point, name = "A"): Shape[] {
  return [
    circle(at, 0.9 * EM, { fill: "ink", opacity: 0.13 }),
    circle(at, 0.45 * EM, { fill: "ink", stroke: "paper", width: 2 }),
    text([at[0] + 0.8 * EM, at[1] - EM], variable(name), { size: "large", halo: true }),
  ];
}

/** A fill hides the ones before it, since mixed tints turn to mud. The approximating cones have only a line. */
function regionShapes({ plan, regions }: Scene, place: (point: Point) => Point, box: Point[], taken: Point[]) {
  const drawn = plan.layers.flatMap((layer, index) => {
    const region = regions[index];
    if (typeof region !== "object") return [];
    const area = ["inner", "outer", "level"].includes(layer.cone) ? [] : within(box, region.polygon.map(place));
    const runs = region.boundary.flatMap((run) => runsWithin(box, run.map(place)));
    const line = runs.reduce((a, b) => (length(b) > length(a) ? b : a), []);
    return [{ style: layerStyle(layer), area, runs, line }];
  });
  return [
    ...drawn.flatMap(({ area, style }) => [
      polygons([area], { fill: "paper", opacity: 0.85 }),
      polygons([area], { fill: style.colour, opacity: 0.2 }),
    ]),
    ...drawn.map(({ runs, style }) => lines(runs, { stroke: style.colour, width: 2, dash: style.dash })),
    ...names(drawn, taken),
  ];
}

const length = (line: Point[]) =>
  line.reduce(
    (sum, [x, y], index) => sum + Math.hypot(x - (line[index - 1]?.[0] ?? x), y - (line[index - 1]?.[1] ?? y)),
    0,
  );

/** Until a zoom has its own outlines, the last ones reach beyond the picture. */
function within(box: Point[], polygon: Point[]): Point[] {
  const [[left, top], , [right, bottom]] = box as [Point, Point, Point];
  const sides = [
    ([x]: Point) => x - left,
    ([x]: Point) => right - x,
    (at: Point) => at[1] - top,
    (at: Point) => bottom - at[1],
  ];
  return sides.reduce(
    (kept, side) =>
      clipped(
        kept,
        kept.map((at) => side(at) + 0.01),
      ),
    polygon,
  );
}

function runsWithin(box: Point[], run: Point[]): Point[][] {
  if (within(box, run).every((at, index) => at === run[index])) return within(box, run).length > 0 ? [run] : [];
  const runs: Point[][] = [];
  for (let index = 1; index < run.length; index++) {
    const part = within(box, run.slice(index - 1, index + 1));
    if (part[0] !== undefined && part[0] === runs.at(-1)?.at(-1)) runs.at(-1)?.push(part[1] ?? part[0]);
    else if (part.length > 1) runs.push(part[0] === run[index - 1] ? part.slice(0, 2) : part);
  }
  return runs;
}

/** The side of a line on which the inner product is negative. `height` is the plane's third coordinate. */
function divideShapes(
  { offset, slopes: [a = 0, b = 0, c = 0], label }: Divide,
  height: number,
  [xs, ys]: Window,
  place: (at: Point) => Point,
) {
  const corners = rectangle(xs[0], ys[0], xs[1] - xs[0], ys[1] - ys[0]);
  const side = clipped(
    corners,
    corners.map(([s, t]) => -(offset + a * s + b * t + c * height)),
  );
  const line = side.filter((at) => !corners.includes(at)).map(place);
  const [left, right] = [place([xs[0], 0])[0], place([xs[1], 0])[0]];
  const [low, high] = line.toSorted((p, q) => q[1] - p[1]);
  const shapes = [
    polygons([side.map(place)], { fill: { ramp: "negative", depth: 0.6 }, opacity: 0.16 }),
    lines([line], { stroke: "negative", width: 1.75 }),
  ];
  if (!low || !high) return shapes;
  const x = Math.min(Math.max(0.88 * low[0] + 0.12 * high[0], left + 3.6 * EM), right - 3.6 * EM);
  return [
    ...shapes,
    text([x, 0.88 * low[1] + 0.12 * high[1]], label, { colour: "negative", align: "middle", halo: true }),
  ];
}

/** Says which cones are still being drawn, and which miss the window. */
function absences({ plan, regions }: Scene): string {
  const listed = (test: (region: Scene["regions"][number]) => boolean) =>
    plan.layers.flatMap((layer, index) => (test(regions[index]) ? layerStyle(layer).short : [])).join(", ");
  const [pending, missing] = [
    listed((region) => !region),
    listed((region) => typeof region === "object" && !region.polygon.length),
  ];
  return pending ? `drawing ${pending}…` : missing && `not here: ${missing}`;
}

/** The regions' shapes, which stay the same while the matrix moves. */
const known = new WeakMap<Scene["regions"], { look: string; backdrop: Shape }>();

export interface SliceOptions {
  /** Without it, the picture is only to be looked at. */
  section?: Pick<Section, "move" | "zoom" | "look">;
  divide?: Divide;
  name?: string;
}

export function slice(scene: Scene, { section, divide, name }: SliceOptions): Drawing {
  const [across, up] = scene.axes as [SliceAxis, SliceAxis];
  const [acrossAxis, upAxis] = scene.plan.axes;
  const window = windowOf(scene);
  const [[xLow, xHigh], [yLow, yHigh]] = window;
  const spans = [xHigh - xLow, yHigh - yLow] as const;
  const [xTicks, yTicks] = scene.viewport ? [ticks(window[0], 7), ticks(window[1], 7)] : [across.ticks, up.ticks];
  return ({ width, height }) => {
    const gutter = (1 + 0.5 * Math.max(...yTicks.map((tick) => precise(tick).length))) * EM;
    const side = Math.max(40, Math.min(width - gutter - EM, height - 4.6 * EM));
    const left = (width - side + gutter - EM) / 2;
    const top = (height - side - 4.6 * EM) / 2 + 1.8 * EM;
    const bottom = top + side;
    const x = (value: number) => left + (side * (value - xLow)) / spans[0];
    const y = (value: number) => bottom - (side * (value - yLow)) / spans[1];
    const place = ([s, t]: Point): Point => [x(s), y(t)];
    const shares = ([px, py]: Point): Point => [(px - left) / side, (bottom - py) / side];
    const coordinates = (pointer: Point): Point => {
      const [s, t] = shares(pointer).map((share) => Math.min(Math.max(share, 0), 1)) as [number, number];
      return [xLow + s * spans[0], yLow + t * spans[1]];
    };
    const covers = ([px, py]: Point, slack: number) =>
      Math.max(Math.abs(px - left - side / 2), Math.abs(py - top - side / 2)) <= side / 2 + slack;
    const point = place([across.value, up.value]);

    const drawBackdrop = (): Shape[] => {
      const box = rectangle(left, top, side, side);
      const grid = [
        ...xTicks.map((tick) => [top, bottom].map((end): Point => [x(tick), end])),
        ...yTicks.map((tick) => [left, left + side].map((end): Point => [end, y(tick)])),
      ];
      const thinned = (all: number[], room: number) => all.filter((_, index) => room < side || index % 2 === 1);
      const xRoom = xTicks.reduce((sum, tick) => sum + (precise(tick).length * 0.5 + 0.6) * EM, 0);
      return [
        lines(grid, { stroke: "rule", opacity: 0.6 }),
        polygons([box], { stroke: "rule" }),
        ...regionShapes(scene, place, box, [point, [point[0] + EM, point[1] - EM]]),
        ...thinned(xTicks, xRoom).map((tick) =>
          text([x(tick), bottom + 0.85 * EM], precise(tick), { colour: "muted", align: "middle" }),
        ),
        ...thinned(yTicks, 1.4 * EM * yTicks.length).map((tick) =>
          text([left - 0.4 * EM, y(tick)], precise(tick), { colour: "muted", align: "end" }),
        ),
        text([left + side / 2, bottom + 2.1 * EM], acrossAxis.label, { size: "body", align: "middle" }),
        text([left - gutter + 0.5 * EM, top - 1.2 * EM], upAxis.label, { size: "body" }),
        text([left + side - 1.5 * EM, top - 0.7 * EM], absences(scene), { colour: "muted", align: "end" }),
      ];
    };
    const [last, look] = [known.get(scene.regions), `${width} ${height} ${window}`];
    const backdrop: Shape =
      last?.look === look ? last.backdrop : { kind: "group", isCostly: true, shapes: drawBackdrop() };
    known.set(scene.regions, { look, backdrop });

    const still = {
      shapes: [
        backdrop,
        ...(divide ? divideShapes(divide, scene.axes[2]?.value ?? 0, window, place) : []),
        ...(covers(point, 1) ? matrixMark(point, name) : []),
      ],
      description: `A slice of the cones, with the matrix at ${acrossAxis.name} = ${across.exact} and ${upAxis.name} = ${up.exact}.`,
      probe(pointer: Point) {
        if (!covers(pointer, 0)) return undefined;
        const at = coordinates(pointer);
        const digits = (k: 0 | 1) => {
          const step = 10 ** Math.floor(Math.log10(spans[k] / 100));
          return precise(Math.round(at[k] / step) * step);
        };
        return {
          at: pointer,
          label: `(${digits(0)}, ${digits(1)}) in ${cones(scene, at).join(", ") || "no cone shown"}`,
        };
      },
    };
    if (!section) return still;

    const moveTo = (pointer: Point) =>
      section.move(coordinates(pointer).map((target, k) => ({ target, reach: (ATTRACTION * (spans[k] ?? 0)) / side })));
    const holds = (pointer: Point) => isWithin(0.6 * FINGER, pointer, point);
    return {
      ...still,
      description: `${still.description} The arrow keys move it, and + and − zoom.`,
      holds,
      tap: (pointer) => covers(pointer, 0) && moveTo(pointer),
      drag(start, isFinger) {
        // A finger hides the point, so the point keeps its distance from it.
        if (isFinger)
          return holds(start) ? ([px, py]) => moveTo([px + point[0] - start[0], py + point[1] - start[1]]) : undefined;
        if (!covers(start, EM)) return undefined;
        // Taking hold of the point must not nudge it.
        if (!isWithin(EM, start, point)) moveTo(start);
        return moveTo;
      },
      zoom: (factor, from, to) => section.zoom(factor, shares(from), shares(to)),
      key({ key, shiftKey, altKey, ctrlKey, metaKey }) {
        if (altKey || ctrlKey || metaKey) return false;
        const [arrow, factor] = [ARROWS[key], { "+": 2, "=": 2, "-": 0.5 }[key]];
        const aim = (axis: SliceAxis, k: 0 | 1, sign: number) => {
          const step = spans[k] / KEY_STEPS / (shiftKey ? 5 : 1);
          return sign === 0 ? undefined : { target: axis.value + sign * step, reach: 0.7 * step };
        };
        if (arrow) section.move([aim(across, 0, arrow[0]), aim(up, 1, arrow[1])]);
        if (factor) section.zoom(factor, shares(point), shares(point));
        if (key === "0") section.look(undefined);
        return Boolean(arrow ?? factor) || key === "0";
      },
    };
  };
}

/** The names of the drawn regions that cover a point. */
function cones({ plan, regions }: Scene, [s, t]: Point): string[] {
  const covers = (polygon: Point[]) =>
    polygon.length > 2 &&
    polygon.every((a, index) => {
      const b = polygon[(index + 1) % polygon.length] as Point;
      return (
        Math.hypot(b[0] - a[0], b[1] - a[1]) < 1e-4 * Math.hypot(s - a[0], t - a[1]) ||
        (b[0] - a[0]) * (t - a[1]) >= (b[1] - a[1]) * (s - a[0])
      );
    });
  const shown = plan.layers.filter((_, index) => typeof regions[index] === "object" && covers(regions[index].polygon));
  return shown.map((layer) => layerStyle(layer).short);
}
