//! Cartesian axes.

use super::json::{attributes, either, flags, keywords};
use super::{AxisId, Dash, Data, Datum, Font, PerPoint, RangeSelector, RangeSlider, Reference, TickLabels, TickMarks};
use crate::base::color::Color;

attributes! {
    /// An axis.
    pub struct Axis {
        shares { marks: TickMarks, labels: TickLabels, grid: GridLines }
        groups {
            title: AxisTitle, minor: MinorTicks, autorangeoptions: AutorangeOptions, domainpad: DomainPad,
            rangeslider: RangeSlider, rangeselector: RangeSelector,
        }
        lists { rangebreaks: RangeBreak }
        values {
            visible: bool, color: Color, kind as "type": AxisType, autotypenumbers: AutoTypeNumbers,
            autorange: Autorange, range: [Datum; 2], rangemode: RangeMode, minallowed: Datum, maxallowed: Datum,
            insiderange: [Datum; 2], categoryorder: CategoryOrder, categoryarray: Data,
            domain: [f64; 2] [0.0..=1.0], anchor: Reference, side: Side, overlaying: Reference,
            position: f64 [0.0..=1.0], layer: AxisLayer, automargin: Automargin, shift: f64, autoshift: bool,
            matches: AxisId, scaleanchor: AxisId, scaleratio: f64 [0.0..=f64::MAX], constrain: Constrain,
            constraintoward: ConstrainToward,
            showline: bool, linecolor: Color, linewidth: f64 [0.0..=f64::MAX], mirror: Mirror,
            zeroline: bool, zerolinecolor: Color, zerolinewidth: f64, zerolinelayer: AxisLayer,
            tickson: TicksOn, ticklabelmode: TickLabelMode, ticklabelshift: f64, ticklabelstandoff: f64,
            ticklabelindex: PerPoint<i32>, autotickangles: Vec<f64>, minorloglabels: MinorLogLabels,
            hoverformat: String, calendar: super::Calendar,
            showdividers: bool, dividercolor: Color, dividerwidth: f64,
        }
    }

    /// An axis's title.
    pub struct AxisTitle {
        groups { font: Font }
        values { text: String, standoff: f64 [0.0..=f64::MAX] }
    }

    /// Room inside the ends of an axis's domain, in pixels.
    pub struct DomainPad {
        values {
            left: f64 [0.0..=f64::MAX], right: f64 [0.0..=f64::MAX], top: f64 [0.0..=f64::MAX],
            bottom: f64 [0.0..=f64::MAX],
        }
    }

    /// The lines across the plot at an axis's ticks.
    pub struct GridLines {
        values { showgrid: bool, gridcolor: Color, gridwidth: f64 [0.0..=f64::MAX], griddash: Dash }
    }

    /// The unlabelled ticks between the labelled ones.
    pub struct MinorTicks {
        shares { marks: TickMarks, grid: GridLines }
    }

    /// Times that a date axis leaves out.
    pub struct RangeBreak {
        values {
            enabled: bool, bounds: [Datum; 2], pattern: BreakPattern, values: Data, dvalue: f64 [0.0..=f64::MAX],
            name: String,
        }
    }

    /// Bounds on an automatic range.
    pub struct AutorangeOptions {
        values { minallowed: Datum, maxallowed: Datum, clipmin: Datum, clipmax: Datum, include: PerPoint<Datum> }
    }
}

keywords! {
    /// The kind of an axis.
    pub enum AxisType {
        Auto = "-", Linear = "linear", Log = "log", Date = "date", Category = "category",
        MultiCategory = "multicategory",
    }

    /// Whether numbers written as text count as numbers when an axis's kind is found.
    pub enum AutoTypeNumbers { Convert = "convert types", Strict = "strict" }

    /// Which ends of the range follow the data.
    pub enum Autorange {
        On = "true", Off = "false", Reversed = "reversed", Min = "min", Max = "max", MinReversed = "min reversed",
        MaxReversed = "max reversed",
    }

    /// How a range break recurs.
    pub enum BreakPattern { None = "", DayOfWeek = "day of week", Hour = "hour" }

    /// How an automatic range treats zero.
    pub enum RangeMode { Normal = "normal", ToZero = "tozero", NonNegative = "nonnegative" }

    /// The order of categories.
    pub enum CategoryOrder {
        Trace = "trace", Array = "array",
        CategoryAscending = "category ascending", CategoryDescending = "category descending",
        TotalAscending = "total ascending", TotalDescending = "total descending",
        MinAscending = "min ascending", MinDescending = "min descending",
        MaxAscending = "max ascending", MaxDescending = "max descending",
        SumAscending = "sum ascending", SumDescending = "sum descending",
        MeanAscending = "mean ascending", MeanDescending = "mean descending",
        GeometricMeanAscending = "geometric mean ascending", GeometricMeanDescending = "geometric mean descending",
        MedianAscending = "median ascending", MedianDescending = "median descending",
    }

    /// A side of a rectangle.
    pub enum Side { Top = "top", Bottom = "bottom", Left = "left", Right = "right" }

    /// Whether an axis is drawn over or under the traces.
    pub enum AxisLayer { Above = "above traces", Below = "below traces" }

    /// What gives way when an axis's scale is tied to another's.
    pub enum Constrain { Range = "range", Domain = "domain" }

    /// Which end stays put when an axis gives way.
    pub enum ConstrainToward {
        Left = "left", Center = "center", Right = "right", Top = "top", Middle = "middle", Bottom = "bottom",
    }

    /// What is repeated on the far side of the plot.
    pub enum Mirror { Off = "false", Line = "true", Ticks = "ticks", All = "all", AllTicks = "allticks" }

    /// Whether category ticks stand at the labels or between them.
    pub enum TicksOn { Labels = "labels", Boundaries = "boundaries" }

    /// What a log axis writes between powers of ten.
    pub enum MinorLogLabels { SmallDigits = "small digits", Complete = "complete", None = "none" }

    /// Whether a date label stands at its tick or in the middle of its period.
    pub enum TickLabelMode { Instant = "instant", Period = "period" }
}

flags! {
    /// The margins that an axis may widen.
    pub struct MarginSides or "none" {
        height = "height", width = "width", left = "left", right = "right", top = "top", bottom = "bottom",
    }
}

either! {
    /// Whether an axis widens the margins to fit its labels.
    pub enum Automargin {
        /// On every side, or on none.
        All(bool),
        /// On some sides.
        Sides(MarginSides),
    }
}
