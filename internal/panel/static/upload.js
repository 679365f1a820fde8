// Previews an order file, lets the planner say how it is laid out, and imports it.

import { confirmed, post } from "./actions.js";
import { element, showCells } from "./cells.js";
import { moment } from "./moment.js";

const form = document.getElementById("upload");
const verdict = document.getElementById("verdict");
const pointing = document.getElementById("pointing");
const saving = document.getElementById("saving");
const layoutName = document.getElementById("layout-name");
const preview = document.getElementById("preview");
const importButton = document.getElementById("import");
const { sheet, range } = form.elements;
const mostRows = 500;

/** @type {Map<string, string>} what the planner has said: a field's column, or "none" */
const named = new Map();
// Only the answer to the latest request is shown.
let requests = 0;

/** @param {Record<string, string>} more */
function send(more) {
  const options = new FormData(form);
  const file = options.get("file");
  options.delete("file");
  for (const [name, value] of Object.entries({ name: file.name, cells: "true", ...more })) options.set(name, value);
  for (const [field, column] of named) options.append("column", `${field}=${column}`);
  return post("/api/v1/orders/import?" + new URLSearchParams(options), file);
}

/**
 * @param {string | undefined} was
 * @param {string} field
 * @param {number} number
 */
function name(was, field, number) {
  for (const [other, column] of named) if (column === String(number)) named.set(other, "none");
  if (was) named.set(was, "none");
  if (field) named.set(field, String(number));
}

/** @param {string} part */
function narrow(part) {
  range.value = `${range.value} ${part}`.trim();
  showPreview();
}

/** @param {{cells?: import("./cells.js").Grid[], columns?: import("./cells.js").Column[], layout?: string}} answer */
function showFile({ cells = [], columns = [], layout = "" }) {
  pointing.hidden = cells.length === 0;
  if (pointing.hidden) return;
  const chosen = sheet.value;
  sheet.replaceChildren(new Option("the one with a list", ""), ...cells.map((grid) => new Option(grid.sheet, grid.sheet, false, grid.sheet === chosen)));
  sheet.closest("label").hidden = cells.length < 2;
  showCells(cells.find((grid) => (chosen ? grid.sheet === chosen : grid.read)) ?? cells[0], columns, name, narrow);
  if (layout !== "none") layoutName.value ||= layout;
}

function showOrders(entry) {
  const table = document.createElement("table");
  const rows = entry.orders.slice(0, mostRows).map((order, i) => [
    order.id, order.glass, `${order.width} × ${order.length} ${order.units}`, order.quantity, order.rotate ? "yes" : "no", moment(order.due_local),
    entry.results[i].reason ?? "new",
  ]);
  for (const cells of [["Order", "Glass", "Size", "Quantity", "May turn", "Due", "Effect"], ...rows]) {
    const row = table.insertRow();
    for (const text of cells) row.append(element(row.rowIndex ? "td" : "th", text));
  }
  const notes = entry.notes ?? [];
  if (entry.orders.length > mostRows) notes.push(`The list shows the first ${mostRows} of ${entry.orders.length.toLocaleString("en")} orders. Import takes them all.`);
  verdict.replaceChildren(element("p", `Read ${entry.read}. Nothing is imported yet.`, "read"), ...notes.map((note) => element("p", note, "notice")));
  preview.replaceChildren(element("div", "", "scroll"));
  preview.lastChild.append(table);
  importButton.hidden = saving.hidden = false;
}

/** @param {Error} error */
function showRefusal(error) {
  verdict.replaceChildren(element("p", error.message, "refused"));
  const options = document.getElementById("file-options");
  if ([...options.querySelectorAll("code")].some((flag) => error.message.includes(flag.textContent))) options.open = true;
  // "None of these" is an answer that no column's list can give.
  for (const field of new Set([...error.message.matchAll(/--column (\w+)=none/g)].map((match) => match[1]))) {
    const button = verdict.appendChild(Object.assign(element("button", `No column is the ${field}`), { type: "button" }));
    button.addEventListener("click", () => {
      named.set(field, "none");
      showPreview();
    });
  }
}

// What was previewed is no longer what would be imported.
function forget() {
  requests++;
  verdict.classList.add("stale");
  importButton.hidden = saving.hidden = true;
  preview.replaceChildren();
}

/** @param {Record<string, string>} [more] */
async function showPreview(more = {}) {
  forget();
  const request = requests;
  const answer = await send({ preview: "true", ...more }).catch((error) => error);
  if (request !== requests) return;
  verdict.classList.remove("stale");
  if (answer instanceof Error) {
    showFile(answer.cause ?? {});
    showRefusal(answer);
  } else {
    showFile(answer);
    showOrders(answer);
  }
}

async function importFile() {
  forget();
  try {
    confirmed(`Imported ${(await send({ cells: "false" })).read}.`, "/orders");
  } catch (error) {
    verdict.classList.remove("stale");
    showRefusal(error);
  }
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  if (event.submitter === importButton) importFile();
  else showPreview();
});

form.addEventListener("input", (event) => {
  if (event.target !== layoutName) forget();
});

form.addEventListener("change", (event) => {
  if (event.target.name === "file") {
    named.clear();
    range.value = sheet.value = layoutName.value = "";
    pointing.hidden = true;
    verdict.replaceChildren();
  } else if (event.target !== layoutName && form.elements.file.value) {
    showPreview();
  }
});

document.getElementById("whole").addEventListener("click", () => {
  range.value = "";
  showPreview();
});

document.getElementById("save-layout").addEventListener("click", () => {
  if (layoutName.value.trim()) showPreview({ "save-layout": layoutName.value.trim() });
  else layoutName.focus();
});
