import { element } from "../dom";
import { Store } from "../store";
import { decimal, setValues, type Window, windowAround } from "./values";

/** A value that a slider snaps to. */
export interface Stop {
  value: string;
  approximately: number;
}

const GREEK_NAMES = `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi rho sigma tau upsilon phi
  chi psi omega Gamma Delta Theta Lambda Xi Sigma Phi Psi Omega`.split(/\s+/);
const GREEK_LETTERS = "αβγδεζηθικλμνξρστυφχψωΓΔΘΛΞΣΦΨΩ";

/** A name as short as on paper: lambda_HS is λHS. */
function titleOf(name: string): string {
  const [, word = "", rest = ""] = /^([A-Za-z][a-z]+)_?(.*)$/.exec(name) ?? [];
  const letter = GREEK_LETTERS[GREEK_NAMES.indexOf(word)];
  return letter ? letter + rest : name;
}

/** One parameter: a slider, and a box that takes any number, such as sqrt(2). */
export class Slider {
  readonly name: string;
  readonly title: string;
  readonly node: HTMLElement;
  readonly window = new Store<Window>(windowAround([-1, 1]));
  /** The value as a float, which is NaN while it cannot be read. */
  readonly position = new Store(Number.NaN);
  readonly #range: HTMLInputElement;
  readonly #box: HTMLInputElement;
  #stops: Stop[] = [];

  constructor(name: string) {
    this.name = name;
    this.title = titleOf(name);
    this.#range = element("input", { type: "range", "aria-label": `Slider for ${name}`, oninput: () => this.#slide() });
    this.#box = element("input", {
      "aria-label": `Value of ${name}`,
      autocomplete: "off",
      spellcheck: "false",
      oninput: () => setValues({ [name]: this.#box.value }),
    });
    this.node = element("div", { class: "slider" }, element("span", {}, this.title), this.#range, this.#box);
    this.window.watch(({ from, to, step }) => {
      Object.assign(this.#range, { min: decimal(from), max: decimal(to), step: decimal(step) });
      this.#range.value = String(this.position.value);
    });
  }

  show(value: string, position: number): void {
    if (this.#box !== document.activeElement) this.#box.value = value;
    this.#range.ariaValueText = value;
    this.position.set(position);
    const { from, to, step } = this.window.value;
    if (position < from || position > to) this.#fit();
    // A thumb that has snapped keeps its own place, or an arrow key could never leave the stop.
    if (Math.abs(this.#range.valueAsNumber - position) > 2 * step || this.#range !== document.activeElement) {
      this.#range.value = String(position);
    }
  }

  snapTo(stops: Stop[]): void {
    this.#stops = stops;
    if (stops.length > 0) this.#fit();
  }

  #fit(): void {
    this.window.set(windowAround([this.position.value, ...this.#stops.map(({ approximately }) => approximately)]));
  }

  #slide(): void {
    const distance = ({ approximately }: Stop) => Math.abs(approximately - this.#range.valueAsNumber);
    const near = this.#stops.filter((stop) => distance(stop) < 1.5 * this.window.value.step);
    const [stop] = near.sort((a, b) => distance(a) - distance(b));
    setValues({ [this.name]: stop?.value ?? decimal(this.#range.valueAsNumber) });
  }
}
