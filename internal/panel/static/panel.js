// What every page does: follow the line, and send its forms to the JSON API.

import { act, ask, confirmed, post, postCarefully } from "./actions.js";
import { restoreDraft } from "./draft.js";
import { follow } from "./live.js";

/**
 * A form with a file sends that as the body, and its other fields as the query.
 * @param {HTMLFormElement} form
 * @returns {[string, BodyInit]}
 */
function fileRequest(form) {
  const query = new FormData(form);
  const file = query.get("file");
  query.delete("file");
  query.set("name", file.name);
  return [form.getAttribute("action") + "?" + new URLSearchParams(query), file];
}

/**
 * @param {HTMLFormElement} form
 * @param {HTMLButtonElement | null} button
 * @returns {[string, BodyInit]}
 */
function jsonRequest(form, button) {
  const body = JSON.parse(form.dataset.json ?? "{}");
  for (const [name, value] of new FormData(form, button)) {
    const field = form.querySelector(`[name="${name}"]`);
    if (value === "") continue;
    if (field.matches("[type=number], [data-number]")) body[name] = Number(value);
    else if (field.matches("[data-boolean]")) body[name] = value === "true";
    else body[name] = value;
  }
  return [form.getAttribute("action"), JSON.stringify(body)];
}

/**
 * @param {HTMLFormElement} form
 * @param {HTMLButtonElement | null} button
 */
async function send(form, button) {
  const request = form.querySelector("[type=file]") ? fileRequest(form) : jsonRequest(form, button);
  if (form.dataset.confirm && (await ask(form.dataset.confirm, ["Yes"])) < 0) return;
  if (!(await (form.matches("[data-careful]") ? postCarefully : post)(...request))) return;
  confirmed(button?.dataset.done ?? form.dataset.done ?? document.body.dataset.done, form.dataset.then);
}

document.addEventListener("submit", (event) => {
  if (event.target.getAttribute("method") !== "post") return;
  event.preventDefault();
  act(() => send(event.target, event.submitter));
});

// A link to a form opens the drawer that it is in.
document.addEventListener("click", (event) => {
  const target = event.target.closest("a[href^='#']")?.hash.slice(1);
  const drawer = target && document.getElementById(target)?.closest("details");
  if (drawer) drawer.open = true;
});

addEventListener("load", restoreDraft);
follow();
