// Corrects a count, and asks first if its sides seem swapped or it is far too large.

import { act, ask, confirmed, postCarefully } from "./actions.js";

const form = document.getElementById("correction");
// The form has a field named length, which hides the collection's own.
const field = (name) => form.elements.namedItem(name);

async function correct() {
  const body = { ...Object.fromEntries(new FormData(form)), count: field("count").valueAsNumber, miscount: field("miscount").value === "true" };
  const send = (changes) => postCarefully("/api/v1/racks", JSON.stringify(Object.assign(body, changes)));
  try {
    if (!(await send({ careful: true }))) return;
  } catch (error) {
    if (error.cause?.status !== 409) throw error;
    const { width, length } = body;
    const choice = await ask(error.message, [`${length} × ${width}`, `${width} × ${length}, as typed`]);
    if (choice < 0) return;
    if (!(await send(choice === 0 ? { careful: false, width: length, length: width } : { careful: false }))) return;
  }
  confirmed(`The racks now have ${body.count} of ${body.width} × ${body.length}.`, "/racks");
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  act(correct);
});

document.addEventListener("click", (event) => {
  if (!event.target.matches(".correct")) return;
  for (const [name, value] of Object.entries(event.target.dataset)) field(name).value = value;
  field("count").focus();
});

document.addEventListener("click", (event) => {
  if (!event.target.matches("button.labels")) return;
  const labels = document.getElementById("pack-labels");
  for (const name of ["glass", "width", "length"]) labels.elements.namedItem(name).value = event.target.dataset[name];
  labels.closest("details").open = true;
  labels.elements.packs.focus();
});
