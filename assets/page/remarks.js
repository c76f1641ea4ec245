// Shows each error and warning under the picture, and beside the field that its key leads to.

import { byId, element } from "./dom.js";
import { prose } from "./words.js";

const CONTROLS = "input, select, textarea, button.add";

/** Replaces all remarks. */
export function showRemarks(errors, warnings) {
  const form = byId("form");
  form.querySelectorAll(".remark").forEach((remark) => remark.remove());
  for (const control of form.querySelectorAll("[aria-invalid]")) {
    control.removeAttribute("aria-invalid");
    describe(control, null);
  }
  byId("errors").replaceChildren(...errors.map((error) => placed(error, "error")));
  byId("remarks").replaceChildren(...warnings.map((warning) => placed(warning, "warning")));
}

/** For what happened apart from the form, such as opening or saving a file. It stays until the next change. */
export function showOutcome(said, kind = "error") {
  const place = [said.line && `line ${said.line}`, said.key].filter(Boolean).join(", ");
  const message = place ? `${said.message} (${place})` : said.message;
  const close = { name: "Close", onclick: () => shown.remove() };
  const shown = remark({ message, help: said.help }, `${kind} outcome`, close);
  byId("errors").querySelector(".outcome")?.remove();
  byId("errors").prepend(shown);
}

/** Says what the page waits for, or with no arguments that it no longer does. */
export function showWaiting(said, action) {
  byId("waiting").replaceChildren(...(said ? [remark(said, "error", action)] : []));
}

function remark({ message, help }, kind, action, name) {
  // An error in a formula points at its place, on further lines.
  const [first, ...lines] = message.split("\n");
  return element(
    "p",
    { class: `remark ${kind}` },
    name && element("b", {}, `${name}: `),
    prose(first),
    action && [". ", element("button", { type: "button", onclick: action.onclick }, action.name)],
    lines.length > 0 && element("samp", {}, lines.map((line) => line.replace(/^ {4}/, "")).join("\n")),
    help ? element("small", {}, prose(help)) : null,
  );
}

/** Puts a remark beside its field, and returns the one for under the picture. */
function placed(said, kind) {
  const field = fieldOf(said.key ?? "");
  if (!field) return remark(said, kind);
  const help = said.help && element("p", {}, prose(said.help)).textContent;
  const isHelpShown = field.querySelector(":scope > .help")?.textContent === help;
  const beside = field.appendChild(remark({ message: said.message, help: !isHelpShown && said.help }, kind));
  const place = byId(`key:${said.key}.formula`) ?? byId(`key:${said.key}`) ?? field;
  const control = field.querySelector(":invalid") ?? (place.matches(CONTROLS) ? place : place.querySelector(CONTROLS));
  const reveal = () => field.closest("details")?.setAttribute("open", "");
  if (kind === "error") {
    beside.id = `error:${encodeURIComponent(field.dataset.path)}`;
    control?.setAttribute("aria-invalid", "true");
    if (control) describe(control, beside.id);
    reveal();
  }
  const onclick = () => {
    reveal();
    control?.focus();
    beside.scrollIntoView({ block: "nearest" });
  };
  const label = field.ariaLabel ?? field.querySelector(".name").textContent;
  const name = !beside.textContent.startsWith(label) && label;
  return remark({ message: said.message.split("\n")[0] }, kind, { name: "Go to the field", onclick }, name);
}

/** Has a screen reader say this error, in place of any other, with the control's help. */
function describe(control, errorId) {
  const help = control.getAttribute("aria-describedby")?.split(" ").filter((id) => id.startsWith("help:")) ?? [];
  control.setAttribute("aria-describedby", [errorId ?? [], help].flat().join(" "));
}

/** The innermost field whose path starts this one. */
function fieldOf(path) {
  const holds = ({ dataset }) => path.startsWith(dataset.path) && /^($|[.[])/.test(path.slice(dataset.path.length));
  return [...byId("form").querySelectorAll("[data-path]")].findLast(holds);
}
