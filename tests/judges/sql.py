#!/usr/bin/env python3
"""Shows on real engines that a chart drawn from the results of its SQL equals the one that polars computes.

    tests/judges/sql.py --bin target/debug/stillplot [duckdb] [postgres] [spark]

DuckDB and Spark come from PyPI. PostgreSQL is Debian's; a server of its own is started in a temporary folder and
listens only on a socket there. Without names, DuckDB and PostgreSQL are judged.
"""

import argparse
import csv
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

Spec = dict[str, Any]
# Runs a query, and writes its rows to a CSV file.
Engine = Callable[[str, Path], None]

ODD_NAME = "it's \"odd\" `x`; --\\"
ODD_VALUES = ["O'Brien", 'say "hi", twice', "back\\slash\\", "x') OR ('1'='1", "${path} 100%", "Zoë 東京"]
TABLE = "Odd sales"
# Each column's field type and SQL type.
COLUMNS = {
    "region": ("text", "TEXT"),
    "select": ("text", "TEXT"),
    ODD_NAME: ("text", "TEXT"),
    "code": ("text", "TEXT"),
    "iso_a2": ("text", "TEXT"),
    "paid": ("boolean", "BOOLEAN"),
    "Units": ("integer", "INTEGER"),
    "revenue": ("float", "DOUBLE PRECISION"),
    "price": ("float", "DECIMAL(9, 2)"),
    "day": ("date", "DATE"),
    "at": ("timestamp", "TIMESTAMP"),
    "state": ("text", "TEXT"),
}
FUNCTIONS = ["count_distinct", "sum", "min", "max", "average", "stddev", "median", "q1", "q3"]
PERCENTILES = ["p01", "p05", "p10", "p90", "p95", "p99"]
DATE_PARTS = ["year", "iso_year", "quarter", "month", "week", "day", "dow", "hour"]


def write_table(path: Path) -> None:
    """Sales over two turns of the year, with gaps, NaN, infinity, and groups of one row, no value and no net sum."""
    chance = random.Random(1)

    def gapped(value: object) -> object:
        return None if chance.random() < 0.04 else value

    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(COLUMNS)
        for index in range(1500):
            at = datetime(2020, 12, 20) + timedelta(minutes=chance.randrange(400 * 24 * 60))
            special = {0: ("Lone", 5.5), 1: ("Void", None), 2: ("North", "NaN"), 3: ("North", "Infinity")}
            special |= {4: ("Even", 0.1), 5: ("Even", 0.2), 6: ("Even", -0.3)}
            usual = gapped(chance.choice(["North", "South", "East"])), gapped(round(chance.uniform(1, 900), 3))
            region, revenue = special.get(index, usual)
            writer.writerow([
                region,
                chance.choice(["web", "shop"]),
                chance.choice(ODD_VALUES),
                chance.choice(["007", "07", "7"]),
                chance.choice(["NA", "DE", "BR", "JP"]),
                gapped(chance.choice(["true", "false"])),
                gapped(chance.randrange(-3, 12)),
                revenue,
                f"{chance.uniform(1, 50):.2f}",
                gapped(at.date()),
                gapped(at),
                ["TX", "NY", "WA", "OH", "FL"][index % 5],
            ])  # fmt: skip


def of(function: str, field: str = "revenue") -> Spec:
    return {"aggregation": {"function": function, "field": field}}


def value_cases() -> Iterator[tuple[str, Spec]]:
    """Formulas, calculations and periods, and the charts that put groups together."""
    bar: Spec = {"strategy": "bar", "category_variables": ["region"]}
    margin = "(sum(revenue) - sum(price * Units)) / sum(revenue)"
    for formula in [
        margin,
        "sum(Units / 4) + sum(Units) / count()",
        "average(revenue / Units)",
        "average(coalesce(revenue / Units, -price))",
        "median(abs(revenue - 2 * price)) / stddev(-Units)",
        'count(revenue) + count(day) / count_distinct("{}")'.format(ODD_NAME.replace('"', '""')),
        "sum(" + " + ".join(["revenue * price"] * 6) + ")",
    ]:
        yield formula, bar | {"aggregation": formula}
    folded: Spec = {"sort_by_value": "descending", "others_top_n": 2, "mean_annotation": True}
    yield "others of a ratio", bar | folded | {"aggregation": margin}

    line: Spec = {"strategy": "line", "date_variable": "day", "category_variable": "region"} | of("sum")
    lines: list[Spec] = [
        {},
        {"date_variable": "at", "period": "week", "partial_periods": "drop", "missing_periods": "zero"},
        {"date_variable": "at", "period": "day", "missing_periods": "gap", "calculate": "change", "window": 7},
        {"aggregation": margin, "calculate": "moving_average", "partial_periods": "mark"},
        {"calculate": "running_total", "as_of": "2021-11-10", "filter": {"day": {"last": "6 months"}}},
    ]
    for keys in lines:
        yield f"line {json.dumps(keys)}", line | keys
    dated: Spec = {"category_variables": ["at"], "period": "quarter", "aggregation": "count()"}
    yield "bars by date", bar | dated | {"calculate": "percent_change"}
    yield "groups by date", dated | {"strategy": "grouped_bar", "group_variable": "select", "stacked": True}
    two: Spec = {"aggregation": "sum(price * abs(Units))", "others_top_n": 2}
    steps: Spec = {"strategy": "waterfall", "category_variables": ["code"]} | two
    yield "waterfall", steps
    yield "bridge", steps | {"date_variable": "at", "period": "quarter", "start": "2021-01-01", "end": "2021-07-01"}
    yield "treemap", two | {"strategy": "treemap", "path_variables": ["select", "iso_a2"]}
    yield "sankey", two | {"strategy": "sankey", "path_variables": ["select", "iso_a2", "code"]}
    yield "treemap in colours", two | {"strategy": "treemap", "path_variables": "code", "color_aggregation": "q1:price"}
    yield "sankey of odd names", two | {"strategy": "sankey", "path_variables": ["paid", ODD_NAME]}
    medians: Spec = {"strategy": "radar", "category_variables": ["at__dow"], "series_variable": "code"}
    yield "radar of medians", medians | of("median") | {"others_top_n": 1}
    radar: Spec = {"strategy": "radar", "category_variables": ["iso_a2"], "series_variable": "code"}
    yield "radar", radar | {"aggregation": margin}
    states: Spec = {"strategy": "choropleth_map", "country_variable": "state", "aggregation": margin}
    yield "US states", states
    yield "others of series", line | {"aggregation": margin, "others_top_n": 2, "legend_position": "line_ends"}
    yield "others of slices", two | {"strategy": "pie", "category_variables": ["iso_a2"]}
    read = {"unpivot": {"keep": ["region", "select", ODD_NAME, "code", "iso_a2", "paid", "day", "at", "state"]}}
    unpivoted: Spec = {"strategy": "grouped_bar", "group_variable": "name", "read": read}
    yield "unpivot", bar | unpivoted | of("sum", "value") | {"filter": {"name": {"not": "price"}}}


def cases() -> Iterator[tuple[str, Spec]]:
    by_region: Spec = {"category_variables": ["region"]}
    boxes: Spec = by_region | {"value_variable": "revenue", "display_mean": True}
    strategies: dict[str, Spec] = {
        "bar": by_region | of("average") | {"mean_annotation": True},
        "grouped_bar": {"category_variables": [ODD_NAME], "group_variable": "paid"} | of("sum", "Units"),
        "line": {"date_variable": "day", "category_variable": "select"} | of("median"),
        "categorical_line": {"x_variables": ["at__year", "at__quarter"]} | of("sum", "price"),
        "pie": {"category_variables": ["code"], "hole": 0.5, "inner_overall": 24} | of("sum"),
        "sunburst": {"path_variables": ["select", "code"]} | of("count"),
        "heatmap": {"x_category_variables": ["at__hour"], "y_category_variables": ["day__dow"]} | of("max"),
        "boxplot": boxes | {"overall_category_name": "All", "display_sd": True},
        "grouped_boxplot": boxes | {"group_variable": "select"},
        "choropleth_map": {"country_variable": "iso_a2"} | of("average", "price"),
    }
    for strategy, keys in strategies.items():
        yield strategy, {"strategy": strategy} | keys

    key_figures: list[Spec] = [
        of("average") | {"sparkline": True},
        of("median") | {"as_of": "2021-03-14", "filter": {"at": {"min": "2021-02-03"}}},
        of("count_distinct", "Units") | {"period": "year"},
        {"aggregation": "sum(revenue) / sum(Units)", "period": "week", "compare": "year_ago", "as_of": "2022-01-12"},
        of("count") | {"period": "day", "target_aggregation": "sum:Units"},
    ]
    for keys in key_figures:
        yield f"kpi {json.dumps(keys)}", {"strategy": "kpi", "date_variable": "at"} | keys
    columns = [of("sum") | {"sparkline": True}, of("average", "price"), {"aggregation": "sum(revenue) / count()"}]
    ranked: Spec = {"columns": columns, "others_top_n": 2, "totals": True, "date_variable": "day"}
    yield "table", {"strategy": "table"} | by_region | ranked

    spread: Spec = {"strategy": "distribution", "value_variable": "revenue"}
    spreads: list[Spec] = [
        {},
        by_region | {"form": "violin", "filter": {"select": "web"}},
        {"form": "ridgeline", "category_variables": ["at__quarter"], "value_variable": "price"},
        {"form": "density_strip", "bin_width": 0.1, "value_variable": "price", "min_value": 5, "max_value": 30},
        {"value_variable": "Units", "value_scale": "log", "facet_variable": "paid"},
        by_region | {"form": "strip"},
    ]
    for keys in spreads:
        yield f"distribution {json.dumps(keys)}", spread | keys
    for start, end in [("day", "at"), ("Units", "price")]:
        ends: Spec = {"start_variable": start, "end_variable": end, "filter": {"code": "7"}}
        yield f"timeline from {start}", {"strategy": "timeline"} | by_region | ends

    bar: Spec = {"strategy": "bar"} | by_region | of("count")
    for function in FUNCTIONS + PERCENTILES:
        yield function, bar | of(function, "code" if function == "count_distinct" else "revenue")
    yield "median of integers", bar | of("median", "Units")
    yield "hour of a date", bar | {"category_variables": ["day__hour"]}
    for part in DATE_PARTS:
        yield f"part {part}", bar | {"category_variables": [f"at__{part}"]}
    filters: list[Spec] = [
        {ODD_NAME: ODD_VALUES[:5]},
        {ODD_NAME: {"not": ODD_VALUES[2:]}, "code": "07"},
        {"region": ["North", None]},
        {"region": {"not": "North"}, "paid": True},
        {"region": {"not": ["North", None]}, "Units": {"missing": True}},
        {"Units": {"min": -1, "max": 4.5}, "revenue": {"min": 100.5}},
        {"price": {"max": 20.1}, "Units": [1, 2, 3]},
        {"at": {"min": "2021-01-01", "max": "2021-03-31"}},
        {"at": {"min": "2021-02-01 12:00", "max": "2021-06-01 06:30"}},
        {"at": ["2021-02-01", "2021-02-02"], "day": {"max": "2021-02-01"}},
        {"day__month": ["Jan", "December"], "day": {"not": "2021-01-05"}},
        {"region": []},
    ]
    for conditions in filters:
        yield f"filter {json.dumps(conditions, ensure_ascii=False)}", bar | {"filter": conditions}
    yield from value_cases()


def run(*command: str | Path, **options: Any) -> str:
    done = subprocess.run(command, capture_output=True, text=True, encoding="utf-8", check=False, **options)
    if done.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
    return done.stdout


def write_rows(path: Path, names: list[str], rows: list[Any]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([names, *rows])


def create_table() -> str:
    columns = ", ".join('"{}" {}'.format(name.replace('"', '""'), types[1]) for name, types in COLUMNS.items())
    return f'CREATE TABLE "{TABLE}" ({columns})'


@contextmanager
def duckdb_engine(table: Path) -> Iterator[Engine]:
    import duckdb

    with duckdb.connect() as connection:
        connection.execute(create_table())
        connection.execute(f"""COPY "{TABLE}" FROM '{table}' (HEADER, QUOTE '"', ESCAPE '"')""")

        def query(sql: str, path: Path) -> None:
            rows = connection.execute(sql).fetchall()
            write_rows(path, [column[0] for column in connection.description], rows)

        yield query


@contextmanager
def postgres_server(table: Path) -> Iterator[tuple[str, Engine]]:
    """The folder of its socket, where the user `judge` needs no password, and the engine."""
    installed = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda path: float(path.parts[-3]))
    if not installed:
        sys.exit("PostgreSQL is missing: apt-get install postgresql")
    programs = installed[-1].parent
    with tempfile.TemporaryDirectory() as folder:
        # No PG* variable may lead to another server.
        client: dict[str, Any] = {"cwd": folder, "env": {"PGCLIENTENCODING": "UTF8"}}
        server = client
        if os.geteuid() == 0:  # The server refuses to run as root.
            shutil.chown(folder, "nobody")
            server = client | {"user": "nobody"}
        cluster = Path(folder, "cluster")
        run(programs / "initdb", "-D", cluster, "-U", "judge", "-A", "trust", "-E", "UTF8", "--no-sync", **server)
        settings = f"-c listen_addresses='' -c unix_socket_directories='{folder}' -c fsync=off"
        run(programs / "pg_ctl", "start", "-D", cluster, "-w", "-l", Path(folder, "log"), "-o", settings, **server)

        def psql(sql: str, stdin: str = "") -> str:
            address = ["-h", folder, "-U", "judge", "-d", "postgres"]
            return run(programs / "psql", "-X", "--csv", *address, "-c", sql, input=stdin, **client)

        def query(sql: str, path: Path) -> None:
            path.write_text(psql(sql), encoding="utf-8")

        try:
            psql(create_table())
            psql(f'COPY "{TABLE}" FROM STDIN (FORMAT csv, HEADER)', table.read_text(encoding="utf-8"))
            yield folder, query
        finally:
            run(programs / "pg_ctl", "stop", "-D", cluster, "-w", "-m", "immediate", **server)


@contextmanager
def postgres_engine(table: Path) -> Iterator[Engine]:
    with postgres_server(table) as (_, query):
        yield query


def spark_frame(spark: Any, table: Path) -> Any:
    types = {"TEXT": "STRING", "DOUBLE PRECISION": "DOUBLE", "TIMESTAMP": "TIMESTAMP_NTZ"}
    schema = ", ".join(f"`{name.replace('`', '``')}` {types.get(sql, sql)}" for name, (_, sql) in COLUMNS.items())
    return spark.read.csv(str(table), schema, header=True, escape='"', positiveInf="Infinity", mode="FAILFAST")


@contextmanager
def spark_engine(table: Path) -> Iterator[Engine]:
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    from pyspark.sql import SparkSession

    settings: dict[str, Any] = {
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.sql.shuffle.partitions": "1",
        "spark.sql.warehouse.dir": str(table.parent / "warehouse"),
    }
    with SparkSession.builder.master("local[1]").config(map=settings).getOrCreate() as spark:
        spark_frame(spark, table).cache().createTempView(f"`{TABLE}`")

        def query(sql: str, path: Path) -> None:
            result = spark.sql(sql)
            write_rows(path, result.columns, result.collect())

        yield query


ENGINES: dict[str, Callable[[Path], AbstractContextManager[Engine]]] = {
    "duckdb": duckdb_engine,
    "postgres": postgres_engine,
    "spark": spark_engine,
}


def figure(binary: Path, folder: Path, *options: str) -> Any:
    run(binary, "render", folder / "spec.json", *options, "--no-system-fonts", "-o", folder / "chart.plotly.json")
    return json.loads((folder / "chart.plotly.json").read_text(encoding="utf-8"))


def figure_from_sql(binary: Path, folder: Path, dialect: str, engine: Engine) -> Any:
    plan = json.loads(run(binary, "plan", folder / "spec.json", "--sql", dialect, "--table", TABLE))
    options = []
    for name, query in plan.items():
        engine(query["sql"], folder / f"{name}.csv")
        options += ["--result", f"{name}={folder / name}.csv"]
    return figure(binary, folder, *options)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("engines", nargs="*", default=["duckdb", "postgres"], metavar="ENGINE")
    parser.add_argument("--bin", type=Path, default=Path("target/debug/stillplot"))
    arguments = parser.parse_args()
    if not set(arguments.engines) <= set(ENGINES):
        parser.error(f"the engines are {', '.join(ENGINES)}")
    passed = failed = 0
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_table(folder / "sales.csv")
        expected = {}
        for case, spec in cases():
            (folder / "spec.json").write_text(json.dumps(spec | {"data": "sales.csv"}))
            expected[case] = figure(arguments.bin, folder)
        # With an engine the spec has no data: its declared fields stand in. To unpivot, it needs the table's columns.
        declared = {"fields": {column: {"type": types[0]} for column, types in COLUMNS.items()}}
        for dialect in arguments.engines:
            with ENGINES[dialect](folder / "sales.csv") as engine:
                for case, spec in cases():
                    (folder / "spec.json").write_text(json.dumps(spec | ({"data": "sales.csv"} if "read" in spec else declared)))
                    found = figure_from_sql(arguments.bin, folder, dialect, engine)
                    if found == expected[case]:
                        passed += 1
                    else:
                        failed += 1
                        print(f"{dialect}: {case}\n  polars: {expected[case]['data']}\n  SQL:    {found['data']}")
    print(f"{passed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
