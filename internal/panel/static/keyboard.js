// A keyboard for gloves, on a screen that has no other.

const form = document.getElementById("login");
const keyboard = document.getElementById("keyboard");
const layers = {
  small: ["1234567890", "qwertyuiop", "asdfghjkl-", "zxcvbnm."],
  capital: ["1234567890", "QWERTYUIOP", "ASDFGHJKL_", "ZXCVBNM,"],
  signs: ["!\"#$%&'()*", "+/:;<=>?@[", "\\]^`{|}~äö", "üßéñç€§£"],
  accents: ["áéíóúñçğış", "ąćęłńśźżäö", "ÁÉÍÓÚÑÇĞİŞ", "ĄĆĘŁŃŚŹŻ"],
};

let field = form.elements.name;

/**
 * @param {string} text
 * @param {() => void} press
 */
function key(text, press) {
  const button = Object.assign(document.createElement("button"), { type: "button", textContent: text });
  button.addEventListener("click", press);
  return button;
}

/** @param {keyof layers} layer */
function show(layer) {
  const keys = [...layers[layer].join("")].map((sign) => key(sign, () => (field.value += sign)));
  keyboard.replaceChildren(
    ...keys,
    key("⌫", () => (field.value = field.value.slice(0, -1))),
    key(layer === "small" ? "ABC" : "abc", () => show(layer === "small" ? "capital" : "small")),
    key(layer === "signs" ? "áłş" : "#+=", () => show(layer === "signs" ? "accents" : "signs")),
    key(keyboard.dataset.space, () => (field.value += " ")),
  );
}

/** @param {HTMLInputElement} input */
function choose(input) {
  field.classList.remove("chosen");
  field = input;
  field.classList.add("chosen");
}

form.addEventListener("focusin", (event) => event.target.matches("input") && choose(event.target));

document.getElementById("names")?.addEventListener("click", (event) => {
  if (!event.target.matches("button")) return;
  form.elements.name.value = event.target.textContent;
  form.elements.password.value = "";
  choose(form.elements.password);
});

choose(field);
show("small");
