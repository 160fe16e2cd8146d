import { element } from "../dom";
import { FINGER, isCoarse } from "../pointer";
import { zoom } from "../session/mode";

/** An editable symmetric matrix. Only the cells in view exist, so a large one costs no more than a small one. */
export class Grid {
  readonly #sheet = element("div", { class: "sheet" });
  readonly node = element("div", { class: "grid", role: "group", "aria-label": "The entries" }, this.#sheet);
  readonly #cells = new Map<string, { row: number; column: number; input: HTMLInputElement }>();
  readonly #onEdit: (rows: string[][]) => void;
  #rows: string[][] = [];
  #editable = true;
  #shape = "";
  #columnWidth = 1;
  #rowHeight = 1;

  constructor(onEdit: (rows: string[][]) => void) {
    this.#onEdit = onEdit;
    this.node.addEventListener("scroll", () => this.#render());
    const fit = () => {
      this.#shape = "";
      if (this.#rows.length > 0) this.show(this.#rows, this.#editable);
    };
    // In the next frame, since fitting may resize the box that is observed.
    new ResizeObserver(() => requestAnimationFrame(fit)).observe(this.node);
    zoom.watch(fit);
  }

  get rows(): readonly (readonly string[])[] {
    return this.#rows;
  }

  show(rows: string[][], editable: boolean): void {
    this.#rows = rows;
    this.#editable = editable;
    const longest = rows.reduce((most, row) => Math.max(most, ...row.map((entry) => entry.length)), 0);
    // A drag changes only the entries, and measuring would lay the page out an extra time at each of its steps.
    const shape = `${rows.length} ${longest} ${zoom.value}`;
    if (shape === this.#shape) {
      this.#refreshAll();
      return;
    }
    this.#shape = shape;
    const fitting = (room: number, least: number, most: number) =>
      Math.min(Math.max(Math.floor(room / rows.length), least), most);
    const width = Math.max(fitting(this.node.clientWidth / zoom.value - 1, 33, 72), Math.min(longest, 12) * 8 + 12);
    const least = isCoarse() ? FINGER : 0;
    this.#rowHeight = Math.max(Math.floor(zoom.value * fitting(165, 27, 40)), least);
    this.#columnWidth = Math.max(Math.floor(zoom.value * width), least);
    this.#sheet.style.width = `${rows.length * this.#columnWidth}px`;
    this.#sheet.style.height = `${rows.length * this.#rowHeight}px`;
    this.#render();
  }

  /** Says whether the cell that is being edited could be read. */
  markEdit(isInvalid: boolean): void {
    if (this.node.contains(document.activeElement))
      document.activeElement?.setAttribute("aria-invalid", `${isInvalid}`);
  }

  #render(): void {
    const order = this.#rows.length;
    const inView = (offset: number, extent: number, size: number) => {
      const first = Math.max(0, Math.floor(offset / size) - 1);
      const end = Math.min(order, Math.ceil((offset + extent) / size) + 1);
      return Array.from({ length: end - first }, (_, index) => first + index);
    };
    const rows = inView(this.node.scrollTop, this.node.clientHeight, this.#rowHeight);
    const columns = inView(this.node.scrollLeft, this.node.clientWidth, this.#columnWidth);
    for (const [key, { row, column, input }] of this.#cells) {
      const isEdited = input === document.activeElement && Math.max(row, column) < order;
      if (isEdited || (rows.includes(row) && columns.includes(column))) continue;
      this.#cells.delete(key);
      input.remove();
    }
    for (const row of rows) for (const column of columns) this.#cell(row, column);
    for (const { row, column, input } of this.#cells.values()) this.#place(input, row, column);
    this.#refreshAll();
  }

  #place(input: HTMLInputElement, row: number, column: number): void {
    const [width, height] = [this.#columnWidth, this.#rowHeight];
    input.style.cssText = `left:${column * width}px;top:${row * height}px;width:${width}px;height:${height}px`;
  }

  #refreshAll(): void {
    for (const { row, column, input } of this.#cells.values()) this.#refresh(input, row, column);
  }

  #refresh(input: HTMLInputElement, row: number, column: number): void {
    const entry = this.#rows[row]?.[column] ?? "";
    input.readOnly = !this.#editable;
    input.classList.toggle("negative", /^[-−]/.test(entry));
    if (input === document.activeElement) return;
    input.value = entry.replace(/^-/, "−");
    input.ariaInvalid = null;
  }

  #cell(row: number, column: number): HTMLInputElement {
    const key = `${row},${column}`;
    const known = this.#cells.get(key);
    if (known) return known.input;
    const input = element("input", {
      class: row === column && "diagonal",
      "aria-label": `Row ${row + 1}, column ${column + 1}`,
      title: `Row ${row + 1}, column ${column + 1}`,
      autocomplete: "off",
      onfocus: () => input.select(),
      onblur: () => this.#refresh(input, row, column),
      oninput: () => this.#edit(input, row, column),
    });
    input.addEventListener("keydown", (event) => this.#move(event, input, row, column));
    this.#place(input, row, column);
    this.#refresh(input, row, column);
    // Cells stand in reading order, which is the order of the Tab key.
    const later = [...this.#cells.values()].filter((cell) => (cell.row - row || cell.column - column) > 0);
    const [next] = later.sort((a, b) => a.row - b.row || a.column - b.column);
    this.#sheet.insertBefore(input, next?.input ?? null);
    this.#cells.set(key, { row, column, input });
    return input;
  }

  #edit(input: HTMLInputElement, row: number, column: number): void {
    const entry = input.value.trim().replace("−", "-");
    this.#rows[row]?.splice(column, 1, entry);
    this.#rows[column]?.splice(row, 1, entry);
    this.#onEdit(this.#rows);
  }

  #move(event: KeyboardEvent, input: HTMLInputElement, row: number, column: number): void {
    const moves: Record<string, [number, number] | false> = {
      ArrowUp: [row - 1, column],
      ArrowDown: [row + 1, column],
      Enter: [row + 1, column],
      ArrowLeft: input.selectionStart === 0 && [row, column - 1],
      ArrowRight: input.selectionEnd === input.value.length && [row, column + 1],
    };
    const target = moves[event.key];
    if (!target || event.shiftKey || target.some((index) => index < 0 || index >= this.#rows.length)) return;
    event.preventDefault();
    this.#cell(...target).focus();
  }
}
