// The controls of `filter` and `fields`: a card for each field, or JSON for those who prefer it.

import { checklist } from "./checklist.js";
import * as controls from "./controls.js";
import { element } from "./dom.js";
import { line, list, tool } from "./lists.js";
import { isGiven, isTable, only } from "./spec.js";
import { inWords } from "./words.js";

const TYPES = ["text", "boolean", "integer", "float", "date", "timestamp"];
const MEANINGS = [["year", "Years"], ["month", "Months"], ["iso_a2", "Country codes"], ["us_state", "US states"]];
const EXAMPLES = { filter: '{"region": ["North"], "price": {"min": 5}}', fields: '{"price": {"unit": "USD"}}' };

/** The keys that are shown as JSON. */
const asJson = new Set();
/** The test that was chosen for a field. An empty condition doesn't tell. */
const chosenTests = new Map();

export const filter = (root, context) =>
  byField(root.at("filter"), "Filter", "Filter by…", context, (slot) => condition(slot, root, context));

export const settings = (root, context) =>
  byField(root.at("fields"), "Field settings", "Change a field…", context, (slot) => setting(slot, context));

function byField(slot, name, invitation, context, fieldsOf) {
  const given = slot.value ?? {};
  if (!isTable(given) || controls.drafts.has(slot.path)) asJson.add(slot.key);
  const isJson = asJson.has(slot.key);
  const onclick = () => {
    asJson[isJson ? "delete" : "add"](slot.key);
    slot.reshape(slot.value);
  };
  const toggle = { id: `${slot.id}:json`, type: "button", class: "link", onclick };
  const card = (field) => {
    const item = slot.at(field);
    const rest = () => only(given, (other) => other !== field);
    const remove = () => slot.reshape(Object.keys(given).length > 1 ? rest() : undefined, `${slot.id}:add`);
    return element(
      "div",
      { class: "card", id: item.id, role: "group", "aria-label": field, "data-path": item.path },
      element("div", { class: "row" }, element("span", {}, field), tool(item.id, "Remove", field, remove)),
      element("div", { class: "fields" }, fieldsOf(item)),
    );
  };
  const unused = context.fields.filter((field) => !Object.hasOwn(given, field)).map((field) => [field, field]);
  const add = (field) => slot.reshape({ ...given, [field]: {} }, `${slot.id}.${field}`);
  const adder = controls.select(`${slot.id}:add`, [[undefined, invitation], ...unused], undefined, add);
  const parts = isJson
    ? [controls.labelled(`${name} as JSON`, controls.json(slot, EXAMPLES[slot.key]))]
    : [...Object.keys(given).map(card), controls.labelled(invitation, adder)];
  const other = element("button", toggle, isJson ? "Use the controls" : "Edit as JSON");
  return controls.field(slot, name, null, element("div", { class: "stack" }, parts, other));
}

/** Undefined for an empty condition, and "json" for one that no control shows whole. */
function testOf(given) {
  if (!isTable(given)) return "one_of";
  const keys = Object.keys(given);
  if (keys.length === 0) return undefined;
  if (keys.every((key) => key === "min" || key === "max")) return "between";
  const lone = { not: "none_of", last: "last", missing: given.missing ? "missing" : "present" }[keys[0]];
  return (keys.length === 1 && lone) || "json";
}

function condition(slot, root, context) {
  const { values = [], count, min, max } = context.values[slot.key] ?? {};
  const [type, isDate] = [context.types[slot.key], context.dates.includes(slot.key)];
  const hasRange = isDate || type === "integer" || type === "float";
  const isListed = !hasRange || (type === "integer" && count <= 24);
  const given = slot.holder[slot.key];
  const test = testOf(given) ?? chosenTests.get(slot.key) ?? (isListed ? "one_of" : "between");
  const tests = [
    ["one_of", "Is one of"],
    ["none_of", "Is not one of"],
    (hasRange || test === "between") && ["between", "Is between"],
    (isDate || test === "last") && ["last", "Is in the last"],
    ["present", "Has a value"],
    ["missing", "Has no value"],
    test === "json" && ["json", "Meets these conditions"],
  ].filter(Boolean);
  const ticked = () => ({ one_of: isTable(slot.value) ? [] : slot.holder[slot.key], none_of: slot.value?.not })[test];
  const listing = (name, list) => (list.length === 0 ? {} : name === "none_of" ? { not: list } : list);
  const choose = (name) => {
    chosenTests.set(slot.key, name);
    // No clock is read, so the stretch ends where the table does.
    if (name === "last" && isGiven(max)) root.value.as_of ??= type === "integer" ? `${max}-12-31` : max.slice(0, 10);
    const fresh = { between: {}, last: { last: "12 months" }, present: { missing: false }, missing: { missing: true } };
    slot.reshape(fresh[name] ?? listing(name, ticked() === undefined ? [] : [ticked()].flat()));
  };
  const ticks = () => {
    const offered = { options: values, isWhole: values.length === count };
    return controls.labelled("Values", checklist(`${slot.id}:values`, offered, ticked(), (list) => {
      chosenTests.set(slot.key, test);
      slot.set(listing(test, list));
    }));
  };
  const bound = (key, name, end) => controls.field(slot.at(key), name, null, controls.position(slot.at(key), end));
  const body = {
    one_of: ticks,
    none_of: ticks,
    between: () => {
      chosenTests.set(slot.key, test);
      const ends = [bound("min", "From", { default_value: min }), bound("max", "To", { default_value: max })];
      return element("div", { class: "row top" }, ends);
    },
    last: () => bound("last", "In the last", { default_value: "12 months" }),
    json: () => controls.labelled("Conditions as JSON", controls.json(slot, null, {})),
  }[test];
  return [controls.labelled("Test", controls.select(`${slot.id}:test`, tests, test, choose)), body?.()];
}

function setting(slot, context) {
  if (!isTable(slot.value)) return [controls.labelled("Settings as JSON", controls.json(slot, null, {}))];
  const text = (key, example) =>
    controls.field(slot.at(key), inWords(key), null, controls.text(slot.at(key), { default_value: example }));
  const choice = (key, name, options) => {
    const place = slot.at(key);
    const all = [[undefined, "Automatic"], ...options];
    return controls.field(place, name, null, controls.select(place.id, all, place.value, (value) => place.set(value)));
  };
  return [
    text("label", inWords(slot.key)),
    element("div", { class: "row top" }, text("unit"), text("format", "Such as $,.0f")),
    element(
      "div",
      { class: "row top" },
      choice("type", "Type", TYPES.map((type) => [type, inWords(type)])),
      choice("suggested_validation", "Stands for", MEANINGS),
    ),
    order(slot.at("order"), context.values[slot.key]?.values ?? []),
  ];
}

function order(slot, values) {
  const options = values.filter(([value]) => isGiven(value)).map(([value, label]) => [String(value), label]);
  const isList = Array.isArray(slot.value);
  const unused = () => options.find(([value]) => !slot.value.map(String).includes(value))?.[0];
  const modes = [[undefined, "Automatic"], ["first_seen", "As in the table"]];
  if (options.length > 0 || isList) modes.push(["list", "These first"]);
  const choose = (mode) => slot.reshape(mode === "list" ? options.slice(0, 12).map(([value]) => value) : mode);
  const mode = controls.labelled("Order", controls.select(slot.id, modes, isList ? "list" : slot.value, choose));
  const row = line((item) => controls.select(item.id, options, String(item.value), (value) => item.set(value)));
  const rows = isList && list(slot, { noun: "value", row, fresh: isGiven(unused()) && (() => [unused()]) });
  return controls.field(slot, "Order", null, element("div", { class: "stack" }, mode, rows));
}
