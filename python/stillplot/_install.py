"""Puts this package behind plotly's own export functions, for code that can't be edited."""

from __future__ import annotations

import importlib
import os
import sys
from collections.abc import Callable
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from . import _plotly
from ._chart import Writable, write
from ._errors import Error, InputError, refusal, warn
from ._options import DrawOptions
from ._values import Path

if TYPE_CHECKING:
    from typing_extensions import Unpack

FUNCTIONS = ("to_image", "write_image", "write_images")

# Each of plotly's own functions, and the one that now stands in its place.
_replaced: dict[str, tuple[Callable[..., Any], Callable[..., Any]]] = {}


def install(*, fallback: bool = False, **options: Unpack[DrawOptions]) -> None:
    """Makes `fig.write_image`, `fig.to_image`, `plotly.io.write_images` and Plotly's static renderers draw with
    stillplot. Kaleido need not be installed.

    With `fallback`, a figure or a format that stillplot refuses goes to Kaleido, with a warning. The `options` count
    for every figure. A second call replaces the first.
    """
    try:
        kaleido = importlib.import_module("plotly.io._kaleido")
    except ImportError:
        raise refusal("plotly is not installed", "install it, or call `stillplot.write_image` itself") from None
    # plotly.io loads its names when they are first asked for, and keeps none.
    io = sys.modules["plotly.io"]
    uninstall()
    exporter = _Exporter(kaleido.to_image if fallback else None, options)
    for name in FUNCTIONS:
        if hasattr(kaleido, name):
            vars(io).setdefault(name, getattr(kaleido, name))
            _replaced[name] = (getattr(kaleido, name), getattr(exporter, name))
    _rebind(list(_replaced.values()))
    # Much code sets `pio.kaleido.scope.mathjax` or a default size, and without Kaleido there is no scope.
    if getattr(io.kaleido, "scope", False) is None:
        defaults = {f"default_{name}": value for name, value in _plotly.PLOTLY_DEFAULTS.items()}
        io.kaleido.scope = getattr(io, "defaults", None) or SimpleNamespace(**defaults)


def uninstall() -> None:
    """Gives plotly its own export functions back."""
    _rebind([(ours, theirs) for theirs, ours in _replaced.values()])
    _replaced.clear()


def _rebind(changes: list[tuple[object, object]]) -> None:
    """Replaces functions in every module, since `from plotly.io import to_image` may have run already."""
    new_by_id = {id(old): new for old, new in changes}
    for module in list(sys.modules.values()) if changes else ():
        # Not by `getattr`, which would load a module that is lazy.
        names = object.__getattribute__(module, "__dict__") if issubclass(type(module), type(sys)) else {}
        for name, value in list(names.items()):
            if id(value) in new_by_id:
                names[name] = new_by_id[id(value)]


class _Exporter:
    """The functions of `plotly.io`, with one call's settings."""

    def __init__(self, kaleido: Callable[..., bytes] | None, options: DrawOptions) -> None:
        self.kaleido, self.options = kaleido, options

    def to_image(
        self,
        fig: _plotly.Figure,
        format: str | None = None,
        width: float | None = None,
        height: float | None = None,
        scale: float | None = None,
        validate: bool = True,
        engine: str | None = None,
    ) -> bytes:
        try:
            return _plotly.to_image(fig, format, width, height, scale, validate, **self.options)
        except InputError as error:
            return self._handed_over(error, fig, format, width, height, scale, validate)

    def write_image(
        self,
        fig: _plotly.Figure,
        file: Path | Writable,
        format: str | None = None,
        scale: float | None = None,
        width: float | None = None,
        height: float | None = None,
        validate: bool = True,
        engine: str | None = None,
    ) -> None:
        try:
            _plotly.write_image(fig, file, format, scale, width, height, validate, **self.options)
        except InputError as error:
            format = format or (os.path.splitext(file)[1][1:] if isinstance(file, str | os.PathLike) else None)
            write(file, self._handed_over(error, fig, format, width, height, scale, validate), [])

    def write_images(
        self,
        fig: Any,
        file: Any,
        format: Any = None,
        scale: Any = None,
        width: Any = None,
        height: Any = None,
        validate: Any = True,
    ) -> None:
        if self.kaleido is None:
            _plotly.write_images(fig, file, format, scale, width, height, validate, **self.options)
            return
        # Kaleido takes one figure at a time.
        for job in _plotly.jobs_of(fig, file, format, scale, width, height, validate):
            self.write_image(*job)

    def _handed_over(self, error: Error, fig: _plotly.Figure, format: str | None, *arguments: object) -> bytes:
        # A mistake, or a warning in strict mode, is no less of one in Kaleido's hands.
        if self.kaleido is None or not (error.kind in ("unsupported", "limit") or format == "eps"):
            raise error
        warn([("unsupported", f"Kaleido draws this figure, since {str(error).splitlines()[0]}")])
        return self.kaleido(fig, format, *arguments)
