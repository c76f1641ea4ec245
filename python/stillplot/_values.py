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
    return cell(plain) if isinstance(plain, Cell | datetime.date | datetime.timedelta) else str(value)


def is_duration(value: Any) -> bool:
    return isinstance(value, datetime.timedelta) or type(value).__name__ == "timedelta64"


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
        # Only a waterline with a `time_zone` applies an offset. Those of the days before time zones have seconds.
        offset = value.utcoffset()
        return datetime.datetime.isoformat(value.replace(tzinfo=None) if offset and offset.seconds % 60 else value, " ")
    if isinstance(value, datetime.time) and value.microsecond and value.tzinfo is None:
        return value.isoformat().rstrip("0")
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, datetime.timedelta):
        return value.total_seconds() if value.microseconds else round(value.total_seconds())
    if isinstance(value, decimal.Decimal):
        return math.nan if value.is_nan() else int(value) if value.as_tuple().exponent == 0 else float(value)
    if isinstance(value, enum.Enum):
        return value.value
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    if hasattr(value, "__geo_interface__"):
        # GeoPandas's and Shapely's objects, as GeoJSON.
        return value.__geo_interface__
    if isinstance(value, range):
        return list(value)
    if type(value).__module__ == "numpy" and value.dtype.str.endswith("[ns]"):
        # `tolist` would make integers of nanoseconds.
        return value.astype(value.dtype.str.replace("[ns]", "[us]")).tolist()
    if kind in ("float16", "float32"):
        # 0.1, and not 0.10000000149.
        return float(str(value))
    for method in ("to_plotly_json", "tolist", "to_list"):
        if hasattr(value, method):
            return getattr(value, method)()
    if kind == "DataFrame" and hasattr(value, "to_numpy"):
        return value.to_numpy()
    raise TypeError(f"a value of type {kind} can't be part of a figure or a spec")
