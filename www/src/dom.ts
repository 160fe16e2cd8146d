export type Child = Node | string | false | undefined;

type Attributes = Record<string, string | number | boolean | EventListener | undefined>;

/** Makes an element. A function is a listener (`onclick`), and a string child is always text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name.slice("on".length), value);
    else if (value !== undefined && value !== false) node.setAttribute(name, value === true ? "" : String(value));
  }
  fill(node, ...children);
  return node;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

/** Which of a parent's buttons had the focus when it was last filled. */
const focusedButtons = new WeakMap<Element, number>();

/** Like `fill`, but the focus passes to the button in the same place. While there is none, the parent holds it. */
export function refill(parent: HTMLElement, ...children: Child[]): void {
  const buttons = () => [...parent.querySelectorAll("button")];
  const active = document.activeElement;
  const place = active === parent ? focusedButtons.get(parent) : buttons().indexOf(active as HTMLButtonElement);
  fill(parent, ...children);
  if (place === undefined || place < 0) return;
  focusedButtons.set(parent, place);
  parent.tabIndex = -1;
  const next = [buttons()[place], ...buttons()].find((node) => node && !node.disabled);
  (next ?? parent).focus({ preventScroll: true });
}

/** Makes `node` equal to `model`, and keeps what already is. The browser then restyles only what differs. */
export function patch(node: ChildNode, model: ChildNode): void {
  if (node.isEqualNode(model)) return;
  if (node instanceof Text && model instanceof Text) {
    node.data = model.data;
  } else if (node.childNodes.length === model.childNodes.length && node.cloneNode().isEqualNode(model.cloneNode())) {
    const models = [...model.childNodes];
    for (const [index, child] of [...node.childNodes].entries()) patch(child, models[index] as ChildNode);
  } else {
    node.replaceWith(model);
  }
}

export function button(label: string, onclick: () => void, attributes: Attributes = {}): HTMLButtonElement {
  return element("button", { type: "button", onclick, ...attributes }, label);
}

export function byId(id: string): HTMLElement {
  const node = document.getElementById(id);
  if (!node) throw new Error(`index.html has no element "${id}"`);
  return node;
}

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  element("a", { href, download: name }).click();
  // The browser reads the address some time after the click.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
