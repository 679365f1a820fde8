// What every page does: follow the line, and send its forms to the JSON API.

import { act, ask, confirmed, post } from "./actions.js";
import { follow } from "./live.js";

/**
 * @param {HTMLFormElement} form
 * @param {HTMLButtonElement | null} button
 */
async function send(form, button) {
  const body = JSON.parse(form.dataset.json ?? "{}");
  for (const [name, value] of new FormData(form, button)) {
    const field = form.querySelector(`[name="${name}"]`);
    if (value === "") continue;
    if (field.matches("[type=number], [data-number]")) body[name] = Number(value);
    else if (field.matches("[data-boolean]")) body[name] = value === "true";
    else body[name] = value;
  }
  if (form.dataset.confirm && (await ask(form.dataset.confirm, ["Yes"])) < 0) return;
  await post(form.getAttribute("action"), JSON.stringify(body));
  confirmed(button?.dataset.done ?? form.dataset.done ?? "Done.", form.dataset.then);
}

document.addEventListener("submit", (event) => {
  if (event.target.getAttribute("method") !== "post") return;
  event.preventDefault();
  act(() => send(event.target, event.submitter));
});

follow();
