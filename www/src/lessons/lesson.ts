import type { Matrix } from "../solver/types";

/** Where a task stands. Unless it is solved, `hint` says what is missing. */
export type Assessment = { isSolved: true } | { isSolved: false; hint: string };

export const SOLVED: Assessment = { isSolved: true };
export const notYet = (hint: string): Assessment => ({ isSolved: false, hint });

/** Takes an assessment after every change, and nothing while the solver is at work. */
export type Report = (assessment: Assessment | undefined) => void;

/** The text, the task, the moral and the hints may have TeX between dollar signs. */
export interface Lesson {
  id: string;
  title: string;
  /** One line for the list of lessons. */
  summary: string;
  text: string;
  task: string;
  /** What the solved task has shown. */
  moral: string;
  /** The page's matrix at the start. A lesson without one leaves the matrix alone. */
  start?: Matrix;
  /** Makes the live figure. */
  figure(report: Report, lifetime: AbortSignal): HTMLElement;
}
