/** The pictures of the form that the first verdict does without. */

import type { Drawing } from "../draw/scene";
import { FORM } from "../math";
import { describeDip, dip } from "../pictures/dip";
import { lowRegion } from "../pictures/tetrahedron";
import { geometer, Solver } from "../solver/client";
import type { Rational } from "../solver/types";
import { equals } from "../typeset";

export { surface } from "../pictures/surface";

/** Seconds, after which the lowest point so far will do. */
const TIME_LIMIT = 2;

/** A worker of its own, so that the picture does not wait for the proof. */
const minimizer = new Solver();

/** A strictly copositive matrix has no witness, so the point where its form is least takes that place. */
async function lowest(text: string, signal: AbortSignal) {
  const report = (await minimizer.run("stqp", text, { timeLimit: TIME_LIMIT }, { signal })).answer?.report;
  if (!report) return undefined;
  const name =
    report.lower_bound === report.upper_bound
      ? "The minimum on the simplex"
      : "The least value that a short search found";
  return { vector: report.point, words: `${name} is $${FORM} ${equals(report.value)}$. ` };
}

export async function aroundLowPoint(
  kind: "Dip" | "Tetrahedron",
  { text, witness }: { text: string; witness?: Rational[] },
  signal: AbortSignal,
): Promise<{ drawing: Drawing; words: string } | undefined> {
  const point = witness ? { vector: witness, words: "" } : await lowest(text, signal);
  if (!point) return undefined;
  const { vector, words } = point;
  if (kind === "Dip") {
    const { answer } = await geometer.figure(text, { figure: "dip", vector }, signal);
    return answer && { drawing: dip(answer), words: words + describeDip(answer) };
  }
  const { answer } = await geometer.figure(text, { figure: "tetrahedron", vector }, signal);
  if (!answer) return undefined;
  const part = answer.level === 0 ? "negative in the orange part" : "lowest in the blue part";
  const solid = answer.facets.length > 0 ? `The form is ${part}.` : "The low part around $x$ is too small to draw.";
  return {
    drawing: lowRegion(answer),
    words: `${words}The $x \\ge 0$ that sum to $1$ fill this tetrahedron. ${solid} Drag to turn it.`,
  };
}
