/** The form of order 3 as a surface over the triangle. */

import { Projection, savedCamera, turning, type Vector } from "../draw/camera";
import { type Drawing, lines, polygons, type Shape, text } from "../draw/scene";
import { centre, clipped, farFirst, litTile, normalOf, type Tile } from "../draw/solid";
import type { FormFigure, FormShape } from "../solver/types";
import { cornerName, describeForm, exactly, FORM, minimizer } from "./labels";

type Triangle = Extract<FormShape, { kind: "triangle" }>;

const camera = savedCamera("surface", { turn: 12, tilt: 27 });

/** A tile spans this many of the figure's samples each way. */
const STRIDE = 4;
/** The height from the lowest point to the highest, where the corners are 1 from the middle. */
const HEIGHT = 1.05;
const CORNERS = [
  [0, 0],
  [1, 0],
  [0, 1],
] as const;

export function surface(figure: FormFigure, { values, zero }: Triangle): Drawing {
  const [low, high] = [Math.min(figure.least, 0), Math.max(...values.map((row) => Math.max(...row)), 0)];
  const unit = HEIGHT / (high - low || 1);
  const above = ([s = 0, t = 0]: readonly number[], value: number): Vector => [
    Math.sqrt(3) * (s + t / 2 - 0.5),
    1.5 * t - 0.5,
    unit * value,
  ];
  const divisions = values.length - 1;
  const node = (i: number, j: number) => above([i / divisions, j / divisions], values[i]?.[j] ?? 0);
  const [under, over] = tiles(node, divisions, unit * low);
  const rim = [(k: number) => node(k, 0), (k: number) => node(divisions - k, k), (k: number) => node(0, k)];
  const feet = CORNERS.map((at) => above(at, 0));
  const heads = [node(0, 0), node(divisions, 0), node(0, divisions)];

  return (size) => {
    const projection = new Projection(
      camera.value,
      {
        rings: [
          [unit * low, 1],
          [unit * high, 1],
        ],
      },
      size,
    );
    const { place, eye } = projection;
    const painted = (part: Tile[]) =>
      farFirst(part, ({ corners }) => centre(corners).with(2, 0) as unknown as Vector, projection).map((tile) =>
        litTile(tile, projection),
      );
    const floor = [
      polygons([feet.map(place)], { fill: "muted", opacity: 0.14 }),
      polygons([feet.map(place)], { stroke: "muted" }),
      lines(
        feet.map((foot, k) => [place(foot), place(heads[k] as Vector)]),
        { stroke: "muted", dash: [2, 4] },
      ),
    ];
    const [far, near] = eye[2] > 0 ? [under, over] : [over, under];
    const names = figure.corners.map((corner, k): Shape => {
      const [x, y] = place(heads[k] as Vector);
      return text([x, y - 13], cornerName(corner, k), { size: "large", align: "middle", halo: true });
    });
    const lowest = figure.minimizers.map((weights) => place(above(weights.slice(1), figure.least)));
    const [zeroX, zeroY] = place(above([0.84, 0], 0));
    return {
      shapes: [
        ...painted(far),
        ...floor,
        ...painted(near),
        lines(
          rim.map((side) => values.map((_, k) => place(side(k)))),
          { stroke: "positive", opacity: 0.8 },
        ),
        lines(
          zero.map((line) => line.map((at) => place(above(at, 0)))),
          { stroke: "ink", width: 1.5 },
        ),
        ...names,
        text([zeroX, zeroY + 14], [...FORM, " = 0"], { colour: "muted", align: "middle", halo: true }),
        ...lowest.map((at) => minimizer(figure, at)),
        minimizer(figure, [12, 14]),
        text([26, 14], ["least ", ...exactly(figure.minimum.value)], { halo: true }),
      ],
      description: `${describeForm(figure, "a triangle, as a surface")} The arrow keys turn it.`,
      ...turning(camera),
    };
  };
}

/** The tiles below the plane of 0 and those above it. One that crosses it is split. */
function tiles(node: (i: number, j: number) => Vector, divisions: number, lowest: number): [Tile[], Tile[]] {
  const [under, over]: [Tile[], Tile[]] = [[], []];
  const add = (corners: [Vector, Vector, Vector]) => {
    const [normal, heights] = [normalOf(corners), corners.map((at) => at[2])];
    const height = centre(corners)[2];
    if (heights.some((value) => value < 0)) {
      const surface = { ramp: "negative", depth: 0.55 + 0.35 * Math.max(height / lowest, 0) } as const;
      under.push({
        corners: clipped(
          corners,
          heights.map((value) => -value),
        ),
        normal,
        surface,
      });
    }
    if (heights.some((value) => value > 0) || heights.every((value) => value === 0)) {
      const surface = { ramp: "positive", depth: 0.45 + (0.5 * Math.max(height, 0)) / HEIGHT } as const;
      over.push({ corners: clipped(corners, heights), normal, surface });
    }
  };
  for (let i = 0; i < divisions; i += STRIDE) {
    for (let j = 0; i + j < divisions; j += STRIDE) {
      const [right, up] = [node(i + STRIDE, j), node(i, j + STRIDE)];
      add([node(i, j), right, up]);
      if (i + j + STRIDE < divisions) add([right, node(i + STRIDE, j + STRIDE), up]);
    }
  }
  return [under, over];
}
