import { button, byId, element } from "../dom";
import { fileControl } from "../matrix/file";
import { textArea } from "../matrix/text-area";
import { state } from "../state";
import { choose, loadExample, setting, type Tool } from "./tool";

/** Puts the editor for a graph, a program or a problem in place of the shared matrix, while the tool is open. */
export function mountOwnInput(tool: Tool, { label, help }: NonNullable<Tool["input"]>, lifetime: AbortSignal): void {
  const write = (text: string) => choose(tool, "text", text);
  const read = () => setting(tool, "text");
  const text = { read, write, load: write, isDraft: () => tool.examples.every((example) => example.text !== read()) };
  const area = textArea("own-text", text, "", lifetime);
  const { browse, message } = fileControl(text, lifetime);

  const chips = tool.examples.map((example) =>
    button(example.name, () => loadExample(tool, example), { class: "chip" }),
  );
  const markExample = (now: string) => {
    for (const [index, chip] of chips.entries()) chip.ariaPressed = String(tool.examples[index]?.text === now);
  };
  state.watchPart(text.read, markExample, lifetime);

  const title = element("h2", {}, element("label", { for: area.id }, label));
  const node = element(
    "div",
    { class: "own-input" },
    element("div", { class: "heading" }, title, browse),
    element("div", { class: "paste-box" }, area),
    message,
    element("p", { class: "help" }, help),
    element("h2", {}, "Examples"),
    element("div", { class: "chips" }, ...chips),
  );
  byId("matrix").prepend(node);
  lifetime.addEventListener("abort", () => node.remove());
}
