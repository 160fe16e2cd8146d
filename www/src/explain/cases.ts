/** The engine's tree of cases, replayed on the sign graph. */

import { graph } from "../pictures/graph";
import type { Replay } from "../player/stage";
import type { ProofStep } from "../solver/types";

/** A larger graph has no room for its labels. */
const LARGEST_GRAPH = 60;

/** `written` has each step in words. The one that is drawn is marked, and kept in view. */
export function casesReplay(steps: ProofStep[], order: number, written: HTMLElement[]): Replay {
  return {
    title: "Cases",
    caption: "",
    length: order <= LARGEST_GRAPH ? steps.length : 0,
    start: 0,
    frame(number) {
      const { chosen, candidates, named, negative, excluded } = steps[number] as ProofStep;
      mark(written, number);
      const all = Array.from({ length: order }, (_, index) => index + 1);
      return {
        drawing: graph({
          order,
          layers: [
            { label: "excluded", paint: { stroke: "muted", width: 1, dash: [1.5, 4] }, edges: excluded },
            { label: "negative in S", paint: { stroke: "negative", width: 2 }, edges: negative },
          ],
          marked: { label: "chosen", vertices: chosen },
          ringed: named,
          absent: all.filter((index) => !chosen.includes(index) && !candidates.includes(index)),
        }),
      };
    },
  };
}

function mark(written: HTMLElement[], number: number): void {
  for (const [index, node] of written.entries()) node.ariaCurrent = index === number ? "step" : null;
  const [node, pane] = [written[number], written[number]?.closest(".table")];
  if (!node || !pane) return;
  // Only the pane scrolls. The player must stay where the hand is.
  const [inner, outer] = [node.getBoundingClientRect(), pane.getBoundingClientRect()];
  pane.scrollTop += Math.min(inner.top - outer.top, Math.max(inner.bottom - outer.bottom, 0));
}
