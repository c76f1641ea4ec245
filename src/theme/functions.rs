//! The functions that a theme file can call, under armonia's names for them and for their arguments.

use std::sync::Arc;

use serde_json::Value;

use super::font::Font;
use super::hsl::Hsl;
use super::registry::{Formula, Lookup};
use super::values;
use crate::base::error::{Error, Result, suggest};

/// An argument's name, and its default if it has one.
#[derive(Clone, Copy)]
enum Parameter {
    /// The name of another colour or font.
    Key(&'static str, Option<&'static str>),
    Number(&'static str, Option<f64>),
    /// True, false, or left as it is.
    Switch(&'static str),
}

use Parameter::{Key, Number, Switch};

/// A call's arguments: one for each parameter, sorted by kind.
#[derive(Clone)]
struct Arguments<T> {
    keys: Vec<T>,
    numbers: Vec<f64>,
    switch: Option<bool>,
}

pub(super) struct Function<T: 'static> {
    name: &'static str,
    parameters: &'static [Parameter],
    apply: fn(T, &Arguments<T>) -> T,
}

/// `apply` is given the first key's value, and all the arguments.
const fn function<T>(
    name: &'static str,
    parameters: &'static [Parameter],
    apply: fn(T, &Arguments<T>) -> T,
) -> Function<T> {
    Function { name, parameters, apply }
}

const fn defaulted(name: &'static str, default: f64) -> Parameter {
    Number(name, Some(default))
}

const COLOR: Parameter = Key("color_key", None);
const BACKGROUND: Parameter = Key("background_key", None);
const FONT: Parameter = Key("font_key", None);
const FACTOR: Parameter = Number("factor", None);
const OPACITY: Parameter = Number("opacity", None);

pub(super) static COLOR_FUNCTIONS: [Function<Hsl>; 26] = [
    function("lighter", &[COLOR, defaulted("amount", 0.1)], |color, with| color.lighter(with.numbers[0])),
    function("darker", &[COLOR, defaulted("amount", 0.1)], |color, with| color.darker(with.numbers[0])),
    function("brighten", &[COLOR, defaulted("amount", 0.2)], |color, with| color.lighter(with.numbers[0])),
    function("dim", &[COLOR, defaulted("amount", 0.2)], |color, with| color.darker(with.numbers[0])),
    function("saturate", &[COLOR, defaulted("amount", 0.1)], |color, with| color.saturate(with.numbers[0])),
    function("desaturate", &[COLOR, defaulted("amount", 0.1)], |color, with| color.desaturate(with.numbers[0])),
    function("muted", &[COLOR, defaulted("amount", 0.3)], |color, with| color.desaturate(with.numbers[0])),
    function("tint", &[COLOR, defaulted("amount", 0.1)], |color, with| color.tint(with.numbers[0])),
    function("shade", &[COLOR, defaulted("amount", 0.1)], |color, with| color.shade(with.numbers[0])),
    function("tone", &[COLOR, defaulted("amount", 0.1)], |color, with| color.tone(with.numbers[0])),
    function("mix", &[Key("color_key1", None), Key("color_key2", None), defaulted("weight", 0.5)], |color, with| {
        color.blend(with.keys[1], with.numbers[0])
    }),
    function("softer", &[COLOR, BACKGROUND, defaulted("amount", 0.3)], |color, with| {
        color.blend(with.keys[1], with.numbers[0])
    }),
    function("stronger", &[COLOR, BACKGROUND, defaulted("amount", 0.3)], |color, with| {
        color.stronger(with.keys[1], with.numbers[0])
    }),
    function(
        "adjust",
        &[
            COLOR,
            defaulted("hue_delta", 0.0),
            defaulted("saturation_delta", 0.0),
            defaulted("lightness_delta", 0.0),
            defaulted("opacity_delta", 0.0),
        ],
        |color, Arguments { numbers, .. }| color.adjust(numbers[0], numbers[1], numbers[2], numbers[3]),
    ),
    function("rotate_hue", &[COLOR, Number("degrees", None)], |color, with| color.rotate_hue(with.numbers[0])),
    function(
        "complementary",
        &[COLOR, defaulted("mute_saturation", 0.0), defaulted("mute_lightness", 0.0)],
        |color, with| color.complementary(with.numbers[0], with.numbers[1]),
    ),
    function("alpha", &[COLOR, OPACITY], |color, with| color.with_alpha(with.numbers[0])),
    function("fade", &[COLOR, OPACITY], |color, with| color.with_alpha(with.numbers[0])),
    function("grayscale", &[COLOR], |color, _| color.grayscale()),
    function("invert", &[COLOR], |color, _| color.invert()),
    function("alias", &[COLOR], |color, _| color),
    function("scale_saturation", &[COLOR, FACTOR], |color, with| color.scale_saturation(with.numbers[0])),
    function("scale_lightness", &[COLOR, FACTOR], |color, with| color.scale_lightness(with.numbers[0])),
    function("screen_saturation", &[COLOR, FACTOR], |color, with| color.screen_saturation(with.numbers[0])),
    function("screen_lightness", &[COLOR, FACTOR], |color, with| color.screen_lightness(with.numbers[0])),
    function(
        "contrast",
        &[COLOR, Key("light_color_key", Some("white")), Key("dark_color_key", Some("black"))],
        |color, with| color.contrast(with.keys[1], with.keys[2]),
    ),
];

pub(super) static FONT_FUNCTIONS: [Function<Font>; 8] = [
    function("scale_size", &[FONT, FACTOR], |font, with| font.scale_size(with.numbers[0])),
    function("adjust_size", &[FONT, Number("delta", None)], |font, with| font.adjust_size(with.numbers[0])),
    function("bolder", &[FONT, defaulted("amount", 100.0)], |font, with| font.bolder(with.numbers[0] as i32)),
    function("lighter", &[FONT, defaulted("amount", 100.0)], |font, with| font.lighter(with.numbers[0] as i32)),
    function("italic", &[FONT], |font, _| font.italic()),
    function("roman", &[FONT], |font, _| font.roman()),
    function(
        "adjust",
        &[FONT, defaulted("size_delta", 0.0), defaulted("weight_delta", 0.0), Switch("make_italic")],
        |font, with| {
            let italic = with.switch.unwrap_or(font.italic);
            Font { italic, ..font.adjust_size(with.numbers[0]).bolder(with.numbers[1] as i32) }
        },
    ),
    function("alias", &[FONT], |font, _| font),
];

/// Reads `{function, args}`, where `args` is a list in order or a table by name.
pub(super) fn read_call<T: Clone>(call: &Value, functions: &'static [Function<T>]) -> Result<Formula<T>> {
    let call = values::table_of(call, "a computed value", &["function", "args"])?;
    let function = values::required(call, "function", |name| {
        let name = values::text(name)?;
        functions.iter().find(|function| function.name == name).ok_or_else(|| {
            let help = suggest(name, "Functions", functions.iter().map(|function| function.name));
            Error::invalid(format!("`{name}` is not a function")).with_help(help)
        })
    })?;
    let Arguments { keys, numbers, switch } = values::required(call, "args", |args| function.bind(args))?;
    Ok(Arc::new(move |lookup: &Lookup<'_, T>| {
        let keys: Vec<T> = keys.iter().map(|key| lookup.get(key)).collect::<Result<_>>()?;
        Ok((function.apply)(keys[0].clone(), &Arguments { keys, numbers: numbers.clone(), switch }))
    }))
}

impl<T> Function<T> {
    fn bind(&self, args: &Value) -> Result<Arguments<String>> {
        let names: Vec<&str> =
            self.parameters.iter().map(|(Key(name, _) | Number(name, _) | Switch(name))| *name).collect();
        let wrong = |fault: String| {
            Error::invalid(format!("`{}` {fault}", self.name)).with_help(format!("it takes {}", names.join(", ")))
        };
        let given = match args {
            Value::Array(items) if items.len() > names.len() => {
                return Err(wrong(format!("is given {} arguments, which is too many", items.len())));
            }
            Value::Array(items) => names.iter().map(|name| name.to_string()).zip(items.iter().cloned()).collect(),
            Value::Object(_) => values::table_of(args, &format!("`{}`", self.name), &names)?.clone(),
            other => return Err(values::mismatch("a list or a table of arguments", other)),
        };
        let missing = |name: &str| wrong(format!("needs the argument `{name}`"));
        let mut bound = Arguments { keys: Vec::new(), numbers: Vec::new(), switch: None };
        for parameter in self.parameters {
            match *parameter {
                Key(name, default) => {
                    let key = values::optional(&given, name, values::text)?.or(default);
                    bound.keys.push(key.ok_or_else(|| missing(name))?.to_owned());
                }
                Number(name, default) => {
                    let number = values::optional(&given, name, values::number)?.or(default);
                    bound.numbers.push(number.ok_or_else(|| missing(name))?);
                }
                Switch(name) => bound.switch = values::optional(&given, name, values::flag)?,
            }
        }
        Ok(bound)
    }
}
