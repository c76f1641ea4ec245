//! A validated chart: its query plan, and the way from results to a figure.

use std::fmt;
use std::sync::Arc;

use super::ParameterKind::Text;
use super::as_of::{self, AsOf};
use super::features::Features;
use super::macros::options;
use super::measure::warn_of_undefined;
use super::plot::Scratch;
use super::uses::Doubt;
use super::{Arguments, CategoryColors, ColorRule, Plot, Strategy, style};
use crate::base::error::Result;
use crate::data::query::{Fields, Filter, QueryPlan, Results};
use crate::figure::{Figure, FigureView};
use crate::locale::Locale;
use crate::theme::Theme;

options! {
    /// The words that every chart takes.
    pub struct Texts {
        /// The title. By default it says what is shown; an empty one is left out.
        title: Option<String> = Text,
        /// A quieter line under the title.
        subtitle: Option<String> = Text,
        /// A line to set under the picture in a page or a report. It is not drawn.
        caption: Option<String> = Text,
        /// How to read the chart, for a page or a report. It is not drawn.
        description: Option<String> = Text,
    }
}

/// What a chart is about to be built from. A pre-build callback may change it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Payload {
    /// The results, checked against the plan. They are checked again after the callback.
    pub results: Results,
    /// The title as plain text: the one given, or else the default.
    pub title: Option<String>,
    /// The subtitle as plain text.
    pub subtitle: Option<String>,
    /// The caption of the view.
    pub caption: Option<String>,
    /// The description of the view.
    pub description: Option<String>,
    strategy: &'static str,
}

impl Payload {
    /// The name of the chart's strategy.
    pub fn strategy(&self) -> &'static str {
        self.strategy
    }
}

/// The part of [`Strategy`] that is needed once it is validated.
trait Drawing: Send + Sync {
    fn default_title(&self, locale: &Locale) -> String;
    fn draw(&self, plot: &Plot<'_>) -> Result<Figure>;
    fn draw_empty(&self, plot: &Plot<'_>) -> Figure;
    fn finish(&self, figure: &mut Figure, plot: &Plot<'_>) -> Result<()>;
}

impl<S: Strategy> Drawing for S {
    fn default_title(&self, locale: &Locale) -> String {
        Strategy::default_title(self, locale)
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        Strategy::draw(self, plot)
    }

    fn draw_empty(&self, plot: &Plot<'_>) -> Figure {
        Strategy::draw_empty(self, plot)
    }

    fn finish(&self, figure: &mut Figure, plot: &Plot<'_>) -> Result<()> {
        Strategy::finish(self, figure, plot)
    }
}

type PreBuild = dyn Fn(&mut Payload) + Send + Sync;
type PostBuild = dyn Fn(&mut FigureView, &Payload) + Send + Sync;

/// A strategy with valid variables and options. It builds any number of figures, on any thread.
#[derive(Clone)]
pub struct Chart {
    name: &'static str,
    drawing: Arc<dyn Drawing>,
    texts: Texts,
    as_of: AsOf,
    features: Features,
    rules: Vec<ColorRule>,
    plan: QueryPlan,
    doubts: Vec<Doubt>,
    category_colors: Option<Arc<CategoryColors>>,
    pre_build: Option<Arc<PreBuild>>,
    post_build: Option<Arc<PostBuild>>,
}

impl Chart {
    pub(super) fn new<S: Strategy>(arguments: &Arguments<'_>, rules: Vec<ColorRule>, fields: &Fields) -> Result<Self> {
        let strategy = S::read(arguments)?;
        strategy.check(&rules)?;
        let features = Features::read(S::FEATURES, &strategy.excluded_features(), arguments)?;
        let plan = features.plan(strategy.query_plan(fields, &rules)?)?;
        let texts = Texts::read(arguments)?;
        let is_own = S::parameters().iter().any(|parameter| parameter.key() == as_of::KEY);
        Ok(Self {
            as_of: if is_own { AsOf::default() } else { AsOf::read(arguments)? },
            name: S::NAME,
            drawing: Arc::new(strategy),
            texts,
            features,
            rules,
            plan,
            doubts: Vec::new(),
            category_colors: None,
            pre_build: None,
            post_build: None,
        })
    }

    pub(super) fn with_doubts(self, doubts: Vec<Doubt>) -> Self {
        Self { doubts, ..self }
    }

    /// Has its categories keep the colours that they have in other charts.
    pub(crate) fn with_category_colors(self, colors: &Arc<CategoryColors>) -> Self {
        Self { category_colors: Some(Arc::clone(colors)), ..self }
    }

    /// With this rule in place of its own. The plan stays, so the rule may need no mean.
    #[cfg(feature = "serve")]
    pub(crate) fn with_only_rule(self, rule: ColorRule) -> Self {
        Self { rules: vec![rule], ..self }
    }

    /// The name of its strategy.
    pub fn strategy(&self) -> &'static str {
        self.name
    }

    /// The queries whose results it draws.
    pub fn query_plan(&self) -> &QueryPlan {
        &self.plan
    }

    /// Has its queries look only at the rows that pass `filter`, whose `last` counts from its `as_of`.
    pub fn with_filter(self, filter: &Filter, fields: &Fields) -> Result<Self> {
        let filter = filter.counted_from(self.as_of.date, fields);
        let plan =
            filter.and_then(|filter| self.plan.with_filter(&filter, fields)).map_err(|error| error.below("filter"))?;
        Ok(Self { plan, ..self })
    }

    /// Has [`Chart::build`] call `callback` first, to change the results or the words.
    #[must_use]
    pub fn with_pre_build_callback(self, callback: impl Fn(&mut Payload) + Send + Sync + 'static) -> Self {
        Self { pre_build: Some(Arc::new(callback)), ..self }
    }

    /// Has [`Chart::build`] call `callback` last, to change the view. It also sees what the view was built from.
    #[must_use]
    pub fn with_post_build_callback(
        self,
        callback: impl Fn(&mut FigureView, &Payload) + Send + Sync + 'static,
    ) -> Self {
        Self { post_build: Some(Arc::new(callback)), ..self }
    }

    /// The figure for these results, with the callbacks. The results are checked against the plan.
    pub fn build(&self, results: &Results, locale: &Locale, theme: &Theme) -> Result<FigureView> {
        let mut payload = self.payload(results, locale)?;
        if let Some(callback) = &self.pre_build {
            callback(&mut payload);
            payload.results = payload.results.checked(&self.plan)?;
        }
        let mut view = self.view(&payload, locale, theme)?;
        if let Some(callback) = &self.post_build {
            callback(&mut view, &payload);
        }
        // A callback may have put other results in their place.
        view.input_files.add(results.input_files());
        Ok(view)
    }

    /// As [`Chart::build`], without the callbacks.
    pub fn plot(&self, results: &Results, locale: &Locale, theme: &Theme) -> Result<FigureView> {
        self.view(&self.payload(results, locale)?, locale, theme)
    }

    fn payload(&self, results: &Results, locale: &Locale) -> Result<Payload> {
        let Texts { title, subtitle, caption, description } = self.texts.clone();
        let title = title.or_else(|| Some(self.features.title(self.drawing.default_title(locale), locale)));
        Ok(Payload {
            results: results.checked(&self.plan)?,
            title,
            subtitle,
            caption,
            description,
            strategy: self.name,
        })
    }

    fn view(&self, payload: &Payload, locale: &Locale, theme: &Theme) -> Result<FigureView> {
        let mut scratch =
            Scratch::new(&payload.results, self.features.value_format.clone(), self.features.facet_field().cloned());
        scratch.as_of = self.as_of.date;
        scratch.category_colors = self.category_colors.clone();
        scratch.conditions = self.plan.get(QueryPlan::MAIN).map(|main| main.conditions().to_vec()).unwrap_or_default();
        let plot = Plot::new(&payload.results, &self.rules, locale, theme, &scratch)?;
        for doubt in &self.doubts {
            plot.push_warning(doubt.warning(&payload.results));
        }
        for (name, query) in self.plan.iter() {
            warn_of_undefined(query, payload.results.rows(name)?, &plot);
        }
        let mut figure = if plot.has_values(&self.plan)? {
            self.features.figure(&self.plan, &plot, |plot| self.drawing.draw(plot))?
        } else {
            self.drawing.draw_empty(&plot)
        };
        if !figure.data.is_empty() {
            self.drawing.finish(&mut figure, &plot)?;
            self.features.finish(&mut figure, &plot);
        }
        figure.pin_defaults();
        let has_title = payload.title.as_ref().is_some_and(|title| !title.is_empty());
        let subtitle = payload.subtitle.clone().or(scratch.remark.take().filter(|_| has_title));
        let margin = figure.layout.margin.clone();
        style::set_titles(&mut figure.layout, payload.title.as_deref(), subtitle.as_deref(), &plot);
        let readout = scratch.readout.take().map(|it| it.titled(payload.title.as_deref(), subtitle.as_deref()));
        if readout.is_some() {
            // Its titles lie within its margins.
            figure.layout.margin = margin;
        }
        Ok(FigureView {
            readout: readout.map(Arc::new),
            caption: payload.caption.clone(),
            description: payload.description.clone(),
            locale: locale.clone(),
            data_summary: scratch.data_summary.take().map(Arc::new),
            unranked: scratch.unranked.take(),
            fit: true,
            is_chart: true,
            logo: style::logo(&plot),
            warnings: scratch.into_warnings(),
            input_files: payload.results.input_files().clone().and(theme.input_files()).and(locale.input_files()),
            ..figure.into()
        })
    }
}

impl fmt::Debug for Chart {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Chart").field("strategy", &self.name).field("plan", &self.plan).finish_non_exhaustive()
    }
}
