"""veraPDF, poppler, a mail parser and Chromium judge report files."""

import base64
import email
import email.policy
import json
import re
import shutil
import subprocess
import tomllib
from pathlib import Path

import jsonschema
import judge_mail
import judge_pages
from common import CHARTS, EXAMPLES, Bench, run

STATEMENT, WEEKLY = EXAMPLES / "reports/statement.toml", EXAMPLES / "reports/weekly.toml"
ROWS = 150


def statements(bench: Bench, name: str, *options: str) -> Path:
    folder = bench.folder / name
    flags = ["--each", "customer", "--no-system-fonts", *options]
    subprocess.run([bench.binary, "report", STATEMENT, "--out-dir", folder, *flags], capture_output=True, check=True)
    return folder


def long_report(bench: Bench) -> Path:
    """Every kind of block, with a table and a text that run on over pages."""
    rows = [{"item": f"Item {n:03}", "kind": f"Kind {n % 3}", "amount": n * 7 % 101 + 1} for n in range(ROWS)]
    text = "See **[the terms](https://example.com/terms)** and *these*:\n\n1. One\n   - Within\n2. Two\n\n"
    pie = {"strategy": "pie", "category_variables": ["kind"], "aggregation": "sum:amount", "caption": "By kind."}
    columns = [{"aggregation": "sum:amount", "label": "Amount", "shading": True}]
    blocks = [
        {"row": [pie, {"text": text}, {"image": str(EXAMPLES / "reports/logo.svg"), "alt": "The logo"}]},
        {"heading": "Items"},
        {"strategy": "table", "category_variables": ["item"], "columns": columns, "totals": True},
        {"page_break": True},
        {"heading": "Notes"},
        {"text": text + "A long paragraph runs on. " * 300},
        {"chart": {"data": [{"type": "heatmap", "z": [[1, 2], [3, 4]], "zsmooth": "best"}]}},
    ]
    path = bench.folder / "long.json"
    path.write_text(json.dumps({"title": "A long report", "footer": "The foot", "data": rows, "blocks": blocks}))
    return path


def assert_conform(files: list[Path], flavour: str) -> None:
    verapdf = shutil.which("verapdf")
    assert verapdf, "veraPDF is not on the PATH"
    done = subprocess.run(
        [verapdf, "--flavour", flavour, "--format", "text", "-v", *files], capture_output=True, text=True, check=False
    )
    assert re.findall(r"^(PASS|FAIL) ", done.stdout, re.MULTILINE) == ["PASS"] * len(files), done.stdout + done.stderr


def standards(bench: Bench) -> None:
    both = sorted(statements(bench, "standards", "--pdf-standard", "a-2b,ua-1").iterdir())
    alone: dict[str, list[Path]] = {"a-2b": [], "ua-1": []}
    for standard, files in [("a-2b,ua-1", both), *alone.items()]:
        charts = [*CHARTS, "patterns", "arabic", "table"] if files is both else ["bar"]
        inputs = [
            ("report", WEEKLY),
            ("report", long_report(bench)),
            *(("render", EXAMPLES / f"{it}.toml") for it in charts),
        ]
        for command, source in inputs:
            files.append(bench.folder / f"{source.stem}.{standard}.pdf")
            bench.stillplot(command, source, "-o", files[-1], "--pdf-standard", standard)
    assert_conform(both + alone["a-2b"], "2b")
    assert_conform(both + alone["ua-1"], "ua1")


def pages(bench: Bench) -> None:
    for pdf in statements(bench, "statements").iterdir():
        assert re.search(r"Pages: +1\n", run("pdfinfo", pdf)), pdf
        run("pdftoppm", "-r", "96", "-png", pdf, pdf.with_suffix(""))
    for orientation in ("landscape", "portrait"):
        pdf = bench.folder / f"long.{orientation}.pdf"
        bench.stillplot("report", long_report(bench), "-o", pdf, "--orientation", orientation)
        run("qpdf", "--check", pdf)
        run("pdftoppm", "-r", "60", "-png", pdf, pdf.with_suffix(""))
        texts = run("pdftotext", "-layout", pdf, "-").split("\f")[:-1]
        assert re.findall(r"Item (\d+)", "".join(texts)) == [f"{n:03}" for n in range(ROWS)]
        for number, text in enumerate(texts, 1):
            assert re.search(rf"The foot +{number} */ *{len(texts)}\s*$", text), text
            assert ("Amount" in text) >= ("Item 0" in text or "Item 1" in text), "a page of the table has no header"
            assert not re.search(r"(Items|Notes)\s+The foot", text), "a heading is stranded"
        tags = run("pdfinfo", "-struct", pdf)
        assert (tags.count("Table"), len(re.findall(r"^ +TR\b", tags, re.MULTILINE))) == (1, ROWS + 2)
        [top] = json.loads(run("qpdf", "--json", "--json-key=outlines", pdf))["outlines"]
        assert [it["title"] for it in top["kids"]][1:] == ["Items", "Notes"] and top["title"] == "A long report"
        assert "https://example.com/terms" in run("pdfinfo", "-url", pdf)


def mail(bench: Bench) -> None:
    bench.stillplot("report", WEEKLY, "-o", bench.folder / "weekly.eml", "-o", bench.folder / "weekly.html")
    statement = statements(bench, "mails", "--format", "eml,pdf") / "statement-Corner-Bakery.eml"
    files = [bench.folder / "weekly.html"]
    for path in (bench.folder / "weekly.eml", statement):
        message = email.message_from_bytes(path.read_bytes(), policy=email.policy.strict)
        assert not any(part.defects for part in message.walk())
        html = judge_mail.body(message, "html")
        assert not re.search(r"display: *(flex|grid)|position:|<svg|<script|url\(", html), "a mail client drops this"
        for address, picture in judge_mail.pictures(message).items():
            html = html.replace(address, f"data:image/png;base64,{base64.b64encode(picture).decode()}")
        files.append(bench.folder / f"{path.stem}.mail.html")
        files[-1].write_text(html, encoding="utf-8")
    [attached] = message.iter_attachments()
    assert attached.get_filename() == "Statement-for-Corner-Bakery.pdf"
    assert attached.get_content() == statement.with_suffix(".pdf").read_bytes()
    for file in files:
        with judge_pages.opened(file) as page:
            assert "House espresso" in page.inner_text("table.figures") and "$" in page.inner_text(".small")
            grounds = []
            for width in (360, 700):
                page.set_viewport_size({"width": width, "height": 800})
                tops = page.evaluate(
                    "[...document.querySelectorAll('.small')].map(it => it.getBoundingClientRect().top)"
                )
                assert len(set(tops)) == (2 if width == 360 else 1), f"{file.name}: {tops} at {width}"
                assert page.evaluate("document.documentElement.scrollWidth") <= width
                for scheme in ("light", "dark"):
                    page.emulate_media(color_scheme=scheme)
                    page.screenshot(path=f"{file}.{width}.{scheme}.png", full_page=True)
                    grounds.append(page.evaluate("getComputedStyle(document.querySelector('.ground')).backgroundColor"))
            assert grounds[0] != grounds[1]


def schema(bench: Bench) -> None:
    validator = jsonschema.Draft202012Validator(json.loads(run(bench.binary, "schema")))
    right = [tomllib.loads(path.read_text()) for path in (STATEMENT, WEEKLY, EXAMPLES / "bar.toml")]
    for keys in [*right, json.loads(long_report(bench).read_text())]:
        validator.validate(keys)
    kpi = {"strategy": "kpi", "aggregation": "count"}
    for block in [{"headng": "x"}, {"text": 1}, {**kpi, "compar": "none"}, {"row": [{"strategy": "kpi"}]}]:
        assert not validator.is_valid({"blocks": [block]}), block
    assert not validator.is_valid({"blocks": [kpi], "foter": "x"}) and not validator.is_valid({"title": "x"})
