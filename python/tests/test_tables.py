"""`chart` on files and on tables in memory."""

import base64
import csv
import datetime
import io
import json

import duckdb
import pandas
import polars
import pyarrow
import pyarrow.csv
import pytest

import stillplot

TOTALS = {"strategy": "bar", "category_variables": ["k"], "aggregation": {"function": "sum", "field": "v"}}
READERS = {
    "path": lambda path: path,
    "pandas": pandas.read_csv,
    "pandas dates": lambda path: pandas.read_csv(path, parse_dates=["date"]),
    "polars": polars.read_csv,
    "polars lazy": polars.scan_csv,
    "pyarrow": pyarrow.csv.read_csv,
    "pyarrow batches": lambda path: pyarrow.csv.open_csv(path, pyarrow.csv.ReadOptions(block_size=4096)),
    "duckdb": lambda path: duckdb.read_csv(str(path)),
    "rows": lambda path: pandas.read_csv(path).to_dict("records"),
    "columns": lambda path: pandas.read_csv(path).to_dict("list"),
}


def bars(data, **keys):
    """Each bar's label and value."""
    rows = list(csv.reader(io.StringIO(stillplot.chart(TOTALS, data, **keys).to_image("csv").decode("utf-8-sig"))))
    return [(row[0], float(row[-1])) for row in rows[1:]]


@pytest.fixture(params=["with pyarrow", "without pyarrow"])
def any_pandas(request, monkeypatch):
    if request.param == "without pyarrow":
        monkeypatch.delattr(pandas.DataFrame, "__arrow_c_stream__")


@pytest.mark.parametrize("reader", READERS)
def test_every_kind_of_table_gives_the_commands_bytes(reader, examples, command):
    chart = stillplot.chart(examples / "bar.toml", READERS[reader](examples / "seattle-weather.csv"))
    assert chart.to_image("svg") == command("render", examples / "bar.toml", "-o", "-", "--format", "svg")


@pytest.mark.parametrize("name", ["line", "boxplot", "sunburst", "choropleth_map", "brand"])
def test_a_spec_reads_its_own_table(name, examples, command):
    path = examples / f"{name}.toml"
    assert stillplot.chart(path).to_image() == command("render", path, "-o", "-")


def test_keywords_set_keys(examples, command, tmp_path):
    chart = stillplot.chart(examples / "bar.toml", theme="dark", locale="fr")
    chart.save(tmp_path / "a.pdf")
    flags = ["--theme", "dark", "--locale", "fr", "--format", "pdf"]
    assert (tmp_path / "a.pdf").read_bytes() == command("render", examples / "bar.toml", "-o", "-", *flags)


def test_a_chart_has_alt_text_and_shows_itself():
    chart = stillplot.chart(TOTALS, {"k": ["North", "South"], "v": [1, 2]}, width=400, height=300)
    data, metadata = chart._repr_mimebundle_()
    assert "South" in chart.alt_text
    assert base64.b64decode(data["image/png"]) == chart.to_image(scale=2)
    assert metadata == {"image/png": {"width": 400, "height": 300, "alt": chart.alt_text}}


def test_an_error_says_where_and_what_to_do(tmp_path):
    spec = tmp_path / "chart.toml"
    spec.write_text('strategy = "bar"\ncategory_variables = ["k"]\naggregation = { function = "sum", field = "valu" }')
    with pytest.raises(stillplot.InputError, match="did you mean `value`") as raised:
        stillplot.chart(spec, {"k": ["a"], "value": [1]})
    assert (raised.value.file, raised.value.line, raised.value.key) == (str(spec), 3, "aggregation.field")


@pytest.mark.parametrize(
    ("data", "keys", "words"),
    [
        (None, {}, "needs `data`"),
        (3, {}, "not a table"),
        ("nowhere.csv", {}, "nowhere.csv"),
        ({"k": ["a"], "v": [1, 2]}, {}, "differ in length"),
        (pyarrow.chunked_array([[1]]), {}, "single column"),
        (pandas.DataFrame([[1, 2]], columns=["k", "k"]), {}, "two columns named `k`"),
        (pyarrow.table({"k": [[1]], "v": [1]}), {}, "`k`"),
        ({"k": ["a"], "v": [1]}, {"titel": "x"}, "did you mean `title`"),
        ({"k": ["a"], "v": [1]}, {"format": "svg"}, "on Spark"),
    ],
)
def test_bad_input_is_explained(data, keys, words):
    with pytest.raises(stillplot.Error, match=words):
        stillplot.chart(TOTALS, data, **keys)


def test_columns_that_no_chart_uses_may_hold_anything():
    others = {
        "list": [[1], [2]],
        "struct": [{"a": 1}, {"a": 2}],
        "bytes": [b"a", b"b"],
        "nothing": [None, None],
        "span": [datetime.timedelta(1)] * 2,
        "half": pyarrow.array([1, 2]).cast(pyarrow.float16()),
        "uuid": pyarrow.array([bytes(16)] * 2, pyarrow.uuid()),
    }
    assert bars(pyarrow.table({"k": ["a", "b"], "v": [1, 2], **others})) == [("a", 1), ("b", 2)]


def test_a_slice_holds_only_its_own_rows():
    table = pyarrow.table({"k": ["a", "b", "c", "d"], "v": [1, 2, 3, 4]})
    assert bars(table.slice(1, 2)) == bars(polars.from_arrow(table).slice(1, 2)) == [("b", 2), ("c", 3)]


def test_a_failing_stream_is_an_error():
    batch = pyarrow.record_batch({"k": ["a"], "v": [1]})

    def batches():
        yield batch
        raise RuntimeError("the source went away")

    with pytest.raises(stillplot.Error, match="the source went away"):
        stillplot.chart(TOTALS, pyarrow.RecordBatchReader.from_batches(batch.schema, batches()))


def test_a_table_with_no_rows_is_like_a_filter_that_leaves_none():
    def outcome(data, **keys):
        try:
            return stillplot.chart(TOTALS, data, **keys).to_image("svg", strict=True)
        except stillplot.Error as error:
            return error.kind

    table = pyarrow.table({"k": ["a"], "v": [1]})
    assert outcome(table.schema.empty_table()) == outcome(table, filter={"k": "b"})


def test_an_enum_keeps_its_order():
    sizes = polars.Series(["large", "small"], dtype=polars.Enum(["small", "large"]))
    assert bars(polars.DataFrame({"k": sizes, "v": [1, 2]})) == [("small", 2), ("large", 1)]


@pytest.mark.usefixtures("any_pandas")
class TestPandas:
    def test_a_named_index_is_a_field(self):
        frame = pandas.DataFrame({"k": ["a", "b", "a"], "v": [1, 2, 3]})
        assert bars(frame.groupby("k").sum()) == [("a", 4), ("b", 2)]

    def test_missing_values_are_left_out(self):
        frame = pandas.DataFrame({"k": ["a", "a", "b"], "v": pandas.array([1, None, 2], "Int64"), 0: pandas.NaT})
        assert bars(frame) == bars(frame.astype({"v": float})) == [("a", 1), ("b", 2)]
        assert list(frame.columns) == ["k", "v", 0]

    def test_an_ordered_categorical_keeps_its_order(self):
        frame = pandas.DataFrame({"k": pandas.Categorical(["L", "S"], ["S", "M", "L"], ordered=True), "v": [1, 2]})
        assert bars(frame) == [("S", 2), ("L", 1)]
        assert bars(frame, fields={"k": {"order": ["L", "S"]}}) == [("L", 1), ("S", 2)]

    def test_a_categorical_may_hold_numbers(self):
        assert bars(pandas.DataFrame({"k": pandas.Categorical([10, 9]), "v": [1, 2]})) == [("9", 2), ("10", 1)]

    def test_bins_and_periods_are_labelled_as_pandas_prints_them(self):
        bins = pandas.DataFrame({"k": pandas.cut([11, 6], [5, 10, 20]), "v": [1, 2]})
        assert bars(bins) == [("(5, 10]", 2), ("(10, 20]", 1)]
        quarters = pandas.DataFrame({"k": pandas.PeriodIndex(["2024Q2", "2024Q1"], freq="Q"), "v": [1, 2]})
        assert bars(quarters) == [("2024Q1", 2), ("2024Q2", 1)]

    def test_a_column_may_mix_types(self):
        assert bars(pandas.DataFrame({"k": ["a", 7], "v": [1, 2]})) == [("7", 2), ("a", 1)]

    def test_a_time_is_read_in_its_own_zone(self):
        at = pandas.to_datetime(["2024-01-01 23:30"]).tz_localize("Asia/Tokyo")
        [(hour, _)] = bars(pandas.DataFrame({"k": at, "v": [1]}), category_variables=["k__hour"])
        assert hour.startswith("23")


def test_each_value_gets_the_chart_of_its_own_rows(examples):
    spec = {"strategy": "bar", "category_variables": ["day"], "aggregation": {"function": "sum", "field": "tip"}}
    charts = stillplot.chart(spec, examples / "tips.csv", each="time", title="Tips at {time}")
    assert list(charts) == ["Dinner", "Lunch"]
    alone = stillplot.chart(spec, examples / "tips.csv", filter={"time": "Lunch"}, title="Tips at Lunch")
    assert charts["Lunch"].to_image() == alone.to_image()


def test_what_groupby_returns_is_a_table():
    groups = pandas.DataFrame({"k": ["a", "b", "a"], "v": [1, 2, 4]}).groupby("k")
    assert stillplot.chart(TOTALS, groups.v.sum()).to_image("csv").split()[-2:] == [b"a,5", b"b,2"]
    several = stillplot.chart(TOTALS, groups.agg({"v": ["sum", "max"]}), aggregation="sum:v_max")
    assert several.to_image("csv").split()[-2:] == [b"a,4", b"b,2"]


def test_a_first_guess_at_chart_is_told_the_right_call():
    rows = [{"k": "a", "v": 1}]
    for call, words in [
        (lambda: stillplot.chart("bar", rows), '{"strategy": "bar"}'),
        (lambda: stillplot.chart(TOTALS, rows, size=(500, 300)), "`save` or `to_image`"),
        (lambda: stillplot.chart(TOTALS), "give `chart` a table"),
        (lambda: stillplot.chart(TOTALS, rows, category="k"), "it is `category_variables`"),
    ]:
        with pytest.raises(stillplot.InputError) as caught:
            call()
        assert words in caught.value.help


def test_regions_come_from_a_path_a_dict_or_a_geo_interface(tmp_path):
    def square(name, x):
        ring = [(x, 50), (x + 1, 50), (x + 1, 51), (x, 51), (x, 50)]
        return {"type": "Feature", "properties": {"name": name}, "geometry": {"type": "Polygon", "coordinates": [ring]}}

    class Frame:
        __geo_interface__ = {"type": "FeatureCollection", "features": [square("a", 5), square("b", 6)]}  # noqa: RUF012

    (tmp_path / "regions.geojson").write_text(json.dumps(Frame.__geo_interface__))
    spec = {"strategy": "choropleth_map", "country_variable": "k", "aggregation": "sum:v"}
    sources = [tmp_path / "regions.geojson", Frame.__geo_interface__, Frame()]
    charts = [stillplot.chart(spec, {"k": ["a", "b"], "v": [1, 2]}, geojson=source) for source in sources]
    assert len({chart.to_image(strict=True) for chart in charts}) == 1
    assert charts[0].to_image("csv").decode().splitlines()[1:] == ["a,1", "b,2"]
