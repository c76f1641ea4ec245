"""Python's, NumPy's and pandas' values as the plain ones that the extension takes."""

import datetime
import decimal
import enum
import json
import math
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

Cell = bool | int | float | str | None
Columns = list[tuple[str, list[Cell]]]
Path = str | os.PathLike[str]


def to_json(value: object) -> str:
    """NaN and the infinities become null, as they do in Plotly's JSON."""
    try:
        return json.dumps(value, default=_plain, allow_nan=False)
    except ValueError:
        return json.dumps(json.loads(json.dumps(value, default=_plain), parse_constant=lambda _: None))


def cell(value: object) -> Cell:
    """One value of a table. What has no plain form is taken as its text."""
    if value is None or type(value) in (bool, int, float, str):
        return value  # type: ignore[return-value]
    try:
        plain = _plain(value)
    except TypeError:
        return str(value)
    return cell(plain) if isinstance(plain, Cell | datetime.date) else str(value)


def columns(names: Sequence[str], rows: Iterable[Sequence[object]]) -> Columns:
    table: Columns = [(name, []) for name in names]
    for row in rows:
        for (_, cells), value in zip(table, row, strict=True):
            cells.append(cell(value))
    return table


def _plain(value: Any) -> object:
    """One step towards what JSON can hold."""
    kind = type(value).__name__
    if kind in ("NAType", "NaTType"):
        return None
    if isinstance(value, datetime.datetime):
        # A chart shows the time that a clock in the value's own zone does.
        return datetime.datetime.isoformat(value.replace(tzinfo=None), " ")
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, decimal.Decimal):
        return math.nan if value.is_nan() else int(value) if value.as_tuple().exponent == 0 else float(value)
    if isinstance(value, enum.Enum):
        return value.value
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, range):
        return list(value)
    if type(value).__module__ == "numpy" and value.dtype.kind == "M" and value.dtype.str.endswith("[ns]"):
        # `tolist` would make integers of nanoseconds.
        return value.astype("datetime64[us]").tolist()
    for method in ("to_plotly_json", "tolist", "to_list"):
        if hasattr(value, method):
            return getattr(value, method)()
    raise TypeError(f"a value of type {kind} can't be part of a figure or a spec")
