// The entry for browsers and their workers, which fetch the module from beside this file.

import { api } from "./api.js";
import { compile } from "./engine.js";

export { StillplotError } from "./error.js";
// Bundlers know this form of address, and copy the file.
export const { init, plan, render } = api((source = new URL("./stillplot.wasm", import.meta.url)) => compile(source));
