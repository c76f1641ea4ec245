//! The kinds of subplot, and the one list of them. None knows a type of trace by name.

pub(crate) mod cartesian;
mod contract;
pub(crate) mod domain;
pub(crate) mod geo;
pub(crate) mod polar;

pub(crate) use contract::SubplotKind;

use super::Plot;
use super::data_context::DataContext;
use super::frame::Frame;
use super::margin::Claims;
use super::page::Page;
use super::trace::Trace;
use crate::base::error::Result;
use crate::figure::Layout;
use crate::graphics::text::Typesetter;
use crate::theme::Style;

macro_rules! subplots {
    ($($field:ident: $kind:ty),* $(,)?) => {
        #[derive(Debug, Default)]
        pub(crate) struct Subplots {
            $(pub $field: $kind),*
        }

        impl SubplotKind for Subplots {
            fn collect(context: &mut DataContext<'_>) -> Result<()> {
                $(<$kind>::collect(context)?;)*
                Ok(())
            }

            fn resolve(&mut self, context: &mut DataContext<'_>) -> Result<()> {
                $(self.$field.resolve(context)?;)*
                Ok(())
            }

            fn traces<M: 'static>(&self) -> &[Trace<M>] {
                [$(self.$field.traces()),*].into_iter().find(|traces| !traces.is_empty()).unwrap_or_default()
            }

            fn claim(&self, plot: &Plot, frame: &Frame, text: &Typesetter<'_>, claims: &mut Claims) {
                $(self.$field.claim(plot, frame, text, claims);)*
            }

            fn draw(&self, page: &Page<'_>) {
                $(self.$field.draw(page);)*
            }

            fn theme(style: &Style, layout: &mut Layout) {
                $(<$kind>::theme(style, layout);)*
            }
        }
    };
}

// Back to front.
subplots! {
    cartesian: cartesian::Cartesian,
    polar: polar::Polars,
    geo: geo::Maps,
    domain: domain::Domains,
}
