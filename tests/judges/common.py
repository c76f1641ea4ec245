"""What the judges share: the charts under trial, running programs, and comparing pictures."""

import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PIL import Image, ImageFilter

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
CHARTS = [
    "bar",
    "grouped_bar",
    "line",
    "categorical_line",
    "pie",
    "sunburst",
    "heatmap",
    "boxplot",
    "grouped_boxplot",
    "choropleth_map",
]
# Pictures are compared at twice the canvas's 96 dpi.
SCALE = 2
# Painters differ in how they smooth an edge, so a pixel may be this far, of 255, from the other's nearest pixels.
LEVELS = 64
# About the ink of one small letter.
MOST_STRAYS = 60


def run(*command: str | Path, status: int = 0) -> str:
    """What a program prints. It must exit with `status`, and on success complain of nothing."""
    done = subprocess.run(command, capture_output=True, text=True, timeout=600, check=False)
    assert done.returncode == status and (status or not done.stderr), f"{command}: {done.stdout}{done.stderr}"
    return done.stdout


@contextmanager
def served(binary: Path, *arguments: str | Path, port: str = "0") -> Iterator[str]:
    """The address of a server, which must end cleanly."""
    command: list[str | Path] = [binary, "serve", *arguments, "--port", port, "--no-system-fonts"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            assert server.stdout
            yield server.stdout.readline().strip()
        finally:
            server.terminate()
    assert server.returncode == 0


@dataclass(frozen=True)
class Bench:
    """The command under trial, and the folder in which the evidence is kept."""

    binary: Path
    folder: Path

    def stillplot(self, *arguments: str | Path, status: int = 0) -> str:
        return run(self.binary, *arguments, "--no-system-fonts", status=status)

    def chart(self, name: str, extension: str) -> Path:
        """An example as PNG at `SCALE`, or as SVG or PDF."""
        path = self.folder / f"{name}.{extension}"
        if not path.exists():
            self.stillplot(
                "render", EXAMPLES / f"{name}.toml", "-o", path, "--scale", str(SCALE if extension == "png" else 1)
            )
        return path

    def report(self, extension: str, *options: str) -> Path:
        """All the examples as one report."""
        path = self.folder / f"report.{extension}"
        self.stillplot("report", *(EXAMPLES / f"{name}.toml" for name in CHARTS), "-o", path, *options)
        return path

    def alt(self, name: str) -> str:
        return str(Image.open(self.chart(name, "png")).info["Description"])

    def size(self, name: str) -> tuple[int, int]:
        """The canvas of an example, in CSS pixels."""
        width, height = Image.open(self.chart(name, "png")).size
        return width // SCALE, height // SCALE

    def assert_page_shows(self, pdf: Path, name: str) -> None:
        # poppler snaps strokes to whole pixels, where we smooth them. Painted finer and reduced, they are smooth too.
        run("pdftoppm", "-r", str(96 * SCALE * 2), "-singlefile", pdf, f"{pdf}.page")
        fine = Path(f"{pdf}.page.ppm")
        with Image.open(fine) as page:
            page.reduce(2).save(f"{pdf}.page.png")
        fine.unlink()
        assert_alike(Path(f"{pdf}.page.png"), self.chart(name, "png"))


def assert_alike(picture: Path, our_png: Path) -> None:
    theirs, ours = (Image.open(path).convert("RGB") for path in (picture, our_png))
    assert all(abs(a - b) <= 1 for a, b in zip(theirs.size, ours.size)), f"{picture}: {theirs.size}, {ours.size}"
    theirs = theirs.crop((0, 0, min(theirs.width, ours.width), min(theirs.height, ours.height)))
    ours = ours.crop((0, 0, *theirs.size))
    count = strays(theirs, ours) + strays(ours, theirs)
    assert count <= MOST_STRAYS, f"{picture}: {count} pixels are not as in our PNG"


def strays(picture: Image.Image, other: Image.Image) -> int:
    """The count of pixels that nothing within one step of them in `other` accounts for."""
    pixels = np.asarray(picture, dtype=int)
    least, most = (
        np.asarray(other.filter(near(3)), dtype=int) for near in (ImageFilter.MinFilter, ImageFilter.MaxFilter)
    )
    return int(((pixels < least - LEVELS) | (pixels > most + LEVELS)).any(axis=2).sum())
