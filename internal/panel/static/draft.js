// Keeps what is in a page's forms while its user logs in.

const here = () => "draft " + location.pathname + location.search;

/** @param {HTMLFormElement} form */
const fieldsOf = (form) => [...form.querySelectorAll("[name]:is(input, select, textarea):not([type=file], [type=password])")];

export function saveDraft() {
  const forms = [...document.querySelectorAll("form[id]")].map((form) => ({
    id: form.getAttribute("id"),
    open: form.closest("details")?.open,
    fields: fieldsOf(form).map(({ name, value, checked }) => ({ name, value, checked })),
  }));
  sessionStorage.setItem(here(), JSON.stringify(forms));
}

export function restoreDraft() {
  const forms = JSON.parse(sessionStorage.getItem(here()) ?? "[]");
  sessionStorage.removeItem(here());
  for (const { id, open, fields } of forms) {
    const form = document.getElementById(id);
    if (!form) continue;
    if (open) form.closest("details").open = true;
    // A form whose rows come and go gets the chance to have as many again.
    form.dispatchEvent(new CustomEvent("restoring", { detail: fields }));
    fieldsOf(form).forEach((field, i) => {
      if (field.name !== fields[i]?.name) return;
      if (field.matches("[type=radio]")) field.checked = fields[i].checked;
      else field.value = fields[i].value;
    });
    form.dispatchEvent(new Event("restored"));
  }
}
