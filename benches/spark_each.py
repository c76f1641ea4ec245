#!/usr/bin/env python3
"""Measures charts a second per core on Spark, with two executors of one core each on this machine.

    python benches/spark_each.py [--charts 20000] [--format png]

It needs the stillplot wheel, pyspark, psutil and Java 17.
Each chart is a customer's revenue in twelve months, from 120 rows.
"""

import argparse
import os
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import psutil

import stillplot

EXECUTORS = 2
ROWS_A_CHART = 120
SPEC = {
    "strategy": "bar",
    "title": "Revenue from customer {customer}",
    "category_variables": ["day__month"],
    "aggregation": {"function": "sum", "field": "revenue"},
}


@contextmanager
def cluster() -> Iterator[Any]:
    """A session with separate executor processes, all on loopback."""
    import pyspark
    from pyspark.sql import SparkSession

    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(
            SPARK_HOME=os.path.dirname(pyspark.__file__),
            SPARK_LOCAL_IP="127.0.0.1",
            SPARK_LOCAL_HOSTNAME="127.0.0.1",
            SPARK_SCALA_VERSION="2.13",
            PYSPARK_PYTHON=sys.executable,
        )
        settings: dict[str, Any] = {
            "spark.ui.enabled": "false",
            "spark.ui.showConsoleProgress": "false",
            "spark.scheduler.minRegisteredResourcesRatio": "1",
            "spark.scheduler.maxRegisteredResourcesWaitingTime": "300s",
            "spark.cores.max": EXECUTORS,
            "spark.sql.shuffle.partitions": 2 * EXECUTORS,
            "spark.sql.session.timeZone": "UTC",
            "spark.sql.warehouse.dir": folder,
        }
        builder = SparkSession.builder.master(f"local-cluster[{EXECUTORS},1,1024]").config(map=settings)
        with builder.getOrCreate() as spark:
            yield spark


def processor_seconds() -> float:
    """Of the driver, the JVMs and their Python workers, living or ended."""
    this = psutil.Process()
    return float(sum(sum(process.cpu_times()[:4]) for process in [this, *this.children(recursive=True)]))


def draw(spark: Any, charts: int, format: str) -> int:
    """Makes the rows, aggregates them, draws every chart, and returns the images' bytes."""
    sales = spark.range(charts * ROWS_A_CHART).selectExpr(
        f"id div {ROWS_A_CHART} AS customer",
        "make_date(2025, CAST(id % 12 AS INT) + 1, 1) AS day",
        "pmod(hash(id), 100000) / 100 AS revenue",
    )
    drawn = stillplot.chart(SPEC, sales, each="customer", format=format, options={"system_fonts": False})
    count, size, error = drawn.selectExpr("count(image)", "sum(length(image))", "max(error)").first()
    if count != charts:
        sys.exit(f"only {count} of {charts} charts were drawn: {error}")
    return int(size)


def measure(spark: Any, charts: int, format: str) -> None:
    draw(spark, max(charts // 10, 20), format)  # Starts the workers and warms the JVMs.
    start, start_of_work = time.perf_counter(), processor_seconds()
    size = draw(spark, charts, format)
    seconds, work = time.perf_counter() - start, processor_seconds() - start_of_work
    print(f"{charts} charts of {size / charts / 1000:.1f} kB took {seconds:.1f} s, and {work:.1f} s of processor time")
    # The two agree on an idle machine with two cores; on a busy one, only the second means anything.
    for basis, rate in [("the clock", charts / seconds / EXECUTORS), ("processor time", charts / work)]:
        hours = 1e8 / rate / 3600
        print(f"by {basis}: {rate:.1f} charts a second per core, or {hours:.0f} core-hours for a hundred million")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--charts", type=int, default=20_000)
    parser.add_argument("--format", default="png")
    arguments = parser.parse_args()
    with cluster() as spark:
        measure(spark, arguments.charts, arguments.format)


if __name__ == "__main__":
    main()
