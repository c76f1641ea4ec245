//! Templates that are parsed apart from their figures.
//!
//! plotly.py writes the same 7 KB of template into every figure, and parsing that takes longer than laying a chart out.
//! So a template is parsed and read only when its text is new.

use std::cell::RefCell;
use std::rc::Rc;

use serde_json::{Map, Value};

use super::Template;
use super::json::Reader;

const TEMPLATE_KEY: &str = "\"template\":";
/// What takes a template's place, as JSON and as its value.
const STAND_IN: (&str, &str) = (r#""\u0000""#, "\0");
/// Beside more text than this, a template's time doesn't count.
const MOST_BYTES: usize = 128 << 10;
const MOST_KNOWN: usize = 4;

pub(crate) struct KnownTemplate {
    pub value: Value,
    text: String,
    /// The line breaks of its text, so that errors further on name the right line.
    breaks: String,
    last_reading: RefCell<Option<Reading>>,
}

/// A template as it is read for some types of trace, and what the reader noted.
struct Reading {
    used: Vec<String>,
    template: Template,
    reader: Reader,
}

impl KnownTemplate {
    /// The first `template` of some JSON, and the JSON with a stand-in for it.
    pub(crate) fn taken_from(text: &str) -> Option<(Rc<Self>, String)> {
        let (before, rest) = Some(text).filter(|text| text.len() <= MOST_BYTES)?.split_once(TEMPLATE_KEY)?;
        let template = Self::starting(rest)?;
        let without = [before, TEMPLATE_KEY, STAND_IN.0, &template.breaks, &rest[template.text.len()..]].concat();
        Some((template, without))
    }

    /// Whether the template that was taken from this figure was its layout's.
    pub(crate) fn belongs_to(figure: &Value) -> bool {
        figure["layout"]["template"] == STAND_IN.1
    }

    /// As [`Template::read`]. A template tells its own version, so that is the same each time.
    pub(super) fn read(&self, used: &[&str], reader: &mut Reader) -> Template {
        let mut last = self.last_reading.borrow_mut();
        last.take_if(|reading| reading.used != used);
        let reading = last.get_or_insert_with(|| {
            let mut reader = reader.aside();
            let template = Template::read(self.value.as_object().unwrap_or(&Map::new()), used, &mut reader);
            Reading { used: used.iter().map(ToString::to_string).collect(), template, reader }
        });
        reader.take_over(&reading.reader);
        reading.template.clone()
    }

    /// The object that `text` starts with.
    fn starting(text: &str) -> Option<Rc<Self>> {
        thread_local!(static KNOWN: RefCell<Vec<Rc<KnownTemplate>>> = const { RefCell::new(Vec::new()) });
        KNOWN.with_borrow_mut(|known| {
            if let Some(found) = known.iter().find(|it| text.starts_with(&it.text)) {
                return Some(found.clone());
            }
            let mut values = serde_json::Deserializer::from_str(text).into_iter::<Value>();
            let value = values.next()?.ok().filter(Value::is_object)?;
            let text = text[..values.byte_offset()].to_owned();
            let template = Rc::new(Self {
                breaks: text.matches(['\r', '\n']).collect(),
                text,
                value,
                last_reading: RefCell::default(),
            });
            known.truncate(MOST_KNOWN - 1);
            known.insert(0, template.clone());
            Some(template)
        })
    }
}
