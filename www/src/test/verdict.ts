import { button, type Child, download, element, fill } from "../dom";
import { retry } from "../matrix/reading";
import { fileSize } from "../numbers";
import { describeProgress } from "../progress";
import type { Decider, Decision } from "./decider";
import { describeProof } from "./proof";
import { caution, reason } from "./reason";

export const HEADLINES = {
  "strictly-copositive": "Strictly copositive",
  "copositive-boundary": "Copositive, on the boundary",
  "not-copositive": "Not copositive",
  copositive: "Copositive",
  "nearly-copositive": "Copositive within a tolerance",
  undecided: "Undecided",
  stopped: "Undecided",
  working: "Testing…",
  empty: "No matrix yet",
  invalid: "The text cannot be read",
  crashed: "No answer",
};

/** The verdict, its reason, and the state of its proof. */
export function verdict(decider: Decider): HTMLElement {
  const headline = element("h2", { class: "headline" });
  const badge = element("span", { class: "badge" });
  const explanation = element("div", { class: "reason" });
  const warning = element("p", { class: "caution" });
  // Outside the live region, or a screen reader would recite every step.
  const progress = element("p", { class: "progress" });
  const stop = button("Stop", () => decider.stop(), { class: "outlined" });
  const resume = button("Try again", retry, { class: "outlined" });
  let certificate: Blob | undefined;
  const save = button("", () => certificate && download("certificate.json", certificate), { class: "link" });
  const status = element(
    "div",
    { role: "status" },
    element("div", { class: "top" }, headline, badge),
    explanation,
    warning,
  );
  const node = element(
    "div",
    { class: "verdict" },
    status,
    element("div", { class: "actions" }, save, progress, stop, resume),
  );

  let shown: unknown;
  decider.decision.watch((decision) => {
    const proof = decision.phase === "decided" ? decision.proof : undefined;
    certificate = proof?.certificate;
    status.ariaBusy = String(decision.phase === "changed");
    const [label, title] = describeProof(proof);
    if (badge.textContent !== label) badge.textContent = label;
    badge.title = title;
    node.dataset.proof = proof?.stage ?? "none";
    if (decision.phase === "changed") return;

    const subject = decision.phase === "decided" ? decision.report : decision.phase;
    if (subject !== shown) {
      shown = subject;
      const outcome = typeof subject === "string" ? subject : subject.verdict;
      node.dataset.outcome = outcome;
      headline.textContent = HEADLINES[outcome];
      fill(explanation, ...explain(decision));
      fill(warning, ...(decision.phase === "decided" ? caution(decision.report) : []));
    }

    const activity = proof ?? decision;
    const latest = "progress" in activity ? activity.progress : undefined;
    progress.textContent = proof && "cause" in proof ? title : latest ? describeProgress(latest) : "";
    stop.hidden = !(decision.phase === "working" || proof?.stage === "writing" || proof?.stage === "checking");
    resume.hidden = !(decision.phase === "stopped" || decision.phase === "crashed" || proof?.stage === "stopped");
    save.hidden = !certificate;
    if (certificate) save.textContent = `Download the certificate (${fileSize(certificate.size)})`;
  });
  return node;
}

function explain(decision: Decision): Child[] {
  switch (decision.phase) {
    case "decided":
      return reason(decision.report);
    case "crashed":
      return [decision.message];
    case "stopped":
      return ["Stopped before the search had an answer. Nothing is proved either way."];
    case "empty":
      return ["Paste a symmetric matrix, or choose an example."];
    case "invalid":
      return ["The message under the text says what to mend. The picture is of the last matrix that could be read."];
    default:
      return ["Looking for a vector that makes the form negative, or for a proof that there is none."];
  }
}
