//! Menus, sliders and range selectors. A picture shows them at rest, and nothing that they would do is done.

use serde_json::Value;

use super::json::{Attribute, attributes, keywords};
use super::{Font, LengthMode, Padding, XAnchor, YAnchor};
use crate::base::color::Color;

attributes! {
    /// A dropdown, or a row or a column of buttons.
    pub struct UpdateMenu {
        shares { place: ControlPlace }
        groups { font: Font, pad: Padding }
        lists { buttons: Command }
        values {
            kind as "type": MenuType, direction: MenuDirection, active: i32 [-1.0..=f64::MAX], showactive: bool,
            name: String, templateitemname: String,
        }
    }

    /// A slider with steps.
    pub struct Slider {
        shares { place: ControlPlace }
        groups { font: Font, pad: Padding, currentvalue: CurrentValue }
        lists { steps: Command }
        values {
            active: f64 [0.0..=f64::MAX], len: f64 [0.0..=f64::MAX], lenmode: LengthMode, activebgcolor: Color,
            tickcolor: Color, ticklen: f64 [0.0..=f64::MAX], minorticklen: f64 [0.0..=f64::MAX],
            tickwidth: f64 [0.0..=f64::MAX], name: String, templateitemname: String,
        }
    }

    /// The label of a slider's active step, above its rail.
    pub struct CurrentValue {
        groups { font: Font }
        values { visible: bool, xanchor: XAnchor, offset: f64, prefix: String, suffix: String }
    }

    /// A button of a menu, or a step of a slider. It shows only if it has `args`, or its method is `skip`.
    pub struct Command {
        values {
            visible: bool, label: String, method: CommandMethod, args: CommandArguments, args2: CommandArguments,
            execute: bool, value: String, name: String,
        }
    }

    /// Buttons that choose the range of a horizontal date axis.
    pub struct RangeSelector {
        shares { place: ControlPlace }
        groups { font: Font }
        lists { buttons: RangeButton }
        values { activecolor: Color }
    }

    /// A button of a range selector.
    pub struct RangeButton {
        values {
            visible: bool, label: String, step: RangeStep, stepmode: RangeStepMode, count: f64 [0.0..=f64::MAX],
            name: String,
        }
    }

    /// The place and the box of a menu, a slider or a range selector.
    pub struct ControlPlace {
        values {
            visible: bool, x: f64 [-2.0..=3.0], y: f64 [-2.0..=3.0], xanchor: XAnchor, yanchor: YAnchor,
            bgcolor: Color, bordercolor: Color, borderwidth: f64 [0.0..=f64::MAX],
        }
    }
}

keywords! {
    /// Whether a menu shows only its active button.
    pub enum MenuType { Dropdown = "dropdown", Buttons = "buttons" }

    /// Which way a menu's buttons run.
    pub enum MenuDirection { Left = "left", Right = "right", Up = "up", Down = "down" }

    /// What a click would call.
    pub enum CommandMethod {
        Restyle = "restyle", Relayout = "relayout", Animate = "animate", Update = "update", Skip = "skip",
    }

    /// The unit of a range button's count.
    pub enum RangeStep {
        Month = "month", Year = "year", Day = "day", Hour = "hour", Minute = "minute", Second = "second", All = "all",
    }

    /// Whether a range button's range starts so many steps back, or at the first whole step after that.
    pub enum RangeStepMode { Backward = "backward", ToDate = "todate" }
}

/// The arguments of a click's call, kept as they were read for the exported JSON.
#[derive(Debug, Clone, PartialEq)]
pub struct CommandArguments(Value);

impl Attribute for CommandArguments {
    fn read(value: &Value) -> Option<Self> {
        value.is_array().then(|| Self(value.clone()))
    }

    fn write(&self) -> Value {
        self.0.clone()
    }
}

impl Command {
    pub(crate) fn is_visible(&self) -> bool {
        self.visible.unwrap_or(self.args.is_some() || self.method == Some(CommandMethod::Skip))
    }
}

impl super::Figure {
    /// Leaves out all that only a mouse can use.
    pub(crate) fn remove_controls(&mut self) {
        for id in self.range_slider_axes() {
            self.layout.axis_mut(id).rangeslider.visible = Some(false);
        }
        let styles = self.template.as_mut().map(|template| &mut template.layout.base);
        for layout in [&mut self.layout].into_iter().chain(styles) {
            layout.updatemenus.clear();
            layout.sliders.clear();
        }
        let selectors = self.layout.xaxis.iter().filter(|(_, axis)| !axis.rangeselector.buttons.is_empty());
        for number in selectors.map(|(number, _)| number).collect::<Vec<_>>() {
            self.layout.xaxis.entry(number).rangeselector = RangeSelector::default();
        }
    }
}
