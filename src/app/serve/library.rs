//! What the server holds, and the one way from a request's body to a figure. That way reads no file.

use indexmap::IndexMap;
use serde_json::Value;

use super::content::Content;
use crate::app::form::FormData;
use crate::base::document::FileAccess;
use crate::base::error::{Error, Result, quoted, suggest};
use crate::base::uri;
use crate::data::table::{ReadOptions, Table};
use crate::figure::FigureView;
use crate::jobs::input::{Input, Overrides};
use crate::jobs::spec::Spec;
use crate::render::Renderer;
use crate::strategy::Strategies;
use crate::theme::Theme;

pub(super) struct Library {
    pub tables: IndexMap<String, Table>,
    pub themes: IndexMap<String, Theme>,
    pub strategies: Strategies,
    pub renderer: Renderer,
}

/// A request, as a worker gets it.
pub(super) struct Call {
    pub query: FormData,
    pub body: Content,
}

impl Default for Library {
    fn default() -> Self {
        let themes = [("light", Theme::light()), ("dark", Theme::dark()), ("print", Theme::print())];
        Self {
            tables: IndexMap::new(),
            themes: themes.into_iter().map(|(name, theme)| (name.to_owned(), theme)).collect(),
            strategies: Strategies::default(),
            renderer: Renderer::new(),
        }
    }
}

impl Library {
    pub(super) fn add_table(&mut self, name: &str, table: &Table) -> Result<()> {
        if self.tables.contains_key(name) {
            return Err(Error::invalid(format!("two tables are named `{name}`")).with_help("rename one of them"));
        }
        self.tables.insert(name.to_owned(), table.load()?);
        Ok(())
    }

    /// The spec, saved view, form or Plotly figure in a request's body.
    pub(super) fn input(&self, call: &Call) -> Result<Input> {
        // One line of TOML can look like a form, but no form is a spec or a figure in any other syntax.
        match Input::from_bytes(&call.body.bytes) {
            Ok(Input::Spec(spec)) => Ok(Input::Spec(self.confined(spec))),
            Ok(figure) => Ok(figure),
            Err(error) => call.body.form().ok_or(error)?.to_spec(&self.strategies).map(Input::Spec),
        }
    }

    pub(super) fn confined(&self, spec: Spec) -> Spec {
        spec.with_file_access(FileAccess::Denied).with_strategies(self.strategies.clone())
    }

    pub(super) fn view(&self, input: Input, mut overrides: Overrides) -> Result<FigureView> {
        let spec = match input {
            Input::Spec(spec) => spec,
            Input::Figure(view) => return overrides.figure_view(*view),
        };
        spec.strategy()?;
        let table = self.table(&spec)?;
        let chart = spec.chart(table.fields())?;
        if overrides.theme.is_none() {
            overrides.theme = Some(self.theme_of(&spec)?);
        }
        overrides.chart_view(&spec, &chart, &table.run(chart.query_plan())?)
    }

    /// Whether a spec makes a figure.
    pub(super) fn builds(&self, spec: &Spec) -> bool {
        self.view(Input::Spec(spec.clone()), Overrides::default()).is_ok()
    }

    pub(super) fn table(&self, spec: &Spec) -> Result<Table> {
        let refusal = |message: String, name: &str| {
            let tables = suggest(name, "Served tables", self.tables.keys().map(String::as_str));
            Error::invalid(message).with_key("data").with_help(format!("{tables}. Or give `data` as a list of rows"))
        };
        match spec.get("data") {
            Some(Value::Array(_)) => spec.table(),
            Some(Value::String(name)) => match self.tables.get(name) {
                None => Err(refusal(format!("{} is not a served table", quoted(name)), name)),
                Some(table) if !reads_alike(&spec.read_options()?, table.read_options()) => {
                    let error = Error::invalid("a served table is read when the server starts").with_key("read");
                    Err(error.with_help("leave `read` out, and give its keys as flags of `stillplot serve`"))
                }
                Some(table) => Ok(table.clone()),
            },
            _ => Err(refusal("the spec needs `data`: the name of a served table".to_owned(), "")),
        }
    }

    pub(super) fn theme(&self, name: &str) -> Result<Theme> {
        self.themes.get(name).cloned().ok_or_else(|| {
            let help = suggest(name, "Served themes", self.themes.keys().map(String::as_str));
            Error::invalid(format!("{} is not a served theme", quoted(name))).with_key("theme").with_help(help)
        })
    }

    pub(super) fn theme_of(&self, spec: &Spec) -> Result<Theme> {
        if let Some(name) = spec.get("theme").map_or(Some("light"), Value::as_str) {
            return self.theme(name);
        }
        let theme = spec.theme()?;
        if let Some((name, _)) = theme.logotypes().find(|(_, address)| !uri::is_data(address)) {
            let error = Error::invalid("the server fetches no logo").with_help("give it as a data: URI");
            return Err(error.with_key(format!("theme.logotypes.{name}")));
        }
        Ok(theme)
    }
}

/// Whether a spec asks for no other reading than the table had. One that is read already can still be unpivoted.
fn reads_alike(asked: &ReadOptions, done: &ReadOptions) -> bool {
    let plain = |options: &ReadOptions| ReadOptions { unpivot: None, ..options.clone() };
    let shapes_agree = asked.unpivot.is_none() || done.unpivot.is_none() || asked.unpivot == done.unpivot;
    shapes_agree && [plain(done), ReadOptions::default()].contains(&plain(asked))
}
