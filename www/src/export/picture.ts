import { button, download, element } from "../dom";
import { toPng } from "../draw/png";
import type { Drawing, Size } from "../draw/scene";
import { toSvg } from "../draw/svg";
import { warn } from "../notice";

/** Buttons that save whatever a view shows at the time. */
export function saveControl(view: { drawing: Drawing | undefined; size: Size }): HTMLElement {
  const choice = (format: string, write: (drawing: Drawing, size: Size) => Blob | Promise<Blob | null>) => {
    const save = async () => {
      const file = view.drawing && (await write(view.drawing, view.size));
      if (file) download(`orthant.${format.toLowerCase()}`, file);
      else warn("The picture could not be saved.");
    };
    return button(format, save, { class: "link", title: `Save as ${format}`, "aria-label": `Save as ${format}` });
  };
  return element("div", { class: "save", hidden: true }, choice("PNG", toPng), choice("SVG", toSvg));
}
