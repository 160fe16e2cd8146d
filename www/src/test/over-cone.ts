/** The test over a cone that the user gives by its generators or by inequalities. */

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

/** More generators than this would bury the answer. */
const MOST_LISTED = 4;

const COPOSITIVE = ["strictly-copositive", "copositive-boundary"];

export const overCone: Tool = {
  id: "cone",
  title: "Over a cone",
  fields: [
    { key: "generators", label: "Generators", placeholder: "1 0 0; 1 1 0", open: true },
    { key: "inequalities", label: "Or inequalities Hx ≥ 0", placeholder: "1 -1 0; 0 1 -1", open: true },
    METHOD,
    TOLERANCE,
    TIME_LIMIT,
  ],
  examples: [
    { name: "A safe wedge", text: "1  0\n0 -1", settings: { generators: "2 1; 2 -1" } },
    { name: "Too wide a wedge", text: "1  0\n0 -1", settings: { generators: "1 2; 2 -1" } },
    { name: "A wedge by its sides", text: "-4 0\n 0 2", settings: { inequalities: "-2 1; 2 1" } },
  ],
  async run(bench) {
    const typed = bench.get("generators").trim();
    const sides = bench.get("inequalities").trim();
    if (typed && sides) throw new Refusal("Give the cone by generators or by inequalities, and leave the other empty.");
    if (!typed && !sides && bench.order > LARGEST_DEFAULT) {
      throw new Refusal(`Above order ${LARGEST_DEFAULT} there is no default cone. Type or paste the generators.`);
    }
    const given = sides
      ? { inequalities: await bench.readVectors(sides, "Inequalities") }
      : { generators: await bench.readVectors(typed || descending(bench.order), "Generators") };
    const report = await bench.solve("check-cone", { ...optionsOf(bench), ...given });
    const generators = given.generators ?? report.generators;
    const cone = sides
      ? describeListed(generators)
      : typed
        ? "The cone holds the nonnegative combinations of the generators, which are the columns of $G$."
        : String.raw`With no generators given, the cone is $x_1 \ge x_2 \ge \dots \ge 0$, spanned by the columns of $G$.`;
    const value = report.verdict === "not-copositive" ? report.value : "0";
    const found =
      "witness" in report
        ? `In it, ${vectorIs("x", report.witness)} gives $${FORM} ${equals(value)}$.`
        : report.reduced
          ? String.raw`The verdict is that on $G^{\mathsf T}\!AG$.`
          : "";
    const reduced = report.reduced_matrix ?? undefined;
    const { headline, tone } = VERDICTS[report.verdict];
    const isDecided = report.verdict !== "undecided";
    return {
      headline: isDecided ? `${headline} (over the cone)` : headline,
      tone,
      reason: [sentence(`${cone} ${found}`), matrixIs(String.raw`G^{\mathsf T}\!AG`, reduced)],
      replays: [
        bench.order === 2 && !!generators?.length && (await inPlane(bench, generators)),
        ...(report.reduced ? checkReplays(report.reduced, generators?.length ?? 0) : []),
        reduced && still("GᵀAG", reduced),
      ],
      matrix: reduced && { name: "GᵀAG", rows: reduced },
      // With a limit, a second run may get further than the first. That is no fault in its proof.
      proves: isDecided
        ? (claim) =>
            claim.kind === "cone" &&
            (claim.verdict === report.verdict ||
              (report.verdict === "copositive" && COPOSITIVE.includes(claim.verdict)))
        : undefined,
      about: (matrix) => ({ matrix, ...given }),
    };
  },
};

async function inPlane(bench: Bench, generators: string[][]): Promise<Replay> {
  const drawing = wedge(await bench.sketch({ sketch: "wedge", generators }));
  const caption = "The matrix is copositive over the cone exactly when the blue wedge stays clear of the orange ones.";
  return { title: "Wedge", caption, length: 1, frame: () => ({ drawing }) };
}

/** What became of the inequalities. There is no list if a limit came first. */
function describeListed(generators: string[][] | null | undefined): string {
  if (!generators) return String.raw`The generators of the cone $Hx \ge 0$ could not all be listed.`;
  if (generators.length === 0) return String.raw`Only $x = 0$ satisfies $Hx \ge 0$.`;
  const listed = generators.map((generator, index) => vectorIs(`g_{${index + 1}}`, generator));
  const spanning = generators.length > MOST_LISTED ? `${generators.length} generators` : listed.join(", ");
  return String.raw`The cone $Hx \ge 0$ is spanned by ${spanning}, the columns of $G$.`;
}

/** The generators of the vectors whose entries descend. */
function descending(order: number): string {
  const indices = Array.from({ length: order }, (_, index) => index);
  return rowsToText(indices.map((last) => indices.map((index) => Number(index <= last))));
}
