import { button, element } from "../dom";
import { copyControl } from "../export/copy";
import { asDecimal, count } from "../numbers";
import { state } from "../state";
import { Grid } from "./grid";
import { LARGEST_GRID, reading } from "./reading";
import { cellsToText } from "./text";

/** The matrix as it was read. Editing it rewrites the text. */
export function entries(): HTMLElement {
  const write = (rows: string[][]) => state.update({ text: cellsToText(rows) });
  const grid = new Grid(write);
  const resize = (change: number) => {
    const indices = Array.from({ length: grid.rows.length + change }, (_, index) => index);
    const rows = indices.map((i) => indices.map((j) => grid.rows[i]?.[j] ?? (i === j ? "1" : "0")));
    grid.show(rows, true);
    write(rows);
  };
  const sizeButton = (sign: string, change: number, title: string) =>
    button(sign, () => resize(change), { class: "square", title, "aria-label": title, disabled: true });
  const smaller = sizeButton("−", -1, "Remove the last row and column");
  const larger = sizeButton("+", 1, "Add a row and a column");
  const size = element("span", { class: "aside" });
  const heading = element("div", { class: "heading" }, element("h2", {}, "As read"), size, smaller, larger);
  const copy = copyControl("the matrix", () => state.value.text);
  const node = element("div", { class: "entries" }, heading, grid.node, copy);

  reading.watch((matrix) => {
    node.classList.toggle("stale", matrix.status !== "read");
    if (matrix.status !== "reading") grid.markEdit(matrix.status === "failed");
    if (matrix.status !== "read") return;
    const { order, block, text } = matrix;
    // Someone who wrote 0.62 does not want to read 31/50.
    const sample = text.slice(0, 100_000);
    const inDecimals = /\.\d|\de[-+]?\d/i.test(sample) && !/\d\/\d/.test(sample);
    const rows = (matrix.formulas ?? block).map((row) =>
      inDecimals && !matrix.formulas ? row.map(asDecimal) : [...row],
    );
    grid.show(rows, order <= LARGEST_GRID);
    size.textContent = `${count(order)} × ${count(order)}${order > LARGEST_GRID ? `, first ${LARGEST_GRID} shown` : ""}`;
    smaller.disabled = order <= 1 || order > LARGEST_GRID;
    larger.disabled = order >= LARGEST_GRID;
  });
  return node;
}
