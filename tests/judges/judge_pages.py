"""Headless Chromium opens the web pages and the mail's body."""

import base64
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import judge_mail
from common import CHARTS, EXAMPLES, SCALE, Bench, assert_alike
from playwright.sync_api import Page, sync_playwright

DESKTOP, PHONE = 1280, 375


@contextmanager
def opened(file: Path, scale: int = 1) -> Iterator[Page]:
    """The page, which must ask for no other file, log no error, and fit a phone as well as a desktop."""
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"), args=["--no-sandbox"])
        page = browser.new_page(viewport={"width": DESKTOP, "height": 800}, device_scale_factor=scale, offline=True)
        complaints: list[str] = []
        page.on("console", lambda message: complaints.append(message.text))
        page.on("request", lambda request: None if request.url == file.as_uri() else complaints.append(request.url))
        page.goto(file.as_uri())
        for width in (PHONE, DESKTOP):
            page.set_viewport_size({"width": width, "height": 800})
            assert page.evaluate("document.documentElement.scrollWidth") <= width, f"it scrolls sideways at {width}"
            page.screenshot(path=f"{file}.{width}.png", full_page=True, scale="css")
        assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
        yield page
        assert not complaints, complaints
        browser.close()


def report(bench: Bench) -> None:
    file = bench.report("html", "--title", "Ten charts", "--subtitle", "One of each kind")
    with opened(file, SCALE) as page:
        assert page.title() == page.inner_text("h1") == "Ten charts"
        ids = page.evaluate("[...document.querySelectorAll('[id]')].map(element => element.id)")
        assert len(ids) == len(set(ids)), "two charts share an id"
        for name, chart in zip(CHARTS, page.locator("svg[role=img]").all(), strict=True):
            assert chart.locator("desc").text_content() == bench.alt(name)
            # On whole pixels, as in the PNG.
            chart.evaluate("svg => svg.style = 'position: fixed; left: 0; top: 0'")
            chart.screenshot(path=bench.folder / f"{name}.chromium.png")
            chart.evaluate("svg => svg.style = 'display: none'")
            ours, size = (
                bench.folder / f"{name}.column.png",
                f"{chart.get_attribute('width')}x{chart.get_attribute('height')}",
            )
            bench.stillplot("render", EXAMPLES / f"{name}.toml", "-o", ours, "--size", size, "--scale", str(SCALE))
            assert_alike(bench.folder / f"{name}.chromium.png", ours)


def mail(bench: Bench) -> None:
    message, file = judge_mail.message(bench), bench.folder / "mail.html"
    html = judge_mail.body(message, "html")
    for address, picture in judge_mail.pictures(message).items():
        html = html.replace(address, f"data:image/png;base64,{base64.b64encode(picture).decode()}")
    file.write_text(html, encoding="utf-8")
    with opened(file) as page:
        assert page.inner_text("h1") == judge_mail.TITLE
        assert page.evaluate("[...document.images].map(image => image.width)") == [600] * len(CHARTS)


def golden_failures(bench: Bench) -> None:
    bar, pie = EXAMPLES / "bar.toml", EXAMPLES / "pie.toml"
    baselines, file = bench.folder / "baselines", bench.folder / "golden-failures.html"
    bench.stillplot("golden", "accept", bar, "--dir", baselines)
    # In French the months and the decimal sign change, and the pie has no baseline.
    said = bench.stillplot("golden", "check", bar, pie, "--dir", baselines, "--page", file, "--locale", "fr", status=1)
    assert "0 passed, 2 failed" in said, said
    with opened(file) as page:
        assert page.locator("h2").all_inner_texts() == ["bar", "pie"]
        assert page.locator("figcaption").all_inner_texts() == ["Expected", "Actual", "Difference", "Actual"]
        assert "pixels differ" in page.inner_text("section p")
