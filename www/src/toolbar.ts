/** The buttons at the end of the header: undo, redo, sharing, presentation and the theme. */

import { button, download, element, fill } from "./dom";
import { copy } from "./export/clipboard";
import { warn } from "./notice";
import { writeLink } from "./session/link";
import { type Mode, mode } from "./session/mode";
import { Undo } from "./session/undo";
import { state } from "./state";
import { themeButton } from "./theme";

const tool = (icon: string, title: string, onclick: () => void) =>
  button("", onclick, { class: `tool ${icon}`, title, "aria-label": title });

export function toolbar(): HTMLElement {
  const history = new Undo();
  const undo = tool("undo", "Undo", () => history.undo());
  const redo = tool("redo", "Redo", () => history.redo());
  history.steps.watch(({ past, future }) => {
    undo.disabled = past.length === 0;
    redo.disabled = future.length === 0;
  });

  const present = tool("present", "Presentation mode", () => mode.set(mode.value === "present" ? "normal" : "present"));
  mode.watch((value) => {
    present.ariaPressed = String(value === "present");
  });

  const share = element("button", {
    class: "tool share",
    title: "Share",
    "aria-label": "Share",
    popovertarget: "share",
  });
  const help = tool("manual", "Help", async () => (await import("./help/glossary")).openHelp());
  return element("div", { class: "page-tools" }, undo, redo, share, shareMenu(), present, themeButton(), help);
}

/** The page's address with the state as it is now, for a mode. */
async function address(shown: Mode): Promise<string | undefined> {
  const fragment = await writeLink({ state: state.value, mode: shown });
  if (!fragment) warn("This input is over 1 MB, which is too large for a link. Share it as a file instead.");
  return fragment && new URL(fragment, location.href).href;
}

function shareMenu(): HTMLElement {
  const menu = element("div", { id: "share", popover: true, onclick: () => menu.hidePopover() });
  const link = async () => {
    const href = await address(mode.value);
    if (href) await copy(href, "the link");
  };
  const embed = async () => {
    const src = await address("embed");
    const attributes = { src, title: "Orthant", width: 1000, height: 660, style: "border:0", allow: "clipboard-write" };
    if (src) await copy(element("iframe", attributes).outerHTML, "the code to embed");
  };
  fill(
    menu,
    button("Copy a link to this view", link),
    button("Copy the code to embed it", embed),
    button("Make a talk or set a task", () => mode.set("present")),
    // The development server has no such file, and the file has no need of itself.
    import.meta.env.MODE === "production" &&
      element("a", { href: OFFLINE, download: "orthant.html", onclick: saveOffline }, "Save the page for offline use"),
  );
  return menu;
}

const OFFLINE = "./orthant.html";

/** The file opens on the view that it was saved from, so it holds a talk as a link does. */
async function saveOffline(event: Event): Promise<void> {
  event.preventDefault();
  const response = await fetch(OFFLINE).catch(() => undefined);
  if (!response?.ok) return warn("The offline file could not be fetched.");
  const content = await writeLink({ state: state.value, mode: mode.value });
  if (!content) warn("This input is over 1 MB, so the file opens without it.");
  const start = element("meta", { name: "orthant-start", content }).outerHTML;
  const source = (await response.text()).replace("<title>", `${start}<title>`);
  download("orthant.html", new Blob([source], { type: "text/html" }));
}

/** The way out of an embedded figure. */
export function fullPageButton(): HTMLElement {
  const leave = async () => {
    const href = await address("normal");
    if (href) open(href, "_blank", "noopener");
  };
  return element("footer", { class: "embedded" }, button("Open in Orthant", leave, { class: "link" }));
}
