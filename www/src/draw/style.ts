/** The palette and the type scale of styles/tokens.css, for pictures. */

import { element } from "../dom";
import { mode, zoom } from "../session/mode";
import { theme } from "../theme";
import type { Run } from "./scene";

type Token = "paper" | "ink" | "muted" | "rule" | "negative" | "positive" | "negative-faint" | "positive-faint";

type ConeToken = "cop" | "spn" | "psd" | "nonnegative" | "dnn" | "cp" | "inner" | "outer" | "level";

/** A colour of the palette, or a depth from 0 to 1 on the heat map's scale for one sign. */
export type Colour = Token | ConeToken | { ramp: "negative" | "positive"; depth: number };

export type TextSize = "small" | "body" | "large";

/** Looks colours and fonts up as the page's theme has them now. */
export class Style {
  readonly #known = new Map<string, string>();

  colour(colour: Colour): string {
    if (typeof colour === "string") return this.#resolve("color", `var(--${colour})`);
    const stop = (name: string) => this.#resolve("color", `var(--${colour.ramp}-${name})`).match(/[\d.]+/g) ?? [];
    const [from, to] = colour.depth < 0.5 ? [stop("faint"), stop("middle")] : [stop("middle"), stop("deep")];
    const share = colour.depth < 0.5 ? 2 * colour.depth : 2 * colour.depth - 1;
    const channel = (index: number) => Math.round(Number(from[index]) * (1 - share) + Number(to[index]) * share);
    return `rgb(${[0, 1, 2].map(channel).join(",")})`;
  }

  /** A run's CSS font, and how far below the middle of the line its baseline is. */
  font(run: Run, size: TextSize = "small"): { font: string; drop: number } {
    const pixels = Number.parseFloat(this.#resolve("font-size", `var(--text-${size})`)) / zoom.value;
    const family = this.#resolve("font-family", run.style === "variable" ? "var(--math)" : "var(--sans)");
    const [scale, drop] = {
      plain: [1, 0.33],
      variable: [1.14, 0.33],
      subscript: [0.74, 0.55],
      superscript: [0.74, -0.05],
    }[run.style ?? "plain"] as [number, number];
    return { font: `${run.style === "variable" ? "italic " : ""}${scale * pixels}px ${family}`, drop: drop * pixels };
  }

  #resolve(property: string, value: string): string {
    let resolved = this.#known.get(value);
    if (resolved === undefined) {
      const probe = document.body.appendChild(element("span", { hidden: true, style: `${property}:${value}` }));
      resolved = getComputedStyle(probe).getPropertyValue(property);
      probe.remove();
      this.#known.set(value, resolved);
    }
    return resolved;
  }
}

let shared: { key: string; style: Style } | undefined;

/** Each first look-up makes the browser recompute styles, so all pictures share the answers while they hold. */
export function currentStyle(): Style {
  const key = `${theme.value} ${mode.value} ${zoom.value}`;
  if (shared?.key !== key) shared = { key, style: new Style() };
  return shared.style;
}
