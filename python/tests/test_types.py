"""Every Arrow and Parquet type, as pyarrow, pandas, polars and DuckDB write it.

A column either gives the chart that its values do as CSV, or is refused by name. It never stops a chart of the others.
"""

import csv
import datetime as dt
import gzip
import io
import uuid
import zoneinfo
from decimal import Decimal

import duckdb
import numpy
import pandas
import polars
import pyarrow as pa
import pyarrow.ipc
import pyarrow.parquet
import pytest

import stillplot

BERLIN = zoneinfo.ZoneInfo("Europe/Berlin")
DAYS = [dt.date(1969, 12, 31), dt.date(2024, 2, 29)]
MOMENTS = [dt.datetime(2024, 1, 1, 23, 30), dt.datetime(2024, 7, 1, 12, 0, 5)]
TIMES = [dt.time(1, 2, 3), dt.time(4, 5)]
SPANS = [dt.timedelta(seconds=292), dt.timedelta(days=1, minutes=1)]
IDS = ["00000000-0000-0000-0000-0000000000ff", "123e4567-e89b-12d3-a456-426614174000"]

# What a column must read as: its kind, and its first and last value. The one between them is missing.
WHOLE = ("number", "7", "100")
TENTHS = ("number", "0.1", "-2.7")
CENTS = ("number", "1234.57", "-0.1")
SECONDS = ("number", "292", "86460")
WORDS = ("label", "high", "low")
LEVELS = ("label", "low", "high")
FLAGS = ("label", "false", "true")
CLOCK = ("label", "01:02:03", "04:05:00")
DATES = ("date", "1969-12-31", "2024-02-29")
STAMPS = ("date", "2024-01-01 23:30:00", "2024-07-01 12:00:05")
REFUSED = None


def gapped(values):
    return [values[0], None, values[1]]


def array(values, kind=None):
    return pa.array(gapped(values), kind)


def coded(values, ordered=False, keys="int8"):
    return pa.DictionaryArray.from_arrays(array([0, 1], keys), values, ordered=ordered)


def zoned(zone):
    return [moment.replace(tzinfo=zone) for moment in MOMENTS]


def offset(minutes):
    return dt.timezone(dt.timedelta(minutes=minutes))


def extension(kind, storage):
    return pa.ExtensionArray.from_storage(kind, storage)


MONEY = [Decimal("1234.57"), Decimal("-0.10")]
CHILDREN = [pa.array([1, 2, 3]), pa.array(["a", "b", "c"])]
ARROW = {
    **{f"{sign}int{n}": (array([7, 100], f"{sign}int{n}"), WHOLE) for sign in ("", "u") for n in (8, 16, 32, 64)},
    **{f"float{bits}": (array([0.1, -2.7]).cast(f"float{bits}"), TENTHS) for bits in (16, 32, 64)},
    "decimal32": (array(MONEY, pa.decimal32(9, 2)), CENTS),
    "decimal64": (array(MONEY, pa.decimal64(18, 2)), CENTS),
    "decimal128": (array(MONEY, pa.decimal128(20, 2)), CENTS),
    "decimal256, narrow": (array(MONEY, pa.decimal256(20, 2)), CENTS),
    "decimal256": (array(MONEY, pa.decimal256(76, 38)), CENTS),
    "decimal, whole": (array([7, 100], pa.decimal128(38, 0)), WHOLE),
    "bool": (array([False, True]), FLAGS),
    "bool8": (extension(pa.bool8(), array([0, 5], "int8")), FLAGS),
    **{kind: (array(["high", "low"], kind), WORDS) for kind in ("string", "large_string", "string_view")},
    "json": (array(["[1]", "[2]"], pa.json_()), ("label", "[1]", "[2]")),
    "uuid": (array([uuid.UUID(text).bytes for text in IDS], pa.uuid()), ("label", *IDS)),
    "date32": (array(DAYS, pa.date32()), DATES),
    "date64": (array(DAYS, pa.date64()), DATES),
    **{f"time32 {unit}": (array(TIMES, pa.time32(unit)), CLOCK) for unit in ("s", "ms")},
    **{f"time64 {unit}": (array(TIMES, pa.time64(unit)), CLOCK) for unit in ("us", "ns")},
    **{f"timestamp {unit}": (array(MOMENTS, pa.timestamp(unit)), STAMPS) for unit in ("s", "ms", "us", "ns")},
    **{f"duration {unit}": (array(SPANS, pa.duration(unit)), SECONDS) for unit in ("s", "ms", "us", "ns")},
    "timestamp in Berlin": (array(zoned(BERLIN), pa.timestamp("s", "Europe/Berlin")), STAMPS),
    "timestamp at +02:00": (array(zoned(offset(120))), STAMPS),
    "timestamp at +05:30": (array(zoned(offset(330)), pa.timestamp("ns", "+05:30")), STAMPS),
    "timestamp at -03:30": (array(zoned(offset(-210)), pa.timestamp("s", "-03:30")), STAMPS),
    "interval": (array([(0, 0, 292 * 10**9), (0, 1, 60 * 10**9)], pa.month_day_nano_interval()), SECONDS),
    "dictionary": (pa.DictionaryArray.from_arrays(array([1, 0], "int32"), ["low", "high"]), WORDS),
    "ordered dictionary": (coded(["low", "high", "unused"], ordered=True), LEVELS),
    "dictionary of integers": (coded([7, 100], keys="uint16"), WHOLE),
    "dictionary of float32": (coded(pa.array([0.1, -2.7], "float32")), TENTHS),
    "dictionary of dates": (coded(DAYS), DATES),
    "timestamp in no known zone": (array([0, 1], pa.timestamp("s", "Mars/Olympus")), REFUSED),
    "decimal with a negative scale": (array([100, 200], pa.decimal128(5, -2)), REFUSED),
    **{kind: (array([b"\xff", b"b"], kind), REFUSED) for kind in ("binary", "large_binary", "binary_view")},
    "fixed binary": (array([b"ab", b"cd"], pa.binary(2)), REFUSED),
    "list": (array([[1], [2, 3]]), REFUSED),
    "large list": (array([["a"], []], pa.large_list(pa.string_view())), REFUSED),
    "fixed list": (pa.array([[1, 2]] * 3, pa.list_(pa.int32(), 2)), REFUSED),
    "list view": (array([[1], [2]], pa.list_view(pa.int32())), REFUSED),
    "large list view": (array([["a"], []], pa.large_list_view(pa.string())), REFUSED),
    "list of dictionaries": (pa.ListArray.from_arrays([0, 1, 2, 3], coded(["a", "b"])), REFUSED),
    "struct": (array([{"a": 1, "b": "x"}] * 2), REFUSED),
    "struct of odd types": (pa.StructArray.from_arrays([array([1, 2]).cast("float16")], ["a"]), REFUSED),
    "map": (array([[("a", 1)], []], pa.map_(pa.string(), pa.int8())), REFUSED),
    "sparse union": (pa.UnionArray.from_sparse(pa.array([0, 1, 0], "int8"), CHILDREN), REFUSED),
    "dense union": (
        pa.UnionArray.from_dense(pa.array([0, 1, 0], "int8"), pa.array([0, 0, 1], "int32"), CHILDREN),
        None,
    ),
    "run-end encoded": (pa.RunEndEncodedArray.from_arrays([2, 3], ["a", "b"]), REFUSED),
    "tensor": (pa.FixedShapeTensorArray.from_numpy_ndarray(numpy.ones((3, 2, 2))), REFUSED),
    "opaque": (extension(pa.opaque(pa.int64(), "money", "vendor"), array([1, 2])), REFUSED),
}
# Parquet has no such types.
NOT_IN_PARQUET = ["interval", "decimal with a negative scale", "sparse union", "dense union", "run-end encoded"]


def periods(frequency):
    values = pandas.PeriodIndex(gapped(["1969-03-05 10:11:12", "2024-11-05"]), freq=frequency)
    return values, ("label", str(values[0]), str(values[2]))


PANDAS = {
    "Int64": (pandas.array(gapped([7, 100]), "Int64"), WHOLE),
    "Float32": (pandas.array(gapped([0.1, -2.7]), "Float32"), TENTHS),
    **{kind: (numpy.array(gapped([0.1, -2.7]), kind), TENTHS) for kind in ("float16", "float32")},
    "boolean": (pandas.array(gapped([False, True]), "boolean"), FLAGS),
    "category": (pandas.Categorical(gapped(["high", "low"]), ["low", "high"]), WORDS),
    "ordered category": (pandas.Categorical(gapped(["low", "high"]), ["none", "low", "high"], ordered=True), LEVELS),
    "datetime": (pandas.to_datetime(gapped(MOMENTS)), STAMPS),
    "datetime in Berlin": (pandas.to_datetime(gapped(zoned(BERLIN))), STAMPS),
    "datetime at +05:45": (pandas.to_datetime(gapped(zoned(offset(345)))), STAMPS),
    "timedelta": (pandas.to_timedelta(gapped(SPANS)), SECONDS),
    "dates": (gapped(DAYS), DATES),
    "times": (gapped(TIMES), CLOCK),
    "decimals": (gapped(MONEY), CENTS),
    **{f"period {name}": periods(name) for name in ("Y", "Q", "Q-JAN", "M", "2M", "W", "W-WED", "D", "h", "min", "s")},
}

POLARS = {
    "Int128": (polars.Series(gapped([7, 100]), dtype=polars.Int128), WHOLE),
    "UInt128": (polars.Series(gapped([7, 100]), dtype=polars.UInt128), WHOLE),
    "Float16": (polars.Series(gapped([0.1, -2.7]), dtype=polars.Float16), TENTHS),
    "Float32": (polars.Series(gapped([0.1, -2.7]), dtype=polars.Float32), TENTHS),
    "Decimal": (polars.Series(gapped(MONEY)), CENTS),
    "Categorical": (polars.Series(gapped(["high", "low"]), dtype=polars.Categorical), WORDS),
    "Enum": (polars.Series(gapped(["low", "high"]), dtype=polars.Enum(["none", "low", "high"])), LEVELS),
    "Date": (polars.Series(gapped(DAYS)), DATES),
    "Datetime": (polars.Series(gapped(MOMENTS)).dt.replace_time_zone("Asia/Kolkata"), STAMPS),
    "Time": (polars.Series(gapped(TIMES)), CLOCK),
    "Duration": (polars.Series(gapped(SPANS)), SECONDS),
    "Binary": (polars.Series(gapped([b"a", b"b"])), REFUSED),
    "List": (polars.Series(gapped([[1], [2]])), REFUSED),
    "Array": (polars.Series(gapped([[1], [2]]), dtype=polars.Array(polars.Int32, 1)), REFUSED),
    "Struct": (polars.Series(gapped([{"a": 1}, {"a": 2}])), REFUSED),
}

# A type's two values are cast from text.
DUCKDB = {
    **dict.fromkeys(["TINYINT", "UBIGINT", "HUGEINT", "UHUGEINT", "DECIMAL(4, 0)"], WHOLE),
    **dict.fromkeys(["FLOAT", "DOUBLE"], TENTHS),
    **dict.fromkeys(["DECIMAL(9, 2)", "DECIMAL(18, 3)", "DECIMAL(38, 10)"], CENTS),
    **dict.fromkeys(["TIMESTAMP", "TIMESTAMP_S", "TIMESTAMP_MS", "TIMESTAMP_NS", "TIMESTAMPTZ"], STAMPS),
    **dict.fromkeys(["TIME", "TIME_NS"], CLOCK),
    "BOOLEAN": FLAGS,
    "VARCHAR": WORDS,
    "DATE": DATES,
    "INTERVAL": SECONDS,
    "UUID": ("label", *IDS),
    "JSON": ("label", "[1]", "[2]"),
    **dict.fromkeys(["BLOB", "VARIANT", "INTEGER[]", "INTEGER[1]", "STRUCT(a INTEGER)", "UNION(a VARCHAR)"], REFUSED),
    **dict.fromkeys(["MAP(VARCHAR, INTEGER)", "GEOMETRY"], REFUSED),
}
DUCKDB_TEXTS = {
    "INTERVAL": ["292 seconds", "1 day 1 minute"],
    "STRUCT(a INTEGER)": ["{'a': 1}"] * 2,
    "MAP(VARCHAR, INTEGER)": ["{a=1}"] * 2,
    "GEOMETRY": ["POINT (1 2)"] * 2,
}


def bar(category, aggregation, **keys):
    return {"strategy": "bar", "category_variables": [category], "aggregation": aggregation, **keys}


def plotted(spec, data, **keys):
    """Each row of the plotted numbers, with its cells joined by commas."""
    text = stillplot.chart(spec, data, **keys).to_image("csv").decode("utf-8-sig")
    return [",".join(row) for row in csv.reader(io.StringIO(text))][1:]


def check(data, expected, **keys):
    """`data` has the columns `k` (a, b, c), `c` and `v` (1, 2, 4)."""
    assert plotted(bar("k", "sum:v"), data, **keys) == ["a,1", "b,2", "c,4"]
    if expected is REFUSED:
        for spec in (bar("c", "count"), bar("k", "sum:c"), bar("k", "count", filter={"c": "a"})):
            with pytest.raises(stillplot.InputError, match="`c`"):
                stillplot.chart(spec, data, **keys)
        return
    kind, first, last = expected
    if kind == "label":
        assert plotted(bar("c", "sum:v"), data, **keys) == [f"{first},1", f"{last},4", "(missing),2"]
    elif kind == "number":
        found = plotted(bar("k", "max:c", filter={"c": {"missing": False}}), data, **keys)
        assert found == [f"a,{first}", f"c,{last}"]
    else:
        spec = {"strategy": "marks", "x_variable": "c", "y_variables": "sum:v", "filter": {"c": {"missing": False}}}
        assert plotted(spec, data, **keys) == plotted(spec, [{"c": first, "v": 1}, {"c": last, "v": 4}])
    assert plotted(bar("k", "sum:v", filter={"c": first}), data, **keys) == ["a,1"]


@pytest.fixture(autouse=True)
def no_panic_is_printed(capfd):
    yield
    assert "panicked" not in capfd.readouterr().err


def save(table, form, path, compression="lz4"):
    if form == "table":
        return pa.concat_tables([table.slice(0, 1), table.slice(1)])
    if form.startswith("parquet"):
        pyarrow.parquet.write_table(table, path, row_group_size=2)
    else:
        writer = pa.ipc.new_stream if form == "stream" else pa.ipc.new_file
        with writer(path, table.schema, options=pa.ipc.IpcWriteOptions(compression=compression)) as file:
            file.write_table(table, max_chunksize=2)
    if form.endswith("gz"):
        path.write_bytes(gzip.compress(path.read_bytes()))
    return path


def around(column):
    return {"k": ["a", "b", "c"], "c": column, "v": [1, 2, 4]}


FORMS = ["table", "parquet", "parquet.gz", "file", "stream"]


@pytest.mark.parametrize(
    ("name", "form"),
    [(it, form) for it in ARROW for form in FORMS if it not in NOT_IN_PARQUET or "parquet" not in form],
)
def test_pyarrow(name, form, tmp_path):
    column, expected = ARROW[name]
    # polars can't unpack the empty buffer that pyarrow writes for views of short strings. docs/types.md says so.
    compression = None if name == "string_view" else "lz4"
    check(save(pa.table(around(column)), form, tmp_path / "t", compression), expected)


def test_a_stream_may_replace_a_dictionary_and_store_anything_under_a_null(tmp_path):
    frames = [
        {"c": pandas.Categorical(["a", None]), "v": [1, 2]},
        {"c": pandas.Categorical(["b", "a"], ["b", "a"]), "v": [4, 8]},
    ]
    tables = [pa.Table.from_pandas(pandas.DataFrame(frame)) for frame in frames]
    with pa.ipc.new_stream(tmp_path / "t", tables[0].schema) as stream:
        for table in tables:
            stream.write_table(table)
    assert plotted(bar("c", "sum:v"), tmp_path / "t") == ["a,9", "b,4", "(missing),2"]
    whole = (tmp_path / "t").read_bytes()
    (tmp_path / "t").write_bytes(whole[:-12])
    with pytest.raises(stillplot.InputError, match="cut short"):
        plotted(bar("c", "sum:v"), tmp_path / "t")


@pytest.mark.parametrize("form", ["frame", "without pyarrow", "to_parquet", "to_feather"])
@pytest.mark.parametrize("name", PANDAS)
def test_pandas(name, form, tmp_path, monkeypatch):
    column, expected = PANDAS[name]
    frame = pandas.DataFrame(around(column))
    if form == "without pyarrow":
        monkeypatch.delattr(pandas.DataFrame, "__arrow_c_stream__")
        if name in ("period D", "period h", "period min", "period s"):
            # They come as plain text, which is then found to hold dates.
            expected = ("date", *expected[1:])
    if form.startswith("to_"):
        getattr(frame, form)(tmp_path / "t")
    check(tmp_path / "t" if form.startswith("to_") else frame, expected)


@pytest.mark.parametrize("form", ["frame", "write_parquet", "write_ipc", "write_ipc_stream"])
@pytest.mark.parametrize("name", POLARS)
def test_polars(name, form, tmp_path):
    column, expected = POLARS[name]
    frame = polars.DataFrame(around(column))
    if form != "frame":
        getattr(frame, form)(tmp_path / "t")
    check(frame if form == "frame" else tmp_path / "t", expected)


@pytest.mark.parametrize("form", ["connection", "relation", "parquet"])
@pytest.mark.parametrize("name", DUCKDB)
def test_duckdb(name, form, tmp_path):
    expected = DUCKDB[name]
    texts = DUCKDB_TEXTS.get(name) or (expected[1:] if expected else ["[1]", "[2]"])
    with duckdb.connect() as connection:
        connection.execute(f"SET TimeZone = 'UTC'; CREATE TABLE t (k TEXT, c {name}, v INTEGER)")
        connection.execute("INSERT INTO t VALUES ('a', ?, 1), ('b', NULL, 2), ('c', ?, 4)", texts)
        if form == "parquet":
            connection.execute(f"COPY t TO '{tmp_path}/t' (FORMAT parquet, GEOPARQUET_VERSION 'V2')")
            check(tmp_path / "t", expected)
        elif form == "relation":
            check(connection.table("t"), expected)
        else:
            check(connection, expected, table="t")


@pytest.mark.parametrize("form", ["rows", "columns"])
@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (SPANS, SECONDS),
        (numpy.array(SPANS, "timedelta64[ns]"), SECONDS),
        (numpy.array([0.1, -2.7], "float32"), TENTHS),
        (zoned(BERLIN), STAMPS),
        (DAYS, DATES),
        (MONEY, CENTS),
    ],
)
def test_python_values(values, expected, form):
    columns = around(gapped(values))
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    check(rows if form == "rows" else columns, expected)


@pytest.mark.parametrize("store_schema", [True, False])
def test_int96_reaches_any_year(store_schema, tmp_path):
    for year in (2025, 9999, 1000):
        table = pa.table(around(array([dt.datetime(2024, 1, 1), dt.datetime(year, 12, 31)], pa.timestamp("us"))))
        pyarrow.parquet.write_table(
            table, tmp_path / f"{year}", use_deprecated_int96_timestamps=True, store_schema=store_schema
        )
        assert set(plotted(bar("c__year", "sum:v"), tmp_path / f"{year}")) == {"2024,1", f"{year},4", "(missing),2"}


def test_a_column_of_no_type_has_no_values(tmp_path):
    for form in FORMS:
        data = save(pa.table(around(pa.nulls(3))), form, tmp_path / form)
        assert plotted(bar("c", "sum:v"), data) == ["(missing),7"]


def test_a_time_keeps_its_fraction():
    times = [dt.time(1, 2, 3, 250000), dt.time(1, 2, 4, 500000)]
    for data in (pa.table(around(array(times))), around(gapped(times))):
        check(data, ("label", "01:02:03.25", "01:02:04.5"))


def test_a_long_decimal_is_found_by_a_filter():
    values = [Decimal(number) / 1000 for number in range(1234001, 1234101)]
    table = pa.table({"k": ["a"] * 100, "c": pa.array(values, pa.decimal128(38, 18))})
    assert plotted(bar("k", "count", filter={"c": [float(value) for value in values]}), table) == ["a,100"]


def test_whole_numbers_beyond_64_bits():
    table = pa.table(around(array([2**64 - 1, 2**64 - 2], "uint64")))
    assert plotted(bar("k", "count_distinct:c"), table) == ["a,1", "b,0", "c,1"]
    assert plotted(bar("k", "sum:v", filter={"c": {"min": 5}}), table) == ["a,1", "c,4"]
    with pytest.raises(stillplot.InputError, match=r"fields\.c\.type"):
        stillplot.chart(bar("c", "count"), table)
    assert plotted(bar("c", "sum:v", fields={"c": {"type": "text"}}), table)[0] == f"{2**64 - 2},4"


def test_a_repeated_name_gets_a_number(tmp_path):
    table = pa.Table.from_arrays([pa.array(["a"]), pa.array([1]), pa.array([5])], ["k", "v", "v"])
    for form in FORMS:
        data = save(table, form, tmp_path / form)
        assert plotted(bar("k", "sum:v"), data) + plotted(bar("k", "sum:v_2"), data) == ["a,1", "a,5"]


def test_the_files_of_a_pattern_may_differ_in_type(tmp_path):
    for name, form, values in [("1", "parquet", pa.array([0.1], "float32")), ("2", "stream", pa.array([2], "uint8"))]:
        save(pa.table({"k": coded(["a", "b"])[:1] if name == "1" else ["b"], "v": values}), form, tmp_path / name)
    assert plotted(bar("k", "sum:v"), tmp_path / "*") == ["a,0.1", "b,2"]


def test_a_duration_has_the_unit_that_it_has_in_csv(tmp_path):
    (tmp_path / "t.csv").write_text("k,duration\na,00:04:52\nb,24:01:00\n")
    columns = {"k": ["a", "b"], "duration": SPANS}
    expected = stillplot.chart(bar("k", "sum:duration"), tmp_path / "t.csv").to_image("json")
    for data in (columns, pa.table(columns), pandas.DataFrame(columns), pandas.DataFrame(columns).to_dict("records")):
        assert stillplot.chart(bar("k", "sum:duration"), data).to_image("json") == expected


def test_categories_may_be_country_codes(tmp_path):
    spec = {"strategy": "choropleth_map", "country_variable": "country", "aggregation": "sum:v"}
    frame = pandas.DataFrame({"country": pandas.Categorical(["FR", "DE"]), "v": [1, 2]})
    frame.to_parquet(tmp_path / "t")
    assert plotted(spec, frame) == plotted(spec, tmp_path / "t") == ["DEU,2", "FRA,1"]


@pytest.mark.parametrize("zone", [BERLIN, offset(330), offset(0)])
def test_a_waterline_shows_instants_in_its_own_zone(zone, tmp_path):
    spec = {"strategy": "waterline", "date_variable": "k", "value_variable": "v", "time_zone": "Europe/Berlin"}
    columns = {"k": [dt.datetime(2024, 7, 1, hour, tzinfo=BERLIN).astimezone(zone) for hour in (12, 13)], "v": [1, 2]}
    rows = [{"k": moment, "v": value} for moment, value in zip(*columns.values(), strict=True)]
    for data in (rows, columns, *(save(pa.table(columns), form, tmp_path / form) for form in FORMS)):
        assert plotted(spec, data) == ["2024-07-01 12:00,1", "2024-07-01 13:00,2"]


@pytest.mark.parametrize("library", [pandas, polars])
def test_a_figure_may_hold_a_data_frame(library):
    def heatmap(z):
        return stillplot.figure({"data": [{"type": "heatmap", "z": z}]}, validate=False).to_image("svg")

    assert heatmap(library.DataFrame({"a": [1, 3], "b": [2, 4]})) == heatmap([[1, 2], [3, 4]])
