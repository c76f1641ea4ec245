// Puts the server's wording, which speaks of a spec's keys and the command's flags, into the words of the form.

import { element } from "./dom.js";

/** The keys of a filter and of a field's settings, as their controls are named. */
const RENAMED = { min: "From", max: "To", last: "In the last", suggested_validation: "Stands for" };

let [keys, fields] = [new Set(), []];

/** `sort_by_value` as "Sort by value". */
export const inWords = (key) => capitalised(key.replaceAll("_", " ").replace(/\bcolor/, "colour"));

const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** Learns which words are keys or choices. Those that are also a field of the table stay as they are. */
export function learnWords(about) {
  const wordsOf = (entries = {}) =>
    Object.entries(entries).flatMap(([key, entry]) => [
      key,
      ...(entry.choices ?? []),
      ...wordsOf(entry.keys ?? entry.options),
    ]);
  const parts = about.strategies.flatMap((it) => [it.variables, it.options, it.colors.selectors, it.colors.assigners]);
  const others = [...about.functions, ...about.strategies.map(({ name }) => name), ...Object.keys(RENAMED)];
  keys = new Set([...[about.settings, ...parts].flatMap(wordsOf), ...others, "filter", "color_rules"]);
  fields = about.fields;
}

function named(code) {
  if (fields.includes(code)) return code;
  if (keys.has(code)) return Object.hasOwn(RENAMED, code) ? RENAMED[code] : inWords(code);
  const [, field, setting] = /^fields\.(.+)\.(\w+)$/.exec(code) ?? [];
  if (field) return `Field settings › ${field} › ${RENAMED[setting] ?? inWords(setting)}`;
  const [, key, value] = /^(\w+) = "?([^"]*)"?$/.exec(code) ?? [];
  if (!keys.has(key)) return code;
  return value === "true" ? named(key) : `${named(key)}: ${value === "false" ? "Off" : named(value)}`;
}

/** The server has names between backticks. */
export function prose(text) {
  const spoken = text
    .replace(/ \((--[a-z-]+|`strategy = "\w+"`)\)/g, "")
    .replace(/set (`\w+`) to true/g, "turn on $1")
    .replace(/`\w+ = \[([^,`]+), ([^,`]+)\]`/g, "From $1 To $2");
  const pieces = capitalised(spoken).split("`");
  return pieces.map((piece, index) => (index % 2 ? element("code", {}, named(piece)) : piece));
}
