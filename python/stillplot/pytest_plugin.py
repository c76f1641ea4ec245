"""The `golden` fixture. pytest finds this plugin by itself."""

from __future__ import annotations

import hashlib
import os
import re
from collections.abc import Generator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

from ._chart import write
from ._errors import Error
from ._golden import Mode, Tested, compare, is_set, mode_from_environment
from ._options import DrawOptions

if TYPE_CHECKING:
    from typing_extensions import Unpack

FOLDER = "__golden__"
PAGE_HEADING = "<h1>Golden images that changed: "
# File systems allow 255 bytes, and a report's pages add some.
LONGEST_NAME = 120
# What a test did, as plain values, since xdist sends it from its worker with the test's report.
Record = dict[str, list[str]]
RECORD = pytest.StashKey[Record]()


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("stillplot")
    group.addoption("--stillplot-accept", action="store_true", help="make each picture its own baseline")
    group.addoption(
        "--stillplot-look-only", action="store_true", help="accept only pictures whose numbers and text are unchanged"
    )
    group.addoption(
        "--stillplot-page",
        metavar="FILE",
        help="where failures are shown (default: golden-failures.html in the rootdir)",
    )


def pytest_configure(config: pytest.Config) -> None:
    if _flagged_mode(config) and is_set("CI"):
        raise pytest.UsageError("baselines are never accepted where CI is set; accept them on your own machine")
    if not hasattr(config, "workerinput"):
        config.pluginmanager.register(_Summary(config), "stillplot-summary")


def _flagged_mode(config: pytest.Config) -> Mode | None:
    if config.getoption("stillplot_look_only"):
        return "look"
    return "accept" if config.getoption("stillplot_accept") else None


def _folder_of(module: Path) -> Path:
    return module.parent / FOLDER / module.stem


def _file_name(text: str) -> str:
    """A name that every file system takes. A hash keeps apart the names that this would make alike."""
    plain = re.sub(r"[^A-Za-z0-9_.-]+", "-", text).strip("-.")[:LONGEST_NAME]
    # In these forms, the name tells the text. Some file systems ignore case, so a parameter has no capital.
    if re.fullmatch(r"(\w+\.)*\w+(\[[a-z0-9_]+(-[a-z0-9_]+)*\])?", text, re.ASCII) and len(text) <= LONGEST_NAME:
        return plain
    return f"{plain}-{hashlib.sha256(text.encode(errors='replace')).hexdigest()[:8]}"


class Golden:
    """Call it with a Plotly figure, a chart, a report or the bytes of a PNG file."""

    def __init__(self, item: pytest.Item) -> None:
        self._item, self._calls = item, 0
        self._record: Record = {"used": [], "accepted": [], "pages": [], "inputs": []}
        item.stash[RECORD] = self._record
        self._names: set[str] = set()

    def __call__(
        self,
        tested: Tested,
        name: str | None = None,
        *,
        tolerance: int = 0,
        max_pixels: int = 0,
        scale: float | None = None,
        **options: Unpack[DrawOptions],
    ) -> None:
        """Asserts that it still looks like its baseline, which is named after the test, and after `name` if given.

        `max_pixels` pixels may be off by more than `tolerance` out of 255.
        """
        __tracebackhide__ = True
        self._calls += name is None
        # xdist adds a test's group to its id.
        test = self._item.nodeid.partition("::")[2].split("[")[0].split("@")[0].replace("::", ".")
        own = _file_name(test + self._item.name[len(self._item.name.split("[")[0]) :])
        stem = f"{own}.{_file_name(name)}" if name else own if self._calls == 1 else f"{own}.{self._calls}"
        if stem.lower() in self._names:
            raise ValueError(f"this test has two golden images named {name!r}")
        self._names.add(stem.lower())
        mode = _flagged_mode(self._item.config) or mode_from_environment()
        found = compare(tested, _folder_of(self._item.path), stem, mode, (tolerance, max_pixels), scale, options)
        self._record["used"] += found.baselines
        self._record["accepted"] += found.accepted
        self._record["inputs"] += found.inputs
        if found.failures:
            self._record["pages"].append(found.page)
            findings = "\n".join(f"golden image {failure}" for failure in found.failures)
            raise AssertionError(f"{findings}\n  help: if the picture is right, run again with --stillplot-accept")


@pytest.fixture
def golden(request: pytest.FixtureRequest) -> Golden:
    """`golden(figure)` asserts that a figure, a chart, a report or a PNG file still looks like its baseline."""
    return Golden(request.node)


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item: pytest.Item, call: pytest.CallInfo[None]) -> Generator[None, Any, None]:
    report = (yield).get_result()
    if call.when == "teardown" and RECORD in item.stash:
        report.stillplot = item.stash[RECORD]


class _Summary:
    """Gathers what all tests did, in the one process that reports."""

    def __init__(self, config: pytest.Config) -> None:
        self.config = config
        self.records: list[Record] = []
        self.modules: set[Path] = set()
        # A test that failed or was skipped may not have reached all its baselines.
        self.unfinished: set[tuple[Path, str]] = set()
        self.lines: list[str] = []

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        path, _, test = report.nodeid.partition("::")
        self.modules.add(self.config.rootpath / path)
        if not report.passed:
            self.unfinished.add(
                (_folder_of(self.config.rootpath / path), re.split(r"[\[@]", test)[0].replace("::", "."))
            )
        if hasattr(report, "stillplot"):
            self.records.append(report.stillplot)

    def pytest_sessionfinish(self, session: pytest.Session, exitstatus: int) -> None:
        def all_of(key: str) -> list[str]:
            return sorted(item for record in self.records for item in record[key])

        if accepted := all_of("accepted"):
            self.lines.append(f"{len(accepted)} accepted")
        if self.records:
            self.write_page(all_of("pages"), all_of("used") + all_of("inputs"))
        if exitstatus <= pytest.ExitCode.TESTS_FAILED and not session.shouldfail and self.ran_whole_modules():
            self.lines += [
                f"unused baseline: {os.path.relpath(it)}" for it in self.unused(set(map(Path, all_of("used"))))
            ]

    def write_page(self, pages: list[str], inputs: list[str]) -> None:
        given = self.config.getoption("stillplot_page")
        path = self.config.invocation_params.dir / given if given else self.config.rootpath / "golden-failures.html"
        try:
            if not pages:
                # The page of an earlier run would mislead. Any other file is left alone.
                if path.is_file() and PAGE_HEADING.encode() in path.read_bytes():
                    path.unlink()
                return
            sections = [found for page in pages for found in re.findall(r"<section>.*?</section>\n", page, re.DOTALL)]
            head = pages[0].partition(PAGE_HEADING)[0]
            path.parent.mkdir(parents=True, exist_ok=True)
            write(
                path,
                f"{head}{PAGE_HEADING}{len(sections)}</h1>\n{''.join(sections)}</body>\n</html>\n".encode(),
                inputs,
            )
            self.lines.append(f"{len(sections)} failed: see {path}")
        except (OSError, Error) as error:
            self.lines.append(f"the page of failures was not written: {error}")

    def ran_whole_modules(self) -> bool:
        choices = ("keyword", "markexpr", "deselect", "lf", "stepwise", "maxfail", "collectonly", "setuponly")
        is_chosen = any(getattr(self.config.option, name, None) for name in choices)
        return not is_chosen and not any("::" in str(argument) for argument in self.config.args)

    def unused(self, used: set[Path]) -> list[Path]:
        folders = {_folder_of(module) for module in self.modules}
        # Those of modules that are gone.
        for root in {folder.parent for folder in folders if folder.parent.is_dir()}:
            folders.update(it for it in root.iterdir() if not (root.parent / f"{it.name}.py").exists())
        files = sorted(file for folder in folders for file in folder.glob("*.png") if file not in used)
        return [
            file
            for file in files
            if not any(
                file.parent == at and re.match(rf"{re.escape(test)}[-.]", file.name) for at, test in self.unfinished
            )
        ]

    def pytest_terminal_summary(self, terminalreporter: Any) -> None:
        if self.lines:
            terminalreporter.section("golden images")
        for line in self.lines:
            terminalreporter.line(line)
