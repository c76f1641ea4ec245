"""The page's main flow: a chart is built, saved, drawn by the command and opened again."""

import json
import re
import shutil

from common import EXAMPLES, run
from page_visit import Visit
from playwright.sync_api import expect

VIEWS = EXAMPLES.parent / "tests" / "fixtures" / "views"
MARKUP = "<img src=x onerror=alert(1)>"


def main_flow(visit: Visit) -> None:
    build(visit)
    save_and_reopen(visit)
    open_others(visit)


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
    expect(page.locator("#chart")).to_be_in_viewport()
    visit.key("others_top_n").fill("0")
    expect(page.locator('[data-path="others_top_n"] .error')).to_contain_text("a whole number of 1 or more")
    expect(visit.key("others_top_n")).to_have_attribute("aria-invalid", "true")
    visit.shoot("error")
    visit.audit()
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
    visit.audit()


def save_and_reopen(visit: Visit) -> None:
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
        run(visit.binary, "render", saved, "-o", ours, "--no-system-fonts", "--scale", "2" if button == "PNG" else "1")
        assert theirs.read_bytes() == ours.read_bytes(), f"the page's {button} is not the command's"

    picture = visit.download("SVG").read_bytes()
    visit.go(page.url)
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
    expect(visit.page.locator("#errors .error")).to_contain_text(MARKUP)
