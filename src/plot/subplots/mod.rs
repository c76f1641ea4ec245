//! The kinds of subplot, and the one list of them. None knows a type of trace by name.

pub(crate) mod cartesian;
mod contract;
pub(crate) mod domain;
pub(crate) mod geo;
pub(crate) mod polar;
#[cfg(feature = "3d")]
pub(crate) mod scene3d;
pub(crate) mod smith;
pub(crate) mod ternary;
pub(crate) mod tile_map;

use std::collections::BTreeSet;

pub(crate) use contract::SubplotKind;

use super::Plot;
use super::data_context::DataContext;
use super::frame::Frame;
use super::margin::Claims;
use super::page::Page;
use super::trace::Trace;
use crate::base::error::{Error, Result};
use crate::base::geometry::Rect;
use crate::base::limits;
use crate::figure::{Layout, On};
use crate::graphics::text::Typesetter;
use crate::theme::Style;

/// The domains of subplots of one kind that are given none.
fn side_by_side(count: usize) -> impl Iterator<Item = Rect> {
    let share = 1.0 / count as f64;
    (0..count).map(move |turn| Rect::new(turn as f64 * share, 0.0, (turn + 1) as f64 * share, 1.0))
}

/// The subplots of one kind that traces lie on. Even a hidden or an empty trace brings its own.
fn named_by_traces<Id: Ord>(context: &DataContext<'_>, id: fn(On<'_>) -> Option<Id>) -> Result<BTreeSet<Id>> {
    let ids: BTreeSet<_> = context.traces.iter().filter_map(|trace| id(trace.model().subplot())).collect();
    if ids.len() > limits::AXES {
        return Err(Error::limit(format!("the figure has more than {} subplots of one kind", limits::AXES))
            .with_help("split it into several figures"));
    }
    Ok(ids)
}

macro_rules! subplots {
    ($($(#[$cfg:meta])* $field:ident: $kind:ty),* $(,)?) => {
        #[derive(Debug, Default)]
        pub(crate) struct Subplots {
            $($(#[$cfg])* pub $field: $kind),*
        }

        impl SubplotKind for Subplots {
            fn collect(context: &mut DataContext<'_>) -> Result<()> {
                $($(#[$cfg])* <$kind>::collect(context)?;)*
                Ok(())
            }

            fn resolve(&mut self, context: &mut DataContext<'_>) -> Result<()> {
                $($(#[$cfg])* self.$field.resolve(context)?;)*
                Ok(())
            }

            fn traces<M: 'static>(&self) -> &[Trace<M>] {
                [$($(#[$cfg])* self.$field.traces()),*].into_iter().find(|traces| !traces.is_empty()).unwrap_or_default()
            }

            fn claim(&self, plot: &Plot, frame: &Frame, text: &Typesetter<'_>, claims: &mut Claims) {
                $($(#[$cfg])* self.$field.claim(plot, frame, text, claims);)*
            }

            fn draw(&self, page: &Page<'_>) {
                $($(#[$cfg])* self.$field.draw(page);)*
            }

            fn theme(style: &Style, layout: &mut Layout) {
                $($(#[$cfg])* <$kind>::theme(style, layout);)*
            }
        }
    };
}

// Back to front.
subplots! {
    cartesian: cartesian::Cartesian,
    polar: polar::Polars,
    smith: smith::Smiths,
    ternary: ternary::Ternaries,
    geo: geo::Maps,
    tile_maps: tile_map::TileMaps,
    #[cfg(feature = "3d")]
    scenes: scene3d::Scenes,
    domain: domain::Domains,
}
