import { reading } from "../matrix/reading";
import { Stage } from "../player/stage";
import { geometer } from "../solver/client";
import { handReplay } from "../test/refinement";
import { type Lesson, notYet, SOLVED } from "./lesson";
import { watchSplits } from "./progress";

export const refinement: Lesson = {
  id: "refinement",
  title: "A proof by bisection",
  summary: "Cut the triangle until every piece is plainly safe.",
  text: String.raw`Take a small triangle whose corners are the columns of $V$. Its points are $Vy$ with $y \ge 0$, so the form is not negative on it if $V^{\mathsf T}\!AV$ has no negative entry. Each negative entry belongs to an edge, which is drawn in orange. Bundfuss and Dür bisect such edges until none is left.`,
  task: "Bisect the orange edges, until every cell is settled.",
  moral:
    "These cells prove that $A$ is copositive. Four bisections are enough for the first matrix; try one nearer the boundary.",
  start: [
    ["4", "-1", "-1"],
    ["-1", "4", "-1"],
    ["-1", "-1", "4"],
  ],
  figure(report, lifetime) {
    const stage = new Stage("lesson", lifetime);
    reading.watch((read, current) => {
      report(undefined);
      if (read.status !== "read" || read.order !== 3) return;
      watchSplits(async (splits, bisect, signal) => {
        report(undefined);
        const { answer, failure } = await geometer.sketch(read.text, { sketch: "cells", splits }, signal);
        if (failure) return report(notYet("These bisections cannot be drawn. Please start again."));
        stage.show([handReplay(answer.cells, 3, bisect)]);
        const open = answer.cells.filter(({ state }) => state !== "nonnegative");
        if (open.some(({ state }) => state === "negative"))
          report(notYet("The form is negative at a corner, so this matrix is not copositive."));
        else if (open.length > 0)
          report(notYet(open.length === 1 ? "One cell is not settled." : `${open.length} cells are not settled.`));
        else report(splits.length > 0 ? SOLVED : notYet("This matrix needs no bisection. Give it a negative entry."));
      }, current);
    }, lifetime);
    return stage.node;
  },
};
