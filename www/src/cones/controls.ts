/** The menus and the list of layers. Each is made once and then follows the state, so it keeps the focus. */

import { button, element, fill } from "../dom";
import { type Term, term } from "../help/terms";
import { HIERARCHIES } from "../names";
import type { Standing } from "../solver/types";
import type { Store } from "../store";
import { BISECTIONS, type Choices, choose, LEVELS, ZOOMS } from "./choices";
import type { Explorer } from "./explorer";
import { CONES, type ConeName } from "./palette";
import { directions, FOUR_CONES, overlap, type Plan, spaceAxes } from "./plan";

export type Setup = { chosen: Choices; plan: Plan } | undefined;

type Options = (readonly [value: string | number, name: string])[];

const STANDINGS: Record<Standing, string> = {
  inside: "inside",
  outside: "outside",
  "numerically-inside": "≈ inside",
  "numerically-outside": "≈ outside",
  undecided: "open",
};

const TERMS: Record<ConeName, Term> = {
  copositive: "cop",
  spn: "spn",
  nonnegative: "nonnegative",
  semidefinite: "psd",
  "doubly-nonnegative": "dnn",
  "completely-positive": "cp",
  outer: "partition",
  inner: "partition",
  level: "hierarchy",
};

function menu(
  setup: Store<Setup>,
  name: string,
  key: string,
  read: (now: NonNullable<Setup>) => [Options, string | number],
) {
  const select = element("select", { "aria-label": name, onchange: () => choose({ [key]: select.value }) });
  setup.watch((now) => {
    if (!now) return;
    const [options, selected] = read(now);
    fill(select, ...options.map(([value, name]) => element("option", { value, selected: value === selected }, name)));
  });
  return select;
}

const labelled = (name: string, ...controls: HTMLElement[]) =>
  element("div", { class: "field" }, element("span", {}, name), ...controls);

/** Which coordinate the cutting plane holds fixed. */
export function cutControl(setup: Store<Setup>): HTMLElement {
  const select = menu(setup, "Fixed on the plane", "fixed", ({ chosen, plan }) => [
    spaceAxes(plan.order === 2 ? 2 : 3).map(({ name }, index) => [index, name]),
    chosen.fixed,
  ]);
  return labelled("Hold fixed", select);
}

export function planeControls(setup: Store<Setup>): HTMLElement {
  const direction = (name: string, key: string, index: 0 | 1) =>
    menu(setup, name, key, ({ plan }) => {
      const offered = directions(plan.order).filter((axis) => index === 0 || !overlap(plan.axes[0], axis));
      return [offered.map(({ id, name }) => [id, name]), plan.axes[index].id];
    });
  const zoom = (sign: string, step: number, title: string) => {
    const next = () => ZOOMS[ZOOMS.indexOf(setup.value?.chosen.zoom ?? 1) + step];
    const node = button(sign, () => choose({ zoom: next() ?? 1 }), { class: "square", title, "aria-label": title });
    setup.watch(() => node.toggleAttribute("disabled", next() === undefined));
    return node;
  };
  return element(
    "div",
    { class: "fields" },
    labelled("Across", direction("Direction across", "across", 0)),
    labelled("Up", direction("Direction up", "up", 1)),
    labelled("Zoom", zoom("−", -1, "Zoom out"), zoom("+", 1, "Zoom in")),
  );
}

/** The menus that belong under a layer. */
function details(setup: Store<Setup>, cone: ConeName): HTMLElement | undefined {
  const numbers = (values: number[]): Options => values.map((value) => [value, String(value)]);
  if (cone === "inner") {
    return labelled(
      "Bisections",
      menu(setup, "Bisections", "bisections", ({ chosen }) => [numbers(BISECTIONS), chosen.bisections]),
    );
  }
  if (cone !== "level") return undefined;
  const names: Options = Object.entries(HIERARCHIES).map(([id, name]) => [id, name.replace("#", "ʳ")]);
  return labelled(
    "r =",
    menu(setup, "Level r", "level", ({ chosen }) => [numbers(LEVELS), chosen.level]),
    menu(setup, "Hierarchy", "hierarchy", ({ chosen }) => [names, chosen.hierarchy]),
  );
}

/** A switch for each cone, with the solver's word on whether the matrix is in it. */
export function layerList(setup: Store<Setup>, explorer: Explorer): HTMLElement {
  const all = Object.keys(CONES) as ConeName[];
  const items = all.map((cone) => {
    const { short, name, colour } = CONES[cone];
    const toggle = () => {
      const hidden = all.filter((other) =>
        other === cone ? !box.checked : !setup.value?.chosen.shown.includes(other),
      );
      choose({ hidden: hidden.join(" ") });
    };
    const box = element("input", { type: "checkbox", style: `accent-color:var(--${colour})`, onchange: toggle });
    const [place, trouble] = [element("span", { class: "place" }), element("p", { class: "trouble" })];
    const label = element(
      "label",
      {},
      box,
      element("span", { class: "name" }, element("b", {}, term(TERMS[cone], short)), ` ${name}`),
      place,
    );
    const item = element("li", { "data-cone": cone }, label, details(setup, cone), trouble);
    setup.watch((now) => {
      box.checked = now?.chosen.shown.includes(cone) ?? false;
      item.hidden = now?.chosen.view !== "plane" && !FOUR_CONES.some((layer) => layer.cone === cone);
    });
    explorer.finding.watch((finding) => {
      const standing = finding?.cones.find((entry) => entry.cone === cone)?.standing;
      if (item.dataset.standing === (standing ?? "")) return;
      item.dataset.standing = standing ?? "";
      place.textContent = standing ? STANDINGS[standing] : "";
    });
    explorer.scene.watch((scene) => {
      const region = scene?.regions[scene.plan.layers.findIndex((layer) => layer.cone === cone)];
      trouble.textContent = typeof region === "string" ? `Not drawn: ${region.split(". ")[0]}.` : "";
    });
    return item;
  });
  return element("ul", { class: "layers", "aria-label": "The cones, and where the matrix is" }, ...items);
}
