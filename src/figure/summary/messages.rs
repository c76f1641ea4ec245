//! Every English message of alt text. Each is the key of its translations in `assets/locales/`.

use crate::locale::messages;

messages! {
    /// Of several kinds of trace, or of none.
    CHART = "Chart";
    BAR_CHART = "Bar chart";
    STACKED_BAR_CHART = "Stacked bar chart";
    WATERFALL_CHART = "Waterfall chart";
    FUNNEL_CHART = "Funnel chart";
    LINE_CHART = "Line chart";
    AREA_CHART = "Area chart";
    SCATTER_PLOT = "Scatter plot";
    #[cfg_attr(not(feature = "3d"), allow(dead_code))]
    SCATTER_PLOT_3D = "3D scatter plot";
    #[cfg_attr(not(feature = "3d"), allow(dead_code))]
    SURFACE_PLOT = "3D surface plot";
    #[cfg_attr(not(feature = "3d"), allow(dead_code))]
    MESH_PLOT = "3D mesh";
    #[cfg_attr(not(feature = "3d"), allow(dead_code))]
    VECTOR_FIELD_3D = "3D vector field";
    #[cfg_attr(not(feature = "3d"), allow(dead_code))]
    VOLUME_PLOT = "3D volume plot";
    HISTOGRAM = "Histogram";
    HISTOGRAM_2D = "Two-dimensional histogram";
    SCATTER_MATRIX = "Scatter plot matrix";
    PARALLEL_COORDINATES = "Parallel coordinates plot";
    PARALLEL_CATEGORIES = "Parallel categories diagram";
    BOX_PLOT = "Box plot";
    VIOLIN_PLOT = "Violin plot";
    RIDGELINE_PLOT = "Ridgeline plot";
    DOT_PLOT = "Dot plot";
    DENSITY_PLOT = "Density plot";
    TIMELINE = "Timeline";
    PIE_CHART = "Pie chart";
    SUNBURST_CHART = "Sunburst chart";
    TREEMAP = "Treemap";
    ICICLE_CHART = "Icicle chart";
    CANDLESTICK_CHART = "Candlestick chart";
    OHLC_CHART = "Open-high-low-close chart";
    RADAR_CHART = "Radar chart";
    POLAR_CHART = "Polar chart";
    TERNARY_PLOT = "Ternary plot";
    SMITH_CHART = "Smith chart";
    INDICATOR = "Key figure";
    INDICATORS = "Key figures";
    HEAT_MAP = "Heat map";
    CONTOUR_PLOT = "Contour plot";
    IMAGE = "Image";
    VECTOR_FIELD = "Vector field";
    CARPET_PLOT = "Carpet plot";
    MAP = "Map";
    SANKEY_DIAGRAM = "Sankey diagram";
    TABLE = "Table";

    /// Ends a sentence.
    SENTENCE = "{text}.";
    /// Joins two sentences.
    SENTENCES = "{sentence} {next}";
    OPENING = "{kind}: {subject}";
    /// The subject of a figure without a title.
    BY = "{value} by {category}";
    SERIES = "Series: {names}";
    LIST_MIDDLE = "{first}, {second}";
    LIST_END = "{first} and {second}";
    /// The end of a long list; the count is at least 2.
    MORE = "{count} more";
    /// A value and where it is: "26.1 (August)".
    VALUE_AT = "{value} ({place})";
    /// What is measured, when no axis says so.
    THE_VALUE = "The value";
    THE_MEDIAN = "The median";
    THE_MEDIAN_OF = "The median of {measure}";
    RANGE = "{measure} ranges from {low} to {high}";
    EXTREMES = "{measure}: lowest {low}, highest {high}";
    CONSTANT = "{measure} is {value}";
    SHARES = "The largest share is {high} and the smallest is {low}";
    /// Of a chart of stages, with a value at each.
    COURSE = "It starts at {first} and ends at {last}";
    INCREASE = "The largest increase is {value}";
    DECREASE = "The largest decrease is {value}";
    /// Of a funnel, with a percentage.
    LEFT = "The last stage is {share} of the first";
    FLOWS = "The largest flow is {high} and the smallest is {low}";
    /// The two ends of a flow.
    ROUTE = "from {source} to {target}";
    /// Of parallel categories, with a category of each dimension.
    COMMONEST = "The most common combination is {names} ({count} of {total})";
    COLUMNS = "Columns: {names}";
    ROWS = "Rows: {count}";
    /// Of a timeline.
    RUNS = "It runs from {first} to {last}";
    LENGTHS = "The longest period is {high} and the shortest is {low}";
    /// Of the vectors of a field.
    THE_LENGTH = "The length";
    /// The size of an image.
    PIXELS = "{width} × {height} pixels";
    THE_PRICE = "The price";
    OPENS_AND_CLOSES = "It opens at {first} and closes at {last}";
    /// Of an indicator.
    RISEN = "{measure} is {value}, up from {reference}";
    FALLEN = "{measure} is {value}, down from {reference}";
    THRESHOLD = "The threshold is {value}";
    UPWARD = "From {first} to {last} the trend is upward";
    DOWNWARD = "From {first} to {last} the trend is downward";
    NO_TREND = "From {first} to {last} there is no clear trend";
    MIXED_TRENDS = "From {first} to {last} the trend differs between the series";
    NO_DATA = "No data";
}
