//! Layers of points, lines, areas, bars, guides, ranges and text on shared scales.

mod axes;
mod backdrop;
mod data_summary;
mod keys;
mod layer;
mod painter;
mod scales;
mod traces;

pub use self::axes::Directions;
use self::layer::{Layer, Mark, query_name};
use self::painter::{Drawn, Painter};
use self::scales::{Scales, positions};
use super::channel::{Channel, Nature};
use super::period::Period;
use super::prelude::*;
use crate::base::limits::LAYERS;
use crate::strategy::Assigner;
use crate::strategy::macros::Table;

choices! {
    /// How values are spread along an axis, or over colours.
    pub enum ScaleKind {
        /// As the type of the field suggests.
        Auto = "auto",
        /// Equal differences are equally far apart.
        Linear = "linear",
        /// Equal ratios are equally far apart.
        Log = "log",
        /// By the calendar.
        Time = "time",
        /// Each value is a category.
        Ordinal = "ordinal",
    }
}

strategy! {
    /// Points, lines, areas, bars, guides, ranges and text, in layers on shared scales: scatter and bubble plots, or bars with a line.
    pub struct Marks {
        required {
            /// The horizontal position. Here and below, a plain field makes a mark of each of its values, and `FUNCTION:FIELD` aggregates the rows of each mark.
            x_variable as "x": Channel = Kind::Channel,
        }
        optional {
            /// The vertical position. Several make a layer each, in the order of the `layers`.
            y_variables as "y": Vec<Channel> = Kind::Channels,
            /// What colours stand for: categories with a legend, or numbers with a colour bar.
            color_variable as "color": Option<Channel> = Kind::Channel,
            /// What the areas of points stand for.
            radius_variable as "radius": Option<Channel> = Kind::Channel,
            /// The text beside each mark.
            text_variable as "text": Option<Channel> = Kind::Channel,
            /// The field whose values each get marks of their own, with no look of their own.
            group_variable as "group": Option<Channel> = Kind::Field(Role::Plottable),
            /// The layers, from the back to the front. Each takes the variables above unless it has its own.
            layers as "mark": Vec<Layer> = Layer::LIST,
            /// Puts the last layer on a second vertical axis, to the right.
            right_axis: bool = Kind::Flag,
            /// Cuts dates down to periods. By default, each date is a place of its own.
            period: Option<Period> = Period::KIND,
            /// The scale of the horizontal axis.
            x_scale: ScaleKind = ScaleKind::KIND => ScaleKind::Auto,
            /// The scale of the vertical axis.
            y_scale: ScaleKind = ScaleKind::KIND => ScaleKind::Auto,
            /// Whether values are coloured along a scale or as categories. By default, a few whole numbers or dates are categories.
            color_scale: ScaleKind = Kind::Choice(&["auto", "linear", "log", "time", "ordinal"]) => ScaleKind::Auto,
            /// The left and the right end of the horizontal axis.
            x_range: Option<[Datum; 2]> = Kind::Span,
            /// The lower and the upper end of the vertical axis.
            y_range: Option<[Datum; 2]> = Kind::Span,
            /// The lower and the upper end of the right axis.
            right_range: Option<[Datum; 2]> = Kind::Span,
            /// The axes of numbers that take in zero. Bars and areas always do.
            zero_based: Directions = Directions::KIND => Directions::None,
            /// The axes of numbers that end at round values.
            nice: Directions = Directions::KIND => Directions::None,
            /// The axes that have grid lines. By default those of values, and both for points alone.
            grid: Option<Directions> = Directions::KIND,
            /// The most ticks on a horizontal axis of numbers or dates. With 0, any axis has no labels.
            x_ticks: Option<usize> = Kind::Integer(0),
            /// The same for the vertical axis.
            y_ticks: Option<usize> = Kind::Integer(0),
            /// The radius of the point with the largest value, in pixels. By default up to 30, and less in a crowd.
            max_radius: Option<f64> = Kind::Number(1.0, 200.0),
            /// No point that stands for a value has a smaller radius than this.
            min_radius: f64 = Kind::Number(0.0, 200.0) => 2.0,
            /// The title of the horizontal axis.
            x_label: Option<String> = Kind::Text,
            /// The title of the vertical axis.
            y_label: Option<String> = Kind::Text,
            /// The title of the right axis.
            right_label: Option<String> = Kind::Text,
            /// The title of the legend or the colour bar.
            color_label: Option<String> = Kind::Text,
            /// The title of the key to the sizes of points. An empty one leaves the key out.
            radius_label: Option<String> = Kind::Text,
        }
    }
}

impl ScaleKind {
    fn nature(self, channel: &Channel) -> Nature {
        match (self, channel.field().map(Field::kind)) {
            (Self::Ordinal, Some(_)) => Nature::Category,
            (Self::Linear | Self::Log, Some(FieldType::Integer)) => Nature::Number,
            _ => channel.nature(),
        }
    }

    fn check(self, channel: &Channel, key: &str) -> Result<()> {
        let nature = self.nature(channel);
        let suits = match self {
            Self::Auto => true,
            Self::Linear | Self::Log => nature == Nature::Number,
            Self::Time => nature == Nature::Time,
            Self::Ordinal => nature == Nature::Category,
        };
        if suits {
            return Ok(());
        }
        let message =
            format!("`{}` holds {}, which have no `{}` scale", channel.name(), nature.contents(), self.name());
        Err(Error::invalid(message).with_key(key).with_help(format!("leave `{key}` out, or set the field's `type`")))
    }
}

impl Strategy for Marks {
    const NAME: &str = "marks";
    const TITLE: &str = "Layered marks";
    const SELECTORS: &[SelectorKind] = SelectorKind::FOR_SERIES;
    const ASSIGNERS: &[AssignerKind] = &[AssignerKind::ByCategory, AssignerKind::ByValue];
    const FEATURES: &[Feature] = {
        use Feature::*;
        &[Guides, Facet, ValueAxis, ValueFormat, DateFormat, Legend, Patterns]
    };

    fn check(&self, rules: &[ColorRule]) -> Result<()> {
        let layers = self.all_layers();
        let refuse =
            |key: &str, message: String, help: &str| Err(Error::invalid(message).with_key(key).with_help(help));
        if layers.len() > LAYERS {
            return Err(Error::limit(format!("there are {} layers, and the limit is {LAYERS}", layers.len())));
        }
        let (values, takers) = (self.y_variables.len(), self.layers.iter().filter(|layer| takes_y(layer)).count());
        if values > 0 && !self.layers.is_empty() && (takers == 0 || (values > 1 && takers > 1 && takers != values)) {
            let message = format!("there are {values} `y_variables` for {takers} layers that take one");
            return refuse("y_variables", message, "give one for all layers, or one for each");
        }
        for (index, layer) in layers.iter().enumerate() {
            let place = |error: Error| match layers.len() == self.layers.len() {
                true => error.below(&format!("layers[{index}]")),
                false => error,
            };
            layer.check().and_then(|()| self.check_bars(layer)).map_err(place)?;
        }
        let unused = |channel: fn(&Layer) -> &Option<Channel>| layers.iter().all(|layer| channel(layer).is_none());
        if self.radius_variable.is_some() && unused(|layer| &layer.radius_variable) {
            return refuse(
                "radius_variable",
                "no layer has points for it to size".to_owned(),
                "add a layer of `points`",
            );
        }
        if layers.iter().all(|layer| layer.right_axis) {
            return refuse(
                "right_axis",
                "a right axis needs a layer on the left one".to_owned(),
                "leave `right_axis` out",
            );
        }
        let mut colors = layers.iter().filter_map(|layer| layer.color_variable.as_ref());
        colors.try_for_each(|channel| self.color_scale.check(channel, "color_scale"))?;
        let has_range = |rule: &ColorRule| matches!(&rule.assigner, Assigner::ByValue(scale) if scale.has_range());
        if self.color_scale == ScaleKind::Log && rules.iter().any(has_range) {
            return refuse(
                "color_scale",
                "a log scale of colours has no range but that of its values".to_owned(),
                "leave the rule's range out",
            );
        }
        Extent::check_order(
            ("min_radius", Some(self.min_radius).filter(|least| Some(*least) != self.max_radius)),
            ("max_radius", self.max_radius),
        )?;
        self.check_period(&layers)?;
        self.check_axes(&layers)
    }

    fn excluded_features(&self) -> Vec<(Feature, &'static str)> {
        let has_right_axis = self.right_axis || self.layers.iter().any(|layer| layer.right_axis);
        has_right_axis.then_some((Feature::Facet, "right_axis")).into_iter().collect()
    }

    fn query_plan(&self, fields: &Fields, _: &[ColorRule]) -> Result<QueryPlan> {
        let layers = self.all_layers();
        let mut plan = QueryPlan::new(layers[0].query(fields, self.period)?);
        for (index, layer) in layers.iter().enumerate().skip(1) {
            plan = plan.with(query_name(index), layer.query(fields, self.period)?);
        }
        Ok(plan)
    }

    fn default_title(&self, locale: &Locale) -> String {
        let (layers, mut values, mut by) = (self.all_layers(), Vec::new(), Vec::new());
        let add = |nouns: &mut Vec<String>, channel: Option<&Channel>| {
            let period = self.period.filter(|_| channel.is_some_and(|channel| channel.nature() == Nature::Time));
            let noun = period.map(|period| locale.translate(period.word()).to_owned());
            let noun = noun.or_else(|| Some(channel?.noun(locale))).filter(|noun| !nouns.contains(noun));
            nouns.extend(noun);
        };
        for layer in layers.iter().filter(|layer| !layer.is_backdrop()) {
            let [value, end] = layer.along(self.values(layer));
            add(&mut by, layer.along(self.values(layer).across())[0]);
            // Between two axes of categories, the subject is what the marks show.
            let look = [&layer.radius_variable, &layer.color_variable]
                .into_iter()
                .flatten()
                .find(|it| it.nature() == Nature::Number);
            let look = look.filter(|_| self.nature(layer, self.values(layer)) == Some(Nature::Category));
            add(if look.is_some() { &mut by } else { &mut values }, value);
            add(&mut values, look.or(end));
            for channel in [&layer.color_variable, &layer.dash_variable].into_iter().flatten() {
                add(
                    &mut by,
                    Some(channel).filter(|it| it.field().is_some() && look.is_none_or(|look| look.name() != it.name())),
                );
            }
        }
        if values.is_empty() { String::new() } else { naming::title(&naming::list(&values, locale), &by, locale) }
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        let layers = self.all_layers();
        let scales = Scales::new(self, &layers, plot)?;
        let mut drawn = Drawn::new(plot.figure());
        for index in 0..layers.len() {
            Painter::new(self, &layers, index, &scales, plot)?.draw(&mut drawn)?;
        }
        if drawn.figure.data.is_empty() {
            return Ok(plot.no_data());
        }
        self.set_axes(&layers, &scales, &mut drawn, plot)?;
        self.show_legend(&layers, &scales, &mut drawn, plot);
        Ok(drawn.finish())
    }

    fn finish(&self, figure: &mut Figure, plot: &Plot<'_>) -> Result<()> {
        let layers = self.all_layers();
        let scales = Scales::new(self, &layers, plot)?;
        self.add_keys(&scales, figure, plot);
        plot.set_data_summary(data_summary::data_summary(self, &layers, &scales, plot)?);
        Ok(())
    }
}

fn takes_y(layer: &Layer) -> bool {
    layer.y_variable.is_none() && !layer.is_backdrop()
}

impl Marks {
    /// At least one, each with all its variables. A lone layer is repeated for each of several `y_variables`.
    fn all_layers(&self) -> Vec<Layer> {
        let given = if self.layers.is_empty() { vec![Layer::default()] } else { self.layers.clone() };
        let is_repeated = given.iter().filter(|layer| takes_y(layer)).count() == 1;
        let (mut layers, mut values) = (Vec::new(), self.y_variables.iter().cycle());
        for layer in given {
            for _ in 0..if is_repeated && takes_y(&layer) { self.y_variables.len().max(1) } else { 1 } {
                let chart = Layer {
                    x_variable: Some(self.x_variable.clone()),
                    y_variable: takes_y(&layer).then(|| values.next().cloned()).flatten(),
                    color_variable: self.color_variable.clone(),
                    radius_variable: self.radius_variable.clone(),
                    text_variable: self.text_variable.clone(),
                    group_variable: self.group_variable.clone(),
                    ..Layer::default()
                };
                layers.push(layer.clone().inheriting(chart));
            }
        }
        if let Some(last) = layers.last_mut() {
            last.right_axis |= self.right_axis;
        }
        layers
    }

    fn scale_kind(&self, dimension: Dimension, is_right: bool) -> ScaleKind {
        match dimension {
            Dimension::X => self.x_scale,
            Dimension::Y if is_right => ScaleKind::Auto,
            Dimension::Y => self.y_scale,
        }
    }

    fn nature(&self, layer: &Layer, dimension: Dimension) -> Option<Nature> {
        Some(self.scale_kind(dimension, layer.right_axis).nature(layer.along(dimension)[0]?))
    }

    /// The direction in which a layer's bars and areas grow.
    fn values(&self, layer: &Layer) -> Dimension {
        let rank = |dimension| {
            let [start, end] = layer.along(dimension);
            let nature = self.nature(layer, dimension);
            (
                start.is_some(),
                nature != Some(Nature::Category),
                start.is_some_and(|it| it.field().is_none()),
                end.is_some(),
            )
        };
        if rank(Dimension::X) > rank(Dimension::Y) { Dimension::X } else { Dimension::Y }
    }

    /// Bars and areas need somewhere to start.
    fn check_bars(&self, layer: &Layer) -> Result<()> {
        let values = self.values(layer);
        let has_length = match self.nature(layer, values) {
            Some(Nature::Time) => layer.along(values)[1].is_some(),
            nature => nature == Some(Nature::Number),
        };
        if has_length || !matches!(layer.mark(), Mark::Bars | Mark::Area) {
            return Ok(());
        }
        Err(Error::invalid(format!(
            "a layer of `{}` needs numbers on one axis, or dates at both ends",
            layer.mark().name()
        ))
        .with_help("use an aggregation such as `count`, or draw `points`"))
    }

    fn check_period(&self, layers: &[Layer]) -> Result<()> {
        let dated = |dimension| {
            let uses = positions(layers, dimension, false);
            uses.iter().any(|(_, channel)| channel.nature() == Nature::Time).then(|| self.scale_kind(dimension, false))
        };
        let kinds = [dated(Dimension::X), dated(Dimension::Y)];
        let colors_by_date =
            layers.iter().filter_map(|layer| layer.color_variable.as_ref()).any(|it| it.nature() == Nature::Time);
        if self.period.is_some() && (kinds == [None; 2] || kinds.contains(&Some(ScaleKind::Ordinal)) || colors_by_date)
        {
            let error = Error::invalid("`period` needs an axis of time, and no dates as categories").with_key("period");
            return Err(error.with_help("leave it out, and use a part of the date such as `date__year`"));
        }
        Ok(())
    }
}
