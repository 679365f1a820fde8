// Keeps a page current, and sends its forms to the JSON API.

const offline = document.getElementById("offline");
const refusal = document.getElementById("refusal");
const staleAfterMs = 5000;
const askEveryMs = 300;
const doubleTapMs = 600;

/** @type {Map<string, string>} each live region as the server last sent it */
const shown = new Map([...document.querySelectorAll("[data-live]")].map((region) => [region.id, region.innerHTML]));
let heardAt = performance.now();
let currentAt = new Date();
let behind = false;
let loading = Promise.resolve();
let waiting = false;
let pressedUntil = 0;
let busy = false;

/** @param {number} ms */
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

async function load() {
  waiting = false;
  behind = true;
  const response = await fetch(location.href, { signal: AbortSignal.timeout(staleAfterMs) });
  if (!response.ok) throw new Error(response.statusText);
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  // A button that is replaced under a finger would lose the tap.
  while (performance.now() < pressedUntil) await sleep(30);
  behind = false;
  for (const region of document.querySelectorAll("[data-live]")) {
    const fresh = page.getElementById(region.id)?.innerHTML;
    if (fresh === undefined || fresh === shown.get(region.id)) continue;
    const typing = region.contains(document.activeElement) && document.activeElement.matches("input") ? document.activeElement : null;
    region.innerHTML = fresh;
    shown.set(region.id, fresh);
    const twin = typing && region.querySelector(`input[name="${typing.name}"]`);
    if (twin) {
      twin.value = typing.value;
      twin.focus();
    }
  }
  heard();
}

// Loads take turns, so an old page never replaces a newer one.
function refresh() {
  if (!waiting) {
    waiting = true;
    loading = loading.then(load).catch(() => {});
  }
  return loading;
}

function heard() {
  heardAt = performance.now();
  currentAt = new Date();
}

// The page asks, and holds no connection open: a browser has only six for a host.
async function follow() {
  for (let version; shown.size > 0; await sleep(askEveryMs)) {
    if (document.hidden) continue;
    try {
      const response = await fetch("/api/v1/version", { signal: AbortSignal.timeout(staleAfterMs) });
      const now = (await response.json()).version;
      if (!response.ok) continue;
      if (now === version && !behind) heard();
      else await refresh();
      version = now;
    } catch {
      // watch shows that nothing is heard.
    }
  }
}

function watch() {
  const stale = shown.size > 0 && performance.now() - heardAt > staleAfterMs;
  offline.hidden = !stale;
  offline.querySelector("span").textContent = currentAt.toLocaleTimeString();
  document.body.classList.toggle("offline", stale);
}

/**
 * Every request is safe to repeat, so one that gets no answer is sent again.
 * @param {string} url
 * @param {BodyInit} body
 */
export async function post(url, body) {
  for (let tries = 3; ; tries--) {
    let response;
    try {
      response = await fetch(url, { method: "POST", body, headers: { "X-Requested-With": "panel" }, signal: AbortSignal.timeout(30000) });
    } catch {
      if (tries === 1) throw new Error("linectl does not answer. When it is back, check whether this was done.");
      await sleep(700);
      continue;
    }
    const answer = await response.json();
    if (response.status === 401 && location.pathname !== "/login") {
      location.href = "/login?next=" + encodeURIComponent(location.pathname + location.search);
    }
    if (!response.ok) throw new Error(answer.error, { cause: answer });
    return answer;
  }
}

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
  await post(form.getAttribute("action"), JSON.stringify(body));
  if (form.dataset.then) location.href = form.dataset.then;
}

document.addEventListener("submit", async (event) => {
  const form = event.target;
  if (form.getAttribute("method") !== "post") return;
  event.preventDefault();
  if (busy || (form.dataset.confirm && !confirm(form.dataset.confirm))) return;
  // The second half of a double tap may land on the next screen, so it is ignored.
  const guard = sleep("quick" in form.dataset ? 0 : doubleTapMs);
  document.body.classList.toggle("busy", (busy = true));
  refusal.hidden = true;
  try {
    await send(form, event.submitter);
  } catch (error) {
    refusal.querySelector("p").textContent = error.message.replace(/^./, (first) => first.toUpperCase());
    refusal.hidden = false;
  }
  await Promise.all([refresh(), guard]);
  document.body.classList.toggle("busy", (busy = false));
});

document.addEventListener("click", (event) => {
  if (event.target.closest("#refusal button")) refusal.hidden = true;
  const { fill, ...values } = event.target.dataset ?? {};
  if (!fill) return;
  const fields = document.getElementById(fill).elements;
  for (const [name, value] of Object.entries(values)) fields.namedItem(name).value = value;
  fields.namedItem("count").focus();
});

document.addEventListener("pointerdown", () => (pressedUntil = performance.now() + 1500));
for (const end of ["pointerup", "pointercancel"]) document.addEventListener(end, () => (pressedUntil = performance.now() + 30));
document.addEventListener("visibilitychange", () => document.hidden || shown.size === 0 || refresh());
setInterval(watch, 1000);
follow();
