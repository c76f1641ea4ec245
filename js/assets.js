// Writes the package's built files: node assets.js MODULE MAPS_FOLDER LIB_FOLDER

import { mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const [module, maps, lib] = process.argv.slice(2);
const [HEADER_BYTES, CUSTOM_SECTION, EXPORT_SECTION] = [8, 0, 7];

/** Reads the LEB128 numbers and the runs of bytes that a module is made of. */
function reader(bytes) {
  let at = 0;
  const take = (count) => bytes.subarray(at, (at += count));
  const number = () => {
    const [byte] = take(1);
    return byte < 128 ? byte : byte - 128 + 128 * number();
  };
  return { take, number, isDone: () => at >= bytes.length };
}

const leb128 = (number) => (number < 128 ? [number] : [(number % 128) + 128, ...leb128(number >>> 7)]);

function ownExports(section) {
  const { take, number } = reader(section);
  const all = Array.from({ length: number() }, () => ({ name: take(number()), kind: number(), index: number() }));
  const own = all.filter(({ name }) => /^(memory$|stillplot_)/.test(name.toString()));
  const written = own.flatMap(({ name, kind, index }) => [...leb128(name.length), ...name, kind, ...leb128(index)]);
  return Buffer.from([...leb128(own.length), ...written]);
}

/** Without the functions' names, and the exports and notes that wasm-bindgen, which plotters links, leaves behind. */
function trimmed(bytes) {
  const { take, number, isDone } = reader(bytes);
  const kept = [take(HEADER_BYTES)];
  while (!isDone()) {
    const [id, section] = [number(), take(number())];
    const content = id === EXPORT_SECTION ? ownExports(section) : section;
    if (id !== CUSTOM_SECTION) kept.push(Buffer.from([id, ...leb128(content.length)]), content);
  }
  return Buffer.concat(kept);
}

writeFileSync(join(lib, "stillplot.wasm"), trimmed(readFileSync(module)));

// As JavaScript modules, which every runtime and bundler loads on demand with no set-up.
mkdirSync(join(lib, "maps"));
const names = readdirSync(maps).flatMap((file) => file.match(/^(.*)_50m\.bin$/)?.[1] ?? []).sort();
for (const name of names) {
  const base64 = readFileSync(join(maps, `${name}_50m.bin`), "base64");
  writeFileSync(join(lib, "maps", `${name}.js`), `export default "${base64}";\n`);
}
const loaders = names.map((name) => `  "${name}": () => import("./maps/${name}.js"),\n`);
writeFileSync(join(lib, "maps.js"), `export const MAPS = {\n${loaders.join("")}};\n`);
