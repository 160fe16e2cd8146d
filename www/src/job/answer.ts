import { button, type Child, download, element, fill } from "../dom";
import { copyControl } from "../export/copy";
import { sentence } from "../math";
import { reading } from "../matrix/reading";
import { rowsToText } from "../matrix/text";
import type { Bounds } from "../pictures/bounds";
import { boundsReplay } from "../player/bounds";
import { type Replay, Stage } from "../player/stage";
import { loadMatrix } from "../state";
import { bracket } from "../typeset";
import { banner, type Wording } from "./banner";
import { type Told, toolRunner } from "./bench";
import type { Tool } from "./tool";

/** A tool's answer with its proof and its replays, or its live bounds while it works. */
export function answer(tool: Tool, lifetime: AbortSignal): HTMLElement[] {
  const runner = toolRunner(tool, lifetime);
  const head = banner(runner, wording(tool), lifetime);
  head.classList.add("answer");
  const stage = new Stage(tool.id, lifetime);
  const table = element("div", { class: "table", tabindex: 0, hidden: true });

  let drawn: unknown;
  runner.run.watch((run) => {
    const subject = run.phase === "done" ? run.found : "history" in run && run.history.length > 0 && run.history;
    stage.node.classList.toggle("stale", !subject);
    if (run.phase === "changed") return;
    // A picture may stay, dimmed. The table holds verdicts, which must not.
    table.hidden = !(run.phase === "done" && run.found.table);
    if (!subject || subject === drawn) return;
    drawn = subject;
    stage.show(Array.isArray(subject) ? [liveBounds(subject)] : (subject.replays ?? []));
    fill(table, "table" in subject && subject.table);
  }, lifetime);
  return [head, element("div", { class: "evidence" }, stage.node, table)];
}

/** Even the first bound is worth showing, since more are on their way. */
const liveBounds = (history: Bounds[]): Replay => ({ ...boundsReplay(history, "the optimum"), length: history.length });

const wording = (tool: Tool): Wording<Told> => ({
  working: { headline: "Working…", reason: [] },
  stopped({ lower, upper }) {
    const found = bracket("So far the optimum", lower, upper) || "Nothing is proved either way.";
    const advice = "With a time limit, under Options, a run ends with its full report.";
    return { headline: "Stopped", reason: [sentence(`${found} ${advice}`)] };
  },
  done: (told) =>
    tool.input
      ? { ...told, offers: offers(told), notes: told.report?.notes.join(" ") }
      : { ...told, offers: offers(told), caution: told.caution?.length ? told.caution : warnings(told) },
});

/** The job's own notes. Those on how the shared matrix was read already stand under its text. */
function warnings({ report }: Told): string[] {
  const shown = reading.value.status === "read" ? reading.value.notes : [];
  return (report?.notes ?? []).filter((note) => !shown.includes(note)).map((note) => `${note} `);
}

function offers({ report, matrix, copy = matrix }: Told): Child[] {
  const link = (label: string, act: () => void) => button(label, act, { class: "link" });
  const asFile = () => new Blob([JSON.stringify(report)], { type: "application/json" });
  return [
    copy && copyControl(copy.name, () => copy.rows, `Copy ${copy.name} as`),
    report && link("Download the report", () => download(`${report.job}.json`, asFile())),
    matrix && link(`Use ${matrix.name} as the matrix`, () => loadMatrix(rowsToText(matrix.rows))),
  ];
}
