/** A matrix in a plane: where it is, what the cones look like around it, and how it moves. */

import type { Point } from "../draw/scene";
import { rowsToText } from "../matrix/text";
import type { Range, Window } from "../pictures/plot";
import { geometer, Solver } from "../solver/client";
import type { Aim, FigureRequest, Layer, Matrix, Region, SliceAxis } from "../solver/types";
import { Store } from "../store";
import { newest } from "./pacing";
import type { Plan } from "./plan";

/** For slices that take seconds, which must not hold up a drag. */
const slicer = new Solver();

export interface Scene {
  plan: Plan;
  matrix: Matrix;
  /** One for each of the plan's axes. The windows stay put while the matrix moves. */
  axes: SliceAxis[];
  /** What the slice shows in place of its axes' windows, after a zoom. */
  viewport?: Window;
  /** One for each layer: its region, or why there is none, or nothing yet. */
  regions: (Region | string | undefined)[];
}

/** For some of the plan's axes: where to go, and from what distance a boundary attracts. */
export type Aims = (Aim | undefined)[];

export const windowOf = ({ axes, viewport }: Pick<Scene, "axes" | "viewport">): Window =>
  viewport ?? [(axes[0] as SliceAxis).window, (axes[1] as SliceAxis).window];

/** How much larger and smaller a zoom may make the picture. Closer up, the outlines' rounding errors would show. */
const [CLOSEST, FARTHEST] = [1000, 1 / 8];
/** A zoom gets its own outlines once it has rested for this many milliseconds. */
const REST = 120;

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
  readonly viewport: Store<Window | undefined>;
  readonly #plan: Plan;
  readonly #lifetime: AbortSignal;
  #plane: string | undefined;
  #slicing = new AbortController();

  constructor(plan: Plan, matrix: Matrix, lifetime: AbortSignal, viewport?: Window) {
    this.viewport = new Store(viewport);
    lifetime.addEventListener("abort", () => this.#slicing.abort());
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

  /** Enlarges the slice by a factor, and brings the point at the shares `from` of its sides to the shares `to`. */
  zoom(factor: number, from: Point, to: Point): void {
    const scene = this.#drawn;
    if (!scene) return;
    const [now, whole] = [windowOf(scene), windowOf({ axes: scene.axes })];
    const size = (whole[0][1] - whole[0][0]) / (now[0][1] - now[0][0]);
    const allowed = Math.min(Math.max(size * factor, FARTHEST), CLOSEST) / size;
    const range = (k: 0 | 1): Range => {
      const span = now[k][1] - now[k][0];
      const low = now[k][0] + span * (from[k] - to[k] / allowed);
      return [low, low + span / allowed];
    };
    this.look([range(0), range(1)]);
  }

  /** Shows a part of the plane, or with none the whole. */
  look(viewport: Window | undefined): void {
    if (`${viewport}` === `${this.viewport.value}`) return;
    this.viewport.set(viewport);
    if (this.#drawn) this.scene.set({ ...this.#drawn, viewport });
    const signal = this.#restartSlicing();
    setTimeout(() => signal.aborted || this.#fillIn(signal), REST);
  }

  #restartSlicing(): AbortSignal {
    this.#slicing.abort();
    this.#slicing = new AbortController();
    if (this.#lifetime.aborted) this.#slicing.abort();
    return this.#slicing.signal;
  }

  async #move(aims: Aims): Promise<void> {
    const { axes, layers } = this.#plan;
    const pair = aims[2] ? ([2, 0] as const) : ([0, 1] as const);
    const aim = (index: number): Aim => {
      const ends = [this.#drawn?.axes[index]?.window ?? [0, 1], this.viewport.value?.[index] ?? []].flat();
      const [low, high] = [Math.min(...ends), Math.max(...ends)];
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
    const sees = (window: Window) =>
      window.every(([low, high], k) => low <= (axes[k]?.value ?? 0) && (axes[k]?.value ?? 0) <= high);
    // A saved zoom may belong to another matrix.
    if (!last && this.viewport.value && !sees(this.viewport.value)) this.viewport.set(undefined);
    this.#plane = plane;
    const window = windowOf({ axes, viewport: this.viewport.value });
    // A plane that moves is small, and comes whole. A fixed one fills in layer by layer.
    const signal = this.#restartSlicing();
    const regions = plan.space
      ? await Promise.all(plan.layers.map((layer) => this.#slice(plane, window, layer, this.#lifetime)))
      : plan.layers.map((layer) => remembered.get(this.#request(plane, window, layer).key));
    this.scene.set({ plan, matrix, axes, regions, viewport: this.viewport.value });
    if (!plan.space) this.#fillIn(signal);
  }

  #fillIn(signal: AbortSignal): void {
    const [scene, plane] = [this.#drawn, this.#plane];
    if (!scene || plane === undefined) return;
    this.#plan.layers.forEach(async (layer, index) => {
      const region = await this.#slice(plane, windowOf(scene), layer, signal);
      const now = this.#drawn;
      if (now && now.regions[index] !== region) this.scene.set({ ...now, regions: now.regions.with(index, region) });
    });
  }

  #request(plane: string, [horizontal, vertical]: Window, layer: Layer) {
    const [across, up] = this.#plan.axes;
    const request: FigureRequest & { figure: "slice" } = {
      figure: "slice",
      axes: [across.direction, up.direction],
      window: [[...horizontal], [...vertical]],
      layer,
    };
    return { request, key: plane + JSON.stringify(request) };
  }

  async #slice(plane: string, window: Window, layer: Layer, signal: AbortSignal): Promise<Region | string> {
    const { request, key } = this.#request(plane, window, layer);
    const known = remembered.get(key);
    if (known) return known;
    const { answer, failure } = await (this.#plan.space ? geometer : slicer).figure(plane, request, signal);
    if (failure) return failure.message;
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    remembered.set(key, answer);
    return answer;
  }
}
