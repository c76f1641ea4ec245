"""`chart`: sends a spec to wherever its rows are."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any, Protocol, TypeVar, overload

from . import _database, _native, _spark, _tables
from ._chart import Chart
from ._errors import Error, about, refusal
from ._options import DrawOptions, checked_format, encoded
from ._runtime import call
from ._spec import Spec
from ._values import Path


class SparkFrame(Protocol):
    def createOrReplaceTempView(self, name: str) -> None: ...


Frame = TypeVar("Frame", bound=SparkFrame)


@overload
def chart(
    spec: Path | Mapping[str, Any],
    data: object = None,
    *,
    table: str | None = None,
    dialect: str | None = None,
    each: None = None,
    **keys: Any,
) -> Chart: ...


@overload
def chart(
    spec: Path | Mapping[str, Any],
    data: Frame,
    *,
    each: str,
    format: str | None = None,
    scale: float | None = None,
    options: DrawOptions | None = None,
    partitions: int | None = None,
    **keys: Any,
) -> Frame: ...


@overload
def chart(
    spec: Path | Mapping[str, Any],
    data: object = None,
    *,
    table: str | None = None,
    dialect: str | None = None,
    each: str,
    **keys: Any,
) -> dict[str | None, Chart]: ...


def chart(
    spec: Path | Mapping[str, Any],
    data: Any = None,
    *,
    table: str | None = None,
    dialect: str | None = None,
    each: str | None = None,
    format: str | None = None,
    scale: float | None = None,
    options: DrawOptions | None = None,
    partitions: int | None = None,
    **keys: Any,
) -> Any:
    """Computes the chart that `spec` describes: a dict, or the path of a TOML, JSON or YAML file.

    `data` is a path; a pandas, polars or pyarrow table; a list of rows or a dict of columns; a Spark DataFrame; or a
    DB-API connection, together with `table`. Without it the spec's own `data` is read. Any other keyword sets that
    key of the spec: `title="Sales"`, `theme="dark"`.

    With `each` there is a chart for each value of that field, in a dict by value. On Spark they are drawn on the
    executors, with `format`, `scale` and `options`, in `partitions` tasks; the result is then a DataFrame of `name`,
    `image`, `alt_text`, `error` and `warnings`.
    """
    if misplaced := [name for name in keys if name in DrawOptions.__annotations__]:
        raise refusal(f"`{misplaced[0]}` is a drawing option", "give it to the chart's `save` or `to_image`")
    if isinstance(spec, str) and spec.isidentifier() and not os.path.exists(spec):
        raise refusal(f"`{spec}` is not a spec", f'give a dict such as {{"strategy": "{spec}"}}, or a file\'s path')
    given = Spec(spec, keys)
    if is_spark(data, table) and each is not None:
        settings = encoded(options or {}, scale)
        return _spark.draw_each(given, data, each, checked_format(format or "png"), settings, partitions)
    if any(value is not None for value in (format, scale, options, partitions)):
        message = "`format`, `scale`, `options` and `partitions` are for drawing on Spark, with `each`"
        raise refusal(message, "give drawing options to the chart's `save` or `to_image`")

    plan, results = run(given, data, table, dialect, each)
    if each is None:
        return Chart(call(plan.view, results))
    charts = {}
    for name, part in call(plan.split, results):
        try:
            charts[name] = Chart(call(plan.view, part))
        except Error as error:
            raise about(f"{each} {name!r}", error) from None
    return charts


def is_spark(data: object, table: str | None) -> bool:
    return table is None and _tables.is_from(data, "pyspark") and hasattr(data, "createOrReplaceTempView")


def run(
    spec: Spec, data: Any, table: str | None, dialect: str | None, each: str | None
) -> tuple[_native.Plan, _native.Results]:
    """Runs the queries wherever the rows are."""
    if is_spark(data, table):
        return _spark.run(spec, data)
    if table is not None:
        return _database.run(spec, data, table, dialect, each)
    if dialect is not None or callable(getattr(type(data), "cursor", None)):
        raise refusal("a connection needs `table`", 'name the table or view to read, such as table="shop.sales"')
    return _tables.run(spec, data, each)
