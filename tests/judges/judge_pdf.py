"""qpdf and poppler judge the PDFs."""

import json
import re
from pathlib import Path

from common import CHARTS, Bench, run
from PIL import Image


def assert_sound(pdf: Path) -> str:
    """The file is valid, tagged and all vector, with subset fonts. Returns what pdfinfo says of it."""
    assert "No syntax or stream encoding errors" in run("qpdf", "--check", pdf)
    info = run("pdfinfo", pdf)
    assert re.search(r"Tagged: +yes", info) and re.search(r"PDF version: +1\.5", info), info
    assert "CreationDate" not in info, info
    fonts = run("pdffonts", pdf).splitlines()[2:]
    assert fonts and all(re.search(r"yes +yes +yes", font) for font in fonts), (
        f"not embedded, subset and mapped: {fonts}"
    )
    assert not run("pdfimages", "-list", pdf).splitlines()[2:], f"{pdf} holds a bitmap"
    return info


def alt_texts(pdf: Path) -> list[str]:
    objects = json.loads(run("qpdf", "--json", "--json-key=qpdf", pdf))["qpdf"][1].values()
    values = [item["value"] for item in objects if isinstance(item.get("value"), dict)]
    return [value["/Alt"].removeprefix("u:") for value in values if value.get("/S") == "/Figure"]


def chart(bench: Bench, name: str) -> None:
    pdf = bench.chart(name, "pdf")
    assert_sound(pdf)
    assert alt_texts(pdf) == [bench.alt(name)]
    title = Image.open(bench.chart(name, "png")).info["Title"]
    assert title in " ".join(run("pdftotext", pdf, "-").split()), f"{title} can't be copied"
    bench.assert_page_shows(pdf, name)


def report(bench: Bench) -> None:
    for paper, shown in [("letter", "(letter)"), ("a4", "(A4)")]:
        pdf = bench.report("pdf", "--title", "Ten charts", "--subtitle", "One of each kind", "--paper", paper)
        info = assert_sound(pdf)
        assert shown in info and re.search(r"Pages: +5\n", info), info
        assert sorted(alt_texts(pdf)) == sorted(bench.alt(name) for name in CHARTS)
        assert re.match(r'Document\s+H1[^\n]*\s+"Ten charts"', run("pdfinfo", "-struct-text", pdf))
    run("pdftoppm", "-r", "96", "-png", pdf, bench.folder / "report")
