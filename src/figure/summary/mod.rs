//! A figure in words and in numbers: its alt text, and its plotted values as CSV. It knows no pixels.
//!
//! Traces of every kind are first read as [`series::Series`]: values, each at a [`place::Place`].

mod alt;
mod csv;
pub(crate) mod messages;
pub(crate) mod percent;
pub(crate) mod place;
pub(crate) mod read;
pub(crate) mod series;
#[cfg(test)]
mod tests;
mod traces;
pub(crate) mod tree;
mod trend;
mod unranked;

pub(crate) use self::alt::trend_message;
pub(crate) use self::unranked::Unranked;
use crate::figure::FigureView;
use crate::graphics::text;

impl FigureView {
    /// What the picture shows, for those who can't see it: [`alt`](Self::alt) if that is set, or else a few sentences
    /// made from the data, in the view's locale.
    ///
    /// ```
    /// let figure = r#"{"data": [{"type": "bar", "x": ["North", "South"], "y": [1200, 950.5]}]}"#;
    /// assert_eq!(
    ///     stillplot::FigureView::from_plotly_json(figure)?.alt_text(),
    ///     "Bar chart. The value ranges from 951 (South) to 1,200 (North)."
    /// );
    /// # Ok::<(), stillplot::Error>(())
    /// ```
    pub fn alt_text(&self) -> String {
        self.alt.clone().unwrap_or_else(|| match &self.data_summary {
            Some(data_summary) => alt::of_digest(data_summary, &self.figure, &self.locale),
            None => alt::describe(&self.figure, &self.unranked, &self.locale),
        })
    }

    /// The plotted numbers as CSV, one row for each mark. No label can become a spreadsheet formula.
    pub fn to_csv(&self) -> String {
        self.data_summary.as_deref().map_or_else(|| csv::write(&traces::read(&self.figure)), csv::of_digest)
    }

    /// The title as one line of plain text.
    pub(crate) fn title(&self) -> Option<String> {
        words(self.figure.layout.title.text.as_deref())
    }

    pub(crate) fn subtitle(&self) -> Option<String> {
        words(self.figure.layout.title.subtitle.text.as_deref())
    }
}

/// Rich text as one line of plain text, unless it is blank.
fn words(markup: Option<&str>) -> Option<String> {
    let plain = text::plain(markup?);
    let words: Vec<&str> = plain.split(|c: char| c == ' ' || c.is_control()).filter(|word| !word.is_empty()).collect();
    (!words.is_empty()).then(|| words.join(" "))
}
