"""The package's exceptions and warnings."""

import os
import sys
import warnings
from collections.abc import Iterable
from types import FrameType

# A warning's kind and text, as the extension returns it.
Remark = tuple[str, str]

# The remedies that name a flag of the command, and what they are in Python.
REMEDIES = {
    "with --font FILE": "in `fonts`",
    "use --fit": "use `stillplot.figure(fig, fit=True)`",
    "with --font": "in `fonts`",
    "without --pdf-standard": "without `pdf_standard`",
    "give --data": "give `chart` a table",
    "; in Rust, turn on the feature `data`": "",
}


class Error(Exception):
    """Why a chart could not be made. Its text says what, where, and what to do."""

    kind: str = "invalid"
    """One of io, invalid, data, unsupported, limit and strict."""
    file: str | None = None
    line: int | None = None
    key: str | None = None
    """The path of the key at fault, such as `aggregation.field`."""
    help: str | None = None


class InputError(Error, ValueError):
    """A spec, figure, option or table is wrong, or can't be drawn."""


class FileError(Error, OSError):
    """A file could not be read or written."""


class ChartWarning(UserWarning):
    """Something that the picture does not show as it was asked for."""

    kind: str = "data"
    """One of unsupported, invalid, data, font and fit."""


def from_native(
    text: str, kind: str, file: os.PathLike[str] | None, line: int | None, key: str | None, help: str | None
) -> Error:
    """The extension calls this to make its exceptions."""
    text, help = _in_keywords(text), help and _in_keywords(help)
    error = FileError(text) if kind == "io" else InputError(text)
    error.kind, error.line, error.key, error.help = kind, line, key, help
    error.file = None if file is None else os.fspath(file)
    return error


def refusal(message: str, help: str, kind: str = "invalid") -> Error:
    return from_native(f"{message}\n  help: {help}", kind, None, None, None, help)


def about(chart: object, error: Error) -> Error:
    """The same error, said of one chart among several."""
    error.args = (f"{chart}: {error}",)
    return error


def warn(remarks: Iterable[Remark]) -> None:
    """Raises each as a warning of the caller's line, however deep in the package this is."""
    for kind, text in remarks:
        frame: FrameType | None = sys._getframe()
        level = 1
        while frame is not None and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        warning = ChartWarning(_in_keywords(text))
        warning.kind = kind
        warnings.warn(warning, stacklevel=level)


def _in_keywords(text: str) -> str:
    for flag, keyword in REMEDIES.items():
        text = text.replace(flag, keyword)
    return text
