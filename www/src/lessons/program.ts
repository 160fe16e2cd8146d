import { button, element, refill } from "../dom";
import { type Drawing, lines, type Point, text, variable } from "../draw/scene";
import { View } from "../draw/view";
import { toFloat } from "../numbers";
import { approximations } from "../pictures/polygons";
import { geometer } from "../solver/client";
import type { Bracket, SegmentPiece } from "../solver/types";
import { bracket } from "../typeset";
import { type Assessment, type Lesson, notYet, SOLVED } from "./lesson";
import { watchSplits } from "./progress";

const COSTS: [string, string] = ["2", "3"];
/** The program's matrix where y is 0, and how y₁ and y₂ change it. */
const ORIGIN = [
  [0, -1],
  [-1, 0],
];
const AXES: [number[][], number[][]] = [
  [
    [1, 0],
    [0, 0],
  ],
  [
    [0, 0],
    [0, 1],
  ],
];

const [GAP, MOST_BISECTIONS] = [0.02, 6];

function assessment({ inner, outer, gap }: Bracket, bisections: number): Assessment {
  if (!gap) return notYet("The inner cone holds no feasible point. Bisect the segment.");
  const known = bracket("The minimum", outer.value ?? undefined, inner.value ?? undefined);
  if (bisections > MOST_BISECTIONS) return notYet(`${known} That took over ${MOST_BISECTIONS} bisections: undo some.`);
  return toFloat(gap) < GAP ? SOLVED : notYet(known);
}

/** How far along the segment from e₁ to e₂ a piece begins and ends. */
const shares = ({ ends }: SegmentPiece) => ends.map((end) => end[1] ?? "0").sort((a, b) => toFloat(a) - toFloat(b));

function segment(pieces: SegmentPiece[], bisect: (ends: string[][]) => void): Drawing {
  return ({ width, height }) => {
    const [left, right, y] = [30, width - 30, height / 2];
    const place = (share: string): Point => [left + toFloat(share) * (right - left), y];
    const span = (piece: SegmentPiece) => shares(piece).map(place) as [Point, Point];
    const under = ([x]: Point) => pieces.find((piece) => span(piece)[0][0] <= x && x <= span(piece)[1][0]);
    const marks = pieces.flatMap(span).map(([x]): Point[] => [
      [x, y - 11],
      [x, y + 11],
    ]);
    return {
      shapes: [
        text([width / 2, y - 20], ["the vectors ", ...variable("x"), " to test"], { align: "middle", colour: "muted" }),
        lines([[place("0"), place("1")]], { stroke: { ramp: "positive", depth: 0.5 }, width: 5 }),
        lines(pieces.filter(({ is_active }) => is_active).map(span), { stroke: "negative", width: 5 }),
        lines(marks, { stroke: "ink", width: 1.5 }),
        ...[left - 16, right + 16].map((x, k) =>
          text([x, y], variable("e", k + 1), { size: "large", align: "middle" }),
        ),
      ],
      description: `The segment in ${pieces.length} pieces.`,
      probe(pointer) {
        const piece = under(pointer);
        return piece && { at: [(span(piece)[0][0] + span(piece)[1][0]) / 2, y], label: "Bisect this piece" };
      },
      click(pointer) {
        const piece = under(pointer);
        if (piece) bisect(piece.ends);
      },
    };
  };
}

export const program: Lesson = {
  id: "program",
  title: "Between two cones",
  summary: "A copositive program, solved from inside and from outside.",
  text: String.raw`Minimize $2y_1 + 3y_2$ so that $\left[\begin{smallmatrix}y_1 & -1\\ -1 & y_2\end{smallmatrix}\right]$ is copositive. The bar is the segment of vectors $x$ from $e_1$ to $e_2$. Cut it into pieces. Testing the form only at their ends asks too little: that is the outer cone. Lesson 4’s test on every piece asks too much: the inner cone. Both give linear programs, and the minimum lies between their values. The orange pieces hold the inner one back.`,
  task: `Bisect pieces until the inner and outer values differ by less than $${GAP}$. You have ${MOST_BISECTIONS} bisections.`,
  moral: String.raw`The minimum is $2\sqrt6 \approx 4.899$. Bundfuss and Dür’s method also refines only where the optimum is held back.`,
  figure(report, lifetime) {
    const [plane, pieces] = [new View(lifetime), new View(lifetime, "side")];
    const choices = element("div", { class: "views", role: "group", "aria-label": "The orange pieces" });
    const feasible = geometer.sketch("", { sketch: "plane", origin: ORIGIN, axes: AXES }, lifetime);
    watchSplits(async (splits, bisect, signal) => {
      report(undefined);
      const halfPlanes = (await feasible).answer?.half_planes ?? [];
      const { answer } = await geometer.sketch(
        JSON.stringify(ORIGIN),
        { sketch: "bracket", costs: COSTS, splits },
        signal,
      );
      if (!answer) return report(notYet("These bisections cannot be drawn. Please start again."));
      const { inner, outer } = answer;
      plane.show(
        approximations({
          window: [
            [-0.15, 2.7],
            [-0.15, 2.1],
          ],
          names: [variable("y", 1), variable("y", 2)],
          feasible: halfPlanes,
          inner: inner.optimum ? inner : undefined,
          outer,
          objective: COSTS.map((cost) => -toFloat(cost)),
        }),
      );
      pieces.show(segment(answer.pieces, bisect));
      const active = answer.pieces
        .filter(({ is_active }) => is_active)
        .sort((a, b) => toFloat(shares(a)[0] ?? "0") - toFloat(shares(b)[0] ?? "0"));
      refill(
        choices,
        ...active.map((piece) =>
          button(`Bisect ${shares(piece).join(" to ")}`, () => bisect(piece.ends), { class: "chip" }),
        ),
      );
      report(assessment(answer, splits.length));
    }, lifetime);
    return element(
      "div",
      { class: "single bisected" },
      plane.node,
      pieces.node,
      element("div", { class: "controls" }, choices),
    );
  },
};
