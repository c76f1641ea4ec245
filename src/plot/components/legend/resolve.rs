//! Legends: whether each is shown, what it lists, and where it is anchored.

mod entries;
mod swatch;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

pub(crate) use entries::Entry;
pub(crate) use swatch::{Area, Listing, Piece, Slice, Square, Swatch, Symbol};

use crate::base::color::Color;
use crate::figure::{
    self, ItemSizing, LegendEntry, LegendId, LegendTitleSide, LengthMode, Orientation, Reference, TraceOrder, Visible,
    XAnchor, YAnchor,
};
use crate::graphics::scene::Stroke;
use crate::graphics::text::TextStyle;
use crate::plot::components::anchor::Anchor;
use crate::plot::context::Context;
use crate::plot::style;

/// The usual height of the swatch of a filled area.
pub(super) const BAND_HEIGHT: f64 = 6.0;

/// A trace or a shape that is drawn, or is only in the legend.
pub(crate) struct Candidate<'a> {
    pub entry: &'a LegendEntry,
    /// `trace 2` or `shape 0`.
    pub default_name: String,
    pub opacity: f64,
    pub listing: Listing,
}

#[derive(Debug)]
pub(crate) struct Legend {
    pub id: LegendId,
    /// None is empty.
    pub groups: Vec<Vec<Entry>>,
    pub title: Option<Title>,
    pub horizontal: bool,
    /// Whether groups are set apart.
    pub grouped: bool,
    pub x: Anchor,
    pub y: Anchor,
    pub background: Color,
    pub border: Stroke,
    pub group_gap: f64,
    pub indentation: f64,
    pub swatch_width: f64,
    /// Of the swatch of a filled area.
    pub band_height: f64,
    /// Whether it takes only the room between an anchor on the canvas and the edge.
    pub keeps_on_canvas: bool,
    /// Where a swatch stands beside a name of several lines, from 0 at the top to 1 at the bottom.
    pub swatch_level: f64,
    pub entry_width: Option<f64>,
    /// Whether entries' widths are shares of the room, and not the widths of their names in pixels.
    pub widths_are_shares: bool,
    /// In pixels, or as a share of the room when it is 1 or less.
    pub max_height: Option<f64>,
}

#[derive(Debug)]
pub(crate) struct Title {
    pub text: String,
    pub style: TextStyle,
    pub side: LegendTitleSide,
    /// Whether nothing that the legend lists is drawn.
    pub faded: bool,
}

impl Candidate<'_> {
    fn group(&self) -> &str {
        self.entry.legendgroup.as_deref().unwrap_or_default()
    }

    fn is_legend_only(&self) -> bool {
        self.entry.visible == Some(Visible::LegendOnly)
    }

    fn is_shown(&self) -> bool {
        match self.listing {
            Listing::None => false,
            Listing::OnRequest(_) => self.entry.showlegend == Some(true),
            Listing::Series { .. } | Listing::Slices(_) => self.entry.showlegend != Some(false),
        }
    }

    /// A legend appears unasked when its sources weigh more than one series.
    fn weight(&self) -> usize {
        match (&self.listing, self.entry.showlegend) {
            (Listing::None, _) | (Listing::OnRequest(_), None | Some(false)) => 0,
            (_, Some(true)) | (Listing::Slices(_), None) => 2,
            _ => 1,
        }
    }
}

pub(crate) fn resolve(sources: &[Candidate<'_>], context: &Context<'_>) -> Vec<Legend> {
    let mut by_legend: BTreeMap<LegendId, Vec<&Candidate<'_>>> = BTreeMap::new();
    for source in sources {
        by_legend.entry(source.entry.legend.unwrap_or_default()).or_default().push(source);
    }
    let is_wanted = |id: LegendId, sources: &[&Candidate<'_>]| {
        let least = if id == LegendId::default() { 2 } else { 1 };
        sources.iter().any(|source| source.is_shown()) && sources.iter().map(|s| s.weight()).sum::<usize>() >= least
    };
    let shown = by_legend.iter().filter(|(id, sources)| context.layout.showlegend.unwrap_or(is_wanted(**id, sources)));
    shown.filter_map(|(id, sources)| legend(*id, sources, context)).collect()
}

fn legend(id: LegendId, sources: &[&Candidate<'_>], context: &Context<'_>) -> Option<Legend> {
    const GROUP_TITLE_GROWTH: f64 = 1.1;
    let given = context.legend(id);
    if given.visible == Some(false) {
        return None;
    }
    let font = style::text(&given.font, &context.font);
    let order = given.traceorder.unwrap_or_else(|| TraceOrder {
        reversed: sources.iter().any(|source| matches!(source.listing, Listing::Series { stacked: true, .. })),
        grouped: sources.iter().any(|source| !source.group().is_empty()),
    });
    let group_title_font = style::text(&given.grouptitlefont, &style::scaled(&context.font, GROUP_TITLE_GROWTH));
    let constant_sizes = given.itemsizing == Some(ItemSizing::Constant);
    let groups = entries::grouped(sources, order, &font, &group_title_font, constant_sizes);
    let horizontal = given.orientation == Some(Orientation::Horizontal);
    (!groups.is_empty()).then(|| Legend {
        id,
        groups,
        title: title(&given, sources, &font, horizontal),
        horizontal,
        grouped: order.grouped,
        x: x_anchor(&given, horizontal),
        y: y_anchor(&given, horizontal, context),
        background: given.bgcolor.unwrap_or(context.paper_color),
        border: Stroke::new(given.bordercolor.unwrap_or(style::DEFAULT_INK), given.borderwidth.unwrap_or(0.0)),
        group_gap: if order.grouped { given.tracegroupgap.unwrap_or(10.0) } else { 0.0 },
        indentation: given.indentation.unwrap_or(0.0),
        swatch_width: given.itemwidth.unwrap_or(30.0),
        band_height: given.itemheight.unwrap_or(BAND_HEIGHT),
        keeps_on_canvas: context.rules.keeps_legends_on_canvas,
        swatch_level: match given.valign {
            Some(YAnchor::Top) => 0.0,
            Some(YAnchor::Bottom) => 1.0,
            _ => 0.5,
        },
        entry_width: given.entrywidth,
        widths_are_shares: given.entrywidthmode == Some(LengthMode::Fraction),
        max_height: given.maxheight.filter(|height| *height > 0.0),
    })
}

fn title(given: &figure::Legend, sources: &[&Candidate<'_>], font: &TextStyle, horizontal: bool) -> Option<Title> {
    const TITLE_GROWTH: f64 = 1.2;
    Some(Title {
        text: given.title.text.clone().filter(|text| !text.is_empty())?,
        style: style::text(&given.title.font, &style::scaled(font, TITLE_GROWTH)),
        side: given.title.side.unwrap_or(if horizontal { LegendTitleSide::Left } else { LegendTitleSide::Top }),
        faded: sources.iter().all(|source| source.is_legend_only()),
    })
}

fn position(given: Option<f64>, on_canvas: bool) -> Option<f64> {
    given.filter(|at| !on_canvas || (0.0..=1.0).contains(at))
}

fn x_anchor(given: &figure::Legend, horizontal: bool) -> Anchor {
    let on_canvas = given.xref == Some(Reference::Container);
    let (default, side) = match (horizontal, on_canvas) {
        (true, _) => (0.0, XAnchor::Left),
        (false, true) => (1.0, XAnchor::Right),
        (false, false) => (1.02, XAnchor::Left),
    };
    Anchor::x(position(given.x, on_canvas).unwrap_or(default), on_canvas, given.xanchor.unwrap_or(side))
}

fn y_anchor(given: &figure::Legend, horizontal: bool, context: &Context<'_>) -> Anchor {
    // It makes way only for a slider that the figure asks for, and not for one that prices bring.
    let has_slider = context.given.layout.xaxis.get(1).is_some_and(|axis| axis.rangeslider.visible == Some(true));
    let on_canvas = given.yref == Some(Reference::Container);
    let (default, side) = match (horizontal, on_canvas) {
        (true, true) => (0.0, YAnchor::Bottom),
        (true, false) if has_slider => (1.1, YAnchor::Bottom),
        (true, false) => (-0.1, YAnchor::Top),
        (false, _) => (1.0, YAnchor::Auto),
    };
    Anchor::y(position(given.y, on_canvas).unwrap_or(default), on_canvas, given.yanchor.unwrap_or(side))
}
