//! Plotly fetches a map's icons from the Maki set. Its plain forms are drawn as markers, and the others as circles.

use crate::base::error::quoted;
use crate::base::warning::WarningKind;
use crate::plot::context::Context;
use crate::plot::marks::marker::resolve::{Form, Symbol};

/// An icon is 15 px across at a size of 10, and its form leaves a rim of about 1 px.
pub(crate) const ICON_SCALE: f64 = 1.3;

/// `key` is the attribute that names it.
pub(crate) fn icon(name: &str, key: &str, context: &Context<'_>) -> Symbol {
    let plain = name.trim_end_matches("-15").trim_end_matches("-11");
    let filled = plain.trim_end_matches("-stroked");
    let form = match filled {
        "circle" => Form::Circle,
        "square" => Form::Square,
        "triangle" => Form::Triangle,
        "diamond" => Form::Diamond,
        "star" => Form::Star,
        "cross" => return Symbol { form: Form::Cross, turn: 45.0, ..Symbol::CIRCLE },
        "hospital" => Form::Cross,
        _ => {
            let message = format!(
                "the icon {} is not fetched, and a circle stands in; `square`, `triangle`, `diamond`, `star` and \
                 `cross` are drawn",
                quoted(name)
            );
            context.warn(WarningKind::Unsupported, key, message);
            Form::Circle
        }
    };
    Symbol { form, open: filled != plain, ..Symbol::CIRCLE }
}
