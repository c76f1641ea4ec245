// Writes the built module as the package has it: node module.js FROM TO [WASM_OPT]
// Given binaryen's wasm-opt, it also reorders the functions and tidies them. Its usual optimisations
// would make the gzipped file larger.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";

import { alikeTogether } from "./order.js";

const HEADER_BYTES = 8;
const [CUSTOM_SECTION, EXPORT_SECTION, CODE_SECTION] = [0, 7, 10];
const FUNCTION_NAMES = 1;
const CLEAN_UP = [
  "--remove-unused-module-elements", "--duplicate-function-elimination", "--vacuum", "--remove-unused-brs",
  "--optimize-instructions", "--simplify-locals", "--coalesce-locals", "--merge-blocks", "--vacuum", "--reorder-locals",
];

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
const sized = (bytes) => Buffer.concat([Buffer.from(leb128(bytes.length)), Buffer.from(bytes)]);
const list = (items) => Buffer.concat([Buffer.from(leb128(items.length)), ...items.map((item) => Buffer.from(item))]);
const section = (id, content) => Buffer.concat([Buffer.from([id]), sized(content)]);

/** Without the thousands of exports of wasm-bindgen, which plotters links. */
function ownExports(content) {
  const { take, number } = reader(content);
  const all = Array.from({ length: number() }, () => ({ name: take(number()), kind: number(), index: number() }));
  const own = all.filter(({ name }) => /^(memory$|stillplot_)/.test(name.toString()));
  return list(own.map(({ name, kind, index }) => [...sized(name), kind, ...leb128(index)]));
}

/** A section that names each function by the place that it should have. */
function placesAsNames(code, imports) {
  const { take, number } = reader(code);
  const names = [];
  for (const [place, index] of alikeTogether(Array.from({ length: number() }, () => take(number()))).entries()) {
    names[index] = [...leb128(imports + index), ...sized(Buffer.from(`f${String(place).padStart(7, "0")}`))];
  }
  return section(CUSTOM_SECTION, Buffer.concat([sized(Buffer.from("name")), section(FUNCTION_NAMES, list(names))]));
}

const [from, to, wasmOpt] = process.argv.slice(2);
const built = readFileSync(from);
const { take, number, isDone } = reader(built);
const kept = [take(HEADER_BYTES)];
const names = [];
while (!isDone()) {
  const [id, content] = [number(), take(number())];
  // wasm-opt needs the list of features. No other custom section is of use.
  if (id === CUSTOM_SECTION && !content.subarray(0, 16).includes("target_features")) continue;
  kept.push(section(id, id === EXPORT_SECTION ? ownExports(content) : content));
  if (id === CODE_SECTION && wasmOpt) {
    names.push(placesAsNames(content, WebAssembly.Module.imports(new WebAssembly.Module(built)).length));
  }
}
writeFileSync(to, Buffer.concat([...kept, ...names]));
const passes = ["--reorder-functions-by-name", ...CLEAN_UP];
if (wasmOpt) execFileSync(wasmOpt, [...passes, to, "-o", to], { stdio: "inherit" });
