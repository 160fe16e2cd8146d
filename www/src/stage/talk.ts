/** A talk is a row of scenes, and a scene is a whole state of the page. Both live in the settings, so a link has them. */

import { validate } from "../session/validate";
import { changeSettings, type State, state } from "../state";

const withoutTalk = (view: State): State => ({
  ...view,
  settings: Object.fromEntries(Object.entries(view.settings).filter(([key]) => !key.startsWith("talk."))),
});

/** The page as it is now, with some other settings. */
export const sceneNow = (settings: State["settings"]) => withoutTalk({ ...state.value, settings });

let parsed: { saved?: string; scenes: State[] } = { scenes: [] };

/** A link may hold anything. A talk that cannot be read counts as none. */
export function scenes(): State[] {
  const saved = state.value.settings["talk.scenes"];
  if (saved === parsed.saved) return parsed.scenes;
  try {
    parsed = { saved, scenes: JSON.parse(saved ?? "[]").map(validate) };
  } catch {
    parsed = { saved, scenes: [] };
  }
  return parsed.scenes;
}

/** The scene that was shown last, from 0, or −1 if there is none. */
export function position(): number {
  const index = Number(state.value.settings["talk.scene"]) - 1;
  return scenes()[index] ? index : -1;
}

/** Shows a scene of the talk, or of a new row that replaces it. */
export function show(index: number, row = scenes()): void {
  const scene = row[index];
  if (!scene) return;
  const talk = { "talk.scenes": JSON.stringify(row), "talk.scene": String(index + 1) };
  state.set({ ...scene, settings: { ...scene.settings, ...talk } });
}

/** Takes the caption, the task and the curtain away with the scenes. */
export function close(): void {
  const keys = Object.keys(state.value.settings).filter((key) => /^(talk|stage)\./.test(key));
  changeSettings(Object.fromEntries(keys.map((key) => [key, undefined])));
}

/** A hidden verdict is a step of its own. */
export function advance(): void {
  if (state.value.settings["stage.hidden"]) changeSettings({ "stage.hidden": undefined });
  else show(position() + 1);
}

export const retreat = () => show(position() - 1);
