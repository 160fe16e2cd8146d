import { element } from "../dom";
import type { Paint, Point, Run, Shape, TextStyle } from "./scene";
import type { Style } from "./style";

type Context = CanvasRenderingContext2D;

export function paintShapes(context: Context, shapes: Shape[], style: Style): void {
  context.lineJoin = "round";
  context.lineCap = "round";
  for (const shape of shapes) {
    if (shape.kind === "text") {
      paintText(context, shape, style);
      continue;
    }
    if (shape.kind === "group") {
      paintGroup(context, shape, style);
      continue;
    }
    context.beginPath();
    if (shape.kind === "circle") {
      context.arc(...shape.centre, shape.radius, 0, 2 * Math.PI);
    } else {
      for (const line of shape.lines) {
        for (let index = 0; index < line.length; index++) {
          const point = line[index] as Point;
          if (index === 0) context.moveTo(point[0], point[1]);
          else context.lineTo(point[0], point[1]);
        }
        // Closing a subpath takes time in proportion to the whole path, and only a stroke needs it.
        if (shape.closed && shape.stroke) context.closePath();
      }
    }
    paintPath(context, shape, style);
  }
}

type Group = Extract<Shape, { kind: "group" }>;

/** For each canvas: its last costly group, how that was painted, and from the second time on its pixels. */
const kept = new WeakMap<Context, { group: Group; style: Style; look: string; pixels?: HTMLCanvasElement }>();

function paintGroup(context: Context, group: Group, style: Style): void {
  context.save();
  context.translate(...(group.shift ?? [0, 0]));
  const pixels = group.isCostly && keptPixels(context, group, style);
  if (pixels) {
    context.resetTransform();
    context.drawImage(pixels, 0, 0);
  } else paintShapes(context, group.shapes, style);
  context.restore();
}

function keptPixels(context: Context, group: Group, style: Style): HTMLCanvasElement | undefined {
  const { width, height } = context.canvas;
  const [last, look] = [kept.get(context), `${width} ${height} ${context.getTransform()}`];
  if (last?.group !== group || last.style !== style || last.look !== look) {
    kept.set(context, { group, style, look });
    return undefined;
  }
  if (last.pixels) return last.pixels;
  const copy = element("canvas", { width, height }).getContext("2d");
  copy?.setTransform(context.getTransform());
  if (copy) paintShapes(copy, group.shapes, style);
  last.pixels = copy?.canvas;
  return last.pixels;
}

function paintPath(context: Context, paint: Paint, style: Style): void {
  context.globalAlpha = paint.opacity ?? 1;
  if (paint.fill) {
    context.fillStyle = style.colour(paint.fill);
    context.fill("evenodd");
  }
  if (paint.stroke) {
    context.strokeStyle = style.colour(paint.stroke);
    context.lineWidth = paint.width ?? 1;
    context.setLineDash(paint.dash ?? []);
    context.stroke();
  }
  context.globalAlpha = 1;
}

function layOut(context: Context, shape: { runs: Run[] } & TextStyle, style: Style) {
  let width = 0;
  const runs = shape.runs.map((run) => {
    const { font, drop } = style.font(run, shape.size);
    const offset = width;
    context.font = font;
    width += context.measureText(run.text).width;
    return { text: run.text, font, drop, offset };
  });
  return { runs, width };
}

function paintText(context: Context, shape: Extract<Shape, { kind: "text" }>, style: Style): void {
  const { runs, width } = layOut(context, shape, style);
  const left = shape.at[0] - width * { start: 0, middle: 0.5, end: 1 }[shape.align ?? "start"];
  context.fillStyle = style.colour(shape.colour ?? "ink");
  context.strokeStyle = style.colour("paper");
  context.lineWidth = 3.5;
  context.setLineDash([]);
  for (const method of shape.halo ? (["strokeText", "fillText"] as const) : (["fillText"] as const)) {
    for (const { text, font, drop, offset } of runs) {
      context.font = font;
      context[method](text, left + offset, shape.at[1] + drop);
    }
  }
}
