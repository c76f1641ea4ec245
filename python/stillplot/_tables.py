"""Runs a plan in this process, on a file or on a table in memory."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterable, Mapping
from operator import methodcaller
from typing import Any

from . import _native
from ._errors import refusal
from ._runtime import call, spec_for_tables
from ._spec import Spec
from ._values import Columns, cell, is_duration, to_json


def is_from(value: object, package: str) -> bool:
    """Whether its class, or one above it, is that package's. This imports nothing."""
    return any(kind.__module__.partition(".")[0].lstrip("_") == package for kind in type(value).__mro__)


def duckdb_enum_values(type_name: str) -> list[str]:
    """The values of `ENUM('low', 'high')`. Any other type has none."""
    if not (type_name.startswith("ENUM(") and type_name.endswith("')")):
        return []
    return [value.replace("''", "'") for value in re.findall(r"'((?:[^']|'')*)'", type_name)]


def run(given: Spec, data: Any, each: str | None) -> tuple[_native.Plan, _native.Results]:
    if not _native.READS_TABLES:
        help = "uninstall `stillplot-light` and install `stillplot`, or give a database's connection and `table`"
        raise refusal("this build reads no tables", help, "unsupported")
    spec = given.load(spec_for_tables())
    if is_from(data, "polars") and hasattr(data, "collect"):
        data = data.collect()
    if is_from(data, "pandas") and hasattr(data, "to_frame"):
        data = data.to_frame()
    if data is None:
        table = spec.own_table()
    elif isinstance(data, str | os.PathLike | list | tuple):
        spec = call(spec.with_keys, to_json({"data": data}))
        if isinstance(data, list | tuple) and data and all(isinstance(row, Mapping) for row in data):
            spec = _with_units(spec, {name: map(methodcaller("get", name), data) for name in data[0]})
        table = spec.own_table()
    elif is_from(data, "pandas") and hasattr(data, "columns"):
        data = _labelled(data)
        # Neither is known where pandas has no pyarrow.
        spec = _with_units(_with_orders(spec, data), data)
        table = _pandas_table(spec, data)
    elif hasattr(data, "__arrow_c_stream__"):
        if is_from(data, "duckdb"):
            # Its stream doesn't say that an enum is ordered.
            orders = dict(zip(data.columns, (duckdb_enum_values(str(kind)) for kind in data.types), strict=True))
            spec = _with_defaults(spec, "order", {name: order for name, order in orders.items() if order})
        table = spec.arrow_table(data.__arrow_c_stream__())
    elif isinstance(data, Mapping):
        data = {name: list(each) for name, each in data.items()}
        spec = _with_units(spec, data)
        table = spec.column_table(_equally_long([(str(name), list(map(cell, each))) for name, each in data.items()]))
    else:
        help = "give a path, a pandas, polars, pyarrow or Spark table, a list of rows, or a connection and `table`"
        raise refusal(f"a {type(data).__name__} is not a table", help)
    plan = call(spec.plan_for_table, table, each)
    return plan, plan.run(table)


def _equally_long(columns: Columns) -> Columns:
    if len({len(cells) for _, cells in columns}) > 1:
        lengths = ", ".join(f"`{name}` has {len(cells)}" for name, cells in columns)
        raise refusal(f"the columns differ in length: {lengths}", "use None for a missing value", "data")
    return columns


def _labelled(frame: Any) -> Any:
    """The frame with its named index as columns, and with periods and intervals as the text that pandas shows."""
    frame = frame.set_axis([_column_name(name) for name in frame.columns], axis="columns")
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    frame = (frame.reset_index(named) if named else frame).reset_index(drop=True)
    frame.columns = [str(name) for name in frame.columns]
    if frame.columns.has_duplicates:
        name = frame.columns[frame.columns.duplicated()][0]
        raise refusal(f"the table has two columns named `{name}`", "rename one of them", "data")
    for name, dtype in frame.dtypes.items():
        values = dtype.categories.dtype if dtype.name == "category" else dtype
        if values.name.startswith(("period", "interval")):
            frame[name] = frame[name].astype("category").cat.rename_categories(str).cat.as_ordered()
    return frame


def _column_name(label: object) -> str:
    """`groupby().agg()` and `pivot_table` make columns such as `("tip", "sum")`, which is `tip_sum`."""
    return "_".join(str(part) for part in label if part != "") if isinstance(label, tuple) else str(label)


def _with_orders(spec: _native.Spec, frame: Any) -> _native.Spec:
    """An ordered categorical keeps its order."""
    ordered = {name: dtype for name, dtype in frame.dtypes.items() if dtype.name == "category" and dtype.ordered}
    return _with_defaults(spec, "order", {name: list(map(cell, dtype.categories)) for name, dtype in ordered.items()})


def _with_units(spec: _native.Spec, columns: Mapping[Any, Iterable[object]]) -> _native.Spec:
    """Durations count in seconds. A column's first value tells."""
    firsts = {name: next((it for it in values if cell(it) is not None), None) for name, values in columns.items()}
    return _with_defaults(spec, "unit", {str(name): "s" for name, first in firsts.items() if is_duration(first)})


def _with_defaults(spec: _native.Spec, key: str, values: Mapping[str, object]) -> _native.Spec:
    """Sets a key of each of these fields, unless the spec does."""
    fields = (json.loads(spec.keys()).get("fields") or {}) if values else None
    if not isinstance(fields, dict):
        return spec
    for name, value in values.items():
        if isinstance(fields.setdefault(name, {}), dict):
            fields[name].setdefault(key, value)
    return call(spec.with_keys, to_json({"fields": fields}))


def _listed(values: Any) -> list[object]:
    """`tolist` would make 0.10000000149 of a narrow float's 0.1."""
    return list(values.array if values.dtype.name.lower() in ("float16", "float32") else values.tolist())


def _pandas_table(spec: _native.Spec, frame: Any) -> _native.Table:
    try:
        stream = frame.__arrow_c_stream__()
    except (AttributeError, ImportError, NotImplementedError, OverflowError, TypeError, ValueError):
        # pandas needs pyarrow for its stream, and pyarrow refuses a column of mixed types.
        present = {name: zip(_listed(values), values.notna().tolist(), strict=True) for name, values in frame.items()}
        return spec.column_table(
            [(name, [cell(value) if is_there else None for value, is_there in each]) for name, each in present.items()]
        )
    return spec.arrow_table(stream)
