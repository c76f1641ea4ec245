// tsc checks this against the installed package. It is not run.

import { StillplotError, init, plan, render, type Rendered } from "stillplot";

interface Sale {
  region: string;
  sum_revenue: number;
}
declare function sales(sql: string): Promise<Sale[]>;

await init(fetch("/stillplot.wasm"));
const image: Rendered = await render({ data: [{ type: "bar", y: new Float64Array(3) }] }, { format: "svg", scale: 2 });
new Response(image.bytes, { headers: { "content-type": image.mediaType } });
new Blob([image.bytes]);

const spec = { strategy: "bar", category_variables: ["region"], aggregation: "sum:revenue" };
const table = { dialect: "postgres", table: "sales", columns: { region: "text", revenue: "float" } } as const;
const { main } = await plan(spec, table);
await render(spec, { ...table, results: { main: await sales(main.sql) } });
await render(spec, { ...table, query: sales }).catch((error) => error instanceof StillplotError && error.kind === "data");

// @ts-expect-error: no such format
await render("{}", { format: "gif" });
// @ts-expect-error: no such option
await render("{}", { sacle: 2 });
// @ts-expect-error: with no dialect there may be no SQL
await sales((await plan(spec)).main.sql);
