import { element } from "../dom";
import { state } from "../state";
import { applies, choose, type Field, loadExample, setting, type Tool } from "./tool";

function control(tool: Tool, field: Field, lifetime: AbortSignal): HTMLElement {
  const { key, label, choices, kind, placeholder } = field;
  const input = choices
    ? element("select", {}, ...Object.entries(choices).map(([value, name]) => element("option", { value }, name)))
    : kind === "lines"
      ? element("textarea", { rows: 2, spellcheck: "false", placeholder })
      : element("input", { inputmode: kind && "decimal", spellcheck: "false", autocomplete: "off", placeholder });
  input.id = `option-${key}`;
  input.addEventListener("input", () => choose(tool, key, input.value));
  const node = element("div", { class: "field" }, element("label", { for: input.id }, label), input);
  state.watch(() => {
    if (input.value !== setting(tool, key)) input.value = setting(tool, key);
    node.hidden = !applies(tool, field);
  }, lifetime);
  return node;
}

/** The fields that are part of the question. */
export const openFields = (tool: Tool, lifetime: AbortSignal) =>
  tool.fields.filter(({ open }) => open).map((field) => control(tool, field, lifetime));

/** The method, the tolerance and the like. */
export function options(tool: Tool, lifetime: AbortSignal): HTMLElement {
  const fields = tool.fields.filter(({ open }) => !open);
  const summary = element("summary", {}, "Options");
  const sheet = element("div", { class: "fields" }, ...fields.map((field) => control(tool, field, lifetime)));
  const node = element("details", { class: "options" }, summary, sheet);
  // An option that is out of sight still changes the answer.
  const isChanged = (field: Field) =>
    applies(tool, field) && setting(tool, field.key) !== (Object.keys(field.choices ?? {})[0] ?? "");
  state.watch(() => summary.classList.toggle("changed", fields.some(isChanged)), lifetime);
  const closeFromOutside = ({ target }: Event) => {
    if (!node.contains(target as Node)) node.open = false;
  };
  addEventListener("pointerdown", closeFromOutside, { signal: lifetime });
  node.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    node.open = false;
    summary.focus();
  });
  return node;
}

/** The examples that suit a tool which reads the shared matrix. */
export function exampleMenu(tool: Tool, lifetime: AbortSignal): HTMLElement {
  const items = tool.examples.map(({ name }) => element("option", {}, name));
  const prompt = element("option", { disabled: true }, "Try an example");
  const menu = element("select", { "aria-label": "Example" }, prompt, ...items);
  menu.addEventListener("change", () => {
    const example = tool.examples[menu.selectedIndex - 1];
    if (example) loadExample(tool, example);
  });
  state.watch(({ text }) => {
    if (tool.examples[menu.selectedIndex - 1]?.text !== text) menu.selectedIndex = 0;
  }, lifetime);
  return menu;
}
