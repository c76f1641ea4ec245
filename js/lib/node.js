// The entry for Node, which reads the module from beside this file.

import { readFile } from "node:fs/promises";

import { api } from "./api.js";
import { compile } from "./engine.js";

export { StillplotError } from "./error.js";
export const { init, plan, render } = api(async (source = new URL("./stillplot.wasm", import.meta.url)) => {
  const place = typeof source === "string" && /^(https?|file|data):/.test(source) ? new URL(source) : source;
  const isFile = typeof place === "string" || (place instanceof URL && place.protocol === "file:");
  return compile(isFile ? await readFile(place) : place);
});
