import { button, element, fill } from "../dom";
import { prose } from "../math";
import { loadMatrix, state } from "../state";
import { examples } from "./examples";

export function gallery(): HTMLElement {
  const story = element("p", { class: "story" });
  const items = examples.map((example) => {
    const text = example.text();
    return { example, text, node: button(example.name, () => loadMatrix(text), { class: "chip" }) };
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
