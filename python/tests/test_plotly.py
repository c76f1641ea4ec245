"""The stand-ins for plotly.io's functions."""

import datetime
import inspect
import io
import json
import pickle
import struct

import numpy
import plotly.express
import plotly.io
import pytest

import stillplot

BARS = {"data": [{"type": "bar", "x": ["a", "b"], "y": [1, 2]}], "layout": {}}
NO_FONT = BARS | {"layout": {"font": {"family": "Nowhere Sans"}}}


def png_size(png):
    return struct.unpack(">II", png[16:24])


@pytest.fixture(scope="module")
def fig():
    return plotly.express.scatter(plotly.express.data.iris(), x="sepal_width", y="sepal_length", color="species")


@pytest.mark.parametrize("name", ["to_image", "write_image", "write_images"])
def test_arguments_are_plotlys_in_plotlys_order(name):
    theirs = list(inspect.signature(getattr(plotly.io, name)).parameters)
    assert list(inspect.signature(getattr(stillplot, name)).parameters)[: len(theirs)] == theirs


@pytest.mark.parametrize("format", ["png", "svg", "pdf", "jpg", "webp"])
def test_bytes_equal_the_commands(fig, command, format):
    expected = command("render", "-", "-o", "-", "--format", format, stdin=fig.to_json().encode())
    assert stillplot.to_image(fig, format) == expected


def test_options_equal_the_commands(command):
    flags = ["--size", "120x80mm", "--dpi", "144", "--transparent", "--theme", "dark", "--locale", "de", "--fit"]
    chart = stillplot.figure(json.dumps(BARS), theme="dark", locale="de", fit=True)
    found = chart.to_image(size="120x80mm", dpi=144, transparent=True)
    assert found == command("render", "-", "-o", "-", *flags, stdin=json.dumps(BARS).encode())


def test_the_version_of_plotly_can_be_chosen(command):
    figure = json.dumps({"data": [{"type": "bar", "y": [1], "marker": {"color": "rgb(255, 0, 0, 0.5)"}}]})
    chart = stillplot.figure(figure)
    assert chart.to_image(plotly=3) == command("render", "-", "-o", "-", "--plotly", "3", stdin=figure.encode())
    assert chart.to_image(plotly=3) != chart.to_image(plotly=4) == chart.to_image()
    with pytest.raises(stillplot.Error, match="not a version of plotly.js"):
        chart.to_image(plotly=2)


def test_a_dict_gets_the_default_template_only_when_it_is_validated():
    assert stillplot.to_image(BARS, "svg") == stillplot.to_image(plotly.graph_objects.Figure(BARS), "svg")
    assert stillplot.to_image(BARS, "svg", validate=False) == stillplot.to_image(json.dumps(BARS), "svg")
    assert stillplot.to_image(BARS, "svg") != stillplot.to_image(BARS, "svg", validate=False)


def test_a_dict_may_hold_numpy_dates_and_nan():
    plain = {"data": [{"x": ["2024-01-01", "2024-01-02", "2024-01-03"], "y": [1, None, 3]}]}
    days = [datetime.date(2024, 1, day) for day in (1, 2, 3)]
    for x in (days, numpy.array(days, "datetime64[ns]")):
        given = {"data": [{"x": x, "y": numpy.array([1, numpy.nan, 3])}]}
        assert stillplot.to_image(given, "csv", validate=False).count(b"2024-01-0") >= 2
        found, expected = (stillplot.to_image(each, validate=False) for each in (given, plain))
        assert found[found.index(b"IDAT") :] == expected[expected.index(b"IDAT") :]


def test_size_is_the_argument_then_the_layout_then_plotlys_default(monkeypatch):
    wide = BARS | {"layout": {"width": 400}}
    assert png_size(stillplot.to_image(BARS)) == (700, 500)
    assert png_size(stillplot.to_image(wide, height=200, scale=2)) == (800, 400)
    assert png_size(stillplot.to_image(wide, width=300)) == (300, 500)
    monkeypatch.setattr(plotly.io.defaults, "default_width", 200)
    monkeypatch.setattr(plotly.io.defaults, "default_height", 300)
    assert png_size(stillplot.to_image(wide)) == (400, 300)


def test_write_image_takes_paths_and_open_files(tmp_path):
    stillplot.write_image(BARS, tmp_path / "a.PDF")
    stillplot.write_image(BARS, str(tmp_path / "b"), "svg")
    stillplot.write_image(BARS, buffer := io.BytesIO())
    assert (tmp_path / "a.PDF").read_bytes().startswith(b"%PDF")
    assert b"<svg" in (tmp_path / "b").read_bytes()
    assert png_size(buffer.getvalue()) == (700, 500)


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("a", {}, "says no format"),
        ("a.eps", {}, "`eps` is not a format"),
        ("a.png", {"scale": -1}, "above 0"),
        ("a.png", {"scale": 1e6}, "pixels"),
        ("a.png", {"width": 3}, "each side"),
        ("a.png", {"svg_text": "bold"}, "outline"),
        ("a.png", {"fonts": "nowhere.ttf"}, "nowhere.ttf"),
        ("missing/a.png", {}, "does not exist"),
    ],
)
def test_a_wrong_call_is_explained_and_writes_nothing(tmp_path, name, options, words):
    with pytest.raises(stillplot.Error, match=words):
        stillplot.write_image(BARS, tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


def test_errors_are_pythons_own_too_and_cross_processes(tmp_path):
    with pytest.raises(ValueError, match="not a figure"):
        stillplot.to_image(3)
    with pytest.raises(TypeError, match="`colour` is not a drawing option"):
        stillplot.to_image(BARS, colour="red")
    with pytest.raises(OSError) as raised:
        stillplot.write_image(BARS, tmp_path / "missing/a.png")
    copy = pickle.loads(pickle.dumps(raised.value))
    assert (str(copy), copy.kind, copy.help) == (str(raised.value), "io", raised.value.help)


def test_a_warning_names_the_callers_line_and_strict_raises_it():
    with pytest.warns(stillplot.ChartWarning, match="Nowhere Sans") as caught:
        stillplot.to_image(NO_FONT)
    assert (caught[0].filename, caught[0].message.kind) == (__file__, "font")
    with pytest.raises(stillplot.InputError, match="Nowhere Sans") as raised:
        stillplot.to_image(NO_FONT, strict=True)
    assert raised.value.kind == "strict"


def test_write_images_takes_one_value_for_all_or_one_for_each(fig, tmp_path):
    files = [tmp_path / name for name in ("a.png", "b.svg", "c.png")]
    stillplot.write_images([fig, BARS, stillplot.figure(BARS)], files, scale=[1, 1, 0.5])
    assert files[0].read_bytes() == stillplot.to_image(fig)
    assert files[1].read_bytes() == stillplot.to_image(BARS, "svg")
    assert png_size(files[2].read_bytes()) == (350, 250)
    stillplot.write_images(BARS, files[::2], width=[200, 300], height=200)
    assert [png_size(file.read_bytes()) for file in files[::2]] == [(200, 200), (300, 200)]
    with pytest.raises(ValueError, match="`fig` has 2, `file` has 3"):
        stillplot.write_images([fig, fig], files)
    with pytest.raises(ValueError, match="same file"):
        stillplot.write_images([fig, fig], files[0])


def test_one_bad_figure_does_not_stop_a_batch(tmp_path):
    files = [tmp_path / f"{name}.svg" for name in "abc"]
    with pytest.warns(stillplot.ChartWarning, match=r"c\.svg: "), pytest.raises(stillplot.Error, match=r"a\.svg: "):
        stillplot.write_images(["{", BARS, NO_FONT], files)
    assert [file.exists() for file in files] == [False, True, True]


def test_a_golden_image_is_accepted_then_checked(tmp_path, monkeypatch):
    baseline, page = tmp_path / "golden/bars.png", tmp_path / "golden/bars.failure.html"
    other = {"data": [{"type": "bar", "x": ["a", "b"], "y": [1.5, 2]}]}
    monkeypatch.setenv("STILLPLOT_ACCEPT", "1")
    monkeypatch.setenv("CI", "true")
    with pytest.raises(AssertionError, match="no baseline"):
        stillplot.assert_golden(BARS, baseline)
    monkeypatch.delenv("CI")
    stillplot.assert_golden(BARS, baseline)
    monkeypatch.delenv("STILLPLOT_ACCEPT")
    with pytest.raises(AssertionError, match="pixels differ"):
        stillplot.assert_golden(other, baseline)
    assert page.exists()
    stillplot.assert_golden(other, baseline, max_pixels=100_000)
    stillplot.assert_golden(stillplot.figure(BARS), baseline)
    assert not page.exists()


def test_every_function_that_draws_takes_a_chart():
    chart, stream = stillplot.figure(BARS, theme="dark"), io.BytesIO()
    stillplot.write_image(chart, stream)
    assert stream.getvalue() == stillplot.to_image(chart) == chart.to_image()


def test_a_first_guess_is_told_the_right_call():
    for call, words in [
        (lambda: stillplot.write_image("a.png", BARS), "give the figure first"),
        (lambda: stillplot.to_image({"strategy": "bar"}), "`stillplot.chart`"),
        (lambda: stillplot.to_image(BARS, width="500"), "a number of pixels"),
        (lambda: stillplot.to_image(BARS, fit=True), "`stillplot.figure`"),
        (lambda: stillplot.to_image(NO_FONT, strict=True), "give one in `fonts`"),
    ]:
        with pytest.raises((stillplot.InputError, TypeError), match=words):
            call()
