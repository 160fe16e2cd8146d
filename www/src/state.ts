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

/** Counts the whole matrices that were loaded. The browser's Back button returns to each. */
export let loads = 0;

/** Replaces the matrix, and forgets the choices that belonged to the last one. */
export function loadMatrix(text: string, changes: Partial<State> = {}): void {
  loads++;
  state.update({ text, triangle: null, ...changes });
}

/** The settings with some changes. One that becomes undefined is dropped. */
export function settingsWith(changes: Record<string, string | undefined>): State["settings"] {
  const all = Object.entries({ ...state.value.settings, ...changes });
  return Object.fromEntries(all.filter((entry): entry is [string, string] => entry[1] !== undefined));
}

export function changeSettings(changes: Record<string, string | undefined>): void {
  const isNews = Object.entries(changes).some(([key, value]) => state.value.settings[key] !== value);
  if (isNews) state.update({ settings: settingsWith(changes) });
}

/** The length of all its texts together. */
export const characters = ({ text, settings }: State) =>
  Object.values(settings).reduce((sum, { length }) => sum + length, text.length);
