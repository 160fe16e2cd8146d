/** The bar under the stage: the matrix, the caption, the task, and the row of scenes. */

import { button, byId, element, fill, refill } from "../dom";
import type { Assessment } from "../lessons/lesson";
import { prose, usersProse } from "../math";
import { reading } from "../matrix/reading";
import { count, short, toFloat, withMinus } from "../numbers";
import { changeSettings, state } from "../state";
import type { Store } from "../store";
import { editScene } from "./editor";
import { advance, close, position, retreat, scenes, show } from "./talk";
import { describeTask, judge, readTask } from "./task";
import "./stage.css";

const root = document.documentElement;
const setting = (name: string) => () => state.value.settings[name];

export function mountStage(isShown: Store<boolean>): void {
  const bar = element("section", { class: "lectern", "aria-label": "The stage" });
  const curtain = element("div", { class: "curtain" });
  document.body.append(curtain, bar);
  new ResizeObserver(() => root.style.setProperty("--lectern", `${bar.offsetHeight}px`)).observe(bar);
  isShown.watch((now, signal) => {
    bar.hidden = curtain.hidden = !now;
    if (!now) return;
    fill(curtain, matrix(signal));
    fill(
      bar,
      matrixButton(signal),
      element("div", { class: "words", tabindex: 0 }, caption(signal), task(signal)),
      controls(signal),
    );
    // A clicker's keys come before a picture's, and the arrows after.
    addEventListener("keydown", (event) => press(event, { PageDown: advance, PageUp: retreat }), {
      signal,
      capture: true,
    });
    addEventListener("keydown", pressOthers, { signal });
  });
}

function press(event: KeyboardEvent, actions: Record<string, () => void>): void {
  const { key, altKey, ctrlKey, metaKey, defaultPrevented } = event;
  const isWanted = scenes().length > 0 || setting("stage.hidden")();
  if (!actions[key] || !isWanted || altKey || ctrlKey || metaKey || defaultPrevented) return;
  if (document.querySelector("dialog[open]")) return;
  event.preventDefault();
  event.stopPropagation();
  actions[key]();
}

function pressOthers(event: KeyboardEvent): void {
  if (event.key === "Escape" && !document.querySelector("dialog[open], :popover-open")) unfill();
  if (event.target instanceof Element && event.target.closest("input, textarea, select")) return;
  press(event, { ArrowRight: advance, ArrowLeft: retreat });
}

const unfill = () => changeSettings({ "stage.figure": undefined });

/** The entries of a larger matrix could not be read from a seat. */
const LARGEST_SHOWN = 7;

function matrix(lifetime: AbortSignal): HTMLElement {
  const node = element("span", { class: "bracketed" });
  reading.watch((read) => {
    if (read.status === "reading") return;
    const rows = read.status === "read" && read.order <= LARGEST_SHOWN ? read.block : undefined;
    node.style.setProperty("--order", String(rows?.length ?? 1));
    if (!rows) return fill(node, read.status === "read" ? `${count(read.order)} × ${count(read.order)}` : "?");
    const shown = (entry: string) => (entry.length > 7 ? `≈${short(toFloat(entry))}` : withMinus(entry));
    fill(
      node,
      ...rows.flat().map((entry) => element("span", { class: entry.startsWith("-") && "negative" }, shown(entry))),
    );
  }, lifetime);
  return element("span", { class: "equation" }, element("var", {}, "A"), " = ", node);
}

/** Presentation mode folds the input away. It comes back for this button, or for the focus. */
function matrixButton(signal: AbortSignal): HTMLElement {
  const unfold = (isOpen: boolean) => {
    node.ariaExpanded = String(root.toggleAttribute("data-unfolded", isOpen));
  };
  const toggle = () => {
    unfold(!root.hasAttribute("data-unfolded") || setting("stage.figure")() !== undefined);
    unfill();
  };
  const node = element(
    "button",
    { type: "button", class: "shown", title: "Edit the input", onclick: toggle },
    matrix(signal),
    element("span", { class: "own" }, "Input"),
  );
  byId("matrix").addEventListener("focusin", () => unfold(true), { signal });
  unfold(byId("matrix").contains(document.activeElement));
  return node;
}

function caption(lifetime: AbortSignal): HTMLElement {
  const node = element("p", { class: "scene-caption", "aria-live": "polite" });
  state.watchPart(setting("stage.caption"), (words) => fill(node, ...usersProse(words ?? "")), lifetime);
  return node;
}

/** A drag is judged once it has rested for this many milliseconds. */
const REST = 120;

function task(lifetime: AbortSignal): HTMLElement {
  const node = element("p", { class: "set-task" });
  state.watchPart(
    setting("stage.task"),
    (saved, current) => {
      const set = readTask(saved);
      const answer = element("span", { class: "result", role: "status" });
      fill(node, ...(set ? [element("b", {}, "Task. "), ...prose(describeTask(set)), " ", answer] : []));
      if (!set) return;
      const tell = (found: Assessment) => {
        answer.ariaBusy = "false";
        answer.dataset.solved = String(found.isSolved);
        fill(answer, element("b", {}, found.isSolved ? "Solved." : "Not yet. "), !found.isSolved && found.hint);
      };
      reading.watch((read, signal) => {
        answer.ariaBusy = "true";
        if (read.status === "read") setTimeout(() => judge(set, read, signal).then(tell), REST);
        else if (read.status !== "reading") tell({ isSolved: false, hint: "There is no matrix to judge." });
      }, current);
    },
    lifetime,
  );
  return node;
}

function controls(lifetime: AbortSignal): HTMLElement {
  const step = (sign: string, title: string, act: () => void) =>
    button(sign, act, { class: "square", title, "aria-label": title });
  const link = (name: string, act: () => void) => button(name, act, { class: "link" });
  const [back, next] = [step("‹", "Previous scene", retreat), step("›", "Next scene", advance)];
  const row = element("div", { class: "row" });
  const talk = element("div", { class: "scenes", role: "group", "aria-label": "Scenes" }, back, row, next);
  const hide = link("", () => changeSettings({ "stage.hidden": setting("stage.hidden")() ? undefined : "verdict" }));
  const [edit, end, leave] = [
    link("Edit scene", () => editScene("current")),
    link("Close the talk", close),
    link("Show the page", unfill),
  ];
  const sample = link("Open the sample talk", async () => (await import("./sample")).openSample());
  const screen = link(
    "Full screen",
    () => void (document.fullscreenElement ? document.exitFullscreen() : root.requestFullscreen()),
  );
  screen.hidden = !document.fullscreenEnabled;

  state.watchPart(
    ({ settings }) => ["talk.scene", "stage.hidden", "stage.figure", "talk.scenes"].map((key) => settings[key]).join(),
    () => {
      const [all, index, isHidden] = [scenes(), position(), Boolean(setting("stage.hidden")())];
      const chips = all.map((scene, k) => {
        const title = scene.settings["stage.caption"];
        return button(`${k + 1}`, () => show(k), {
          class: "chip",
          title,
          "aria-label": `Scene ${k + 1}`,
          "aria-pressed": `${k === index}`,
        });
      });
      refill(row, ...chips);
      row.scrollLeft = (chips[index]?.offsetLeft ?? 0) - row.clientWidth / 2;
      talk.hidden = end.hidden = all.length === 0;
      sample.hidden = all.length > 0;
      edit.hidden = index < 0;
      leave.hidden = !setting("stage.figure")();
      hide.textContent = isHidden ? "Reveal" : "Hide the verdict";
    },
    lifetime,
  );
  const links = [leave, hide, link("Add scene", () => editScene("new")), edit, end, sample, screen];
  return element("div", { class: "levers" }, talk, element("div", { class: "verbs" }, ...links));
}
