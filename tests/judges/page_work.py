"""The page loses no work, and its files hold what it shows."""

import json
import re
import shutil
import subprocess

from common import EXAMPLES, run, served
from page_visit import Visit
from playwright.sync_api import expect


def choices_survive_other_charts(visit: Visit) -> None:
    visit.pick("aggregation.field", "tip")
    visit.pick("category_variables[0]", "time")
    visit.press("Add field")
    visit.settle()
    visit.unfold("Labels")
    visit.key("title").fill("Average tip")
    visit.unfold("Guides")
    visit.press("Add reference line")
    visit.key("reference_lines[0].y").fill("3")
    visit.unfold("Colours")
    visit.press("Add rule")
    visit.pick("color_rules[0].selector.type", "Max value")
    bar = visit.spec()

    visit.chart("boxplot")
    expect(visit.key("value_variable")).to_have_value("tip")
    visit.chart("kpi")
    expect(visit.page.locator("#errors .notice")).to_contain_text("Reference lines")
    expect(visit.page.locator("#errors .notice")).to_be_in_viewport(ratio=1)
    visit.shoot("set-aside")
    # Averages don't add up, so a waterfall shows something else, and says so.
    visit.chart("waterfall")
    visit.assert_drawn()
    expect(visit.page.locator("#errors .notice")).to_contain_text("Aggregation")
    for strategy in ("heatmap", "sankey", "bar"):
        visit.chart(strategy)
        visit.assert_drawn()
    assert visit.spec() == bar

    # What is changed or cleared on the way comes along.
    visit.chart("boxplot")
    visit.pick("value_variable", "size")
    visit.key("title").clear()
    visit.chart("bar")
    del bar["title"]
    assert visit.spec() == bar | {"aggregation": {"function": "average", "field": "size"}}


def arrow_keys_apply_no_chart(visit: Visit) -> None:
    visit.key("strategy:bar").focus()
    for key in ("ArrowRight", "ArrowRight", "ArrowLeft"):
        visit.page.keyboard.press(key)
    visit.settle()
    expect(visit.key("strategy:grouped_bar")).to_be_focused()
    expect(visit.key("strategy:bar")).to_be_checked()
    visit.page.keyboard.press("Space")
    assert visit.spec()["strategy"] == "grouped_bar"


def back_undoes(visit: Visit) -> None:
    first = visit.spec()
    visit.unfold("Labels")
    visit.key("title").press_sequentially("Mine")
    mine = visit.spec()
    visit.pick("data", "stocks")
    visit.back()
    assert visit.spec() == mine
    visit.open(EXAMPLES / "guides.toml")
    visit.back()
    assert visit.spec() == mine
    visit.pick("data", "gapminder")
    visit.pick("data", "tips")
    assert visit.spec() == mine
    for _ in range(3):
        visit.back()
    assert visit.spec() == first


def a_broken_link_stays(visit: Visit) -> None:
    link = f"{visit.address}#strategy=bar&data=sales&title=Mine"
    visit.go(link)
    visit.settle()
    expect(visit.page.locator("#errors")).to_contain_text("This link can't be opened: sales is not a served table")
    assert visit.page.url == link
    visit.pick("aggregation.field", "tip")
    assert visit.page.url != link
    visit.back()
    assert visit.page.url == link


def a_saved_spec_gives_the_picture(visit: Visit) -> None:
    tables = visit.folder / "tables"
    tables.mkdir(exist_ok=True)
    (tables / "depths.csv").write_text("site,depth\nA,10\nA,-999\nB,4\n")
    shutil.copytree(EXAMPLES / "brand", visit.folder / "brand", dirs_exist_ok=True)
    with served(
        visit.binary, tables / "depths.csv", "--missing=-999", "--theme", visit.folder / "brand/theme.toml"
    ) as at:
        visit.go(at)
        visit.unfold("Theme")
        visit.pick("theme", "Theme")
        assert visit.numbers() == [["A", "10"], ["B", "4"]]
        picture, saved = visit.download("SVG").read_bytes(), visit.download("Save spec")
        expect(visit.page.locator("#errors .notice")).to_contain_text("put it in the folder of depths.csv")
        drawn = visit.folder / "command.svg"
        lost = subprocess.run([visit.binary, "render", saved, "-o", drawn], capture_output=True, text=True, check=False)
        assert "put the spec beside its table" in lost.stderr, lost.stderr
        run(visit.binary, "render", shutil.copy(saved, tables), "-o", drawn, "--no-system-fonts")
        assert drawn.read_bytes() == picture
        kept = json.loads(saved.read_text())
        visit.pick("theme", "Dark")
        visit.open(saved)
        assert visit.download("SVG").read_bytes() == picture
        assert visit.spec() == kept


def files_hold_what_is_shown(visit: Visit) -> None:
    visit.unfold("Rows")
    visit.key("filter:json").click()
    visit.key("filter").fill('{"day": "Sun"}')
    expect(visit.page.locator("#chart")).not_to_have_attribute("alt", re.compile("Sat"))
    visit.key("filter").fill('{"day": "Sat"')
    visit.assert_refused("filter", "not JSON")
    visit.chart("pie")
    visit.key("filter:json").click()
    expect(visit.key("filter")).to_have_value('{"day": "Sat"')
    visit.assert_refused("filter", "not JSON")
    visit.key("filter").fill('{"day": "Sat"}')
    visit.settle()
    visit.key("filter").fill('{"day": "Fri"}')
    assert [row[0] for row in visit.numbers()] == ["Fri"]


def a_lone_end_stays_in_its_box(visit: Visit) -> None:
    visit.unfold("Guides")
    visit.press("Add reference band")
    visit.key("reference_bands[0].y[1]").fill("18")
    visit.assert_refused("reference_bands[0].y", "both From and To")
    visit.go(visit.page.url)
    visit.assert_refused("reference_bands[0].y", "both From and To")
    expect(visit.key("reference_bands[0].y[1]")).to_have_value("18")
    visit.key("reference_bands[0].y[0]").fill("12")
    assert visit.spec()["reference_bands"] == [{"y": [12, 18]}]


TRIALS = [
    choices_survive_other_charts,
    arrow_keys_apply_no_chart,
    back_undoes,
    a_broken_link_stays,
    a_saved_spec_gives_the_picture,
    files_hold_what_is_shown,
    a_lone_end_stays_in_its_box,
]
