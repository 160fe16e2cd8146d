/** The solver's types. The page reads them from the bindings, since the npm package exports only a few. */

import type { Figure, FigureRequest, Sketch, SketchRequest } from "../../../js/wasm/orthant.js";

export type { JobName, OptionsOf, ReportOf } from "orthant";
export type * from "../../../js/wasm/orthant.js";

export type FigureName = FigureRequest["figure"];

/** A figure, with the notes on how its matrix was read. */
export type FigureOf<Name extends FigureName> = Extract<Figure, { figure: Name }> & { notes: string[] };

export type SketchName = SketchRequest["sketch"];

export type SketchOf<Name extends SketchName> = Extract<Sketch, { sketch: Name }>;
