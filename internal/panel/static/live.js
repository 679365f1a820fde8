// Keeps the regions marked data-live current, and says when it cannot.

import { keepingPlace } from "./place.js";

const offline = document.getElementById("offline");
const staleAfterMs = 5000;
const askEveryMs = 300;

/** @type {Map<string, string>} each live region as the server last sent it */
const shown = new Map([...document.querySelectorAll("[data-live]")].map((region) => [region.id, region.innerHTML]));
let heardAt = performance.now();
let currentAt = new Date();
let behind = false;
let loading = Promise.resolve();
let waiting = false;
let pressedUntil = 0;

/** @param {number} ms */
export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/**
 * A region with data-read is something to decide on, so it is never swapped under its reader.
 * One with data-once comes later than its page, and is swapped only when that value changes.
 * @param {HTMLElement} region
 * @param {HTMLElement} fresh
 */
function update(region, fresh) {
  if (region.dataset.read) {
    if (fresh.dataset.read === region.dataset.read) return;
    region.querySelector(".outdated").hidden = false;
    for (const button of region.querySelectorAll("button")) button.disabled = true;
    return;
  }
  if (fresh.dataset.read) {
    location.reload();
    return;
  }
  if (fresh.dataset.once !== undefined) {
    if (!fresh.dataset.once || fresh.dataset.once === region.dataset.once) return;
    region.dataset.once = fresh.dataset.once;
  } else if (fresh.innerHTML === shown.get(region.id)) return;
  keepingPlace(region, () => (region.innerHTML = fresh.innerHTML));
  shown.set(region.id, fresh.innerHTML);
}

async function load() {
  waiting = false;
  behind = true;
  const response = await fetch(location.href, { headers: { "X-Following": "true" }, signal: AbortSignal.timeout(staleAfterMs) });
  if (!response.ok) throw new Error(response.statusText);
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  // A button that is replaced under a finger would lose the tap.
  while (performance.now() < pressedUntil) await sleep(30);
  behind = false;
  for (const region of document.querySelectorAll("[data-live]")) {
    const fresh = page.getElementById(region.id);
    if (fresh) update(region, fresh);
  }
  heard();
  document.dispatchEvent(new Event("refreshed"));
}

// Loads take turns, so an old page never replaces a newer one.
export function refresh() {
  if (!waiting && shown.size > 0) {
    waiting = true;
    loading = loading.then(load).catch(() => {});
  }
  return loading;
}

function heard() {
  heardAt = performance.now();
  currentAt = new Date();
}

function watch() {
  const stale = !document.hidden && performance.now() - heardAt > staleAfterMs;
  offline.hidden = !stale;
  offline.querySelector("span").textContent = currentAt.toLocaleTimeString([], { hour: "2-digit", minute: "2-digit", hour12: false });
  document.body.classList.toggle("offline", stale);
}

// The page asks, and holds no connection open: a browser has only six for a host.
export async function follow() {
  if (shown.size === 0) return;
  document.addEventListener("pointerdown", () => (pressedUntil = performance.now() + 1500));
  for (const end of ["pointerup", "pointercancel"]) document.addEventListener(end, () => (pressedUntil = performance.now() + 30));
  document.addEventListener("visibilitychange", () => document.hidden || refresh());
  setInterval(watch, 1000);
  for (let version; ; await sleep(askEveryMs)) {
    if (document.hidden) continue;
    try {
      const response = await fetch("/api/v1/version", { signal: AbortSignal.timeout(staleAfterMs) });
      if (!response.ok) continue;
      const now = (await response.json()).version;
      if (now === version && !behind) heard();
      else await refresh();
      version = now;
    } catch {
      // watch shows that nothing is heard.
    }
  }
}
