import { button, element, fill } from "../dom";
import type { Failure } from "../solver/client";
import { capitalized } from "../words";
import { entries } from "./entries";
import { fileControl } from "./file";
import { gallery } from "./gallery";
import { MATRIX_TEXT, PasteBox } from "./paste-box";
import { reading } from "./reading";

/** The left side of the page, which all tabs share. */
export function mountMatrixPanel(panel: HTMLElement): void {
  const box = new PasteBox();
  const remarks = element("div", { id: "remarks", "aria-live": "polite" });
  // parameters/panel.ts fills it.
  const parameters = element("div", { id: "parameters" });
  reading.watch((matrix) => {
    if (matrix.status === "reading") return;
    if (matrix.status === "empty" || (matrix.status === "read" && !("formulas" in matrix))) fill(parameters);
    const failure = matrix.status === "failed" && matrix.failure.kind === "refusal" ? matrix.failure : undefined;
    box.mark(failure !== undefined, failure?.place);
    if (failure) return fill(remarks, element("p", { class: "error" }, ...describe(failure, box)));
    fill(remarks, ...(matrix.status === "read" ? matrix.notes : []).map((note) => element("p", {}, note)));
  });

  const { browse, message } = fileControl(MATRIX_TEXT);
  const title = element("h2", {}, element("label", { for: "text" }, "Matrix"));
  const heading = element("div", { class: "heading" }, title, browse);
  fill(panel, element("div", {}, heading, box.node, message, remarks, parameters), entries(), gallery());
}

function describe({ message, place }: Failure, box: PasteBox): (HTMLElement | string)[] {
  if (!place) return [capitalized(message)];
  return [
    button(`Line ${place.line}, column ${place.column}`, () => box.select(place), { class: "link" }),
    `: ${message}`,
  ];
}
