// Lays out the form. Which fields it has comes from the server's description of the strategy.

import { field, json, select } from "./controls.js";
import { byId, element } from "./dom.js";
import { colorRules, parameters } from "./lists.js";
import * as rows from "./rows.js";
import { isTable, only } from "./spec.js";
import { inWords } from "./words.js";

/** The shared options that have a section of their own. */
const TITLES = ["title", "subtitle", "caption", "description"];
const GUIDES = ["reference_lines", "reference_bands", "notes"];
/** The options that change the numbers, and so stand with the variables. */
const NUMBERS = ["columns", "period", "calculate", "window"];

const opened = new Set();

/** `offer` is what the server holds, and `about` its strategies for this table. */
export function showForm(root, { offer, about, changeTable, changeStrategy }, focus) {
  const { id, selectionStart: caret } = document.activeElement ?? {};
  const strategy = about.strategies.find(({ name }) => name === root.value.strategy);
  const theme = offer.themes.find(({ name }) => name === root.value.theme) ?? offer.themes[0];
  const isUsed = (name) => Object.values(root.value).flat().some((value) => (value?.field ?? value) === name);
  const unusedFirst = (names) => names.toSorted((a, b) => isUsed(a) - isUsed(b));
  const context = { ...about, colors: theme.colors, unusedFirst };
  const declared = (entries) => parameters(root, entries, context);
  const { alt, locale, width, height } = about.settings;
  // A variable with no short flag is a rare one.
  const variables = only(strategy.variables, (_, { alias, optional }) => alias || !optional);
  const titles = only(strategy.options, (key) => TITLES.includes(key));
  const labels = only(strategy.options, (key, { type }) => type === "text" && key.endsWith("_label"));
  const guides = only(strategy.options, (key) => GUIDES.includes(key));
  const numbers = only(strategy.options, (key) => NUMBERS.includes(key));
  const asOf = only(strategy.options, (key) => key === "as_of");
  const options = only(strategy.options, (key) => ![titles, labels, guides, numbers, asOf].some((it) => key in it));
  const takesRules = Object.keys(strategy.colors.assigners).length > 0;
  const sections = [
    element(
      "div",
      { class: "section" },
      element(
        "div",
        { class: "fields" },
        tableField(root.at("data"), offer, changeTable),
        strategyField(root.at("strategy"), about.strategies, strategy, changeStrategy),
      ),
    ),
    element("div", { class: "section" }, element("div", { class: "fields" }, declared({ ...variables, ...numbers }))),
    section("Rows and fields", [rows.filter(root, context), ...declared(asOf), rows.settings(root, context)]),
    section("Options", declared({ ...options, ...only(strategy.variables, (key) => !(key in variables)) })),
    section("Labels", declared({ ...titles, ...labels, alt })),
    section("Guides and notes", declared(guides)),
    section("Colours", takesRules ? [colorRules(root.at("color_rules"), strategy.colors, context)] : []),
    section("Theme, language and size", [
      themeField(root.at("theme"), offer),
      ...declared({ locale: { ...locale, suggestions: "locales", default_value: "en" }, width, height }),
    ]),
  ].filter(Boolean);
  sections.push(section("Other keys", otherFields(root, sections)));
  const languages = new Intl.DisplayNames("en", { type: "language" });
  byId("form").replaceChildren(
    ...sections.filter(Boolean),
    suggestions("locales", offer.locales, (tag) => languages.of(tag)),
    suggestions("colors", Object.keys(theme.colors), (name) => theme.colors[name]),
  );
  showCounts(root.value);
  const target = byId(focus ?? id);
  (target?.querySelector("input, select") ?? target)?.focus({ preventScroll: !focus });
  if (!focus && typeof target?.selectionStart === "number") target.setSelectionRange(caret, caret);
}

/** Says on each closed section how many of its keys are set. */
export function showCounts(spec) {
  for (const details of byId("form").querySelectorAll("details")) {
    const fields = [...details.querySelectorAll(":scope > .fields > [data-path]")];
    details.querySelector(".count").textContent = fields.filter(({ dataset }) => dataset.path in spec).length || "";
  }
}

function section(name, fields) {
  // `toggle` comes late, when the form may have been laid out anew.
  const onclick = ({ currentTarget }) => (currentTarget.parentNode.open ? opened.delete(name) : opened.add(name));
  const ontoggle = ({ target }) => target.isConnected && target.open && opened.add(name);
  const count = element("span", { class: "count", title: "Keys that are set" });
  const summary = element("summary", { id: `section:${name}`, onclick }, name, count);
  const attributes = { class: "section", open: opened.has(name), ontoggle };
  return fields.length > 0 && element("details", attributes, summary, element("div", { class: "fields" }, fields));
}

function suggestions(id, values, label) {
  return element("datalist", { id }, values.map((value) => element("option", { value }, label(value))));
}

function tableField(slot, offer, changeTable) {
  const options = offer.tables.map((name) => [name, name]);
  if (Array.isArray(slot.value)) options.unshift([slot.value, "The spec's own rows"]);
  return field(slot, "Table", null, select(slot.id, options, slot.value, changeTable));
}

function strategyField(slot, strategies, chosen, changeStrategy) {
  const pill = ({ name, title, variables }) => {
    const isUnfillable = (entry) => !entry.optional && entry.type.startsWith("field") && !entry.candidate_fields.length;
    const lack = Object.values(variables).find(isUnfillable);
    const checked = name === chosen.name;
    const attributes = { id: `${slot.id}:${name}`, type: "radio", name: slot.path, value: name, checked };
    const onchange = () => changeStrategy(name);
    const input = element("input", { ...attributes, disabled: Boolean(lack) && !checked, onchange });
    const why = lack && `The table has no ${inWords(lack.role).toLowerCase()} field`;
    return element("label", { title: why }, input, title.replace(/ chart$/i, ""));
  };
  const pills = element("div", { class: "pills", role: "radiogroup", onkeydown: browse }, strategies.map(pill));
  return field(slot, "Chart", chosen.description, pills);
}

/** Arrow keys only move among the charts, where a browser would apply each. Space or Enter takes one. */
function browse(event) {
  const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
  if (event.altKey || event.metaKey || !(step || event.key === "Enter")) return;
  event.preventDefault();
  const pills = [...event.currentTarget.querySelectorAll("input:enabled")];
  if (step) pills.at((pills.indexOf(event.target) + step) % pills.length).focus();
  else event.target.click();
}

function themeField(slot, offer) {
  const options = offer.themes.map(({ name }) => [name, inWords(name)]);
  if (isTable(slot.value)) options.unshift([slot.value, "The spec's own theme"]);
  const usual = offer.themes[0].name;
  const choose = (theme) => slot.reshape(theme === usual ? undefined : theme);
  return field(slot, "Theme", null, select(slot.id, options, slot.value ?? usual, choose));
}

/** Any key of an opened spec that has no other control, so that it can be changed or cleared. */
function otherFields(root, sections) {
  const shown = sections.flatMap((part) => [...part.querySelectorAll("[data-path]")].map((it) => it.dataset.path));
  const keys = Object.keys(root.value).filter((key) => !shown.includes(key));
  return keys.map((key) => field(root.at(key), inWords(key), "As JSON.", json(root.at(key))));
}
