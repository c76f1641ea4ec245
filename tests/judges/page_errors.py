"""The page's errors have a field, stay in sight, and have a way out."""

from urllib.parse import urlsplit

from common import EXAMPLES, served
from page_visit import Visit
from playwright.sync_api import expect

TOKEN = "open-sesame"


def errors_mark_their_field(visit: Visit) -> None:
    visit.chart("marks")
    visit.pick("radius_variable.function", "Each value of")
    visit.assert_drawn()
    visit.pick("radius_variable.field", "smoker")
    visit.assert_refused("radius_variable", "needs numbers in Radius variable")

    visit.pick("data", "seattle-weather")
    visit.chart("pie")
    visit.pick("aggregation.function", "Formula")
    visit.key("aggregation.formula").fill("average(temp_min) - 5")
    visit.assert_refused("aggregation", "negative")
    expect(visit.page.locator("#form .error")).not_to_contain_text("strategy")

    visit.pick("data", "gapminder")
    visit.chart("bar")
    visit.unfold("Theme")
    visit.key("height").fill("2000")
    visit.assert_drawn()
    visit.pick("facet_variable", "country")
    visit.assert_refused("facet_variable", "keep the largest with Others top n")
    visit.key("height").scroll_into_view_if_needed()
    expect(visit.page.locator("#errors .error")).to_be_in_viewport(ratio=1)
    visit.shoot("tall-error")
    visit.press("Go to the field")
    expect(visit.key("facet_variable")).to_be_focused()
    expect(visit.page.locator("#form .error")).to_be_in_viewport()


def the_form_picks_fields_that_fit(visit: Visit) -> None:
    # The first candidates are the date, which takes no second category, and a text, which is no radius.
    visit.pick("data", "stocks")
    visit.chart("bar")
    visit.press("Add field")
    visit.assert_drawn()
    assert visit.spec()["category_variables"] == ["symbol", "date__year"]
    visit.pick("data", "gapminder")
    visit.chart("marks")
    visit.pick("radius_variable.function", "Each value of")
    visit.assert_drawn()
    visit.chart("table")
    visit.press("Add column")
    visit.assert_drawn()
    # Years are dates to a line, but not to a waterline.
    visit.key("strategy:waterline").click()
    expect(visit.page.locator("#errors")).to_contain_text("A waterline needs dates or timestamps")
    expect(visit.key("strategy:table")).to_be_checked()
    assert visit.spec()["strategy"] == "table"


def a_token_can_be_given_again(visit: Visit) -> None:
    page = visit.page
    with served(visit.binary, EXAMPLES / "tips.csv", "--token", TOKEN) as address:
        visit.go(address)
        box = page.get_by_role("textbox", name="Token")
        expect(box).to_be_visible()
        expect(page.locator("#refusal")).to_be_hidden()
        box.fill("wrong")
        box.press("Enter")
        expect(page.locator("#refusal")).to_be_visible()
        visit.audit()
        box.press("Escape")
        visit.press("Enter the token")
        box.fill(TOKEN)
        box.press("Enter")
        visit.assert_drawn()


def it_waits_for_the_server(visit: Visit) -> None:
    with served(visit.binary, EXAMPLES / "tips.csv") as address:
        visit.go(address)
        visit.assert_drawn()
    visit.key("aggregation.field").select_option("tip")
    expect(visit.page.locator("#waiting .error")).to_be_in_viewport(ratio=1)
    with served(visit.binary, EXAMPLES / "tips.csv", port=str(urlsplit(address).port)):
        visit.assert_drawn()
        assert visit.spec()["aggregation"]["field"] == "tip"


TRIALS = [errors_mark_their_field, the_form_picks_fields_that_fit, a_token_can_be_given_again, it_waits_for_the_server]
