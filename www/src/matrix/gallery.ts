import { button, element, fill } from "../dom";
import { prose } from "../math";
import { loadMatrix, settingsWith, state } from "../state";
import { type Example, examples } from "./examples";

/** The Cones tab gives the default test's verdict too, so an example with no home of its own stays there. */
function open({ home }: Example, text: string): void {
  const { tab, cones } = state.value;
  const place = home ?? (tab === "cones" ? { tab } : { tab: "test", settings: { "test.tool": undefined } });
  loadMatrix(text, {
    tab: place.tab,
    settings: settingsWith(place.settings ?? {}),
    cones: { ...cones, ...home?.cones },
  });
}

export function gallery(): HTMLElement {
  const story = element("p", { class: "story" });
  const items = examples.map((example) => {
    const text = example.text();
    return { example, text, node: button(example.name, () => open(example, text), { class: "chip" }) };
  });
  state.watchPart(
    ({ text }) => items.find((item) => item.text === text),
    (shown) => {
      for (const item of items) item.node.ariaPressed = String(item === shown);
      fill(story, ...prose(shown?.example.story ?? ""));
    },
  );
  const chips = element("div", { class: "chips" }, ...items.map(({ node }) => node));
  return element("div", { class: "gallery" }, element("h2", {}, "Examples"), chips, story);
}
