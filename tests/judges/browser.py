#!/usr/bin/env python3
"""Headless browsers use the page of `stillplot serve`: Chromium at desktop and phone width, and Firefox.

The screenshots are kept, to be looked at. Needs chromium, firefox-esr, axe-core from npm, and the packages of
requirements.txt beside this file.
"""

import argparse
import shutil
import sys
import traceback
from collections.abc import Callable
from functools import partial
from pathlib import Path

import page_controls
import page_errors
import page_firefox
import page_work
from common import EXAMPLES, served
from page_flow import main_flow
from page_visit import Visit, watched
from playwright.sync_api import Browser, Error, Page, expect, sync_playwright

TRIALS = [main_flow, *page_work.TRIALS, *page_errors.TRIALS, *page_controls.TRIALS]
SCREENS = ["desktop", "phone", "firefox"]


def new_page(browser: Browser, screen: str) -> Page:
    if screen == "phone":
        return browser.new_page(viewport={"width": 375, "height": 740}, has_touch=True, is_mobile=True)
    return browser.new_page(viewport={"width": 1360, "height": 860})


def attempt(trial: Callable[[Visit], None], visit: Visit) -> None:
    with watched(visit.page):
        visit.page.goto(visit.address)
        visit.assert_drawn()
        trial(visit)


def passes(name: str, trial: Callable[[], None]) -> bool:
    try:
        trial()
    except (AssertionError, Error):
        print(f"FAILED: {name}\n{traceback.format_exc()}", flush=True)
        return False
    return True


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="runs only those of Chromium's trials with one of these in their name")
    parser.add_argument("--screen", choices=SCREENS, action="append", help="may be repeated; all by default")
    parser.add_argument("--bin", type=Path, default=Path("target/debug/stillplot"))
    parser.add_argument("--axe", type=Path, default=Path("target/eslint/node_modules/axe-core/axe.min.js"))
    parser.add_argument("--out", type=Path, default=Path("target/browser"), help="gets the screenshots and downloads")
    parser.add_argument("--patience", type=float, default=30, help="the seconds that each step may take")
    arguments = parser.parse_args()
    binary, tables = arguments.bin.resolve(), [EXAMPLES / f"{name}.csv" for name in page_controls.TABLES]
    expect.set_options(timeout=arguments.patience * 1000)
    trials = [trial for trial in TRIALS if any(word in trial.__name__ for word in arguments.words or [""])]
    verdicts = []
    with sync_playwright() as driver, served(binary, *tables) as address:
        for screen in arguments.screen or SCREENS:
            folder = arguments.out.resolve() / screen
            folder.mkdir(parents=True, exist_ok=True)
            if screen == "firefox":
                verdicts.append(passes(screen, partial(page_firefox.main_flow, binary, address, folder)))
                continue
            with driver.chromium.launch(executable_path=shutil.which("chromium"), args=["--no-sandbox"]) as browser:
                for trial in trials:
                    visit = Visit(new_page(browser, screen), binary, folder, arguments.axe, address)
                    visit.page.set_default_timeout(arguments.patience * 1000)
                    verdicts.append(passes(f"{trial.__name__} on {screen}", partial(attempt, trial, visit)))
    print(f"{sum(verdicts)} of {len(verdicts)} trials of the page passed. The screenshots are in {arguments.out}")
    sys.exit(not verdicts or not all(verdicts))


if __name__ == "__main__":
    main()
