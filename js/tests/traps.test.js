import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";

import { FIGURE, digest, drawnByCommand } from "./support.js";

test("running out of memory is an exception, and the calls beside it and after it succeed", () => {
  const script = `
    import { render } from "stillplot";
    const figure = ${JSON.stringify(FIGURE)};
    const calls = await Promise.allSettled([render(figure), render(figure, { scale: 10 }), render(figure)]);
    const outcomes = calls.map(({ value, reason }) => reason?.kind ?? [...value.bytes]);
    console.log(JSON.stringify(outcomes));`;
  // 64 MiB, and the large picture takes twice that.
  const flags = ["--wasm-max-mem-pages=1024", "--input-type=module", "--eval", script];
  const [before, failed, after] = JSON.parse(execFileSync(process.execPath, flags));
  const [right] = drawnByCommand(FIGURE, ["png"]).digests;
  assert.deepEqual([digest(Buffer.from(before)), failed, digest(Buffer.from(after))], [right, "limit", right]);
});
