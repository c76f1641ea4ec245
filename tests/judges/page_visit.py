"""What the trials of the page share: a server, and a visit to it in a browser."""

import csv
import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from playwright.sync_api import ConsoleMessage, Locator, Page, expect


@dataclass
class Visit:
    page: Page
    binary: Path
    folder: Path
    axe: Path
    address: str

    def go(self, address: str) -> None:
        """As in a new tab, which knows nothing but the address."""
        self.page.goto("about:blank")
        self.page.goto(address)

    def settle(self) -> None:
        expect(self.page.locator("#stage")).to_have_attribute("aria-busy", "false")

    def key(self, path: str) -> Locator:
        """The control of a spec's key."""
        return self.page.locator(f'[id="key:{path}"]')

    def pick(self, path: str, option: str) -> None:
        self.key(path).select_option(option)
        self.settle()

    def tick(self, path: str, label: str) -> None:
        self.key(path).get_by_role("checkbox", name=label, exact=True).click()
        self.settle()

    def chart(self, strategy: str) -> None:
        self.key(f"strategy:{strategy}").check()
        self.settle()

    def press(self, name: str) -> None:
        self.page.get_by_role("button", name=name).first.click()

    def unfold(self, section: str) -> None:
        self.page.locator("summary", has_text=section).click()

    def back(self) -> None:
        self.page.evaluate(
            "new Promise((done) => { addEventListener('popstate', () => done(), { once: true }); history.back(); })"
        )
        self.settle()

    def assert_drawn(self) -> None:
        self.settle()
        errors = self.page.locator(".remark.error:visible").all_inner_texts()
        assert errors == [], (errors, self.page.url)
        self.page.locator("#chart").evaluate("image => image.decode()")

    def assert_refused(self, path: str, words: str) -> None:
        """The error marks its field, can be seen from anywhere, and holds back every file."""
        self.settle()
        field = self.page.locator(f'[data-path="{path}"]')
        expect(field.locator(".error")).to_contain_text(words)
        expect(field.locator("[aria-invalid]")).to_have_count(1)
        expect(self.page.locator("#errors .error")).to_be_in_viewport(ratio=1)
        for button in ("Save spec", "Numbers", "PNG"):
            expect(self.page.get_by_role("button", name=button)).to_be_disabled()

    def download(self, button: str) -> Path:
        """It doesn't wait for the preview, as a user wouldn't."""
        expect(self.page.get_by_role("button", name=button)).to_be_enabled()
        with self.page.expect_download() as coming:
            self.press(button)
        path = self.folder / coming.value.suggested_filename
        coming.value.save_as(path)
        return path

    def spec(self) -> Any:
        return json.loads(self.download("Save spec").read_text())

    def numbers(self) -> list[list[str]]:
        """The plotted numbers, without their header."""
        return list(csv.reader(self.download("Numbers").read_text("utf-8-sig").splitlines()))[1:]

    def open(self, file: Path) -> None:
        self.page.set_input_files("#file", file)
        self.settle()

    def shoot(self, name: str) -> None:
        self.settle()
        assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth"), "it scrolls sideways"
        self.page.screenshot(path=self.folder / f"{name}.screen.png")

    def audit(self) -> None:
        """axe-core finds nothing against WCAG or its own best practices."""
        self.page.evaluate(f"() => {{ {self.axe.read_text()} }}")
        found = self.page.evaluate("async () => (await axe.run({ preload: false })).violations")
        assert not found, [(rule["id"], [node["html"][:200] for node in rule["nodes"][:3]]) for rule in found]


def is_fault(said: ConsoleMessage) -> bool:
    """A browser also logs the refusals and the outages that the trials ask for."""
    return said.type in ("error", "warning") and not any(it in said.text for it in ("status of 4", "ERR_CONNECTION"))


@contextmanager
def watched(page: Page) -> Iterator[None]:
    """The page must ask nothing of another host, and neither throw nor break its own policy."""
    complaints: list[str] = []
    page.on("pageerror", lambda error: complaints.append(str(error)))
    page.on("dialog", lambda dialog: complaints.append(dialog.message))
    page.on("console", lambda said: complaints.append(said.text) if is_fault(said) else None)
    own = ("http://127.0.0.1:", "blob:", "data:", "about:")
    page.on("request", lambda request: None if request.url.startswith(own) else complaints.append(request.url))
    try:
        yield
    finally:
        page.close()
        assert not complaints, complaints
