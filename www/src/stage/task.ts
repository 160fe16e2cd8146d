/** A task that a lecturer sets: bring the matrix into some cones, and out of others. */

import { type Assessment, notYet, SOLVED } from "../lessons/lesson";
import { Solver } from "../solver/client";
import type { MatrixCone } from "../solver/types";

export type Property = MatrixCone | "boundary";

export const PROPERTIES: Record<Property, string> = {
  copositive: "copositive",
  boundary: "on the boundary of COP",
  spn: "in SPN",
  semidefinite: "semidefinite",
  nonnegative: "nonnegative",
  "doubly-nonnegative": "doubly nonnegative",
  "completely-positive": "completely positive",
};

export interface Task {
  order: number;
  /** Whether the matrix must have each property or lack it. */
  demands: [Property, boolean][];
}

/** As in "5 +copositive -spn". */
export const writeTask = ({ order, demands }: Task) =>
  demands.length === 0 ? undefined : [order, ...demands.map(([name, has]) => `${has ? "+" : "-"}${name}`)].join(" ");

export function readTask(saved = ""): Task | undefined {
  const [first, ...words] = saved.split(" ");
  const demands = words.map((word): [Property, boolean] => [word.slice(1) as Property, word.startsWith("+")]);
  const isValid = demands.length > 0 && demands.every(([name]) => Object.hasOwn(PROPERTIES, name));
  return isValid && /^[1-9]\d{0,3}$/.test(first ?? "") ? { order: Number(first), demands } : undefined;
}

export function describeTask({ demands }: Task): string {
  const listed = (wanted: boolean) =>
    demands
      .flatMap(([name, has]) => (has === wanted ? `${wanted ? "" : "not "}${PROPERTIES[name]}` : []))
      .join(" and ");
  return `Make $A$ ${[listed(true), listed(false)].filter(Boolean).join(" but ")}.`;
}

/** Seconds, after which a cone is left undecided. */
const TIME_LIMIT = 10;

/** A worker of its own, so that the task does not wait for the tab's job. */
const examiner = new Solver();

/** Only an exact answer counts. */
export async function judge(
  task: Task,
  matrix: { text: string; order: number },
  signal: AbortSignal,
): Promise<Assessment> {
  if (matrix.order !== task.order) return notYet(`The task is about ${task.order}×${task.order} matrices.`);
  const options = { timeLimit: TIME_LIMIT };
  const cones = (await examiner.run("classify", matrix.text, options, { signal })).answer?.report.cones ?? [];
  const holds = async (name: Property) => {
    if (name === "boundary") {
      const verdict = (await examiner.run("check", matrix.text, options, { signal })).answer?.report.verdict;
      return verdict && verdict !== "undecided" ? verdict === "copositive-boundary" : undefined;
    }
    const standing = cones.find(({ cone }) => cone === name)?.standing;
    return standing === "inside" || standing === "outside" ? standing === "inside" : undefined;
  };
  for (const [name, wanted] of task.demands) {
    const found = await holds(name);
    if (found === undefined)
      return notYet(`The solver cannot prove whether it is ${PROPERTIES[name]}. Try a place nearby.`);
    if (found !== wanted) return notYet(`It is ${found ? "still" : "not"} ${PROPERTIES[name]}.`);
  }
  return SOLVED;
}
