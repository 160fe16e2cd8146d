/** What the page calls the solver's verdicts and cones, on every tab. */

import { superscript } from "./numbers";
import type { Hierarchy, Verdict } from "./solver/types";

/** The colour of an answer. */
export type Tone = "yes" | "no" | "edge" | "open";

export const VERDICTS: Record<Verdict["verdict"], { headline: string; tone: Tone }> = {
  "strictly-copositive": { headline: "Strictly copositive", tone: "yes" },
  "copositive-boundary": { headline: "Copositive, on the boundary", tone: "edge" },
  "not-copositive": { headline: "Not copositive", tone: "no" },
  copositive: { headline: "Copositive", tone: "yes" },
  "nearly-copositive": { headline: "Copositive within a tolerance", tone: "open" },
  undecided: { headline: "Undecided", tone: "open" },
};

/** Each name has # where the level goes. */
export const HIERARCHIES: Record<Hierarchy, string> = {
  c: "C#",
  "c-psd": "C# + PSD",
  q: "Q#",
  k: "K#",
  t: "T#",
  "t-psd": "T# ∩ PSD",
  td: "TD#",
  moment: "(K#)*",
};

export const levelName = ({ hierarchy, level }: { hierarchy: Hierarchy; level: number }) =>
  HIERARCHIES[hierarchy].replace("#", superscript(level));
