/** A matrix in a plane: where it is, what the cones look like around it, and how it moves. */

import { rowsToText } from "../matrix/text";
import { geometer, Solver } from "../solver/client";
import type { Aim, FigureRequest, Layer, Matrix, Region, SliceAxis } from "../solver/types";
import { Store } from "../store";
import { newest } from "./pacing";
import type { Plan } from "./plan";

/** For bodies and for slices that take seconds, which must not hold up a drag. */
export const slicer = new Solver();

export interface Scene {
  plan: Plan;
  matrix: Matrix;
  /** One for each of the plan's axes. The windows stay put while the matrix moves. */
  axes: SliceAxis[];
  /** One for each layer: its region, or why there is none, or nothing yet. */
  regions: (Region | string | undefined)[];
}

/** For some of the plan's axes: where to go, and from what distance a boundary attracts. */
export type Aims = (Aim | undefined)[];

const remembered = new Map<string, Region>();
const MOST_REMEMBERED = 200;

/** No cone has a matrix with a negative trace, so little of that side is shown. */
function upperPart(axis: SliceAxis): SliceAxis {
  const low = Math.min(axis.value, 0) - 0.2 * axis.scale;
  return { ...axis, window: [low, axis.window[1]], ticks: axis.ticks.filter((tick) => tick >= low) };
}

export class Section {
  /** A string says why nothing can be drawn. */
  readonly scene = new Store<Scene | string | undefined>(undefined);
  readonly matrix: Store<Matrix>;
  readonly move = newest((aims: Aims) => this.#move(aims));
  readonly #plan: Plan;
  readonly #lifetime: AbortSignal;
  #plane: string | undefined;

  constructor(plan: Plan, matrix: Matrix, lifetime: AbortSignal) {
    this.#plan = plan;
    this.#lifetime = lifetime;
    this.matrix = new Store(matrix);
    this.matrix.watch(
      newest((now) => this.#locate(now)),
      lifetime,
    );
  }

  get #drawn(): Scene | undefined {
    return typeof this.scene.value === "object" ? this.scene.value : undefined;
  }

  async #move(aims: Aims): Promise<void> {
    const { axes, layers } = this.#plan;
    const pair = aims[2] ? ([2, 0] as const) : ([0, 1] as const);
    const aim = (index: number): Aim => {
      const [low = 0, high = 1] = this.#drawn?.axes[index]?.window ?? [];
      const { target, reach } = aims[index] ?? { reach: (high - low) / 100 };
      return typeof target === "number" ? { target: Math.min(Math.max(target, low), high), reach } : { reach };
    };
    const [first, second] = pair.map((index) => axes[index]?.direction);
    if (!first || !second) return;
    const text = rowsToText(this.matrix.value);
    const { answer } = await geometer.figure(
      text,
      { figure: "move", axes: [first, second], aims: [aim(pair[0]), aim(pair[1])], magnets: layers },
      this.#lifetime,
    );
    if (answer && rowsToText(answer.matrix) !== text) this.matrix.set(answer.matrix);
  }

  async #locate(matrix: Matrix): Promise<void> {
    const plan = this.#plan;
    const request = { figure: "frame", axes: plan.axes.map(({ direction }) => direction), zoom: plan.zoom } as const;
    const { answer, failure } = await geometer.figure(rowsToText(matrix), request, this.#lifetime);
    if (failure) return this.scene.set(failure.message);
    const last = this.#drawn;
    const axes = answer.axes.map((axis, k) => {
      const view = last?.axes[k] ?? (plan.axes[k]?.id === "sum" ? upperPart(axis) : axis);
      return { ...view, exact: axis.exact, value: axis.value };
    });
    const plane = rowsToText(answer.origin);
    if (last && plane === this.#plane) return this.scene.set({ ...last, matrix, axes });
    this.#plane = plane;
    // A plane that moves is small, and comes whole. A fixed one fills in layer by layer.
    const slices = plan.layers.map((layer) => this.#slice(plane, axes, layer));
    if (plan.space) return this.scene.set({ plan, matrix, axes, regions: await Promise.all(slices) });
    const regions = plan.layers.map((layer) => remembered.get(this.#request(plane, axes, layer).key));
    this.scene.set({ plan, matrix, axes, regions });
    for (const [index, slice] of slices.entries()) {
      if (regions[index]) continue;
      void slice.then((region) => {
        const now = this.#drawn;
        if (now) this.scene.set({ ...now, regions: now.regions.with(index, region) });
      });
    }
  }

  #request(plane: string, axes: SliceAxis[], layer: Layer) {
    const [across, up] = this.#plan.axes;
    const [horizontal, vertical] = axes as [SliceAxis, SliceAxis];
    const request: FigureRequest & { figure: "slice" } = {
      figure: "slice",
      axes: [across.direction, up.direction],
      window: [horizontal.window, vertical.window],
      layer,
    };
    return { request, key: plane + JSON.stringify(request) };
  }

  async #slice(plane: string, axes: SliceAxis[], layer: Layer): Promise<Region | string> {
    const { request, key } = this.#request(plane, axes, layer);
    const known = remembered.get(key);
    if (known) return known;
    const { answer, failure } = await (this.#plan.space ? geometer : slicer).figure(plane, request, this.#lifetime);
    if (failure) return failure.message;
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    remembered.set(key, answer);
    return answer;
  }
}
