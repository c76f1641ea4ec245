"""A program as a user would write it. Run it in an empty folder."""

import io
import json
import os
import sys
import warnings
from pathlib import Path

import stillplot

FROZEN = Path(__file__).parent
ORDERS = FROZEN / "tables/orders.csv"
FIGURE = json.loads((FROZEN / "figures/figure.json").read_text())
SPEC = {"strategy": "bar", "category_variables": ["region"], "aggregation": {"function": "sum", "field": "revenue"}}

# In place of plotly.io.
assert stillplot.to_image(FIGURE, "svg", 600, 400, 1, False, "kaleido").startswith(b"<svg")
stillplot.write_image(FIGURE, "figure.png", scale=2, validate=False, png_compression="smallest", transparent=True)
stillplot.write_images([FIGURE, FIGURE], ["a.pdf", Path("b.webp")], width=[500, 600], validate=False, jobs=2)
assert b"PNG" in Path("figure.png").read_bytes() and b"%PDF" in Path("a.pdf").read_bytes()
styled = stillplot.figure(json.dumps(FIGURE), theme=FROZEN / "themes/brand.toml", locale="sv", fit=True, height=400)
assert b"#fffaf2" in styled.to_image("svg")

# Charts from tables.
chart = stillplot.chart(SPEC, ORDERS, title="Revenue", theme="dark")
assert isinstance(chart, stillplot.Chart) and "Revenue" in chart.alt_text
assert b"North,3732.5" in chart.to_image("csv") and json.loads(chart.to_image("json"))["data"][0]["type"] == "bar"
options: stillplot.DrawOptions = {"size": "120x80mm", "svg_text": "live", "system_fonts": False, "strict": True}
stream = io.BytesIO()
chart.save(stream, "svg", **options)
assert b">Revenue<" in stream.getvalue()
chart.save("mail.png", preset="email", fonts=[], dpi=192)
assert list(stillplot.chart(FROZEN / "specs/pie.yaml", each="product")) == ["Coffee", "Tea"]
for rows in ([{"region": "North", "revenue": 2}], {"region": ["North"], "revenue": [2]}):
    assert b"North,2" in stillplot.chart(SPEC, rows).to_image("csv")

# Errors and warnings.
try:
    stillplot.chart(SPEC, ORDERS, category_variables=["regio"])
    sys.exit("a field that isn't there must be refused")
except stillplot.InputError as error:
    assert isinstance(error, stillplot.Error) and isinstance(error, ValueError)
    assert (error.kind, error.file, error.line) == ("invalid", None, None)
    assert str(error.key).startswith("category_variables") and "region" in str(error.help)
try:
    stillplot.chart("missing.toml")
    sys.exit("a file that isn't there must be refused")
except stillplot.FileError as error:
    assert isinstance(error, OSError) and error.kind == "io"
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    stillplot.to_image({"data": [{"type": "bar", "y": [1], "opacity": 7}]}, validate=False)
assert [(it.category, getattr(it.message, "kind", None)) for it in caught] == [(stillplot.ChartWarning, "invalid")]

# Golden images.
os.environ.pop("CI", None)
os.environ["STILLPLOT_ACCEPT"] = "1"
stillplot.assert_golden(chart, "golden/revenue.png")
del os.environ["STILLPLOT_ACCEPT"]
stillplot.assert_golden(chart, "golden/revenue.png", tolerance=2, max_pixels=10)
