import { button, type Child, download, element, fill } from "../dom";
import { copyControl } from "../export/copy";
import { rowsToText } from "../matrix/text";
import { fileSize } from "../numbers";
import { boundsReplay } from "../pictures/bounds";
import { Stage } from "../player/stage";
import { describeProgress } from "../progress";
import { loadMatrix } from "../state";
import { describeProof } from "../test/proof";
import { type Run, Runner } from "./runner";
import type { Result, Tool } from "./tool";
import { bracket, sentence } from "./typeset";

/** A tool's answer with its proof and its replays, or its live bounds while it works. */
export function answer(tool: Tool, lifetime: AbortSignal): HTMLElement[] {
  const runner = new Runner(tool, lifetime);
  const stage = new Stage(lifetime);
  const headline = element("h2", { class: "headline" });
  const badge = element("span", { class: "badge" });
  const reason = element("div", { class: "reason" });
  const status = element("div", { role: "status" }, element("div", { class: "top" }, headline, badge), reason);
  const links = element("div", { class: "links" });
  // Outside the live region, or a screen reader would recite every step.
  const progress = element("p", { class: "progress" });
  const stop = button("Stop", () => runner.stop(), { class: "outlined", hidden: true });
  const resume = button("Try again", () => runner.retry(), { class: "outlined", hidden: true });
  const actions = element("div", { class: "actions" }, links, progress, stop, resume);
  const node = element("div", { class: "verdict answer" }, status, actions);
  const table = element("div", { class: "table", tabindex: 0, hidden: true });

  let shown: unknown;
  let drawn: unknown;
  let offered: Blob | undefined;
  runner.run.watch((run) => {
    const proof = run.phase === "done" ? run.proof : undefined;
    const [label, title] = describeProof(proof);
    if (badge.textContent !== label) badge.textContent = label;
    badge.title = title;
    node.dataset.proof = proof?.stage ?? "none";
    status.ariaBusy = String(run.phase === "changed");
    const subject = run.phase === "done" ? run.result : "history" in run && run.history.length > 0 && run.history;
    for (const part of [stage.node, table]) part.classList.toggle("stale", !subject);
    if (run.phase === "changed") return;

    const news = run.phase === "done" ? run.result : run.phase === "failed" ? run : run.phase;
    if (news !== shown || proof?.certificate !== offered) fill(links, ...offers(run));
    if (news !== shown) {
      const result = tell(run);
      node.dataset.tone = result.tone;
      headline.textContent = result.headline;
      fill(reason, ...result.reason);
    }
    [shown, offered] = [news, proof?.certificate];
    if (subject && subject !== drawn) {
      drawn = subject;
      const result = Array.isArray(subject) ? { replays: [boundsReplay(subject, "the optimum")] } : subject;
      stage.show(result.replays ?? []);
      fill(table, "table" in result && result.table);
      table.hidden = !table.firstChild;
    }

    // The notes on the shared matrix already stand under its text.
    const notes = run.phase === "done" && tool.input ? (run.report?.notes.join(" ") ?? "") : "";
    const activity = proof ?? run;
    const latest = "progress" in activity ? activity.progress : undefined;
    progress.textContent = proof && "cause" in proof ? title : latest ? describeProgress(latest) : notes;
    stop.hidden = !(run.phase === "working" || proof?.stage === "writing" || proof?.stage === "checking");
    resume.hidden = !(run.phase === "stopped" || run.phase === "failed" || proof?.stage === "stopped");
  }, lifetime);
  return [node, stage.node, table];
}

function tell(run: Exclude<Run, { phase: "changed" }>): Result {
  if (run.phase === "done") return run.result;
  if (run.phase === "failed") {
    const message = run.message.charAt(0).toUpperCase() + run.message.slice(1);
    return { headline: "No answer", tone: "open", reason: [message] };
  }
  if (run.phase === "working") return { headline: "Working…", tone: "open", reason: [] };
  const { lower, upper } = run.history.at(-1) ?? {};
  const found = bracket("So far the optimum", lower, upper) || "Nothing is proved either way.";
  const advice = "With a time limit, under Options, a run ends with its full report.";
  return { headline: "Stopped", tone: "open", reason: [sentence(`${found} ${advice}`)] };
}

function offers(run: Run): Child[] {
  if (run.phase !== "done") return [];
  const { report, result, proof } = run;
  const { certificate } = proof;
  const { matrix, copy = matrix } = result;
  const link = (label: string, act: () => void) => button(label, act, { class: "link" });
  const asFile = () => new Blob([JSON.stringify(report)], { type: "application/json" });
  return [
    copy && copyControl(copy.name, () => copy.rows, `Copy ${copy.name} as`),
    report && link("Download the report", () => download(`${report.job}.json`, asFile())),
    matrix && link(`Use ${matrix.name} as the matrix`, () => loadMatrix(rowsToText(matrix.rows))),
    certificate &&
      link(`Download the certificate (${fileSize(certificate.size)})`, () => download("certificate.json", certificate)),
  ];
}
