"""No output replaces a file that a chart was made from, and each value's warnings are its own."""

import json
import warnings
from pathlib import Path

import pytest

import stillplot

SALES = "customer,m,v\nAcme Inc,a,1\nAcme Inc.,a,2\nHooli,a,3\n"
BAR = {"strategy": "bar", "category_variables": ["m"], "aggregation": "sum:v"}
LOGO = '<svg xmlns="http://www.w3.org/2000/svg" width="20" height="10"/>'
FIGURE = {"data": [{"type": "bar", "y": [1, 2]}]}


def test_no_input_is_replaced(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    files = {"t.csv": SALES, "t.json": json.dumps(BAR | {"data": "t.csv"}), "logo.svg": LOGO}
    files["brand.json"] = '{"logo": "logo.svg"}'
    for name, content in files.items():
        (tmp_path / name).write_text(content)
    monkeypatch.chdir(tmp_path)
    chart = stillplot.chart("t.json", theme="brand.json")
    part = stillplot.chart(BAR, "*.csv", each="customer")["Hooli"]
    monkeypatch.chdir("..")
    attempts = [lambda name=name: chart.save(tmp_path / name) for name in files]
    attempts.append(lambda: part.save(tmp_path / "t.csv"))
    attempts.append(lambda: stillplot.write_image(chart, tmp_path / "logo.svg"))
    attempts.append(lambda: stillplot.write_images([FIGURE, chart], [tmp_path / "logo.svg", tmp_path / "new.svg"]))
    for attempt in attempts:
        with pytest.raises(stillplot.Error, match="would overwrite"):
            attempt()
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == files


def test_a_value_has_its_own_warnings(tmp_path: Path) -> None:
    (tmp_path / "t.csv").write_text(SALES)
    charts = stillplot.chart(BAR, tmp_path / "t.csv", each="customer")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        charts["Hooli"].to_image("svg")
    with pytest.warns(stillplot.ChartWarning, match="another spelling"):
        charts["Acme Inc"].to_image("svg")


@pytest.mark.parametrize("encoding", [None, "utf-8-sig", "utf-16"])
def test_json_text_may_hold_nan(encoding: str | None) -> None:
    text = json.dumps({"data": [{"y": [1, float("nan")]}]})
    chart = stillplot.figure(text.encode(encoding) if encoding else text)
    assert chart.to_image("csv").decode().splitlines()[1:] == ["0,1", "1,"]
