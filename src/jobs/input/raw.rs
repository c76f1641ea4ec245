//! A spec or a figure as it is written, before it is known which.

use std::path::Path;
use std::rc::Rc;

use super::Input;
use crate::base::document::{self, Document, Syntax};
use crate::base::error::{Error, Result};
use crate::figure::{FigureView, KnownTemplate, trace_count};
use crate::jobs::spec::Spec;

pub(crate) struct RawInput {
    pub document: Document,
    template: Option<Rc<KnownTemplate>>,
}

impl RawInput {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        Self::from_bytes(&document::read_bytes(path, document::MOST_BYTES)?, Syntax::of_path(path), Some(path))
    }

    /// `file` names the bytes in errors. With no `syntax`, the look of the text decides.
    pub(crate) fn from_bytes(bytes: &[u8], syntax: Option<Syntax>, file: Option<&Path>) -> Result<Self> {
        let text = document::decode(bytes).map_err(|error| file.into_iter().fold(error, Error::in_file))?;
        let is_json = syntax.is_none_or(|syntax| syntax == Syntax::Json) && text.starts_with('{');
        if is_json {
            trace_count::check_json(&text).map_err(|error| file.into_iter().fold(error, Error::in_file))?;
        }
        match is_json.then(|| Self::with_template_apart(&text, file)).flatten() {
            Some(written) => Ok(written),
            None => Ok(Self { document: Document::parse(&text, syntax, file)?, template: None }),
        }
    }

    /// Nothing, unless the text is a sound figure and its first `template` is the layout's.
    fn with_template_apart(text: &str, file: Option<&Path>) -> Option<Self> {
        let (template, without) = KnownTemplate::taken_from(text)?;
        let document = Document::parse(&without, Some(Syntax::Json), file).ok()?;
        let written = Self { document, template: Some(template) };
        (KnownTemplate::belongs_to(&written.document.value) && !written.is_spec()).then_some(written)
    }

    /// Both have `data`, which in a spec is a path or rows; one without a strategy is told that it needs one.
    fn is_spec(&self) -> bool {
        self.document.value.get("strategy").is_some() || self.document.value["data"].is_string()
    }

    /// Whether it is meant as a spec or a figure, and not as a table or a theme.
    pub(crate) fn is_chart(&self) -> bool {
        !self.is_report() && ["strategy", "data", "layout"].iter().any(|key| self.document.value.get(key).is_some())
    }

    pub(crate) fn is_report(&self) -> bool {
        self.document.value.get("blocks").is_some() && self.document.value.get("strategy").is_none()
    }

    /// A spec's paths are relative to `folder`.
    pub(crate) fn into_input(self, folder: &Path) -> Result<Input> {
        if self.is_report() {
            let error =
                Error::invalid("this is a report, and not one chart").with_help("make it with `stillplot report`");
            return Err(self.document.source.locate(error));
        }
        if self.is_spec() {
            return Spec::from_document(self.document, folder).map(Input::Spec);
        }
        let view = match &self.template {
            Some(template) => FigureView::from_plotly_parts(&self.document.value, template),
            None if self.is_chart() => FigureView::from_plotly_value(&self.document.value),
            None => Err(Error::invalid("this is neither a spec nor a Plotly figure")
                .with_help("a spec has a `strategy`, such as \"bar\"; a Plotly figure has `data` and `layout`")),
        };
        let mut view = view.map_err(|error| self.document.source.locate(error))?;
        view.input_files = self.document.source.file().into_iter().collect();
        Ok(Input::Figure(Box::new(view)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEMPLATE: &str =
        "{\"layout\": {\"bargap\": 9,\n\"title\": {\"text\": \"%{meta[0]}\"}},\n\"data\": {\"bar\": [{}]}}";

    fn read(text: &str) -> Result<FigureView> {
        Input::from_bytes(text.replace("TEMPLATE", TEMPLATE).as_bytes())?.build(&Default::default())
    }

    #[test]
    fn a_figure_is_the_same_with_its_template_read_apart() {
        for (text, is_apart) in [
            (r#"{"data": [{"type": "bar"}], "layout": {"width": "a", "template": TEMPLATE, "height": "b"}}"#, true),
            (r#"{"data": [{"type": "pie"}], "layout": {"template": TEMPLATE}}"#, true),
            (r#"{"layout": {"template": TEMPLATE, "meta": ["Acme"]}}"#, true),
            (r#"{"layout": {"template": {"layout": {"bargap": 0.5}}}}"#, true),
            (r#"{"layout": {"template": TEMPLATE, "template": "seaborn"}}"#, false),
            (r#"{"data": [{"meta": {"template": {}}}], "layout": {"template": TEMPLATE}}"#, false),
        ] {
            let whole = text.replace("TEMPLATE", TEMPLATE);
            let (expected, found) =
                (FigureView::from_plotly_value(&whole.parse().unwrap()).unwrap(), read(text).unwrap());
            for found in [found, FigureView::from_plotly_json(&whole).unwrap()] {
                assert_eq!((&found.figure, &found.warnings), (&expected.figure, &expected.warnings), "{text}");
            }
            assert_eq!(RawInput::with_template_apart(&whole, None).is_some(), is_apart, "{text}");
        }
    }

    #[test]
    fn errors_after_a_template_name_their_own_line() {
        for rest in [r#""data": [{"type": "heatmapgl"}]}"#, "oops}"] {
            let text = format!("{{\"layout\": {{\"template\": TEMPLATE}},\n{rest}");
            assert_eq!(read(&text).unwrap_err().line(), Some(4), "{rest}");
        }
    }
}
