// Marks where the cutter taps the blank, and puts that place into the form.

const blank = document.getElementById("blank");
const form = document.querySelector("form.controls");

/** Draws the square that will be kept clear, and says where it is. */
function show() {
  const [x, y, size] = ["x", "y", "size"].map((name) => Number(form.elements[name].value));
  const scale = blank.querySelector(".blank").width.baseVal.value / blank.dataset.width;
  const mark = document.createElementNS("http://www.w3.org/2000/svg", "rect");
  const attributes = { id: "mark", x: (x - size / 2) * scale, y: (y - size / 2) * scale, width: size * scale, height: size * scale };
  for (const [name, value] of Object.entries(attributes)) mark.setAttribute(name, value);
  document.getElementById("mark")?.remove();
  blank.querySelector("svg").append(mark);
  const figure = (length) => length.toLocaleString(document.documentElement.lang, { useGrouping: false });
  const place = document.getElementById("flaw-place");
  place.textContent = place.dataset.form.replace("{x}", figure(x)).replace("{y}", figure(y));
  document.getElementById("lay-out").disabled = false;
}

blank?.addEventListener("click", (event) => {
  const edges = blank.querySelector(".blank").getBoundingClientRect();
  const stepsInUnit = { mm: 1, cm: 10, m: 1000, in: 4 }[blank.dataset.unit];
  // A tap just beside the blank means its edge.
  const along = (share, side) => Math.floor(Math.min(Math.max(share, 0), 1) * side * stepsInUnit) / stepsInUnit;
  form.elements.x.value = along((event.clientX - edges.left) / edges.width, blank.dataset.width);
  form.elements.y.value = along((event.clientY - edges.top) / edges.height, blank.dataset.length);
  show();
});

for (const event of ["change", "restored"]) {
  form?.addEventListener(event, () => {
    if (form.elements.x.value !== "") show();
  });
}
