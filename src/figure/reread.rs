//! Reading a figure again as another version of plotly.js.
//!
//! The version to draw as is known only after a figure is read, and a few colours read differently in each. A view that
//! has such a colour keeps its JSON for that.

use std::borrow::Cow;

use serde_json::Value;

use super::{FigureView, PlotlyVersion};
use crate::base::error::Result;

impl FigureView {
    /// The view as `version` has it. A chart is the same in all.
    pub(crate) fn in_version(&self, version: Option<PlotlyVersion>) -> Result<Cow<'_, Self>> {
        let Some(version) = version.filter(|version| *version != self.figure.version && !self.is_chart) else {
            return Ok(Cow::Borrowed(self));
        };
        let mut view = self.clone();
        if let Some(json) = &self.json {
            let before = Self::read(json, None, Some(self.figure.version))?;
            let after = Self::read(json, None, Some(version))?;
            view.warnings.retain(|warning| !before.warnings.contains(warning));
            view.warnings.extend(after.warnings);
            view.figure = if self.figure == before.figure {
                after.figure
            } else {
                let mut edited = self.figure.to_value();
                carry_over(&before.figure.to_value(), &after.figure.to_value(), &mut edited);
                Self::read(&edited, None, Some(version))?.figure
            };
        }
        view.figure.version = version;
        Ok(Cow::Owned(view))
    }
}

/// Makes in `edited` the changes from `before` to `after`, except where it has itself been changed.
fn carry_over(before: &Value, after: &Value, edited: &mut Value) {
    if before == after {
        return;
    }
    if edited == before {
        edited.clone_from(after);
    } else if let Value::Object(edited) = edited {
        for (key, _) in [before, after].into_iter().filter_map(Value::as_object).flatten() {
            carry_over(&before[key], &after[key], edited.entry(key).or_insert(Value::Null));
        }
    } else if let Value::Array(edited) = edited {
        for (index, item) in edited.iter_mut().enumerate() {
            carry_over(&before[index], &after[index], item);
        }
    }
}
