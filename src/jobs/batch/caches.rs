//! What a batch's specs share, read once: tables, themes and languages.

use super::Batch;
use crate::base::cache::SharedCache;
use crate::base::error::Result;
use crate::data::query::{Fields, QueryPlan, Results};
use crate::figure::FigureView;
use crate::jobs::report::{ReportResults, ReportSpec, Sources};
use crate::jobs::spec::Spec;
use crate::locale::Locale;
use crate::strategy::Chart;
use crate::theme::Theme;

/// The themes that are kept, and the languages.
const MOST_LOOKS: usize = 64;

pub(super) struct Caches<'a> {
    batch: &'a Batch,
    #[cfg(feature = "data")]
    tables: super::tables::Tables,
    themes: SharedCache<String, Option<Theme>>,
    locales: SharedCache<[String; 2], Option<Locale>>,
}

/// A spec with all that it takes to turn results into figures.
pub(super) struct Prepared {
    pub spec: Spec,
    pub chart: Chart,
    /// With the spec's settings.
    pub fields: Fields,
    pub locale: Locale,
    pub theme: Theme,
}

impl Prepared {
    pub(super) fn view(&self, chart: &Chart, results: &Results) -> Result<FigureView> {
        self.spec.build_in(chart, results, &self.locale, &self.theme)
    }
}

impl<'a> Caches<'a> {
    pub(super) fn new(batch: &'a Batch) -> Self {
        Self {
            batch,
            #[cfg(feature = "data")]
            tables: super::tables::Tables::new(batch.jobs_on_stdin),
            themes: SharedCache::new(MOST_LOOKS),
            locales: SharedCache::new(MOST_LOOKS),
        }
    }

    /// Checks a spec against its table, and runs the plan that `plan` makes for it.
    pub(super) fn query(
        &self,
        spec: Spec,
        plan: impl FnOnce(&Prepared) -> Result<QueryPlan>,
    ) -> Result<(Prepared, Results)> {
        let spec = self.batch.overrides.spec(spec);
        spec.strategy()?;
        #[cfg(feature = "data")]
        {
            let table = self.tables.of(&spec)?;
            let prepared = self.prepare(spec, table.fields())?;
            table.run(&plan(&prepared)?).map(|results| (prepared, results))
        }
        #[cfg(not(feature = "data"))]
        {
            // A spec that declares its fields is still told of its own faults first.
            let fields = crate::jobs::input::fields(&spec)?;
            plan(&self.prepare(spec, &fields)?).and(Err(crate::jobs::input::reads_no_tables()))
        }
    }

    /// The results of each report that a file makes.
    pub(super) fn report_results(&self, spec: &ReportSpec, each: Option<&str>) -> Result<Vec<ReportResults>> {
        let sources = Sources {
            #[cfg(feature = "data")]
            table: &|spec| self.tables.of(spec),
            #[cfg(not(feature = "data"))]
            table: Sources::default().table,
            theme: &|spec| self.theme(spec),
        };
        spec.results_with(each, &self.batch.overrides, &sources)
    }

    fn prepare(&self, spec: Spec, of_table: &Fields) -> Result<Prepared> {
        let (chart, fields) = (spec.chart(of_table)?, spec.fields(of_table)?);
        let overrides = &self.batch.overrides;
        let theme = overrides.theme.clone().map_or_else(|| self.theme(&spec), Ok)?;
        let locale = || overrides.locale_or(|| spec.locale());
        let kept = self.locales.get(["locale", "catalog"].map(|key| spec.identity(key)), || 1, || locale().ok());
        Ok(Prepared { locale: kept.map_or_else(locale, Ok)?, spec, chart, fields, theme })
    }

    /// An error names its spec, and so is made anew for each.
    pub(super) fn theme(&self, spec: &Spec) -> Result<Theme> {
        self.themes.get(spec.identity("theme"), || 1, || spec.theme().ok()).map_or_else(|| spec.theme(), Ok)
    }
}
