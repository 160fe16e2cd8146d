import type { Child } from "../dom";
import { sentence } from "../math";
import { type Bounds, boundsChart, charted } from "../pictures/bounds";
import { bracket } from "../typeset";
import type { Replay } from "./stage";

export const describeBounds = (subject: string, { lower, upper }: Bounds = {}) =>
  sentence(bracket(`So far ${subject}`, lower, upper) || "There is no bound yet.");

/** The replay that every solver has, at any order. */
export function boundsReplay(history: Bounds[], subject: string, words?: (step: number) => Child[]): Replay {
  return {
    title: "Bounds",
    caption: `The bounds close in on ${subject}. Each holds at every step, so the work can stop at any time.`,
    length: charted(history),
    frame: (step) => ({
      drawing: boundsChart(history, step),
      words: [describeBounds(subject, history[step]), ...(words?.(step) ?? [])],
    }),
  };
}
