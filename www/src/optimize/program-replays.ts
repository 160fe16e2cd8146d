import { type Label, variable } from "../draw/scene";
import { boundsChart, boundsOf, charted, sideChart } from "../pictures/bounds";
import { windowOf } from "../pictures/plot";
import { approximations } from "../pictures/polygons";
import { mesh } from "../pictures/simplex";
import { bisectionReplays, describeBisection } from "../player/bisections";
import { boundsReplay, describeBounds } from "../player/bounds";
import type { Replay } from "../player/stage";
import type { ProgramStep, ReportOf } from "../solver/types";
import { describeRound } from "./rounds";

/** "X[1,2]" and "y1" with their indices lowered. */
function axisName(name = ""): Label {
  const [, sign = "", letter = "", index = ""] = /^(−?)(\w)\[?([\d,]+)/.exec(name) ?? [];
  return [sign, ...variable(letter), { text: index.replace(",", ""), style: "subscript" }];
}

/** `feasible` has the half-planes of the sketch of that name. This does not read the page's state. */
export function programReplays({ trace, cuts }: ReportOf<"program">, feasible: number[][] = []): Replay[] {
  const subject = "the optimal value";
  const steps = trace?.steps ?? [];
  const history = steps.map(boundsOf);
  const order = trace?.order ?? 0;
  const words = (step: number) => [describeBisection(steps[step]?.bisections?.at(-1))];
  const told = (step: number) => [...words(step), describeBounds(subject, history[step])];
  const optima = steps
    .flatMap(({ inner, outer }) => [inner?.optimum, outer?.optimum])
    .filter((point) => Array.isArray(point));
  const polygons: Replay = {
    title: "Polygons",
    caption:
      "Each vertex of the partition gives a side of the outer polygon, and each edge a side of the inner one. Their best points bound the optimum.",
    length: trace?.axes.length === 2 && steps.some(({ outer }) => outer) ? steps.length : 0,
    start: 0,
    frame(step) {
      const { inner, outer } = steps[step] as ProgramStep;
      const names: [Label, Label] = [axisName(trace?.axes[0]), axisName(trace?.axes[1])];
      const splits = steps.slice(0, step + 1).flatMap(({ bisections }) => bisections ?? []);
      return {
        drawing: approximations({
          window: windowOf([[0, 0], ...optima], 0.3),
          names,
          feasible,
          inner,
          outer,
          objective: trace?.objective,
        }),
        side: inner && order <= 3 ? mesh(splits, order) : sideChart(history, step),
        words: told(step),
      };
    },
  };
  const beside = (step: number) => ({ side: sideChart(history, step), words: told(step) });
  const rounds: Replay = {
    title: "Rounds",
    caption: "Each cut is a copositive matrix that the last solution violates, so the bound tightens.",
    length: charted(cuts?.rounds ?? []),
    frame: (step) => ({
      drawing: boundsChart(cuts?.rounds.map(({ bound }) => ({ upper: bound ?? undefined })) ?? [], step, {
        axis: "round",
        upper: "bound",
      }),
      words: cuts && describeRound(cuts, step),
    }),
  };
  return [
    rounds,
    polygons,
    ...bisectionReplays(
      steps.map(({ bisections }) => bisections ?? []),
      order,
      beside,
    ),
    boundsReplay(history, subject, words),
  ];
}
