"""The same charts of NumPy's arrays in stillplot, xy and ruviz, each from what a Python user holds to PNG bytes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import plotly.express as px
import plotly.graph_objects as go
import ruviz
import xy

WIDTH, HEIGHT, TITLE = 700, 500, "Signal"


@dataclass(frozen=True)
class Case:
    work: str
    figure: Callable[[], Any]
    peers: dict[str, Callable[[], bytes]]
    # How many times as fast as the fastest peer stillplot should be.
    target: float
    # Calls in one run.
    calls: int = 1


def with_plotly(trace: Any) -> Any:
    return go.Figure(trace, {"title": {"text": TITLE}, "width": WIDTH, "height": HEIGHT})


def with_xy(chart: Any, mark: Any) -> bytes:
    return bytes(chart(mark, title=TITLE, width=WIDTH, height=HEIGHT).to_png(scale=1))


def with_ruviz(draw: Callable[[Any], Any]) -> bytes:
    return bytes(draw(ruviz.plot().size_px(WIDTH, HEIGHT).title(TITLE)).render_png())


def cases(months: list[str]) -> list[Case]:
    rng = np.random.default_rng(1)
    noise, more_noise = rng.normal(size=(2, 1_000_000))
    steps, walk, cells = np.arange(noise.size, dtype=float), noise.cumsum(), noise.reshape(1000, 1000)
    sales = pd.DataFrame({"month": months, "revenue": rng.uniform(200, 1000, len(months)).round(1)})
    return [
        Case(
            "a line of 1,000,000 points",
            lambda: with_plotly(go.Scatter(x=steps, y=walk, mode="lines")),
            {
                "xy": lambda: with_xy(xy.line_chart, xy.line(steps, walk)),
                "ruviz": lambda: with_ruviz(lambda plot: plot.line(steps, walk)),
            },
            1,
        ),
        Case(
            "a 1000 x 1000 heat map",
            lambda: with_plotly(go.Heatmap(z=cells)),
            {
                "xy": lambda: with_xy(xy.heatmap_chart, xy.heatmap(cells)),
                "ruviz": lambda: with_ruviz(lambda plot: plot.heatmap(cells)),
            },
            1,
        ),
        Case(
            "a histogram of 1,000,000 values",
            lambda: with_plotly(go.Histogram(x=noise)),
            {
                "xy": lambda: with_xy(xy.histogram_chart, xy.histogram(noise)),
                "ruviz": lambda: with_ruviz(lambda plot: plot.histogram(noise)),
            },
            1,
        ),
        # xy would shade a density, and draw no markers.
        Case(
            "1,000,000 markers",
            lambda: with_plotly(go.Scatter(x=noise, y=more_noise, mode="markers")),
            {"ruviz": lambda: with_ruviz(lambda plot: plot.scatter(noise, more_noise))},
            4,
        ),
        Case(
            "twelve bars from plotly.express",
            lambda: px.bar(sales, x="month", y="revenue", title=TITLE, width=WIDTH, height=HEIGHT),
            {"xy": lambda: with_xy(xy.bar_chart, xy.bar("month", "revenue", data=sales))},
            3,
            calls=20,
        ),
    ]
