// Corrects a count, and asks first if its sides seem swapped.

import { act, ask, confirmed, post } from "./actions.js";

const form = document.getElementById("correction");
// The form has a field named length, which hides the collection's own.
const field = (name) => form.elements.namedItem(name);

async function correct() {
  const body = { ...Object.fromEntries(new FormData(form)), count: field("count").valueAsNumber, miscount: field("miscount").value === "true" };
  const send = (changes) => post("/api/v1/racks", JSON.stringify(Object.assign(body, changes)));
  try {
    await send({ careful: true });
  } catch (error) {
    if (error.cause?.status !== 409) throw error;
    const { width, length } = body;
    const choice = await ask(error.message, [`${length} × ${width}`, `${width} × ${length}, as typed`]);
    if (choice < 0) return;
    await send(choice === 0 ? { careful: false, width: length, length: width } : { careful: false });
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
