// The entry for workerd, which compiles no WebAssembly at run time, and hands over an imported module compiled.

import { api } from "./api.js";
import { compile } from "./engine.js";
// @ts-expect-error: the file is built, and has no types.
import module from "./stillplot.wasm";

export { StillplotError } from "./error.js";
export const { init, plan, render } = api((source) => compile(source ?? module));
