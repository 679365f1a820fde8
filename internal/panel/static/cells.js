// Shows a file's own cells, so that a planner can point at its columns and its rows.

/** @typedef {{number: number, header: string, field?: string}} Column */
/** @typedef {{sheet: string, read: boolean, rows: {number: number, cells: string[], order?: boolean}[]}} Grid */
/** @typedef {{row?: number, column?: number}} Corner */

const box = document.getElementById("cells");
const fields = box.dataset.fields.trim().split(" ");

/**
 * @param {string} tag
 * @param {string} text
 * @param {string} [className]
 */
export function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

/**
 * @param {number} column from 1
 * @returns {string}
 */
const letters = (column) => (column > 0 ? letters(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26)) : "");

/**
 * @param {Corner} a
 * @param {Corner} b
 */
function rangeOf(a, b) {
  const end = (pick) => (a.column && b.column ? letters(pick(a.column, b.column)) : "") + (a.row && b.row ? pick(a.row, b.row) : "");
  return `${end(Math.min)}:${end(Math.max)}`;
}

/**
 * @param {number} number
 * @param {string | undefined} field
 * @param {(was: string | undefined, field: string, number: number) => void} name
 */
function chooser(number, field, name) {
  const select = Object.assign(document.createElement("select"), { id: `column-${number}`, ariaLabel: `Column ${number} holds` });
  select.add(new Option("not used", ""));
  for (const each of fields) select.add(new Option(each, each, false, each === field));
  select.addEventListener("change", () => name(field, select.value, number));
  const cell = element("th", "");
  cell.append(select);
  return cell;
}

/**
 * @param {Grid} grid
 * @param {Column[]} columns
 * @param {(was: string | undefined, field: string, number: number) => void} name hears what a column holds
 * @param {(range: string) => void} narrow hears of a part to read
 */
export function showCells(grid, columns, name, narrow) {
  /** @type {Corner | null} */
  let first = null;
  /** @type {(cell: HTMLElement, corner: Corner) => HTMLElement} */
  const pointable = (cell, corner) => {
    cell.addEventListener("click", () => {
      if (first && rangeOf(first, corner) !== ":") return narrow(rangeOf(first, corner));
      box.querySelector(".corner")?.classList.remove("corner");
      cell.classList.add("corner");
      first = corner;
    });
    return cell;
  };
  const numbers = Array.from({ length: Math.max(...grid.rows.map((row) => row.cells.length)) }, (_, i) => i + 1);
  const fieldOf = (number) => columns.find((column) => column.number === number)?.field;
  const table = document.createElement("table");
  const head = table.createTHead();
  head.insertRow().append(element("th", ""), ...numbers.map((number) => chooser(number, fieldOf(number), name)));
  head.insertRow().append(element("th", ""), ...numbers.map((column) => pointable(element("th", `${letters(column)} (${column})`), { column })));
  const body = table.createTBody();
  for (const { number: row, cells, order } of grid.rows) {
    const cell = (column) => pointable(element("td", cells[column - 1] ?? "", order && fieldOf(column) ? "taken" : ""), { row, column });
    body.insertRow().append(pointable(element("th", row || ""), { row: Math.max(row, 1) }), ...numbers.map(cell));
  }
  const focused = document.activeElement.id;
  box.replaceChildren(table);
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}
