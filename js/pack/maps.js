// Writes the fine maps into the package: node maps.js MAPS_FOLDER LIB_FOLDER
// They become JavaScript modules, which every runtime and bundler loads on demand with no set-up.

import { mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const [maps, lib] = process.argv.slice(2);

mkdirSync(join(lib, "maps"));
const names = readdirSync(maps).flatMap((file) => file.match(/^(.*)_50m\.bin$/)?.[1] ?? []).sort();
for (const name of names) {
  const base64 = readFileSync(join(maps, `${name}_50m.bin`), "base64");
  writeFileSync(join(lib, "maps", `${name}.js`), `export default "${base64}";\n`);
}
const loaders = names.map((name) => `  "${name}": () => import("./maps/${name}.js"),\n`);
writeFileSync(join(lib, "maps.js"), `export const MAPS = {\n${loaders.join("")}};\n`);
