import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";

import { plan, render } from "stillplot";

import { FIGURE, FORMATS, command, digest, drawnByCommand, inCheckout, text, tool } from "./support.js";

const SPEC = { strategy: "bar", category_variables: ["region"], aggregation: "sum:revenue" };
const columns = { region: "text", revenue: "float" };
const DECLARED = { ...SPEC, fields: { region: { type: "text" }, revenue: { type: "float" } } };

test("a plan and its SQL are the command's", async () => {
  const printed = (flags) => JSON.parse(command(["plan", "-", ...flags], JSON.stringify(DECLARED)).stdout);
  assert.deepEqual(await plan(SPEC, { columns }), printed([]));
  for (const dialect of ["duckdb", "postgres", "spark"]) {
    const expected = printed(["--sql", dialect, "--table", "shop.sales"]);
    assert.deepEqual(await plan(DECLARED, { dialect, table: "shop.sales" }), expected);
  }
});

test("results in any form draw as the command's, with its warning of a total", async () => {
  const sums = [["North", 120.5], ["South", 98.25], ["West", 40], ["Total", 258.75]];
  const rows = sums.map(([region, sum]) => ({ region, sum_revenue: sum }));
  const csv = `region,sum_revenue\n${sums.join("\n")}`;
  writeFileSync("rows.csv", csv);
  const { digests, stderr } = drawnByCommand(DECLARED, FORMATS, ["--result", "rows.csv"]);
  const asText = rows.map((row) => ({ ...row, sum_revenue: String(row.sum_revenue) }));
  for (const [at, results] of [rows, csv, { main: asText }].entries()) {
    const { bytes, warnings } = await render(SPEC, { columns, results, format: FORMATS[at] });
    assert.equal(digest(bytes), digests[at]);
    assert.match(warnings[0].message, /`Total`/);
    assert.ok(stderr.includes(warnings[0].message));
  }
});

test("what DuckDB aggregates draws as the command's chart of the table", async () => {
  const database = await tool("@duckdb/node-api").DuckDBConnection.create();
  const query = async (sql) => (await database.runAndReadAll(sql)).getRowObjectsJS();
  const TYPES = { VARCHAR: "text", BIGINT: "integer", DOUBLE: "float", DATE: "date", BOOLEAN: "boolean" };
  for (const name of ["bar", "grouped_bar", "pie", "heatmap", "sunburst", "boxplot", "kpi", "table"]) {
    const path = inCheckout("examples", `${name}.toml`);
    const spec = readFileSync(path, "utf8");
    const table = inCheckout("examples", spec.match(/^data = "(.*)"/m)[1]);
    const read = `read_csv('${table}', auto_type_candidates = ['BIGINT', 'DOUBLE', 'DATE'])`;
    await query(`CREATE OR REPLACE TABLE t AS FROM ${read}`);
    const described = (await query("DESCRIBE t")).map((row) => [row.column_name, TYPES[row.column_type]]);
    const options = { format: "svg", dialect: "duckdb", table: "t", columns: Object.fromEntries(described), query };
    assert.equal(digest((await render(spec, options)).bytes), drawnByCommand(path, ["svg"]).digests[0], name);
  }
});

test("a day is the same whether a driver gives it as midnight in UTC or in the local zone", async (context) => {
  const spec = { strategy: "sparkline", x_variable: "day", aggregation: "sum:revenue" };
  context.after(() => delete process.env.TZ);
  for (process.env.TZ of ["Asia/Tokyo", "America/Lima"]) {
    for (const day of [(at) => new Date(2024, 2, at), (at) => new Date(Date.UTC(2024, 2, at))]) {
      const results = [1, 2].map((at) => ({ day: day(at), sum_revenue: 10n }));
      const drawn = await render(spec, { columns: { day: "date", revenue: "integer" }, results, format: "csv" });
      assert.deepEqual(text(drawn).match(/2024-[^,]*/g), ["2024-03-01", "2024-03-02"]);
    }
  }
});

test("a wrong spec or result is an exception that says what to do", async () => {
  const sql = { columns, dialect: "duckdb", table: "t" };
  const down = new Error("the database is down");
  for (const [call, expected] of [
    [() => render(SPEC), { kind: "unsupported", help: /`query`/ }],
    [() => plan(SPEC), { help: /columns/ }],
    [() => plan(FIGURE), { message: /no plan/ }],
    [() => plan({ ...SPEC, aggregation: "sum:revenu" }, { columns }), { key: "aggregation.field", help: /`revenue`/ }],
    [() => plan(SPEC, { columns: { region: "varchar" } }), { key: "options.columns.region", message: /`text`/ }],
    [() => plan(SPEC, { columns, dialect: "duckdb" }), { key: "options.table" }],
    [() => plan(SPEC, { ...sql, dialect: "oracle" }), { key: "options.dialect" }],
    [() => render(SPEC, { columns, results: [{ region: "North" }] }), { kind: "data", message: /sum_revenue/ }],
    [() => render(SPEC, { columns, results: { mian: [] } }), { help: /main/ }],
    [() => render(SPEC, { ...sql, query: () => ({ rows: [] }) }), { key: "options.results.main", help: /`rows`/ }],
    [() => render(SPEC, { ...sql, query: () => Promise.reject(down) }), down],
    [() => render({ ...SPEC, theme: "brand.toml" }, { columns, results: [] }), { key: "theme", message: /no file/ }],
  ]) {
    await assert.rejects(call, expected);
  }
});
