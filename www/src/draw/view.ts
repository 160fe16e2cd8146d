import { button, element, fill } from "../dom";
import { saveControl } from "../export/picture";
import { mode, zoom } from "../session/mode";
import { changeSettings, state } from "../state";
import { Store } from "../store";
import { theme } from "../theme";
import { paintShapes } from "./canvas";
import { isDragging, listen } from "./gestures";
import type { Drawing, Label, Picture, Point, Size } from "./scene";
import { currentStyle } from "./style";

/** A canvas that fills its box, stays sharp at any pixel ratio, follows the theme and answers the pointer. */
export class View {
  readonly #canvas = element("canvas", { role: "img", "aria-label": "No picture yet" });
  readonly #spot = element("div", { class: "spot" });
  readonly #tip = element("div", { class: "tip" });
  readonly #probe = element("div", { class: "probe", hidden: true }, this.#spot, this.#tip);
  readonly #save = saveControl(this);
  readonly node = element("div", { class: "view" }, this.#canvas, this.#probe, this.#save);
  #drawing: Drawing | undefined;
  #picture: Picture | undefined;
  #frame: number | undefined;
  #painted: Size | undefined;
  readonly #follows = new Store<Picture["follows"]>(undefined);

  /** The name tells a tab's views apart in a link, where it says which one fills the screen. */
  constructor(lifetime: AbortSignal, name: "main" | "side" | "space" | "slice" = "main") {
    const paint = () => this.#paint();
    const observer = new ResizeObserver(paint);
    observer.observe(this.node);
    lifetime.addEventListener("abort", () => observer.disconnect());
    for (const look of [theme, mode, zoom]) look.watch(paint, lifetime);
    document.fonts.addEventListener("loadingdone", paint, { signal: lifetime });
    // Moving the window to another screen changes the pixel ratio but not the size.
    const watchRatio = () =>
      matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener(
        "change",
        () => {
          paint();
          watchRatio();
        },
        { once: true, signal: lifetime },
      );
    watchRatio();

    listen(
      this.#canvas,
      () => this.#picture,
      (pointer) => this.#point(pointer),
    );
    this.#follows.watch((source, current) => source?.watch(() => this.#paintSoon(), current), lifetime);

    const toggle = () => changeSettings({ "stage.figure": this.node.matches(".filled") ? undefined : name });
    const fills = button("", toggle, { class: "tool fill", title: "Fill the screen", "aria-label": "Fill the screen" });
    this.#save.prepend(fills);
    state.watchPart(
      ({ settings }) => settings["stage.figure"] === name,
      (isFilled) => {
        fills.ariaPressed = String(this.node.classList.toggle("filled", isFilled));
      },
      lifetime,
    );
  }

  get drawing(): Drawing | undefined {
    return this.#drawing;
  }

  /** In the picture's own pixels, which grow with the type. */
  get size(): Size {
    return { width: this.node.clientWidth / zoom.value, height: this.node.clientHeight / zoom.value };
  }

  show(drawing: Drawing): void {
    this.#drawing = drawing;
    // In a drag several answers arrive within one frame, and only the last would be seen.
    // Measuring would lay the page out an extra time, and the observer repaints if the size does change.
    if (isDragging()) this.#paintSoon();
    else this.#paint();
  }

  #paintSoon(): void {
    this.#frame ??= requestAnimationFrame(() => this.#paint(this.#painted));
  }

  #paint(size = this.size): void {
    if (this.#frame !== undefined) cancelAnimationFrame(this.#frame);
    this.#frame = undefined;
    this.#painted = size;
    const { width, height } = size;
    const context = this.#canvas.getContext("2d");
    if (!this.#drawing || !context || width === 0 || height === 0) return;
    this.#picture = this.#drawing({ width, height });
    if (this.#picture.follows !== this.#follows.value) this.#follows.set(this.#picture.follows);
    // Setting a side discards the bitmap and lays the page out again, even if the length is the same.
    for (const [side, length] of [
      ["width", width],
      ["height", height],
    ] as const) {
      const pixels = Math.round(length * zoom.value * devicePixelRatio);
      if (this.#canvas[side] !== pixels) this.#canvas[side] = pixels;
    }
    context.reset();
    this.#save.hidden = false;
    this.#canvas.ariaLabel = this.#picture.description;
    this.#canvas.classList.toggle("draggable", this.#picture.drag !== undefined);
    if (this.#picture.key && this.#canvas.tabIndex < 0) this.#canvas.tabIndex = 0;
    context.scale(this.#canvas.width / width, this.#canvas.height / height);
    paintShapes(context, this.#picture.shapes, currentStyle());
    this.#point(undefined);
  }

  #point(pointer: Point | undefined): void {
    const found = pointer && !this.#canvas.hasAttribute("data-dragging") ? this.#picture?.probe?.(pointer) : undefined;
    this.#probe.hidden = !found;
    this.#canvas.style.cursor = found ? (this.#picture?.click ? "pointer" : "crosshair") : "";
    if (!found) return;
    const [x, y] = [found.at[0] * zoom.value, found.at[1] * zoom.value];
    fill(this.#tip, ...labelNodes(found.label));
    const width = this.#tip.offsetWidth;
    this.#spot.style.translate = `${x}px ${y}px`;
    this.#tip.style.translate = `${Math.min(Math.max(x - width / 2, 0), this.node.clientWidth - width)}px ${y - 42 * zoom.value}px`;
  }
}

function labelNodes(label: Label): (HTMLElement | string)[] {
  const tags = { variable: "var", subscript: "sub", superscript: "sup", bold: "b", plain: "span" } as const;
  return [label]
    .flat()
    .map((run) => (typeof run === "string" ? run : element(tags[run.style ?? "plain"], {}, run.text)));
}
