#!/usr/bin/env python3
"""Install each file of a release in an empty folder, as a user would, and draw with it.

    check_release.py [--dev] target/dist/*

Every file must draw the same bytes, and unless --dev is given, keep to its size.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

# A guard against growth. The aim is 70 MB, which the program does not meet: see docs/performance.md.
MOST_BYTES_OF_PROGRAM = 85_000_000
MOST_BYTES_OF_LIGHT_WHEEL = 12_000_000

FIGURE = {"data": [{"type": "bar", "x": ["North", "South"], "y": [3, 5]}], "layout": {"title": {"text": "Sales"}}}
TABLE = "region,revenue\nNorth,1\nNorth,2\nSouth,5\n"
BAR = ["bar", "sales.csv", "--category", "region", "--value", "sum:revenue"]

PYTHON_FIGURE = "import stillplot; stillplot.figure(open('figure.json').read()).save('python.png')"
PYTHON_TABLE = """import stillplot
spec = {"strategy": "bar", "category_variables": ["region"], "aggregation": "sum:revenue"}
stillplot.chart(spec, "sales.csv").save("python-table.png")
"""
NODE_FIGURE = """import fs from "node:fs"; import { render } from "stillplot";
const { bytes } = await render(JSON.parse(fs.readFileSync("figure.json", "utf8")), { format: "png" });
fs.writeFileSync("figure.png", bytes);
"""


def require(holds: object, fault: str) -> None:
    if not holds:
        raise SystemExit(f"error: {fault}")


def run(*words: str | Path, status: int = 0) -> str:
    """Its output and its messages."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "STILLPLOT"))}
    done = subprocess.run(words, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, env=environment, check=False)
    output = done.stdout.decode(errors="replace")
    require(done.returncode == status, f"{words} ended with {done.returncode}, and not {status}:\n{output}")
    return output


def same(first: str, second: str) -> None:
    require(Path(first).read_bytes() == Path(second).read_bytes(), f"{first} and {second} differ")


def try_command(command: str | Path, reads_tables: bool) -> None:
    run(command, "render", "figure.json", "-o", "figure.png", "-o", "figure.pdf")
    require(Path("figure.pdf").read_bytes().startswith(b"%PDF"), "figure.pdf is no PDF")
    run(command, "--no-such-flag", status=2)
    if reads_tables:
        run(command, *BAR, "-o", "table.png", "-o", "table.csv")
        rows = Path("table.csv").read_text().splitlines()[1:]
        require(sorted(rows) == ["North,3", "South,5"], f"the sums are wrong: {rows}")
    else:
        for words, status in (([*BAR, "-o", "table.png"], 1), (["serve"], 2)):
            require("install `stillplot`" in run(command, *words, status=status), f"{words} names no package")


def try_archive(file: Path) -> int:
    shutil.unpack_archive(file, "unpacked")
    [command] = Path("unpacked").resolve().glob("*/stillplot*")
    try_command(command, reads_tables=True)
    return command.stat().st_size


def try_wheel(file: Path, is_light: bool) -> int:
    run(sys.executable, "-m", "venv", "venv")
    scripts = Path("venv/Scripts" if os.name == "nt" else "venv/bin").resolve()
    python = scripts / "python"
    run(python, "-m", "pip", "install", "--no-index", file)
    try_command(scripts / "stillplot", reads_tables=not is_light)
    run(python, "-c", PYTHON_FIGURE)
    same("figure.png", "python.png")
    if is_light:
        require("install `stillplot`" in run(python, "-c", PYTHON_TABLE, status=1), "`chart` names no package")
    else:
        run(python, "-c", PYTHON_TABLE)
        same("table.png", "python-table.png")
    with zipfile.ZipFile(file) as wheel:
        return max(member.file_size for member in wheel.infolist())


def try_npm(file: Path) -> int:
    Path("package.json").write_text("{}")
    run(shutil.which("npm") or "npm", "install", "--no-audit", "--no-fund", file)
    run("node", "--input-type=module", "--eval", NODE_FIGURE)
    return max(path.stat().st_size for path in Path("node_modules").rglob("*.wasm"))


def check(file: Path, is_dev: bool) -> bytes:
    """Tries the file in the working folder, and gives its picture of the figure."""
    Path("figure.json").write_text(json.dumps(FIGURE))
    Path("sales.csv").write_text(TABLE)
    is_light, packed = file.name.startswith("stillplot_light"), file.stat().st_size
    if file.suffix == ".whl":
        program = try_wheel(file, is_light)
    else:
        program = try_npm(file) if file.suffix == ".tgz" else try_archive(file)
    picture = Path("figure.png").read_bytes()
    require(picture.startswith(b"\x89PNG"), "figure.png is no PNG")
    print(f"{file.name} draws. It is {packed / 1e6:.1f} MB, and its program {program / 1e6:.1f} MB.")
    if not is_dev:
        require(program <= MOST_BYTES_OF_PROGRAM, f"the program is over {MOST_BYTES_OF_PROGRAM:,} bytes")
        require(not is_light or packed < MOST_BYTES_OF_LIGHT_WHEEL, f"it is over {MOST_BYTES_OF_LIGHT_WHEEL:,} bytes")
    return picture


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+", type=lambda name: Path(name).resolve())
    parser.add_argument("--dev", action="store_true", help="the files are unoptimised, and may have any size")
    args = parser.parse_args()
    start, pictures = Path.cwd(), set()
    for file in args.files:
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            try:
                pictures.add(check(file, args.dev))
            finally:
                os.chdir(start)
    require(len(pictures) == 1, "the files draw the same figure differently")


if __name__ == "__main__":
    main()
