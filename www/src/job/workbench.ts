import { button, element, fill } from "../dom";
import { state } from "../state";
import { answer } from "./answer";
import { exampleMenu, openFields, options } from "./options";
import { mountOwnInput } from "./own-input";
import { choose, setting, type Tool } from "./tool";

/** Fills a tab with a choice of tools, the chosen one's options, and its answer. */
export function workbench(panel: HTMLElement, tab: string, tools: [Tool, ...Tool[]], lifetime: AbortSignal): void {
  panel.classList.add("workbench");
  const buttons = tools.map(({ id, title }) => button(title, () => choose({ id: tab }, "tool", id), { class: "chip" }));
  const choices = element("div", { class: "tools", role: "group", "aria-label": "Questions" }, ...buttons);
  choices.hidden = tools.length < 2;
  const settings = element("div", { class: "settings" });
  const bar = element("div", { class: "toolbar" }, choices, settings);
  fill(panel, bar);

  const open = (tool: Tool, opened: AbortSignal) => {
    for (const [index, node] of buttons.entries()) node.ariaPressed = String(tools[index] === tool);
    const hasMenu = !tool.input && tool.examples.length > 0;
    fill(settings, ...openFields(tool, opened), hasMenu && exampleMenu(tool, opened), options(tool, opened));
    if (tool.input) mountOwnInput(tool, tool.input, opened);
    state.watchPart(
      () => (setting(tool, "method") === "auto" ? tool.automatic : undefined),
      (automatic, current) => {
        // The toolbar stays where it is, so that a field in it keeps the focus.
        while (bar.nextSibling) bar.nextSibling.remove();
        panel.append(...(automatic ? automatic(current) : answer(tool, current)));
      },
      opened,
    );
  };
  state.watchPart(({ settings }) => tools.find(({ id }) => id === settings[`${tab}.tool`]) ?? tools[0], open, lifetime);
}
