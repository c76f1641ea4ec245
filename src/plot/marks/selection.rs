//! `selectedpoints`: which points stand out, and how they and the others look.

use super::marker::resolve::Marker;
use crate::base::color::Color;
use crate::figure::{self, SelectionStyle};

/// Points outside a selection keep this share of their opacity.
pub(crate) const DIMMED: f64 = 0.2;

/// By default there is none, and every point keeps its look.
#[derive(Debug, Clone, Default)]
pub(crate) struct Selection(Option<Box<Chosen>>);

#[derive(Debug, Clone)]
struct Chosen {
    /// Rising.
    rows: Vec<usize>,
    selected: SelectionStyle,
    unselected: SelectionStyle,
    /// Marks are not dimmed when the selection shows in other ways than by opacity.
    dims: bool,
}

impl Selection {
    pub(crate) fn new(given: &figure::Selection) -> Self {
        Self::of_rows(given, given.rows())
    }

    /// `rows`, in the styles of `given`.
    pub(crate) fn of_rows(given: &figure::Selection, rows: Option<Vec<usize>>) -> Self {
        Self(rows.map(|mut rows| {
            rows.sort_unstable();
            let (selected, unselected) = (given.selected.clone(), given.unselected.clone());
            let is_unstyled = selected == SelectionStyle::default() && unselected == selected;
            let dims = is_unstyled || selected.marker.opacity.is_some();
            Box::new(Chosen { rows, selected, unselected, dims })
        }))
    }

    pub(crate) fn is_none(&self) -> bool {
        self.0.is_none()
    }

    /// The style of a point, and the share of its opacity that it keeps by default.
    fn style(&self, row: usize) -> Option<(&SelectionStyle, f64)> {
        let chosen = self.0.as_deref()?;
        Some(if chosen.rows.binary_search(&row).is_ok() {
            (&chosen.selected, 1.0)
        } else {
            (&chosen.unselected, DIMMED)
        })
    }

    /// The opacity of a mark whose own is `opacity`.
    pub(crate) fn opacity(&self, row: usize, opacity: f64) -> f64 {
        let Some((style, share)) = self.style(row) else { return opacity };
        let dims = self.0.as_ref().is_some_and(|chosen| chosen.dims);
        style.marker.opacity.unwrap_or(if dims { opacity * share } else { opacity })
    }

    /// The colour of a mark whose own is `color`.
    pub(crate) fn color(&self, row: usize, color: Color) -> Color {
        self.style(row).and_then(|(style, _)| style.marker.color).unwrap_or(color)
    }

    /// The colour of a label whose own is `color`. Labels are not dimmed when the selected ones change colour.
    pub(crate) fn text_color(&self, row: usize, color: Color) -> Color {
        let Some((style, share)) = self.style(row) else { return color };
        let keeps = share == 1.0 || self.0.as_ref().is_some_and(|chosen| chosen.selected.textfont.color.is_some());
        style.textfont.color.unwrap_or(if keeps { color } else { color.with_alpha(share) })
    }

    pub(crate) fn marker(&self, row: usize, marker: Marker) -> Marker {
        let Some((style, _)) = self.style(row) else { return marker };
        Marker {
            radius: style.marker.size.map_or(marker.radius, |size| size / 2.0),
            color: self.color(row, marker.color),
            opacity: self.opacity(row, marker.opacity),
            ..marker
        }
    }
}
