// The package's functions, which index.d.ts describes. Each runtime's entry says how its module is loaded.

import { Engine } from "./engine.js";
import { StillplotError, inOptions } from "./error.js";
import { PLAN_OPTIONS, RENDER_OPTIONS, checked } from "./options.js";
import { inputBytes, isBytes, resultTexts, toJson } from "./values.js";

/** @import * as Api from "./index.js" */

/**
 * @param {import("./engine.js").Compile} compile
 * @returns {Pick<typeof Api, "init" | "plan" | "render">}
 */
export function api(compile) {
  const engine = new Engine(compile);

  /**
   * @param {object} request
   * @param {unknown} input
   * @param {Api.RenderOptions["fonts"] & {}} fonts
   */
  async function call(request, input, fonts = []) {
    const [{ value, error }, bytes] = await engine.call(toJson(request, "options"), inputBytes(input), fonts);
    if (!error) return { value, bytes };
    // An object's JSON is ours, and so are its lines.
    const isText = typeof input === "string" || isBytes(input);
    throw new StillplotError(error.kind, error.message, { ...error, line: isText ? error.line : null });
  }

  /**
   * @param {unknown} spec
   * @param {Api.PlanOptions} options
   */
  async function plan(spec, options = {}) {
    return (await call({ plan: checked(options, PLAN_OPTIONS) }, spec)).value;
  }

  /** @type {typeof Api.render} */
  async function render(input, options = {}) {
    const { query, fonts = [], ...rest } = checked(options, RENDER_OPTIONS);
    if (query) {
      const { columns, dialect, table } = options;
      rest.results = {};
      // In turn, since one connection runs one query at a time.
      for (const [name, { sql }] of Object.entries(await plan(input, { columns, dialect, table }))) {
        rest.results[name] = await query(sql, name);
      }
    }
    const results = "results" in rest ? resultTexts(rest.results) : null;
    const { value, bytes } = await call({ render: { ...rest, results, fonts: fonts.length > 0 } }, input, fonts);
    for (const warning of value.warnings) warning.message = inOptions(warning.message);
    return { bytes, ...value };
  }

  return { init: (source) => engine.start(source), plan, render };
}
