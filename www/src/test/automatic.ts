/** The default test, which decides each matrix as soon as it is read: the verdict first, then its proof. */

import { copyControl } from "../export/copy";
import { banner, type Wording } from "../job/banner";
import { certify } from "../job/proof";
import { Runner, unwrap, type Work } from "../job/runner";
import { reading } from "../matrix/reading";
import { VERDICTS } from "../names";
import { solver } from "../solver/client";
import { hasWholeModule } from "../solver/module";
import { checkOnAllCores } from "../solver/pool";
import type { Claim, ReportOf } from "../solver/types";
import { picture } from "./picture";
import { caution, reason } from "./reason";

type Report = ReportOf<"check">;

/** Whether the option `explain` would look for a split A = P + N. */
const maySplit = ({ order, reason }: Report) => order <= 8 && ["squares", "freed", "search"].includes(reason.kind);

const decide: Work<Report> = async ({ text, order, exact }, controls, show) => {
  const { signal } = controls;
  if (exact) {
    const { report } = unwrap(await solver.run("check", exact, {}, controls));
    if (report.verdict === "undecided" || report.verdict === "nearly-copositive")
      return show(report, { stage: "none" });
    const proves = (claim: Claim) =>
      claim.kind === "real-entries" && claim.verdict.replace("algebraic", "copositive") === report.verdict;
    const task = { job: "check", options: {}, text: exact, about: { matrix: exact }, proves } as const;
    return certify(task, signal, (proof) => show(report, proof));
  }
  const explain = hasWholeModule();
  let { report } = unwrap(await checkOnAllCores(text, order, explain ? { explain } : {}, controls));
  if (report.verdict === "undecided") return show(report, { stage: "none" });
  if (!explain && maySplit(report)) {
    // The verdict does not wait for the whole module, which the better reason needs.
    show(report, { stage: "writing" });
    report = (await solver.run("check", text, { explain: true }, { signal })).answer?.report ?? report;
  }
  const proves = ({ kind }: Claim) => kind === report.verdict;
  await certify({ job: "check", options: {}, text, about: { matrix: text }, proves }, signal, (proof) =>
    show(report, proof),
  );
};

const copyWitness = (report: Report) =>
  "witness" in report &&
  !(report.verdict === "copositive-boundary" && report.enclosure?.exact_value === false) &&
  copyControl("the witness", () => [report.witness], "Copy the witness as");

const WORDING: Wording<Report> = {
  working: {
    headline: "Testing…",
    reason: ["Looking for a vector that makes the form negative, or for a proof that there is none."],
  },
  stopped: () => ({
    ...VERDICTS.undecided,
    reason: ["Stopped before the search had an answer. Nothing is proved either way."],
  }),
  done: (report) => ({
    ...VERDICTS[report.verdict],
    reason: reason(report),
    caution: caution(report),
    offers: [copyWitness(report)],
  }),
};

export function automatic(lifetime: AbortSignal): HTMLElement[] {
  const runner = new Runner(reading, decide, lifetime);
  return [banner(runner, WORDING, lifetime), picture(runner.run, lifetime)];
}
