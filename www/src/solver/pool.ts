import { type CallControls, type Outcome, Solver, solver } from "./client";
import type { Progress, ReportOf } from "./types";

type Checked = Outcome<{ report: ReportOf<"check"> }>;

/** A search that ends within this many milliseconds is not worth starting workers for. */
const SOLO = 300;
/** Up to this order the search is instant, and any time goes into explaining it. */
const LARGEST_EXPLAINED = 8;

/** Each worker holds the matrix and a search of its own, so a large matrix gets fewer. */
const poolSize = (order: number) => Math.min(navigator.hardwareConcurrency || 1, order > 1000 ? 2 : 8);

/** The default test. It starts in one worker, and moves to a pool if it turns out to be long. */
export function checkOnAllCores(
  text: string,
  order: number,
  options: { explain?: true },
  controls: CallControls,
): Promise<Checked> {
  return new Promise((resolve) => {
    const solo = new AbortController();
    controls.signal.addEventListener("abort", () => solo.abort());
    // Counted from the first sign of work, since loading the module is no part of the search.
    let start: number | undefined;
    const onProgress = (progress: Progress) => {
      controls.onProgress?.(progress);
      start ??= performance.now();
      if (performance.now() - start < SOLO || order <= LARGEST_EXPLAINED || poolSize(order) < 2) return;
      solo.abort();
      inShares(text, poolSize(order), controls).then(resolve);
    };
    solver.run("check", text, options, { signal: solo.signal, onProgress }).then(resolve);
  });
}

function inShares(text: string, count: number, { signal, onProgress }: CallControls): Promise<Checked> {
  const workers = Array.from({ length: count }, () => new Solver());
  const close = () => {
    for (const worker of workers) worker.close();
  };
  signal.addEventListener("abort", close);
  const latest: Progress[] = [];
  const outcomes: Checked[] = [];
  return new Promise((resolve) => {
    workers.forEach(async (worker, index) => {
      const note = (progress: Progress) => {
        latest[index] = progress;
        onProgress?.(together(latest.filter(Boolean), progress.stage, count));
      };
      const outcome = await worker.share(text, index, count, { signal, onProgress: note });
      worker.close();
      outcomes.push(outcome);
      const isRefuted = outcome.answer?.report.verdict === "not-copositive";
      if (!isRefuted && outcomes.length < count) return;
      close();
      resolve(isRefuted ? outcome : combine(outcomes));
    });
  });
}

function together(shares: Progress[], stage: string, count: number): Progress {
  const fractions = shares.flatMap(({ fraction }) => fraction ?? []);
  return {
    stage: `${stage} on ${count} cores`,
    steps: shares.reduce((sum, { steps }) => sum + steps, 0),
    fraction: fractions.length === count ? Math.min(...fractions) : undefined,
  } as Progress;
}

/** The verdict of all the shares, none of which found a negative value. The weakest one decides. */
function combine(outcomes: Checked[]): Checked {
  const crash = outcomes.find(({ failure }) => failure);
  if (crash) return crash;
  const reports = outcomes.flatMap(({ answer }) => answer?.report ?? []);
  // A verdict that is not listed, such as "undecided", comes before all of these.
  const rank = ({ verdict }: ReportOf<"check">) =>
    ["copositive-boundary", "copositive", "strictly-copositive"].indexOf(verdict);
  const weakest = reports.reduce((weakest, report) => (rank(report) < rank(weakest) ? report : weakest));
  return { answer: { report: { ...weakest, steps: reports.reduce((sum, { steps }) => sum + steps, 0) } } };
}
