import { circle, type Drawing, lines, type Paint, type Point, polygons } from "../draw/scene";
import { precise } from "../numbers";
import { type Key, Plot, rangeOf } from "./plot";

export interface Bounds {
  lower?: number;
  upper?: number;
}

/** JSON gives an infinite bound as null. */
export const boundsOf = (step: { lower_bound?: number | null; upper_bound?: number | null }): Bounds => ({
  lower: step.lower_bound ?? undefined,
  upper: step.upper_bound ?? undefined,
});

const PAINTS: Record<keyof Bounds, Paint> = {
  upper: { stroke: "negative", width: 2 },
  lower: { stroke: "positive", width: 2, dash: [6, 4] },
};

/** Other words for the legend, and for the axis. Levels and rounds count from 0. */
interface Names {
  lower?: string;
  upper?: string;
  axis?: "level" | "round";
}

/** The outline of what lies between the bounds, over the steps that have both. */
function gapOutline(history: Bounds[]): Point[] {
  const both = history.flatMap(({ lower, upper }, index) =>
    lower === undefined || upper === undefined ? [] : { index, lower, upper },
  );
  return [
    ...both.map(({ index, upper }): Point => [index, upper]),
    ...both.map(({ index, lower }): Point => [index, lower]).reverse(),
  ];
}

/** The length of a replay that only charts its steps. One dot makes no chart. */
export const charted = ({ length }: unknown[]) => (length > 1 ? length : 0);

/** The chart for the margin, if there is more than one step. */
export const sideChart = (history: Bounds[], step: number, names?: Names) =>
  history.length > 1 ? boundsChart(history, step, names) : undefined;

/** Both bounds against the steps, in full up to `step`. */
export function boundsChart(history: Bounds[], step: number, names: Names = {}): Drawing {
  const [axis, first] = names.axis ? [names.axis, 0] : ["step", 1];
  const sides = (["upper", "lower"] as const).filter((side) => history.some((bounds) => bounds[side] !== undefined));
  const name = (side: keyof Bounds) => names[side] ?? `${side} bound`;
  const describe = (index: number) =>
    sides
      .flatMap((side) => {
        const value = history[index]?.[side];
        return value === undefined ? [] : `${name(side)} ${precise(value)}`;
      })
      .join(", ");
  return (size) => {
    const values = rangeOf(
      history.flatMap(({ lower, upper }) => [lower, upper]),
      0.08,
    );
    const isSmall = size.height < 200;
    const keys = sides.map((side): Key => ({ label: name(side), paint: PAINTS[side] }));
    const plot = new Plot(size, [[first - 0.4, first + history.length - 0.6], values], {
      names: [axis, isSmall ? sides.map(name).join(" and ").replace(" bound and", " and") : ""],
      keys: isSmall ? [] : keys,
      isCounted: true,
    });
    const curve = (side: keyof Bounds, end: number) =>
      history.slice(0, end).flatMap((bounds, index): Point[] => {
        const value = bounds[side];
        return value === undefined ? [] : [plot.place([index + first, value])];
      });
    const gap = gapOutline(history.slice(0, step + 1)).map(([index, value]) => plot.place([index + first, value]));
    const content = [
      polygons([gap], { fill: "positive-faint", stroke: "positive-faint", width: 3 }),
      lines(
        sides.map((side) => curve(side, history.length)),
        { stroke: "rule", width: 1.5 },
      ),
      ...sides.flatMap((side) => {
        const points = curve(side, step + 1);
        const dots = points.slice(history.length <= 30 && !isSmall ? 0 : -1);
        const fill = PAINTS[side].stroke;
        return [
          lines([points], PAINTS[side]),
          ...dots.map((at) => circle(at, at === points.at(-1) ? 4.5 : 2.5, { fill })),
        ];
      }),
    ];
    return {
      shapes: plot.frame(content),
      description: `Bounds against ${axis}s. At ${axis} ${step + first}: ${describe(step) || "none yet"}.`,
      probe(pointer) {
        const index = Math.round(plot.locate(pointer)?.[0] ?? -1) - first;
        const value = history[index]?.upper ?? history[index]?.lower;
        return value === undefined ? undefined : { at: plot.place([index + first, value]), label: describe(index) };
      },
    };
  };
}
