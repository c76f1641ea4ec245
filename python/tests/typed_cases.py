"""Tables of two or three rows that a database stores in a type of its own, and what each must plot.

The session's zone is Europe/Berlin. Every table has `k` (a, b, c), `c` and `v` (1, 2, 4).
"""

from typing import NamedTuple

ZONE = "Europe/Berlin"
INSTANT = "TIMESTAMPTZ"
# The clocks go back between the first two, so that both read 02:30.
AUTUMN = ["2024-10-27 00:30:00+00:00", "2024-10-27 01:30:00+00:00", "2024-10-27 23:30:00+00:00"]
SUMMER = ["2024-07-01 12:00:00+02:00", "2024-07-01 13:00:00+02:00", "2024-07-01 12:00:00+00:00"]
MOMENTS = ["2024-01-01 10:00:00", "2024-01-01 23:30:00.5", "2024-01-02 00:00:00"]
FOREVER = ["2024-01-01", "infinity", "-infinity"]
MARKS = {"strategy": "marks", "x_variable": "c", "y_variables": "sum:v"}
WATERLINE = {"strategy": "waterline", "date_variable": "c", "value_variable": "v", "time_zone": ZONE}


class Case(NamedTuple):
    sql_type: str
    texts: list[str]
    spec: dict
    plotted: str


def bar(category="k", aggregation="sum:v", where=None, declared=None):
    spec = {"strategy": "bar", "category_variables": [category], "aggregation": aggregation}
    return spec | ({} if where is None else {"filter": {"c": where}}) | (declare(declared) if declared else {})


def declare(kind):
    return {"fields": {"c": {"type": kind}}}


def rows(case):
    """The table as a query."""
    cells = zip("abc", case.texts, (1, 2, 4), strict=True)
    return " UNION ALL ".join(f"SELECT '{k}' AS k, CAST('{c}' AS {case.sql_type}) AS c, {v} AS v" for k, c, v in cells)


THREE_HOURS = "2024-07-01 12:00,1|2024-07-01 13:00,2|2024-07-01 14:00,4"
CASES = {
    "waterline": Case(INSTANT, SUMMER, WATERLINE, THREE_HOURS),
    "waterline of text": Case("TEXT", SUMMER, WATERLINE | declare("timestamp"), THREE_HOURS),
    "waterline as the clocks go back": Case(
        INSTANT, AUTUMN, WATERLINE, "2024-10-27 02:30,1|2024-10-27 02:30,2|2024-10-28 00:30,4"
    ),
    "the clocks go back": Case(INSTANT, AUTUMN, MARKS, "2024-10-27 02:30,3|2024-10-28 00:30,4"),
    "a time that comes twice": Case(INSTANT, AUTUMN, bar(where="2024-10-27 02:30"), "a,1|b,2"),
    "from such a time": Case(INSTANT, AUTUMN, bar(where={"min": "2024-10-27 02:15"}), "a,1|b,2|c,4"),
    "until such a time": Case(INSTANT, AUTUMN, bar(where={"max": "2024-10-27 02:45"}), "a,1|b,2"),
    "the day of an instant": Case(INSTANT, AUTUMN, bar("c__day"), "27,3|28,4"),
    "timestamp as a date": Case("TIMESTAMP", MOMENTS, bar(where="2024-01-01", declared="date"), "a,1|b,2"),
    "timestamp as text": Case(
        "TIMESTAMP", MOMENTS, bar("c", declared="text"), f"{MOMENTS[0]},1|{MOMENTS[1]},2|{MOMENTS[2]},4"
    ),
    "text as a float": Case("TEXT", ["1.5", " 10 ", "N/A"], bar(where={"min": 1.7}, declared="float"), "b,2"),
    "text as an integer": Case("TEXT", ["007", "7", "10"], bar("c", declared="integer"), "7,3|10,4"),
    "text as a boolean": Case("TEXT", ["yes", "no", "t"], bar("c", declared="boolean"), "false,2|true,5"),
    "text as a date": Case(
        "TEXT", ["2024-01", "2024-02", "2024-02"], bar(where="2024-02-01", declared="date"), "b,2|c,4"
    ),
    "text with offsets": Case("TEXT", SUMMER, MARKS | declare("timestamp"), "2024-07-01 12:00,5|2024-07-01 13:00,2"),
    "integer as a boolean": Case("INTEGER", ["1", "0", "1"], bar(where=True, declared="boolean"), "a,1|c,4"),
    "integer as a date": Case(
        "INTEGER", ["20240131", "20240201", "20240201"], bar("c__day", declared="date"), "1,6|31,1"
    ),
    "seconds since 1970": Case(
        "BIGINT", ["1704103200", "1704103200", "1704189600"], bar("c__day", declared="timestamp"), "1,3|2,4"
    ),
    "float as text": Case("FLOAT8", ["2", "2.5", "2"], bar("c", declared="text"), "2.0,5|2.5,2"),
    "float32": Case("REAL", ["0.1", "0.2", "0.3"], bar("k", "max:c", where={"max": 0.2}), "a,0.1|b,0.2"),
    "float32 in a list": Case("REAL", ["0.1", "0.2", "0.3"], bar("k", "sum:c", where=[0.1, 0.3]), "a,0.1|c,0.3"),
    "whole decimals": Case("NUMERIC(4, 0)", ["2024", "999", "2024"], bar("c"), "999,2|2024,5"),
    "enum": Case("level", ["high", "low", "high"], bar("c"), "low,2|high,5"),
    "interval": Case("INTERVAL", ["292 seconds", "1 day", "13 months"], bar("k", "sum:c"), "a,292|b,86400|c,34149600"),
    "the year of infinity": Case("DATE", FOREVER, bar("c__year"), "2024,1|(missing),6"),
    "the hour of infinity": Case("TIMESTAMP", FOREVER, bar("c__hour"), "0,1|(missing),6"),
    "infinity on an axis": Case("DATE", FOREVER, MARKS, "2024-01-01,1"),
    "an infinite instant": Case(INSTANT, FOREVER, bar("c__year"), "2024,1|(missing),6"),
    "infinity is after any day": Case("DATE", FOREVER, bar(where={"min": "2030-01-01"}), "b,2"),
    "infinity is after any time": Case("TIMESTAMP", FOREVER, bar(where={"min": "2030-01-01 12:00"}), "b,2"),
}
