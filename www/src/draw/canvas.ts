import type { Paint, Run, Shape, TextStyle } from "./scene";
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
    const path = new Path2D();
    if (shape.kind === "circle") {
      path.arc(...shape.centre, shape.radius, 0, 2 * Math.PI);
    } else {
      for (const line of shape.lines) {
        for (const [index, [x, y]] of line.entries()) path[index === 0 ? "moveTo" : "lineTo"](x, y);
        // Closing a subpath takes time in proportion to the whole path, and only a stroke needs it.
        if (shape.closed && shape.stroke) path.closePath();
      }
    }
    paintPath(context, path, shape, style);
  }
}

function paintPath(context: Context, path: Path2D, paint: Paint, style: Style): void {
  context.globalAlpha = paint.opacity ?? 1;
  if (paint.fill) {
    context.fillStyle = style.colour(paint.fill);
    context.fill(path, "evenodd");
  }
  if (paint.stroke) {
    context.strokeStyle = style.colour(paint.stroke);
    context.lineWidth = paint.width ?? 1;
    context.setLineDash(paint.dash ?? []);
    context.stroke(path);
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
