//! Plotly's marker symbols by name and number. Each is one of a few forms, turned.

use crate::figure::Datum;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Symbol {
    pub form: Form,
    /// Clockwise, in degrees.
    pub turn: f64,
    /// Whether it is only outlined, in the marker's colour.
    pub open: bool,
    /// Whether a dot marks its point.
    pub dot: bool,
}

/// A form that has a direction points up.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Circle,
    Square,
    Diamond,
    Cross,
    Triangle,
    /// Its right angle is at the top right.
    Corner,
    Pentagon,
    Hexagon,
    Octagon,
    Star,
    Hexagram,
    StarTriangle,
    StarSquare,
    StarDiamond,
    TallDiamond,
    Hourglass,
    CircleCross,
    SquareCross,
    SquareX,
    DiamondCross,
    DiamondX,
    ThinCross,
    ThinX,
    Asterisk,
    Hash,
    Fork,
    Line,
    Diagonal,
    Dart,
    BarredDart,
    Arrow,
    WideArrow,
}

/// In the order of Plotly's numbers.
#[rustfmt::skip]
const SYMBOLS: [(&str, Form, i16); 55] = {
    use Form::*;
    [
        ("circle", Circle, 0), ("square", Square, 0), ("diamond", Diamond, 0), ("cross", Cross, 0), ("x", Cross, 45),
        ("triangle-up", Triangle, 0), ("triangle-down", Triangle, 180),
        ("triangle-left", Triangle, -90), ("triangle-right", Triangle, 90),
        ("triangle-ne", Corner, 0), ("triangle-se", Corner, 90),
        ("triangle-sw", Corner, 180), ("triangle-nw", Corner, -90),
        ("pentagon", Pentagon, 0), ("hexagon", Hexagon, 0), ("hexagon2", Hexagon, 90), ("octagon", Octagon, 0),
        ("star", Star, 0), ("hexagram", Hexagram, 0),
        ("star-triangle-up", StarTriangle, 0), ("star-triangle-down", StarTriangle, 180),
        ("star-square", StarSquare, 0), ("star-diamond", StarDiamond, 0),
        ("diamond-tall", TallDiamond, 0), ("diamond-wide", TallDiamond, 90),
        ("hourglass", Hourglass, 0), ("bowtie", Hourglass, 90),
        ("circle-cross", CircleCross, 0), ("circle-x", CircleCross, 45),
        ("square-cross", SquareCross, 0), ("square-x", SquareX, 0),
        ("diamond-cross", DiamondCross, 0), ("diamond-x", DiamondX, 0),
        ("cross-thin", ThinCross, 0), ("x-thin", ThinX, 0), ("asterisk", Asterisk, 0), ("hash", Hash, 0),
        ("y-up", Fork, 0), ("y-down", Fork, 180), ("y-left", Fork, -90), ("y-right", Fork, 90),
        ("line-ew", Line, 90), ("line-ns", Line, 0), ("line-ne", Diagonal, 0), ("line-nw", Diagonal, 90),
        ("arrow-up", Dart, 0), ("arrow-down", Dart, 180), ("arrow-left", Dart, -90), ("arrow-right", Dart, 90),
        ("arrow-bar-up", BarredDart, 0), ("arrow-bar-down", BarredDart, 180),
        ("arrow-bar-left", BarredDart, -90), ("arrow-bar-right", BarredDart, 90),
        ("arrow", Arrow, 0), ("arrow-wide", WideArrow, 0),
    ]
};

/// The endings of a name, in the order of the hundreds that they add to its number.
const VARIANTS: [&str; 4] = ["", "-open", "-dot", "-open-dot"];

impl Symbol {
    pub(crate) const CIRCLE: Self = Self { form: Form::Circle, turn: 0.0, open: false, dot: false };

    /// The symbol with a name such as `star-open-dot`, or a number such as 317.
    pub(crate) fn parse(given: &Datum) -> Option<Self> {
        let (index, variant) = match (given.as_number(), given) {
            (Some(number), _) if number >= 0.0 => (number as usize % 100, number as usize / 100),
            (None, Datum::Text(name)) => VARIANTS.iter().enumerate().find_map(|(variant, ending)| {
                let stem = name.strip_suffix(ending)?;
                Some((SYMBOLS.iter().position(|(known, ..)| *known == stem)?, variant))
            })?,
            _ => return None,
        };
        let (_, form, turn) = *SYMBOLS.get(index).filter(|_| variant < VARIANTS.len())?;
        Some(Self { form, turn: turn.into(), open: variant % 2 == 1, dot: variant >= 2 })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_and_numbers_agree() {
        let pairs = [("circle", 0.0), ("x-open", 104.0), ("star-open-dot", 317.0), ("hash-dot", 236.0)];
        for (name, number) in pairs.into_iter().chain([("line-nw", 44.0), ("arrow-wide-open", 154.0), ("205", 205.0)]) {
            assert_eq!(Symbol::parse(&name.into()).unwrap(), Symbol::parse(&number.into()).unwrap(), "{name}");
        }
        for unknown in [Datum::from("blob"), "open".into(), 55.0.into(), 400.0.into(), (-1.0).into()] {
            assert_eq!(Symbol::parse(&unknown), None);
        }
    }
}
