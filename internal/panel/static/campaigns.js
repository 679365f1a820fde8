// Edits the plan of campaigns, which is saved as a whole.

import { act, confirmed, post } from "./actions.js";

const form = document.getElementById("campaigns");
const rows = form.querySelector(".rows");

/** @param {Element} row */
function campaignOf(row) {
  // A field shows whole minutes, so one that is not touched sends the time that it was given.
  const valueOf = (field) => (field.dataset.exact && field.value === field.defaultValue ? field.dataset.exact : field.value);
  return Object.fromEntries([...row.querySelectorAll("[name]")].map((field) => [field.name, valueOf(field)]));
}

function addRow() {
  const row = form.querySelector("template").content.firstElementChild.cloneNode(true);
  row.querySelector("[name=from]").value = rows.lastElementChild?.querySelector("[name=until]").value ?? "";
  rows.append(row);
  row.querySelector("select").focus();
}

form.addEventListener("click", (event) => {
  if (event.target.matches(".remove")) event.target.parentElement.remove();
  if (event.target.matches(".add")) addRow();
});

form.addEventListener("restoring", ({ detail: fields }) => {
  const count = fields.filter((field) => field.name === "glass").length;
  while (rows.children.length > count) rows.lastElementChild.remove();
  while (rows.children.length < count) addRow();
});

form.addEventListener("submit", (event) => {
  event.preventDefault();
  act(async () => {
    await post("/api/v1/campaigns", JSON.stringify({ campaigns: [...rows.children].map(campaignOf) }));
    confirmed("The campaigns are saved.", location.pathname + location.search);
  });
});
