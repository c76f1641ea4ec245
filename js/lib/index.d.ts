/** A Plotly figure. Its arrays may be typed arrays, and hold `Date`s, which count in UTC. */
export interface Figure {
  data?: readonly object[];
  layout?: object;
  config?: object;
  frames?: readonly object[];
}

/** A chart to compute from a table: a strategy, and that strategy's keys. */
export interface Spec {
  strategy: string;
  [key: string]: unknown;
}

/** JSON, TOML or YAML, as a string or as a file's bytes. */
export type Text = string | Uint8Array | ArrayBuffer;

/** `json` is the Plotly figure as it was drawn, and `csv` the plotted numbers. */
export type Format = "png" | "svg" | "pdf" | "jpg" | "jpeg" | "webp" | "json" | "csv";

export type Dialect = "duckdb" | "postgres" | "spark";

/** How a database stores a column. An `instant` is a timestamp with a time zone. */
export type ColumnType =
  | "text" | "boolean" | "integer" | "decimal" | "float32" | "float"
  | "date" | "timestamp" | "instant" | "duration" | "other";

/** What one query returned: an object for each row, or CSV with a heading. */
export type Rows = readonly object[] | string;

export interface PlanOptions {
  /** The table's columns. Without it, the spec declares them under `fields`. */
  columns?: Readonly<Record<string, ColumnType>> | undefined;
  /** With `table`, this gives each query its SQL. */
  dialect?: Dialect | undefined;
  /** The name of a table or view, such as `shop.sales`. It is never SQL. */
  table?: string | undefined;
}

export interface RenderOptions extends PlanOptions {
  /** The default is `png`. */
  format?: Format | undefined;
  /** In pixels, in place of the figure's own. */
  width?: number | undefined;
  height?: number | undefined;
  /** Both sides, with a unit if need be: `"700x500"`, `"120x80mm"`, `"6x4in"`. It wins over `width` and `height`. */
  size?: string | undefined;
  /** Image pixels for each pixel of the canvas, in PNG, JPEG and WebP. */
  scale?: number | undefined;
  /** The resolution to record in PNG and JPEG. Without a scale it sets that too: 96 is scale 1. */
  dpi?: number | undefined;
  /** `email` is opaque, 600 px wide at 2x, with text that reads on a phone, in the smallest file. */
  preset?: "email" | undefined;
  /** Leaves out the background. */
  transparent?: boolean | undefined;
  /** A built-in theme's name, or a theme's keys. A Plotly figure takes it in place of its template. */
  theme?: "light" | "dark" | "print" | object | undefined;
  /** The readers' language, such as `fr` or `pt-BR`. */
  locale?: string | undefined;
  /** Rewrites a Plotly figure until its text is legible, as every spec's chart is. */
  fit?: boolean | undefined;
  /** The contents of font files. Give the same objects each time, unchanged, and they are parsed once. */
  fonts?: readonly (Uint8Array | ArrayBuffer)[] | undefined;
  /** Text in SVG as outlines, which look the same everywhere, or live. */
  svgText?: "outline" | "live" | undefined;
  pngCompression?: "fast" | "smallest" | undefined;
  /** Holds a PDF to PDF/A, PDF/UA or both. One that can't meet it is an error. */
  pdfStandard?: "a-2b" | "ua-1" | "a-2b,ua-1" | undefined;
  /** The plotly.js that a figure is drawn as. The default is 4, or 3 for a figure from plotly.py 6 or older. */
  plotly?: 3 | 4 | undefined;
  /** Makes any warning an error. */
  strict?: boolean | undefined;
  /** For a spec: the rows of each query of its plan, by name. Rows alone are those of `main`. */
  results?: Rows | Readonly<Record<string, Rows>> | undefined;
  /** For a spec, with `dialect` and `table`, in place of `results`: runs the SQL of each query in turn. */
  query?: ((sql: string, name: string) => Rows | PromiseLike<Rows>) | undefined;
}

/** Something that the picture does not show as it was asked for. */
export interface Warning {
  kind: "unsupported" | "invalid" | "data" | "font" | "fit";
  message: string;
  /** The path of the attribute that it is about, such as `data[0].marker.gradient`. */
  key: string | null;
}

export interface Rendered {
  /** The file's content. */
  bytes: Uint8Array<ArrayBuffer>;
  /** Such as `image/png`. */
  mediaType: string;
  /** The canvas in pixels, before any scale. */
  width: number;
  height: number;
  /** What the picture shows, for those who can't see it. */
  alt: string;
  warnings: Warning[];
}

/** One query of a plan, as `stillplot plan` prints it. */
export interface Query {
  group_fields: string[];
  /** The name and type of each column of its results. */
  schema: Record<string, string>;
  /** Present when `dialect` and `table` are given. */
  sql?: string;
  [key: string]: unknown;
}

/** `internal` is a fault of stillplot's own. The next call starts afresh. */
export type ErrorKind = "io" | "invalid" | "data" | "unsupported" | "limit" | "strict" | "internal";

/** Why a chart could not be made. Its message says what, where, and what to do. */
export class StillplotError extends Error {
  private constructor();
  readonly kind: ErrorKind;
  /** The path of the key at fault, such as `aggregation.field` or `options.format`. */
  readonly key: string | null;
  /** The line at fault, from 1, when the input is text. */
  readonly line: number | null;
  readonly help: string | null;
}

/** Draws a Plotly figure, or a spec from its results. It rejects with a `StillplotError`, or what `query` threw. */
export function render(input: Figure | Spec | Text, options?: RenderOptions): Promise<Rendered>;

/** The queries that a spec needs, by name. */
export function plan(
  spec: Spec | Text,
  options: PlanOptions & { dialect: Dialect; table: string },
): Promise<Record<string, Query & { sql: string }>>;
export function plan(spec: Spec | Text, options?: PlanOptions): Promise<Record<string, Query>>;

/** `stillplot.wasm`: its address, its bytes, the answer to a request for it, or the compiled module. */
export type WasmSource = URL | string | Uint8Array | ArrayBuffer | Response | WebAssembly.Module;

/** Loads the WebAssembly now, which the first call otherwise does. Give `source` if a bundler has moved the file. */
export function init(source?: WasmSource | PromiseLike<WasmSource>): Promise<void>;
