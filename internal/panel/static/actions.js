// How a page changes the line: it may ask first, and it always says what came of it.

import { saveDraft } from "./draft.js";
import { refresh, sleep } from "./live.js";

const refusal = document.getElementById("refusal");
const done = document.getElementById("done");
const question = document.getElementById("question");
const doubleTapMs = 600;
const confirmForMs = 4000;

let busy = false;
let leaving = false;
let hideDone = 0;

/**
 * Every request is safe to repeat, so one that gets no answer is sent again.
 * A refusal is thrown with its status and its answer as the cause.
 * @param {string} url
 * @param {BodyInit} body
 */
export async function post(url, body) {
  for (let tries = 3; ; tries--) {
    let response;
    try {
      response = await fetch(url, { method: "POST", body, headers: { "X-Requested-With": "panel", "X-Language": document.documentElement.lang }, signal: AbortSignal.timeout(30000) });
    } catch {
      if (tries === 1) throw new Error(document.body.dataset.noAnswer);
      await sleep(700);
      continue;
    }
    const answer = await response.json();
    if (response.status === 401 && location.pathname !== "/login") {
      saveDraft();
      location.href = "/login?next=" + encodeURIComponent(location.pathname + location.search);
    }
    if (!response.ok) throw new Error(answer.error, { cause: { ...answer, status: response.status } });
    return answer;
  }
}

/**
 * Posts with care: if linectl doubts the request, the user is asked whether it is meant. It returns null if not.
 * @param {string} url
 * @param {BodyInit} body
 */
export async function postCarefully(url, body) {
  try {
    return await post(url + (url.includes("?") ? "&" : "?") + "careful=true", body);
  } catch (error) {
    if (error.cause?.status !== 428) throw error;
    return (await ask(error.message, ["That is right"])) < 0 ? null : post(url, body);
  }
}

/** @param {string} text */
const sentence = (text) => text.replace(/^./, (first) => first.toUpperCase());

/**
 * Returns the index of the choice that is taken, or -1 for Back.
 * @param {string} text
 * @param {string[]} choices
 * @returns {Promise<number>}
 */
export function ask(text, choices) {
  question.querySelector("p").textContent = sentence(text);
  const button = (textContent, value) => Object.assign(document.createElement("button"), { textContent, value, className: value < 0 ? "" : "main" });
  question.querySelector("form").replaceChildren(button("Back", -1), ...choices.map(button));
  question.returnValue = "-1";
  question.showModal();
  return new Promise((resolve) => question.addEventListener("close", () => resolve(Number(question.returnValue)), { once: true }));
}

/**
 * Says that something is done, here or on the page that comes next.
 * @param {string} text
 * @param {string} [next]
 */
export function confirmed(text, next) {
  if (next) {
    sessionStorage.setItem("done", text);
    leaving = true;
    // An address with a fragment would only scroll.
    if (location.hash && next === location.pathname + location.search) location.reload();
    else location.href = next;
    return;
  }
  done.textContent = "✓ " + text;
  done.hidden = false;
  clearTimeout(hideDone);
  hideDone = setTimeout(() => (done.hidden = true), confirmForMs);
}

/**
 * Runs one action at a time, and shows its refusal.
 * @param {() => Promise<void>} action
 */
export async function act(action) {
  if (busy) return;
  busy = true;
  document.body.classList.add("busy");
  // The second half of a double tap may land on the next screen, so it is ignored.
  const guard = sleep(doubleTapMs);
  refusal.hidden = true;
  try {
    await action();
  } catch (error) {
    refusal.querySelector("p").textContent = sentence(error.message);
    refusal.hidden = false;
  }
  if (leaving) return;
  await Promise.all([refresh(), guard]);
  busy = false;
  document.body.classList.remove("busy");
}

refusal.querySelector("button").addEventListener("click", () => (refusal.hidden = true));

if (sessionStorage.getItem("done")) {
  confirmed(sessionStorage.getItem("done"));
  sessionStorage.removeItem("done");
}
