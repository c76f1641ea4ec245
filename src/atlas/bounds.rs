//! Windows of longitude and latitude, which may cross the 180th meridian.

use super::LonLat;
use crate::base::sort::Sort;

/// In degrees. `west` is within -180..180 and `east` is at most one turn beyond it, so it may be past 180.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Bounds {
    pub west: f64,
    pub east: f64,
    pub south: f64,
    pub north: f64,
}

impl Bounds {
    /// The tightest window around `parts`: the one that leaves out the widest empty band of longitude.
    pub(crate) fn around(parts: impl IntoIterator<Item = Self>) -> Option<Self> {
        let mut parts: Vec<Self> = parts.into_iter().collect();
        parts.sort_with(|a, b| a.west.total_cmp(&b.west));
        let south = parts.iter().map(|part| part.south).reduce(f64::min)?;
        let north = parts.iter().map(|part| part.north).reduce(f64::max)?;

        // Going east from -180, what is covered at first is whatever has come right round.
        let mut covered_to = parts.iter().map(|part| part.east).reduce(f64::max)? - 360.0;
        let (mut west, mut widest_gap) = (-180.0, 0.0);
        for part in &parts {
            if part.west - covered_to > widest_gap {
                (west, widest_gap) = (part.west, part.west - covered_to);
            }
            covered_to = covered_to.max(part.east);
        }
        Some(Self { west, east: west + 360.0 - widest_gap, south, north })
    }

    pub(crate) fn width(&self) -> f64 {
        self.east - self.west
    }

    pub(crate) fn height(&self) -> f64 {
        self.north - self.south
    }

    /// Its longitude may be past 180.
    pub(crate) fn center(&self) -> LonLat {
        LonLat::new(self.west.midpoint(self.east), self.south.midpoint(self.north))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn around(bands: &[(f64, f64)]) -> Option<(f64, f64)> {
        let parts = bands.iter().map(|&(west, east)| Bounds { west, east, south: 0.0, north: 1.0 });
        Bounds::around(parts).map(|window| (window.west, window.east))
    }

    #[test]
    fn crosses_the_180th_meridian_only_when_that_is_tighter() {
        assert_eq!(around(&[(10.0, 20.0), (-30.0, -25.0)]), Some((-30.0, 20.0)));
        assert_eq!(around(&[(170.0, 175.0), (-175.0, -170.0)]), Some((170.0, 190.0)));
        assert_eq!(around(&[(30.0, 190.0), (-178.0, -175.0)]), Some((30.0, 190.0)));
    }

    #[test]
    fn a_full_circle_is_the_world_and_nothing_is_none() {
        assert_eq!(around(&[(-100.0, 100.0), (90.0, 270.0)]), Some((-180.0, 180.0)));
        assert_eq!(around(&[]), None);
    }
}
