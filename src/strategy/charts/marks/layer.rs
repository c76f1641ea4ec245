//! One layer of marks: its keys, what it takes over from the chart, and what it asks of the table.

use super::super::LineInterpolation;
use super::super::channel::{Channel, Nature};
use super::super::period::Period;
use super::super::prelude::*;
use crate::strategy::LineStyle;
use crate::strategy::macros::table;
use crate::strategy::measure::weight;

choices! {
    /// What a layer draws.
    pub enum Mark {
        /// A dot for each row.
        Points = "points",
        /// A line through the rows of each series.
        Line = "line",
        /// The area from such a line to zero, or to a second one.
        Area = "area",
        /// A bar for each row, from zero or between two values.
        Bars = "bars",
        /// A line across the plot for each row.
        Guides = "guides",
        /// A band across the plot for each row, or a rectangle.
        Ranges = "ranges",
        /// A text for each row.
        Text = "text",
    }
}

choices! {
    /// How bars or areas at one place share it.
    pub enum MarkPlacement {
        /// Each on top of the one before.
        Stacked = "stacked",
        /// Side by side. Only for bars.
        Grouped = "grouped",
        /// Each from zero, one in front of the other.
        Overlapping = "overlapping",
    }
}

choices! {
    /// Where a text stands from its point.
    pub enum TextSide {
        /// Above it.
        Top = "top",
        /// To its right.
        Right = "right",
        /// Below it.
        Bottom = "bottom",
        /// To its left.
        Left = "left",
        /// On it.
        Center = "center",
    }
}

table! {
    /// Marks of one kind.
    #[derive(Default)]
    pub struct Layer as "a layer" {
        /// What it draws. By default: bars for an aggregation by category or by a whole number, a line over dates, and otherwise points.
        mark: Option<Mark> = Mark::KIND,
        /// The horizontal position, in place of the chart's. Guides and ranges take nothing from the chart.
        x_variable: Option<Channel> = Kind::Channel,
        /// The vertical position, in place of the chart's.
        y_variable: Option<Channel> = Kind::Channel,
        /// The other horizontal end of a bar, an area or a range.
        x_end_variable: Option<Channel> = Kind::Channel,
        /// The other vertical end of a bar, an area or a range.
        y_end_variable: Option<Channel> = Kind::Channel,
        /// What colours stand for, in place of the chart's.
        color_variable: Option<Channel> = Kind::Channel,
        /// What the areas of points stand for, in place of the chart's.
        radius_variable: Option<Channel> = Kind::Channel,
        /// What the widths of lines and outlines stand for.
        width_variable: Option<Channel> = Kind::Channel,
        /// The field whose values each get a dash.
        dash_variable: Option<Channel> = CATEGORY,
        /// What opacity stands for.
        opacity_variable: Option<Channel> = Kind::Channel,
        /// The text of each mark, guide or range, in place of the chart's.
        text_variable: Option<Channel> = Kind::Channel,
        /// The field whose values each get marks of their own, in place of the chart's.
        group_variable: Option<Channel> = Kind::Field(Role::Plottable),
        /// The field in whose order a line joins its points, such as the year. By default it runs along its axis.
        order_variable: Option<Channel> = Kind::Field(Role::Plottable),
        /// Its name in the legend. Layers of one name share a colour. By default, the name of its values.
        name: Option<String> = Kind::Text,
        /// One colour for all its marks: a theme colour, a web name or hex.
        color: Option<String> = Kind::Text,
        /// The colour of the outlines of points, bars, areas and ranges.
        outline_color: Option<String> = Kind::Text,
        /// One radius for all its points, in pixels.
        radius: Option<f64> = Kind::Number(0.0, 200.0),
        /// One width for all its lines or outlines, in pixels.
        width: Option<f64> = Kind::Number(0.0, 100.0),
        /// One stroke for all its lines.
        dash: Option<LineStyle> = LineStyle::KIND,
        /// One opacity for all its marks.
        opacity: Option<f64> = Kind::Number(0.0, 1.0),
        /// How a line or an area runs from one point to the next. By default, straight.
        interpolation: Option<LineInterpolation> = LineInterpolation::KIND,
        /// How bars or areas at one place share it. By default they stack, and layers of bars stand side by side.
        placement: Option<MarkPlacement> = MarkPlacement::KIND,
        /// Writes only these texts, such as the few names that matter.
        text_values: Vec<String> = Kind::Texts,
        /// Where each text stands from its point, unless another side is clearer. By default above it, or on it if the chart has only text.
        text_position: Option<TextSide> = TextSide::KIND,
        /// Moves each text of a `text` layer to the right, in pixels.
        offset_x: Option<f64> = Kind::Number(-2000.0, 2000.0),
        /// Moves each text of a `text` layer up, in pixels.
        offset_y: Option<f64> = Kind::Number(-2000.0, 2000.0),
        /// Measures its vertical positions on a second axis, to the right.
        right_axis: bool = Kind::Flag,
    }
}

/// The name of the query of the layer at `index`.
pub(super) fn query_name(index: usize) -> String {
    if index == 0 { QueryPlan::MAIN.to_owned() } else { format!("layer_{}", index + 1) }
}

impl Layer {
    pub(super) fn mark(&self) -> Mark {
        let natures = [&self.x_variable, &self.y_variable].map(|channel| channel.as_ref().map(Channel::nature));
        let aggregates = [&self.x_variable, &self.y_variable].into_iter().flatten().any(|it| it.field().is_none());
        let is_whole = |channel: &Channel| channel.field().is_some_and(|field| field.kind() == FieldType::Integer);
        self.mark.unwrap_or(match natures {
            _ if self.order_variable.is_some() => Mark::Line,
            _ if self.radius_variable.is_some() => Mark::Points,
            _ if aggregates && natures.contains(&Some(Nature::Category)) => Mark::Bars,
            _ if aggregates && self.x_variable.as_ref().is_some_and(is_whole) => Mark::Bars,
            [Some(Nature::Time), Some(Nature::Number)] => Mark::Line,
            _ => Mark::Points,
        })
    }

    /// Whether it lies across the plot, to help read the other layers.
    pub(super) fn is_backdrop(&self) -> bool {
        matches!(self.mark, Some(Mark::Guides | Mark::Ranges))
    }

    /// With the variables of `chart` that it leaves open and can use.
    pub(super) fn inheriting(mut self, chart: Self) -> Self {
        if self.is_backdrop() {
            return self;
        }
        let can_be_sized = matches!(self.mark, None | Some(Mark::Points | Mark::Text));
        self.x_variable = self.x_variable.or(chart.x_variable);
        self.y_variable = self.y_variable.or(chart.y_variable);
        self.group_variable = self.group_variable.or(chart.group_variable);
        self.text_variable = self.text_variable.or(chart.text_variable.filter(|_| self.mark != Some(Mark::Area)));
        self.color_variable = self.color_variable.or(chart.color_variable.filter(|_| self.color.is_none()));
        self.radius_variable =
            self.radius_variable.or(chart.radius_variable.filter(|_| can_be_sized && self.radius.is_none()));
        self
    }

    /// Its position and its other end along one direction.
    pub(super) fn along(&self, dimension: Dimension) -> [Option<&Channel>; 2] {
        match dimension {
            Dimension::X => [self.x_variable.as_ref(), self.x_end_variable.as_ref()],
            Dimension::Y => [self.y_variable.as_ref(), self.y_end_variable.as_ref()],
        }
    }

    fn channels(&self) -> impl Iterator<Item = &Channel> {
        let looks = [&self.color_variable, &self.radius_variable, &self.width_variable, &self.dash_variable];
        let others = [&self.opacity_variable, &self.text_variable, &self.group_variable, &self.order_variable];
        let places = [Dimension::X, Dimension::Y].into_iter().flat_map(|dimension| self.along(dimension));
        places.flatten().chain(looks.into_iter().chain(others).flatten())
    }

    /// Groups by its plain fields, so that a mark stands for all the rows that are alike in those.
    pub(super) fn query(&self, fields: &Fields, period: Option<Period>) -> Result<Query> {
        let groups = self.channels().flat_map(|channel| channel.group_fields(period));
        let aggregations = std::iter::once(weight()).chain(self.channels().filter_map(Channel::aggregation));
        let scaled = [&self.x_variable, &self.y_variable, &self.color_variable].into_iter().flatten();
        let named = scaled.filter_map(Channel::field).filter(|field| field.kind() == FieldType::Text);
        Ok(Query::new(fields, groups, aggregations)?.with_caps(named.map(|field| caps::categories([field]))))
    }

    pub(super) fn check(&self) -> Result<()> {
        self.check_keys_apply()?;
        let rivals = [
            ("color", self.color.is_some(), &self.color_variable),
            ("radius", self.radius.is_some(), &self.radius_variable),
            ("width", self.width.is_some(), &self.width_variable),
            ("dash", self.dash.is_some(), &self.dash_variable),
            ("opacity", self.opacity.is_some(), &self.opacity_variable),
        ];
        if let Some((key, ..)) = rivals.into_iter().find(|(_, is_set, variable)| *is_set && variable.is_some()) {
            return Err(crate::strategy::features::exclusion(key, &format!("{key}_variable")));
        }
        let ([x, x_end], [y, y_end]) = (self.along(Dimension::X), self.along(Dimension::Y));
        let ([x, x_end, y, y_end], mark) = ([x, x_end, y, y_end].map(|channel| channel.is_some()), self.mark());
        let has_text_keys = !self.text_values.is_empty() || self.text_position.is_some();
        let is_unsized = |channel: &Channel| channel.nature() != Nature::Number;
        let aggregates = [&self.dash_variable, &self.group_variable, &self.order_variable]
            .into_iter()
            .flatten()
            .any(|it| it.field().is_none());
        let need = match mark {
            Mark::Guides if !x && !y => "`x_variable` or `y_variable`",
            Mark::Ranges if x != x_end || y != y_end || (!x && !y) => {
                "both ends: `x_variable` and `x_end_variable`, or the same for y"
            }
            _ if !y && !self.is_backdrop() => "`y_variable` (--y)",
            Mark::Area if x_end && y_end => "only one of `x_end_variable` and `y_end_variable`",
            Mark::Area if self.placement == Some(MarkPlacement::Grouped) => "a `placement` other than `grouped`",
            _ if self.text_variable.is_none() && (mark == Mark::Text || has_text_keys) => "`text_variable`",
            _ if self.radius_variable.as_ref().is_some_and(is_unsized) => "numbers in `radius_variable`",
            _ if aggregates => "plain fields in `dash_variable`, `group_variable` and `order_variable`",
            _ => return Ok(()),
        };
        Err(Error::invalid(format!("a layer of `{}` needs {need}", mark.name())))
    }

    /// Refuses a key that would change nothing.
    fn check_keys_apply(&self) -> Result<()> {
        use Mark::{Area, Bars, Guides, Line, Points, Ranges, Text};
        let (stroked, dashed): (&[Mark], &[Mark]) =
            (&[Points, Line, Area, Bars, Guides, Ranges], &[Line, Area, Guides, Ranges]);
        let keys: [(&str, bool, &[Mark]); 16] = [
            ("x_end_variable", self.x_end_variable.is_some(), &[Area, Bars, Ranges]),
            ("y_end_variable", self.y_end_variable.is_some(), &[Area, Bars, Ranges]),
            ("radius_variable", self.radius_variable.is_some(), &[Points, Text]),
            ("radius", self.radius.is_some(), &[Points, Text]),
            ("width_variable", self.width_variable.is_some(), stroked),
            ("width", self.width.is_some(), stroked),
            ("dash_variable", self.dash_variable.is_some(), dashed),
            ("dash", self.dash.is_some(), dashed),
            ("text_variable", self.text_variable.is_some(), &[Points, Line, Bars, Text, Guides, Ranges]),
            ("order_variable", self.order_variable.is_some(), &[Line, Points]),
            ("text_position", self.text_position.is_some(), &[Points, Line, Text]),
            ("outline_color", self.outline_color.is_some(), &[Points, Area, Bars, Ranges]),
            ("interpolation", self.interpolation.is_some(), &[Line, Area]),
            ("placement", self.placement.is_some(), &[Area, Bars]),
            ("offset_x", self.offset_x.is_some(), &[Text]),
            ("offset_y", self.offset_y.is_some(), &[Text]),
        ];
        let mark = self.mark();
        keys.into_iter().find(|(_, is_set, marks)| *is_set && !marks.contains(&mark)).map_or(
            Ok(()),
            |(key, _, marks)| {
                let marks: Vec<&str> = marks.iter().map(|mark| mark.name()).collect();
                let error = Error::invalid(format!("a layer of `{}` takes no `{key}`", mark.name())).with_key(key);
                Err(error.with_help(format!("it is for `{}`", marks.join("`, `"))))
            },
        )
    }
}
