"""Runs a plan on a Spark cluster, and draws there too when there is a chart for each value of a field."""

import functools
import json
import uuid
from typing import Any, NamedTuple

from . import _native
from ._errors import Error
from ._runtime import call
from ._spec import MOST_GROUPS, Spec, Types, check_group_count
from ._values import Columns, columns, to_json

STORED = {
    "boolean": "boolean",
    "date": "date",
    "void": "text",
    **dict.fromkeys(["string", "char", "varchar", "time"], "text"),
    **dict.fromkeys(["byte", "short", "integer", "long"], "integer"),
    "decimal": "decimal",
    "float": "float32",
    "double": "float",
    "timestamp": "instant",
    "timestamp_ntz": "timestamp",
    "daytimeinterval": "duration",
}

# Rows leave the JVM as JSON. Python's own datetimes would be in each machine's zone, and not in the session's.
WALL_CLOCK = "yyyy-MM-dd HH:mm:ss.SSSSSS"
JSON_OPTIONS = {"ignoreNullFields": "false", "timestampFormat": WALL_CLOCK, "timestampNTZFormat": WALL_CLOCK}

SOURCE = "the DataFrame"
DRAWN_SCHEMA = "name string, image binary, alt_text string, error string, warnings array<string>"
REPORT_SCHEMA = "name string, content binary, title string, error string, warnings array<string>"
SPARK_SHUFFLE_PARTITIONS = 200


class Job(NamedTuple):
    """All that an executor needs, as plain values."""

    keys: str
    folder: str
    types: str
    each: str
    format: str
    options: str
    is_report: bool


def run(spec: Spec, frame: Any) -> tuple[_native.Plan, _native.Results]:
    """Aggregates on the cluster, and collects only the groups."""
    plan = spec.plan(_types(frame), SOURCE, None)
    return plan, call(plan.results, [(name, _columns(_collected(result))) for name, result in _queries(plan, frame)])


def _collected(result: Any) -> list[str]:
    rows = result.limit(MOST_GROUPS + 1).select(_row_as_json()).collect()
    check_group_count(len(rows))
    return [row[0] for row in rows]


def draw_each(spec: Spec, frame: Any, each: str, format: str, options: str, partitions: int | None) -> Any:
    """A lazy DataFrame with a row for each value of the field."""
    from pyspark.sql import functions

    # A fault of the spec or of the options would fail every group, so it is raised here.
    types = _types(frame)
    plan = spec.plan(types, SOURCE, each)
    call(_native.check_options, options)
    job = Job(*spec.portable(), to_json(types), each, format, options, spec.is_report)

    key = functions.col("`{}`".format((plan.each or each).replace("`", "``")))
    queries, shared = _queries(plan, frame), plan.shared_queries()
    # What a group has no rows for is empty, and what all groups share goes with the function.
    known = {name: _collected(result) if name in shared else [] for name, result in queries}
    parts = [
        result.select(
            key.alias("key"), functions.struct(functions.lit(name).alias("query"), _row_as_json()).alias("row")
        )
        for name, result in queries
        if name not in shared
    ]
    rows = functools.reduce(lambda all, part: all.union(part), parts)
    # Left to itself, Spark would merge these few bytes into one task, though drawing them is most of the work.
    spread = rows.repartition(partitions or _shuffle_partitions(frame), "key")
    groups = spread.groupBy("key").agg(functions.collect_list("row").alias("rows"))

    def draw(name: str | None, rows: list[tuple[str, str]]) -> tuple[Any, ...]:
        return _draw(job, known, name, rows)

    schema = REPORT_SCHEMA if spec.is_report else DRAWN_SCHEMA
    # A deterministic function may be called again for each of its fields, or for a filter.
    drawn = functions.udf(draw, schema, useArrow=False).asNondeterministic()
    if spec.is_report:
        # A chart's own filter may find customers that the report's leaves out.
        groups = groups.where(functions.exists("rows", lambda row: row["query"] == queries[0][0]))
    return groups.select(drawn(functions.col("key").cast("string"), "rows").alias("drawn")).select("drawn.*")


def _draw(job: Job, known: dict[str, list[str]], name: str | None, rows: list[tuple[str, str]]) -> tuple[Any, ...]:
    """Runs on an executor, for one group."""
    queries = {query: list(rows) for query, rows in known.items()}
    for query, row in rows:
        queries[query].append(row)
    try:
        plan = _plan(job)
        results = call(plan.results, [(query, _columns(rows)) for query, rows in queries.items()])
        if job.is_report:
            [(name, _, report)] = call(results.reports)
            title, [content], _, remarks = call(report.write, [job.format], job.options)
            return name, content, title, None, [text for _, text in remarks]
        [(name, part)] = call(plan.split, results)
        view = call(plan.view, part)
        image, _, remarks = call(view.draw, job.format, job.options)
        return name, image, call(view.alt_text), None, [text for _, text in remarks]
    except Error as error:
        return name, None, None, str(error), []


@functools.lru_cache(maxsize=8)
def _plan(job: Job) -> _native.Plan:
    spec = call(_native.Spec.from_json, job.keys, job.folder, job.is_report)
    return call(spec.plan_for_types, job.types, SOURCE, job.each)


def _types(frame: Any) -> Types:
    def stored(kind: Any) -> str:
        return "integer" if getattr(kind, "scale", None) == 0 else STORED.get(kind.typeName(), "other")

    return {field.name: {"stored": stored(field.dataType)} for field in frame.schema.fields}


def _queries(plan: _native.Plan, frame: Any) -> list[tuple[str, Any]]:
    """Each query's name and its DataFrame."""
    marker = f"stillplot_{uuid.uuid4().hex}"
    quoted = _native.quoted_table("spark", marker)

    # Dropping a view of the caller's own frame would also drop its cache.
    frame = frame.where("true")

    def query(sql: str) -> Any:
        # PySpark puts a DataFrame in place of `{frame}`, and minds the view that this takes. Other braces are text.
        return frame.sparkSession.sql(sql.replace("{", "{{").replace("}", "}}").replace(quoted, "{frame}"), frame=frame)

    return [(name, query(sql)) for name, sql in call(plan.sql, "spark", marker)]


def _row_as_json() -> Any:
    from pyspark.sql import functions

    return functions.to_json(functions.struct("*"), JSON_OPTIONS).alias("json")


def _columns(rows: list[str]) -> Columns:
    parsed = json.loads(f"[{','.join(rows)}]")
    return columns(list(parsed[0]) if parsed else [], (list(row.values()) for row in parsed))


def _shuffle_partitions(frame: Any) -> int:
    setting = frame.sparkSession.conf.get("spark.sql.shuffle.partitions")
    return int(setting) if setting.isdigit() else SPARK_SHUFFLE_PARTITIONS
