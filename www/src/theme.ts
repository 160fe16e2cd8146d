import { button } from "./dom";
import { withStorage } from "./storage";
import { Store } from "./store";

type Theme = "light" | "dark";

const KEY = "orthant-theme";
const system = matchMedia("(prefers-color-scheme: dark)");
const systemTheme = (): Theme => (system.matches ? "dark" : "light");

const saved = withStorage("localStorage", (storage) => storage.getItem(KEY));
export const theme = new Store<Theme>(saved === "light" || saved === "dark" ? saved : systemTheme());

system.addEventListener("change", () => theme.set(systemTheme()));
theme.watch((value) => {
  document.documentElement.style.colorScheme = value;
});

export function themeButton(): HTMLButtonElement {
  const toggle = () => {
    theme.set(theme.value === "dark" ? "light" : "dark");
    withStorage("localStorage", (storage) =>
      theme.value === systemTheme() ? storage.removeItem(KEY) : storage.setItem(KEY, theme.value),
    );
  };
  const node = button("", toggle, { class: "tool theme", title: "Dark theme", "aria-label": "Dark theme" });
  theme.watch((value) => {
    node.ariaPressed = String(value === "dark");
  });
  return node;
}
