"""`chart` over DB-API, on a real DuckDB and a real PostgreSQL."""

import sqlite3

import duckdb
import psycopg
import psycopg.rows
import pytest
import sql
import typed_cases

import stillplot

CASES = dict(sql.cases())
COUNTS = {"strategy": "bar", "category_variables": ["k"], "aggregation": {"function": "count"}}


@pytest.fixture(scope="module", params=["duckdb", "postgres"])
def connection(request, odd_sales):
    if request.param == "duckdb":
        with duckdb.connect() as connection:
            connection.execute(sql.create_table())
            connection.execute(f"""COPY "{sql.TABLE}" FROM '{odd_sales}' (HEADER, QUOTE '"', ESCAPE '"')""")
            yield connection
    else:
        settings = {"user": "judge", "dbname": "postgres", "autocommit": True, "row_factory": psycopg.rows.dict_row}
        with sql.postgres_server(odd_sales) as (folder, _), psycopg.connect(host=folder, **settings) as connection:
            yield connection


@pytest.fixture(scope="module")
def expected(figure_of, odd_sales):
    return {case: figure_of(spec, odd_sales) for case, spec in CASES.items()}


@pytest.mark.parametrize("case", CASES)
def test_the_figure_equals_the_one_from_polars(case, connection, expected, figure_of):
    if "read" in CASES[case] and not stillplot._native.READS_TABLES:
        with pytest.raises(stillplot.InputError, match="install `stillplot`"):
            figure_of(CASES[case], connection, table=sql.TABLE)
        return
    assert figure_of(CASES[case], connection, table=sql.TABLE) == expected[case]


def test_temporary_tables_enums_and_columns_of_other_types(connection, figure_of):
    connection.execute("CREATE TYPE mood AS ENUM ('sad', 'glad')")
    connection.execute("CREATE TEMP TABLE moods (k mood, tags INTEGER[])")
    connection.execute("INSERT INTO moods VALUES ('sad', NULL), ('glad', NULL), ('glad', NULL)")
    in_order = {"fields": {"k": {"order": ["sad", "glad"]}}}
    assert figure_of(COUNTS, connection, table="moods") == figure_of(COUNTS | in_order, {"k": ["sad", "glad", "glad"]})
    with pytest.raises(stillplot.InputError, match="`tags`"):
        stillplot.chart(COUNTS, connection, table="moods", category_variables=["tags"])


@pytest.mark.filterwarnings("ignore::stillplot.ChartWarning")
@pytest.mark.parametrize("name", typed_cases.CASES)
def test_a_stored_type_gives_the_figure_of_an_arrow_table(name, connection, figure_of):
    case = typed_cases.CASES[name]
    with duckdb.connect() as other:
        for each in (connection, other):
            each.execute(f"SET TimeZone = '{typed_cases.ZONE}'")
            each.execute("DROP TABLE IF EXISTS typed; DROP TYPE IF EXISTS level")
            each.execute("CREATE TYPE level AS ENUM ('low', 'it''s', 'high')")
            each.execute(f"CREATE TABLE typed AS {typed_cases.rows(case)}")
        plotted = stillplot.chart(case.spec, connection, table="typed").to_image("csv").decode()
        assert "|".join(plotted.splitlines()[1:]) == case.plotted
        assert figure_of(case.spec, connection, table="typed") == figure_of(case.spec, other.table("typed"))


def test_each_equals_the_charts_from_a_file(connection, odd_sales):
    spec = COUNTS | {"category_variables": ["code"]}
    found = stillplot.chart(spec, connection, table=sql.TABLE, each="paid")
    expected = stillplot.chart(spec, odd_sales, each="paid")
    assert list(found) == ["false", "true", None]
    assert [each.to_image("svg") for each in found.values()] == [each.to_image("svg") for each in expected.values()]


def test_a_tables_name_stays_a_name(connection):
    with pytest.raises((duckdb.CatalogException, psycopg.errors.UndefinedTable), match="x; SELECT 1"):
        stillplot.chart(COUNTS, connection, table="x; SELECT 1")


def test_a_wrong_call_is_explained(connection):
    with pytest.raises(stillplot.InputError, match="needs `table`"):
        stillplot.chart(COUNTS, connection)
    with pytest.raises(stillplot.InputError, match="`k` is not a field of Odd sales"):
        stillplot.chart(COUNTS, connection, table=sql.TABLE)
    with pytest.raises(stillplot.InputError, match="sqlite3"):
        stillplot.chart(COUNTS, sqlite3.connect(":memory:"), table="sales")
