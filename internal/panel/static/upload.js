// Previews an order file, lets the planner say what its columns are, and imports it.

import { confirmed, post } from "./actions.js";
import { moment } from "./moment.js";

/** @typedef {{number: number, header: string, field?: string}} Column */

const form = document.getElementById("upload");
const preview = document.getElementById("preview");
const columns = document.getElementById("columns");
const importButton = document.getElementById("import");
const mostRows = 500;

/** @type {Map<string, string>} what the planner has said: a field's column, or "none" */
const named = new Map();
// Only the answer to the latest request is shown.
let requests = 0;

/**
 * @param {string} tag
 * @param {string} text
 * @param {string} [className]
 */
function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

/** @param {boolean} previewing */
function send(previewing) {
  const options = new FormData(form);
  const file = options.get("file");
  options.delete("file");
  options.set("name", file.name);
  options.set("preview", previewing);
  for (const [field, column] of named) options.append("column", `${field}=${column}`);
  return post("/api/v1/orders/import?" + new URLSearchParams(options), file);
}

/** @param {Column} column */
function chooser(column) {
  const select = document.createElement("select");
  select.id = `column-${column.number}`;
  select.add(new Option("not used", ""));
  for (const field of columns.dataset.fields.trim().split(" ")) select.add(new Option(field, field, false, field === column.field));
  select.addEventListener("change", () => {
    if (column.field) named.set(column.field, "none");
    if (select.value) named.set(select.value, String(column.number));
  });
  const label = element("label", `${column.number}: ${column.header || "no header"}`);
  label.append(select);
  return label;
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
  const notes = (entry.notes ?? []).map((note) => element("p", note, "notice"));
  if (entry.orders.length > mostRows) {
    notes.push(element("p", `The list shows the first ${mostRows} of ${entry.orders.length.toLocaleString("en")} orders. Import takes them all.`, "notice"));
  }
  preview.replaceChildren(element("p", `Read ${entry.read}. Nothing is imported yet.`, "read"), ...notes, element("div", "", "scroll"));
  preview.lastChild.append(table);
  importButton.hidden = false;
}

/** @param {Error} error */
function showRefusal(error) {
  preview.replaceChildren(element("p", error.message, "refused"));
  const flags = [...form.querySelectorAll("code")].map((code) => code.textContent);
  if (flags.some((flag) => error.message.includes(flag))) document.getElementById("file-options").open = true;
  // "None of these" is an answer that no column's list can give.
  for (const field of new Set([...error.message.matchAll(/--column (\w+)=none/g)].map((match) => match[1]))) {
    const button = preview.appendChild(element("button", `No column is the ${field}`));
    button.addEventListener("click", () => {
      named.set(field, "none");
      showPreview();
    });
  }
}

// What was previewed is no longer what would be imported.
function forget() {
  requests++;
  importButton.hidden = true;
  preview.replaceChildren();
}

async function showPreview() {
  forget();
  const request = requests;
  const answer = await send(true).catch((error) => error);
  if (request !== requests) return;
  const refused = answer instanceof Error;
  columns.replaceChildren(...((refused ? answer.cause?.columns : answer.columns) ?? []).map(chooser));
  if (refused) showRefusal(answer);
  else showOrders(answer);
}

async function importFile() {
  forget();
  try {
    confirmed(`Imported ${(await send(false)).read}.`, "/orders");
  } catch (error) {
    showRefusal(error);
  }
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  if (event.submitter === importButton) importFile();
  else showPreview();
});

form.addEventListener("input", forget);
form.addEventListener("change", (event) => {
  if (event.target.name === "file") {
    named.clear();
    columns.replaceChildren();
  } else if (event.target.matches("select") && form.elements.file.value) {
    showPreview();
  }
});
