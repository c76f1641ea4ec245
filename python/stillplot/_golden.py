"""A golden-image assertion for pytest and unittest."""

from __future__ import annotations

import os
import pathlib
from typing import TYPE_CHECKING

from ._chart import Chart, write
from ._errors import refusal, warn
from ._options import DrawOptions, encoded
from ._plotly import Figure, figure
from ._runtime import call
from ._values import Path

if TYPE_CHECKING:
    from typing_extensions import Unpack


def assert_golden(
    chart: Chart | Figure,
    baseline: Path,
    *,
    tolerance: int = 0,
    max_pixels: int = 0,
    scale: float | None = None,
    **options: Unpack[DrawOptions],
) -> None:
    """Asserts that a chart or a Plotly figure still looks like the PNG at `baseline`.

    `max_pixels` pixels may be off by more than `tolerance` out of 255. A failure leaves NAME.failure.html beside
    the baseline. With STILLPLOT_ACCEPT=1 the chart becomes the baseline, but never where CI is set.
    """
    __tracebackhide__ = True
    path = pathlib.Path(baseline)
    if path.suffix != ".png":
        raise refusal(f"the baseline {path} is not a PNG", "end its name in .png")
    if options.get("system_fonts"):
        raise refusal("golden images can't be drawn with the system's fonts", "name the files that you need in `fonts`")
    if not (0 <= tolerance <= 255 and max_pixels >= 0):
        raise refusal("the tolerance is out of range", "`tolerance` is from 0 to 255, and `max_pixels` is 0 or more")
    view = (chart if isinstance(chart, Chart) else figure(chart))._view
    accepts = _is_set("STILLPLOT_ACCEPT") and not _is_set("CI")
    settings = encoded(options | {"system_fonts": False}, scale)
    failure, remarks = call(view.compare, str(path.parent), path.stem, (tolerance, max_pixels), accepts, settings)
    warn(remarks)
    page = path.with_suffix(".failure.html")
    if failure is None:
        if page.exists():
            page.unlink()
        return
    finding, html = failure
    try:
        page.parent.mkdir(parents=True, exist_ok=True)
        write(page, html.encode(), call(view.input_files, settings))
        pointer = f"see {page}"
    except OSError as error:
        pointer = str(error)
    raise AssertionError(
        f"golden image {finding}\n  {pointer}\n  help: if the chart is right, run again with STILLPLOT_ACCEPT=1"
    )


def _is_set(name: str) -> bool:
    return os.environ.get(name, "") not in ("", "0", "false")
