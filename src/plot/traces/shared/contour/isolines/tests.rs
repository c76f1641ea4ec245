use super::*;

fn matrix<const N: usize>(rows: &[[f64; N]]) -> Matrix {
    Matrix { width: N, cells: rows.concat() }
}

fn lines(values: &Matrix, level: f64) -> Vec<(Vec<(f64, f64)>, bool)> {
    let lines = trace(values, &[level], 0.0).remove(0).lines;
    lines.into_iter().map(|line| (line.points.into_iter().map(Into::into).collect(), line.is_closed)).collect()
}

/// Of the region above a level, by the shoelace formula.
fn area(level: &Level, last: Point) -> f64 {
    let ring = |points: Vec<Point>| {
        let pairs = points.iter().zip(points.iter().cycle().skip(1));
        pairs.map(|(from, to)| to.to_vec2().cross(from.to_vec2()) / 2.0).sum::<f64>()
    };
    let stretch = |stretch| match stretch {
        Stretch::Ring(line) => ring(level.lines[line].points.clone()),
        Stretch::Chain(chain) => {
            ring(chain.into_iter().flat_map(|(line, way)| [level.lines[line].points.clone(), way].concat()).collect())
        }
    };
    let whole = if level.covers_border { last.x * last.y } else { 0.0 };
    whole + level.outline(last).into_iter().map(stretch).sum::<f64>()
}

#[test]
fn a_peak_has_a_ring_with_the_high_ground_on_its_right() {
    let peak = matrix(&[[0.0, 0.0, 0.0], [0.0, 4.0, 0.0], [0.0, 0.0, 0.0]]);
    assert_eq!(lines(&peak, 1.0), [(vec![(1.0, 0.25), (0.25, 1.0), (1.0, 1.75), (1.75, 1.0)], true)]);
    assert_eq!(lines(&peak, 4.0), []);
}

#[test]
fn the_mean_of_a_saddle_says_which_corners_are_joined() {
    let saddle = matrix(&[[4.0, 0.0], [0.0, 4.0]]);
    let areas: Vec<_> = trace(&saddle, &[1.0, 3.0], 0.0).iter().map(|it| area(it, Point::new(1.0, 1.0))).collect();
    assert_eq!(areas, [1.0 - 0.0625, 0.0625]);
}

#[test]
fn lines_that_touch_the_border_are_one() {
    let values = matrix(&[[2.0, 1.0, 2.0], [0.0, 0.0, 0.0]]);
    assert_eq!(lines(&values, 1.0), [(vec![(0.0, 0.5), (1.0, 0.0), (2.0, 0.5)], false)]);
    let pit = matrix(&[[2.0, 1.0, 2.0], [1.0, 0.0, 1.0], [2.0, 1.0, 2.0]]);
    let level = trace(&pit, &[1.0], 0.0).remove(0);
    assert_eq!((level.lines.len(), level.covers_border, area(&level, Point::new(2.0, 2.0))), (1, true, 2.0));
}

#[test]
fn crowded_points_give_way_to_their_median_or_to_an_end() {
    let merged = |places: &[f64]| {
        let points = places.iter().map(|x| Point::new(*x, 0.0)).collect();
        merge_crowded(points, false, CROWDED).iter().map(|point| point.x).collect::<Vec<_>>()
    };
    assert_eq!(merged(&[0.0, 10.0, 10.5, 20.0]), [0.0, 10.25, 20.0]);
    assert_eq!(merged(&[0.0, 0.25, 10.0, 10.125, 10.5, 19.75, 20.0]), [0.0, 10.125, 20.0]);
}

/// Few values make saddles and ties with the levels common. No saddle's mean is a level, where both regions would join.
#[test]
fn the_regions_above_and_below_a_level_make_up_the_grid() {
    let mut seed = 7_u64;
    for round in 0..2000 {
        let (width, height) = (2 + round % 4, 2 + round / 4 % 4);
        let mut random = || {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            [0.0, 1.0, 2.3, 3.7][(seed >> 62) as usize]
        };
        let values = Matrix { width, cells: (0..width * height).map(|_| random()).collect() };
        let negated = Matrix { width, cells: values.cells.iter().map(|value| -value).collect() };
        let last = Point::new((width - 1) as f64, (height - 1) as f64);
        for (level, above) in [0.0, 1.0, 1.3, 2.3].into_iter().zip(trace(&values, &[0.0, 1.0, 1.3, 2.3], 0.0)) {
            let below = trace(&negated, &[-level - 0.002], 0.0).remove(0);
            let sum = area(&above, last) + area(&below, last);
            assert!((sum - last.x * last.y).abs() < 0.1, "{sum} at {level} of {values:?}");
        }
    }
}
