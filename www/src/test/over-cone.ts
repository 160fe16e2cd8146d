/** The test over a cone that the user gives by its generators. */

import { Refusal } from "../job/runner";
import { type Bench, TIME_LIMIT, type Tool } from "../job/tool";
import { FORM, sentence } from "../math";
import { rowsToText } from "../matrix/text";
import { VERDICTS } from "../names";
import { wedge } from "../pictures/wedge";
import type { Replay } from "../player/stage";
import { still } from "../player/still";
import { equals, matrixIs, vectorIs } from "../typeset";
import { METHOD, optionsOf, TOLERANCE } from "./methods";
import { checkReplays } from "./replays";

/** The default cone has as many generators as the matrix has rows, and the page itself writes them. */
const LARGEST_DEFAULT = 300;

const COPOSITIVE = ["strictly-copositive", "copositive-boundary"];

export const overCone: Tool = {
  id: "cone",
  title: "Over a cone",
  fields: [
    { key: "generators", label: "Generators", placeholder: "1 0 0; 1 1 0", open: true },
    METHOD,
    TOLERANCE,
    TIME_LIMIT,
  ],
  examples: [
    { name: "A safe wedge", text: "1  0\n0 -1", settings: { generators: "2 1; 2 -1" } },
    { name: "Too wide a wedge", text: "1  0\n0 -1", settings: { generators: "1 2; 2 -1" } },
  ],
  async run(bench) {
    const typed = bench.get("generators").trim();
    if (!typed && bench.order > LARGEST_DEFAULT) {
      throw new Refusal(`Above order ${LARGEST_DEFAULT} there is no default cone. Type or paste the generators.`);
    }
    const generators = await bench.readVectors(typed || descending(bench.order), "Generators");
    const report = await bench.solve("check-cone", { ...optionsOf(bench), generators });
    const cone = typed
      ? "The cone holds the nonnegative combinations of the generators, which are the columns of $G$."
      : String.raw`With no generators given, the cone is $x_1 \ge x_2 \ge \dots \ge 0$, spanned by the columns of $G$.`;
    const value = report.verdict === "not-copositive" ? report.value : "0";
    const found =
      "witness" in report
        ? `In it, ${vectorIs("x", report.witness)} gives $${FORM} ${equals(value)}$.`
        : String.raw`The verdict is that on $G^{\mathsf T}\!AG$.`;
    const reduced = report.reduced_matrix ?? undefined;
    const { headline, tone } = VERDICTS[report.verdict];
    const isDecided = report.verdict !== "undecided";
    return {
      headline: isDecided ? `${headline} (over the cone)` : headline,
      tone,
      reason: [sentence(`${cone} ${found}`), matrixIs(String.raw`G^{\mathsf T}\!AG`, reduced)],
      replays: [
        bench.order === 2 && (await inPlane(bench, generators)),
        ...(report.reduced ? checkReplays(report.reduced, generators.length) : []),
        reduced && still("GᵀAG", reduced),
      ],
      matrix: reduced && { name: "GᵀAG", rows: reduced },
      // With a limit, a second run may get further than the first. That is no fault in its proof.
      proves: isDecided
        ? ({ kind }) => kind === report.verdict || (report.verdict === "copositive" && COPOSITIVE.includes(kind))
        : undefined,
      isDerived: true,
    };
  },
};

async function inPlane(bench: Bench, generators: string[][]): Promise<Replay> {
  const drawing = wedge(await bench.sketch({ sketch: "wedge", generators }));
  const caption = "The matrix is copositive over the cone exactly when the blue wedge stays clear of the orange ones.";
  return { title: "Wedge", caption, length: 1, frame: () => ({ drawing }) };
}

/** The generators of the vectors whose entries descend. */
function descending(order: number): string {
  const indices = Array.from({ length: order }, (_, index) => index);
  return rowsToText(indices.map((last) => indices.map((index) => Number(index <= last))));
}
