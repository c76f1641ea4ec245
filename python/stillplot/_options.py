"""The options of everything that draws, and the names of formats."""

import math
import numbers
import os
from collections.abc import Sequence
from typing import Any, Literal, TypedDict

from ._errors import refusal
from ._values import Path, to_json

FORMATS = ("png", "svg", "pdf", "jpg", "jpeg", "webp", "json", "csv")


class DrawOptions(TypedDict, total=False):
    """The command line's drawing options, as keyword arguments."""

    size: str | tuple[float, float] | None
    """The canvas: `(700, 500)` in pixels, or `"120x80mm"`, `"6x4in"`, `"432x288pt"`."""
    dpi: float | None
    """The resolution to record in PNG and JPEG. Without a scale it sets that too: 96 is scale 1."""
    preset: Literal["email"] | None
    transparent: bool
    fonts: Path | Sequence[Path]
    """Font files, or folders of them."""
    system_fonts: bool
    """Whether the system's fonts stand behind the bundled and the given ones. They do by default."""
    svg_text: Literal["outline", "live"] | None
    png_compression: Literal["fast", "smallest"] | None
    plotly: Literal[3, 4] | None
    """The plotly.js that a Plotly figure is drawn as. The default is 4, or 3 for a figure from plotly.py 6 or older."""
    pdf_standard: Literal["a-2b", "ua-1"] | Sequence[Literal["a-2b", "ua-1"]] | None
    """Holds PDF files to PDF/A-2b, PDF/UA-1 or both."""
    strict: bool
    """Makes any warning an error."""


def encoded(options: DrawOptions, scale: float | None) -> str:
    """The options as the extension takes them."""
    known = DrawOptions.__annotations__
    for name in options:
        if name in ("theme", "locale", "catalog", "fit", "width", "height"):
            raise TypeError(f"`{name}` is not a drawing option; give it to `stillplot.figure` or `stillplot.chart`")
        if name not in known:
            raise TypeError(f"`{name}` is not a drawing option; they are scale, {', '.join(known)}")
    for name, number in (("scale", scale), ("dpi", options.get("dpi"))):
        if number is not None and not (isinstance(number, numbers.Real) and 0 < float(number) < math.inf):
            raise refusal(f"`{name}` is {number!r}", "it must be a number above 0")
    if options.get("preset") and options.get("transparent"):
        raise refusal("the email preset is opaque, so it can't be transparent", "leave one of the two out")
    fonts, size = options.get("fonts", ()), options.get("size")
    plain: dict[str, Any] = {"system_fonts": True, "transparent": False, "strict": False, **options, "scale": scale}
    plain["fonts"] = [os.path.abspath(path) for path in ([fonts] if isinstance(fonts, str | os.PathLike) else fonts)]
    if isinstance(size, tuple | list):
        plain["size"] = "x".join(map(str, size))
    standards = options.get("pdf_standard") or []
    plain["pdf_standard"] = standards.split(",") if isinstance(standards, str) else list(standards)
    if plain.get("plotly") is not None:
        plain["plotly"] = str(plain["plotly"])
    return to_json(plain)


def checked_format(format: str) -> str:
    name = format.lower().removeprefix(".").removeprefix("plotly.") if isinstance(format, str) else format
    if name not in FORMATS:
        raise refusal(f"`{format}` is not a format", f"the formats are {', '.join(FORMATS)}")
    return name


def format_of(file: object, format: str | None, default: str = "png") -> str:
    """The format that is given, or else that of a path's extension. An open file has the default."""
    if format is not None or not isinstance(file, str | os.PathLike):
        return checked_format(default if format is None else format)
    extension = os.path.splitext(file)[1]
    if not extension:
        raise refusal(f"the name {os.fspath(file)} says no format", "end it in .png, .svg or .pdf, or give `format`")
    return checked_format(extension[1:])
