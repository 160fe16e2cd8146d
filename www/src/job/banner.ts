/** The head of an answer: its headline and reason, the state of its proof, and the progress of the work. */

import { button, type Child, download, element, fill, refill } from "../dom";
import { explained } from "../help/terms";
import type { Tone } from "../names";
import { warn } from "../notice";
import { count, fileSize } from "../numbers";
import type { Bounds } from "../pictures/bounds";
import { capitalized, describeProgress } from "../words";
import type { Proof } from "./proof";
import type { Run, Runner } from "./runner";

export interface Telling {
  headline: string;
  tone?: Tone;
  reason: Child[];
  caution?: Child[];
  /** Things to do with the answer. */
  offers?: Child[];
  /** How the input was read. */
  notes?: string;
}

export interface Wording<Found> {
  working: Telling;
  stopped(bounds: Bounds): Telling;
  done(found: Found): Telling;
}

export function banner<Found>(runner: Runner<Found>, wording: Wording<Found>, lifetime: AbortSignal): HTMLElement {
  const headline = element("h2", { class: "headline" });
  const badge = element("span", { class: "badge" });
  const reason = element("div", { class: "reason" });
  const caution = element("p", { class: "caution" });
  const status = element("div", { role: "status" }, element("div", { class: "top" }, headline, badge), reason, caution);
  const offers = element("div", { class: "links" });
  let certificate: Blob | undefined;
  const save = button("", () => certificate && download("certificate.json", certificate), {
    class: "link",
    hidden: true,
  });
  const checker = button("Get a checker", saveChecker, {
    class: "link",
    title: "One file of plain Python that shares no code with Orthant. Run: python3 verify.py certificate.json",
    hidden: true,
  });
  // Outside the live region, or a screen reader would recite every step.
  const progress = element("p", { class: "progress" });
  const stop = button("Stop", () => runner.stop(), { class: "outlined", hidden: true });
  const retry = button("Try again", () => runner.retry(), { class: "outlined", hidden: true });
  const actions = element("div", { class: "actions" }, offers, save, checker, progress, stop, retry);
  const node = element("div", { class: "verdict" }, status, actions);

  let shown: unknown;
  let notes = "";
  runner.run.watch((run) => {
    const proof = run.phase === "done" ? run.proof : undefined;
    const [label, title] = describeProof(proof);
    certificate = proof?.certificate;
    if (badge.textContent !== label) badge.textContent = label;
    badge.title = title;
    node.dataset.proof = proof?.stage ?? "none";
    status.ariaBusy = String(run.phase === "changed");
    if (run.phase === "changed") return;

    const news = run.phase === "done" ? run.found : run.phase === "working" ? run.phase : run;
    if (news !== shown) {
      shown = news;
      const telling = tell(run, wording);
      node.dataset.tone = telling.tone ?? "open";
      fill(headline, ...explained(telling.headline, "abbreviations"));
      refill(reason, ...telling.reason);
      fill(caution, ...(telling.caution ?? []));
      fill(offers, ...(telling.offers ?? []));
      notes = telling.notes ?? "";
    }

    const activity = proof ?? run;
    const latest = "progress" in activity ? activity.progress : undefined;
    progress.textContent = proof && "cause" in proof ? title : latest ? describeProgress(latest) : notes;
    stop.hidden = !(run.phase === "working" || proof?.stage === "writing" || proof?.stage === "checking");
    const hasCrashed = run.phase === "failed" && run.kind === "crash";
    retry.hidden = !(hasCrashed || run.phase === "stopped" || proof?.stage === "stopped");
    save.hidden = !certificate;
    checker.hidden = !certificate;
    if (certificate) save.textContent = `Download the certificate (${fileSize(certificate.size)})`;
  }, lifetime);
  return node;
}

function saveChecker(): void {
  import("../../../checker/verify.py?raw").then(
    (source) => download("verify.py", new Blob([source.default], { type: "text/x-python" })),
    () => warn("The checker could not be loaded. Please reload the page."),
  );
}

function tell<Found>(run: Exclude<Run<Found>, { phase: "changed" }>, wording: Wording<Found>): Telling {
  switch (run.phase) {
    case "done":
      return wording.done(run.found);
    case "working":
      return wording.working;
    case "stopped":
      return wording.stopped(run.history.at(-1) ?? {});
    case "failed":
      return { headline: "No answer", reason: [element("p", {}, ...withCode(capitalized(run.message)))] };
    case "empty":
      return { headline: "No matrix yet", reason: ["Paste a symmetric matrix, or choose an example."] };
    case "invalid":
      return {
        headline: "The text cannot be read",
        reason: ["The message under the text says what to mend. What is dimmed belongs to an earlier matrix."],
      };
  }
}

/** A label, and a sentence that explains it. */
function describeProof(proof: Proof | undefined): [string, string] {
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

/** The solver puts the names of jobs and options between backticks. */
const withCode = (message: string): Child[] =>
  message.split(/`([\w -]+)`/).map((part, index) => (index % 2 === 1 ? element("code", {}, part) : part));
