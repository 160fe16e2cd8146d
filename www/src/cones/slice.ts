/** A plane of matrices, with a region for each cone and the matrix as a point to drag. */

import {
  circle,
  type Drawing,
  lines,
  type Point,
  polygons,
  rectangle,
  type Shape,
  text,
  variable,
} from "../draw/scene";
import { precise } from "../numbers";
import type { SliceAxis } from "../solver/types";
import { layerStyle } from "./plan";
import type { Aims, Scene } from "./section";

/** In pixels: how near a boundary must be to attract the matrix. */
const ATTRACTION = 8;
/** An arrow key crosses the window in this many steps. */
const KEY_STEPS = 30;

export const ARROWS: Record<string, Point> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** The size of the small type, by which the margins and the marks are measured. */
export const EM = 14;

export function matrixMark(at: Point): Shape[] {
  return [
    circle(at, 0.9 * EM, { fill: "ink", opacity: 0.13 }),
    circle(at, 0.45 * EM, { fill: "ink", stroke: "paper", width: 2 }),
    text([at[0] + 0.8 * EM, at[1] - EM], variable("A"), { size: "large", halo: true }),
  ];
}

/** A fill hides the ones before it, since mixed tints turn to mud. The approximating cones have only a line. */
export function regionShapes({ plan, regions }: Scene, place: (point: Point) => Point): Shape[] {
  const drawn = plan.layers.flatMap((layer, index) => {
    const region = regions[index];
    return typeof region === "object"
      ? [{ region, isFilled: !["inner", "outer", "level"].includes(layer.cone), ...layerStyle(layer) }]
      : [];
  });
  return [
    ...drawn.flatMap(({ region, isFilled, colour }) => {
      const outline = isFilled ? [region.polygon.map(place)] : [];
      return [polygons(outline, { fill: "paper", opacity: 0.85 }), polygons(outline, { fill: colour, opacity: 0.2 })];
    }),
    ...drawn.map(({ region, colour, dash }) =>
      lines(
        region.boundary.map((run) => run.map(place)),
        { stroke: colour, width: 2, dash },
      ),
    ),
  ];
}

/** A line of the legend for each layer, wrapped to a width. */
function legend({ plan, regions }: Scene, width: number) {
  let [x, row] = [0, 0];
  const items = plan.layers.map((layer, index) => {
    const style = layerStyle(layer);
    const region = regions[index];
    const remark =
      region === undefined ? "…" : typeof region === "string" || region.polygon.length === 0 ? " (none)" : "";
    const length = (2.9 + 0.6 * style.short.length + 0.47 * remark.length) * EM;
    if (x > 0 && x + length > width + EM) [x, row] = [0, row + 1];
    x += length;
    return { ...style, label: style.short + remark, x: x - length, y: (row + 0.5) * 1.4 * EM };
  });
  const shapes = (left: number, top: number) =>
    items.flatMap(({ label, colour, dash, x, y }) => [
      lines([[0, 1.7 * EM].map((end): Point => [left + x + end, top + y])], { stroke: colour, width: 2, dash }),
      text([left + x + 2 * EM, top + y], label),
    ]);
  return { shapes, height: (row + 1) * 1.4 * EM };
}

export function slice(scene: Scene, move: (aims: Aims) => void): Drawing {
  const [across, up] = scene.axes as [SliceAxis, SliceAxis];
  const [acrossAxis, upAxis] = scene.plan.axes;
  const span = ({ window: [low, high] }: SliceAxis) => high - low;
  return ({ width, height }) => {
    const gutter = (1 + 0.5 * Math.max(...up.ticks.map((tick) => precise(tick).length))) * EM;
    const room = width - gutter - EM;
    const key = legend(scene, Math.min(room, height - 7 * EM) + gutter);
    const side = Math.max(40, Math.min(room, height - key.height - 5.5 * EM));
    const left = (width - side + gutter - EM) / 2;
    const top = (height - side - key.height - 5.5 * EM) / 2 + 2.1 * EM;
    const bottom = top + side;
    const x = (value: number) => left + (side * (value - across.window[0])) / span(across);
    const y = (value: number) => bottom - (side * (value - up.window[0])) / span(up);
    const place = ([s, t]: Point): Point => [x(s), y(t)];
    const coordinates = ([px, py]: Point): Point => [
      across.window[0] + ((px - left) / side) * span(across),
      up.window[0] + ((bottom - py) / side) * span(up),
    ];
    const grid = [
      ...across.ticks.map((tick) => [top, bottom].map((end): Point => [x(tick), end])),
      ...up.ticks.map((tick) => [left, left + side].map((end): Point => [end, y(tick)])),
    ];
    const isCrowded = across.ticks.reduce((sum, tick) => sum + (precise(tick).length * 0.5 + 0.6) * EM, 0) > side;
    const shapes = [
      lines(grid, { stroke: "rule", opacity: 0.6 }),
      polygons([rectangle(left, top, side, side)], { stroke: "rule" }),
      ...regionShapes(scene, place),
      ...across.ticks
        .filter((_, index) => !isCrowded || index % 2 === 1)
        .map((tick) => text([x(tick), bottom + 0.85 * EM], precise(tick), { colour: "muted", align: "middle" })),
      ...up.ticks.map((tick) => text([left - 0.4 * EM, y(tick)], precise(tick), { colour: "muted", align: "end" })),
      text([left + side / 2, bottom + 2.2 * EM], acrossAxis.label, { size: "body", align: "middle" }),
      text([left - gutter + 0.5 * EM, top - 1.45 * EM], upAxis.label, { size: "body" }),
      ...key.shapes(left - gutter + 0.5 * EM, bottom + 3.3 * EM),
      ...matrixMark(place([across.value, up.value])),
    ];

    const holds = ([px, py]: Point, slack: number) =>
      Math.max(Math.abs(px - left - side / 2), Math.abs(py - top - side / 2)) <= side / 2 + slack;
    const follow = (pointer: Point) => {
      const [s, t] = coordinates(pointer);
      const share = ATTRACTION / side;
      move([
        { target: s, reach: share * span(across) },
        { target: t, reach: share * span(up) },
      ]);
    };
    return {
      shapes,
      description: `A slice of the cones, with the matrix at ${acrossAxis.name} = ${across.exact} and ${upAxis.name} = ${up.exact}. The arrow keys move it.`,
      probe(pointer) {
        if (!holds(pointer, 0)) return undefined;
        const point = coordinates(pointer);
        const digits = (axis: SliceAxis, value: number) => {
          const step = 10 ** Math.floor(Math.log10(span(axis) / 100));
          return precise(Math.round(value / step) * step);
        };
        const inside = cones(scene, point).join(", ") || "no cone shown";
        return { at: pointer, label: `(${digits(across, point[0])}, ${digits(up, point[1])}) in ${inside}` };
      },
      drag(pointer) {
        if (!holds(pointer, EM)) return undefined;
        // Taking hold of the point must not nudge it.
        if (Math.hypot(pointer[0] - x(across.value), pointer[1] - y(up.value)) > EM) follow(pointer);
        return follow;
      },
      key({ key, shiftKey, altKey, ctrlKey, metaKey }) {
        const arrow = altKey || ctrlKey || metaKey ? undefined : ARROWS[key];
        const aim = (axis: SliceAxis, sign: number) => {
          const step = span(axis) / KEY_STEPS / (shiftKey ? 5 : 1);
          return sign === 0 ? undefined : { target: axis.value + sign * step, reach: 0.7 * step };
        };
        if (arrow) move([aim(across, arrow[0]), aim(up, arrow[1])]);
        return arrow !== undefined;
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
