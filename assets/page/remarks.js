// Shows each error and warning under the picture, and beside the field that its key leads to.

import { byId, element, prose } from "./dom.js";

const CONTROLS = "input, select, textarea, button.add";

/** Replaces all remarks. */
export function showRemarks(errors, warnings = []) {
  const form = byId("form");
  form.querySelectorAll(".remark").forEach((remark) => remark.remove());
  for (const control of form.querySelectorAll("[aria-invalid]")) {
    ["aria-invalid", "aria-errormessage"].forEach((name) => control.removeAttribute(name));
  }
  const all = [...errors.map((error) => placed(error, "error")), ...warnings.map((note) => placed(note, "warning"))];
  byId("remarks").replaceChildren(...all);
}

/** For what failed apart from the form, such as opening a file. It stays until the next change. */
export function showFailure(error) {
  const place = [error.line && `line ${error.line}`, error.key].filter(Boolean).join(", ");
  const message = place ? `${error.message} (${place})` : error.message;
  byId("remarks").prepend(remark({ message, help: error.help }, "error"));
}

function remark({ message, help }, kind, ...more) {
  const advice = help ? element("small", {}, prose(help)) : null;
  return element("p", { class: `remark ${kind}` }, prose(message), more, advice);
}

/** Puts a remark beside its field, and returns the one for under the picture. */
function placed(said, kind) {
  const field = fieldOf(said.key ?? "");
  if (!field) return remark(said, kind);
  const isHelpShown = field.querySelector(":scope > .help")?.textContent === said.help?.replaceAll("`", "");
  const beside = field.appendChild(remark({ message: said.message, help: !isHelpShown && said.help }, kind));
  const place = byId(`key:${said.key}`) ?? field;
  const control = place.matches(CONTROLS) ? place : place.querySelector(CONTROLS);
  const reveal = () => field.closest("details")?.setAttribute("open", "");
  if (kind === "error") {
    beside.id = `error:${field.dataset.path}`;
    control?.setAttribute("aria-invalid", "true");
    control?.setAttribute("aria-errormessage", beside.id);
    reveal();
  }
  const onclick = () => {
    reveal();
    control?.focus();
  };
  const link = element("button", { type: "button", onclick }, "Go to the field");
  return remark({ message: said.message }, kind, ". ", link);
}

/** The innermost field whose path starts this one. */
function fieldOf(path) {
  const holds = ({ dataset }) => path.startsWith(dataset.path) && /^($|[.[])/.test(path.slice(dataset.path.length));
  return [...byId("form").querySelectorAll("[data-path]")].findLast(holds);
}
