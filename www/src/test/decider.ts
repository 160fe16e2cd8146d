import { type Reading, reading } from "../matrix/reading";
import { solver } from "../solver/client";
import { hasWholeModule } from "../solver/module";
import { checkOnAllCores } from "../solver/pool";
import type { Progress, ReportOf } from "../solver/types";
import { Store } from "../store";
import { type Proof, prove } from "./proof";

export type Decision =
  /** The input has just changed. Most answers come so soon that announcing the work would only flicker. */
  | { phase: "changed" }
  | { phase: "working"; progress?: Progress }
  | { phase: "stopped"; progress?: Progress }
  | { phase: "empty" }
  | { phase: "invalid" }
  | { phase: "crashed"; message: string }
  | { phase: "decided"; report: ReportOf<"check">; proof: Proof };

/** How long the phase "changed" may last, in milliseconds. */
const PATIENCE = 120;

/** Decides each matrix as soon as it is read: the verdict first, then its proof. */
export class Decider {
  readonly decision = new Store<Decision>({ phase: "working" });
  #work = new AbortController();

  constructor(lifetime: AbortSignal) {
    this.decision.watchPart(
      ({ phase }) => phase === "changed",
      (changed, current) => {
        if (changed) setTimeout(() => current.aborted || this.decision.set({ phase: "working" }), PATIENCE);
      },
    );
    reading.watch((matrix, current) => {
      const work = new AbortController();
      this.#work = work;
      current.addEventListener("abort", () => work.abort());
      this.#follow(matrix, work.signal);
    }, lifetime);
  }

  /** Ends the work, and keeps what it found. */
  stop(): void {
    const now = this.decision.value;
    if (now.phase === "changed") return;
    this.#work.abort();
    if (now.phase === "working") this.decision.set({ phase: "stopped", progress: now.progress });
    if (now.phase === "decided")
      this.decision.set({ ...now, proof: { stage: "stopped", certificate: now.proof.certificate } });
  }

  #follow(matrix: Reading, signal: AbortSignal): void {
    const { decision } = this;
    if (matrix.status === "reading") {
      decision.set({ phase: decision.value.phase === "working" ? "working" : "changed" });
    } else if (matrix.status === "empty") {
      decision.set({ phase: "empty" });
    } else if (matrix.status === "failed") {
      const { kind, message } = matrix.failure;
      decision.set(kind === "crash" ? { phase: "crashed", message } : { phase: "invalid" });
    } else if (decision.value.phase !== "stopped") {
      void this.#decide(matrix.text, matrix.order, signal);
    }
  }

  async #decide(text: string, order: number, signal: AbortSignal): Promise<void> {
    const { decision } = this;
    const onProgress = (progress: Progress) =>
      decision.value.phase === "changed" || decision.set({ phase: "working", progress });
    const explain = hasWholeModule();
    const { answer, failure } = await checkOnAllCores(text, order, explain ? { explain } : {}, { signal, onProgress });
    if (failure) return decision.set({ phase: "crashed", message: failure.message });
    let { report } = answer;
    if (!explain && maySplit(report)) {
      // The verdict does not wait for the whole module, which the better reason needs.
      decision.set({ phase: "decided", report, proof: { stage: "writing" } });
      report = (await solver.run("check", text, { explain: true }, { signal })).answer?.report ?? report;
    }
    await prove(text, report, signal, (proof) => decision.set({ phase: "decided", report, proof }));
  }
}

/** Whether the option `explain` would look for a split A = P + N. */
const maySplit = ({ order, reason }: ReportOf<"check">) =>
  order <= 8 && ["squares", "freed", "search"].includes(reason.kind);
