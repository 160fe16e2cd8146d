/** A cone in the plane, over the directions in which the form is negative. */

import { type Drawing, lines, type Point, polygons, text, variable } from "../draw/scene";
import type { Wedge } from "../solver/types";
import { type Key, legend } from "./plot";

const CONE: Key = { label: "the cone", mark: "area", paint: { fill: { ramp: "positive", depth: 0.75 }, opacity: 0.5 } };
const NEGATIVE: Key = {
  label: "the form is negative",
  mark: "area",
  paint: { fill: { ramp: "negative", depth: 0.42 } },
};

/** More rays than this go without names. */
const MOST_NAMED = 8;

export function wedge({ rays, cone, negative }: Wedge): Drawing {
  return ({ width, height }) => {
    const key = legend([CONE, NEGATIVE], width);
    const radius = Math.max(Math.min(width, height - key.height) / 2 - 24, 10);
    const origin: Point = [width / 2, (height + key.height) / 2];
    const at = (angle: number, share = 1): Point => [
      origin[0] + share * radius * Math.cos(angle),
      origin[1] - share * radius * Math.sin(angle),
    ];
    const sector = ([from, to]: [number, number]) => [
      origin,
      ...Array.from({ length: 49 }, (_, step) => at(from + ((to - from) * step) / 48)),
    ];
    const beyond = 1 + 15 / radius;
    const name = { size: "body", align: "middle", halo: true } as const;
    return {
      shapes: [
        polygons(negative.map(sector), NEGATIVE.paint),
        polygons(cone.map(sector), CONE.paint),
        lines(
          [0, Math.PI / 2].map((angle) => [at(angle), at(angle, -1)]),
          { stroke: "muted" },
        ),
        ...[0, 1].map((k) => text(at((k * Math.PI) / 2, beyond), variable("x", k + 1), { ...name, colour: "muted" })),
        lines(
          rays.map(([, angle]) => [origin, at(angle)]),
          { stroke: "positive", width: 2.5 },
        ),
        ...(rays.length > MOST_NAMED ? [] : rays).map(([number, angle]) =>
          text(at(angle, beyond), variable("g", number), name),
        ),
        ...key.shapes,
      ],
      description: `The cone as a wedge in the plane. The form is negative ${negative.length > 0 ? "in two opposite wedges" : "nowhere"}.`,
    };
  };
}
