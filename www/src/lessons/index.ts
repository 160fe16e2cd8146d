/** The Lessons tab: a list, and one lesson at a time. A lesson works on the page's matrix, so the grid moves with it. */

import { button, element, fill } from "../dom";
import { prose } from "../math";
import { reading } from "../matrix/reading";
import { rowsToText } from "../matrix/text";
import { settingsWith, state } from "../state";
import { Store } from "../store";
import { cliques } from "./cliques";
import { dualGap, factors } from "./completely-positive";
import { boundary, horn, pairs, twoCones } from "./copositive";
import { duality } from "./duality";
import { hierarchy } from "./hierarchy";
import { type Lesson, notYet, type Report } from "./lesson";
import { program } from "./program";
import { isSolved, markSolved, NO_WORK } from "./progress";
import { refinement } from "./refinement";

const lessons = [boundary, twoCones, pairs, refinement, hierarchy, horn, factors, dualGap, duality, cliques, program];

function open({ id, start }: Lesson): void {
  const matrix = start && { text: rowsToText(start), triangle: null };
  state.update({ lesson: id, ...matrix, settings: settingsWith(NO_WORK), cones: { ...state.value.cones, window: "" } });
  scrollTo(0, 0);
}

export function mount(panel: HTMLElement, lifetime: AbortSignal): void {
  state.watchPart(
    ({ lesson }) => lessons.find(({ id }) => id === lesson),
    (lesson, current) => {
      const hadFocus = panel.contains(document.activeElement);
      fill(panel, lesson ? page(lesson, current) : contents());
      if (hadFocus) panel.querySelector("h2")?.focus();
    },
    lifetime,
  );
}

function contents(): HTMLElement {
  const card = (lesson: Lesson, index: number) =>
    element(
      "button",
      { type: "button", onclick: () => open(lesson) },
      element("span", { class: "number" }, String(index + 1)),
      element("b", {}, lesson.title),
      element("span", { class: "summary" }, lesson.summary),
      isSolved(lesson.id) && element("span", { class: "solved" }, "Solved"),
    );
  return element(
    "div",
    { class: "lessons" },
    element("h2", { tabindex: -1 }, "Lessons"),
    element(
      "p",
      {},
      "Each has a task that the solver checks. A lesson loads its own matrix, and Undo brings yours back. ",
      button("Open the sample talk", async () => (await import("../stage/sample")).openSample(), { class: "link" }),
    ),
    element("ol", {}, ...lessons.map((lesson, index) => element("li", {}, card(lesson, index)))),
  );
}

function page(lesson: Lesson, lifetime: AbortSignal): HTMLElement {
  const index = lessons.indexOf(lesson);
  const next = lessons[index + 1];
  const { node: task, report } = taskBox(lesson);
  const figure = element("div", { class: "figure" });
  const order = lesson.start?.length;
  const [attempts, fits] = [new Store(0), new Store(true)];
  reading.watch((read) => read.status === "read" && fits.set(!order || read.order === order), lifetime);
  attempts.watch((_, attempt) => {
    fits.watchPart(
      (isRight) => isRight,
      (isRight, current) => {
        fill(figure, isRight && lesson.figure(report, current));
        if (!isRight) report(notYet(`This lesson needs a ${order}×${order} matrix. “Start again” loads one.`));
      },
      attempt,
    );
  }, lifetime);

  const restart = () => {
    open(lesson);
    attempts.set(attempts.value + 1);
  };
  const idea = element("p", { class: "idea" }, ...prose(lesson.text));
  const heading = element(
    "div",
    { class: "title" },
    element("h2", { tabindex: -1 }, `${index + 1}. ${lesson.title}`),
    // On a phone the text stands below the figure.
    button("Read why", () => idea.scrollIntoView({ behavior: "smooth", block: "center" }), { class: "link why" }),
    button("Start again", restart, { class: "link" }),
    button("All lessons", () => state.update({ lesson: "" }), { class: "link" }),
    next && button("Next lesson", () => open(next), { class: "outlined" }),
  );
  return element("div", { class: lesson.start ? "lesson" : "lesson without-matrix" }, heading, idea, figure, task);
}

function taskBox(lesson: Lesson): { node: HTMLElement; report: Report } {
  const answer = element("p", { class: "feedback", role: "status" });
  const node = element(
    "div",
    { class: "task", tabindex: 0 },
    element("p", {}, element("b", {}, "Task. "), ...prose(lesson.task)),
    answer,
  );
  let shown: string | undefined;
  const report: Report = (assessment) => {
    answer.ariaBusy = String(!assessment);
    if (!assessment) return;
    if (assessment.isSolved) markSolved(lesson.id);
    const words = assessment.isSolved ? lesson.moral : assessment.hint;
    if (words === shown) return;
    shown = words;
    node.dataset.solved = String(assessment.isSolved);
    fill(answer, element("b", {}, assessment.isSolved ? "Solved. " : "Not yet. "), ...prose(words));
  };
  return { node, report };
}
