import { example, PENTAGON } from "../job/examples";
import { type Bench, SENSE, TIME_LIMIT, type Tool, tolerance } from "../job/tool";
import { FORM, sentence } from "../math";
import { toFloat } from "../numbers";
import { boundsOf, charted, sideChart } from "../pictures/bounds";
import { describeBlock, describeDip, dip, usedBlock } from "../pictures/dip";
import { form } from "../pictures/form";
import { LARGEST_SIMPLEX, SHADOW, weightedPoints } from "../pictures/simplex";
import { tree } from "../pictures/tree";
import { bisectionReplays, describeBisection } from "../player/bisections";
import { boundsReplay, describeBounds } from "../player/bounds";
import type { Replay } from "../player/stage";
import type { FaceStep, Improvement, ReportOf, Rounding, SpecialClass, StqpMethod } from "../solver/types";
import { bracket, equals, headlineNumber, indexSet, vectorIs } from "../typeset";
import { describeLimit } from "../words";
import { onPromise, rounding } from "./fields";

type Report = ReportOf<"stqp">;

const METHODS: Record<StqpMethod, string> = {
  auto: "Automatic, exact, with a proof",
  partition: "Bundfuss and Dür’s partitions",
  elimination: "Witzel: eliminate and descend",
  interior: "Witzel: descend to easy faces",
  "interior-extended": "Witzel: the same, skipping levels",
  "special-class": "Directly, for a special class",
};

const CLASSES: Record<SpecialClass, string> = {
  diagonal: "is diagonal",
  "rank-one": "has rank one",
  "positive-semidefinite": "is convex",
  "negative-semidefinite": "is concave",
  interior: "has its optimum inside",
};

export const stqp: Tool = {
  id: "stqp",
  title: "On the simplex",
  fields: [
    SENSE,
    { key: "method", label: "Method", choices: METHODS },
    tolerance("1e-6", ["partition"]),
    rounding(["partition"]),
    TIME_LIMIT,
  ],
  examples: [
    PENTAGON,
    example("By partition", "4 -1 2; -1 3 0; 2 0 2", { method: "partition", tolerance: "1e-3" }),
    { ...PENTAGON, name: "By descent to faces", settings: { method: "interior" } },
  ],
  async run(bench) {
    const report = await bench.solve("stqp", {
      method: bench.get<StqpMethod>("method"),
      maximize: bench.get("sense") === "maximum",
      tolerance: bench.number("tolerance"),
      rounding: bench.get("method") === "partition" ? bench.get<Rounding>("rounding") : undefined,
      trace: true,
    });
    const { maximize, value, point, lower_bound, upper_bound, limit } = report;
    const isExact = lower_bound === upper_bound;
    const goal = maximize ? "maximum" : "minimum";
    const found = `Among the $x \\ge 0$ whose entries sum to $1$, the point ${vectorIs("x", point)} gives $${FORM} ${equals(value)}$.`;
    const rest = isExact
      ? `None gives ${maximize ? "more" : "less"}.`
      : bracket(`The ${goal}`, lower_bound, upper_bound);
    const special = report.class ? `The form that is minimized ${CLASSES[report.class]}.` : "";
    return {
      headline: `${isExact ? (maximize ? "Maximum" : "Minimum") : "Best value"} ${headlineNumber(value)}`,
      tone: limit ? "open" : "yes",
      reason: [sentence([found, rest, special, onPromise(report.rounding), describeLimit(limit)].join(" "))],
      replays: [
        ...byPartition(report, bench.order, `the ${goal}`),
        ...byFaces(report),
        await landscape(bench, report),
        ...byImprovement(report, bench.order),
      ],
      copy: { name: "x", rows: [point] },
      proves:
        isExact && bench.get("method") === "auto" ? (claim) => claim.kind === goal && claim.value === value : undefined,
    };
  },
};

async function landscape(bench: Bench, { point, maximize }: Report): Promise<Replay> {
  if (bench.order > 3) {
    const figure = await bench.figure({ figure: "dip", vector: point });
    const drawing = maximize ? usedBlock(figure) : dip(figure);
    const caption = maximize ? describeBlock(figure) : describeDip(figure);
    return { title: "Best point", caption, length: 1, frame: () => ({ drawing }) };
  }
  const drawing = form(await bench.figure({ figure: "form", face: { kind: "automatic" } }), bench.order);
  return {
    title: "The form",
    caption: "The form on the whole simplex, with its least value marked.",
    length: 1,
    frame: () => ({ drawing }),
  };
}

function byPartition({ bisections }: Report, order: number, subject: string): Replay[] {
  const steps = bisections ?? [];
  const history = steps.map(boundsOf);
  const split = (step: number) => describeBisection(steps[step]?.bisection);
  const beside = (step: number) => ({
    side: sideChart(history, step),
    words: [split(step), describeBounds(subject, history[step])],
  });
  return [
    ...bisectionReplays(
      steps.map(({ bisection }) => [bisection]),
      order,
      beside,
    ),
    boundsReplay(history, subject, (step) => [split(step)]),
  ];
}

function byFaces({ faces, maximize }: Report): Replay[] {
  const steps = faces ?? [];
  const easy = { label: "solved directly", paint: { fill: "positive" } } as const;
  const hard = { label: "passed on to smaller faces", paint: { fill: "paper", stroke: "muted" } } as const;
  const grown = tree(steps.map((step) => ({ parent: step.parent, key: step.class ? easy : hard })));
  const side = maximize ? "lower" : "upper";
  const history = steps.map(({ best_value }) => ({ [side]: best_value ?? undefined }));
  const frame = (step: number) => {
    const { face, class: kind, point } = steps[step] as FaceStep;
    const finding = kind ? `the form ${CLASSES[kind]}` : "the form is not of an easy kind";
    const words = [
      sentence(`On the face ${indexSet(face)} ${finding}.`),
      point ? sentence(`Its best point is ${vectorIs("x", point)}.`) : undefined,
    ];
    return { drawing: grown(step), side: sideChart(history, step, { [side]: "best value" }), words };
  };
  return [
    {
      title: "Faces",
      caption: "Each node is a face of the simplex, on which only some entries may be positive.",
      length: steps.length,
      frame,
    },
  ];
}

function byImprovement(report: Report, order: number): Replay[] {
  const steps = report.improvements ?? [];
  const [found, proved] = report.maximize ? (["lower", "upper"] as const) : (["upper", "lower"] as const);
  const history = steps.map(({ value }, step) => ({
    [found]: toFloat(value),
    [proved]: step === steps.length - 1 ? toFloat(report[`${proved}_bound`]) : undefined,
  }));
  const words = (step: number) => {
    const { point, value } = steps[step] as Improvement;
    return [sentence(`${vectorIs("x", point)} gives $${FORM} ${equals(value)}$.`)];
  };
  const points: Replay = {
    title: "Points",
    caption: `A local search finds better and better points, until the exact test proves that none is better.${order > 3 ? ` ${SHADOW}` : ""}`,
    length: order > 1 && order <= LARGEST_SIMPLEX ? charted(steps) : 0,
    frame: (step) => ({
      drawing: weightedPoints([steps[step]?.point.map(toFloat) ?? []], [1], order, 0),
      words: words(step),
    }),
  };
  return [points, boundsReplay(history, "the optimum", words)];
}
