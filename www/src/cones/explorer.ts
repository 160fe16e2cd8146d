/** The pictures of the cones around the page's matrix, for the Cones tab and for the lessons. */

import { button, element } from "../dom";
import { text } from "../draw/scene";
import { View } from "../draw/view";
import { PATIENCE } from "../job/runner";
import { reading } from "../matrix/reading";
import { rowsToText } from "../matrix/text";
import { withMinus } from "../numbers";
import type { Window } from "../pictures/plot";
import { geometer, solver } from "../solver/client";
import type { Matrix, ReportOf } from "../solver/types";
import { state } from "../state";
import { Store } from "../store";
import { bodies, type Solid } from "./bodies";
import { newest, oncePerFrame } from "./pacing";
import type { Plan } from "./plan";
import { type Aims, type Scene, Section } from "./section";
import { type Divide, slice } from "./slice";
import { heightRange, space } from "./space";

/** What the solver says about the matrix that is drawn. */
export interface Finding {
  matrix: Matrix;
  /** It is only the top left block of the page's matrix. */
  isBlock: boolean;
  check: ReportOf<"check">;
  cones: ReportOf<"classify">["cones"];
  /** Where the form at the witness is 0, if the matrix is not copositive. */
  divide?: Divide;
}

const SLIDER_STEPS = 60;
/** Seconds, after which a cone is reported as undecided. */
const TIME_LIMIT = 5;

export class Explorer {
  readonly scene = new Store<Scene | undefined>(undefined);
  readonly finding = new Store<Finding | undefined>(undefined);
  /** Do the picture and the finding both belong to the matrix as it is now? */
  readonly isCurrent = new Store(false);
  readonly slice: View;
  readonly space: View;
  readonly #slider = element("input", { type: "range", min: 0, max: SLIDER_STEPS });
  readonly #reading = element("span");
  /** The slider that moves the plane. */
  readonly height = element("label", { class: "height" }, this.#reading, this.#slider);
  readonly #unzoom = button("Zoom back", () => this.#section?.look(undefined), {
    class: "outlined unzoom",
    hidden: true,
  });
  #section: Section | undefined;
  #solids: Solid[] = [];

  constructor(lifetime: AbortSignal) {
    this.slice = new View(lifetime, "slice");
    this.space = new View(lifetime, "space");
    this.slice.node.append(this.#unzoom);
    this.slice.node.classList.add("slice");
    this.space.node.classList.add("space");
    reading.watch(({ status }) => {
      for (const { node } of [this.slice, this.space])
        node.classList.toggle("stale", status === "failed" || status === "empty");
    }, lifetime);
    this.scene.watch((scene) => {
      if (!scene) return;
      this.#drawSlice();
      this.#unzoom.hidden = !scene.viewport;
      this.#showHeight(scene);
    }, lifetime);
    const redraw = () => {
      this.#drawSlice();
      this.#drawSpace();
    };
    this.finding.watchPart(
      (finding) => finding?.divide,
      () => this.#drawSlice(),
      lifetime,
    );
    state.watchPart(({ settings }) => settings["stage.hidden"], redraw, lifetime);
    this.#slider.addEventListener("input", () => {
      if (!this.scene.value) return;
      const [low, high] = heightRange(this.scene.value);
      const step = (high - low) / SLIDER_STEPS;
      this.#move([undefined, undefined, { target: low + step * this.#slider.valueAsNumber, reach: 0.49 * step }]);
    });
  }

  /** Draws the page's matrix by this plan, and writes every move back, until `lifetime` ends. */
  follow(plan: Plan, lifetime: AbortSignal): void {
    let written: string | undefined;
    let visit = new AbortController();
    lifetime.addEventListener("abort", () => visit.abort());
    reading.watch((read) => {
      if (state.value.text === written) return;
      written = undefined;
      visit.abort();
      visit = new AbortController();
      this.#retire(this.finding.value);
      this.isCurrent.set(false);
      if (read.status !== "read" || read.order < plan.order) return;
      const block = read.block.slice(0, plan.order).map((row) => row.slice(0, plan.order));
      const section = this.#open(plan, block, read.order > plan.order, visit.signal);
      section.matrix.watch((moved) => {
        // Of a very large matrix the page has only a corner, and writing that back would lose the rest.
        if (moved === block || read.order > read.block.length) return;
        written = rowsToText(read.block.map((row, i) => row.map((entry, j) => moved[i]?.[j] ?? entry)));
        state.update({ text: written });
      }, visit.signal);
    }, lifetime);
  }

  /** Takes an earlier matrix's verdict away, unless the next one comes so soon that this would only flicker. */
  #retire(finding: Finding | undefined): void {
    setTimeout(() => finding && finding === this.finding.value && this.finding.set(undefined), PATIENCE);
  }

  readonly #move = (aims: Aims) => this.#section?.move(aims);

  #open(plan: Plan, matrix: Matrix, isBlock: boolean, signal: AbortSignal): Section {
    const section = new Section(plan, matrix, signal, savedViewport(plan));
    section.viewport.watch(
      (now, current) => setTimeout(() => current.aborted || saveViewport(plan, now), PATIENCE),
      signal,
    );
    this.#section = section;
    let solids: Solid[] | undefined = plan.space ? undefined : [];
    let finding: Finding | undefined;
    let inSpace: [unknown?, unknown?] = [];
    let wasSpace = false;
    // A frame has time for the slice, and for either the bodies or the formula. When both are due they take turns.
    const show: () => void = oncePerFrame(() => {
      const [scene, now] = [section.scene.value, section.matrix.value];
      this.#solids = solids ?? [];
      if (typeof scene === "string") this.#refuse(scene);
      else if (scene && scene !== this.scene.value) this.scene.set(scene);
      const isFindingDue = finding !== undefined && finding !== this.finding.value;
      const isSpaceDue =
        plan.space !== undefined && typeof scene === "object" && (scene !== inSpace[0] || this.#witness !== inSpace[1]);
      wasSpace = isSpaceDue && !(isFindingDue && wasSpace);
      if (wasSpace) {
        inSpace = [scene, this.#witness];
        this.#drawSpace();
      } else if (isFindingDue) this.finding.set(finding);
      if ((isFindingDue && isSpaceDue) || (plan.space && typeof scene === "object" && this.#witness !== inSpace[1]))
        return show();
      const isDrawn = typeof scene === "object" && scene.matrix === now && scene.regions.every(Boolean) && !!solids;
      this.isCurrent.set((typeof scene === "string" || isDrawn) && finding?.matrix === now);
    }, signal);
    const judge = newest(async (now: Matrix) => {
      const [input, options] = [rowsToText(now), { timeLimit: TIME_LIMIT }];
      const check = (await solver.run("check", input, options, { signal })).answer?.report;
      const cones = (await solver.run("classify", input, options, { signal })).answer?.report.cones;
      const divide =
        check?.verdict === "not-copositive" ? await separator(input, plan, check.witness, signal) : undefined;
      finding = check && cones && { matrix: now, isBlock, check, cones, divide };
      if (!finding) this.finding.set(undefined);
      show();
    });
    section.scene.watch(show, signal);
    state.watchPart(
      ({ cones }) => cones.window,
      () => section.look(savedViewport(plan)),
      signal,
    );
    section.matrix.watch((now) => {
      this.isCurrent.set(false);
      judge(now);
    }, signal);
    if (plan.space) {
      void bodies(plan, signal).then((found) => {
        solids = found;
        if (typeof section.scene.value === "object") section.scene.set({ ...section.scene.value });
      });
    }
    return section;
  }

  #refuse(cause: string): void {
    const description = `No picture: ${cause}.`;
    this.scene.set(undefined);
    this.space.show(() => ({ shapes: [], description }));
    this.slice.show(({ width, height }) => ({
      shapes: description
        .split(/(?<=[:.]) /)
        .map((line, row) => text([width / 2, height / 2 + 22 * row], line, { align: "middle" })),
      description,
    }));
  }

  /** It would give a hidden verdict away. */
  get #witness(): Divide | undefined {
    return state.value.settings["stage.hidden"] ? undefined : this.finding.value?.divide;
  }

  #drawSlice(): void {
    const scene = this.scene.value;
    if (scene) this.slice.show(slice(scene, { section: this.#section, divide: this.#witness }));
  }

  #drawSpace(): void {
    const scene = this.scene.value;
    if (scene?.plan.space) this.space.show(space(scene, this.#solids, this.#move, this.#witness));
  }

  #showHeight(scene: Scene): void {
    const [axis, place] = [scene.plan.axes[2], scene.axes[2]];
    if (!axis || !place) return;
    const [low, high] = heightRange(scene);
    // Snapping must not pull the slider back from under a finger or a key.
    const position = (SLIDER_STEPS * (place.value - low)) / (high - low);
    if (!this.#slider.matches(":focus")) this.#slider.value = String(Math.round(position));
    this.#slider.ariaLabel = `Move the plane along ${axis.name}`;
    this.#slider.ariaValueText = place.exact;
    const words = `Plane ${axis.name} = ${withMinus(place.exact)}`;
    if (this.#reading.textContent !== words) this.#reading.textContent = words;
  }
}

async function separator(
  input: string,
  plan: Plan,
  vector: string[],
  signal: AbortSignal,
): Promise<Divide | undefined> {
  const axes = plan.axes.map(({ direction }) => direction);
  const { answer } = await geometer.figure(input, { figure: "pairing", axes, partner: { vector } }, signal);
  return answer && { ...answer, label: "witness plane" };
}

/** A zoom is saved with the plane that it belongs to. */
const planeName = ({ order, axes, zoom }: Plan) => `${state.value.tab} ${order} ${axes[0].id} ${axes[1].id} ${zoom}:`;

function savedViewport(plan: Plan): Window | undefined {
  const saved = state.value.cones.window ?? "";
  const [a = 0, b = 0, c = 0, d = 0] = saved.slice(planeName(plan).length).split(",").map(Number);
  const isValid = saved.startsWith(planeName(plan)) && a < b && c < d && Number.isFinite(b - a + d - c);
  return isValid
    ? [
        [a, b],
        [c, d],
      ]
    : undefined;
}

function saveViewport(plan: Plan, viewport: Window | undefined): void {
  if (`${viewport}` === `${savedViewport(plan)}`) return;
  state.update({ cones: { ...state.value.cones, window: viewport ? `${planeName(plan)}${viewport}` : "" } });
}
