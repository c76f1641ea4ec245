//! Traces whose dates are in one calendar, on axes that may be in another.

use serde_json::Value;

use super::json::{Attribute, Reader};
use super::{AxisType, Dimension, Figure, Layout, Trace};
pub use crate::locale::format::calendar::Calendar;
use crate::locale::format::date;

/// The attributes that hold dates along `x` and along `y`.
const DATES: [[&str; 4]; 2] = [["x", "x0", "xperiod0", "xbins"], ["y", "y0", "yperiod0", "ybins"]];
/// Those that do along the length of a bar or a box.
const SIZES: [&str; 7] = ["base", "q1", "median", "q3", "lowerfence", "upperfence", "mean"];

impl Attribute for Calendar {
    fn read(value: &Value) -> Option<Self> {
        Self::ALL.iter().find(|(_, name)| value == name).map(|(calendar, _)| *calendar)
    }

    fn write(&self) -> Value {
        self.name().into()
    }
}

impl Trace {
    /// The same trace with its dates as `G2024-03-01`, which an axis in any calendar reads as Gregorian. `None` if it and
    /// its axes are all Gregorian.
    pub(crate) fn with_universal_dates(&self, figure: &Figure) -> Option<Self> {
        let at = self.cartesian()?;
        let layouts = || [&figure.layout].into_iter().chain(figure.template.as_ref().map(|it| &it.layout.base));
        let usual = layouts().find_map(|layout| layout.calendar).unwrap_or_default();
        let mut object = None;
        for (dimension, own) in Dimension::BOTH.into_iter().zip([at.xcalendar, at.ycalendar]) {
            let axes = || layouts().filter_map(|layout: &Layout| layout.axis(at.axis(dimension)));
            let (calendar, kind) = (own.unwrap_or(usual), axes().find_map(|axis| axis.kind).unwrap_or(AxisType::Auto));
            let shown = axes().find_map(|axis| axis.calendar).unwrap_or(usual);
            if [calendar, shown] == [Calendar::Gregorian; 2] || !matches!(kind, AxisType::Auto | AxisType::Date) {
                continue;
            }
            let object = object.get_or_insert_with(|| self.to_object());
            let sizes = SIZES.iter().filter(|_| self.position_dimension() == Some(dimension.across()));
            for key in DATES[dimension as usize].iter().chain(sizes) {
                if let Some(value) = object.get_mut(*key) {
                    convert(value, calendar, kind == AxisType::Date);
                }
            }
            // Its bins and periods are in its months.
            object.insert(format!("{}calendar", DATES[dimension as usize][0]), calendar.write());
        }
        Self::read(self.json_type(), &object?, &mut Reader::default())
    }
}

/// A bare year is a number, unless the axis is known to have dates.
fn convert(value: &mut Value, calendar: Calendar, has_dates: bool) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| convert(item, calendar, has_dates)),
        Value::Object(bins) => {
            for (_, edge) in bins.iter_mut().filter(|(key, _)| *key != "size") {
                convert(edge, calendar, has_dates);
            }
        }
        Value::String(text) if has_dates || text.parse::<f64>().is_err() => {
            match calendar.parse(text).and_then(date::to_text) {
                Some(gregorian) => *text = format!("G{gregorian}"),
                // It must not pass for a date of another calendar.
                None if date::parse(text).is_some() => *text = format!("{text} ({})", calendar.name()),
                None => {}
            }
        }
        _ => {}
    }
}

#[test]
fn a_trace_and_its_axis_each_have_their_own_calendar() {
    use crate::testing;
    let figure = |dates: [&str; 2]| {
        let layout = serde_json::json!({ "xaxis": { "calendar": "thai", "range": ["2563-01-01", "2563-04-15"], "dtick": "M1" } });
        serde_json::json!({ "data": [{ "x": dates, "y": [1, 2], "xcalendar": "persian" }], "layout": layout })
    };
    let (_, subplots) = testing::resolved(figure(["1398-12-21", "1399-01-01"]));
    assert!(format!("{subplots:?}").contains(&format!("x: [{:?}, ", date::parse("2020-03-11").unwrap())));
    let scene = testing::scene(figure(["1398-12-21", "1399-01-01"]));
    let texts: Vec<String> =
        testing::labels(&scene).iter().map(|label| label.runs().map(|(_, run)| &*run.text).collect()).collect();
    assert_eq!(texts[..4], ["Jan 2563", "Feb 2563", "Mar 2563", "Apr 2563"]);
    assert!(testing::warnings(figure(["1398-12-21", "1398-07-31"])).join("\n").contains("1398-07-31 (persian)"));
}
