"""`chart` on a real Spark, with two executor processes."""

import datetime
import itertools
import os
import warnings

import pytest
import spark_each
import sql
import typed_cases

import stillplot

STRATEGIES = dict(itertools.islice(sql.cases(), 10))
VALUES = dict(sql.value_cases()) | {case: spec for case, spec in sql.cases() if spec["strategy"] in ("kpi", "table")}
COUNTS = {"strategy": "bar", "category_variables": ["code"], "aggregation": {"function": "count"}}


@pytest.fixture(scope="module")
def spark():
    with spark_each.cluster() as spark:
        yield spark


@pytest.fixture(scope="module")
def sales(spark, odd_sales):
    return sql.spark_frame(spark, odd_sales).repartition(2).cache()


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_the_figure_equals_the_one_from_polars(strategy, sales, odd_sales, figure_of):
    assert figure_of(STRATEGIES[strategy], sales) == figure_of(STRATEGIES[strategy], odd_sales)


@pytest.mark.parametrize("case", VALUES)
def test_formulas_and_periods_give_the_figure_from_polars(case, sales, odd_sales, figure_of):
    assert figure_of(VALUES[case], sales) == figure_of(VALUES[case], odd_sales)


def test_odd_values_stay_values_and_the_session_is_left_as_it_was(spark, sales, odd_sales, figure_of):
    spec = COUNTS | {"filter": {sql.ODD_NAME: [*sql.ODD_VALUES[1:], "{frame}"]}}
    assert figure_of(spec, sales) == figure_of(spec, odd_sales)
    assert sales.storageLevel.useMemory
    assert spark.sql("SHOW VIEWS").isEmpty()


def test_a_time_is_read_in_the_sessions_zone(spark, figure_of):
    frame = spark.sql("SELECT TIMESTAMP'2024-01-01 23:30:00Z' + make_dt_interval(CAST(id AS INT)) AS at FROM range(2)")
    spec = {"strategy": "line", "date_variable": "at", "aggregation": {"function": "count"}}
    spark.conf.set("spark.sql.session.timeZone", "Asia/Tokyo")
    try:
        found = figure_of(spec, frame)
    finally:
        spark.conf.set("spark.sql.session.timeZone", "UTC")
    assert found == figure_of(spec, {"at": [datetime.datetime(2024, 1, day, 8, 30) for day in (2, 3)]})


def test_stored_types_are_read_as_in_other_databases(spark):
    def plotted(spec, query):
        return "|".join(stillplot.chart(spec, spark.sql(query)).to_image("csv").decode().splitlines()[1:])

    names = {"TIMESTAMPTZ": "TIMESTAMP", "TIMESTAMP": "TIMESTAMP_NTZ", "TEXT": "STRING", "FLOAT8": "DOUBLE"}
    found, expected = {}, {}
    spark.conf.set("spark.sql.session.timeZone", typed_cases.ZONE)
    try:
        for name, case in typed_cases.CASES.items():
            # Spark has no enums and no infinite dates, and doesn't mix months and days.
            if name not in ("enum", "interval") and case.texts != typed_cases.FOREVER:
                query = typed_cases.rows(case._replace(sql_type=names.get(case.sql_type, case.sql_type)))
                found[name], expected[name] = plotted(case.spec, query), case.plotted
    finally:
        spark.conf.set("spark.sql.session.timeZone", "UTC")
    assert found == expected
    assert plotted(typed_cases.bar("k", "sum:c"), "SELECT 'a' AS k, INTERVAL '5' MINUTE AS c") == "a,300"


def test_both_executors_draw_the_images_of_a_single_machine(sales, odd_sales):
    spec = STRATEGIES["boxplot"] | {"title": "Revenue in {value}", "locale": "de", "theme": "dark"}
    drawn = stillplot.chart(spec, sales, each="at__month", scale=0.5, options={"system_fonts": False}, partitions=8)
    assert drawn.columns == ["name", "image", "alt_text", "error", "warnings"]
    # Each executor has a working folder of its own.
    rows = drawn.rdd.map(lambda row: (os.getcwd(), row)).collect()
    assert len({folder for folder, _ in rows}) == 2
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", stillplot.ChartWarning)
        charts = stillplot.chart(spec, odd_sales, each="at__month")
        expected = {name: (it.to_image(scale=0.5, system_fonts=False), it.alt_text) for name, it in charts.items()}
    assert len(expected) == len(rows) == 13
    assert {row.name: (bytes(row.image), row.alt_text) for _, row in rows} == expected


def test_a_bad_group_is_a_row_with_an_error(spark):
    frame = spark.sql(
        "SELECT * FROM VALUES ('good', 'a', 1), ('good', 'b', 2), ('bad', 'a', 1), ('bad', 'b', -2) t(g, k, v)"
    )
    spec = {"strategy": "pie", "category_variables": ["k"], "aggregation": {"function": "sum", "field": "v"}}
    drawn = stillplot.chart(spec, frame, each="g", format="svg")
    rows = {row.name: row for row in drawn.collect()}
    assert b"<svg" in rows["good"].image and rows["good"].error is None
    assert rows["bad"].image is None and "negative" in rows["bad"].error


def test_a_fault_of_all_groups_is_raised_at_once(sales):
    for keys, words in [({"each": "regin"}, "did you mean `region`"), ({"options": {"size": "A4"}}, "not a size")]:
        with pytest.raises(stillplot.InputError, match=words):
            stillplot.chart(COUNTS, sales, **{"each": "region"} | keys)


def test_executors_build_each_customers_report(spark):
    rows = [("A", "x", 1), ("A", "y", 2), ("B", "x", 5), ("C", "z", 9)]
    kpi = {"strategy": "kpi", "aggregation": "sum:v"}
    blocks = [{"row": [kpi, kpi | {"each": False}, kpi | {"filter": {"kind": ["x", "z"]}}]}]
    spec = {"title": "For {customer}", "filter": {"kind": ["x", "y"]}, "blocks": blocks}
    built = stillplot.report(spec, spark.createDataFrame(rows, ["customer", "kind", "v"]), each="customer").collect()
    local = stillplot.report(spec, [dict(zip(["customer", "kind", "v"], row)) for row in rows], each="customer")
    assert {row.name: (row.title, bytes(row.content)) for row in built} == {
        name: (f"For {name}", local[name].to_bytes()) for name in "AB"
    }
