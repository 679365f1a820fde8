// Steps through the cuts of the sheet in hand. The page has them all, so that needs no
// connection. linectl is told of each step, so that a reload or a restart resumes there.

const svgNames = "http://www.w3.org/2000/svg";

/** @returns {DOMStringMap | undefined} the table's route, version and cut, as linectl last gave them */
const known = () => document.querySelector("#known span")?.dataset;

let version = known()?.version;
let cut = Number(known()?.cut);
let untold = false;
let telling = false;

/** @param {Record<string, string | number>} attributes */
function path(attributes) {
  const element = document.createElementNS(svgNames, "path");
  for (const [name, value] of Object.entries({ class: "pointing", fill: "none", ...attributes })) element.setAttribute(name, value);
  return element;
}

function show() {
  const steps = [...document.querySelectorAll(".step")];
  if (steps.length === 0) return;
  cut = Math.min(Math.max(cut, 0), steps.length - 1);
  steps.forEach((step, i) => (step.hidden = i !== cut));
  document.getElementById("previous-cut").disabled = cut === 0;
  document.getElementById("next-cut").disabled = cut === steps.length - 1;
  const glass = document.querySelector(".glass");
  for (const old of glass.querySelectorAll(".pointing")) old.remove();
  if (cut === 0) return;
  const { piece, cut: line } = steps[cut].dataset;
  // All but the piece in hand fades.
  glass.querySelector("svg").append(
    path({ d: glass.dataset.outline + piece, fill: "#fff", "fill-opacity": 0.62, "fill-rule": "evenodd" }),
    path({ d: piece, stroke: "#111", "stroke-width": 6 }),
    path({ d: line, stroke: "#fff", "stroke-width": 15 }),
    path({ d: line, stroke: "#0b4fd0", "stroke-width": 10, "stroke-dasharray": "26 10" }),
  );
}

async function tell() {
  if (telling || !untold) return;
  telling = true;
  const sent = cut;
  const body = JSON.stringify({ version: Number(version), action: "show-cut", cut });
  const request = { method: "POST", body, headers: { "X-Requested-With": "panel" }, signal: AbortSignal.timeout(5000) };
  const answered = await fetch(known().route, request).then((response) => response.status < 500, () => false);
  telling = false;
  if (!answered) return; // The next refresh tries again.
  untold = cut !== sent;
  tell();
}

document.addEventListener("click", (event) => {
  const by = { "previous-cut": -1, "next-cut": 1 }[event.target.id];
  if (!by) return;
  cut += by;
  untold = true;
  show();
  tell();
});

document.addEventListener("refreshed", () => {
  const now = known();
  // Under one version this page knows best which cut it shows.
  if (now.version !== version) {
    version = now.version;
    cut = Number(now.cut);
    untold = false;
  }
  show();
  tell();
});

show();
