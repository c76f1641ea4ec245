// What the tests share: the checkout's files, the tools that test.sh installs, and the command's bytes.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";

export const inCheckout = (...steps) => join(process.env.STILLPLOT_ROOT, ...steps);
export const tool = createRequire(inCheckout("target/js-tools/"));
export const digest = (bytes) => createHash("sha256").update(bytes).digest("hex");
export const text = ({ bytes }) => new TextDecoder().decode(bytes);

export const FORMATS = ["png", "svg", "pdf"];
export const FIGURE = {
  data: [{ type: "bar", x: ["North", "South", "Île-de-France"], y: [120.5, 98.3, 40] }],
  layout: { title: { text: "Revenue" } },
};

export function command(flags, input) {
  const done = spawnSync(process.env.STILLPLOT_BIN, flags, { input, encoding: "utf8" });
  assert.equal(done.status, 0, done.stderr);
  return done;
}

/** The digests of the files that the command draws from a path or an object, and its warnings. */
export function drawnByCommand(input, formats, flags = []) {
  const folder = resolve(mkdtempSync("drawn-"));
  const path = typeof input === "string" ? input : join(folder, "input.json");
  if (path !== input) writeFileSync(path, JSON.stringify(input));
  const files = formats.map((format) => join(folder, `chart.${format}`));
  const { stderr } = command(["render", path, "--no-system-fonts", ...files.flatMap((file) => ["-o", file]), ...flags]);
  return { digests: files.map((file) => digest(readFileSync(file))), stderr };
}
