//! Packs dots beside a line, so that each keeps its place along it and none hides another.

/// How far to the side each dot stands. `places` are sorted, and like the result are in diameters.
///
/// Each dot in turn takes the free spot that is nearest to the line. `None` once one would stand beyond `room`.
pub(super) fn pack(places: &[f64], room: f64) -> Option<Vec<f64>> {
    /// Dots that touch don't overlap, whatever the rounding.
    const SLACK: f64 = 1e-9;
    let mut offsets: Vec<f64> = Vec::with_capacity(places.len());
    let mut taken: Vec<(f64, f64)> = Vec::new();
    for (index, &place) in places.iter().enumerate() {
        taken.clear();
        let near = (0..index).rev().take_while(|&other| place - places[other] < 1.0);
        taken.extend(near.map(|other| {
            let distance = place - places[other];
            let reach = (1.0 - distance * distance).sqrt();
            (offsets[other] - reach, offsets[other] + reach)
        }));
        taken.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        // The unbroken stretch of taken spots that covers the line, if any does.
        let mut stretch = (f64::NEG_INFINITY, f64::NEG_INFINITY);
        for &(from, to) in &taken {
            if from < stretch.1 - SLACK {
                stretch.1 = stretch.1.max(to);
            } else if from < -SLACK {
                stretch = (from, to);
            } else {
                break;
            }
        }
        let offset = match stretch {
            (_, to) if to <= SLACK => 0.0,
            // Ties go to each side in turn, or the swarm would lean.
            (from, to) if (from + to).abs() < SLACK => [to, from][index % 2],
            (from, to) => [from, to][usize::from(to < -from)],
        };
        if offset.abs() > room {
            return None;
        }
        offsets.push(offset);
    }
    Some(offsets)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_dots_overlap() {
        let places: Vec<f64> = (0..300_u32).map(|index| f64::from(index * index / 900) * 0.3).collect();
        let offsets = pack(&places, f64::INFINITY).unwrap();
        for (one, other) in (0..places.len()).flat_map(|one| (0..one).map(move |other| (one, other))) {
            assert!(libm::hypot(places[one] - places[other], offsets[one] - offsets[other]) > 0.999);
        }
    }

    #[test]
    fn dots_stay_as_near_to_the_line_as_they_can() {
        assert_eq!(pack(&[0.0, 0.0, 0.0, 5.0], 1.0), Some(vec![0.0, -1.0, 1.0, 0.0]));
        assert_eq!(pack(&[0.0; 4], 1.0), None);
    }
}
