"""Python's mail parser reads the mail."""

import email
import email.policy
import io
import json
from email.message import EmailMessage
from html.parser import HTMLParser

from common import CHARTS, Bench
from PIL import Image

TITLE = "Zehn Diagramme für <R&D>: a title that is long enough to be folded over more than one line of a header"
# What a typical bar or line chart may weigh.
MOST_BYTES = 30_000


class Images(HTMLParser):
    """The attributes of each `img` of a page."""

    def __init__(self, page: str) -> None:
        super().__init__()
        self.found: list[dict[str, str | None]] = []
        self.feed(page)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "img":
            self.found.append(dict(attrs))


def message(bench: Bench) -> EmailMessage:
    path = bench.folder / "report.eml"
    if not path.exists():
        recipients = ["--to", '"Lovelace, Ada" <ada@example.com>', "--to", "bob@example.com"]
        bench.report("eml", "--title", TITLE, "--from", "Zoë <zoe@example.com>", *recipients)
    raw = path.read_bytes()
    assert raw.isascii() and all(len(line) <= 998 and b"\n" not in line for line in raw.split(b"\r\n"))
    return email.message_from_bytes(raw, policy=email.policy.strict)


def body(mail: EmailMessage, kind: str) -> str:
    part = mail.get_body((kind,))
    assert part is not None
    return str(part.get_content())


def pictures(mail: EmailMessage) -> dict[str, bytes]:
    """By the address that the HTML gives them."""
    parts = [part for part in mail.walk() if part.get_content_maintype() == "image"]
    return {f"cid:{part['Content-ID'].strip('<>')}": part.get_content() for part in parts}


def report(bench: Bench) -> None:
    mail = message(bench)
    assert (mail["Subject"], mail["From"].addresses[0].display_name) == (TITLE, "Zoë")
    assert [address.display_name for address in mail["To"].addresses] == ["Lovelace, Ada", ""]
    kinds = ["multipart/alternative", "text/plain", "multipart/related", "text/html"] + ["image/png"] * len(CHARTS)
    assert [part.get_content_type() for part in mail.walk()] == kinds
    assert not any(part.defects for part in mail.walk())
    text, html, files = body(mail, "plain"), body(mail, "html"), pictures(mail)
    assert text.startswith(TITLE) and "data:" not in html
    for name, tag in zip(CHARTS, Images(html).found, strict=True):
        file = files[str(tag["src"])]
        (bench.folder / f"{name}.email.png").write_bytes(file)
        picture = Image.open(io.BytesIO(file))
        assert (tag["width"], picture.width, picture.has_transparency_data) == ("600", 1200, False), name
        assert tag["alt"] == bench.alt(name) and bench.alt(name) in text, name
        assert name not in ("bar", "line") or len(file) < MOST_BYTES, f"{name}: {len(file)} bytes"


def awkward_text(bench: Bench) -> None:
    """Text that means something to a mailer arrives as it was typed."""
    spec, path = bench.folder / "awkward.json", bench.folder / "awkward.eml"
    names = ["Lovelace, Ada", 'Bo "B" \\', "Zoë, 東京", "=?utf-8?q?x?="]
    for number, (subject, caption) in enumerate(
        [
            ("=?utf-8?q?x?=", "sales rose " * 13 + "sales x."),
            ("é =?utf-8?b?eA==?= " * 20 + "end", "a\n.\nFrom b\n..\n-- \nc"),
            ("x" * 2000, "y" * 2000),
            ("売上" * 200, "売上\n" * 200 + "end"),
        ]
    ):
        rows = [{"k": "a"}]
        chart = {"strategy": "bar", "data": rows, "category_variables": ["k"], "aggregation": "count"}
        spec.write_text(json.dumps({**chart, "caption": caption}))
        given = names[: 3 + number % 2]
        recipients = ", ".join(f"{json.dumps(name, ensure_ascii=False)} <a@bücher.example>" for name in given)
        bench.stillplot("report", spec, "-o", path, "--subject", subject, "--to", recipients)
        raw = path.read_bytes()
        for line in raw.split(b"\r\n"):
            assert line.isascii() and len(line) <= 78 and b"\n" not in line and not line.startswith(b"."), line
        mail = email.message_from_bytes(raw, policy=email.policy.strict)
        assert mail["Subject"] == subject
        found = [(address.display_name, address.addr_spec) for address in mail["To"].addresses]
        assert found == [(name, "a@xn--bcher-kva.example") for name in given], found
        assert body(mail, "plain").endswith(caption.replace("\n", "\r\n") + "\r\n")
