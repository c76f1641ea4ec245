//! Ways to divide a rectangle among values, in their order. The whole rectangle stands for `total`, which is more than
//! their sum where a parent has a value of its own.

use crate::base::geometry::Rect;

/// Side by side, from the left.
pub(super) fn dice(values: &[f64], total: f64, whole: Rect) -> Vec<Rect> {
    let mut x0 = whole.x0;
    let column = |value: &f64| {
        let rect = Rect { x0, x1: x0 + whole.width() * share(*value, total), ..whole };
        x0 = rect.x1;
        rect
    };
    values.iter().map(column).collect()
}

/// One below the other, from the top.
pub(super) fn slice(values: &[f64], total: f64, whole: Rect) -> Vec<Rect> {
    dice(values, total, transposed(whole)).into_iter().map(transposed).collect()
}

/// Bruls, Huizing and van Wijk's squarified treemap (2000): a strip along the shorter side of what is left takes values
/// for as long as that brings its worst tile no further from the aspect `ratio`.
pub(super) fn squarify(mut values: &[f64], mut total: f64, mut free: Rect, ratio: f64) -> Vec<Rect> {
    let mut rects = Vec::with_capacity(values.len());
    while !values.is_empty() {
        let elongation = free.size().max_side() / free.size().min_side();
        let (strip, rest) = values.split_at(strip_length(values, elongation / total / ratio));
        let sum: f64 = strip.iter().sum();
        if free.width() < free.height() {
            let (taken, left) = cut(transposed(free), share(sum, total));
            rects.extend(dice(strip, sum, transposed(taken)));
            free = transposed(left);
        } else {
            let (taken, left) = cut(free, share(sum, total));
            rects.extend(slice(strip, sum, taken));
            free = left;
        }
        (values, total) = (rest, total - sum);
    }
    rects
}

/// How many of `values` the next strip takes. In a strip whose values add up to `sum`, the tile of the ideal shape has
/// the value `sum² × factor`. Zeros at its start go with it.
fn strip_length(values: &[f64], factor: f64) -> usize {
    let Some(first) = values.iter().position(|value| *value > 0.0) else { return values.len() };
    let (mut sum, mut least, mut most, mut best) = (0.0, f64::INFINITY, 0.0, f64::INFINITY);
    for (index, &value) in values.iter().enumerate().skip(first) {
        (sum, least, most) = (sum + value, value.min(least), value.max(most));
        let ideal = sum * sum * factor;
        let worst = (most / ideal).max(ideal / least);
        if worst > best {
            return index;
        }
        best = worst;
    }
    values.len()
}

/// Cuts the longer side where that best halves the total, and each part again, until every value has its own. The last
/// value also gets what the parent has beyond their sum.
pub(super) fn binary(values: &[f64], total: f64, whole: Rect) -> Vec<Rect> {
    let mut before = vec![0.0];
    for value in values {
        before.push(before[before.len() - 1] + value);
    }
    let (mut rects, mut waiting) = (vec![whole; values.len()], vec![(0..values.len(), total, whole)]);
    while let Some((range, total, rect)) = waiting.pop() {
        if range.len() <= 1 {
            rects[range].fill(rect);
            continue;
        }
        let (first, half) = (range.start + 1, before[range.start] + total / 2.0);
        let mut middle = first + before[first..range.end - 1].partition_point(|sum| *sum < half);
        if middle > first && half - before[middle - 1] < before[middle] - half {
            middle -= 1;
        }
        let sum = before[middle] - before[range.start];
        let (near, far) = if rect.width() > rect.height() {
            cut(rect, share(sum, total))
        } else {
            let (top, bottom) = cut(transposed(rect), share(sum, total));
            (transposed(top), transposed(bottom))
        };
        waiting.extend([(range.start..middle, sum, near), (middle..range.end, total - sum, far)]);
    }
    rects
}

/// The left `share` of `rect`, and the rest.
fn cut(rect: Rect, share: f64) -> (Rect, Rect) {
    let x = rect.x0 + rect.width() * share;
    (Rect { x1: x, ..rect }, Rect { x0: x, ..rect })
}

fn share(value: f64, total: f64) -> f64 {
    if total > 0.0 { value / total } else { 0.0 }
}

fn transposed(rect: Rect) -> Rect {
    Rect::new(rect.y0, rect.x0, rect.y1, rect.x1)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn corners(rects: &[Rect]) -> Vec<[f64; 4]> {
        rects.iter().map(|rect| [rect.x0, rect.y0, rect.x1, rect.y1].map(|at| (at * 100.0).round() / 100.0)).collect()
    }

    #[test]
    fn squarifies_the_example_of_the_paper() {
        let rects = squarify(&[6.0, 6.0, 4.0, 3.0, 2.0, 2.0, 1.0], 24.0, Rect::new(0.0, 0.0, 6.0, 4.0), 1.0);
        let expected = [
            [0.0, 0.0, 3.0, 2.0],
            [0.0, 2.0, 3.0, 4.0],
            [3.0, 0.0, 4.71, 2.33],
            [4.71, 0.0, 6.0, 2.33],
            [3.0, 2.33, 4.2, 4.0],
            [4.2, 2.33, 5.4, 4.0],
            [5.4, 2.33, 6.0, 4.0],
        ];
        assert_eq!(corners(&rects), expected);
    }

    #[test]
    fn halves_as_plotly_does() {
        let rects = binary(&[20.0, 15.0, 10.0, 10.0, 5.0], 100.0, Rect::new(50.0, 50.0, 450.0, 350.0));
        let expected = [
            [50.0, 50.0, 175.71, 240.91],
            [175.71, 50.0, 270.0, 240.91],
            [50.0, 240.91, 160.0, 350.0],
            [160.0, 240.91, 270.0, 350.0],
            [270.0, 50.0, 450.0, 350.0],
        ];
        assert_eq!(corners(&rects), expected);
    }

    #[test]
    fn areas_are_in_proportion_with_zeros_anywhere() {
        let (values, whole) = ([0.0, 5.0, 0.0, 0.0, 2.0, 3.0, 0.0], Rect::new(0.0, 0.0, 2.0, 5.0));
        let packed = [squarify(&values, 10.0, whole, 2.0), binary(&values, 10.0, whole), slice(&values, 10.0, whole)];
        for rects in packed {
            let areas: Vec<f64> = rects.iter().map(|rect| (rect.area() * 1e6).round() / 1e6).collect();
            assert_eq!(areas, values);
        }
    }
}
