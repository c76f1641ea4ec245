"""`report`: the same files as the command, from any kind of table."""

import email
import email.policy
import pathlib

import duckdb
import pandas as pd
import pytest

import stillplot

EXAMPLES = pathlib.Path(__file__).resolve().parents[2] / "examples/reports"
STATEMENT = EXAMPLES / "statement.toml"
ROWS = [{"customer": "A/B", "email": "a@example.com", "v": 1}, {"customer": "C", "email": None, "v": 2}]
SMALL = {"title": "For {customer}", "mail": {"to": "{email}"}, "blocks": [{"strategy": "kpi", "aggregation": "sum:v"}]}


@pytest.fixture(scope="module")
def from_file():
    return stillplot.report(STATEMENT, each="customer")["Corner Bakery"].to_bytes()


def test_a_data_frame_gives_the_same_statement(from_file):
    reports = stillplot.report(STATEMENT, pd.read_csv(EXAMPLES / "orders.csv"), each="customer")
    assert len(reports) == 5 and reports["Corner Bakery"].title == "Statement for Corner Bakery"
    assert reports["Corner Bakery"].to_bytes() == from_file


def test_a_connection_gives_the_same_statement(from_file):
    connection = duckdb.connect()
    connection.execute("CREATE TABLE orders AS SELECT * FROM read_csv(?)", [str(EXAMPLES / "orders.csv")])
    assert (
        stillplot.report(STATEMENT, connection, table="orders", each="customer")["Corner Bakery"].to_bytes()
        == from_file
    )


def test_keywords_set_the_reports_keys(from_file, tmp_path):
    stillplot.report(STATEMENT, filter={"customer": "Corner Bakery"}).save(tmp_path / "one.pdf")
    assert (tmp_path / "one.pdf").read_bytes() == from_file
    assert b"pdfaid" in stillplot.report(SMALL, ROWS[:1]).to_bytes(pdf_standard="a-2b")


def test_one_that_fails_leaves_the_others(tmp_path):
    reports = stillplot.report(SMALL, ROWS, each="customer")
    with pytest.raises(stillplot.InputError, match="C: the table has no address"):
        reports.save(tmp_path, ["pdf", "eml"], name="bill")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["bill-A-B.eml", "bill-A-B.pdf"]
    message = email.message_from_bytes((tmp_path / "bill-A-B.eml").read_bytes(), policy=email.policy.strict)
    assert (message["To"], message["Subject"]) == ("a@example.com", "For A/B")
    assert reports.save(tmp_path)["C"] == [str(tmp_path / "report-C.pdf")]
