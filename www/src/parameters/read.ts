/** Reads a text that the reader of numbers refused: one with roots, cosines or letters. */

import { type Failure, geometer } from "../solver/client";
import type { FigureOf } from "../solver/types";
import { state } from "../state";
import { showParameters } from "./panel";
import { type Values, valuesOf } from "./values";

/** Pictures and the jobs that need rational entries get this many digits. */
const DIGITS = 12;
const ROUNDED = `The verdict is for the exact entries. Pictures and the other tools use them rounded up to ${DIGITS} digits.`;

export type FormulaReading =
  | { status: "reading" }
  | { status: "failed"; failure: Failure }
  | ({ status: "read"; text: string; exact?: string; formulas?: string[][] } & FigureOf<"entries">);

/** Raises each entry that was rounded by its last digit. No entry then falls, so a copositive matrix stays so. */
function roundedUp(exact: string[][], nearest: string[][]): string {
  const raised = (entry: string) => {
    const [numerator = "", denominator = "1"] = entry.split("/");
    // The entry is a decimal with DIGITS significant digits, and so has no more places than this.
    const places = 4 * denominator.length + DIGITS;
    const whole = (BigInt(numerator) * 10n ** BigInt(places)) / BigInt(denominator);
    const zeros = String(whole).replace("-", "").length - DIGITS;
    return whole === 0n ? entry : `${whole / 10n ** BigInt(zeros) + 1n}e${zeros - places}`;
  };
  const rows = nearest.map((row, i) => row.map((entry, j) => (entry === exact[i]?.[j] ? entry : raised(entry))));
  return `[${rows.map((row) => row.join(" ")).join("; ")}]`;
}

/** Calls `show` with the matrix at the current values, and again whenever they change. */
export async function readFormulas(
  text: string,
  limit: number,
  show: (reading: FormulaReading) => void,
  current: AbortSignal,
): Promise<void> {
  const { answer, failure } = await geometer.run("parse", text, { set: {} }, { signal: current });
  if (failure) return show({ status: "failed", failure });
  const { report } = answer;
  const names = "parameters" in report ? report.parameters : [];
  showParameters(text, names, report.order, current);

  const atValues = async (set: Values, signal: AbortSignal): Promise<FormulaReading> => {
    const [exact, rounded] = await Promise.all([
      geometer.run("parse", text, { set, to: "matlab" }, { signal }),
      geometer.run("parse", text, { set, digits: DIGITS }, { signal }),
    ]);
    if (exact.failure) return { status: "failed", failure: exact.failure };
    if (rounded.failure) return { status: "failed", failure: rounded.failure };
    const numbers = roundedUp(exact.answer.report.matrix, rounded.answer.report.matrix);
    const figure = await geometer.figure(numbers, { figure: "entries", limit }, signal);
    if (figure.failure) return { status: "failed", failure: figure.failure };
    const isIrrational = "parameters" in exact.answer.report;
    return {
      ...figure.answer,
      status: "read",
      text: numbers,
      exact: isIrrational ? (exact.answer.report.text ?? undefined) : undefined,
      formulas: report.order <= limit ? report.matrix : undefined,
      notes: isIrrational ? [...report.notes, ROUNDED] : report.notes,
    };
  };
  state.watchPart(
    (now) => JSON.stringify(valuesOf(names, now)),
    async (values, signal) => {
      show({ status: "reading" });
      show(await atValues(JSON.parse(values), signal));
    },
    current,
  );
}
