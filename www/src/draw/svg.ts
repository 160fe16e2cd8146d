import type { Drawing, Paint, Shape, Size } from "./scene";
import { currentStyle, type Style } from "./style";

type Attributes = Record<string, string | number | undefined>;

/** Going through the DOM keeps every label text, whatever characters it has. */
function node(tag: string, attributes: Attributes, ...children: (Node | string)[]): Element {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) made.setAttribute(name, String(value));
  }
  made.append(...children);
  return made;
}

function paint({ fill, stroke, width, dash, opacity }: Paint, style: Style): Attributes {
  return {
    fill: fill ? style.colour(fill) : "none",
    stroke: stroke && style.colour(stroke),
    "stroke-width": width,
    "stroke-dasharray": dash?.join(" "),
    opacity,
  };
}

function shapeNode(shape: Shape, style: Style): Element {
  if (shape.kind === "group") {
    const transform = shape.shift && `translate(${shape.shift.join(" ")})`;
    return node("g", { transform }, ...shape.shapes.map((part) => shapeNode(part, style)));
  }
  if (shape.kind === "circle") {
    return node("circle", { cx: shape.centre[0], cy: shape.centre[1], r: shape.radius, ...paint(shape, style) });
  }
  if (shape.kind === "path") {
    const points = shape.lines.map((line) => line.map(([x, y]) => `${x.toFixed(2)} ${y.toFixed(2)}`).join("L"));
    const d = points
      .filter(Boolean)
      .map((line) => `M${line}${shape.closed ? "Z" : ""}`)
      .join("");
    return node("path", { d, "fill-rule": "evenodd", ...paint(shape, style) });
  }
  let baseline = 0;
  const spans = shape.runs.map((run) => {
    const { font, drop } = style.font(run, shape.size);
    const dy = drop - baseline;
    baseline = drop;
    return node("tspan", { dy, style: `font:${font};white-space:pre` }, run.text);
  });
  const colours = paint({ fill: shape.colour ?? "ink", stroke: shape.halo ? "paper" : undefined, width: 3.5 }, style);
  const [x, y] = shape.at;
  return node("text", { x, y, "text-anchor": shape.align, "paint-order": "stroke", ...colours }, ...spans);
}

export function toSvg(drawing: Drawing, { width, height }: Size): Blob {
  const { shapes, description } = drawing({ width, height });
  const style = currentStyle();
  const svg = node(
    "svg",
    { width, height, viewBox: `0 0 ${width} ${height}`, "stroke-linejoin": "round", "stroke-linecap": "round" },
    node("title", {}, description),
    node("rect", { width, height, fill: style.colour("paper") }),
    ...shapes.map((shape) => shapeNode(shape, style)),
  );
  return new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
}
