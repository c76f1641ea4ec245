"""Plotly figures, with the functions and arguments of `plotly.io`."""

from __future__ import annotations

import numbers
import os
import sys
from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _native
from ._arrays import text_and_arrays
from ._chart import Chart, Writable, write
from ._errors import Error, Remark, about, refusal, warn
from ._options import DrawOptions, checked_format, encoded, format_of
from ._runtime import call
from ._values import Path, to_json

if TYPE_CHECKING:
    from typing_extensions import Unpack

# A plotly.graph_objects.Figure, a dict with `data` and `layout`, or its JSON text.
Figure = Any

PLOTLY_DEFAULTS = {"format": "png", "width": 700, "height": 500, "scale": 1}


def figure(
    fig: Figure,
    *,
    width: float | None = None,
    height: float | None = None,
    validate: bool = True,
    theme: Path | Mapping[str, Any] | None = None,
    locale: str | None = None,
    catalog: Path | None = None,
    fit: bool = False,
) -> Chart:
    """A Plotly figure as a `Chart`, which has alt text and shows itself in a notebook.

    `theme` replaces its template. `fit` rewrites it until its text is legible, as every chart from a spec is.
    """
    fig = _coerced(fig, validate)
    for name, side in (("width", width), ("height", height)):
        if not isinstance(side, numbers.Real | None):
            raise refusal(f"`{name}` is {side!r}", "give a number of pixels")
    look: dict[str, object] = {"theme": theme, "locale": locale, "catalog": catalog, "fit": fit}
    look |= {"width": width or _default_side(fig, "width"), "height": height or _default_side(fig, "height")}
    text, arrays = text_and_arrays(fig)
    return Chart(call(_native.View.from_plotly, text, arrays, to_json(look)))


def to_image(
    fig: Figure | Chart,
    format: str | None = None,
    width: float | None = None,
    height: float | None = None,
    scale: float | None = None,
    validate: bool = True,
    engine: str | None = None,
    **options: Unpack[DrawOptions],
) -> bytes:
    """A figure as the content of an image file. It takes what `plotly.io.to_image` does, and ignores `engine`."""
    format = checked_format(format or _changed_default("format") or "png")
    chart = _as_chart(fig, width, height, validate)
    return chart.to_image(format, scale=scale or _changed_default("scale"), **options)


def write_image(
    fig: Figure | Chart,
    file: Path | Writable,
    format: str | None = None,
    scale: float | None = None,
    width: float | None = None,
    height: float | None = None,
    validate: bool = True,
    engine: str | None = None,
    **options: Unpack[DrawOptions],
) -> None:
    """Writes a figure, whole or not at all. It takes what `plotly.io.write_image` does, and ignores `engine`."""
    format = format_of(file, format, _changed_default("format") or "png")
    _as_chart(fig, width, height, validate).save(file, format, scale=scale or _changed_default("scale"), **options)


class _Job(NamedTuple):
    fig: Figure
    file: Path | Writable
    format: str | None
    scale: float | None
    width: float | None
    height: float | None
    validate: bool


def write_images(
    fig: Figure | Chart | Iterable[Figure | Chart],
    file: Path | Writable | Iterable[Path | Writable],
    format: str | Iterable[str | None] | None = None,
    scale: float | Iterable[float | None] | None = None,
    width: float | Iterable[float | None] | None = None,
    height: float | Iterable[float | None] | None = None,
    validate: bool | Iterable[bool] = True,
    *,
    jobs: int | None = None,
    **options: Unpack[DrawOptions],
) -> None:
    """Writes many figures or charts on `jobs` threads, by default one for each core.

    As in `plotly.io.write_images`, each argument is one value for all, or a list with a value for each. A figure
    that fails doesn't stop the others; the first failure is raised at the end.
    """
    batch = jobs_of(fig, file, format, scale, width, height, validate)
    paths = [os.path.abspath(job.file) for job in batch if isinstance(job.file, str | os.PathLike)]
    if len(set(paths)) < len(paths):
        raise refusal("two figures would be written to the same file", "give each figure a path of its own")
    charts = [job.fig for job in batch if isinstance(job.fig, Chart)]
    _native.check_outputs(paths, list({path for chart in charts for path in chart._input_files(options)}))

    def run(job: _Job) -> list[Remark]:
        format = format_of(job.file, job.format, _changed_default("format") or "png")
        chart = _as_chart(job.fig, job.width, job.height, job.validate)
        content, _, remarks = call(chart._view.draw, format, encoded(options, job.scale or _changed_default("scale")))
        write(job.file, content, chart._input_files(options))
        return remarks

    pool = ThreadPoolExecutor(cores() if jobs is None else jobs, "stillplot")
    try:
        outcomes = [(job.file, pool.submit(run, job)) for job in batch]
        failures = [(name, error) for name, outcome in outcomes if (error := outcome.exception()) is not None]
    finally:
        pool.shutdown(cancel_futures=True)
    # Warnings are raised on the caller's thread, where its filters and its line are.
    for name, outcome in outcomes:
        if outcome.exception() is None:
            warn((kind, f"{name}: {text}") for kind, text in outcome.result())
    if failures:
        name, error = failures[0]
        others = f" (and {len(failures) - 1} more failed)" if len(failures) > 1 else ""
        raise about(f"{name}{others}", error) if isinstance(error, Error) else error


def _as_chart(fig: Figure | Chart, width: float | None, height: float | None, validate: bool) -> Chart:
    if not isinstance(fig, Chart):
        return figure(fig, width=width, height=height, validate=validate)
    if width or height:
        raise refusal("a Chart takes no `width` or `height` here", "give them to `chart`, or give `size`")
    return fig


def jobs_of(*arguments: Any) -> list[_Job]:
    def is_one(value: object) -> bool:
        is_figure = isinstance(value, str | bytes | Mapping) or hasattr(value, "to_plotly_json")
        return is_figure or hasattr(value, "write") or not isinstance(value, Iterable)

    lists = {name: list(value) for name, value in zip(_Job._fields, arguments, strict=True) if not is_one(value)}
    lengths = {len(values) for values in lists.values()}
    if len(lengths) > 1:
        found = ", ".join(f"`{name}` has {len(values)}" for name, values in lists.items())
        raise refusal(f"the lists differ in length: {found}", "give one value for all figures, or one for each")
    count = lengths.pop() if lengths else 1
    return [_Job(*arguments)._replace(**{name: each[index] for name, each in lists.items()}) for index in range(count)]


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _coerced(fig: Figure, validate: bool) -> Figure:
    """plotly.io makes a Figure of a dict to validate it, which also gives it the default template."""
    if isinstance(fig, os.PathLike) or (isinstance(fig, str) and "{" not in fig):
        raise refusal(f"`{fig!s:.60}` is not a figure", "give the figure first; to draw a JSON file, give its text")
    if isinstance(fig, Mapping) and "strategy" in fig:
        raise refusal("this is a spec, and not a Plotly figure", "make a chart of it with `stillplot.chart`")
    if isinstance(fig, str | bytes) or hasattr(fig, "to_plotly_json"):
        return fig
    if not isinstance(fig, Mapping):
        raise refusal(f"a {type(fig).__name__} is not a figure", "give a Plotly Figure, a dict, or JSON text")
    if validate:
        try:
            from plotly.graph_objects import Figure as PlotlyFigure
        except ImportError:
            return fig
        return PlotlyFigure(dict(fig))
    return fig


def _changed_default(name: str) -> Any:
    """What the program has set in `plotly.io.defaults`. An untouched default must not override a preset."""
    defaults = getattr(sys.modules.get("plotly.io"), "defaults", None)
    # Before plotly 6.1 they were kept in Kaleido's scope.
    value = getattr(defaults or getattr(sys.modules.get("plotly.io.kaleido"), "scope", None), f"default_{name}", None)
    return None if value == PLOTLY_DEFAULTS[name] else value


def _default_side(fig: Figure, side: str) -> Any:
    """A changed default counts only where neither the layout nor its template has a size."""
    default = _changed_default(side)
    if default is None or isinstance(fig, str | bytes):
        return None
    if hasattr(getattr(fig, "layout", None), "to_plotly_json"):
        # The whole figure would bring a copy of its arrays.
        layout = fig.layout.to_plotly_json()
    else:
        layout = (fig.to_plotly_json() if hasattr(fig, "to_plotly_json") else fig).get("layout") or {}
    template = layout.get("template")
    inherited = template.get("layout", {}).get(side) if isinstance(template, Mapping) else None
    return None if layout.get(side) or inherited else default
