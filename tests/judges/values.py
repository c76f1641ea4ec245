#!/usr/bin/env python3
"""Shows that formulas, calculations and periods give the numbers that pandas does, on a table with gaps and nulls.

    tests/judges/values.py --bin target/debug/stillplot
"""

import argparse
import json
import math
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

Spec = dict[str, Any]
# A name, a spec, and each mark's value by its series and its place.
Case = tuple[str, Spec, Any]

MARGIN = "(sum(revenue) - sum(cost)) / sum(revenue)"
FREQUENCIES = {"year": "Y", "quarter": "Q", "month": "M", "week": "W", "day": "D"}
LABELS = {"year": "%Y", "quarter": "Q%q %Y", "month": "%b %Y"}


def sales() -> Any:
    """Ten rows a day from 10 January 2022 to 12 May 2024. No region has any in July and August 2022, and South has none
    in February 2023. In March 2023 West has rows with no revenue, and in June 2023 East's revenue is zero."""
    chance = np.random.default_rng(1)
    days = pd.date_range("2022-01-10", "2024-05-12").repeat(10)
    count = len(days)
    table = pd.DataFrame({
        "date": days,
        "region": chance.choice(["East", "North", "South", "West"], count),
        "product": chance.choice([f"P{number}" for number in range(9)], count),
        "quantity": chance.integers(1, 9, count),
        "Unit price": chance.uniform(2, 40, count).round(2),
        "revenue": chance.uniform(50, 900, count).round(2),
        "cost": chance.uniform(20, 600, count).round(2),
    })  # fmt: skip
    for column in ["Unit price", "revenue", "cost"]:
        table.loc[chance.random(count) < 0.05, column] = np.nan
    month = table.date.dt.strftime("%Y-%m")
    table.loc[(month == "2023-03") & (table.region == "West"), "revenue"] = np.nan
    table.loc[(month == "2023-06") & (table.region == "East"), "revenue"] = 0
    return table[~month.isin(["2022-07", "2022-08"]) & ~((month == "2023-02") & (table.region == "South"))]


def total(values: Any) -> Any:
    return values.sum(min_count=1)


def margin(rows: Any) -> Any:
    return (total(rows.revenue) - total(rows.cost)) / total(rows.revenue)


def by_period(table: Any, column: str, function: str = "sum", period: str = "month") -> Any:
    """A column for each region, and a row for every period of the calendar."""
    groups = table.groupby([table.date.dt.to_period(FREQUENCIES[period]), "region"])[column]
    wide = (total(groups) if function == "sum" else groups.agg(function)).unstack()
    return wide.reindex(pd.period_range(wide.index.min(), wide.index.max()))


def points(wide: Any, label: str | None = None) -> dict[tuple[str, ...], float]:
    places = wide.index.strftime(label) if label else wide.index.start_time.strftime("%Y-%m-%d")
    return {(series, place): value for series in wide for place, value in zip(places, wide[series], strict=True)}


def bars(values: Any) -> dict[tuple[str, ...], float]:
    return {(str(place),): value for place, value in values.items()}


def formulas(table: Any) -> Iterator[Case]:
    bar: Spec = {"strategy": "bar", "category_variables": ["product"]}
    known: dict[str, Callable[[Any], Any]] = {
        'sum("Unit price" * quantity)': lambda rows: (rows["Unit price"] * rows.quantity).sum(),
        MARGIN: margin,
        "sum(revenue) / count()": lambda rows: rows.revenue.sum() / len(rows),
        "count(cost) - count(region) / 2": lambda rows: rows.cost.count() - len(rows) / 2,
        "average(revenue / quantity)": lambda rows: (rows.revenue / rows.quantity).mean(),
        "average(revenue) - min(cost)": lambda rows: rows.revenue.mean() - rows.cost.min(),
        "sum(abs(revenue - coalesce(cost, 0)))": lambda rows: (rows.revenue - rows.cost.fillna(0)).abs().sum(),
    }
    for formula, value in known.items():
        values = table.groupby("product").apply(value)
        yield formula, bar | {"aggregation": formula}, bars(values)
        top = values.nlargest(3)
        others = value(table[~table["product"].isin(top.index)])
        folded = {"aggregation": formula, "sort_by_value": "descending", "others_top_n": 3}
        yield f"others of {formula}", bar | folded, bars(top) | {("Others",): others}
    values = table.groupby("product").apply(margin)
    with_mean = {"aggregation": MARGIN, "mean_category_name": "All"}
    yield "mean of a ratio", bar | with_mean, bars(values) | {("All",): margin(table)}
    values = table.groupby("product").apply(lambda rows: rows.revenue.median() / rows.date.nunique())
    yield "quantile", bar | {"aggregation": "median(revenue) / count_distinct(date)"}, bars(values)
    sums = table.groupby("product").revenue.sum().sort_values(ascending=False)
    ranked = bar | {"aggregation": "sum:revenue", "sort_by_value": "descending"}
    yield "Pareto", ranked | {"calculate": "running_total"}, bars(sums.cumsum())
    top_shares = {"calculate": "share", "others_top_n": 4, "display_others": False}
    yield "shares of a top N", ranked | top_shares, bars((sums / sums.sum())[:4])


def calculations(table: Any) -> Iterator[Case]:
    line: Spec = {"strategy": "line", "date_variable": "date", "category_variable": "region"}
    line |= {"aggregation": "sum:revenue"}
    known: list[tuple[Spec, Callable[[Any], Any]]] = [
        ({}, lambda wide: wide),
        ({"calculate": "running_total"}, lambda wide: wide.cumsum()),
        ({"calculate": "moving_average", "window": 3}, lambda wide: wide.rolling(3).mean()),
        ({"calculate": "change"}, lambda wide: wide.diff()),
        ({"calculate": "percent_change"}, lambda wide: wide.pct_change()),
        ({"calculate": "percent_change", "window": 4}, lambda wide: wide.pct_change(4)),
        ({"calculate": "share"}, lambda wide: wide / wide.sum()),
        ({"calculate": "index"}, lambda wide: 100 * wide / wide.bfill().iloc[0]),
    ]
    for keys, calculated in known:
        for period in ["quarter", "month", "week", "day"]:
            wide = by_period(table, "revenue", period=period)
            yield f"{keys} by {period}", line | keys | {"period": period}, points(calculated(wide))
        wide = by_period(table, "revenue")
        yield f"{keys} with gaps", line | keys | {"missing_periods": "gap"}, points(calculated(wide))
        yield f"{keys} with zeros", line | keys | {"missing_periods": "zero"}, points(calculated(wide.fillna(0)))
        yield f"{keys} of whole months", line | keys | {"partial_periods": "drop"}, points(calculated(wide[1:-1]))
        grouped: Spec = {"strategy": "grouped_bar", "category_variables": ["date"], "group_variable": "region"}
        for period, label in LABELS.items():
            if period != "year" or keys.get("window") != 4:
                spec = grouped | keys | {"aggregation": "sum:revenue", "period": period}
                yield f"{keys} in bars by {period}", spec, points(calculated(by_period(table, "revenue", period=period)), label)

    revenue, cost = by_period(table, "revenue"), by_period(table, "cost")
    ratio: Spec = line | {"aggregation": MARGIN}
    yield "a ratio by month", ratio, points(1 - cost / revenue)
    # West's March 2023 has costs and no revenue.
    moving = 1 - cost.rolling(3).sum() / revenue.fillna(0).rolling(3).sum()
    yield "moving ratio", ratio | {"calculate": "moving_average"}, points(moving)
    running = 1 - cost.cumsum() / revenue.fillna(0).cumsum()
    yield "running ratio", ratio | {"calculate": "running_total"}, points(running)
    moving = revenue.rolling(6).sum() / by_period(table, "revenue", "count").rolling(6).sum()
    average = {"aggregation": "average:revenue", "calculate": "moving_average", "window": 6}
    yield "moving mean", line | average, points(moving)

    yield "as_of alone", line | {"as_of": "2023-06-15"}, points(revenue)
    for as_of, count, unit in [("2024-02-15", 12, "months"), ("2023-12-31", 1, "years"), ("2023-03-05", 6, "weeks")]:
        end = pd.Timestamp(as_of)
        recent = table[(table.date > end - pd.DateOffset(**{unit: count})) & (table.date <= end)]
        last: Spec = {"as_of": as_of, "filter": {"date": {"last": f"{count} {unit}"}}}
        yield f"last {count} {unit}", line | last, points(by_period(recent, "revenue"))

    read = {"unpivot": {"keep": ["region"], "name": "date", "value": "revenue"}}
    yield "unpivot", line | {"data": "wide.csv", "read": read, "calculate": "change"}, points(revenue.diff())


def plotted(binary: Path, folder: Path, spec: Spec) -> dict[tuple[str, ...], float]:
    (folder / "spec.json").write_text(json.dumps({"data": "sales.csv"} | spec))
    command = [str(binary), "render", str(folder / "spec.json"), "--no-system-fonts", "-o", str(folder / "chart.csv")]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{spec} failed:\n{done.stderr}")
    rows = pd.read_csv(folder / "chart.csv", dtype=str).dropna()
    return {tuple(row[:-1]): float(row[-1]) for row in rows.itertuples(index=False)}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--bin", type=Path, default=Path("target/debug/stillplot"))
    binary, table = parser.parse_args().bin, sales()
    passed = failed = 0
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        table.to_csv(folder / "sales.csv", index=False)
        by_period(table, "revenue").round(2).T.to_csv(folder / "wide.csv")
        for case, spec, values in [*formulas(table), *calculations(table)]:
            expected = {key: value for key, value in values.items() if math.isfinite(value)}
            found = plotted(binary, folder, spec)
            wrong = [
                f"  {key}: pandas {expected.get(key)}, drawn {found.get(key)}"
                for key in sorted(expected.keys() | found.keys())
                if not math.isclose(expected.get(key, math.nan), found.get(key, math.nan), rel_tol=1e-9, abs_tol=1e-9)
            ]
            if wrong or not expected:
                failed += 1
                print(case, *wrong[:5], sep="\n")
            else:
                passed += 1
    print(f"{passed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
