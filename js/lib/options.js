// Checks the names and types of options, which JSON would lose. The module checks their values.

import { StillplotError } from "./error.js";
import { isBytes, typeOf } from "./values.js";

/** @typedef {[expected: string, test: (value: any) => boolean]} Rule */

/** @type {Record<string, Rule>} */
const { TEXT, FLAG, POSITIVE } = {
  TEXT: ["a string", (value) => typeof value === "string"],
  FLAG: ["true or false", (value) => typeof value === "boolean"],
  POSITIVE: ["a number above 0", (value) => Number.isFinite(value) && value > 0],
};

/** @type {Record<keyof import("./index.js").PlanOptions, Rule>} */
export const PLAN_OPTIONS = {
  columns: ["an object with each column's type", (value) => typeOf(value) === "Object"],
  dialect: TEXT,
  table: TEXT,
};

/** @type {Record<keyof import("./index.js").RenderOptions, Rule>} */
export const RENDER_OPTIONS = {
  format: TEXT,
  width: POSITIVE,
  height: POSITIVE,
  size: TEXT,
  scale: POSITIVE,
  dpi: POSITIVE,
  preset: TEXT,
  transparent: FLAG,
  theme: ["a theme's name or its keys", (value) => ["String", "Object"].includes(typeOf(value))],
  locale: TEXT,
  fit: FLAG,
  fonts: ["a list of the bytes of font files", (value) => Array.isArray(value) && value.every(isBytes)],
  svgText: TEXT,
  pngCompression: TEXT,
  pdfStandard: TEXT,
  plotly: ["3 or 4", (value) => value === 3 || value === 4],
  strict: FLAG,
  results: ["rows, or the rows of each query", (value) => ["Array", "String", "Object"].includes(typeOf(value))],
  query: ["a function", (value) => typeof value === "function"],
  ...PLAN_OPTIONS,
};

/**
 * The options that are set, as the module takes them.
 * @param {unknown} options
 * @param {Record<string, Rule>} rules
 * @returns {Record<string, any>}
 */
export function checked(options, rules) {
  if (typeOf(options) !== "Object") {
    const help = 'write them as in `{ format: "svg" }`';
    throw new StillplotError("invalid", `the options must be an object, but are ${typeOf(options)}`, { help });
  }
  const entries = Object.entries(/** @type {object} */ (options)).filter(([, value]) => (value ?? null) !== null);
  for (const [name, value] of entries) {
    const key = `options.${name}`;
    if (!Object.hasOwn(rules, name)) {
      const help = `the options are ${Object.keys(rules).join(", ")}`;
      throw new StillplotError("invalid", `\`${name}\` is not an option`, { key, help });
    }
    const [expected, test] = rules[name];
    if (!test(value)) throw new StillplotError("invalid", `\`${name}\` must be ${expected}`, { key });
  }
  const set = Object.fromEntries(entries);
  if ("dialect" in set !== "table" in set || (set.query && !("table" in set))) {
    const key = "dialect" in set ? "options.table" : "options.dialect";
    throw new StillplotError("invalid", "SQL needs both a `dialect` and a `table`", { key });
  }
  if (set.query && "results" in set) {
    throw new StillplotError("invalid", "give `query` or `results`, but not both", { key: "options.query" });
  }
  const columns = Object.entries(set.columns ?? {}).map(([name, stored]) => [name, { stored }]);
  return { ...set, columns: Object.fromEntries(columns) };
}
