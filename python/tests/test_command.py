"""The `stillplot` command of the wheel behaves as the one that cargo builds."""

import json
import os
import signal
import subprocess
import sys

COMMAND = [sys.executable, "-m", "stillplot"]
FIGURE = json.dumps({"data": [{"type": "bar", "x": ["a", "b"], "y": [1, 2]}]}).encode()


def run(*words, stdin=FIGURE):
    return subprocess.run([*COMMAND, *words], input=stdin, capture_output=True, check=False)


def test_it_writes_the_same_bytes_to_stdout(command):
    words = ["render", "-", "--format", "png", "-o", "-"]
    assert run(*words).stdout == command(*words, stdin=FIGURE)


def test_it_has_its_own_name_and_exit_statuses():
    assert b"Usage: stillplot " in run("--help").stdout
    failed = run("render", "-", "--format", "png", "-o", "-", stdin=b"{")
    assert (failed.returncode, failed.stderr[:6]) == (1, b"error:")
    assert run("render", "--no-such-flag").returncode == 2


def test_a_file_name_need_not_be_utf8(tmp_path):
    path = os.fsencode(tmp_path) + b"/caf\xe9.svg"
    assert run("render", "-", "-o", path).returncode == 0
    assert os.path.getsize(path) > 0


def test_ctrl_c_stops_it_at_once(tmp_path):
    os.mkfifo(pipe := tmp_path / "figure.json")
    process = subprocess.Popen(
        [*COMMAND, "render", pipe, "-o", tmp_path / "chart.png"],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # noqa: PLW1509
    )
    # This opens when the command has started to read.
    with open(pipe, "wb"):
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=20) == -signal.SIGINT
