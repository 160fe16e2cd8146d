/** Rows of entries as plain text, in aligned columns. */
export function rowsToText(rows: readonly (readonly (string | number)[])[]): string {
  const widths = rows.map((_, column) => Math.max(...rows.map((row) => String(row[column]).length)));
  // One very long entry should not pad all the others.
  const cell = (entry: string | number, column: number) => String(entry).padStart(Math.min(widths[column] ?? 0, 12));
  return rows.map((row) => row.map(cell).join(rows.length > 7 ? " " : "  ")).join("\n");
}
