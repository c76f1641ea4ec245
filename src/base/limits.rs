//! The limits that keep a wrong or hostile input from taking all time or memory. `docs/limits.md` lists them.

/// The longest side of a canvas, in CSS pixels.
pub(crate) const CANVAS_SIDE: f64 = 20_000.0;

/// How often a figure is laid out while its margins settle.
pub(crate) const MARGIN_PASSES: usize = 24;

/// The points that a figure's stacks add where only some of their traces have one; and those of them that are drawn.
pub(crate) const STACK_FILLERS: usize = 5_000_000;
pub(crate) const DRAWN_FILLERS: usize = 600_000;

/// The values in a template's arrays, counted for each trace that takes them.
pub(crate) const TEMPLATE_VALUES: usize = 1_000_000;

/// The categories of a chart made from a table. More bars, slices or rows make no picture that can be read.
pub(crate) const CHART_CATEGORIES: usize = 10_000;

/// The series of a chart made from a table.
pub(crate) const CHART_SERIES: usize = 500;

/// The cells of such a chart's heat map, or the places in its grid of series by categories.
pub(crate) const CHART_CELLS: usize = 2_000_000;

/// The rows of a ridgeline chart, or of a table of sparklines.
pub(crate) const RIDGELINE_ROWS: usize = 100;

/// The columns of numbers in a chart that is a table.
pub(crate) const TABLE_CHART_COLUMNS: usize = 40;

/// The distributions of one panel: its categories times its groups.
pub(crate) const DISTRIBUTIONS: usize = 500;

/// The bins of a distribution's histogram or density strip.
pub(crate) const DISTRIBUTION_BINS: usize = 1_000;

/// The dots of a chart of strips, and of swarms.
pub(crate) const STRIP_DOTS: usize = 100_000;
pub(crate) const SWARM_DOTS: usize = 5_000;

/// The bars of a timeline, and the lanes that they take.
pub(crate) const TIMELINE_BARS: usize = 50_000;
pub(crate) const TIMELINE_LANES: usize = 2_000;

/// The layers of a chart of marks. Each is a query.
pub(crate) const LAYERS: usize = 64;

/// The panels of a faceted chart.
pub(crate) const PANELS: usize = 64;

/// The tables in one list of a spec, such as its notes.
pub(crate) const LIST_TABLES: usize = 500;

/// The axes of one figure, and its subplots.
pub(crate) const AXES: usize = 1000;

/// The 3D scenes of one figure.
#[cfg(feature = "3d")]
pub(crate) const SCENES: usize = 100;

/// The ticks of one axis, or one for each of its pixels if that is more. Plotly stops there too.
pub(crate) const TICKS: usize = 1000;

/// The marks at each end of an axis that are weighed for its range. Beyond these, neighbours are merged.
pub(crate) const RANGE_EXTREMES: usize = 256;

/// A canvas that is given no size grows for its labels, up to this length a side.
pub(crate) const GROWN_SIDE: f64 = 8_000.0;

/// The slices of one pie, or the sectors of one sunburst, treemap or icicle.
pub(crate) const SECTORS: usize = 50_000;

/// The levels of a sunburst, a treemap or an icicle that are drawn. By then a level is about a pixel wide.
pub(crate) const TREE_LEVELS: usize = 256;

/// The bytes of a table that come from a pipe, or that gzip or a workbook unpacks to.
#[cfg(any(feature = "data", feature = "cli"))]
pub(crate) const TABLE_BYTES: u64 = 1 << 30;

/// The cells of a table that are held in memory as text.
#[cfg(any(feature = "data", feature = "fuzzing"))]
pub(crate) const TABLE_CELLS: usize = 200_000_000;

/// The columns of a table: as many as a spreadsheet has.
#[cfg(any(feature = "data", feature = "fuzzing"))]
pub(crate) const TABLE_COLUMNS: usize = 16_384;

/// The rows that the ranges of `read.skip_rows` cover: as many as a sheet has.
#[cfg(any(feature = "data", feature = "fuzzing"))]
pub(crate) const SKIPPED_ROWS: usize = 1 << 20;

/// The files that one pattern matches.
#[cfg(feature = "data")]
pub(crate) const TABLE_FILES: usize = 100_000;

/// The groups of one query. One chart for each of many customers takes a single query.
#[cfg(feature = "data")]
pub(crate) const GROUPS: usize = 5_000_000;

/// The steps in the name of a form's field.
pub(crate) const FORM_DEPTH: usize = 8;

/// The defaults of a server: the bytes of a request's body, its time, and the requests that wait for a worker.
#[cfg(feature = "serve")]
pub(crate) const REQUEST_BYTES: usize = 8 << 20;
#[cfg(feature = "serve")]
pub(crate) const REQUEST_SECONDS: u64 = 30;
#[cfg(feature = "serve")]
pub(crate) const WAITING_REQUESTS: usize = 64;

/// The clients that a server waits for, and how long one may send no request or take nothing of its answer.
#[cfg(feature = "serve")]
pub(crate) const CONNECTIONS: usize = 1000;
#[cfg(feature = "serve")]
pub(crate) const SILENT_SECONDS: u64 = 75;

/// The bytes of a request's line and headers.
#[cfg(feature = "serve")]
pub(crate) const HEAD_BYTES: usize = 128 << 10;

/// The bytes of unfinished bodies and unread answers that a server holds, however short its queue.
#[cfg(feature = "serve")]
pub(crate) const HELD_BYTES: usize = 128 << 20;

/// The pixels of an image that a server paints.
#[cfg(feature = "serve")]
pub(crate) const SERVED_PIXELS: f64 = 25_000_000.0;

/// The bytes of a header that quotes a chart. Two of them must fit the 4 KiB that proxies allow for all headers.
#[cfg(feature = "serve")]
pub(crate) const HEADER_BYTES: usize = 1500;

/// The bins of all of a figure's histograms.
pub(crate) const BINS: usize = 1_000_000;

/// The points along one side of a violin, and of all the violins of a trace. Finer curves are drawn with this many.
pub(crate) const VIOLIN_STEPS: usize = 4_000;
pub(crate) const VIOLIN_TRACE_STEPS: usize = 1_000_000;

/// The shapes, the annotations or the images of one figure.
pub(crate) const OVERLAYS: usize = 50_000;

/// The pixels of all the images in one figure.
pub(crate) const IMAGE_PIXELS: u64 = 50_000_000;

/// The bytes that the texts of one figure quote from its `meta`.
pub(crate) const QUOTED_BYTES: usize = 10 << 20;

/// How many elements of an SVG image may lie within each other.
pub(crate) const SVG_DEPTH: usize = 100;

/// The arrows of one `quiver` trace.
pub(crate) const ARROWS: usize = 1_000_000;

/// The points in the grid of a carpet, or of contours on one; and the lines of one of a carpet's axes.
pub(crate) const CARPET_POINTS: usize = 1_000_000;
pub(crate) const CARPET_LINES: usize = 10_000;

/// The cells of one heat map.
pub(crate) const HEATMAP_CELLS: usize = 25_000_000;

/// The cells of all of a figure's heat maps that no value is given for, as between scattered points.
pub(crate) const ADDED_CELLS: usize = 5_000_000;

/// The cells of a heat map that shows text in them.
pub(crate) const HEATMAP_LABELS: usize = 50_000;

/// The levels of one contour plot.
pub(crate) const CONTOUR_LEVELS: usize = 1000;

/// The points of all of a figure's contour lines.
pub(crate) const CONTOUR_CROSSINGS: usize = 4_000_000;

/// How often a place for a label on one trace's contours is held against an earlier label.
pub(crate) const CONTOUR_LABEL_TESTS: usize = 10_000_000;

/// The cells of a `table` trace that are laid out, and its columns.
pub(crate) const DRAWN_CELLS: usize = 50_000;
pub(crate) const DRAWN_COLUMNS: usize = 1_000;

/// The tile maps of one figure.
pub(crate) const TILE_MAPS: usize = 100;

/// The cells that the points of one density map add to. With more, its grid is coarser.
pub(crate) const DENSITY_STEPS: f64 = 400_000_000.0;

/// The points of one GeoJSON object.
pub(crate) const GEOJSON_POINTS: usize = 5_000_000;

/// The bytes of a GeoJSON file that a spec names.
pub(crate) const GEOJSON_BYTES: u64 = 256 << 20;

/// The dimensions of a scatter plot matrix, whose subplots must stay within [`AXES`]; and the cells and the markers of
/// all of a figure's matrices.
pub(crate) const MATRIX_SIDE: usize = 31;
pub(crate) const MATRIX_CELLS: usize = 100_000;
pub(crate) const MATRIX_MARKERS: usize = 5_000_000;

/// The dimensions of parallel coordinates or parallel categories.
pub(crate) const PARALLEL_AXES: usize = 200;

/// The rows of parallel coordinates times their dimensions.
pub(crate) const PARALLEL_POINTS: usize = 1_000_000;

/// The categories in all the dimensions of parallel categories.
pub(crate) const PARALLEL_CATEGORIES: usize = 10_000;

/// The ribbons of parallel categories times their dimensions.
pub(crate) const RIBBON_PIECES: usize = 200_000;

/// The nodes of a Sankey diagram, and its links.
pub(crate) const SANKEY_NODES: usize = 2_000;
pub(crate) const SANKEY_LINKS: usize = 10_000;

/// The pairs of links that its layout compares. A diagram with crowded nodes gets fewer rounds.
pub(crate) const SANKEY_STEPS: usize = 20_000_000;

/// The triangles of a figure's 3D traces.
#[cfg(feature = "3d")]
pub(crate) const TRIANGLES: usize = 4_000_000;

/// The triangles, segments and markers of one 3D scene that has a mesh.
#[cfg(feature = "3d")]
pub(crate) const RASTER_SHAPES: usize = 6_000_000;

/// The pixels that those cover, each as often as it is covered. A translucent one counts eight times.
#[cfg(feature = "3d")]
pub(crate) const RASTER_WORK: f64 = 2e9;

/// The contours of a `surface` on one axis.
#[cfg(feature = "3d")]
pub(crate) const SURFACE_CONTOURS: usize = 1_000;

/// The points of a `mesh3d` whose `alphahull` is 0 or more.
#[cfg(feature = "3d")]
pub(crate) const HULL_POINTS: usize = 200_000;

/// The steps along all the streamlines of a `streamtube`.
#[cfg(feature = "3d")]
pub(crate) const STREAM_STEPS: usize = 50_000_000;

/// The cells of an `isosurface` or a `volume` that are searched, counted for each surface and slice.
#[cfg(feature = "3d")]
pub(crate) const SEARCHED_CELLS: usize = 500_000_000;

/// The charts, texts and images of a report file, those in one of its rows, and the bytes of an image.
pub(crate) const REPORT_BLOCKS: usize = 500;
pub(crate) const ROW_CELLS: usize = 6;
pub(crate) const REPORT_IMAGE_BYTES: u64 = 16 << 20;

/// The stack of a thread that we start: as much as a main thread has, so that what draws there draws anywhere.
pub(crate) const STACK_BYTES: usize = 8 << 20;

/// The threads of a batch.
pub(crate) const BATCH_THREADS: usize = 1024;

/// The bytes of the table files that a batch keeps open, beyond the four that it used last.
#[cfg(feature = "data")]
pub(crate) const BATCH_TABLE_BYTES: u64 = 16 << 20;

/// The largest table file that a batch takes into memory when several specs use it.
#[cfg(feature = "data")]
pub(crate) const BATCH_LOADED_BYTES: u64 = 128 << 20;

/// The traces of one figure.
pub(crate) const TRACES: usize = 50_000;

/// The bytes of one label, title or note, with its markup. That is about eight pages of prose.
pub(crate) const TEXT_BYTES: usize = 20_000;

/// The width, height or depth of a formula, in ems.
pub(crate) const FORMULA_EMS: f64 = 2_000.0;

/// The length of a formula, the depth of its brackets, and the steps that an engine takes for it in each row.
pub(crate) const FORMULA_CHARACTERS: usize = 1_000;
pub(crate) const FORMULA_DEPTH: usize = 32;
pub(crate) const FORMULA_STEPS: usize = 5_000;

/// The periods of a moving average, or those that a change looks back.
pub(crate) const WINDOW: usize = 1_000;
