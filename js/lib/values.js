// JavaScript's values as the JSON that the module reads.

import { StillplotError } from "./error.js";

const MIDNIGHT = "T00:00:00.000Z";

const encoder = new TextEncoder();

/**
 * By its tag, since a test runner's or a frame's objects are no instances of our classes.
 * @param {unknown} value
 */
export function typeOf(value) {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

/**
 * @param {unknown} value
 * @returns {value is Uint8Array | ArrayBuffer}
 */
export function isBytes(value) {
  return ["Uint8Array", "ArrayBuffer"].includes(typeOf(value));
}

/**
 * A spec or a figure as a file's bytes.
 * @param {unknown} input
 */
export function inputBytes(input) {
  if (typeof input === "string") return encoder.encode(input);
  if (isBytes(input)) return ArrayBuffer.isView(input) ? input : new Uint8Array(input);
  if (typeOf(input) === "Object") return encoder.encode(toJson(input, null));
  const help = Array.isArray(input) ? "put a list of traces under `data`" : "give an object, or its JSON, TOML or YAML";
  throw new StillplotError("invalid", `expected a Plotly figure or a spec, but got ${typeOf(input)}`, { help });
}

/**
 * `JSON.stringify` alone would write a typed array as an object and a day with a time, and refuse a bigint.
 * @param {unknown} value
 * @param {string | null} key
 */
export function toJson(value, key) {
  try {
    return JSON.stringify(value, function (name, item) {
      if (typeof item === "string") {
        return item.endsWith(MIDNIGHT) && typeOf(this[name]) === "Date" ? item.slice(0, -MIDNIGHT.length) : item;
      }
      if (typeof item === "bigint") return Number.isSafeInteger(Number(item)) ? Number(item) : String(item);
      return ArrayBuffer.isView(item) ? Array.from(/** @type {Uint8Array} */ (item)) : item;
    });
  } catch (cause) {
    const why = /** @type {Error} */ (cause).message.split("\n")[0];
    throw new StillplotError("invalid", `this can't be written as JSON: ${why}`, { key, cause });
  }
}

/**
 * The rows of each query, as pairs of a name and text.
 * @param {import("./index.js").RenderOptions["results"] & {}} results
 */
export function resultTexts(results) {
  const queries = typeof results === "string" || Array.isArray(results) ? { main: results } : results;
  return Object.entries(queries).map(([name, rows]) => {
    const key = `options.results.${name}`;
    if (typeof rows === "string") return [name, { csv: rows }];
    if (Array.isArray(rows)) return [name, { json: toJson(withLocalDays(rows), key) }];
    const help = "give a list with an object for each row, such as the `rows` of a driver's answer, or CSV";
    throw new StillplotError("invalid", `expected rows, but got ${typeOf(rows)}`, { key, help });
  });
}

/**
 * Some drivers return a date as local midnight, which east of Greenwich is the day before in UTC. So a column that
 * holds only local midnights is read as those days.
 * @param {any[]} rows
 */
function withLocalDays(rows) {
  if (!rows.every((row) => typeOf(row) === "Object")) return rows;
  /** @param {Date} date */
  const isMidnight = (date) => new Date(date).setHours(0, 0, 0, 0) === date.getTime();
  const days = Object.keys(rows[0] ?? {}).filter((name) =>
    rows.every(({ [name]: cell }) => (cell ?? null) === null || (typeOf(cell) === "Date" && isMidnight(cell))),
  );
  /** @param {Date} date */
  const day = (date) => new Date(new Date(0).setUTCFullYear(date.getFullYear(), date.getMonth(), date.getDate()));
  return rows.map((row) => {
    const read = days.map((name) => [name, row[name] && day(row[name])]);
    return { ...row, ...Object.fromEntries(read) };
  });
}
