"""Threads and forks. A fork happens in an interpreter of its own, where a deadlock can be timed out."""

import os
import signal
import subprocess
import sys
import textwrap
import threading
from concurrent.futures import ThreadPoolExecutor

import polars
import pytest

import stillplot

DEADLOCK_SECONDS = 300
PRELUDE = """
import os, sys, threading, traceback
import stillplot

def in_child(check):
    if (child := os.fork()) == 0:
        try:
            check()
        except BaseException:
            traceback.print_exc()
            os._exit(1)
        os._exit(0)
    assert os.waitpid(child, 0)[1] == 0
"""
needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="this system doesn't fork")


def run(script, *arguments):
    words = [sys.executable, "-c", PRELUDE + textwrap.dedent(script), *arguments]
    with subprocess.Popen(words, start_new_session=True) as process:
        try:
            assert process.wait(DEADLOCK_SECONDS) == 0
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            raise


def test_the_package_imports_nothing_outside_the_standard_library():
    run(
        "assert not {'numpy', 'pandas', 'plotly', 'polars', 'pyarrow', 'pyspark', 'typing_extensions'} & {*sys.modules}"
    )


def test_drawing_releases_the_gil():
    chart = stillplot.figure({"data": [{"y": list(range(5000))}]}, validate=False)
    started, steps = threading.Event(), []

    def draw():
        started.set()
        chart.to_image(scale=3)
        steps.append("drawn")

    # With no switching, this thread runs again only when the other gives the GIL up.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        (thread := threading.Thread(target=draw)).start()
        started.wait()
        steps.append("meanwhile")
        thread.join()
    finally:
        sys.setswitchinterval(interval)
    assert steps == ["meanwhile", "drawn"]


def test_threads_draw_the_same_bytes(examples):
    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(lambda _: stillplot.chart(examples / "bar.toml").to_image("svg"), range(8)))) == 1


@needs_fork
@pytest.mark.parametrize("setup", ["", "del os.memfd_create"], ids=["in memory", "in a file"])
def test_children_and_grandchildren_read_tables_after_their_parents_have(examples, tmp_path, setup):
    polars.read_csv(examples / "seattle-weather.csv").write_parquet(tmp_path / "weather.parquet")
    script = f"""
        {setup}
        spec, parquet, folder = sys.argv[1:]
        made_before = stillplot.chart(spec, parquet)
        expected = made_before.to_image("svg")

        def check():
            assert made_before.to_image("svg") == expected
            assert stillplot.chart(spec).to_image("svg") == expected
            stillplot.write_images(stillplot.chart(spec, parquet), [folder + "/a.svg", folder + "/b.svg"])
            assert open(folder + "/b.svg", "rb").read() == expected

        check()
        in_child(lambda: (check(), in_child(check)))
        check()
    """
    run(script, examples / "bar.toml", tmp_path / "weather.parquet", tmp_path)


@needs_fork
def test_a_fork_while_another_thread_draws():
    script = """
        fig = '{"data": [{"type": "bar", "y": [1, 2]}]}'
        stop = threading.Event()

        def draw():
            while not stop.is_set():
                stillplot.to_image(fig, "svg")

        (thread := threading.Thread(target=draw, daemon=True)).start()
        for _ in range(20):
            in_child(lambda: stillplot.to_image(fig, "svg"))
        stop.set()
        thread.join()
    """
    run(script)
