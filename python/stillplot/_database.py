"""Runs a plan in DuckDB or PostgreSQL, over a DB-API connection."""

import re
from collections.abc import Mapping
from typing import Any

from . import _native
from ._errors import refusal
from ._runtime import call
from ._spec import MOST_GROUPS, Spec, Types, check_group_count
from ._tables import duckdb_enum_values, is_from
from ._values import columns

DRIVERS = {"duckdb": "duckdb", "psycopg": "postgres", "psycopg2": "postgres", "pg8000": "postgres"}

DUCKDB_TYPES = {
    r"VARCHAR|UUID|JSON|TIME(_NS)?|ENUM\(.*\)": "text",
    r"BOOLEAN": "boolean",
    r"U?(TINYINT|SMALLINT|INTEGER|BIGINT|HUGEINT)|DECIMAL\(\d+, ?0\)": "integer",
    r"DECIMAL\(\d+, ?\d+\)": "decimal",
    r"FLOAT": "float32",
    r"DOUBLE": "float",
    r"DATE": "date",
    r"TIMESTAMP(_\w+)?": "timestamp",
    r"TIMESTAMP WITH TIME ZONE": "instant",
    r"INTERVAL": "duration",
}

POSTGRES_TYPES = {
    "bool": "boolean",
    "date": "date",
    **dict.fromkeys(["int2", "int4", "int8"], "integer"),
    "numeric": "decimal",
    "float4": "float32",
    "float8": "float",
    "timestamp": "timestamp",
    "timestamptz": "instant",
    "interval": "duration",
    **dict.fromkeys(["uuid", "time", "json", "jsonb"], "text"),
}
# The categories of pg_type that hold strings, enums and network addresses.
POSTGRES_TEXT_CATEGORIES = ("S", "E", "I")


def run(
    spec: Spec, connection: Any, table: str, dialect: str | None, each: str | None
) -> tuple[_native.Plan, _native.Results]:
    if not hasattr(connection, "cursor"):
        message = f"`table` names a table of a database, but a {type(connection).__name__} is no DB-API connection"
        raise refusal(message, "give a connection, or leave `table` out")
    dialect = dialect or next((name for driver, name in DRIVERS.items() if is_from(connection, driver)), None)
    if dialect is None or dialect not in DRIVERS.values():
        message = f"the SQL of this connection is not known ({dialect or type(connection).__module__})"
        raise refusal(message, 'give dialect="duckdb" or dialect="postgres" if it speaks one of them', "unsupported")
    spec.load()
    # DuckDB's cursor is a new connection, which wouldn't see this one's temporary tables and registered frames.
    cursor = connection if is_from(connection, "duckdb") else connection.cursor()
    try:
        describe = _duckdb_types if dialect == "duckdb" else _postgres_types
        plan = spec.plan(describe(cursor, _native.quoted_table(dialect, table)), table, each)
        given = []
        for name, sql in call(plan.sql, dialect, table):
            # One row too many shows that the limit is passed, before the driver has filled the memory.
            rows = _fetch(cursor, f"{sql} LIMIT {MOST_GROUPS + 1}")
            given.append((name, columns([column[0] for column in cursor.description], rows)))
    finally:
        if cursor is not connection:
            cursor.close()
    return plan, call(plan.results, given)


def _fetch(cursor: Any, sql: str) -> list[tuple[Any, ...]]:
    cursor.execute(sql)
    rows = cursor.fetchall()
    check_group_count(len(rows))
    return [tuple(row.values() if isinstance(row, Mapping) else row) for row in rows]


def _duckdb_types(cursor: Any, table: str) -> Types:
    def stored(name: str) -> str:
        return next((kind for pattern, kind in DUCKDB_TYPES.items() if re.fullmatch(pattern, name, re.DOTALL)), "other")

    described = _fetch(cursor, f"DESCRIBE SELECT * FROM {table}")
    return {row[0]: {"stored": stored(row[1]), "order": duckdb_enum_values(row[1])} for row in described}


def _postgres_types(cursor: Any, table: str) -> Types:
    _fetch(cursor, f"SELECT * FROM {table} LIMIT 0")
    described = [(column[0], int(column[1]), column[5]) for column in cursor.description]
    listed = ", ".join(str(oid) for _, oid, _ in described) or "0"
    sql = f"SELECT oid::int8, typname::text, typcategory::text FROM pg_catalog.pg_type WHERE oid IN ({listed})"
    stored = {
        oid: "text" if category in POSTGRES_TEXT_CATEGORIES else POSTGRES_TYPES.get(name, "other")
        for oid, name, category in _fetch(cursor, sql)
    }
    sql = f"SELECT enumtypid::int8, enumlabel::text FROM pg_catalog.pg_enum WHERE enumtypid IN ({listed})"
    labels = _fetch(cursor, f"{sql} ORDER BY enumsortorder")
    types: Types = {}
    for name, oid, scale in described:
        is_whole = stored[oid] == "decimal" and scale is not None and scale <= 0
        order = [label for enum, label in labels if enum == oid]
        types[name] = {"stored": "integer" if is_whole else stored[oid], "order": order}
    return types
