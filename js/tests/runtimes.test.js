// The same work in each runtime, whose bytes must be the command's.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname } from "node:path";
import { test } from "node:test";

import { FIGURE, FORMATS, digest, drawnByCommand, tool } from "./support.js";

const LIB = "node_modules/stillplot/lib";
const MAP = { data: [{ type: "choropleth", locations: ["PER"], z: [1] }] };
const FINE = { ...MAP, layout: { geo: { scope: "south america", resolution: 50 } } };
const WORK = `
  import { plan, render } from "stillplot";
  export async function work() {
    const files = await Promise.all([
      ...${JSON.stringify(FORMATS)}.map((format) => render(${JSON.stringify(FIGURE)}, { format })),
      render(${JSON.stringify(FINE)}, { format: "svg" }),
    ]);
    const table = { columns: { a: "text" }, dialect: "duckdb", table: "t" };
    const { main } = await plan({ strategy: "pie", category_variables: ["a"], aggregation: "count" }, table);
    const refusal = await render("{").catch((error) => error.name);
    return { files: files.map(({ bytes }) => [...bytes]), sql: main.sql, refusal };
  }`;
const RIGHT = [...drawnByCommand(FIGURE, FORMATS).digests, ...drawnByCommand(FINE, ["svg"]).digests];
writeFileSync("work.js", WORK);

function assertRight({ files, sql, refusal }) {
  assert.deepEqual(files.map((bytes) => digest(Buffer.from(bytes))), RIGHT);
  assert.match(sql, /^SELECT .* FROM "t"/s);
  assert.equal(refusal, "StillplotError");
}

const bundle = (contents, options) =>
  tool("esbuild").build({ stdin: { contents, resolveDir: "." }, bundle: true, format: "esm", ...options });

test("Node, bundled to CommonJS, with the module's path given", async () => {
  const main = `
    import { init } from "stillplot";
    import { work } from "./work.js";
    init("moved.wasm").then(work).then((done) => console.log(JSON.stringify(done)));`;
  await bundle(main, { platform: "node", format: "cjs", outfile: "bundle.cjs", logLevel: "error" });
  copyFileSync(new URL(import.meta.resolve("stillplot/stillplot.wasm")), "moved.wasm");
  assertRight(JSON.parse(execFileSync(process.execPath, ["bundle.cjs"], { maxBuffer: Infinity })));
});

test("Chromium, with no bundler", async (context) => {
  const TYPES = { ".js": "text/javascript", ".wasm": "application/wasm" };
  const files = ["/work.js", ...readdirSync(LIB, { recursive: true }).map((name) => `/${LIB}/${name}`)];
  const page = `<script type="importmap">{"imports": {"stillplot": "/${LIB}/browser.js"}}</script>`;
  const server = createServer(({ url }, response) => {
    response.setHeader("content-type", TYPES[extname(url)] ?? "text/html");
    response.end(files.includes(url) ? readFileSync(`.${url}`) : page);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  context.after(() => server.close());
  const executablePath = execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const browser = await tool("playwright-core").chromium.launch({ executablePath });
  context.after(() => browser.close());
  const tab = await browser.newPage();
  await tab.goto(`http://127.0.0.1:${server.address().port}/`);
  assertRight(JSON.parse(await tab.evaluate('import("/work.js").then(({ work }) => work()).then(JSON.stringify)')));
});

test("workerd, bundled under its export condition, with no Node compatibility", async (context) => {
  const main = 'import { work } from "./work.js"; export default { fetch: async () => Response.json(await work()) };';
  const copied = { loader: { ".wasm": "copy" }, assetNames: "[name]" };
  await bundle(main, { conditions: ["workerd"], outfile: "worker/main.js", ...copied });
  writeFileSync(
    "worker/config.capnp",
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [(name = "main", worker = (compatibilityDate = "2025-01-01", modules = [
        (name = "main.js", esModule = embed "main.js"), (name = "stillplot.wasm", wasm = embed "stillplot.wasm")]))],
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")]);`,
  );
  const flags = ["serve", "worker/config.capnp", "--control-fd=3"];
  const workerd = spawn(tool("workerd").default, flags, { stdio: ["ignore", "inherit", "inherit", "pipe"] });
  context.after(() => workerd.kill("SIGKILL"));
  const [listening] = await Promise.race([once(workerd.stdio[3], "data"), once(workerd, "exit")]);
  const ask = async () => (await fetch(`http://127.0.0.1:${JSON.parse(listening).port}/`)).json();
  // Requests that arrive together share the start, and a later one finds it done.
  for (const done of [...(await Promise.all([ask(), ask()])), await ask()]) assertRight(done);
});
