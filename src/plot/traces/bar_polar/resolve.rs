//! Bars on a polar subplot. An angle's coordinate is in degrees, or the index of a category.

use crate::figure::{self, AngleUnit, Datum, PerPoint, PolarId};
use crate::plot::axis::resolve::{Axis, AxisKind};
use crate::plot::components::legend::resolve::Listing;
use crate::plot::context::{Context, Slot};
use crate::plot::marks::selection::Selection;
use crate::plot::traces::bar::resolve::arrange::Series;
use crate::plot::traces::bar::resolve::{Bar, Look};

#[derive(Debug)]
pub(crate) struct PolarBars {
    pub subplot: PolarId,
    /// Empty until its subplot is resolved.
    pub series: Series,
    pub look: Look,
}

fn count(given: &figure::BarPolar) -> usize {
    given.r.iter().chain(&given.theta).map(figure::Data::len).min().unwrap_or(0)
}

pub(crate) fn resolve(given: &figure::BarPolar, slot: Slot, context: &mut Context<'_>) -> Option<PolarBars> {
    (count(given) > 0).then(|| {
        let mut look = Look::new(&given.marker, slot, context);
        look.selection = Selection::new(&given.selection);
        PolarBars { subplot: given.subplot.unwrap_or_default(), series: Series::default(), look }
    })
}

impl PolarBars {
    pub(crate) fn listing(&self, context: &Context<'_>) -> Listing {
        Listing::Series { swatch: self.look.swatch(false, &context.scales), stacked: false }
    }

    /// Reads its bars' coordinates off the subplot's axes.
    pub(crate) fn read(&mut self, given: &figure::BarPolar, radial: &mut Axis, angular: &mut Axis) {
        let (count, zero) = (count(given), Datum::Number(0.0));
        let in_radians = given.thetaunit == Some(AngleUnit::Radians) && angular.kind == AxisKind::Linear;
        let degrees = |angle: f64| if in_radians { angle.to_degrees() } else { angle };
        let steps = |start: f64, step: f64| (0..count).map(move |index| start + index as f64 * step).collect();
        let angles: Vec<f64> = match &given.theta {
            Some(theta) => theta.iter().take(count).map(|angle| degrees(angular.coordinate(&angle))).collect(),
            None => {
                let start = degrees(angular.coordinate(given.theta0.as_ref().unwrap_or(&zero)));
                steps(start, given.dtheta.filter(|step| *step != 0.0).map_or(360.0 / count as f64, degrees))
            }
        };
        let radii = match &given.r {
            Some(r) => radial.coordinates(r),
            None => steps(radial.coordinate(given.r0.as_ref().unwrap_or(&zero)), given.dr.unwrap_or(1.0)),
        };
        let bar = |(index, (angle, radius))| {
            let base = given.base.as_ref().filter(|_| !radial.kind.has_categories()).and_then(|base| base.get(index));
            Bar::new(angle, radius, base.map(|base| radial.locate(base)).filter(|base| base.is_finite()))
        };
        let converted = |angles: &PerPoint<f64>| match angles {
            PerPoint::One(angle) => PerPoint::One(degrees(*angle)),
            PerPoint::Each(each) => PerPoint::Each(each.iter().map(|angle| angle.map(degrees)).collect()),
        };
        self.series = Series {
            bars: angles.into_iter().zip(radii).enumerate().map(bar).collect(),
            offset: given.offset.as_ref().map(converted),
            width: given.width.as_ref().map(converted),
            based: given.base.is_some(),
            ..Series::default()
        };
    }
}
