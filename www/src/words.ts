/** The solver's messages as plain text. */

import { counted, short } from "./numbers";
import type { Limit, Progress } from "./solver/types";

/** A job's progress in a line, such as "searching · 1,200 steps · about 40% done". */
export function describeProgress({ stage, steps, fraction, lower_bound, upper_bound }: Progress): string {
  const parts = [
    stage,
    counted(steps, "step"),
    typeof fraction === "number" && `about ${Math.floor(100 * fraction)}% done`,
    typeof lower_bound === "number" && `lower bound ${short(lower_bound)}`,
    typeof upper_bound === "number" && `upper bound ${short(upper_bound)}`,
  ];
  return parts.filter(Boolean).join(" · ");
}

export const capitalized = (message: string) => message.charAt(0).toUpperCase() + message.slice(1);

const LIMITS: Record<Limit, string> = {
  time: "The time limit was reached.",
  cancelled: "The work was stopped.",
  memory: "Going on would need too much memory.",
  steps: "The method used up its steps, or could get no further.",
};

export const describeLimit = (limit: Limit | undefined) => (limit ? LIMITS[limit] : "");
