import { TIME_LIMIT, type Tool } from "../job/tool";
import { sentence } from "../math";
import { counted } from "../numbers";
import { boundsChart, charted } from "../pictures/bounds";
import { edgesWhere, graph } from "../pictures/graph";
import type { Replay } from "../player/stage";
import type { StableSetMethod } from "../solver/types";
import { indexSet, valueTex } from "../typeset";
import { describeLimit } from "../words";
import { CUT_FIELDS, cutOptions } from "./fields";
import { describeEnd, describeRound } from "./rounds";

const METHODS: Record<StableSetMethod, string> = {
  auto: "Exact, by copositivity",
  cuts: "Schrijver’s bound, then rounds of cuts",
};

const edgeList = (edges: string) => edges.replaceAll(" ", "\n").replaceAll("-", " ");

const squares = new Set([1, 2, 4, 8, 9, 13, 15, 16]);
const paley = Array.from({ length: 17 }, (_, j) =>
  Array.from({ length: j }, (_, i) => (squares.has(j - i) ? `${i + 1} ${j + 1}\n` : "")),
);

export const graphs: Tool = {
  id: "graph",
  title: "Graphs",
  input: {
    label: "Graph",
    help: "One edge on each line, an adjacency matrix, or a DIMACS file. Drop a file anywhere.",
  },
  fields: [
    { key: "job", label: "Largest", choices: { "stable-set": "stable set", clique: "clique" }, open: true },
    { key: "method", label: "Method", choices: METHODS },
    ...CUT_FIELDS,
    TIME_LIMIT,
  ],
  examples: [
    { name: "Petersen", text: edgeList("1-2 2-3 3-4 4-5 5-6 6-7 7-8 8-9 9-10 1-5 1-8 2-10 3-7 4-9 6-10") },
    { name: "Pentagon, by cuts", text: edgeList("1-2 2-3 3-4 4-5 1-5"), settings: { method: "cuts" } },
    {
      name: "G8, by cuts",
      text: edgeList("1-4 1-5 1-6 2-4 3-4 3-5 2-7 5-7 3-8 6-8"),
      settings: { method: "cuts", family: "triangle-free", rounds: "5" },
    },
    { name: "Paley 17", text: paley.flat().join("").trim(), settings: { job: "clique" } },
  ],
  async run(bench) {
    const job = bench.get<"stable-set" | "clique">("job");
    const { set, upper_bound, limit, cuts } = await bench.solve(job, {
      method: bench.get<StableSetMethod>("method"),
      cuts: cutOptions(bench),
    });
    const { order, edges } = await bench.sketch({ sketch: "graph" });
    const [name, rule] = job === "clique" ? ["clique", "All pairs among"] : ["stable set", "No two of"];
    const layers = [
      { label: "edge", paint: { stroke: "muted", width: order > 30 ? 0.3 : 1.25 }, edges: edges ?? [] },
      {
        label: `within the ${name}`,
        paint: { stroke: "positive", width: 3 },
        edges: edges?.filter((edge) => edge.every((end) => set.includes(end))) ?? [],
      },
    ] as const;
    const history = cuts?.rounds.map(({ bound }) => ({ upper: bound ?? undefined, lower: set.length })) ?? [];
    const chart = (step: number) => boundsChart(history, step, { axis: "round", lower: "set found", upper: "bound" });
    const picture: Replay = {
      title: "Graph",
      caption: `With $G$ the adjacency matrix${job === "clique" ? " of the complement" : ""} and $E$ all ones, $t(I + G) - E$ is copositive exactly when no ${name} has more than $t$ vertices.`,
      length: edges ? Math.max(history.length, 1) : 0,
      frame(step) {
        const cut = cuts?.rounds[step]?.cuts?.[0];
        const negative = cut ? edgesWhere(cut.weights, (entry) => entry < 0, cut.support) : [];
        const carrier = {
          label: "negative entry of the cut",
          paint: { stroke: "negative", width: 1.5, dash: [5, 5] as number[] },
          edges: negative,
        } as const;
        const drawing = graph({
          order,
          layers: [carrier, ...layers],
          marked: { label: `in the ${name}`, vertices: set },
        });
        return cuts && history.length > 0
          ? { drawing, side: history.length > 1 ? chart(step) : undefined, words: describeRound(cuts, step) }
          : { drawing };
      },
    };
    const bounds: Replay | undefined = cuts && {
      title: "Bounds",
      caption: String.raw`Round 0 is Schrijver’s bound $\vartheta'$. Each cut is a copositive matrix that the last solution violates.`,
      length: charted(history),
      frame: (step) => ({ drawing: chart(step), words: describeRound(cuts, step) }),
    };
    const isSolved = set.length === upper_bound;
    const [first, last] = [history[0]?.upper, history.at(-1)?.upper];
    const rounds =
      cuts && first !== undefined && last !== undefined
        ? `The relaxation gives $\\vartheta' \\le ${valueTex(first, 5, 1)}$, and after ${counted(history.length - 1, "round")} the bound is $${valueTex(last, 5, 1)}$. ${describeEnd(cuts.end)}`
        : describeLimit(limit);
    return {
      headline: `Largest ${name}: ${isSolved ? counted(set.length, "vertex", "vertices") : `${set.length} to ${upper_bound} vertices`}`,
      tone: isSolved ? "yes" : "open",
      reason: [
        sentence(
          `${rule} the vertices ${indexSet(set)} are joined, and no such set has more than ${upper_bound}. ${rounds}`,
        ),
      ],
      replays: [picture, bounds],
      proves: isSolved ? (claim) => claim.kind === job && "set" in claim && `${claim.set}` === `${set}` : undefined,
      about: (graph) => ({ graph }),
    };
  },
};
