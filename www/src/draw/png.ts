import { element } from "../dom";
import { paintShapes } from "./canvas";
import { type Drawing, polygons, rectangle, type Size } from "./scene";
import { currentStyle } from "./style";

/** Pixels for each CSS pixel: about 300 to the inch. */
const DENSITY = 3;

export function toPng(drawing: Drawing, { width, height }: Size): Promise<Blob | null> {
  const canvas = element("canvas", { width: Math.round(DENSITY * width), height: Math.round(DENSITY * height) });
  const context = canvas.getContext("2d");
  if (!context) return Promise.resolve(null);
  context.scale(DENSITY, DENSITY);
  const paper = polygons([rectangle(0, 0, width + 1, height + 1)], { fill: "paper" });
  paintShapes(context, [paper, ...drawing({ width, height }).shapes], currentStyle());
  return new Promise((resolve) => canvas.toBlob(resolve));
}
