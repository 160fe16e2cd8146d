/** The palette and the type scale of styles/tokens.css, for pictures. */

import { element } from "../dom";
import { mode, zoom } from "../session/mode";
import { theme } from "../theme";
import type { Run } from "./scene";

type Token = "paper" | "ink" | "muted" | "rule" | "negative" | "positive" | "negative-faint" | "positive-faint";

type ConeToken = "cop" | "spn" | "psd" | "nonnegative" | "dnn" | "cp" | "inner" | "outer" | "level";

/** A colour of the palette, or a depth from 0 to 1 on the heat map's scale for one sign. */
type Plain = Token | ConeToken | { ramp: "negative" | "positive"; depth: number };

/** A surface of a colour may also be lit, from 0 in full shadow to 1 where it faces the lamp. */
export type Colour = Plain | { surface: Colour; light: number };

type Channels = readonly number[];

const RAMPS = {
  negative: ["negative-faint", "negative-middle", "negative-deep"],
  positive: ["positive-faint", "positive-middle", "positive-deep"],
} as const;
const NIGHT = [8, 14, 34];
const WHITE = [255, 255, 255];

const mix = (from: Channels, to: Channels, share: number) =>
  [0, 1, 2].map((index) => (from[index] ?? 0) * (1 - share) + (to[index] ?? 0) * share);

/** A surface shows its own colour in this much light. The palette's colours are for lines, so a surface's is paler. */
const [EVEN_LIGHT, PALER] = [0.75, 0.42];

export type TextSize = "small" | "body" | "large";

/** Looks colours and fonts up as the page's theme has them now. */
export class Style {
  readonly #known = new Map<string, string>();
  readonly #tokens = new Map<string, Channels>();

  colour(colour: Colour): string {
    if (typeof colour === "string") return this.#resolve("color", `var(--${colour})`);
    const [red = 0, green = 0, blue = 0] = this.#channels(colour);
    return `rgb(${Math.round(red)},${Math.round(green)},${Math.round(blue)})`;
  }

  #channels(colour: Colour): Channels {
    if (typeof colour === "string") return this.#token(colour);
    if ("ramp" in colour) {
      const [faint, middle, deep] = RAMPS[colour.ramp];
      return colour.depth < 0.5
        ? mix(this.#token(faint), this.#token(middle), 2 * colour.depth)
        : mix(this.#token(middle), this.#token(deep), 2 * colour.depth - 1);
    }
    const { surface, light } = colour;
    const full = this.#channels(surface);
    const own = typeof surface === "string" ? mix(full, this.#token("paper"), PALER) : full;
    return light < EVEN_LIGHT
      ? mix(own, mix(full, NIGHT, 0.42), 1.15 * (EVEN_LIGHT - light))
      : mix(own, WHITE, 1.7 * (light - EVEN_LIGHT));
  }

  #token(name: string): Channels {
    const known = this.#tokens.get(name);
    if (known) return known;
    const channels =
      this.#resolve("color", `var(--${name})`)
        .match(/[\d.]+/g)
        ?.map(Number) ?? [];
    this.#tokens.set(name, channels);
    return channels;
  }

  /** A run's CSS font, and how far below the middle of the line its baseline is. */
  font(run: Run, size: TextSize = "small"): { font: string; drop: number } {
    const pixels = Number.parseFloat(this.#resolve("font-size", `var(--text-${size})`)) / zoom.value;
    const family = this.#resolve("font-family", run.style === "variable" ? "var(--math)" : "var(--sans)");
    const [scale, drop] = {
      plain: [1, 0.33],
      bold: [1, 0.33],
      variable: [1.14, 0.33],
      subscript: [0.74, 0.55],
      superscript: [0.74, -0.05],
    }[run.style ?? "plain"] as [number, number];
    const face = run.style === "variable" ? "italic " : run.style === "bold" ? "680 " : "";
    return { font: `${face}${scale * pixels}px ${family}`, drop: drop * pixels };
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
