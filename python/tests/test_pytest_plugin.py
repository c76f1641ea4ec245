"""The `golden` fixture, in runs of pytest of its own."""

import os
import pathlib
import re
import subprocess
import sys

import pytest

DOCS = pathlib.Path(__file__).resolve().parents[2] / "docs/golden-images.md"
TESTS = """
import os, pytest, stillplot

def bars(april=118.2, color="red"):
    return {"data": [{"type": "bar", "x": ["Mar", "Apr"], "y": [90, april], "marker": {"color": color}}]}

def test_numbers(golden):
    golden(bars(april=float(os.environ.get("APRIL", 118.2))))
    golden(stillplot.to_image(bars(), system_fonts=False))

class TestLook:
    @pytest.mark.parametrize("name", ["a/b", "a b"])
    def test_color(self, golden, name):
        golden(stillplot.figure(bars(color=os.environ.get("COLOR", "red"))))

def test_report(golden):
    golden(stillplot.report({"blocks": [{"text": "One"}, {"page_break": True}, {"text": "Two"}]}), "statement")
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "test_charts.py").write_text(TESTS)

    def run(*arguments, **variables):
        environment = {name: value for name, value in os.environ.items() if name != "CI"} | variables
        command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", "--rootdir=.", *arguments]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False)
        return done.stdout + done.stderr

    return run


@pytest.mark.parametrize("workers", [[], ["-n", "2"]], ids=["alone", "xdist"])
def test_accepting_failing_and_unused_baselines(run, tmp_path, workers):
    folder, page = tmp_path / "__golden__/test_charts", tmp_path / "golden-failures.html"
    assert "6 accepted" in run(*workers, "--stillplot-accept")
    names = sorted(re.sub(r"-[0-9a-f]{8}", "-HASH", path.stem) for path in folder.iterdir())
    pages = ["test_report.statement-page-1", "test_report.statement-page-2"]
    assert names == ["TestLook.test_color-a-b-HASH"] * 2 + ["test_numbers", "test_numbers.2", *pages]

    (folder / "test_gone.png").write_bytes(b"")
    said = run(*workers, APRIL="123.4", COLOR="blue")
    assert "test_numbers: Apr: 118.2 → 123.4" in said and "only the look moved" in said and "3 failed, 1 passed" in said
    assert re.findall(r"unused baseline: (\S+)", said) == ["__golden__/test_charts/test_gone.png"]
    assert page.read_text().count("<section>") == 3 and not list(folder.glob("*.html"))

    assert "1 failed, 3 passed" in run(*workers, "--stillplot-look-only", APRIL="123.4", COLOR="blue")
    said = run(*workers, "-k", "not report", COLOR="blue")
    assert "3 passed" in said and "unused" not in said and not page.exists()


def test_ci_never_accepts(run, tmp_path):
    assert "never accepted where CI is set" in run("--stillplot-accept", CI="true")
    assert not (tmp_path / "__golden__").exists()


def test_the_recipe(run, tmp_path):
    (tmp_path / "test_charts.py").write_text(re.search(r"```python\n(.*?)```", DOCS.read_text(), re.DOTALL)[1])
    assert "1 failed" in run() and "1 accepted" in run("--stillplot-accept") and "1 passed" in run()
