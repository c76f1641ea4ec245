#!/usr/bin/env python3
"""Time `golden check` of 1,000 unchanged charts beside `batch`, which only draws them."""

import argparse
import json
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

CHARTS, RUNS = 1000, 5


def seconds(*command: str | Path) -> float:
    start = time.perf_counter()
    subprocess.run([*command, "--no-system-fonts"], check=True, capture_output=True)
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", type=Path, default=Path("target/release/stillplot"))
    binary = parser.parse_args().bin
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "charts").mkdir()
        for number in range(CHARTS):
            bars = {"type": "bar", "y": [(number + 1) * month % 97 for month in range(1, 13)]}
            figure = {"data": [bars], "layout": {"title": {"text": f"Chart {number}"}}}
            (folder / f"charts/{number}.json").write_text(json.dumps(figure))
        seconds(binary, "golden", "accept", folder / "charts", "--dir", folder / "baselines")
        runs = [
            (
                seconds(binary, "batch", folder / "charts", "--out-dir", folder / f"out-{run}"),
                seconds(binary, "golden", "check", folder / "charts", "--dir", folder / "baselines"),
            )
            for run in range(RUNS)
        ]
    drawing, checking = (statistics.median(times) for times in zip(*runs, strict=True))
    print(f"drawing {drawing:.2f} s, checking {checking:.2f} s: {checking / drawing:.2f} x the time")


if __name__ == "__main__":
    main()
