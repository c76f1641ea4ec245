//! Tile maps: where they look, and the labels of their markers.

use super::Work;
use crate::figure::{PerPoint, TextPosition, Trace};

pub(super) fn prepare(work: &mut Work<'_>) {
    // Given only a zoom, as plotly.express gives it, Plotly shows the sea at 0°, 0°.
    for (id, middle) in work.given_subplots.tile_maps.missing_centers() {
        let center = &mut work.figure.layout.map.entry(id.0).center;
        (center.lon, center.lat) = (Some(middle.lon), Some(middle.lat));
    }
    // Plotly writes a label across its marker.
    for trace in &mut work.figure.data {
        if let Trace::ScatterMap(points) = trace
            && points.mode.is_some_and(|mode| mode.markers && mode.text)
        {
            points.textposition.get_or_insert(PerPoint::One(TextPosition::TopCenter));
        }
    }
}
