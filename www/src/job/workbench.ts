import { button, element, fill } from "../dom";
import { warn } from "../notice";
import { state } from "../state";
import { exampleMenu, openFields, options } from "./options";
import { mountOwnInput } from "./own-input";
import { choose, setting, type Tool } from "./tool";

/** A tool whose code is fetched when it is first chosen. */
type Deferred = Pick<Tool, "id" | "title"> & { load(): Promise<Tool> };

/** Fills a tab with a choice of tools, the chosen one's options, and its answer. */
export function workbench(
  panel: HTMLElement,
  tab: string,
  tools: [Tool, ...(Tool | Deferred)[]],
  lifetime: AbortSignal,
): void {
  panel.classList.add("workbench");
  const buttons = tools.map(({ id, title }) => button(title, () => choose({ id: tab }, "tool", id), { class: "chip" }));
  const choices = element("div", { class: "tools", role: "group", "aria-label": "Questions" }, ...buttons);
  choices.hidden = tools.length < 2;
  const settings = element("div", { class: "settings" });
  const bar = element("div", { class: "toolbar" }, choices, settings);
  fill(panel, bar);

  const clear = () => {
    // The toolbar stays where it is, so that a field in it keeps the focus.
    while (bar.nextSibling) bar.nextSibling.remove();
  };
  const open = (tool: Tool, opened: AbortSignal) => {
    const hasMenu = !tool.input && tool.examples.length > 0;
    fill(settings, ...openFields(tool, opened), hasMenu && exampleMenu(tool, opened), options(tool, opened));
    state.watchPart(
      () => (setting(tool, "method") === "auto" ? tool.automatic : undefined),
      (automatic, current) => {
        clear();
        if (automatic) panel.append(...automatic(current));
        else whenLoaded(import("./answer"), current, ({ answer }) => panel.append(...answer(tool, current)));
      },
      opened,
    );
    if (tool.input) mountOwnInput(tool, tool.input, opened);
  };
  state.watchPart(
    ({ settings }) => tools.find(({ id }) => id === settings[`${tab}.tool`]) ?? tools[0],
    (chosen, opened) => {
      for (const [index, node] of buttons.entries()) node.ariaPressed = String(tools[index] === chosen);
      if (!("load" in chosen)) return open(chosen, opened);
      clear();
      fill(settings);
      whenLoaded(chosen.load(), opened, (tool) => open(tool, opened));
    },
    lifetime,
  );
}

function whenLoaded<Code>(loading: Promise<Code>, lifetime: AbortSignal, use: (code: Code) => void): void {
  loading.then(
    (code) => lifetime.aborted || use(code),
    () => warn("This part of the page could not be loaded. Please reload it."),
  );
}
