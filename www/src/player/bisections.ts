/** Replays for the methods that bisect an edge in all its cells at once. */

import { sentence } from "../math";
import { LARGEST_SIMPLEX, mesh, SHADOW } from "../pictures/simplex";
import { tree } from "../pictures/tree";
import type { Bisection, Choice } from "../solver/types";
import { vectorIs } from "../typeset";
import type { Frame, Replay } from "./stage";

const CHOICES: Record<Choice, string> = {
  start: "An edge is split to reach the known solution",
  active: "A longest active edge is split",
  longest: "To keep from stalling, a longest edge is split",
  minimum: "An edge is split where the form is least on it",
};

export function describeBisection(bisection: Bisection | null | undefined): HTMLElement | undefined {
  if (!bisection) return undefined;
  const { choice, point } = bisection;
  return sentence(`${CHOICES[choice]}${point.length > 0 ? `, at ${vectorIs("v", point)}` : ""}.`);
}

/** The partition and its tree. `steps` has the bisections of each step, and `beside` gives the margin. */
export function bisectionReplays(
  steps: Bisection[][],
  order: number,
  beside: (step: number) => Omit<Frame, "drawing">,
): Replay[] {
  const all = steps.flat();
  if (all.length === 0) return [];
  const upTo = (step: number) => steps.slice(0, step + 1).flat();
  const key = { label: "a new vertex", paint: { fill: "positive" } } as const;
  const root = { key: { label: "the simplex", paint: { fill: "ink" } } } as const;
  const grown = tree([root, ...all.map(({ edge }) => ({ parent: Math.max(...edge, order) - order + 1, key }))]);
  const active = "An edge is active if it is what holds the method back.";
  const partition: Replay = {
    title: "Partition",
    caption: order > 3 ? `${active} ${SHADOW}` : `The simplex is only refined where it matters. ${active}`,
    length: order <= LARGEST_SIMPLEX ? steps.length : 0,
    frame: (step) => ({ ...beside(step), drawing: mesh(upTo(step), order) }),
  };
  const history: Replay = {
    title: "Tree",
    caption: "Each new vertex hangs from the newer end of the edge that it splits.",
    length: order > 3 ? steps.length : 0,
    frame: (step) => ({ ...beside(step), drawing: grown(upTo(step).length) }),
  };
  return [partition, history];
}
