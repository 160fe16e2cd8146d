/** The Cones tab: the matrix as a point among the cones. */

import { button, element, fill } from "../dom";
import { prose } from "../math";
import { exampleText } from "../matrix/examples";
import { reading } from "../matrix/reading";
import { loadMatrix, state } from "../state";
import { Store } from "../store";
import { choices, choose, plan, VIEWS, type ViewName } from "./choices";
import { cutControl, layerList, planeControls, type Setup } from "./controls";
import { Explorer } from "./explorer";
import { standing } from "./standing";

const CAPTIONS: Record<ViewName, string> = {
  pair: "A symmetric 2×2 matrix has three entries, so it is a point of space. Drag the cones to turn them, the ring to move the plane, and $A$ to change the matrix.",
  triple:
    "With the diagonal held, three entries are left. The semidefinite matrices form the elliptope, cut open here at the plane. COP and N have no end, so only their far walls are drawn, paler where the picture ends.",
  plane:
    "Drag $A$, and zoom with the wheel or two fingers. A group of entries moves together, and its axis shows their mean. Neighbours are the entries beside the diagonal and in the far corners.",
};

const SAMPLES = { pair: "2 × 2", triple: "Hidden dip", plane: "Horn" };

export function mount(panel: HTMLElement, lifetime: AbortSignal): void {
  const explorer = new Explorer(lifetime);
  const setup = new Store<Setup>(undefined);
  let order = 0;
  const views = (Object.keys(VIEWS) as ViewName[]).map((view) => {
    const node = button(VIEWS[view], () => choose({ view, order }), { class: "chip" });
    setup.watch((now) => {
      node.ariaPressed = String(now?.chosen.view === view);
    });
    return node;
  });
  const [notice, caption] = [element("p", { class: "notice" }), element("p", { class: "caption" })];
  const cut = element("div", { class: "cut" }, explorer.height, cutControl(setup));
  const figure = element(
    "div",
    { class: "cones stale" },
    standing(explorer, lifetime),
    explorer.space.node,
    explorer.slice.node,
    cut,
    planeControls(setup),
    layerList(setup, explorer),
    caption,
  );
  fill(panel, element("div", { class: "views" }, ...views, notice), figure);
  explorer.isCurrent.watch((isCurrent) => figure.classList.toggle("stale", !isCurrent), lifetime);

  const wanted = new Store("");
  const refresh = () => {
    if (reading.value.status === "read") order = reading.value.order;
    if (order > 0) wanted.set(JSON.stringify([order, choices(order)]));
  };
  reading.watch(refresh, lifetime);
  state.watchPart(({ cones }) => cones, refresh, lifetime);
  wanted.watch((_, current) => {
    if (order === 0) return;
    const chosen = choices(order);
    const now = plan(chosen, order);
    const size = `${now.order}×${now.order}`;
    setup.set({ chosen, plan: now });
    figure.dataset.view = chosen.view;
    figure.hidden = order < now.order;
    fill(caption, ...prose(CAPTIONS[chosen.view]));
    const sample = button("Load an example", () => loadMatrix(exampleText(SAMPLES[chosen.view])), { class: "link" });
    if (order === now.order) fill(notice);
    else
      fill(
        notice,
        order < now.order ? `This needs a ${size} matrix. ` : `Only the top left ${size} block is drawn and judged. `,
        sample,
      );
    explorer.follow(now, current);
  }, lifetime);
}
