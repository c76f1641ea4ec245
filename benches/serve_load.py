#!/usr/bin/env python3
"""Loads `stillplot serve` on loopback, with bad requests mixed in, and compares it with `stillplot batch`.

Both draw the same specs. A good request fails unless it gets the very bytes that the batch wrote. The run fails
below half of the batch's throughput, on any wrong answer, or if memory grows. It reads memory from Linux's /proc.
"""

import argparse
import asyncio
import itertools
import json
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

TABLE = Path(__file__).resolve().parents[1] / "examples" / "seattle-weather.csv"
MEASURES = ["precipitation", "temp_max", "temp_min", "wind"]
SHAPES: list[dict[str, object]] = [
    {"strategy": "bar", "category_variables": ["date__month"]},
    {"strategy": "grouped_bar", "category_variables": ["date__year"], "group_variable": "weather"},
    {"strategy": "line", "date_variable": "date"},
    {"strategy": "pie", "category_variables": ["weather"]},
    {"strategy": "heatmap", "x_category_variables": ["date__month"], "y_category_variables": ["date__year"]},
]
BAD_EVERY = 10
MEMORY_SAMPLES = 12
LEAST_RATIO = 0.5
# From the second third of the run to the last. The first fills the caches.
MOST_GROWTH = 0.05


@dataclass(frozen=True)
class Request:
    wire: bytes
    status: int
    image: bytes | None = None


@dataclass
class Tally:
    """Counts by whether the request was good, and whether its answer was right."""

    answers: Counter[tuple[bool, bool]] = field(default_factory=Counter)
    megabytes: list[float] = field(default_factory=list)


def spec(number: int, data: str) -> dict[str, object]:
    aggregation = {"function": "max", "field": MEASURES[number % len(MEASURES)]}
    return {**SHAPES[number % len(SHAPES)], "data": data, "aggregation": aggregation, "title": f"Chart {number}"}


def post(body: object, target: str = "/render?format=png", host: str = "localhost", length: int | None = None) -> bytes:
    content = body if isinstance(body, bytes) else json.dumps(body).encode()
    head = f"POST {target} HTTP/1.1\r\nHost: {host}\r\nContent-Length: {length or len(content)}\r\n\r\n"
    return head.encode() + content


def bad_requests() -> list[Request]:
    good = spec(0, TABLE.stem)
    return [
        Request(post(b'{"strategy": "bar", '), 400),
        Request(post(b"\xff\xfe\x00" * 99), 400),
        Request(post(b"[" * 5000), 413),
        Request(post({**good, "aggregation": "sum:nothing"}), 400),
        Request(post({**good, "data": TABLE.name}), 400),
        Request(post({**good, "theme": "brand.toml"}), 400),
        Request(post(good, "/render?format=gif"), 400),
        Request(post(good, host="other.test"), 403),
        Request(post(good, "/nowhere"), 404),
        Request(post(good, "/render?scale=100"), 413),
        Request(post(b"", length=1 << 30), 413),
    ]


def run_batch(binary: Path, charts: int) -> tuple[float, list[Request]]:
    """The batch's charts a second, and a request for each of its charts."""
    with tempfile.TemporaryDirectory() as scratch:
        files = [Path(scratch, f"{number}.json") for number in range(charts)]
        for number, file in enumerate(files):
            file.write_text(json.dumps(spec(number, str(TABLE))))
        command: list[str | Path] = [binary, "batch", *files, "--out-dir", f"{scratch}/out", "--no-system-fonts"]
        start = time.perf_counter()
        batch = subprocess.run(command, capture_output=True, text=True, check=False)
        rate = charts / (time.perf_counter() - start)
        if batch.returncode:
            sys.exit(f"the batch failed: {batch.stderr}")
        images = (Path(scratch, "out", f"{number}.png").read_bytes() for number in range(charts))
        return rate, [Request(post(spec(number, TABLE.stem)), 200, image) for number, image in enumerate(images)]


def mixed(good: list[Request]) -> Iterator[Request]:
    goods, bads = itertools.cycle(good), itertools.cycle(bad_requests())
    return (next(goods if turn % BAD_EVERY else bads) for turn in itertools.count(1))


async def is_answered(request: Request, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> bool:
    try:
        writer.write(request.wire)
        head = await reader.readuntil(b"\r\n\r\n")
        body = await reader.readexactly(int(head.partition(b"content-length: ")[2].partition(b"\r")[0]))
        is_expected = body == request.image if request.image else "message" in json.loads(body)["error"]
        return int(head[9:12]) == request.status and is_expected
    except (OSError, EOFError, ValueError, KeyError):
        return False


async def client(port: int, requests: Iterator[Request], end: float, tally: Tally) -> None:
    while time.perf_counter() < end:
        reader, writer = await asyncio.open_connection("127.0.0.1", port, limit=1 << 20)
        for request in requests:
            is_right = await is_answered(request, reader, writer)
            tally.answers[request.image is not None, is_right] += 1
            # A server may close a connection whose body it has not read.
            if not is_right or request.status > 400 or time.perf_counter() >= end:
                break
        writer.close()


async def watch_memory(process: int, seconds: float, tally: Tally) -> None:
    for _ in range(MEMORY_SAMPLES):
        await asyncio.sleep(seconds / MEMORY_SAMPLES)
        status = await asyncio.to_thread(Path(f"/proc/{process}/status").read_text)
        tally.megabytes.append(int(status.partition("VmRSS:")[2].split()[0]) / 1024)


async def load(port: int, process: int, requests: Iterator[Request], seconds: float, connections: int) -> Tally:
    tally, end = Tally(), time.perf_counter() + seconds
    clients = (client(port, requests, end, tally) for _ in range(connections))
    await asyncio.gather(watch_memory(process, seconds, tally), *clients)
    return tally


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", type=Path, default=Path("target/release/stillplot"))
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--charts", type=int, default=3000, help="the specs of the batch, which the load repeats")
    parser.add_argument("--connections", type=int, default=16)
    arguments = parser.parse_args()
    batch_rate, good = run_batch(arguments.bin, arguments.charts)
    command = [arguments.bin, "serve", TABLE, "--port", "0", "--no-system-fonts"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            assert server.stdout
            port, start = int(server.stdout.readline().strip("/\n").rpartition(":")[2]), time.perf_counter()
            tally = asyncio.run(load(port, server.pid, mixed(good), arguments.seconds, arguments.connections))
            rate = tally.answers[True, True] / (time.perf_counter() - start)
        finally:
            server.terminate()
    third = MEMORY_SAMPLES // 3
    growth = max(tally.megabytes[-third:]) / max(tally.megabytes[third:-third]) - 1
    failed, misjudged = tally.answers[True, False], tally.answers[False, False]
    print(f"batch          {batch_rate:.0f} charts/s")
    print(f"serve          {rate:.0f} charts/s, {rate / batch_rate:.2f} of the batch's")
    print(f"good requests  {tally.answers[True, True] + failed}, {failed} failed")
    print(f"bad requests   {tally.answers[False, True] + misjudged}, {misjudged} wrongly answered")
    print(f"memory, MiB    {' '.join(f'{size:.0f}' for size in tally.megabytes)} ({growth:+.1%} in the last third)")
    print(f"exit status    {server.returncode}")
    holds = rate >= LEAST_RATIO * batch_rate and growth <= MOST_GROWTH
    return 0 if holds and not (failed or misjudged or server.returncode) else 1


if __name__ == "__main__":
    sys.exit(main())
