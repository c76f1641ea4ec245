"""NumPy's arrays are handed over beside a figure's text, and give what Plotly's own JSON gives."""

import json
import warnings

import numpy
import plotly.express as px
import plotly.graph_objects as go
import pytest

import stillplot

WAVE = numpy.sin(numpy.arange(600) / 40) * 100
SQUARE = numpy.array([[0, 0], [0, 9], [9, 9], [9, 0], [0, 0]])
AREA = {"type": "Feature", "id": "a", "geometry": {"type": "Polygon", "coordinates": [SQUARE]}}

FIGURES = {
    "types": lambda: go.Figure([go.Scatter(y=abs(WAVE).astype(kind)) for kind in ("f2", "f4", "i1", "i8", "u8")]),
    "large integers": lambda: go.Figure(go.Scatter(y=numpy.arange(9) * 10**12)),
    "gaps": lambda: go.Figure(go.Scatter(y=numpy.array([1, numpy.nan, 2, numpy.inf, 3]), x=[1, 2, 3, numpy.nan, 5])),
    "empty": lambda: go.Figure(go.Bar(y=numpy.array([]))),
    "booleans": lambda: go.Figure(go.Bar(x=numpy.array([True, False]), y=numpy.array([1, 2]))),
    "dates": lambda: go.Figure(go.Scatter(x=numpy.arange(600).astype("datetime64[D]"), y=WAVE)),
    "transposed cells": lambda: go.Figure(go.Heatmap(z=WAVE.reshape(20, 30).T)),
    "markers": lambda: px.scatter(x=WAVE, y=WAVE[::-1], color=WAVE, size=abs(WAVE), error_y=abs(WAVE) / 9),
    "ticks": lambda: px.bar(x=["a", "b"], y=[1, 2]).update_yaxes(tickvals=numpy.array([0.5, 2])),
    "table": lambda: go.Figure(go.Table(cells={"values": WAVE[:6].reshape(2, 3)})),
    "geojson": lambda: go.Figure(go.Choropleth(geojson={"features": [AREA]}, locations=["a"], z=WAVE[:1])),
    "versions": lambda: go.Figure(go.Bar(y=WAVE[:9], marker_color="rgb(255, 0, 0, 0.5)")),
}


def drawn(fig, **options):
    with warnings.catch_warnings(record=True) as seen:
        warnings.simplefilter("always")
        files = [stillplot.to_image(fig, format, **options) for format in ("png", "csv", "json")]
    return files, [str(warning.message) for warning in seen]


@pytest.mark.parametrize("name", FIGURES)
def test_a_figure_is_drawn_as_its_json_is(name):
    fig = FIGURES[name]()
    text = fig.to_json()
    for version in (3, 4):
        assert drawn(fig, plotly=version) == drawn(text, plotly=version)
    assert fig.to_json() == text


def test_a_table_takes_its_columns_as_one_array():
    columns = numpy.array([[1.5, 2], [3, 4]])
    assert drawn(go.Figure(go.Table(cells={"values": columns}))) == drawn(
        go.Figure(go.Table(cells={"values": columns.tolist()}))
    )


def test_a_figure_is_not_copied(monkeypatch):
    fig = FIGURES["markers"]()
    monkeypatch.setattr(go.Figure, "to_dict", None)
    assert stillplot.to_image(fig).startswith(b"\x89PNG")


@pytest.mark.parametrize(
    "array",
    [
        WAVE[::2],
        WAVE.astype(">f8"),
        numpy.frombuffer(b"\0" + WAVE.tobytes(), offset=1),
        numpy.ma.masked_less(WAVE, 0),
        numpy.append(WAVE, numpy.inf),
    ],
)
def test_a_dict_may_hold_any_layout_of_memory(array):
    text = json.dumps({"data": [{"y": array.tolist()}]})
    assert drawn({"data": [{"y": array}]}, validate=False) == drawn(text)


def test_a_chart_keeps_its_numbers_when_the_array_changes():
    values = WAVE.copy()
    chart = stillplot.figure({"data": [{"y": values}]}, validate=False)
    before = chart.to_image("csv")
    values[:] = 0
    assert chart.to_image("csv") == before


def test_a_subclass_writes_itself():
    class Titled(go.Figure):
        def to_dict(self):
            return super().to_dict() | {"layout": {"title": {"text": "Its own"}}}

    assert "Its own" in stillplot.figure(Titled(go.Bar(y=WAVE))).alt_text
