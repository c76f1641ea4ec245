"""A golden-image assertion for pytest and unittest."""

from __future__ import annotations

import os
import pathlib
from typing import TYPE_CHECKING, Literal, NamedTuple

from . import _native
from ._chart import Chart, write
from ._errors import refusal, warn
from ._options import DrawOptions, encoded
from ._plotly import Figure, figure
from ._report import Report
from ._runtime import call
from ._values import Path

if TYPE_CHECKING:
    from typing_extensions import Unpack

Tested = Chart | Report | bytes | Figure
Mode = Literal["check", "accept", "look"]


class Comparison(NamedTuple):
    baselines: list[str]
    accepted: list[str]
    failures: list[str]
    page: str
    inputs: list[str]


def compare(
    tested: Tested,
    folder: pathlib.Path,
    name: str,
    mode: Mode,
    tolerance: tuple[int, int],
    scale: float | None,
    options: DrawOptions,
) -> Comparison:
    if options.get("system_fonts"):
        raise refusal("golden images can't be drawn with the system's fonts", "name the files that you need in `fonts`")
    if not (0 <= tolerance[0] <= 255 and tolerance[1] >= 0):
        raise refusal("the tolerance is out of range", "`tolerance` is from 0 to 255, and `max_pixels` is 0 or more")
    subject: _native.View | _native.Report | bytes
    if isinstance(tested, Report):
        subject = tested._report
    elif isinstance(tested, bytes) and tested.startswith(b"\x89PNG"):
        subject = tested
    else:
        subject = (tested if isinstance(tested, Chart) else figure(tested))._view
    settings = encoded(options | {"system_fonts": False}, scale)
    outcomes, page, inputs, remarks = call(_native.compare, subject, (str(folder), name), tolerance, mode, settings)
    warn(remarks)
    accepted = [baseline for baseline, _, is_accepted in outcomes if is_accepted]
    return Comparison([it[0] for it in outcomes], accepted, [it[1] for it in outcomes if it[1]], page, inputs)


def assert_golden(
    chart: Tested,
    baseline: Path,
    *,
    tolerance: int = 0,
    max_pixels: int = 0,
    scale: float | None = None,
    **options: Unpack[DrawOptions],
) -> None:
    """Asserts that a chart, a Plotly figure, a report or a PNG file still looks like the PNG at `baseline`.

    `max_pixels` pixels may be off by more than `tolerance` out of 255. A failure leaves NAME.failure.html beside
    the baseline. With STILLPLOT_ACCEPT=1 the chart becomes the baseline, but never where CI is set.
    """
    __tracebackhide__ = True
    path = pathlib.Path(baseline)
    if path.suffix != ".png":
        raise refusal(f"the baseline {path} is not a PNG", "end its name in .png")
    found = compare(chart, path.parent, path.stem, mode_from_environment(), (tolerance, max_pixels), scale, options)

    page = path.with_suffix(".failure.html")
    if not found.failures:
        if page.exists():
            page.unlink()
        return
    try:
        page.parent.mkdir(parents=True, exist_ok=True)
        write(page, found.page.encode(), found.inputs)
        pointer = f"see {page}"
    except OSError as error:
        pointer = str(error)
    findings = "".join(f"golden image {failure}\n" for failure in found.failures)
    raise AssertionError(f"{findings}  {pointer}\n  help: if the chart is right, run again with STILLPLOT_ACCEPT=1")


def mode_from_environment() -> Mode:
    if not is_set("STILLPLOT_ACCEPT") or is_set("CI"):
        return "check"
    return "look" if os.environ["STILLPLOT_ACCEPT"] == "look" else "accept"


def is_set(name: str) -> bool:
    return os.environ.get(name, "") not in ("", "0", "false")
