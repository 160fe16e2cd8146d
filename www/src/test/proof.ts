import { count } from "../numbers";
import { solver } from "../solver/client";
import type { Claim, JobName, Progress, ReportOf } from "../solver/types";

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
  await certify(
    { job: "check", options: {}, text, matrix: text, proves: ({ kind }) => kind === verdict },
    signal,
    show,
  );
}

interface Certifiable {
  job: JobName;
  options: object;
  text: string;
  /** What the certificate must be about. */
  matrix?: string;
  proves(claim: Claim): boolean;
}

/** The same for any job, which runs once more to write its certificate. */
export async function certify(
  { job, options, text, matrix, proves }: Certifiable,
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
  const checked = await solver.run("verify", certificate, { matrix }, { signal, onProgress: checking });
  if (checked.failure) return show({ stage: "missing", cause: checked.failure.message, certificate });
  const result = checked.answer.report;
  if (result.status === "stopped") return show({ stage: "stopped", certificate });
  if (result.status === "rejected") return show({ stage: "rejected", cause: result.reason, certificate });
  if (!proves(result.claim)) return show({ stage: "rejected", cause: "it proves another claim", certificate });
  show({ stage: "checked", steps: result.steps, certificate });
}

/** A label, and a sentence that explains it. */
export function describeProof(proof: Proof | undefined): [string, string] {
  switch (proof?.stage) {
    case "writing":
      return ["Writing the proof…", ""];
    case "checking":
      return ["Checking the proof…", ""];
    case "checked":
      return [
        "Proof checked",
        `A separate checker accepted the certificate (steps: ${count(proof.steps)}) in exact arithmetic.`,
      ];
    case "stopped":
      return ["Proof not checked", "Stopped before the checker had finished."];
    case "missing":
      return ["Proof not checked", proof.cause];
    case "rejected":
      return ["Proof rejected", `Do not rely on this verdict, and please report it: ${proof.cause}.`];
    default:
      return ["", ""];
  }
}
