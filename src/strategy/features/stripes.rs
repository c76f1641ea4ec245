//! Slanting lines across a band. Plotly's shapes have no pattern fill, so they are one path.

use std::fmt::Write;

use super::number_line::NumberLine;
use crate::strategy::plot::USUAL_PLOT;

/// The distance from one stripe to the next along an edge, on a canvas of the usual size.
const PITCH: f64 = 9.0;

/// An axis, and where the band starts and ends on it. With no ends, the band spans the axis.
type Side<'a> = (&'a NumberLine<'a>, Option<[f64; 2]>);

pub(super) fn path(x: Side<'_>, y: Side<'_>) -> String {
    let pixels = |(number_line, span): Side<'_>, whole: f64| {
        let share = span.map_or(1.0, |[from, to]| (number_line.share(to) - number_line.share(from)).abs());
        (share * number_line.length() * whole).max(PITCH)
    };
    let coordinate = |(number_line, span): Side<'_>, share: f64| {
        let share = (share * 1e4).round() / 1e4;
        let datum = span.map_or(share.into(), |span| number_line.datum(number_line.between(span, share)));
        // A path parts its numbers by spaces, so a date has an underscore before its time.
        datum.as_text().unwrap_or_default().replace(' ', "_")
    };
    let mut path = String::new();
    for ends in diagonals(pixels(x, USUAL_PLOT.0), pixels(y, USUAL_PLOT.1)) {
        for (command, (across, up)) in ['M', 'L'].into_iter().zip(ends) {
            let _ = write!(path, "{command}{},{}", coordinate(x, across), coordinate(y, up));
        }
    }
    path
}

/// Lines that rise at 45 degrees through a rectangle, with their ends in shares of its sides.
fn diagonals(width: f64, height: f64) -> impl Iterator<Item = [(f64, f64); 2]> {
    (1..((width + height) / PITCH).ceil() as u32).map(move |step| {
        let foot = f64::from(step) * PITCH - height;
        [foot.max(0.0), (foot + height).min(width)].map(|x| (x / width, (x - foot) / height))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn diagonals_end_on_the_edges() {
        let lines: Vec<_> = diagonals(18.0, 18.0).collect();
        assert_eq!(lines, [[(0.0, 0.5), (0.5, 1.0)], [(0.0, 0.0), (1.0, 1.0)], [(0.5, 0.0), (1.0, 0.5)]]);
    }
}
