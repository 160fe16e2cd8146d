/** Geometry for Orthant's own page. Unlike the jobs, it may change in any release. */

import {
  type Figure,
  type FigureRequest,
  figure as figureInModule,
  firstFigure,
  type Sketch,
  type SketchRequest,
  sketch as sketchInModule,
} from "../wasm/orthant.js";
import { callModule } from "./error.js";
import { isWhole } from "./init.js";
import { encode, type Input } from "./input.js";

export type FigureName = FigureRequest["figure"];

/** A figure, with the notes on how its matrix was read. */
export type FigureOf<Name extends FigureName> = Extract<Figure, { figure: Name }> & { notes: string[] };

export function figure<Name extends FigureName>(
  input: Input,
  request: FigureRequest & { figure: Name },
): FigureOf<Name> {
  const { bytes, locate } = encode(input);
  const call = () => (isWhole() ? figureInModule : firstFigure)(JSON.stringify(request), bytes);
  const [geometry, notes] = callModule<[Extract<Figure, { figure: Name }>, string[]]>(call, locate);
  return { ...geometry, notes };
}

export type SketchName = SketchRequest["sketch"];

export type SketchOf<Name extends SketchName> = Extract<Sketch, { sketch: Name }>;

/** The geometry for a job's replay. */
export function sketch<Name extends SketchName>(
  input: Input,
  request: SketchRequest & { sketch: Name },
): SketchOf<Name> {
  const { bytes, locate } = encode(input);
  return callModule(() => sketchInModule(JSON.stringify(request), bytes), locate);
}
