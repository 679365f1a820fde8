// The order form: its date picker, and the question what date the order could be given.

import { act, confirmed, post } from "./actions.js";
import { moment } from "./moment.js";

const form = document.getElementById("order");
const picker = document.getElementById("picker");
const answer = document.getElementById("promise");
// The form has fields named id and length, which hide its own.
const field = (name) => form.elements.namedItem(name);

document.getElementById("pick").addEventListener("click", () => picker.showPicker());
picker.addEventListener("change", () => (field("due").value = picker.value + (field("due").value.match(/ \d+:\d\d$/)?.[0] ?? "")));

const order = () => Object.fromEntries([...new FormData(form)].filter(([, value]) => value !== ""));

/**
 * @param {string} label
 * @param {string} due
 */
function bookButton(label, due) {
  const button = Object.assign(document.createElement("button"), { type: "button", textContent: label, className: "main book" });
  button.addEventListener("click", () => {
    if (!form.reportValidity()) return;
    act(async () => {
      await post(form.getAttribute("action"), JSON.stringify({ ...order(), due }));
      confirmed("The order is booked.", "/order?id=" + encodeURIComponent(field("id").value));
    });
  });
  return button;
}

async function ask() {
  const promise = await post("/api/v1/orders/promise?zone=plant", JSON.stringify(order()));
  const lines = promise.text.map((textContent, i) => Object.assign(document.createElement("p"), { textContent, className: i ? "" : "lead" }));
  const buttons = Object.assign(document.createElement("div"), { className: "row" });
  if (promise.possible) buttons.append(bookButton("Book it for " + field("due").value, field("due").value));
  else if (promise.earliest) buttons.append(bookButton("Book it for " + moment(promise.earliest), promise.earliest));
  answer.replaceChildren(...lines, buttons);
  answer.hidden = false;
}

document.getElementById("ask").addEventListener("click", () => {
  if (["width", "length", "quantity"].every((name) => field(name).reportValidity())) act(ask);
});

// The answer was for another order. Naming it changes no date.
form.addEventListener("input", (event) => {
  if (!["id", "customer"].includes(event.target.name)) answer.hidden = true;
});
