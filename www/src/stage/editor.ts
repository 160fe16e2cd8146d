/** The dialog that makes a scene of the page as it is, or changes the current one. */

import { button, type Child, element } from "../dom";
import { reading } from "../matrix/reading";
import { openDialog } from "../notice";
import { settingsWith, state } from "../state";
import { close, position, sceneNow, scenes, show } from "./talk";
import { PROPERTIES, type Property, readTask, writeTask } from "./task";

function menu(choices: Record<string, string>, chosen: string): HTMLSelectElement {
  const options = Object.entries(choices).map(([value, name]) =>
    element("option", { value, selected: value === chosen }, name),
  );
  return element("select", {}, ...options);
}

function field(name: string, control: HTMLElement): Child[] {
  control.id = `scene-${name.replaceAll(" ", "-")}`;
  return [element("label", { for: control.id }, name), control];
}

export function editScene(kind: "new" | "current"): void {
  const [row, index] = [scenes(), position()];
  const saved = kind === "new" ? {} : (row[index]?.settings ?? {});
  const caption = element(
    "textarea",
    { rows: 2, autofocus: true, placeholder: "TeX may stand between dollar signs" },
    saved["stage.caption"],
  );
  const hidden = menu(
    { "": "Nothing", verdict: "The verdict", all: "All but the matrix" },
    (kind === "new" ? state.value.settings : saved)["stage.hidden"] ?? "",
  );
  const task = new Map(readTask(saved["stage.task"])?.demands);
  const demands = (Object.keys(PROPERTIES) as Property[]).map((name) => ({
    name,
    control: menu({ "": "either way", true: "yes", false: "no" }, String(task.get(name))),
  }));

  const scene = () => {
    const set = demands.flatMap(({ name, control }): [Property, boolean][] =>
      control.value ? [[name, control.value === "true"]] : [],
    );
    const order = reading.value.status === "read" ? reading.value.order : 0;
    return sceneNow(
      settingsWith({
        "stage.caption": caption.value.trim() || undefined,
        "stage.hidden": hidden.value || undefined,
        "stage.task": writeTask({ order, demands: set }),
      }),
    );
  };
  const action = (name: string, act: () => void, isPossible = true) =>
    button(
      name,
      () => {
        dialog.close();
        act();
      },
      { class: "outlined", disabled: !isPossible },
    );
  const others = row.toSpliced(index, 1);
  const saveAt =
    (place: number, rest = others) =>
    () =>
      show(place, rest.toSpliced(place, 0, scene()));
  const actions =
    kind === "new"
      ? [action("Save the scene", saveAt(index < 0 ? row.length : index + 1, row))]
      : [
          action("Save the scene", saveAt(index)),
          action("Move earlier", saveAt(index - 1), index > 0),
          action("Move later", saveAt(index + 1), index < others.length),
          action("Delete", () => (others.length > 0 ? show(Math.max(index - 1, 0), others) : close())),
        ];
  const dialog = openDialog(
    kind === "new" ? "New scene" : `Scene ${index + 1}`,
    element("p", {}, "The scene keeps the page as it is now: the matrix, the tab, the picture and its step."),
    element(
      "div",
      { class: "scene-form" },
      ...field("Caption", caption),
      ...field("Hide until the next click", hidden),
      element("h3", {}, "A task, which the page checks: make the matrix…"),
      ...demands.flatMap(({ name, control }) => field(PROPERTIES[name], control)),
    ),
    element("div", { class: "views" }, ...actions),
  );
}
