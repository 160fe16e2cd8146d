/** Checks a certificate that was opened or dropped, and says what it proves. */

import { button, type Child, element, fill } from "../dom";
import { display, equalsTex, FORM, isShort, matrixTex, sentence } from "../math";
import { openDialog } from "../notice";
import { count } from "../numbers";
import { Solver } from "../solver/client";
import type { Claim, Matrix, ReportOf } from "../solver/types";
import { loadMatrix } from "../state";
import { bracket, indexSet } from "../typeset";
import { describeProgress } from "../words";
import { rowsToText } from "./text";

/** A worker of its own, so that the check does not wait for the tab's job. */
const checker = new Solver();

/** The page itself parses a file up to this many bytes, to offer its matrix. */
const LARGEST_PARSED = 20e6;

export async function checkCertificate(file: File): Promise<void> {
  const progress = element("p", { class: "progress" });
  const result = element("div", { class: "finding", "aria-live": "polite" }, headline("Checking the proof…"));
  const { close, lifetime } = openDialog(`Certificate ${file.name}`, result, progress);
  const { answer, failure } = await checker.run(
    "verify",
    file,
    {},
    {
      signal: lifetime,
      onProgress: (latest) => fill(progress, describeProgress(latest)),
    },
  );
  fill(progress);
  if (failure) return fill(result, headline("Proof not checked"), element("p", {}, failure.message));
  const { report } = answer;
  result.dataset.status = report.status;
  const matrix = report.status === "accepted" ? await matrixOf(file) : undefined;
  const load = (rows: Matrix) => () => {
    loadMatrix(rowsToText(rows));
    close();
  };
  const isSmall = matrix && matrix.length <= 7 && matrix.flat().every(isShort);
  fill(
    result,
    ...describe(report),
    isSmall && display(`A = ${matrixTex(matrix)}`),
    matrix && button("Load its matrix", load(matrix), { class: "outlined" }),
  );
}

const headline = (words: string) => element("p", { class: "headline" }, words);

function describe(report: ReportOf<"verify">): Child[] {
  if (report.status === "stopped") {
    return [headline("Proof not checked"), element("p", {}, "The checker reached a limit before it had finished.")];
  }
  if (report.status === "rejected") {
    const words = `The file proves nothing, though its claim may still be true. The first fault: ${report.reason}.`;
    return [headline("Proof rejected"), element("p", {}, words)];
  }
  const order = count(report.order);
  const words = `For the ${order}\u00a0×\u00a0${order} matrix $A$ in the file, it proves that ${inWords(report.claim)}.`;
  return [headline("Proof checked"), sentence(words)];
}

function inWords(claim: Claim): string {
  const extreme = (name: string, value: string) => `on the standard simplex $${name} ${FORM} ${equalsTex(value)}$`;
  switch (claim.kind) {
    case "strictly-copositive":
      return "$A$ is strictly copositive";
    case "copositive":
      return "$A$ is copositive";
    case "copositive-boundary":
      return "$A$ is copositive, on the boundary";
    case "not-copositive":
      return "$A$ is not copositive";
    case "minimum":
      return extreme("\\min", claim.value);
    case "maximum":
      return extreme("\\max", claim.value);
    case "completely-positive":
      return "$A$ is completely positive";
    case "not-completely-positive":
      return "$A$ is not completely positive";
    case "real-entries": {
      const kind = claim.verdict === "algebraic-boundary" ? "copositive-boundary" : claim.verdict;
      return `${inWords({ kind, witness: [] })}, with its entries exactly as the file’s formulas give them`;
    }
    case "stable-set":
    case "clique":
      return `in the graph with this adjacency matrix, ${indexSet(claim.set)} is a largest ${claim.kind.replace("-", " ")}`;
    case "cone":
      return `${inWords({ kind: claim.verdict, witness: [] })} over the cone that the file gives`;
    case "program": {
      const program = "the file’s program, in which this matrix is $C$,";
      if (claim.dual_ray) return `${program} is infeasible`;
      if (claim.ray) return `${program} is unbounded`;
      const values = [claim.solution?.value, claim.dual_solution?.value];
      const [lower, upper] = claim.sense === "maximize" ? values : values.reverse();
      return bracket(`the optimal value of ${program}`, lower, upper).replace(/\.$/, "");
    }
    case "projection": {
      const cone = claim.cone.replace("-", " ");
      if (!claim.lower) return `no ${cone} matrix meets the file’s constraints`;
      const which = claim.constraints.length > 0 ? " that meet the file’s constraints" : "";
      const distance = `its distance from the ${cone} matrices${which}`;
      return bracket(distance, claim.lower, claim.upper ?? undefined).replace(/\.$/, "");
    }
  }
}

/** The checker has accepted the file, so its entries are exact numbers and nothing else. */
async function matrixOf(file: File): Promise<Matrix | undefined> {
  if (file.size > LARGEST_PARSED) return undefined;
  try {
    const { claim, matrix } = JSON.parse(await file.text());
    // With real entries, the file's matrix is only a bound.
    return claim.kind === "real-entries" ? undefined : matrix;
  } catch {
    // The checker also reads UTF-16, which a blob does not.
    return undefined;
  }
}
