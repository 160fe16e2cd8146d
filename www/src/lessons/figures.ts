/** The live figures of the lessons. */

import { Explorer, type Finding } from "../cones/explorer";
import { newest } from "../cones/pacing";
import type { Plan } from "../cones/plan";
import { element } from "../dom";
import { View } from "../draw/view";
import { rowsToText } from "../matrix/text";
import { form } from "../pictures/form";
import { geometer } from "../solver/client";
import type { Layer, Matrix, MatrixCone } from "../solver/types";
import type { Assessment, Lesson, Report } from "./lesson";

type Judge = (finding: Finding, signal: AbortSignal) => Assessment | Promise<Assessment>;

/** Makes a picture that stands beside the slice. */
export type Companion = (explorer: Explorer, lifetime: AbortSignal) => HTMLElement;

export const layers = (...cones: MatrixCone[]) => cones.map((cone) => ({ cone }) as Layer);

/** Only an exact answer counts, so neither of these need hold. */
export const isInside = ({ cones }: Finding, cone: MatrixCone) =>
  cones.some((entry) => entry.cone === cone && entry.standing === "inside");
export const isOutside = ({ cones }: Finding, cone: MatrixCone) =>
  cones.some((entry) => entry.cone === cone && entry.standing === "outside");

/** A slice to drag the matrix through, judged whenever the matrix has come to rest. */
export function sliceFigure(plan: Plan, judge: Judge, companion?: Companion): Lesson["figure"] {
  return (report, lifetime) => {
    const explorer = new Explorer(lifetime);
    explorer.follow(plan, lifetime);
    assess(explorer, judge, report, lifetime);
    return element(
      "div",
      { class: companion ? "pair" : "single" },
      companion?.(explorer, lifetime),
      explorer.slice.node,
    );
  };
}

export function assess(explorer: Explorer, judge: Judge, report: Report, lifetime: AbortSignal): void {
  explorer.isCurrent.watch(async (isCurrent, signal) => {
    report(undefined);
    const finding = explorer.finding.value;
    const assessment = isCurrent && finding ? await judge(finding, signal) : undefined;
    if (!signal.aborted) report(assessment);
  }, lifetime);
}

/** Calls `draw` for the matrix in the slice, as often as it can keep up. */
export function onMatrix(explorer: Explorer, draw: (matrix: Matrix) => Promise<void>, lifetime: AbortSignal): void {
  const drawNewest = newest(draw);
  explorer.scene.watchPart(
    (scene) => scene?.matrix,
    (matrix) => matrix && drawNewest(matrix),
    lifetime,
  );
}

export const bodiesCompanion: Companion = (explorer) => explorer.space.node;

export const formCompanion: Companion = (explorer, lifetime) => {
  const view = new View(lifetime);
  const draw = async (matrix: Matrix) => {
    const { answer } = await geometer.figure(
      rowsToText(matrix),
      { figure: "form", face: { kind: "automatic" } },
      lifetime,
    );
    if (answer) view.show(form(answer, matrix.length));
  };
  onMatrix(explorer, draw, lifetime);
  return view.node;
};
