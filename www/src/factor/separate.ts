import { DOUBLY_NONNEGATIVE, example } from "../job/examples";
import { TIME_LIMIT, type Tool } from "../job/tool";
import { sentence } from "../math";
import { bisectionReplays, describeBisection } from "../player/bisections";
import type { Replay } from "../player/stage";
import { still } from "../player/still";
import type { CutStep, SeparateMethod } from "../solver/types";
import { cutGraph, cutReplays, cutSentence, describeCut, FAMILIES, matrixEdges } from "./cuts";
import { piecesReplay, piecesSentence } from "./pieces";

export const separate: Tool = {
  id: "separate",
  title: "Find a cut",
  fields: [{ key: "method", label: "Family of cuts", choices: FAMILIES }, TIME_LIMIT],
  examples: [
    DOUBLY_NONNEGATIVE,
    { ...DOUBLY_NONNEGATIVE, name: "By a Horn cut", settings: { method: "horn" } },
    example("No cut, by two pieces", "6 2 2 2 1; 2 6 2 1 2; 2 2 6 1 1; 2 1 1 3 0; 1 2 1 0 3", { method: "conic" }),
  ],
  async run(bench) {
    const report = await bench.solve("separate", { method: bench.get<SeparateMethod>("method"), trace: true });
    const matrix = await bench.drawable();
    const [steps, bisections] = [report.steps ?? [], report.bisections ?? []];
    const candidates: Replay = {
      title: "Candidates",
      caption: String.raw`The depth of a cut is $\langle K, A\rangle / (\|K\|\,\|A\|)$. The more negative, the better.`,
      length: matrix && steps.length > 1 ? steps.length : 0,
      frame(step) {
        const cut = steps[step] as CutStep;
        return { drawing: cutGraph(bench.order, matrixEdges(matrix), cut), words: [describeCut(cut)] };
      },
    };
    const search = [
      candidates,
      ...bisectionReplays(
        bisections.map((one) => [one]),
        bench.order,
        (step) => ({ words: [describeBisection(bisections[step])] }),
      ),
    ];
    if (report.status === "separated") {
      return {
        headline: "Not completely positive",
        tone: "no",
        reason: [sentence(`${cutSentence(report)} Family: ${FAMILIES[report.origin.method]}.`)],
        replays: [...cutReplays(report, matrix), ...search],
        matrix: { name: "K", rows: report.cut },
        proves: ({ kind }) => kind === "not-completely-positive",
      };
    }
    const { decomposition } = report;
    const [headline, tone, words] = (
      {
        "no-cut": ["No cut found", "open", "This family has no cut for the matrix. That proves nothing."],
        "completely-positive": ["Completely positive", "yes", "Berman and Xu’s exact test shows that there is no cut."],
        "nearly-completely-positive": ["Completely positive within a tolerance", "open", "This is numerical."],
        "not-completely-positive": [
          "Not completely positive",
          "no",
          "Berman and Xu’s exact test shows that there is a cut, too shallow for floating point.",
        ],
        limit: ["Undecided", "open", "A limit was reached before a cut was proved."],
      } as const
    )[report.status];
    return {
      headline,
      tone,
      reason: [sentence(decomposition ? piecesSentence(decomposition) : words)],
      replays: [
        matrix && decomposition && piecesReplay(decomposition, matrix),
        ...search,
        matrix && still("A", matrix),
      ],
      proves: decomposition?.excess === "0" ? ({ kind }) => kind === "completely-positive" : undefined,
    };
  },
};
