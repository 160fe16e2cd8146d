/** From space to the screen, by parallel projection. */

import type { Point } from "../draw/scene";

export type Vector = readonly [number, number, number];

/** In degrees: the turn about the vertical axis, and the height of the eye. */
export interface Camera {
  turn: number;
  tilt: number;
}

export function turned({ turn, tilt }: Camera, right: number, down: number): Camera {
  return { turn: Math.round(turn + right) % 360, tilt: Math.min(Math.max(Math.round(tilt + down), -89), 89) };
}

export class Projection {
  /** Points at the viewer. */
  readonly #eye: Vector;
  readonly place: (point: Vector) => Point;

  /** `focus` comes to `centre`, and a unit is `scale` pixels long, or `stretch` times that upwards. */
  constructor({ turn, tilt }: Camera, focus: Vector, centre: Point, scale: number, stretch: number) {
    const [a, b] = [(turn * Math.PI) / 180, (tilt * Math.PI) / 180];
    const [cos, sin, level, rise] = [Math.cos(a), Math.sin(a), Math.cos(b), Math.sin(b)];
    this.#eye = [-sin * level, -cos * level, rise / stretch];
    this.place = (point) => {
      const [x, y, z] = [point[0] - focus[0], point[1] - focus[1], (point[2] - focus[2]) * stretch];
      return [centre[0] + scale * (x * cos - y * sin), centre[1] - scale * (z * level + (x * sin + y * cos) * rise)];
    };
  }

  faces(normal: Vector): boolean {
    return normal[0] * this.#eye[0] + normal[1] * this.#eye[1] + normal[2] * this.#eye[2] > 0;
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
