/** From space to the screen, by parallel projection. */

import { state } from "../state";
import { Store } from "../store";
import type { Picture, Point, Size } from "./scene";

export type Vector = readonly [number, number, number];

/** In degrees: the turn about the vertical axis, and the height of the eye. */
export interface Camera {
  turn: number;
  tilt: number;
}

function turned({ turn, tilt }: Camera, right: number, down: number): Camera {
  return { turn: Math.round(turn + right) % 360, tilt: Math.min(Math.max(Math.round(tilt + down), -89), 89) };
}

export const ARROWS: Record<string, Point> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** What a picture needs to be turned by a drag and by the arrow keys. */
export const turning = (camera: Store<Camera>) =>
  ({
    follows: camera,
    drag(start: Point) {
      const first = camera.value;
      return (pointer: Point) => camera.set(turned(first, (pointer[0] - start[0]) / 2, (pointer[1] - start[1]) / 2));
    },
    key({ key, altKey, ctrlKey, metaKey }: KeyboardEvent) {
      const arrow = altKey || ctrlKey || metaKey ? undefined : ARROWS[key];
      if (arrow) camera.set(turned(camera.value, 6 * arrow[0], -6 * arrow[1]));
      return arrow !== undefined;
    },
  }) satisfies Partial<Picture>;

/** A camera that turns at once, and comes into the state's `cones` under `key` when it has come to rest. */
export function savedCamera(key: string, first: Camera): Store<Camera> {
  const camera = new Store(first);
  state.watchPart(
    ({ cones }) => cones[key],
    (saved) => {
      const [, turn, tilt] = /^(-?\d{1,3}) (-?\d{1,2})$/.exec(saved ?? "") ?? [];
      camera.set(turn && tilt ? { turn: Number(turn), tilt: Number(tilt) } : first);
    },
  );
  camera.watch((now, current) => {
    const angles = `${now.turn} ${now.tilt}`;
    if (now === first || angles === state.value.cones[key]) return;
    setTimeout(() => current.aborted || state.update({ cones: { ...state.value.cones, [key]: angles } }), 300);
  });
  return camera;
}

/** Circles around the vertical axis, whose convex hull holds all that is drawn. */
export interface Extent {
  rings: (readonly [height: number, radius: number])[];
  /** How much longer a unit is drawn upwards. */
  stretch?: number;
}

/** In pixels, for the labels at the rim. */
const MARGIN = 22;
/** Towards the lamp, which is to the viewer's left and above: rightwards, upwards and towards the viewer. */
const LAMP = [-0.34, 0.56, 0.755] as const;

export const dot = (a: Vector, b: Vector) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** Fits an extent into a size, so that no turn of the camera takes any of it out of the picture. */
export class Projection {
  /** Points at the viewer. */
  readonly eye: Vector;
  /** The pixels of a unit. */
  readonly scale: number;
  readonly place: (point: Vector) => Point;
  readonly #lamp: Vector;
  readonly #stretch: number;

  constructor({ turn, tilt }: Camera, { rings, stretch = 1 }: Extent, { width, height }: Size) {
    const [a, b] = [(turn * Math.PI) / 180, (tilt * Math.PI) / 180];
    const [cos, sin, level, rise] = [Math.cos(a), Math.sin(a), Math.cos(b), Math.sin(b)];
    const ends = rings.flatMap(([z, radius]) => [-1, 1].map((side) => z * stretch * level + side * radius * rise));
    const [top, middle] = [Math.max(...ends), (Math.min(...ends) + Math.max(...ends)) / 2];
    const widest = Math.max(...rings.map(([, radius]) => radius));
    const scale = Math.max(Math.min((width / 2 - MARGIN) / widest, (height / 2 - MARGIN) / (top - middle)), 1);
    const [right, up, out] = LAMP;
    const ahead = up * rise - out * level;
    this.#lamp = [right * cos + ahead * sin, ahead * cos - right * sin, up * level + out * rise];
    this.#stretch = stretch;
    this.eye = [-sin * level, -cos * level, rise / stretch];
    this.scale = scale;
    this.place = (at) => [
      width / 2 + scale * (at[0] * cos - at[1] * sin),
      height / 2 - scale * (at[2] * stretch * level + (at[0] * sin + at[1] * cos) * rise - middle),
    ];
  }

  /** How brightly a surface with this normal is lit, from 0 to 1. */
  light(normal: Vector): number {
    const seen: Vector = [normal[0], normal[1], normal[2] / this.#stretch];
    return 0.5 + (0.5 * dot(seen, this.#lamp)) / (Math.sqrt(dot(seen, seen)) || 1);
  }
}

/** The outline of some points on the screen: their convex hull, by Andrew's monotone chain. */
export function silhouette(points: Point[]): Point[] {
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  const chain = () => {
    const kept: Point[] = [];
    for (const point of sorted) {
      while (kept.length > 1) {
        const [a, b] = [kept[kept.length - 2] as Point, kept[kept.length - 1] as Point];
        if ((b[0] - a[0]) * (point[1] - a[1]) > (b[1] - a[1]) * (point[0] - a[0])) break;
        kept.pop();
      }
      kept.push(point);
    }
    sorted.reverse();
    return kept.slice(0, -1);
  };
  return [...chain(), ...chain()];
}
