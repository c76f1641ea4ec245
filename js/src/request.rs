//! The two things that can be asked for: a picture, and a spec's plan.

use serde::Deserialize;
use serde_json::{Value, json};
use stillplot::query::{Results, Rows};
use stillplot::spec::Spec;
use stillplot::strategy::Chart;
use stillplot::{Drawing, Error, ErrorKind, FigureView, FileAccess, Format, Input, Result, Warning};

use crate::options::{GivenRows, Options, below, invalid, parsed};

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Request {
    Render(Options),
    Plan(Options),
}

/// `{"value": …}` and any file, or `{"error": …}`.
pub(crate) fn answer(request: &[u8], input: &[u8], fonts: Vec<Vec<u8>>) -> (Value, Vec<u8>) {
    let done = read(request).and_then(|request| match request {
        Request::Render(options) => render(input, &options, fonts),
        Request::Plan(options) => Ok((plan(input, &options)?, Vec::new())),
    });
    match done {
        Ok((value, file)) => (json!({"value": value}), file),
        Err(error) => {
            let (kind, message) = (kind_name(error.kind()), error.message());
            let (line, key, help) = (error.line(), error.key(), error.help());
            (json!({"error": {"kind": kind, "message": message, "line": line, "key": key, "help": help}}), Vec::new())
        }
    }
}

fn read(request: &[u8]) -> Result<Request> {
    serde_path_to_error::deserialize(&mut serde_json::Deserializer::from_slice(request)).map_err(|cause| {
        let (path, message) = (cause.path().to_string(), cause.inner().to_string());
        let option = path.split_once('.').map_or("", |(_, option)| option.trim_end_matches(".stored"));
        below(option, &invalid(message.split(" at line ").next().unwrap_or_default()))
    })
}

fn render(input: &[u8], options: &Options, fonts: Vec<Vec<u8>>) -> Result<(Value, Vec<u8>)> {
    let renderer = options.renderer(fonts)?;
    let mut view = match Input::from_bytes(input)? {
        Input::Spec(spec) => spec_view(&spec.with_file_access(FileAccess::Denied), options)?,
        _ if options.results.is_some() => return Err(has_no_plan()),
        figure => figure.build(&options.overrides()?)?,
    };
    options.resize(&mut view)?;
    let drawing = renderer.draw(&view)?;
    let (media_type, file) = encode(&drawing, options.format.as_deref().unwrap_or("png"))?;
    let (width, height) = drawing.size();
    let warning = |it: &Warning| json!({"kind": kind_name(it.kind()), "message": it.message(), "key": it.key()});
    let warnings: Vec<Value> = drawing.warnings().iter().map(warning).collect();
    let alt = drawing.alt_text();
    Ok((json!({"mediaType": media_type, "width": width, "height": height, "alt": alt, "warnings": warnings}), file))
}

fn encode(drawing: &Drawing<'_>, format: &str) -> Result<(&'static str, Vec<u8>)> {
    match (format, Format::from_extension(format)) {
        ("json" | "plotly.json", _) => Ok(("application/json", drawing.figure().to_plotly_json().into_bytes())),
        ("csv", _) => Ok(("text/csv", drawing.to_csv().into_bytes())),
        (_, Some(format)) => Ok((format.mime_type(), drawing.encode(format)?)),
        (_, None) => Err(invalid(format!("`{format}` is not a format"))
            .with_key("options.format")
            .with_help("the formats are png, svg, pdf, jpg, webp, json and csv")),
    }
}

fn spec_view(spec: &Spec, options: &Options) -> Result<FigureView> {
    spec.strategy()?;
    let Some(given) = &options.results else {
        return Err(Error::new(ErrorKind::Unsupported, "this package reads no tables, so a spec needs its results")
            .with_help("give `query`, which runs SQL on your database, or the `results` of the spec's `plan`"));
    };
    let chart = chart(spec, options)?;
    let plan = chart.query_plan();
    let mut results = Results::default();
    for (name, rows) in given {
        if plan.get(name).is_none() {
            let names: Vec<&str> = plan.iter().map(|(name, _)| name).collect();
            let error = invalid(format!("the plan has no query `{name}`"));
            return Err(error.with_key("options.results").with_help(format!("Queries: {}", names.join(", "))));
        }
        let rows = match rows {
            GivenRows::Json(text) => Rows::from_json(text),
            GivenRows::Csv(text) => Rows::from_csv(text),
        };
        results = results.with(name, rows.map_err(|error| below(&format!("results.{name}"), &error))?);
    }
    let results = results.checked(plan).map_err(|error| below("results", &error))?.with_suspected_totals(plan);
    let overrides = options.overrides()?;
    let theme = overrides.theme.map_or_else(|| spec.theme(), Ok)?;
    let locale = overrides.locale.map_or_else(|| spec.locale(), Ok)?;
    spec.build_in(&chart, &results, &locale, &theme)
}

/// As `stillplot plan` prints it.
fn plan(input: &[u8], options: &Options) -> Result<Value> {
    let Input::Spec(spec) = Input::from_bytes(input)? else { return Err(has_no_plan()) };
    let chart = chart(&spec, options)?;
    let mut plan = json!(chart.query_plan());
    if let (Some(dialect), Some(table)) = (parsed("dialect", options.dialect.as_deref())?, &options.table) {
        for (name, query) in chart.query_plan().iter() {
            plan[name]["sql"] = query.to_sql_over(dialect, table, &options.columns)?.into();
        }
    }
    Ok(plan)
}

fn chart(spec: &Spec, options: &Options) -> Result<Chart> {
    let fields = options.columns.fields();
    spec.strategy()?;
    let has_fields = spec.fields(&fields).is_ok_and(|fields| fields.iter().next().is_some());
    spec.chart(&fields).map_err(|error| match has_fields {
        true => error,
        false => error.with_help("say what the table holds, as in `columns: { region: \"text\", revenue: \"float\" }`"),
    })
}

fn has_no_plan() -> Error {
    invalid("a Plotly figure holds its numbers already, so it has no plan and takes no results")
        .with_help("give a spec, which has a `strategy`")
}

fn kind_name(kind: impl std::fmt::Debug) -> String {
    format!("{kind:?}").to_lowercase()
}
