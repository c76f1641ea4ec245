use polars::prelude::{DataType, IntoLazy, NonExistent, TimeUnit, TimeZone, col, df, lit};

use super::*;
use crate::data::query::{Aggregation, Fields, Results, Rows};

const SALES: &str = "at,item,amount,units\n\
    2021-01-03 23:30,a,1,1\n2021-01-04 00:10,a,2,2\n2021-04-30 12:00,a,4.5,2\n2021-12-31 08:00,a,10.5,\n,b,,5\n,,7,\n";

#[test]
fn computes_every_function() {
    let cases = [
        ("count", "a=4; b=1; =1"),
        ("count_distinct:units", "a=2; b=1; =0"),
        ("sum:amount", "a=18; b=; =7"),
        ("min:amount", "a=1; b=; =7"),
        ("max:units", "a=2; b=5; ="),
        ("average:amount", "a=4.5; b=; =7"),
        ("stddev:amount", "a=4.26223728418; b=; ="),
        ("median:amount", "a=3.25; b=; =7"),
        ("q1:amount", "a=1.75; b=; =7"),
        ("p90:amount", "a=8.7; b=; =7"),
    ];
    for (value, expected) in cases {
        assert_eq!(answer(&open(SALES), "item", value), expected, "{value}");
    }
    assert_eq!(answer(&open(SALES), "", "count"), "6");
    assert_eq!(answer(&open(SALES), "", "median:amount"), "4.5");
}

#[test]
fn values_that_cancel_leave_zero() {
    assert_eq!(sums("item,amount\na,0.1\na,0.2\na,-0.3\nb,1e-20\n"), "a=0; b=0.00000000000000000001");
}

#[test]
fn no_function_sees_nan_or_infinity() {
    let frame = df!("x" => [1.0, f64::NAN, 3.0, f64::NEG_INFINITY]).unwrap();
    for (value, expected) in [("median:x", "2 !"), ("min:x", "1 !"), ("max:x", "3 !"), ("average:x", "2 !")] {
        assert!(
            answer(&Table::from_lazy_frame(frame.clone().lazy()).unwrap(), "", value).starts_with(expected),
            "{value}"
        );
    }
}

#[test]
fn derives_the_parts_of_a_date() {
    let cases = [
        ("at__iso_year", "2020=1; 2021=3; =2"),
        ("at__week", "1=1; 17=1; 52=1; 53=1; =2"),
        ("at__quarter", "1=2; 2=1; 4=1; =2"),
        ("at__dow", "1=1; 5=2; 7=1; =2"),
        ("at__hour", "0=1; 8=1; 12=1; 23=1; =2"),
    ];
    for (key, expected) in cases {
        assert_eq!(answer(&open(SALES), key, "count"), expected, "{key}");
    }
}

#[test]
fn filters_rows() {
    let cases = [
        (json!({"item": ["b", null]}), "2"),
        (json!({"item": {"not": "a"}}), "2"),
        (json!({"item": []}), "0"),
        (json!({"units": {"min": 1.5}}), "3"),
        (json!({"amount": {"min": 2, "max": 7}, "units": {"missing": false}}), "2"),
        (json!({"at": {"max": "2021-01-03"}}), "1"),
        (json!({"at": {"min": "2021-01-04 00:11"}}), "2"),
        (json!({"at": "2021-04-30"}), "1"),
        (json!({"at__month": "January"}), "2"),
    ];
    for (filter, expected) in cases {
        assert_eq!(answer_with(&open(SALES), "", "count", &json!({"filter": filter})).unwrap(), expected, "{filter}");
    }
}

#[test]
fn a_name_is_never_a_pattern() {
    let frame = df!("*" => ["a", ""], "^.*$" => [1, 2], "key 0" => [5, 6]).unwrap();
    assert_eq!(answer(&Table::from_lazy_frame(frame.lazy()).unwrap(), "*", "sum:^.*$"), "a=1; =2");
}

#[test]
fn a_frame_s_timestamps_count_in_their_own_zone() {
    // 2024-01-31 23:30 on the clock in New York, and so February in UTC.
    let zone = TimeZone::opt_try_new(Some("America/New_York")).unwrap();
    let at = col("at").cast(DataType::Datetime(TimeUnit::Milliseconds, None));
    let frame = df!("at" => [1_706_743_800_000_i64]).unwrap().lazy();
    let frame = frame.select([at.dt().replace_time_zone(zone, lit("raise"), NonExistent::Raise)]);
    assert_eq!(answer(&Table::from_lazy_frame(frame.clone()).unwrap(), "at__month", "count"), "1=1");
    let rows = Rows::from_frame(&frame.collect().unwrap()).unwrap();
    assert_eq!(rows, Rows::new().with("at", ["2024-01-31 23:30:00"]));
}

#[test]
fn a_plan_runs_on_a_frame_and_its_results_convert_both_ways() {
    let frame = df!("day" => ["2024-01-31", "2024-02-01"], "n" => [1_u8, 2]).unwrap();
    let fields = Fields::from_schema(frame.schema())
        .with(crate::data::query::Field::new("day", crate::data::query::FieldType::Date));
    let plan = QueryPlan::new(Query::new(&fields, ["day__month"], [Aggregation::sum("n")]).unwrap());
    let results = plan.run(frame.lazy()).unwrap();
    let frames = results.to_frames().unwrap();
    assert_eq!(frames, [("main", df!("day__month" => [1_i64, 2], "sum_n" => [1.0, 2.0]).unwrap())]);
    let handed_in = Results::from_frames([("main", &frames[0].1)]).unwrap().checked(&plan).unwrap();
    assert!(handed_in.rows("main").unwrap().columns().eq(results.rows("main").unwrap().columns()));
}

#[test]
fn each_group_is_binned_to_its_own_span() {
    use crate::data::query::{Aggregation, Binning, Query, QueryPlan};
    let table = open("item,amount\na,0\na,0.3\na,0.3004\na,2\nb,5000\nb,5009\nb,15000\nc,7\nc,\n");
    let bins = |binning| {
        let query = Query::new(table.fields(), ["item"], [Aggregation::count()]).unwrap();
        let results =
            table.run(&QueryPlan::new(query.with_binning(table.fields(), "amount", binning).unwrap())).unwrap();
        let column = |name| results.rows("main").unwrap().numbers(name).unwrap().into_iter();
        column("amount__bin").zip(column("count")).filter_map(|(bin, count)| bin.zip(count)).collect::<Vec<_>>()
    };
    let automatic = [(0.0, 1.0), (300.0, 2.0), (2000.0, 1.0), (500.0, 2.0), (1500.0, 1.0), (7.0, 1.0)];
    assert_eq!(bins(Binning::default()), automatic);
    let decades = [(Binning::BELOW, 1.0), (-1.0, 2.0), (0.0, 1.0), (3.0, 2.0), (Binning::ABOVE, 1.0), (0.0, 1.0)];
    assert_eq!(bins(Binning { width: Some(1.0), log: true, min: None, max: Some(1e4) }), decades);
}
