import { button, element, fill } from "../dom";
import type { Failure } from "../solver/client";
import { loadMatrix } from "../state";
import { entries } from "./entries";
import { fileOpener } from "./file";
import { gallery } from "./gallery";
import { PasteBox } from "./paste-box";
import { reading } from "./reading";

/** The left side of the page, which all tabs share. */
export function mountMatrixPanel(panel: HTMLElement): void {
  const box = new PasteBox();
  const remarks = element("div", { id: "remarks", "aria-live": "polite" });
  const showFailure = (...parts: (HTMLElement | string)[]) => fill(remarks, element("p", { class: "error" }, ...parts));

  // A converted file's notes, such as that it was made symmetric, cannot be seen in the text that it became.
  let opened: { text: string; notes: string[] } | undefined;

  reading.watch((matrix) => {
    const failure = matrix.status === "failed" && matrix.failure.kind === "refusal" ? matrix.failure : undefined;
    if (matrix.status === "reading") return;
    box.mark(failure !== undefined, failure?.place);
    if (failure) return showFailure(...describe(failure, box));
    const notes =
      matrix.status === "read" ? [...(matrix.text === opened?.text ? opened.notes : []), ...matrix.notes] : [];
    fill(remarks, ...notes.map((note) => element("p", {}, note)));
  });

  const open = fileOpener((text, notes) => {
    opened = { text, notes };
    loadMatrix(text);
  }, showFailure);
  const picker = element("input", { type: "file", hidden: true });
  picker.addEventListener("change", () => {
    open(picker.files?.[0]);
    picker.value = "";
  });
  addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  addEventListener("drop", (event) => {
    if (event.dataTransfer?.files.length) event.preventDefault();
    open(event.dataTransfer?.files[0]);
  });

  const title = element("h2", {}, element("label", { for: "text" }, "Matrix"));
  const browse = button("Open a file", () => picker.click(), { class: "link" });
  const heading = element("div", { class: "heading" }, title, browse, picker);
  fill(panel, element("div", {}, heading, box.node, remarks), entries(), gallery());
}

function describe({ message, place }: Failure, box: PasteBox): (HTMLElement | string)[] {
  if (!place) return [message.charAt(0).toUpperCase() + message.slice(1)];
  return [
    button(`Line ${place.line}, column ${place.column}`, () => box.select(place), { class: "link" }),
    `: ${message}`,
  ];
}
