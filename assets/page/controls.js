// The controls for single values. `entry` is a parameter as `stillplot describe --json` gives it.

import { byId, element } from "./dom.js";
import { isGiven, same } from "./spec.js";
import { inWords, prose } from "./words.js";

/** A blank field is a key that is left out, so this stands for the empty text. */
const EMPTY_TEXT = '""';

/** By path, the typed text that is no JSON yet. It outlasts the controls, which are laid out anew at many a change. */
export const drafts = new Map();

/** A control with its name and help. Errors find it by its path. */
export function field(slot, name, help, control) {
  const isSingle = control.matches("input, select, textarea");
  if (!isSingle) control.role ??= "group";
  // A field's name may have spaces, which part the ids in these attributes.
  const [nameId, helpId] = ["name", "help"].map((part) => `${part}:${encodeURIComponent(slot.path)}`);
  control.setAttribute("aria-labelledby", nameId);
  if (help) control.setAttribute("aria-describedby", helpId);
  return element(
    "div",
    { class: control.role === "switch" ? "field switch" : "field", "data-path": slot.path },
    element(isSingle ? "label" : "span", { class: "name", id: nameId, for: isSingle && slot.id }, name),
    control,
    help ? element("p", { class: "help", id: helpId }, prose(help)) : null,
  );
}

/** `options` are pairs of a value and its name. A value that is none of them is shown too, beside its error. */
export function select(id, options, value, choose) {
  const all = options.some(([known]) => known === value) ? options : [[value, String(value ?? "")], ...options];
  const onchange = ({ target }) => choose(all[target.selectedIndex][0]);
  const option = ([known, name]) => element("option", { selected: known === value }, name);
  return element("select", { id, onchange }, all.map(option));
}

export function choice(slot, entry) {
  const options = entry.choices.map((word) => [word, inWords(word)]);
  const blank = slot.key === "calculate" ? "None" : "Automatic";
  if (entry.optional && !isGiven(entry.default_value)) options.unshift([undefined, blank]);
  const choose = (word) => slot.set(word === entry.default_value ? undefined : word);
  return select(slot.id, options, slot.value ?? entry.default_value, choose);
}

export function fieldName(slot, entry) {
  const options = entry.candidate_fields.map((name) => [name, name]);
  if (entry.optional) options.unshift([undefined, "None"]);
  return select(slot.id, options, slot.value, (name) => slot.set(name));
}

export const THREE_WAYS = [[undefined, "Automatic"], [true, "On"], [false, "Off"]];

export function flag(slot, entry) {
  if (!isGiven(entry.default_value)) return select(slot.id, THREE_WAYS, slot.value, (value) => slot.set(value));
  const onchange = ({ target }) => slot.set(target.checked === entry.default_value ? undefined : target.checked);
  const checked = (slot.value ?? entry.default_value) === true;
  return element("input", { id: slot.id, type: "checkbox", role: "switch", checked, onchange });
}

export function number(slot, entry) {
  const [min, max] = [entry.min_value, entry.max_value];
  const bounds = isGiven(min) ? (isGiven(max) ? `${min} to ${max}` : `${min} or more`) : null;
  const placeholder = isGiven(entry.default_value) ? `${entry.default_value}${bounds ? ` (${bounds})` : ""}` : bounds;
  const step = entry.type === "integer" ? 1 : max <= 1 ? 0.05 : "any";
  // The browser keeps back what is no number. Its stand-in has the server say what the key takes.
  const read = (input) => (input.validity.badInput ? "?" : input.value === "" ? undefined : input.valueAsNumber);
  const oninput = ({ target }) => slot.set(read(target));
  const value = typeof slot.value === "number" ? slot.value : null;
  const attributes = { id: slot.id, type: "number", min, max, placeholder, value, oninput };
  return element("input", { ...attributes, step: isGiven(max) || entry.type === "integer" ? step : "any" });
}

export function text(slot, entry, read = (typed) => typed) {
  const oninput = ({ target: { value } }) => slot.set(value === EMPTY_TEXT ? "" : value ? read(value) : undefined);
  const value = slot.value === "" && !Array.isArray(slot.holder) ? EMPTY_TEXT : slot.value;
  return element("input", { id: slot.id, value, placeholder: entry.default_value, list: entry.suggestions, oninput });
}

/** `007` is a category, and `7` a number. */
export function position(slot, entry) {
  return text(slot, entry, (typed) => (/^-?(0|[1-9]\d*)(\.\d+)?(e-?\d+)?$/.test(typed) ? Number(typed) : typed));
}

export function span(slot) {
  const ends = [0, 1].map((index) => (Array.isArray(slot.value) ? slot.value[index] : undefined) ?? "");
  const check = () =>
    inputs.forEach((input, index) =>
      input.setCustomValidity(ends[index] === "" && ends[1 - index] !== "" ? "give both From and To" : ""),
    );
  const inputs = ["From", "To"].map((name, index) => {
    const set = (value) => {
      ends[index] = value ?? "";
      check();
      slot.put(ends.some((end) => end !== "") ? [...ends] : undefined);
      slot.listeners.edited(`${slot.path}[${index}]`);
    };
    const part = { id: `${slot.id}[${index}]`, holder: ends, value: ends[index], set };
    return labelled(name, position(part, { default_value: name }));
  });
  check();
  return element("div", { class: "row" }, inputs);
}

/** A function and its field, or a formula. A `channel` may also be a field as it is. */
export function aggregation(slot, entry, context) {
  const [isChannel, plain] = [entry.type !== "aggregation", "plain"];
  const isFormula = typeof slot.value === "string" && /^[^:]*\(/.test(slot.value);
  if (isFormula && !context.fields.includes(slot.value)) slot.put({ formula: slot.value });
  const [, shortFunction, shortField] = typeof slot.value === "string" ? /^([^:]*):?(.*)$/s.exec(slot.value) : [];
  const isPlain = isChannel && shortFunction && (context.fields.includes(slot.value) || !/:|^count$/.test(slot.value));
  if (shortFunction && !isPlain) slot.put({ function: shortFunction, ...(shortField && { field: shortField }) });
  const hasFormula = isGiven(slot.value?.formula);
  const chosen = () => {
    if (hasFormula) return { function: "formula" };
    return isPlain ? { function: plain, field: slot.value } : (slot.value ?? {});
  };
  const valueOf = (name, field) => (name === plain ? field : name && { function: name, field });
  const fieldsFor = (name) =>
    ({ [plain]: entry.candidate_fields, count: [], formula: [] })[name] ??
    (name?.startsWith("count_") ? context.fields : context.measures);
  const asFormula = ({ function: name, field }) =>
    field ? `${name === plain ? "sum" : name}("${field.replaceAll('"', '""')}")` : "count()";
  const chooseFunction = (name) => {
    const [fields, { field }] = [fieldsFor(name), chosen()];
    if (name === "formula") slot.reshape({ formula: asFormula(chosen()) });
    else if (!name || fields.length === 0) slot.reshape(valueOf(name));
    else if (fields.includes(field)) slot.reshape(valueOf(name, field));
    else slot.choose(context.unusedFirst(fields).map((other) => valueOf(name, other)));
  };
  const functions = [
    ...(entry.optional ? [[undefined, "None"]] : []),
    ...(isChannel ? [[plain, "Each value of"]] : []),
    ...context.functions.filter((name) => name === "count" || fieldsFor(name).length).map((it) => [it, inWords(it)]),
    ["formula", "Formula"],
  ];
  const fields = chosen().function ? fieldsFor(chosen().function).map((name) => [name, name]) : [];
  const chooseField = (field) => slot.set(valueOf(chosen().function, field));
  return element(
    "div",
    { class: hasFormula ? "stack" : "row", id: slot.id, role: "group" },
    labelled("Function", select(`${slot.id}.function`, functions, chosen().function, chooseFunction)),
    fields.length > 0 && labelled("Field", select(`${slot.id}.field`, fields, chosen().field, chooseField)),
    hasFormula && formula(slot, context),
  );
}

function formula(slot, context) {
  const [written, name] = [slot.at("formula"), slot.at("name")];
  const oninput = () => written.set(input.value);
  const input = element("input", { id: written.id, value: written.value, spellcheck: "false", oninput });
  const insert = (text) => {
    if (!text) return;
    input.setRangeText(text, input.selectionStart, input.selectionEnd, "end");
    // The caret goes between a function's brackets.
    if (text.endsWith("()")) input.selectionStart = --input.selectionEnd;
    input.focus();
    menu.selectedIndex = 0;
    oninput();
  };
  const quoted = (field) => (/^[a-z_]\w*$/i.test(field) ? field : `"${field.replaceAll('"', '""')}"`);
  const words = [...[...context.functions, "abs", "coalesce"].map((it) => `${it}()`), ...context.fields.map(quoted)];
  const options = [[undefined, "Insert…"], ...words.map((word) => [word, word])];
  const menu = labelled("Insert a function or a field", select(`${slot.id}:insert`, options, undefined, insert));
  input.selectionStart = input.value.length;
  const title = labelled("The formula's name", text(name, { default_value: "Its name in titles" }));
  return [labelled("Formula", input), element("div", { class: "row" }, menu, title)];
}

/** A theme's colour by its name, or any colour from the browser's picker. */
export function color(slot, entry, context) {
  const name = text(slot, { ...entry, suggestions: "colors" });
  const picker = element("input", { id: `${slot.id}:picker`, type: "color", "aria-label": "Pick a colour" });
  const show = () => (picker.value = asHex(context.colors[name.value] ?? name.value));
  name.addEventListener("input", show);
  picker.addEventListener("input", () => slot.set((name.value = picker.value)));
  show();
  return element("div", { class: "row" }, picker, labelled("Colour", name));
}

/** A canvas spells any opaque CSS colour as hex, and ignores what is no colour. */
function asHex(css) {
  const pen = element("canvas").getContext("2d");
  const unknown = "#cbd5e1";
  pen.fillStyle = unknown;
  pen.fillStyle = css;
  return pen.fillStyle.startsWith("#") ? pen.fillStyle : unknown;
}

/** For the keys that no declaration describes. `blank` is the value of an empty box. */
export function json(slot, placeholder, blank) {
  const parse = () => {
    try {
      const value = box.value.trim() ? JSON.parse(box.value) : blank;
      box.setCustomValidity("");
      drafts.delete(slot.path);
      return value;
    } catch (error) {
      box.setCustomValidity(`this is not JSON: ${error.message}`);
      drafts.set(slot.path, box.value);
      return slot.value;
    }
  };
  const attributes = { id: slot.id, rows: 3, spellcheck: "false", placeholder, oninput: () => slot.set(parse()) };
  // What was typed keeps its spacing, and so the caret its place.
  const typed = byId(slot.id)?.value;
  const text = drafts.get(slot.path) ?? (spells(typed, slot.value) ? typed : JSON.stringify(slot.value));
  const box = element("textarea", attributes, text);
  parse();
  return box;
}

function spells(text, value) {
  try {
    return same(JSON.parse(text), value);
  } catch {
    return false;
  }
}

export function labelled(name, control) {
  control.setAttribute("aria-label", name);
  return control;
}
