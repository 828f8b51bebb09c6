"""The needs analysis as it carries over to the partner, to a new policy and to the options' cards."""

import pytest
from msgspec.structs import replace

from quoteapp.quoting.proposals.cover import Uncovered
from quoteapp.quoting.proposals.starting import for_need
from quoteapp.views.proposal.policy_dialog import PolicyDialog
from tests.quoting.offers import SAMPLES, application, person
from tests.views.proposal.test_visit import FAMILY, add_policy, fill, premium, shown, total

pytestmark = pytest.mark.qt_log_ignore("This plugin does not support (raise|grabbing)", extend=True)
NEEDS = {
    "income": "45k",
    "years": "14",
    "mortgage": "210k",
    "debts": "18k",
    "savings": "35k",
    "insurance": "50k",
}


@pytest.fixture
def page(start):
    page = start().show_proposal()
    fill(
        page.household,
        FAMILY | {"children[0].name": "Cy", "children[0].born": "9", "children[0].sex": "male"},
    )
    page.tabs.setCurrentWidget(page.needs)
    fill(page.needs.panel.form, NEEDS)
    return page


def new_policy(page):
    page.options.columns[0].add.click()
    return shown(page.window(), PolicyDialog)


def cover(dialog):
    return dialog.form.value("amount"), dialog.form.value("term")


def test_the_partner_starts_from_the_households_figures_and_can_clear_them(page):
    needs, plan = page.needs, lambda: page.controller.plan
    assert needs.panel.working.text() == "Total need 858,000, less existing cover 85,000"
    fill(needs.panel.form, {"insurance": "5o"})
    needs.adult.set_value("adults[1]")
    shared = {"mortgage": 210_000, "mortgage_years": 14, "debts": 18_000, "savings": 35_000}
    assert needs.panel.entries() == plan().needs["adults[1]"] == shared
    fill(needs.panel.form, dict.fromkeys(shared, ""))
    for place in ("adults[0]", "adults[1]"):
        needs.adult.set_value(place)
    assert needs.panel.entries() == {} and plan().needs["adults[0]"]["mortgage"] == 210_000


def test_looking_at_the_partners_needs_leaves_a_saved_proposal_as_it_is(page):
    add_policy(page)
    assert page.save()
    page.needs.adult.set_value("adults[1]")
    assert page.needs.panel.needed == 193_000 and page.controller.saved
    page.needs.add.click()
    assert page.controller.plan.needs["adults[1]"]["mortgage"] == 210_000


def test_a_new_policy_starts_from_what_is_uncovered_and_keeps_what_is_typed(page):
    page.needs.adult.set_value("adults[1]")
    dialog = new_policy(page)
    assert cover(dialog) == (773_000, 15) and "Ann Lee needs $773,000 more" in dialog.need.text()
    dialog.people[0].set_value("adults[1]")
    assert cover(dialog) == (193_000, 15) and "Bob Lee needs $193,000 more" in dialog.need.text()
    dialog.people[0].set_value("children[0]")
    assert cover(dialog)[0] == SAMPLES["level-term"].eligibility.usual_amount and not dialog.need.text()
    dialog.people[0].set_value("adults[1]")
    for product in ("sample-whole-life", "sample-level-term"):
        dialog.product.set_value(product)
        assert cover(dialog)[0] == 193_000 and not dialog.notice.text()
    fill(dialog.form, {"amount": "500k"})
    dialog.people[0].set_value("adults[0]")
    assert cover(dialog) == (500_000, 15)
    dialog.confirm.click()
    add_policy(page, **{"riders.child_term": "10k"})
    column = page.options.columns[0]
    assert column.need.text() == "Ann Lee: $273,000 short today."
    assert column.items[1].who.text() == "Bob Lee" and "Includes: Child term" in column.items[1].cover.text()

    dialog = new_policy(page)
    assert (dialog.people[0].value(), cover(dialog)) == ("adults[0]", (273_000, 10))
    dialog.confirm.click()
    assert column.need.text() == "The need is met in every year, counting savings."
    dialog = new_policy(page)
    assert dialog.people[0].value() == "adults[0]" and dialog.confirm.isEnabled()
    dialog.reject()
    column.items[0].change.click()
    dialog = shown(page.window(), PolicyDialog)
    assert cover(dialog) == (500_000, 15) and "needs $500,000 more" in dialog.need.text()


@pytest.mark.parametrize(
    ("rules", "age", "years", "expected"),
    [
        ({"max_amount": 500_000, "usual_amount": 100_000}, 35, 16, (500_000, 20)),
        ({"min_amount": 900_000, "usual_amount": 900_000}, 35, 45, (900_000, 30)),
        ({"amount_multiple": 250_000}, 35, 1, (1_000_000, 10)),
        ({"max_end_age": 80}, 64, 30, (773_000, 15)),
        ({}, 9, 10, (None, None)),
    ],
)
def test_the_start_is_within_what_the_product_sells(library, rules, age, years, expected):
    sold = SAMPLES["level-term"]
    sold = replace(sold, eligibility=replace(sold.eligibility, **rules))
    found = for_need(sold, application("level-term", person(age=age)), Uncovered(773_000, 1, years), library)
    assert (found.amount, found.term) == expected


def test_one_yearly_policy_heads_every_card_by_the_year(start):
    fill((page := start().show_proposal()).household, FAMILY)
    add_policy(page)
    page.options.add.click()
    add_policy(page, 1, frequency=1)
    assert total(page) == f"${12 * premium()}"
    assert f"in the first year\nPaid as ${premium()} a month" in page.options.columns[0].notes.text()


def test_the_chart_keeps_its_axis_in_a_low_window(page, qtbot):
    page.needs.add.click()
    page.window().resize(910, 400)
    qtbot.wait(50)
    chart = page.needs.panel.chart
    assert chart.rect().contains(chart.canvas.geometry()) and chart.canvas.height() >= 150


def test_a_need_never_starts_a_product_on_an_amount_or_term_that_it_refuses(page):
    dialog = new_policy(page)
    for product in page.controller.catalog.titles():
        dialog.product.set_value(product)
        assert not any(field in dialog.warnings.text() for field in ("“Amount”", "“Term”")), product
    dialog.product.set_value("sample-level-term")
    assert cover(dialog) == (773_000, 15)
