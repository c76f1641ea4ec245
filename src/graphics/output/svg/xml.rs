//! Writes SVG's syntax: tags, escaped text, and numbers and paths in few characters.

use std::fmt::Write;

use crate::base::color::Color;
use crate::base::geometry::{Affine, PathEl, Point, Rect};

/// Stands for the document's own prefix of ids until that is known. Escaping keeps it out of all text.
pub(super) const ID_PREFIX: char = '\u{1}';

/// Coordinates are written to a hundredth of a pixel, as Plotly's are.
const COORDINATE_PLACES: u32 = 2;
const FINE_PLACES: u32 = 5;

/// A definition's number in its document.
#[derive(Debug, Clone, Copy)]
pub(super) struct Id(pub usize);

#[derive(Debug, Default)]
pub(super) struct Xml(pub String);

impl Xml {
    pub(super) fn raw(&mut self, text: &str) -> &mut Self {
        self.0.push_str(text);
        self
    }

    /// Text for an element or an attribute, without the characters that XML can't hold.
    pub(super) fn text(&mut self, text: &str) -> &mut Self {
        for character in text.chars() {
            match character {
                '&' => self.0.push_str("&amp;"),
                '<' => self.0.push_str("&lt;"),
                '>' => self.0.push_str("&gt;"),
                '"' => self.0.push_str("&quot;"),
                '\t' | '\n' | '\r' => self.0.push(' '),
                '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => {}
                _ => self.0.push(character),
            }
        }
        self
    }

    fn with(&mut self, name: &str, value: impl FnOnce(&mut Self) -> &mut Self) -> &mut Self {
        value(self.raw(" ").raw(name).raw("=\"")).raw("\"")
    }

    pub(super) fn attribute(&mut self, name: &str, value: &str) -> &mut Self {
        self.with(name, |xml| xml.text(value))
    }

    pub(super) fn length(&mut self, name: &str, value: f64) -> &mut Self {
        self.lengths(name, &[value])
    }

    pub(super) fn lengths(&mut self, name: &str, values: &[f64]) -> &mut Self {
        self.with(name, |xml| xml.list(values, COORDINATE_PLACES))
    }

    /// A number whose error would be multiplied, such as an offset or the side of a tile.
    pub(super) fn fine(&mut self, name: &str, value: f64) -> &mut Self {
        self.with(name, |xml| xml.list(&[value], FINE_PLACES))
    }

    /// Left out if it is zero, the default.
    pub(super) fn position(&mut self, point: Point) -> &mut Self {
        for (name, value) in [("x", point.x), ("y", point.y)] {
            if fixed(value, COORDINATE_PLACES) != 0 {
                self.length(name, value);
            }
        }
        self
    }

    pub(super) fn rect(&mut self, rect: Rect) -> &mut Self {
        // Corners are rounded, not sides, so that neighbours still meet.
        let [x0, y0, x1, y1] = [rect.x0, rect.y0, rect.x1, rect.y1].map(|value| (value * 100.0).round() / 100.0);
        self.position(Point::new(x0, y0)).length("width", x1 - x0).length("height", y1 - y0)
    }

    /// The colour and its opacity apart: many readers know no `rgba()`.
    pub(super) fn color(&mut self, name: &str, opacity_name: &str, color: Color) -> &mut Self {
        write!(self.0, " {name}=\"{}\"", color.with_alpha(1.0)).ok();
        if color.is_opaque() { self } else { self.opacity(opacity_name, color.alpha()) }
    }

    pub(super) fn fill(&mut self, color: Color) -> &mut Self {
        self.color("fill", "fill-opacity", color)
    }

    pub(super) fn opacity(&mut self, name: &str, opacity: f64) -> &mut Self {
        self.with(name, |xml| xml.list(&[opacity], 3))
    }

    pub(super) fn transform(&mut self, name: &str, transform: Affine) -> &mut Self {
        match transform.as_coeffs() {
            [1.0, 0.0, 0.0, 1.0, 0.0, 0.0] => self,
            [1.0, 0.0, 0.0, 1.0, x, y] => {
                self.with(name, |xml| xml.raw("translate(").list(&[x, y], COORDINATE_PLACES).raw(")"))
            }
            [a, b, c, d, x, y] => self.with(name, |xml| {
                xml.raw("matrix(").list(&[a, b, c, d], FINE_PLACES).raw(" ").list(&[x, y], COORDINATE_PLACES).raw(")")
            }),
        }
    }

    pub(super) fn id(&mut self, id: Id) -> &mut Self {
        self.with("id", |xml| xml.name_of(id))
    }

    pub(super) fn href(&mut self, id: Id) -> &mut Self {
        self.with("xlink:href", |xml| xml.raw("#").name_of(id))
    }

    pub(super) fn url(&mut self, name: &str, id: Id) -> &mut Self {
        self.with(name, |xml| xml.raw("url(#").name_of(id).raw(")"))
    }

    fn name_of(&mut self, id: Id) -> &mut Self {
        self.0.push(ID_PREFIX);
        self.decimal(id.0 as i64, 0)
    }

    /// Relative steps between rounded points, so that rounding never adds up.
    pub(super) fn path(&mut self, path: impl IntoIterator<Item = PathEl>) -> &mut Self {
        self.with("d", |xml| {
            let mut pen = PathPen { xml, command: ' ', at: [0; 2], start: [0; 2] };
            path.into_iter().for_each(|element| pen.draw(element));
            xml
        })
    }

    fn list(&mut self, values: &[f64], places: u32) -> &mut Self {
        for (i, &value) in values.iter().enumerate() {
            self.raw(if i > 0 { " " } else { "" }).decimal(fixed(value, places), places);
        }
        self
    }

    /// `units` / 10^`places`, without needless zeros.
    fn decimal(&mut self, units: i64, mut places: u32) -> &mut Self {
        let mut rest = units.unsigned_abs();
        while places > 0 && rest.is_multiple_of(10) {
            (rest, places) = (rest / 10, places - 1);
        }
        let (mut digits, mut count) = ([0; 20], 0);
        while rest > 0 || count < places.max(1) {
            digits[count as usize] = b'0' + (rest % 10) as u8;
            (rest, count) = (rest / 10, count + 1);
        }
        self.0.extend((units < 0).then_some('-'));
        for place in (0..count).rev() {
            self.0.extend((place + 1 == places).then_some('.'));
            self.0.push(digits[place as usize].into());
        }
        self
    }
}

/// `value` in units of its last decimal place. What is not a number becomes zero.
fn fixed(value: f64, places: u32) -> i64 {
    const LARGEST: f64 = 1e12;
    (value.clamp(-LARGEST, LARGEST) * f64::from(10u32.pow(places)) + 0.5f64.copysign(value)) as i64
}

struct PathPen<'a> {
    xml: &'a mut Xml,
    command: char,
    at: [i64; 2],
    start: [i64; 2],
}

impl PathPen<'_> {
    fn draw(&mut self, element: PathEl) {
        let round = |point: Point| [point.x, point.y].map(|value| fixed(value, COORDINATE_PLACES));
        let from = self.at;
        let step = |point: Point| [round(point)[0] - from[0], round(point)[1] - from[1]];
        match element {
            PathEl::MoveTo(point) => {
                self.start = round(point);
                self.write('M', &round(point));
            }
            PathEl::LineTo(point) => match step(point) {
                [x, 0] => self.write('h', &[x]),
                [0, y] => self.write('v', &[y]),
                both => self.write('l', &both),
            },
            PathEl::QuadTo(a, end) => self.write('q', [a, end].map(step).as_flattened()),
            PathEl::CurveTo(a, b, end) => self.write('c', [a, b, end].map(step).as_flattened()),
            PathEl::ClosePath => self.write('z', &[]),
        }
        self.at = element.end_point().map_or(self.start, round);
    }

    fn write(&mut self, command: char, numbers: &[i64]) {
        let repeats = command == self.command && matches!(command, 'l' | 'q' | 'c');
        self.xml.0.extend((!repeats).then_some(command));
        for (i, &number) in numbers.iter().enumerate() {
            self.xml.0.extend((number >= 0 && (repeats || i > 0)).then_some(' '));
            self.xml.decimal(number, COORDINATE_PLACES);
        }
        self.command = command;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::geometry::polygon;

    #[test]
    fn numbers_are_short() {
        let mut xml = Xml::default();
        xml.lengths("a", &[0.0, -0.001, 0.05, -0.5, 100.0, 12.346, f64::NAN]);
        assert_eq!(xml.0, r#" a="0 0 .05 -.5 100 12.35 0""#);
    }

    #[test]
    fn paths_are_relative() {
        let mut xml = Xml::default();
        xml.path(polygon([(10.0, 10.0), (20.5, 10.0), (20.5, 5.0), (21.0, 6.0), (22.0, 3.0)].map(Point::from)));
        assert_eq!(xml.0, r#" d="M10 10h10.5v-5l.5 1 1-3z""#);
    }
}
