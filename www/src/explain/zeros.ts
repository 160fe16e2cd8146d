/** The minimal zeros of a copositive matrix, with their supports drawn on a graph. */

import { element } from "../dom";
import { example, HORN } from "../job/examples";
import { TIME_LIMIT, type Tool } from "../job/tool";
import { FORM, sentence } from "../math";
import { VERDICTS } from "../names";
import { counted } from "../numbers";
import { graph } from "../pictures/graph";
import type { Replay } from "../player/stage";
import type { ZerosReport } from "../solver/types";
import { equals, indexSet, matrixIs, vectorIs } from "../typeset";
import { describeLimit } from "../words";

/** A larger graph has no room for its labels. */
const LARGEST_GRAPH = 60;

const pairsOf = (support: number[]) => support.flatMap((i, place) => support.slice(0, place).map((j) => [j, i]));

function supportsReplay({ minimal_zeros, supports }: ZerosReport, order: number): Replay {
  const drawn = order <= LARGEST_GRAPH ? supports : [];
  const shared = [...new Map(drawn.flatMap(pairsOf).map((pair) => [`${pair}`, pair])).values()];
  return {
    title: "Supports",
    caption: "The support of a zero is the set of indices where it is positive. Every zero is a sum of minimal ones.",
    length: drawn.length,
    start: 0,
    frame(step) {
      const [zero, support] = [minimal_zeros[step] ?? [], supports[step] ?? []];
      const layers = [
        { label: "in some support", paint: { stroke: "muted", width: 1 }, edges: shared },
        { label: "in this one", paint: { stroke: "positive", width: 3 }, edges: pairsOf(support) },
      ] as const;
      return {
        drawing: graph({ order, layers: [...layers], marked: { label: "support", vertices: support } }),
        words: [sentence(`${vectorIs("x", zero)} has the support ${indexSet(support)}.`)],
      };
    },
  };
}

function describe({ copositive_plus, extreme, parts, limit }: ZerosReport): string {
  const say = (answer: boolean | null | undefined, yes: string, no: string) =>
    typeof answer === "boolean" ? (answer ? yes : no) : "";
  return [
    say(
      copositive_plus,
      "The matrix is copositive-plus: $Ax = 0$ at each of its zeros.",
      String.raw`The matrix is not copositive-plus: $Ax \ne 0$ at one of its zeros.`,
    ),
    say(
      extreme,
      "It spans an extreme ray of the cone.",
      parts ? "It is not extreme: $A = B + C$, both copositive and no multiples of $A$." : "It is not extreme.",
    ),
    limit === "steps" ? "There are too many zeros to list them all." : describeLimit(limit),
  ].join(" ");
}

export const zeros: Tool = {
  id: "zeros",
  title: "Zeros",
  fields: [TIME_LIMIT],
  examples: [
    HORN,
    example("One square", "1 -2 1; -2 4 -2; 1 -2 1"),
    example("Not extreme", "2 -1 -1; -1 2 -1; -1 -1 2"),
  ],
  async run(bench) {
    const report = await bench.solve("zeros", {});
    if (report.verdict === "undecided") return { ...VERDICTS.undecided, reason: [describeLimit(report.limit)] };
    if (report.verdict === "not-copositive") {
      const found = `${vectorIs("x", report.witness)} gives $${FORM} ${equals(report.value)}$.`;
      const words = `${found} Zeros are listed only for a copositive matrix.`;
      return { ...VERDICTS[report.verdict], reason: [sentence(words)] };
    }
    const { minimal_zeros, complete, parts } = report;
    const number = counted(minimal_zeros.length, "minimal zero");
    return {
      headline: !complete ? `At least ${number}` : minimal_zeros.length > 0 ? number : "No zeros",
      tone: complete ? "yes" : "open",
      reason: [element("div", {}, sentence(describe(report))), matrixIs("B", parts?.[0]), matrixIs("C", parts?.[1])],
      replays: [supportsReplay(report, bench.order)],
      copy: minimal_zeros.length > 0 ? { name: "the zeros", rows: minimal_zeros } : undefined,
    };
  },
};
