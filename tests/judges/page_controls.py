"""The page needs no JSON, and starts each strategy well. pandas says what the numbers must be."""

import re
from typing import Any

import pandas as pd
from common import EXAMPLES
from page_visit import Visit
from playwright.sync_api import expect

TABLES = ["tips", "stocks", "gapminder", "seattle-weather", "seattle-hourly"]


def assert_numbers(visit: Visit, expected: Any) -> None:
    shown = {row[0]: round(float(row[-1]), 6) for row in visit.numbers()}
    assert shown == expected.round(6).to_dict(), shown


def filters_and_settings_are_controls(visit: Visit) -> None:
    tips = pd.read_csv(EXAMPLES / "tips.csv")
    visit.unfold("Rows")
    visit.pick("filter:add", "day")
    assert sorted(visit.key("filter.day").locator(".checklist label").all_inner_texts()) == sorted(set(tips.day))
    visit.tick("filter.day", "Fri")
    visit.pick("filter.day:test", "Is not one of")
    visit.pick("filter:add", "tip")
    expect(visit.key("filter.tip.max")).to_have_attribute("placeholder", "10")
    visit.key("filter.tip.min").fill("two")
    visit.assert_refused("filter.tip.min", "can't match")
    visit.key("filter.tip.min").fill("2.5")
    visit.shoot("filters")
    assert_numbers(visit, tips[(tips.day != "Fri") & (tips.tip >= 2.5)].groupby("day").total_bill.mean())

    visit.pick("fields:add", "total_bill")
    visit.key("fields.total_bill.label").fill("takings")
    expect(visit.page.locator("#chart")).to_have_attribute("alt", re.compile("takings"))
    visit.pick("fields:add", "day")
    visit.pick("fields.day.order", "These first")
    before = [row[0] for row in visit.numbers()]
    visit.press("Raise value 4")
    assert [row[0] for row in visit.numbers()] == [before[0], before[2], before[1]]
    visit.shoot("settings")
    visit.audit()


def long_lists_and_dates_can_be_filtered(visit: Visit) -> None:
    visit.pick("data", "gapminder")
    visit.chart("bar")
    visit.unfold("Rows")
    visit.pick("filter:add", "country")
    for country in ("Norway", "Peru"):
        visit.key("filter.country:values:search").fill(country[:3].lower())
        visit.tick("filter.country", country)
    assert [row[0] for row in visit.numbers()] == ["Americas", "Europe"]

    visit.pick("data", "stocks")
    visit.pick("filter:add", "date")
    visit.pick("filter.date:test", "Is in the last")
    expect(visit.key("as_of")).to_have_value("2010-03-01")
    assert min(row[1] for row in visit.numbers()).startswith("2009-04")


def a_rule_offers_the_charts_names(visit: Visit) -> None:
    visit.unfold("Colours")
    visit.press("Add rule")
    visit.pick("color_rules[0].selector.type", "By category name")
    names = visit.page.locator(".names label")
    expect(names).to_have_count(4)
    visit.tick("color_rules[0].selector.names", "Sun")
    assert visit.spec()["color_rules"][0]["selector"]["names"] == ["Sun"]
    visit.shoot("names")
    visit.audit()
    visit.tick("color_rules[0].selector.names", "Sun")
    visit.pick("category_variables[0]", "time")
    expect(names).to_have_text(["Dinner", "Lunch"])


def formulas_and_calculations_are_live(visit: Visit) -> None:
    sums = pd.read_csv(EXAMPLES / "tips.csv").groupby("day")[["tip", "total_bill"]].sum()
    visit.pick("aggregation.function", "Formula")
    formula = visit.key("aggregation.formula")
    formula.fill("sum(tp) / ")
    visit.assert_refused("aggregation", "of the formula")
    visit.shoot("formula-error")
    formula.fill("sum(tip) / ")
    visit.pick("aggregation:insert", "sum()")
    visit.pick("aggregation:insert", "total_bill")
    expect(formula).to_have_value("sum(tip) / sum(total_bill)")
    visit.key("aggregation.name").fill("generosity")
    expect(visit.page.locator("#chart")).to_have_attribute("alt", re.compile("generosity", re.IGNORECASE))
    assert_numbers(visit, sums.tip / sums.total_bill)
    formula.fill("sum(tip)")
    visit.pick("calculate", "Share")
    assert_numbers(visit, sums.tip / sums.tip.sum())


def first_charts_are_sensible(visit: Visit) -> None:
    visit.pick("data", "gapminder")
    visit.chart("line")
    assert [visit.spec()[key] for key in ("date_variable", "category_variable")] == ["year", "continent"]
    visit.chart("sparkline")
    assert visit.spec()["x_variable"] == "year"
    visit.pick("data", "stocks")
    visit.chart("marks")
    assert visit.spec()["color_variable"] == "symbol"
    visit.shoot("marks")
    visit.pick("data", "seattle-hourly")
    assert len(visit.numbers()) == len(pd.read_csv(EXAMPLES / "seattle-hourly.csv"))


def every_strategy_opens_on_a_chart(visit: Visit) -> None:
    """With the first table that has the fields for it."""
    left = set(visit.page.get_by_role("radio").evaluate_all("radios => radios.map(radio => radio.value)"))
    for table in ("stocks", "gapminder"):
        visit.pick("data", table)
        for name in sorted(left):
            if visit.key(f"strategy:{name}").is_enabled():
                visit.chart(name)
                visit.assert_drawn()
                left.remove(name)
    assert not left, left


TRIALS = [
    filters_and_settings_are_controls,
    long_lists_and_dates_can_be_filtered,
    a_rule_offers_the_charts_names,
    formulas_and_calculations_are_live,
    first_charts_are_sensible,
    every_strategy_opens_on_a_chart,
]
