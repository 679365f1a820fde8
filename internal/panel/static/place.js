// Keeps a reader's place while a part of the page is drawn anew: the focus, what is typed, and what is scrolled.

const controls = "a[href], button, input, select, textarea, summary";

/**
 * Says what a control does, so that the focus follows an order to another row, and never lands on another order.
 * @param {HTMLElement} control
 */
function purpose(control) {
  const form = control.closest("form");
  const hidden = [...(form?.querySelectorAll("[type=hidden]") ?? [])].map((field) => field.value);
  const own = control.id || [control.name, control.getAttribute("href"), control.matches("button") && [control.value, { ...control.dataset, done: "" }]];
  return JSON.stringify([control.tagName, own, form?.getAttribute("action"), hidden]);
}

/** @param {HTMLElement} region */
function byPurpose(region) {
  /** @type {Map<string, HTMLElement>} */
  const found = new Map();
  for (const control of region.querySelectorAll(controls)) {
    let key = purpose(control);
    while (found.has(key)) key += "+";
    found.set(key, control);
  }
  return found;
}

/**
 * @param {HTMLElement} region
 * @param {() => void} redraw
 */
export function keepingPlace(region, redraw) {
  const typed = (control) => control.matches("input:not([type=hidden]), textarea") && control.value !== control.defaultValue;
  const focused = document.activeElement;
  const before = [...byPurpose(region)].filter(([, control]) => control === focused || typed(control));
  const scrolls = [...region.querySelectorAll(".scroll, .queue, .places")].map((box) => [box.scrollLeft, box.scrollTop]);
  const page = [scrollX, scrollY];
  redraw();
  const after = before.length > 0 && byPurpose(region);
  for (const [key, old] of before) {
    const twin = after.get(key);
    if (twin && typed(old)) twin.value = old.value;
    if (old === focused) twin?.focus({ preventScroll: true });
  }
  region.querySelectorAll(".scroll, .queue, .places").forEach((box, i) => box.scrollTo(...(scrolls[i] ?? [0, 0])));
  scrollTo(...page);
}
