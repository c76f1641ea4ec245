// Loads the WebAssembly module and calls it, as js/src/lib.rs describes. It knows nothing of charts.

import { StillplotError } from "./error.js";
import { MAPS } from "./maps.js";

/** @import { WasmSource } from "./index.js" */
/**
 * @typedef {object} Exports
 * @property {WebAssembly.Memory} memory
 * @property {(length: number) => number} stillplot_argument
 * @property {() => void} stillplot_add_map
 * @property {() => void} stillplot_call
 * @property {(part: number) => number} stillplot_answer
 * @property {(part: number) => number} stillplot_answer_length
 */
/** @typedef {{ exports: Exports, maps: Set<string>, fonts: (Uint8Array | ArrayBuffer)[] }} Instance */
/** @typedef {(source?: WasmSource) => Promise<WebAssembly.Module>} Compile */

// An instance's memory never shrinks, so one that a large chart has grown past this is let go.
const MOST_KEPT_BYTES = 96 << 20;

const encoder = new TextEncoder();
const decoder = new TextDecoder();

export class Engine {
  #compile;
  /** @type {Promise<WebAssembly.Module> | undefined} */
  #module;
  /** @type {Promise<void> | undefined} */
  #starting;
  /** @type {Instance | undefined} */
  #instance;
  /** @type {Map<string, Uint8Array>} */
  #maps = new Map();

  /** @param {Compile} compile */
  constructor(compile) {
    this.#compile = compile;
  }

  /** @param {WasmSource | PromiseLike<WasmSource>} [source] */
  async start(source) {
    if (source !== undefined || !this.#module) {
      this.#module = Promise.resolve(source).then(this.#compile);
    }
    const loading = this.#module;
    try {
      const module = await loading;
      if (!this.#instance) await (this.#starting ??= this.#instantiate(module));
    } catch (cause) {
      // The next call tries again.
      if (this.#module === loading) this.#module = undefined;
      const help = "if a bundler has moved it, give its address or its bytes to `init`";
      throw new StillplotError("io", `can't load stillplot.wasm: ${reason(cause)}`, { help, cause });
    }
  }

  /** @param {WebAssembly.Module} module */
  async #instantiate(module) {
    try {
      const { exports } = await WebAssembly.instantiate(module, unusedImports(module));
      if (!("stillplot_call" in exports)) throw new Error("this is another module");
      this.#instance = { exports: /** @type {any} */ (exports), maps: new Set(), fonts: [] };
    } finally {
      this.#starting = undefined;
    }
  }

  /**
   * The answer and the file.
   * @param {string} request
   * @param {Uint8Array} input
   * @param {readonly (Uint8Array | ArrayBuffer)[]} fonts
   * @returns {Promise<[any, Uint8Array<ArrayBuffer>]>}
   */
  async call(request, input, fonts) {
    // A call that was waiting beside this one may have ended the instance.
    while (!this.#instance) await this.start();
    const instance = this.#instance;
    const { exports } = instance;
    const areKnown = fonts.length === instance.fonts.length && fonts.every((font, at) => font === instance.fonts[at]);
    const newFonts = areKnown ? [] : fonts.map((font) => (ArrayBuffer.isView(font) ? font : new Uint8Array(font)));
    try {
      for (const [name, map] of this.#maps) {
        if (instance.maps.has(name)) continue;
        pass(exports, [encoder.encode(name), map]);
        exports.stillplot_add_map();
        instance.maps.add(name);
      }
      pass(exports, [encoder.encode(request), input, ...newFonts]);
      exports.stillplot_call();
    } catch (cause) {
      this.#instance = undefined;
      const why = decoder.decode(part(exports, 0));
      const name = why.match(/^needs the map (.*)/)?.[1];
      if (!name) throw failure(why, cause);
      this.#maps.set(name, await fineMap(name));
      return this.call(request, input, fonts);
    }
    const answer = JSON.parse(decoder.decode(part(exports, 0)));
    if (newFonts.length > 0) instance.fonts = answer.error ? [] : [...fonts];
    if (exports.memory.buffer.byteLength > MOST_KEPT_BYTES) this.#instance = undefined;
    return [answer, part(exports, 1).slice()];
  }
}

/**
 * @param {Exports} exports
 * @param {Uint8Array[]} parts
 */
function pass(exports, parts) {
  for (const bytes of parts) {
    const start = exports.stillplot_argument(bytes.length) >>> 0;
    new Uint8Array(exports.memory.buffer, start, bytes.length).set(bytes);
  }
}

/** @param {string} name */
async function fineMap(name) {
  try {
    return Uint8Array.from(atob((await MAPS[name]()).default), (letter) => letter.charCodeAt(0));
  } catch (cause) {
    throw new StillplotError("io", `can't load maps/${name}.js: ${reason(cause)}`, { cause });
  }
}

/**
 * A view of the instance's memory, which the next call overwrites.
 * @param {Exports} exports
 * @param {number} index
 */
function part(exports, index) {
  const [start, length] = [exports.stillplot_answer(index), exports.stillplot_answer_length(index)];
  return new Uint8Array(exports.memory.buffer, start >>> 0, length >>> 0);
}

/**
 * The error for a trap. A panic leaves its message; running out of memory or of stack leaves none.
 * @param {string} why
 * @param {unknown} cause
 */
function failure(why, cause) {
  if (why.startsWith("panicked")) {
    const help = "this is a bug in stillplot; please report it with the input";
    return new StillplotError("internal", `stillplot failed on this input: ${why}`, { help, cause });
  }
  const help = "draw fewer points, or a smaller image";
  return new StillplotError("limit", `the chart needs more memory or stack than there is (${reason(cause)})`, {
    help,
    cause,
  });
}

/**
 * plotters links wasm-bindgen, for fonts that we never ask it for. Its imports must exist, but none is called.
 * @param {WebAssembly.Module} module
 */
function unusedImports(module) {
  /** @type {Record<string, Record<string, () => never>>} */
  const imports = {};
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    (imports[from] ??= {})[name] = () => {
      throw new Error(`${name} is not available`);
    };
  }
  return imports;
}

/** @param {unknown} cause */
function reason(cause) {
  return cause instanceof Error ? cause.message : String(cause);
}

/**
 * Compiles a module from anything but a file.
 * @param {WasmSource} source
 * @returns {Promise<WebAssembly.Module>}
 */
export async function compile(source) {
  if (source instanceof WebAssembly.Module) return source;
  const given = typeof source === "string" || source instanceof URL ? await fetch(source) : source;
  if (!("arrayBuffer" in given)) return WebAssembly.compile(/** @type {BufferSource} */ (given));
  const response = /** @type {Response} */ (given);
  if (!response.ok) throw new Error(`${response.url} answered ${response.status}`);
  // A browser keeps the compiled code of a stream, but takes a stream only with this type.
  const isStreamable = response.headers.get("content-type") === "application/wasm";
  return isStreamable ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
}
