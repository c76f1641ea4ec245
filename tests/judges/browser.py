#!/usr/bin/env python3
"""Headless Chromium uses the page of `stillplot serve`: it builds a chart, saves it and opens it again.

Its screenshots are kept, to be looked at. Needs chromium, and the packages of requirements.txt beside this file.
"""

import argparse
import json
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from common import EXAMPLES, run, served
from playwright.sync_api import Browser, ConsoleMessage, Locator, Page, expect, sync_playwright

VIEWS = EXAMPLES.parent / "tests" / "fixtures" / "views"
TABLES = ["tips", "stocks", "gapminder", "seattle-weather"]
TOKEN = "open-sesame"
MARKUP = "<img src=x onerror=alert(1)>"


@dataclass
class Visit:
    page: Page
    folder: Path

    def settle(self) -> None:
        expect(self.page.locator("#stage")).to_have_attribute("aria-busy", "false")

    def key(self, path: str) -> Locator:
        """The control of a spec's key."""
        return self.page.locator(f'[id="key:{path}"]')

    def press(self, name: str) -> None:
        self.page.get_by_role("button", name=name).first.click()

    def unfold(self, section: str) -> None:
        self.page.locator("summary", has_text=section).click()

    def assert_drawn(self) -> None:
        self.settle()
        assert self.page.locator(".remark.error").all_inner_texts() == [], self.page.url
        self.page.locator("#chart").evaluate("image => image.decode()")

    def download(self, button: str) -> Path:
        self.settle()
        with self.page.expect_download() as coming:
            self.press(button)
        path = self.folder / coming.value.suggested_filename
        coming.value.save_as(path)
        return path

    def open(self, file: Path) -> None:
        self.page.set_input_files("#file", file)
        self.settle()

    def shoot(self, name: str) -> None:
        self.settle()
        assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth"), "it scrolls sideways"
        self.page.screenshot(path=self.folder / f"{name}.screen.png")


def is_fault(said: ConsoleMessage) -> bool:
    """Chromium also logs the refusals that the trials ask for."""
    return said.type in ("error", "warning") and "status of 4" not in said.text


@contextmanager
def visited(browser: Browser, address: str, folder: Path, phone: bool = False) -> Iterator[Visit]:
    """The page, which must ask nothing of another server, and neither throw nor break its own policy."""
    width, height = (375, 740) if phone else (1360, 860)
    page = browser.new_page(viewport={"width": width, "height": height}, has_touch=phone, is_mobile=phone)
    complaints: list[str] = []
    page.on("pageerror", lambda error: complaints.append(str(error)))
    page.on("dialog", lambda dialog: complaints.append(dialog.message))
    page.on("console", lambda said: complaints.append(said.text) if is_fault(said) else None)
    page.on("request", lambda request: None if address in request.url else complaints.append(request.url))
    page.goto(address)
    try:
        yield Visit(page, folder)
    finally:
        page.close()
        assert not complaints, complaints


def build(visit: Visit) -> None:
    page = visit.page
    visit.assert_drawn()
    visit.shoot("opening")
    first = visit.key("category_variables[0]")
    assert first.locator("option").all_inner_texts() == ["sex", "smoker", "day", "time", "size"]

    # The keyboard stays with a row as it is added and moved.
    visit.key("category_variables:add").press("Enter")
    expect(visit.key("category_variables[1]")).to_be_focused()
    page.keyboard.type("time")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(first).to_have_value("time")
    expect(visit.key("category_variables[0]:Lower")).to_be_focused()
    visit.key("aggregation.function").select_option("Formula")
    visit.key("aggregation.formula").fill("sum(tip) / sum(total_bill)")
    expect(page.locator("#chart")).to_have_attribute("alt", re.compile("Tip / total bill"))
    visit.shoot("formula")
    visit.key("aggregation.function").select_option("Sum")
    visit.key("aggregation.field").select_option("tip")

    visit.unfold("Options")
    page.get_by_role("switch", name="Horizontal").check()
    visit.key("others_top_n").fill("0")
    expect(page.locator('[data-path="others_top_n"] .error')).to_contain_text("a whole number of 1 or more")
    expect(visit.key("others_top_n")).to_have_attribute("aria-invalid", "true")
    visit.shoot("error")
    visit.key("others_top_n").clear()
    visit.unfold("Options")

    visit.unfold("Labels")
    visit.key("title").fill("Tips & takings")
    visit.key("caption").fill(MARKUP)
    expect(page.locator("figcaption")).to_have_text(MARKUP)
    visit.unfold("Guides")
    visit.press("Add reference line")
    visit.key("reference_lines[0].x").fill("200")
    visit.unfold("Colours")
    visit.press("Add rule")
    visit.press("Add rule")
    visit.key("color_rules[1].selector.type").select_option("Max value")
    visit.press("Remove rule 1")
    visit.press("Add colour")
    visit.key("color_rules[0].assigner.anchor_colors[0]").fill("secondary_color_normal")
    visit.unfold("Theme")
    visit.key("theme").select_option("Dark")
    visit.key("locale").fill("fr")
    visit.assert_drawn()
    visit.shoot("built")


def save_and_reopen(visit: Visit, binary: Path) -> None:
    page, saved = visit.page, visit.download("Save spec")
    assert json.loads(saved.read_text()) == {
        "strategy": "bar",
        "data": "tips.csv",
        "category_variables": ["time", "day"],
        "aggregation": {"function": "sum", "field": "tip"},
        "horizontal": True,
        "title": "Tips & takings",
        "caption": MARKUP,
        "reference_lines": [{"x": 200}],
        "color_rules": [
            {
                "selector": {"type": "max_value"},
                "assigner": {"type": "by_category", "anchor_colors": ["secondary_color_normal"]},
            }
        ],
        "theme": "dark",
        "locale": "fr",
    }
    shutil.copy(EXAMPLES / "tips.csv", visit.folder)
    for button in ("SVG", "PNG", "PDF", "Numbers"):
        theirs = visit.download(button)
        ours = theirs.with_stem("command")
        run(binary, "render", saved, "-o", ours, "--no-system-fonts", "--scale", "2" if button == "PNG" else "1")
        assert theirs.read_bytes() == ours.read_bytes(), f"the page's {button} is not the command's"

    picture = visit.download("SVG").read_bytes()
    page.reload()
    assert visit.download("SVG").read_bytes() == picture, "the address lost something"
    visit.key("data").select_option("stocks")
    visit.assert_drawn()
    expect(page.get_by_role("radio", name="Line", exact=True)).to_be_checked()
    visit.open(saved)
    expect(visit.key("title")).to_have_value("Tips & takings")
    assert visit.download("SVG").read_bytes() == picture, "the saved spec lost something"


def open_others(visit: Visit) -> None:
    for file in [*sorted(VIEWS.glob("*.json")), EXAMPLES / "guides.toml"]:
        visit.open(file)
        visit.assert_drawn()
    wrong = visit.folder / "wrong.json"
    wrong.write_text(json.dumps({"strategy": "bar", "data": MARKUP}))
    visit.open(wrong)
    expect(visit.page.locator("#remarks .error")).to_contain_text(MARKUP)


def try_every_strategy(visit: Visit) -> None:
    """Each opens on a chart, with the first table that has the fields for it."""
    visit.settle()
    left = set(visit.page.get_by_role("radio").evaluate_all("radios => radios.map(radio => radio.value)"))
    for table in TABLES:
        visit.key("data").select_option(table)
        visit.assert_drawn()
        for name in sorted(left):
            if visit.key(f"strategy:{name}").is_enabled():
                visit.key(f"strategy:{name}").check()
                visit.assert_drawn()
                left.remove(name)
    assert not left, left


def on_a_phone_with_a_token(visit: Visit) -> None:
    for token in ("wrong", TOKEN):
        visit.page.get_by_role("textbox", name="Token").fill(token)
        visit.page.keyboard.press("Enter")
    visit.assert_drawn()
    visit.shoot("phone")
    visit.unfold("Options")
    visit.page.get_by_role("switch", name="Display values").tap()
    expect(visit.page.locator("#chart")).to_be_in_viewport()
    visit.shoot("phone-options")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", type=Path, default=Path("target/debug/stillplot"))
    parser.add_argument("--out", type=Path, default=Path("target/browser"), help="gets the screenshots and downloads")
    arguments = parser.parse_args()
    binary, folder = arguments.bin.resolve(), arguments.out.resolve()
    folder.mkdir(parents=True, exist_ok=True)
    tables = [EXAMPLES / f"{name}.csv" for name in TABLES]
    expect.set_options(timeout=30_000)
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"), args=["--no-sandbox"])
        with served(binary, *tables) as address:
            with visited(browser, address, folder) as visit:
                build(visit)
                save_and_reopen(visit, binary)
                open_others(visit)
            with visited(browser, address, folder) as visit:
                try_every_strategy(visit)
        with served(binary, tables[0], "--token", TOKEN) as address, visited(browser, address, folder, True) as visit:
            on_a_phone_with_a_token(visit)
    print(f"The page passed. Its screenshots are in {folder}")


if __name__ == "__main__":
    main()
