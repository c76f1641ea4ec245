"""What only the light wheel does. .ci/run also gives it the tests of figures, databases and Spark."""

import pytest

import stillplot

pytestmark = pytest.mark.skipif(stillplot._native.READS_TABLES, reason="this is the full wheel")

COUNTS = {"strategy": "bar", "category_variables": ["k"], "aggregation": "count"}


@pytest.mark.parametrize(
    "call",
    [
        lambda: stillplot.chart(COUNTS, {"k": ["a"]}),
        lambda: stillplot.chart(COUNTS, [{"k": "a"}]),
        lambda: stillplot.chart(COUNTS | {"data": "sales.csv"}),
        lambda: stillplot.report({"title": "Sales", "blocks": [COUNTS]}, "sales.csv"),
        lambda: stillplot.report({"title": "Sales", "data": "sales.csv", "blocks": [COUNTS]}),
    ],
)
def test_a_table_names_the_package_that_reads_it(call):
    with pytest.raises(stillplot.InputError, match="uninstall `stillplot-light` and install `stillplot`") as caught:
        call()
    assert caught.value.kind == "unsupported"
    assert "Rust" not in str(caught.value)


def test_a_report_without_a_table_is_made():
    report = stillplot.report({"title": "Sales", "blocks": [{"text": "All is well."}]})
    assert b"All is well." in report.to_bytes("html")
