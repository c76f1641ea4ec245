//! The text of the SQL. `tests/judges/sql.py` runs it on the engines.

use serde_json::json;

use super::Dialect::{self, DuckDb, Postgres, Spark};
use crate::data::query::{Aggregation, Field, FieldType, Fields, Function, Query, QueryPlan};

fn fields() -> Fields {
    let columns = [("name", FieldType::Text), ("units", FieldType::Integer), ("at", FieldType::Timestamp)];
    Fields::new(columns.map(|(name, kind)| Field::new(name, kind)))
}

fn where_clause(dialect: Dialect, filter: serde_json::Value) -> String {
    let plan = QueryPlan::new(Query::new(&fields(), [""; 0], [Aggregation::count()]).unwrap());
    let plan = plan.with_filter(&serde_json::from_value(filter).unwrap(), &fields()).unwrap();
    plan.get("main").unwrap().to_sql(dialect, "t").unwrap().split_once(" WHERE ").unwrap().1.to_owned()
}

#[test]
fn groups_by_a_part_of_a_date() {
    let query = Query::new(&fields(), ["at__dow"], [Aggregation::new(Function::P90, "units")]).unwrap();
    let day = "CAST(EXTRACT(DAYOFWEEK_ISO FROM `at`) AS BIGINT)";
    assert_eq!(
        query.to_sql(Spark, "t").unwrap(),
        format!(
            "SELECT {day} AS `at__dow`, percentile(CAST(`units` AS DOUBLE), 0.9) AS `p90_units` FROM `t` GROUP BY {day}"
        )
    );
}

#[test]
fn values_stay_values() {
    let filter = || json!({"name": r"it's \ ${x}"});
    assert_eq!(where_clause(DuckDb, filter()), r#"CAST("name" AS TEXT) IN ('it''s \ ${x}')"#);
    assert_eq!(where_clause(Postgres, filter()), r#"CAST("name" AS TEXT) IN (E'it''s \\ ${x}')"#);
    assert_eq!(where_clause(Spark, filter()), r"CAST(`name` AS STRING) IN ('it\'s \\ $\u007Bx}')");
}

#[test]
fn names_stay_names() {
    assert_eq!(Postgres.quote_table(r#"shop."a.""b""#).unwrap(), r#""shop"."a.""b""#);
    assert_eq!(DuckDb.quote_table(r#"t" WHERE 1 --"#).unwrap(), r#""t"" WHERE 1 --""#);
    assert_eq!(Spark.name("a`b").unwrap(), "`a``b`");
    for refused in
        [DuckDb.quote_table("a..b"), DuckDb.quote_table("\"a"), Spark.name("${a}"), Postgres.alias(&"é".repeat(32))]
    {
        assert!(refused.is_err(), "{refused:?}");
    }
}

#[test]
fn a_last_day_is_included_whole() {
    assert_eq!(where_clause(DuckDb, json!({"at": {"max": "2024-02-29"}})), r#""at" < DATE '2024-03-01'"#);
}

#[test]
fn leaving_values_out_keeps_rows_without_one() {
    assert_eq!(where_clause(DuckDb, json!({"units": {"not": 1}})), r#"("units" NOT IN (1) OR "units" IS NULL)"#);
    assert_eq!(where_clause(DuckDb, json!({"units": []})), "FALSE");
}

#[test]
fn bins_of_no_given_width_are_scaled_to_each_group_in_an_inner_query() {
    let sql = |width| {
        let query = Query::new(&fields(), ["at__year"], [Aggregation::count()]).unwrap();
        let binning = crate::data::query::Binning { width, ..Default::default() };
        query.with_binning(&fields(), "units", binning).unwrap().to_sql(DuckDb, "t").unwrap()
    };
    assert!(sql(None).contains(r#"CAST("units" AS DOUBLE) END) OVER (PARTITION BY CAST(EXTRACT(YEAR"#));
    assert!(sql(None).contains(r#"AS "__bin_width__" FROM "t") AS "rows" GROUP BY"#));
    assert!(sql(Some(2.5)).contains(r#"CAST("units" AS DOUBLE) END / CAST('2.5' AS DOUBLE) + "#));
    assert!(!sql(Some(2.5)).contains("OVER"));
}
