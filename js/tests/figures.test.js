import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";

import { StillplotError, init, render } from "stillplot";

import { FIGURE, FORMATS, digest, drawnByCommand, inCheckout, text } from "./support.js";

async function assertAsCommand(input, formats, options, flags) {
  const given = typeof input === "string" ? readFileSync(input) : input;
  const drawn = await Promise.all(formats.map((format) => render(given, { ...options, format })));
  assert.deepEqual(drawn.map(({ bytes }) => digest(bytes)), drawnByCommand(input, formats, flags).digests);
}

test("a failed load is an error, and the next call loads the module", async () => {
  await assert.rejects(init("nowhere.wasm"), { name: "StillplotError", kind: "io", message: /nowhere\.wasm/ });
  await assert.rejects(init(new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0])), { message: /another module/ });
  assert.equal((await render(FIGURE)).mediaType, "image/png");
});

for (const file of readdirSync(inCheckout("tests/fixtures/traces"))) {
  test(`${file} has the command's bytes`, () => assertAsCommand(inCheckout("tests/fixtures/traces", file), FORMATS));
}

test("a fine map has the command's bytes", () => {
  const layout = { geo: { scope: "south america", resolution: 50 } };
  return assertAsCommand({ data: [{ type: "choropleth", locations: ["PER"], z: [1] }], layout }, ["svg"]);
});

for (const [options, flags, formats] of [
  [{}, "", ["jpg", "webp", "csv", "plotly.json"]],
  [{ size: "120x80mm", dpi: 144, transparent: true }, "--size 120x80mm --dpi 144 --transparent", FORMATS],
  [{ width: 400, height: 300, scale: 1.5 }, "--size 400x300 --scale 1.5", ["png"]],
  [{ theme: "dark", locale: "de", fit: true }, "--theme dark --locale de --fit", ["svg"]],
  [{ svgText: "live", plotly: 3 }, "--svg-text live --plotly 3", ["svg"]],
  [{ preset: "email" }, "--preset email", ["png"]],
  [{ pngCompression: "smallest" }, "--png-compression smallest", ["png"]],
  [{ pdfStandard: "a-2b,ua-1" }, "--pdf-standard a-2b,ua-1", ["pdf"]],
]) {
  test(`${flags || formats} as the command`, () =>
    assertAsCommand(FIGURE, formats, options, flags.split(" ").filter(Boolean)));
}

test("a picture comes with its size, alt text and warnings", async () => {
  const faulty = { ...FIGURE, data: [{ ...FIGURE.data[0], opacity: 7 }] };
  const { bytes, width, height, alt, warnings } = await render(faulty, { width: 400, scale: 2 });
  const header = new DataView(bytes.buffer);
  assert.deepEqual([width, header.getUint32(16), header.getUint32(20)], [400, 800, 2 * height]);
  assert.match(alt, /Revenue.*North/s);
  assert.deepEqual(warnings.map(({ kind, key }) => [kind, key]), [["invalid", "data[0].opacity"]]);
  await assert.rejects(render(faulty, { strict: true }), { kind: "strict", message: /opacity/ });
});

test("typed arrays, bigints and dates are their values", async () => {
  const csv = async (x, y) => text(await render({ data: [{ x, y }] }, { format: "csv" }));
  const days = ["2024-01-31", "2024-02-29"];
  for (const y of [new Float32Array([3, 5]), new BigInt64Array([3n, 5n]), [3n, 5n]]) {
    assert.equal(await csv(days.map((day) => new Date(day)), y), await csv(days, [3, 5]));
  }
  assert.match(await csv(days, [3, 5]), /2024-02-29,5/);
});

test("given fonts count only for the calls that give them", async () => {
  const path = inCheckout("tests/fonts/variable.ttf");
  const figure = { ...FIGURE, layout: { title: { text: "北" } } };
  const [font, other] = [path, inCheckout("tests/fonts/color.ttf")].map((file) => readFileSync(file));
  const [given, missing] = [["--font", path], []].map((flags) => drawnByCommand(figure, ["pdf"], flags).digests[0]);
  assert.notEqual(given, missing);
  const drawn = async (fonts) => digest((await render(figure, { format: "pdf", fonts })).bytes);
  for (const fonts of [[font], [], [font], [other], [font]]) {
    assert.equal(await drawn(fonts), fonts.includes(font) ? given : missing);
  }
  await assert.rejects(drawn([other, new ArrayBuffer(9)]), { key: "options.fonts[1]" });
  assert.equal(await drawn([font]), given);
  const { warnings } = await render({ layout: { title: { text: "収益" } } });
  assert.match(warnings[0].message, /give one in `fonts`$/);
});

test("bad input is an exception that says where", async () => {
  const circular = { data: [] };
  circular.data.push(circular);
  for (const [input, options, expected] of [
    ['{"data":\n[oops]}', {}, { kind: "invalid", line: 2 }],
    [{ data: [{ type: "heatmapgl" }] }, {}, { kind: "unsupported", line: null, message: /heatmapgl/ }],
    [undefined, {}, { message: /but got Undefined/ }],
    [FIGURE.data, {}, { help: /under `data`/ }],
    ["", {}, { kind: "invalid" }],
    [circular, {}, { message: /circular/ }],
    [FIGURE, "svg", { message: /must be an object/ }],
    [FIGURE, { sacle: 2 }, { key: "options.sacle", help: /scale/ }],
    [FIGURE, { scale: NaN }, { key: "options.scale" }],
    [FIGURE, { format: "gif" }, { key: "options.format", help: /png/ }],
    [FIGURE, { theme: "brand.toml" }, { key: "options.theme" }],
    [FIGURE, { locale: "zz" }, { key: "options.locale" }],
    [FIGURE, { preset: "email", transparent: true }, { message: /opaque/ }],
    [FIGURE, { results: [] }, { message: /takes no results/ }],
    [FIGURE, { scale: 1000 }, { kind: "limit" }],
    [FIGURE, { width: 1e9 }, { message: /20,?000/ }],
  ]) {
    await assert.rejects(render(input, options), StillplotError);
    await assert.rejects(render(input, options), expected);
  }
});

test("an earlier picture outlives later calls, and a grown memory", async () => {
  const first = await render(FIGURE);
  const kept = digest(first.bytes);
  const padded = JSON.stringify(FIGURE).padEnd(100 << 20);
  const [, next] = await Promise.allSettled([render(FIGURE, { fonts: [Buffer.from(padded)] }), render(FIGURE)]);
  assert.deepEqual([digest(first.bytes), digest(next.value.bytes)], [kept, kept]);
});
