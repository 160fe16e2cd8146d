/** The region in the plane of two parameters, with a point to drag. The others keep their values. */

import { element, fill } from "../dom";
import { Store } from "../store";
import { middles, percent, sample } from "./region";
import type { Slider } from "./slider";
import { decimal, setValues, shareOf, stopAt, type Values } from "./values";

const SVG = "http://www.w3.org/2000/svg";

export function plane(
  text: string,
  sliders: Slider[],
  values: Store<Values>,
  order: number,
  current: AbortSignal,
): HTMLElement {
  const axes = new Store(sliders.slice(0, 2) as [Slider, Slider]);
  const node = element("div", { class: "plane" });
  // Up to order 3 a row takes a microsecond or two.
  const cells = order <= 3 ? 160 : 64;

  axes.watch(([across, up], shown) => {
    const shape = document.createElementNS(SVG, "path");
    const picture = document.createElementNS(SVG, "svg");
    picture.setAttribute("viewBox", `0 0 ${cells} ${cells}`);
    picture.setAttribute("preserveAspectRatio", "none");
    picture.append(shape);
    const [point, ...zeros] = ["point", "zero across", "zero up"].map((kind) => element("div", { class: kind }));
    const label = `Where the matrix is copositive, in the plane of ${across.name} and ${up.name}`;
    const area = element("div", { class: "area", role: "img", "aria-label": label }, picture, ...zeros, point);
    const limits = [across, up].map(() => element("span", { class: "aside limits" }));
    const captions = ["Across", "Up"].map((title, axis) =>
      element("label", {}, title, picker(sliders, axes, axis), limits[axis]),
    );
    const legend = element("p", { class: "aside" }, "Blue is copositive. Drag the point.");
    fill(node, area, element("div", {}, ...captions, legend));

    const drag = ({ clientX, clientY }: PointerEvent) => {
      const { left, bottom, width, height } = area.getBoundingClientRect();
      setValues({
        [across.name]: stopAt(across.window.value, (clientX - left) / width),
        [up.name]: stopAt(up.window.value, (bottom - clientY) / height),
      });
    };
    area.onpointerdown = (event) => {
      area.setPointerCapture(event.pointerId);
      drag(event);
    };
    area.onpointermove = (event) => area.hasPointerCapture(event.pointerId) && drag(event);

    const subject = new Store("");
    const follow = () => {
      for (const [axis, { window, position }] of [across, up].entries()) {
        const side = axis === 0 ? "left" : "bottom";
        point?.style.setProperty(side, percent(shareOf(window.value, position.value)));
        zeros[axis]?.style.setProperty(side, percent(shareOf(window.value, 0)));
        limits[axis]?.replaceChildren(`${decimal(window.value.from)} to ${decimal(window.value.to)}`);
      }
      const others = Object.entries(values.value).filter(([name]) => name !== across.name && name !== up.name);
      subject.set(JSON.stringify([Object.fromEntries(others), across.window.value, up.window.value]));
    };
    for (const store of [values, across.window, up.window, across.position, up.position]) store.watch(follow, shown);
    subject.watch(async (json, signal) => {
      const columns = middles(across.window.value, cells);
      const rows = middles(up.window.value, cells).flatMap((y) => columns.map((x) => [x, y]));
      const inside = await sample(text, [across.name, up.name], rows, JSON.parse(json)[0], signal);
      shape.setAttribute("d", outline(inside, cells));
    }, shown);
  }, current);
  return node;
}

/** One rectangle for each run of cells in a row. The first row is at the bottom. */
function outline(inside: boolean[], cells: number): string {
  let path = "";
  for (let start = 0; start < inside.length; start++) {
    if (!inside[start]) continue;
    let end = start + 1;
    while (end % cells > 0 && inside[end]) end++;
    path += `M${start % cells} ${cells - Math.floor(start / cells)}h${end - start}v-1h${start - end}z`;
    start = end - 1;
  }
  return path;
}

/** Choosing the other axis's parameter swaps the two. */
function picker(sliders: Slider[], axes: Store<[Slider, Slider]>, axis: number): HTMLElement {
  const options = sliders.map((slider) => element("option", { selected: slider === axes.value[axis] }, slider.title));
  const select = element("select", {}, ...options);
  select.onchange = () => {
    const [across, up] = axes.value;
    const chosen = sliders[select.selectedIndex] ?? across;
    axes.set(axis === 0 ? [chosen, chosen === up ? across : up] : [chosen === across ? up : across, chosen]);
  };
  return select;
}
