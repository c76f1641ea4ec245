//! The geometry of a shape: two corners, or the steps of a path.

use super::position::{Basis, Position, PositionReader, Spot};
use crate::figure::{self, Datum, Dimension, PerPoint, Reference, ShapeSizeMode, ShapeType};
use crate::plot::axis::resolve::AxisKind;

#[derive(Debug, PartialEq)]
pub(crate) enum Outline {
    Line([Spot; 2]),
    Rect([Spot; 2]),
    /// Within the rectangle of two corners.
    Ellipse([Spot; 2]),
    /// It starts with a move.
    Path(Vec<Step>),
}

/// A command of an SVG path. A first handle of `None` mirrors the last handle of the curve before.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Step {
    Move(Spot),
    Line(Spot),
    Quad(Option<Spot>, Spot),
    Cubic(Option<Spot>, Spot, Spot),
    Close,
}

/// A shape's attributes in one dimension.
struct Side<'a> {
    reader: PositionReader<'a>,
    references: Option<&'a PerPoint<Reference>>,
    /// What values are pixels from, if they are pixels.
    anchor: Option<Position>,
    ends: [(Option<&'a Datum>, Option<f64>); 2],
}

impl Outline {
    /// `None` for a path with nothing to draw.
    pub(super) fn new(shape: &figure::Shape, readers: [PositionReader<'_>; 2]) -> Option<Self> {
        let [x, y] = readers.map(|reader| Side::new(shape, reader));
        let corners = || [0, 1].map(|end| Spot { x: x.end(end), y: y.end(end) });
        let path = shape.path.as_deref().filter(|path| !path.is_empty());
        Some(match shape.kind.unwrap_or(if path.is_some() { ShapeType::Path } else { ShapeType::Rect }) {
            ShapeType::Line => Self::Line(corners()),
            ShapeType::Rect => Self::Rect(corners()),
            ShapeType::Circle => Self::Ellipse(corners()),
            ShapeType::Path => {
                Self::Path(Some(steps(path.unwrap_or_default(), [&x, &y])).filter(|steps| !steps.is_empty())?)
            }
        })
    }

    /// The points that it passes through, or its two corners.
    pub(crate) fn vertices(&self) -> impl Iterator<Item = Spot> + Clone {
        let (corners, steps) = match self {
            Self::Line(corners) | Self::Rect(corners) | Self::Ellipse(corners) => (&corners[..], &[][..]),
            Self::Path(steps) => (&[][..], &steps[..]),
        };
        corners.iter().copied().chain(steps.iter().filter_map(|step| step.end()))
    }
}

impl Step {
    pub(super) fn end(self) -> Option<Spot> {
        match self {
            Self::Move(end) | Self::Line(end) | Self::Quad(_, end) | Self::Cubic(_, _, end) => Some(end),
            Self::Close => None,
        }
    }
}

impl<'a> Side<'a> {
    fn new(shape: &'a figure::Shape, reader: PositionReader<'a>) -> Self {
        let (references, mode, anchor, ends) = match reader.dimension {
            Dimension::X => {
                (&shape.xref, shape.xsizemode, &shape.xanchor, [(&shape.x0, shape.x0shift), (&shape.x1, shape.x1shift)])
            }
            Dimension::Y => {
                (&shape.yref, shape.ysizemode, &shape.yanchor, [(&shape.y0, shape.y0shift), (&shape.y1, shape.y1shift)])
            }
        };
        let ends = ends.map(|(value, shift)| (value.as_ref(), shift));
        let side = Self { reader, references: references.as_ref(), anchor: None, ends };
        let in_pixels = mode == Some(ShapeSizeMode::Pixel);
        Self { anchor: in_pixels.then(|| reader.position(side.basis(0), "{}anchor", anchor.as_ref(), 0.25)), ..side }
    }

    fn basis(&self, vertex: usize) -> Basis {
        self.reader.basis(self.references.and_then(|each| each.get(vertex)).copied(), self.reader.first_axis())
    }

    fn end(&self, end: usize) -> Position {
        let (given, shift) = self.ends[end];
        let (attribute, default_share, default_pixels) = [("{}0", 0.25, 0.0), ("{}1", 0.75, 10.0)][end];
        let mut position = match self.anchor {
            Some(anchor) => Position {
                pixels: self.reader.position(Basis::Paper, attribute, given, default_pixels).value,
                ..anchor
            },
            None => self.reader.position(self.basis(end), attribute, given, default_share),
        };
        if let Some(AxisKind::Category | AxisKind::MultiCategory) = self.reader.kind(position.basis) {
            position.value += shift.unwrap_or(0.0);
        }
        position
    }

    /// One value of a path. A date there has `_` in place of its space.
    fn read(&self, word: &str, vertex: usize) -> Option<Position> {
        if let Some(anchor) = self.anchor {
            return Some(Position { pixels: Datum::from(word).as_number()?, ..anchor });
        }
        let basis = self.basis(vertex);
        let is_date = self.reader.kind(basis) == Some(AxisKind::Date);
        let datum = if is_date { word.replacen('_', " ", 1).into() } else { Datum::from(word) };
        Some(basis.at(self.reader.value(basis, &datum)?))
    }
}

/// Like a browser, it keeps the steps before the first fault.
fn steps(path: &str, sides: [&Side<'_>; 2]) -> Vec<Step> {
    const COMMANDS: [char; 9] = ['M', 'L', 'H', 'V', 'Q', 'T', 'C', 'S', 'Z'];
    let warn = |message: String| sides[0].reader.warn("path", message);
    let mut pen = Pen { sides, vertices: [0; 2], start: None, at: None };
    let mut steps = Vec::new();
    for (command, values) in path.matches(COMMANDS).zip(path.split(COMMANDS).skip(1)) {
        let mut words = values.split(|c: char| c == ',' || c.is_whitespace()).filter(|word| !word.is_empty());
        let Some(step) = pen.step(command, &mut words) else {
            warn(format!(
                "the values of step {} (`{command}`) can't be read, and the path ends there",
                steps.len() + 1
            ));
            return steps;
        };
        if words.next().is_some() {
            warn("values beyond those of a command are left out; the commands are M, L, H, V, Q, T, C, S and Z".into());
        }
        steps.push(step);
    }
    if steps.is_empty() {
        warn("a path must start with `M`; the shape is left out".into());
    }
    steps
}

/// The state of reading a path.
struct Pen<'a> {
    sides: [&'a Side<'a>; 2],
    /// How many vertices have had a value in each dimension, which picks the next one's reference.
    vertices: [usize; 2],
    start: Option<Spot>,
    at: Option<Spot>,
}

impl Pen<'_> {
    fn step<'a>(&mut self, command: &str, words: &mut impl Iterator<Item = &'a str>) -> Option<Step> {
        let mut value = |side: usize| self.sides[side].read(words.next()?, self.vertices[side]);
        let mut spot = || Some(Spot { x: value(0)?, y: value(1)? });
        let step = match (command, self.at) {
            ("M", _) => Step::Move(spot()?),
            (_, None) => return None,
            ("L", _) => Step::Line(spot()?),
            ("Q", _) => Step::Quad(Some(spot()?), spot()?),
            ("T", _) => Step::Quad(None, spot()?),
            ("C", _) => Step::Cubic(Some(spot()?), spot()?, spot()?),
            ("S", _) => Step::Cubic(None, spot()?, spot()?),
            ("H", Some(at)) => Step::Line(Spot { x: value(0)?, ..at }),
            ("V", Some(at)) => Step::Line(Spot { y: value(1)?, ..at }),
            _ => Step::Close,
        };
        self.vertices[0] += usize::from(!matches!(command, "V" | "Z"));
        self.vertices[1] += usize::from(!matches!(command, "H" | "Z"));
        if let Step::Move(start) = step {
            self.start = Some(start);
        }
        self.at = step.end().or(self.start);
        Some(step)
    }
}
