/** Rows of entries as plain text, in aligned columns. */
export function rowsToText(rows: readonly (readonly (string | number)[])[]): string {
  const widths = rows.map((_, column) => Math.max(...rows.map((row) => String(row[column]).length)));
  // One very long entry should not pad all the others.
  const cell = (entry: string | number, column: number) => String(entry).padStart(Math.min(widths[column] ?? 0, 12));
  return rows.map((row) => row.map(cell).join(rows.length > 7 ? " " : "  ")).join("\n");
}

const NUMBER = /^[-+]?(\d+\/\d+|(\d+\.?\d*|\.\d+)(e[-+]?\d+)?)$/i;
/** Such as 0,5 or 1 1/2 or 1 000 or 12% or $4, which only a table may hold. */
const TABLE_NUMBER = /^[-+]?[$€£]?\d[\d.,]*( \d+\/\d+|( \d{3})*) ?%?$/;

/**
 * Cells as the user typed them, whatever they hold, so that the reader judges each one whole.
 * Plain rows would let it take a word for a label, or an empty cell for the end of a triangle's row.
 */
export function cellsToText(rows: readonly (readonly string[])[]): string {
  const cells = rows.flat();
  if (cells.every((cell) => NUMBER.test(cell))) return rowsToText(rows);
  if (rows.length > 1 && cells.every((cell) => NUMBER.test(cell) || TABLE_NUMBER.test(cell))) {
    return rows.map((row) => row.join("\t")).join("\n");
  }
  const guarded = (cell: string) => (cell === "" ? "?" : /[\s,;[\]]/.test(cell) ? `(${cell})` : cell);
  return `[${rows.map((row) => `[${row.map(guarded).join(", ")}]`).join(",\n ")}]`;
}
