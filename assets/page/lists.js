// The control for any declared parameter, and those for lists: of fields, texts, tables and colour rules.

import { checklist } from "./checklist.js";
import * as controls from "./controls.js";
import { element, icon } from "./dom.js";
import { isGiven, isTable, same } from "./spec.js";
import { inWords } from "./words.js";

const ICONS = { Raise: "M3 9l4-4 4 4", Lower: "M3 5l4 4 4-4", Remove: "M3 3l8 8M11 3l-8 8" };

/** The names that a colour rule can select, which come with the preview. */
let names = [];
/** The server lists no more names than this. */
const MOST = 1000;

const CONTROLS = {
  aggregation: controls.aggregation,
  boolean: controls.flag,
  boolean_or_tables: flagOrTables,
  channel: controls.aggregation,
  channels: fieldNames,
  choice: controls.choice,
  field: controls.fieldName,
  fields: fieldNames,
  integer: controls.number,
  number: controls.number,
  position: controls.position,
  span: controls.span,
  tables,
  text: textOrColor,
  texts,
};

/** A field for each of `entries`, which are keys of the table in `parent`. */
export function parameters(parent, entries, context) {
  return Object.entries(entries).map(([key, entry]) => {
    const slot = parent.at(key);
    const control = CONTROLS[entry.type]?.(slot, entry, context) ?? controls.json(slot);
    return controls.field(slot, inWords(key), entry.description, control);
  });
}

function textOrColor(slot, entry, context) {
  return isColor(slot) ? controls.color(slot, entry, context) : controls.text(slot, entry);
}

const isColor = (slot) => /(^|[._])colors?(\[\d+\])?$/.test(slot.path);

/** A spec may give a lone value for a list of one. */
function items(slot) {
  if (isGiven(slot.value) && !Array.isArray(slot.value)) slot.put([slot.value]);
  return slot.value ?? [];
}

export function tool(id, name, object, onclick, isPossible = true) {
  const label = `${name} ${object}`;
  const attributes = { id: `${id}:${name}`, type: "button", class: "icon", disabled: !isPossible };
  return element("button", { ...attributes, title: label, "aria-label": label, onclick }, icon(ICONS[name]));
}

/** Rows that can be added, moved and removed. `fresh` lists the candidates for a new item, if there can be one. */
export function list(slot, { noun, row, fresh, least = 0, empty }) {
  const all = items(slot);
  const addId = `${slot.id}:add`;
  const tools = (index) => {
    const button = (name, ...rest) => tool(slot.at(index).id, name, `${noun} ${index + 1}`, ...rest);
    const move = (to) => {
      const name = to === 0 || (to > index && to < all.length - 1) ? "Lower" : "Raise";
      slot.reshape(all.with(index, all[to]).with(to, all[index]), `${slot.id}[${to}]:${name}`);
    };
    const remove = () => slot.reshape(all.length > 1 ? all.toSpliced(index, 1) : empty, addId);
    return [
      all.length > 1 && button("Raise", () => move(index - 1), index > 0),
      all.length > 1 && button("Lower", () => move(index + 1), index < all.length - 1),
      all.length > least && button("Remove", remove),
    ];
  };
  const onclick = () => {
    const [lists, focus] = [fresh().map((item) => [...all, item]), `${slot.id}[${all.length}]`];
    if (noun === "field") slot.choose(lists, focus);
    else slot.reshape(lists[0], focus);
  };
  return element(
    "div",
    { class: "stack" },
    all.map((_, index) => row(slot.at(index), `${inWords(noun)} ${index + 1}`, tools(index))),
    fresh && element("button", { id: addId, type: "button", class: "add", onclick }, `Add ${noun}`),
  );
}

export const line = (control) => (item, name, tools) =>
  element("div", { class: "row" }, controls.labelled(name, control(item)), tools);

const card = (fields) => (item, name, tools) =>
  element(
    "div",
    { class: "card", id: item.id, role: "group", "aria-label": name, "data-path": item.path },
    element("div", { class: "row" }, element("span", {}, name), tools),
    element("div", { class: "fields" }, fields(item)),
  );

function fieldNames(slot, entry, context) {
  const control = entry.type === "channels" ? controls.aggregation : controls.fieldName;
  const unused = () => context.unusedFirst(entry.candidate_fields.filter((name) => !items(slot).includes(name)));
  return list(slot, {
    noun: "field",
    row: line((item) => control(item, { ...entry, optional: false }, context)),
    fresh: unused().length > 0 && unused,
    least: entry.optional ? 0 : 1,
  });
}

/** Brings the lists of names up to date, without a new layout under the user's hands. */
export function showNames(latest) {
  if (same(latest, names)) return;
  names = latest;
  document.querySelectorAll(".names").forEach((list) => list.dispatchEvent(new Event("names")));
}

function ruleNames(slot) {
  const offered = () => ({ options: names.map((it) => [it, it]), isWhole: 0 < names.length && names.length < MOST });
  const ticks = () => checklist(slot.id, offered(), slot.value, (list) => slot.set(list.length > 0 ? list : undefined));
  return element("div", { class: "names", onnames: ({ target }) => target.replaceChildren(ticks()) }, ticks());
}

function texts(slot, entry, context) {
  if (slot.path.endsWith(".selector.names")) return ruleNames(slot);
  const normal = Object.keys(context.colors).filter((name) => name.endsWith("_normal"));
  const fresh = () => [isColor(slot) ? (normal.findLast((name) => !items(slot).includes(name)) ?? "gray") : ""];
  const row = line((item) => textOrColor(item, {}, context));
  return list(slot, { noun: isColor(slot) ? "colour" : singular(slot), row, fresh });
}

const singular = (slot) => inWords(slot.key).toLowerCase().replace(/s$/, "");

function tables(slot, entry, context) {
  const fields = (item) => {
    // A lone value stands for a table with just the first key.
    if (!isTable(item.value)) item.put({ [Object.keys(entry.keys)[0]]: item.value });
    return parameters(item, entry.keys, context);
  };
  // To leave out a list that has a default is not to empty it.
  const empty = Array.isArray(entry.default_value) ? [] : undefined;
  if (empty && !isGiven(slot.value)) slot.put(structuredClone(entry.default_value));
  const counted = Object.entries(entry.keys).filter(([, { type, optional }]) => type === "aggregation" && !optional);
  const fresh = () => [Object.fromEntries(counted.map(([key]) => [key, { function: "count" }]))];
  return list(slot, { noun: singular(slot), row: card(fields), fresh, empty });
}

function flagOrTables(slot, entry, context) {
  const isList = isGiven(slot.value) && typeof slot.value !== "boolean";
  const options = [...controls.THREE_WAYS, ["list", "One by one"]];
  const choose = (mode) => slot.reshape(mode === "list" ? [{}] : mode);
  const mode = controls.select(slot.id, options, isList ? "list" : slot.value, choose);
  const name = inWords(slot.key);
  return element("div", { class: "stack" }, controls.labelled(name, mode), isList && tables(slot, entry, context));
}

export function colorRules(slot, { selectors, assigners }, context) {
  const part = (place, name, kinds) => {
    if (!isTable(place.value)) place.put({ type: place.value ?? Object.keys(kinds)[0] });
    const choose = (type) => {
      const kept = Object.entries(place.value).filter(([key]) => key in kinds[type].options);
      place.reshape({ type, ...Object.fromEntries(kept) });
    };
    const [type, kind] = [place.at("type"), kinds[place.value.type]];
    const options = Object.keys(kinds).map((known) => [known, inWords(known)]);
    const control = controls.select(type.id, options, type.value, choose);
    return [controls.field(type, name, kind?.description, control), ...parameters(place, kind?.options ?? {}, context)];
  };
  const fields = (rule) => {
    if (!isTable(rule.value)) rule.put({});
    return [...part(rule.at("selector"), "Which", selectors), ...part(rule.at("assigner"), "How", assigners)];
  };
  const rules = list(slot, { noun: "rule", row: card(fields), fresh: () => [{}] });
  return controls.field(slot, "Colour rules", "A later rule paints over an earlier one.", rules);
}
