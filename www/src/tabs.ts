import { button, element, fill } from "./dom";
import { state } from "./state";

interface TabModule {
  /** Fills the panel. The tab's work must end with `lifetime`, which is aborted when the user leaves it. */
  mount(panel: HTMLElement, lifetime: AbortSignal): void;
}

interface Tab {
  id: string;
  title: string;
  load(): Promise<TabModule>;
}

/** A tab's code is fetched when it is first opened. */
const tabs: [Tab, ...Tab[]] = [
  { id: "test", title: "Test", load: () => import("./test") },
  { id: "factor", title: "Factor", load: () => import("./factor") },
  { id: "project", title: "Project", load: () => import("./project") },
  { id: "optimize", title: "Optimize", load: () => import("./optimize") },
  { id: "cones", title: "Cones", load: () => import("./cones") },
  { id: "lessons", title: "Lessons", load: () => import("./lessons") },
];

export function mountTabs(bar: HTMLElement, panels: HTMLElement): void {
  const buttons = tabs.map(({ id, title }) =>
    button(title, () => state.update({ tab: id }), { id: `tab-${id}`, role: "tab", "aria-controls": "panel" }),
  );
  const list = element("div", { role: "tablist", "aria-label": "Tools" }, ...buttons);
  list.addEventListener("keydown", (event) => {
    const index = buttons.indexOf(event.target as HTMLButtonElement);
    const target = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    const next = buttons.at(target % buttons.length);
    next?.focus();
    next?.click();
  });
  bar.append(list);

  state.watchPart(
    ({ tab }) => tabs.find(({ id }) => id === tab) ?? tabs[0],
    (tab, lifetime) => {
      for (const [index, node] of buttons.entries()) {
        node.ariaSelected = String(tabs[index] === tab);
        node.tabIndex = tabs[index] === tab ? 0 : -1;
      }
      const panel = element("section", { id: "panel", role: "tabpanel", "aria-labelledby": `tab-${tab.id}` });
      fill(panels, panel);
      tab.load().then(
        (module) => lifetime.aborted || module.mount(panel, lifetime),
        () => fill(panel, element("p", { role: "alert" }, "This tab could not be loaded. Please reload the page.")),
      );
    },
  );
}
