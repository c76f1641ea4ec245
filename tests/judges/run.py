#!/usr/bin/env python3
"""Has outside programs judge what stillplot writes. What they saw is kept as pictures, to be looked at.

Needs qpdf, poppler-utils, veraPDF and chromium, and the packages of requirements.txt beside this file.
"""

import argparse
import fnmatch
import sys
import tempfile
import traceback
from collections.abc import Callable
from functools import partial
from pathlib import Path

import judge_mail
import judge_pages
import judge_pdf
import judge_reports
import judge_svg
from common import CHARTS, Bench


def trials() -> dict[str, Callable[[Bench], None]]:
    of_charts = {"pdf": judge_pdf.chart, "weasyprint": judge_svg.in_weasyprint, "typst": judge_svg.in_typst}
    return {
        **{f"{judge}:{name}": partial(trial, name=name) for judge, trial in of_charts.items() for name in CHARTS},
        "pdf:report": judge_pdf.report,
        "mail:report": judge_mail.report,
        "mail:awkward_text": judge_mail.awkward_text,
        "chromium:report": judge_pages.report,
        "chromium:mail": judge_pages.mail,
        "reports:standards": judge_reports.standards,
        "reports:pages": judge_reports.pages,
        "reports:mail": judge_reports.mail,
        "reports:schema": judge_reports.schema,
        "chromium:golden": judge_pages.golden_failures,
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("patterns", nargs="*", default=["*"], help="the trials to run, such as 'pdf:*' or '*:pie'")
    parser.add_argument("--bin", type=Path, default=Path("target/debug/stillplot"))
    parser.add_argument("--out", type=Path, default=Path("target/judges"), help="gets a new folder for each run")
    arguments = parser.parse_args()
    chosen = {
        name: trial for name, trial in trials().items() if any(fnmatch.fnmatch(name, it) for it in arguments.patterns)
    }
    if not chosen:
        parser.error(f"no such trial; there are {', '.join(trials())}")
    arguments.out.mkdir(parents=True, exist_ok=True)
    bench = Bench(arguments.bin.resolve(), Path(tempfile.mkdtemp(prefix="run-", dir=arguments.out)).resolve())
    failed = 0
    for name, trial in chosen.items():
        try:
            trial(bench)
        except AssertionError:
            failed += 1
            print(f"FAILED {name}\n{traceback.format_exc(limit=-1)}")
    print(f"What the judges saw is in {bench.folder}")
    print(f"{len(chosen) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
