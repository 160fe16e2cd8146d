import { examples } from "./matrix/examples";
import { Store } from "./store";

/** All that the user has chosen, as plain JSON. Everything else on the page follows from it. */
export interface State {
  /** The matrix, as typed. */
  text: string;
  tab: string;
  /** The coordinates of the triangle, from 1, or null to follow the verdict. */
  triangle: [number, number, number] | null;
  /** The chosen tools, their options and their own inputs, by names such as "solve.method". */
  settings: Record<string, string>;
  /** The Cones tab's choices, which cones/choices.ts reads. */
  cones: Record<string, string>;
  /** The lesson that is open, or "" for the list. */
  lesson: string;
}

export const state = new Store<State>({
  text: examples[0].text(),
  tab: "test",
  triangle: null,
  settings: {},
  cones: {},
  lesson: "",
});

/** Replaces the matrix, and forgets the choices that belonged to the last one. */
export function loadMatrix(text: string): void {
  state.update({ text, triangle: null });
}

/** The length of all its texts together. */
export const characters = ({ text, settings }: State) =>
  Object.values(settings).reduce((sum, { length }) => sum + length, text.length);
