import { count, short } from "./numbers";
import type { Progress } from "./solver/types";

/** A job's progress in a line, such as "searching · 1,200 steps · about 40% done". */
export function describeProgress({ stage, steps, fraction, lower_bound, upper_bound }: Progress): string {
  const parts = [
    stage,
    `${count(steps)} ${steps === 1 ? "step" : "steps"}`,
    typeof fraction === "number" && `about ${Math.floor(100 * fraction)}% done`,
    typeof lower_bound === "number" && `lower bound ${short(lower_bound)}`,
    typeof upper_bound === "number" && `upper bound ${short(upper_bound)}`,
  ];
  return parts.filter(Boolean).join(" · ");
}
