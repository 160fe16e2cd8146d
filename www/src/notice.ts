/** Messages and dialogs that belong to no tab. */

import { button, type Child, element, fill } from "./dom";

const news = element("div", { "aria-live": "polite" });
const trouble = element("div");
document.body.append(element("aside", { class: "notices", "aria-label": "Messages" }, trouble, news));

/** Confirms an action, for a moment. */
export function confirm(message: string): void {
  const node = element("p", {}, message);
  fill(news, node);
  setTimeout(() => node.remove(), 2500);
}

export const clearWarning = () => fill(trouble);

/** Reports a fault, until the message is closed. */
export function warn(message: string): void {
  const close = button("Close", clearWarning, { class: "outlined" });
  fill(trouble, element("p", { class: "warning" }, element("span", { role: "alert" }, message), close));
}

/** Opens a modal dialog. The signal is aborted when it closes. */
export function openDialog(title: string, ...children: Child[]): { close(): void; lifetime: AbortSignal } {
  const controller = new AbortController();
  const close = () => node.close();
  const heading = element(
    "div",
    { class: "heading" },
    element("h2", {}, title),
    button("Close", close, { class: "outlined" }),
  );
  const node: HTMLDialogElement = element("dialog", { "aria-label": title }, heading, ...children);
  node.addEventListener("close", () => {
    controller.abort();
    node.remove();
  });
  document.body.appendChild(node).showModal();
  return { close, lifetime: controller.signal };
}
