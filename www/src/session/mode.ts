import { state } from "../state";
import { Store } from "../store";

const MODES = ["normal", "present", "embed"] as const;

/** How the page is shown. It is no part of the state, so undo leaves it alone. */
export type Mode = (typeof MODES)[number];

export const isMode = (value: unknown): value is Mode => MODES.includes(value as Mode);

export const mode = new Store<Mode>("normal");

/** The size of the type against its usual size. Whatever is laid out in pixels grows by this factor too. */
export const zoom = new Store(1);

function measure(): void {
  const factor = Number.parseFloat(getComputedStyle(document.documentElement).fontSize) / 16 || 1;
  if (factor !== zoom.value) zoom.set(factor);
}

mode.watch((value) => {
  document.documentElement.dataset.mode = value;
  measure();
});
// The styles need these before the stage's own code has come, or a hidden verdict would show for a moment.
for (const name of ["figure", "hidden"]) {
  state.watchPart(
    ({ settings }) => settings[`stage.${name}`],
    (value) => {
      if (value) document.documentElement.dataset[name] = value;
      else delete document.documentElement.dataset[name];
      measure();
    },
  );
}
addEventListener("resize", measure);
