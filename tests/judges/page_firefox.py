"""The page's main flow in an ordinary Firefox. Playwright can't drive that, so this speaks Marionette to it."""

import base64
import json
import shutil
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from common import EXAMPLES, run

# WebDriver's codes of keys.
RIGHT, BACKSPACE = "\ue014", "\ue003"


def wait_for(what: str, condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        time.sleep(0.05)


class Firefox:
    def __init__(self, connection: socket.socket, downloads: Path) -> None:
        self.connection, self.answers, self.downloads = connection, connection.makefile("rb"), downloads
        self.receive()
        self.ask("NewSession")

    def receive(self) -> Any:
        """A message is its length, a colon, and JSON."""
        length = b""
        while (byte := self.answers.read(1)) not in (b":", b""):
            length += byte
        return json.loads(self.answers.read(int(length)))

    def ask(self, command: str, **parameters: object) -> Any:
        message = json.dumps([0, 0, f"WebDriver:{command}", parameters]).encode()
        self.connection.sendall(b"%d:%b" % (len(message), message))
        _, _, error, answer = self.receive()
        assert not error, (command, error["message"])
        return answer.get("value")

    def evaluate(self, script: str) -> Any:
        return self.ask("ExecuteScript", script=script, args=[])

    def settle(self) -> None:
        wait_for("the preview", lambda: self.evaluate("return document.getElementById('stage').ariaBusy") == "false")

    def find(self, xpath: str) -> Any:
        return next(iter(self.ask("FindElement", using="xpath", value=xpath).values()))

    def click(self, xpath: str) -> None:
        self.ask("ElementClick", id=self.find(xpath))
        self.settle()

    def press(self, name: str) -> None:
        self.click(f"//*[self::button or self::summary or self::label][text()='{name}']")

    def pick(self, path: str, option: str) -> None:
        self.click(f"//*[@id='key:{path}']/option[.='{option}']")

    def type(self, element_id: str, text: str) -> None:
        self.ask("ElementSendKeys", id=self.find(f"//*[@id='{element_id}']"), text=text)
        self.settle()

    def errors(self) -> Any:
        return self.evaluate("return [...document.querySelectorAll('#alerts .error')].map((it) => it.textContent)")

    def download(self, button: str) -> bytes:
        self.press(button)
        files = self.downloads.iterdir
        wait_for("a file", lambda: [file.stat().st_size > 0 and file.suffix != ".part" for file in files()] == [True])
        file = next(files())
        content = file.read_bytes()
        file.unlink()
        return content


@contextmanager
def launched() -> Iterator[Firefox]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        profile, downloads = Path(folder), Path(folder, "downloads")
        downloads.mkdir()
        preferences = {
            "marionette.port": 0,
            "browser.download.dir": str(downloads),
            "browser.download.folderList": 2,
            "browser.download.alwaysOpenPanel": False,
        }
        lines = [f"user_pref({json.dumps(name)}, {json.dumps(value)});\n" for name, value in preferences.items()]
        (profile / "user.js").write_text("".join(lines))
        command = ["firefox-esr", "--headless", "--marionette", "--no-remote", "--profile", folder]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as browser:
            try:
                port = profile / "MarionetteActivePort"
                wait_for("Firefox", lambda: port.exists() and port.read_text())
                with socket.create_connection(("127.0.0.1", int(port.read_text())), timeout=120) as connection:
                    yield Firefox(connection, downloads)
            finally:
                browser.terminate()


def main_flow(binary: Path, address: str, folder: Path) -> None:
    with launched() as firefox:
        firefox.ask("SetWindowRect", width=1360, height=940)
        firefox.ask("Navigate", url=address)
        firefox.settle()
        firefox.pick("aggregation.function", "Formula")
        firefox.type("key:aggregation.formula", BACKSPACE * 30 + "sum(tp)")
        assert "tp is not a field" in firefox.errors()[0]
        firefox.type("key:aggregation.formula", BACKSPACE * 2 + "ip) / count()")
        firefox.press("Rows and fields")
        firefox.pick("filter:add", "time")
        firefox.press("Dinner")
        (folder / "filter.screen.png").write_bytes(base64.b64decode(firefox.ask("TakeScreenshot", full=False)))
        firefox.press("Labels")
        firefox.type("key:title", "Tips & takings")
        firefox.type("key:strategy:bar", RIGHT)
        assert "strategy=bar&" in firefox.ask("GetCurrentURL")
        for strategy in ("boxplot", "bar"):
            firefox.click(f"//*[@id='key:strategy:{strategy}']")
        firefox.pick("data", "stocks")
        firefox.ask("Back")
        firefox.settle()
        assert firefox.errors() == []

        saved, drawn = folder / "saved.json", folder / "command.svg"
        saved.write_bytes(firefox.download("Save spec"))
        assert json.loads(saved.read_text()) == {
            "strategy": "bar",
            "data": "tips.csv",
            "category_variables": ["day"],
            "aggregation": {"formula": "sum(tip) / count()"},
            "filter": {"time": ["Dinner"]},
            "title": "Tips & takings",
        }
        shutil.copy(EXAMPLES / "tips.csv", folder)
        run(binary, "render", saved, "-o", drawn, "--no-system-fonts")
        firefox.pick("data", "gapminder")
        firefox.type("file", str(saved))
        assert firefox.evaluate("return document.getElementById('chart').naturalWidth") > 0
        assert firefox.download("SVG") == drawn.read_bytes()
