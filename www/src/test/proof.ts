import type { Progress, ReportOf } from "orthant";
import { solver } from "../solver/client";

export type Proof = { certificate?: Blob } & (
  | { stage: "writing" | "checking"; progress?: Progress }
  | { stage: "checked"; steps: number }
  | { stage: "stopped" | "none" }
  | { stage: "missing" | "rejected"; cause: string }
);

/** Writes the certificate for a verdict and has the checker read it, telling `show` each stage. */
export async function prove(
  text: string,
  { verdict }: ReportOf<"check">,
  signal: AbortSignal,
  show: (proof: Proof) => void,
): Promise<void> {
  if (verdict === "undecided") return show({ stage: "none" });

  const writing = (progress?: Progress) => show({ stage: "writing", progress });
  writing();
  const written = await solver.run("check", text, {}, { signal, certificate: true, onProgress: writing });
  if (written.failure) return show({ stage: "missing", cause: written.failure.message });
  const { certificate, report } = written.answer;
  if (!certificate) {
    const cause = report.certificate?.status === "failed" ? report.certificate.cause : "it reached a limit";
    return show({ stage: "missing", cause: `The certificate could not be written: ${cause}.` });
  }

  const checking = (progress?: Progress) => show({ stage: "checking", progress, certificate });
  checking();
  const checked = await solver.run("verify", certificate, { matrix: text }, { signal, onProgress: checking });
  if (checked.failure) return show({ stage: "missing", cause: checked.failure.message, certificate });
  const result = checked.answer.report;
  if (result.status === "stopped") return show({ stage: "stopped", certificate });
  if (result.status === "rejected") return show({ stage: "rejected", cause: result.reason, certificate });
  if (result.claim.kind !== verdict) return show({ stage: "rejected", cause: "it proves another claim", certificate });
  show({ stage: "checked", steps: result.steps, certificate });
}
