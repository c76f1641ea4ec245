"""The installed package is tested against the command, and against the engines of tests/judges/sql.py."""

import json
import os
import subprocess
import warnings
from collections.abc import Callable
from pathlib import Path

import pytest
import sql

import stillplot

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="session")
def examples() -> Path:
    return ROOT / "examples"


@pytest.fixture(scope="session")
def command() -> Callable[..., bytes]:
    """Runs `stillplot`, and returns its standard output."""
    binary = os.environ.get("STILLPLOT_BIN", ROOT / "target/debug/stillplot")
    return lambda *words, stdin=None: (
        subprocess.run([binary, *words], input=stdin, capture_output=True, check=True).stdout
    )


@pytest.fixture(scope="session")
def odd_sales(tmp_path_factory: pytest.TempPathFactory) -> Path:
    path = tmp_path_factory.mktemp("tables") / "sales.csv"
    sql.write_table(path)
    return path


@pytest.fixture(scope="session")
def figure_of(command: Callable[..., bytes]) -> Callable[..., bytes]:
    """The Plotly JSON of a chart. The odd sales hold an infinity, of which only polars warns."""

    def figure(*arguments: object, **keywords: object) -> bytes:
        # The light wheel reads no file, so the command says what the figure should be.
        if not stillplot._native.READS_TABLES and isinstance(arguments[-1], Path):
            spec = json.dumps({**arguments[0], **keywords, "data": str(arguments[-1])}).encode()
            return command("render", "-", "--no-system-fonts", "--format", "json", "-o", "-", stdin=spec)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", stillplot.ChartWarning)
            return stillplot.chart(*arguments, **keywords).to_image("json", system_fonts=False)

    return figure
