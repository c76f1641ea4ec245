"""`report`: a report file's one report, or one for each customer."""

from __future__ import annotations

import html
import os
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING, Any, Literal, overload

from . import _native, _spark
from ._chart import Writable, write
from ._errors import Error, Remark, about, refusal, warn
from ._options import DrawOptions, encoded
from ._plotly import cores
from ._runtime import call, spec_for_tables
from ._sources import Frame, is_spark, run
from ._spec import Spec
from ._values import Path

if TYPE_CHECKING:
    from typing_extensions import Unpack

Format = Literal["pdf", "html", "eml"]
FORMATS = ("pdf", "html", "eml")


class Report:
    """What `report` returns. It holds its numbers and not its table, and threads can share it."""

    def __init__(self, report: _native.Report) -> None:
        self._report = report

    @property
    def title(self) -> str:
        """With its placeholders filled."""
        return call(self._report.write, [], encoded({}, None))[0]

    def to_bytes(self, format: Format = "pdf", **options: Unpack[DrawOptions]) -> bytes:
        """A PDF, a web page, or a whole mail as `smtplib` sends it."""
        _, [content], _, remarks = call(self._report.write, [_checked(format)], encoded(options, None))
        warn(remarks)
        return content

    def save(self, file: Path | Writable, format: Format | None = None, **options: Unpack[DrawOptions]) -> None:
        """Writes a file, whole or not at all, in the format of its extension. An open binary file gets PDF."""
        named = os.path.splitext(file)[1] if isinstance(file, str | os.PathLike) else "pdf"
        _, [content], inputs, remarks = call(self._report.write, [_checked(format or named)], encoded(options, None))
        write(file, content, inputs)
        warn(remarks)

    def _repr_html_(self) -> str:
        page = html.escape(self.to_bytes("html").decode())
        return f'<iframe sandbox srcdoc="{page}" style="width:100%;height:720px;border:0"></iframe>'


class Reports(Mapping[str | None, Report]):
    """A report for each value of a field. One that can't be made raises only when it is used."""

    def __init__(self, results: _native.Results, name: str) -> None:
        self._name = name
        self._reports = {value: (part, Report(report)) for value, part, report in call(results.reports)}

    def __getitem__(self, value: str | None) -> Report:
        return self._reports[value][1]

    def __iter__(self) -> Iterator[str | None]:
        return iter(self._reports)

    def __len__(self) -> int:
        return len(self._reports)

    def save(
        self,
        folder: Path,
        format: Format | Iterable[Format] = "pdf",
        *,
        name: str | None = None,
        jobs: int | None = None,
        **options: Unpack[DrawOptions],
    ) -> dict[str | None, list[str]]:
        """Writes `NAME-VALUE.pdf` and so on, as the command does, on `jobs` threads, and gives each value's files.

        A report that fails doesn't stop the others; the first failure is raised at the end.
        """
        formats = [_checked(it) for it in (format.split(",") if isinstance(format, str) else format)]
        settings = encoded(options, None)
        os.makedirs(folder, exist_ok=True)

        def save(part: str, report: Report) -> tuple[list[str], list[Remark]]:
            _, contents, inputs, remarks = call(report._report.write, formats, settings)
            files = [os.path.join(folder, f"{name or self._name}-{part}.{it}") for it in formats]
            _native.check_outputs(files, inputs)
            for file, content in zip(files, contents, strict=True):
                write(file, content, inputs)
            return files, remarks

        pool = ThreadPoolExecutor(cores() if jobs is None else jobs, "stillplot")
        try:
            outcomes = {value: pool.submit(save, *entry) for value, entry in self._reports.items()}
            failures = {value: error for value, it in outcomes.items() if (error := it.exception()) is not None}
        finally:
            pool.shutdown(cancel_futures=True)
        written = {value: outcome.result() for value, outcome in outcomes.items() if value not in failures}
        for value, (_, remarks) in written.items():
            warn((kind, f"{value}: {text}") for kind, text in remarks)
        for value, error in failures.items():
            others = f" (and {len(failures) - 1} more failed)" if len(failures) > 1 else ""
            raise about(f"{value}{others}", error) if isinstance(error, Error) else error
        return {value: files for value, (files, _) in written.items()}


@overload
def report(
    spec: Path | Mapping[str, Any],
    data: object = None,
    *,
    table: str | None = None,
    dialect: str | None = None,
    each: None = None,
    **keys: Any,
) -> Report: ...


@overload
def report(
    spec: Path | Mapping[str, Any],
    data: Frame,
    *,
    each: str,
    format: Format | None = None,
    options: DrawOptions | None = None,
    partitions: int | None = None,
    **keys: Any,
) -> Frame: ...


@overload
def report(
    spec: Path | Mapping[str, Any],
    data: object = None,
    *,
    table: str | None = None,
    dialect: str | None = None,
    each: str,
    **keys: Any,
) -> Reports: ...


def report(
    spec: Path | Mapping[str, Any],
    data: Any = None,
    *,
    table: str | None = None,
    dialect: str | None = None,
    each: str | None = None,
    format: Format | None = None,
    options: DrawOptions | None = None,
    partitions: int | None = None,
    **keys: Any,
) -> Any:
    """Computes the report that `spec` describes: a dict, or the path of a TOML, JSON or YAML file.

    `data` and `table` are as for `chart`. Any other keyword sets that key of the report: `as_of="2025-11-30"`.

    With `each` there is a report for each value of that field, in a mapping by value. On Spark they are built on the
    executors, with `format` and `options`, in `partitions` tasks; the result is then a DataFrame of `name`, `content`,
    `title`, `error` and `warnings`.
    """
    if misplaced := [name for name in keys if name in DrawOptions.__annotations__]:
        raise refusal(f"`{misplaced[0]}` is a drawing option", "give it to the report's `save` or `to_bytes`")
    given = Spec(spec, keys, is_report=True)
    if is_spark(data, table) and each is not None:
        return _spark.draw_each(given, data, each, _checked(format or "pdf"), encoded(options or {}, None), partitions)
    if any(value is not None for value in (format, options, partitions)):
        message = "`format`, `options` and `partitions` are for building on Spark, with `each`"
        raise refusal(message, "give the format and drawing options to the report's `save` or `to_bytes`")
    if data is None and table is None:
        results = given.load(spec_for_tables()).own_results(each)
    else:
        _, results = run(given, data, table, dialect, each)
    if each is None:
        return Report(call(results.reports)[0][2])
    return Reports(results, "report" if isinstance(spec, Mapping) else os.path.splitext(os.path.basename(spec))[0])


def _checked(format: str) -> str:
    name = format.lower().removeprefix(".")
    if name not in FORMATS:
        raise refusal(f"`{format}` is not a format of reports", f"the formats are {', '.join(FORMATS)}")
    return name
