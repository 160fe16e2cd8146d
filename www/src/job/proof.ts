import { solver } from "../solver/client";
import type { Claim, JobName, Progress, VerifyOptions } from "../solver/types";

export type Proof = { certificate?: Blob } & (
  | { stage: "writing" | "checking"; progress?: Progress }
  | { stage: "checked"; steps: number }
  | { stage: "stopped" | "none" }
  | { stage: "missing" | "rejected"; cause: string }
);

interface Certifiable {
  job: JobName;
  options: object;
  text: string;
  /** What the certificate must be about. */
  about: VerifyOptions;
  proves(claim: Claim): boolean;
}

/** Runs a job once more to write its certificate, and has the checker read it. `show` is told each stage. */
export async function certify(
  { job, options, text, about, proves }: Certifiable,
  signal: AbortSignal,
  show: (proof: Proof) => void,
): Promise<void> {
  const writing = (progress?: Progress) => show({ stage: "writing", progress });
  writing();
  const written = await solver.run(job, text, options, { signal, certificate: true, onProgress: writing });
  if (written.failure) return show({ stage: "missing", cause: written.failure.message });
  const { certificate, report } = written.answer;
  if (report.certificate?.status === "unavailable") return show({ stage: "none" });
  if (!certificate) {
    const cause = report.certificate?.status === "failed" ? report.certificate.cause : "it reached a limit";
    return show({ stage: "missing", cause: `The certificate could not be written: ${cause}.` });
  }

  const checking = (progress?: Progress) => show({ stage: "checking", progress, certificate });
  checking();
  const checked = await solver.run("verify", certificate, about, { signal, onProgress: checking });
  if (checked.failure) return show({ stage: "missing", cause: checked.failure.message, certificate });
  const result = checked.answer.report;
  if (result.status === "stopped") return show({ stage: "stopped", certificate });
  if (result.status === "rejected") return show({ stage: "rejected", cause: result.reason, certificate });
  if (!proves(result.claim)) return show({ stage: "rejected", cause: "it proves another claim", certificate });
  show({ stage: "checked", steps: result.steps, certificate });
}
