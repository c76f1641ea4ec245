#!/usr/bin/env python3
"""Time a PDF statement for each customer, from one CSV file: stillplot against pandas and matplotlib, on all cores.

    statements.py [--bin target/release/stillplot] [--customers 1000] [--rows 1000000]

Each statement has four key figures, three charts and a table. Needs the packages of compare/requirements.txt.
"""

import argparse
import multiprocessing
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

ORDERS = Path(__file__).resolve().parents[1] / "tools/orders.py"
RUNS = 5
REPORT = """
title = "Statement for {customer}"
data = "orders.csv"
as_of = "2025-11-30"
footer = "Questions? billing@example.com"
filter = { date = { last = "12 months" } }

[[blocks]]
row = [
  { strategy = "kpi", title = "Spend", aggregation = "sum:amount", date_variable = "date" },
  { strategy = "kpi", title = "Orders", aggregation = "count", date_variable = "date" },
  { strategy = "kpi", title = "Units", aggregation = "sum:quantity", date_variable = "date" },
  { strategy = "kpi", title = "Discounts", aggregation = "sum:discount", date_variable = "date" },
]

[[blocks]]
row = [
  { strategy = "line", title = "By month", date_variable = "date", period = "month", aggregation = "sum:amount" },
  { strategy = "bar", title = "By category", category_variables = ["category"], aggregation = "sum:amount" },
  { strategy = "pie", title = "Units", category_variables = ["category"], aggregation = "sum:quantity" },
]

[[blocks]]
strategy = "table"
title = "Products"
category_variables = ["product"]
totals = true
columns = [{ aggregation = "count" }, { aggregation = "sum:quantity" }, { aggregation = "sum:amount" }]
"""


def peer_statement(job: tuple[Path, str, Any, Any, Any]) -> None:
    from matplotlib.figure import Figure

    folder, customer, months, categories, products = job
    page = Figure(figsize=(8.27, 11.69))
    page.text(0.07, 0.94, f"Statement for {customer}", size=18, weight="bold")
    page.text(0.07, 0.03, "Questions? billing@example.com", size=8)
    for place, column in enumerate(months.columns):
        now, before = months[column].iloc[-1], months[column].iloc[-2]
        for y, text, size in [(0.88, column, 10), (0.85, f"{now:,.0f}", 20), (0.83, f"{now / before - 1:+.1%}", 9)]:
            page.text(0.07 + 0.22 * place, y, text, size=size)
    line, bars, pie = (page.add_axes((0.1 + 0.3 * place, 0.6, 0.23, 0.17)) for place in range(3))
    line.plot(months.index, months["amount"])
    bars.bar(categories.index, categories["amount"])
    pie.pie(categories["quantity"], labels=categories.index, autopct="%.0f%%")
    for axes, title in [(line, "By month"), (bars, "By category"), (pie, "Units")]:
        axes.set_title(title)
    rows = [*products.itertuples(), ("Total", *products.sum())]
    cells = [[name, *(f"{value:,.0f}" for value in values)] for name, *values in rows]
    table = page.add_axes((0.07, 0.2, 0.86, 0.33))
    table.axis("off")
    table.table(cellText=cells, colLabels=["Product", *products.columns], bbox=(0, 0, 1, 1))
    page.savefig(folder / f"peer/{customer}.pdf")


def peer(folder: Path) -> None:
    """Groups once for all customers, as stillplot does, and draws in a process for each core."""
    import pandas as pd

    orders = pd.read_csv(folder / "orders.csv", parse_dates=["date"])
    orders = orders[orders["date"] >= "2024-12-01"].assign(orders=1)
    orders["month"] = orders["date"].dt.to_period("M").dt.start_time
    measures = ["amount", "orders", "quantity", "discount"]
    months, categories, products = (
        orders.groupby(["customer", by])[measures].sum() for by in ("month", "category", "product")
    )
    products = products[["orders", "quantity", "amount"]]
    jobs = (
        (folder, name, months.loc[name], categories.loc[name], products.loc[name])
        for name in orders["customer"].unique()
    )
    (folder / "peer").mkdir()
    with multiprocessing.Pool() as pool:
        for _ in pool.imap_unordered(peer_statement, jobs, chunksize=10):
            pass


def timed(command: list[str | Path]) -> tuple[float, float]:
    """Its seconds, and the megabytes of its largest process."""
    start = time.perf_counter()
    _, status, usage = os.wait4(subprocess.Popen(command, stderr=subprocess.DEVNULL).pid, 0)
    if status:
        raise SystemExit(f"{command} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--bin", type=Path, default=Path("target/release/stillplot"))
    parser.add_argument("--customers", type=int, default=1000)
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--peer-in", type=Path, help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.peer_in:
        return peer(args.peer_in)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        with (folder / "orders.csv").open("w") as table:
            sizes = ["--rows", str(args.rows), "--customers", str(args.customers)]
            subprocess.run([sys.executable, ORDERS, *sizes], stdout=table, check=True)
        (folder / "statement.toml").write_text(REPORT)
        command = [args.bin, "report", folder / "statement.toml", "--each", "customer", "--out-dir"]
        runs = [timed([*command, folder / f"ours-{run}"]) for run in range(RUNS)]
        ours, theirs = statistics.median(it[0] for it in runs), timed([sys.executable, __file__, "--peer-in", folder])
        if [len(list((folder / it).iterdir())) for it in ("ours-0", "peer")] != [args.customers] * 2:
            raise SystemExit("a statement is missing")
    print(f"stillplot: {ours:.2f} s, {max(it[1] for it in runs):.0f} MB (the median of {RUNS} runs)")
    print(
        f"pandas and matplotlib: {theirs[0]:.1f} s, {theirs[1]:.0f} MB; stillplot is {theirs[0] / ours:.0f} x as fast"
    )


if __name__ == "__main__":
    main()
