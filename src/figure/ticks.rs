//! Ticks and their labels, which axes and colour bars share.

use std::collections::BTreeMap;

use super::json::{attributes, keywords};
use super::{Data, Datum, Font, OrAuto};
use crate::base::color::Color;

attributes! {
    /// Where ticks stand, and how their marks look.
    pub struct TickMarks {
        values {
            tickmode: TickMode, nticks: u32, tick0: Datum, dtick: Datum, tickvals: Data, ticks: TickSide,
            ticklen: f64 [0.0..=f64::MAX], tickwidth: f64 [0.0..=f64::MAX], tickcolor: Color,
        }
    }

    /// What ticks say.
    pub struct TickLabels {
        groups { tickfont: Font }
        lists { tickformatstops: TickFormatStop }
        values {
            showticklabels: bool, ticktext: Data, labelalias: BTreeMap<String, String>, tickangle: OrAuto<f64>,
            tickformat: String, tickprefix: String, ticksuffix: String, showtickprefix: ShowOn,
            showticksuffix: ShowOn, showexponent: ShowOn, exponentformat: ExponentFormat,
            minexponent: f64 [0.0..=f64::MAX], separatethousands: bool, ticklabelstep: u32 [1.0..=f64::MAX],
            ticklabelposition: TickLabelPosition, ticklabeloverflow: TickLabelOverflow,
        }
    }

    /// The format of labels while the step between ticks is within a range.
    pub struct TickFormatStop {
        values { enabled: bool, dtickrange: [Datum; 2], value: String, name: String }
    }
}

keywords! {
    /// How the places of ticks are chosen.
    pub enum TickMode { Auto = "auto", Linear = "linear", Array = "array", Sync = "sync" }

    /// Which side of the axis line has the tick marks.
    pub enum TickSide { None = "", Outside = "outside", Inside = "inside" }

    /// Which labels have a prefix, suffix or exponent.
    pub enum ShowOn { All = "all", First = "first", Last = "last", None = "none" }

    /// How large and small numbers are written.
    pub enum ExponentFormat {
        None = "none", LowerE = "e", UpperE = "E", Power = "power", Si = "SI", SiExtended = "SI extended", Billions = "B",
    }

    /// Where a label stands from its tick.
    pub enum TickLabelPosition {
        Outside = "outside", Inside = "inside", OutsideTop = "outside top", InsideTop = "inside top",
        OutsideLeft = "outside left", InsideLeft = "inside left", OutsideRight = "outside right",
        InsideRight = "inside right", OutsideBottom = "outside bottom", InsideBottom = "inside bottom",
    }

    /// What becomes of a label that sticks out.
    pub enum TickLabelOverflow { Allow = "allow", HidePastDiv = "hide past div", HidePastDomain = "hide past domain" }
}
