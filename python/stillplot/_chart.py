"""A finished figure, to be drawn in any format."""

from __future__ import annotations

import base64
import os
from typing import TYPE_CHECKING, Any, Protocol

from . import _native
from ._errors import warn
from ._options import DrawOptions, checked_format, encoded, format_of
from ._runtime import call
from ._values import Path

if TYPE_CHECKING:
    from typing_extensions import Unpack

# A notebook shows the picture at the canvas's size, so it is sharp on a dense screen.
NOTEBOOK_SCALE = 2


class Writable(Protocol):
    def write(self, content: bytes, /) -> object: ...


class Chart:
    """What `chart` and `figure` return. It holds its numbers and not its table, and threads can share it."""

    def __init__(self, view: _native.View) -> None:
        self._view = view

    @property
    def alt_text(self) -> str:
        """What the picture shows, for those who can't see it."""
        return call(self._view.alt_text)

    def to_image(self, format: str = "png", *, scale: float | None = None, **options: Unpack[DrawOptions]) -> bytes:
        """The content of a file: png, svg, pdf, jpg, webp, json for the Plotly figure, or csv for its numbers."""
        content, _, remarks = call(self._view.draw, checked_format(format), encoded(options, scale))
        warn(remarks)
        return content

    def save(
        self,
        file: Path | Writable,
        format: str | None = None,
        *,
        scale: float | None = None,
        **options: Unpack[DrawOptions],
    ) -> None:
        """Writes a file, whole or not at all, in the format of its extension. An open binary file gets PNG.

        It refuses to replace a file that the chart was made from.
        """
        write(file, self.to_image(format_of(file, format), scale=scale, **options), self._input_files(options))

    def _input_files(self, options: DrawOptions) -> list[str]:
        return call(self._view.input_files, encoded(options, None))

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> tuple[dict[str, Any], ...]:
        png, (width, height), remarks = call(self._view.draw, "png", encoded({}, NOTEBOOK_SCALE))
        warn(remarks)
        shown = {"width": round(width), "height": round(height), "alt": self.alt_text}
        return {"image/png": base64.b64encode(png).decode(), "text/plain": repr(self)}, {"image/png": shown}

    def __repr__(self) -> str:
        return f"<stillplot.Chart: {self.alt_text}>"


def write(file: Path | Writable, content: bytes, inputs: list[str]) -> None:
    if isinstance(file, str | os.PathLike):
        _native.write_whole(os.fspath(file), content, inputs)
    elif hasattr(file, "write"):
        file.write(content)
    else:
        raise TypeError(f"`file` is a path or an open binary file, not {type(file).__name__}")
