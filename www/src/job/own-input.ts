import { button, byId, element, fill } from "../dom";
import { fileOpener } from "../matrix/file";
import { fileSize } from "../numbers";
import { state } from "../state";
import { choose, loadExample, setting, type Tool } from "./tool";

/** A browser takes seconds to lay out more characters than this. */
const LONGEST_SHOWN = 200_000;

/** Puts the editor for a graph, a program or a problem in place of the shared matrix, while the tool is open. */
export function mountOwnInput(tool: Tool, { label, help }: NonNullable<Tool["input"]>, lifetime: AbortSignal): void {
  const write = (text: string) => choose(tool, "text", text);
  const area = element("textarea", { id: "own-text", spellcheck: "false", autocapitalize: "off" });
  area.addEventListener("input", () => write(area.value));
  const complaint = element("p", { class: "complaint", "aria-live": "polite" });
  const open = fileOpener(write, (message) => fill(complaint, message));
  const picker = element("input", { type: "file", hidden: true });
  picker.addEventListener("change", () => {
    open(picker.files?.[0]);
    picker.value = "";
  });
  const drop = (event: DragEvent) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    open(event.dataTransfer.files[0]);
  };
  addEventListener("drop", drop, { capture: true, signal: lifetime });

  const chips = tool.examples.map((example) =>
    button(example.name, () => loadExample(tool, example), { class: "chip" }),
  );
  state.watchPart(
    () => setting(tool, "text"),
    (text) => {
      const fits = text.length <= LONGEST_SHOWN;
      area.placeholder = fits ? "" : `${fileSize(text.length)} of text, too long to show. Paste to replace it.`;
      if (area.value !== text) area.value = fits ? text : "";
      for (const [index, chip] of chips.entries()) chip.ariaPressed = String(tool.examples[index]?.text === text);
      fill(complaint);
    },
    lifetime,
  );

  const title = element("h2", {}, element("label", { for: area.id }, label));
  const browse = button("Open a file", () => picker.click(), { class: "link" });
  const node = element(
    "div",
    { class: "own-input" },
    element("div", { class: "heading" }, title, browse, picker),
    element("div", { class: "paste-box" }, area),
    complaint,
    element("p", { class: "help" }, help),
    element("h2", {}, "Examples"),
    element("div", { class: "chips" }, ...chips),
  );
  byId("matrix").prepend(node);
  lifetime.addEventListener("abort", () => node.remove());
}
