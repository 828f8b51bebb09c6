"""What Compare and a client's documents say of savings policies."""

import re

import pytest
from msgspec.structs import replace

from quoteapp.comparing.pricer import Pricer
from quoteapp.comparing.scenario import Comparison, Scenario
from quoteapp.controllers.document import quotation_document
from quoteapp.controllers.offers import scale_notes
from quoteapp.quoting.accounts.plan import Change, Plan
from quoteapp.quoting.quotation import quotation
from quoteapp.quoting.record import freeze
from quoteapp.reports.comparison import words
from quoteapp.reports.comparison.grid import input_rows
from quoteapp.reports.quotation import quotation_pages
from quoteapp.reports.words import stopping_early
from quoteapp.storage.settings import DEFAULTS
from quoteapp.storage.work import Work
from quoteapp.views.preview import PreviewDialog
from tests.comparing.scenarios import asked, product, sold
from tests.quoting.offers import SAMPLES, offer, person, priced
from tests.reports.reading import pdf_pages


def test_a_scenario_that_differs_only_by_year_is_named_and_listed_by_that(library):
    base, loan = sold("universal-life"), Change(year=20, to_year=24, loan=5000)
    grids = [(), (loan,), (Change(year=3, premium=0), loan), ()]
    comparison = Comparison(
        scenarios=tuple(
            Scenario(slot=slot, inputs=replace(base, plan=Plan(changes=rows)))
            for slot, rows in enumerate(grids)
        )
    )
    assert [*words.titles(comparison, library).values()][1:] == [
        "2. Loan 5,000 in years 20 to 24",
        "3. Changes by year: 2",
        "4. As the baseline",
    ]
    [row] = input_rows(comparison, Pricer(library))[0]
    assert [cell.marked for cell in row.cells] == [False, True, True, False]
    assert row.cells[2].text == "Premium 0 in year 3; Loan 5,000 in years 20 to 24"


@pytest.mark.parametrize(("name", "offered"), [("universal-life", False), ("level-term", True)])
def test_the_basis_is_a_choice_only_where_it_changes_the_pages(qtbot, home, library, name, offered):
    document = quotation_document(freeze(quotation(product(name), asked(name), library)), "A1", Work(home))
    qtbot.addWidget(dialog := PreviewDialog.for_client(document, None))
    assert dialog.basis.isVisibleTo(dialog) == offered


@pytest.mark.parametrize(
    ("use", "varying"),
    [
        ("additions", {"Cover", "Cash value"}),
        ("interest", {"Cover", "Cash value"}),
        ("premiums", {"Premiums"}),
    ],
)
def test_a_participating_quotation_has_the_guaranteed_value_before_each_that_is_not(qapp, use, varying):
    record = freeze(priced("participating-whole-life", dividend_use=use))
    text = " ".join(pdf_pages(quotation_pages(record, "A1", DEFAULTS).pdf()))
    assert {
        *re.findall(r"(Cover|Cash value|Premiums) (?:with|less) dividends, not guaranteed", text)
    } == varying
    for title in varying:
        assert re.search(f"{title}, guaranteed {title} (with|less) dividends, not guaranteed", text)
    assert "Premiums so far Cash value, guaranteed" in text
    assert "Cash value: paid on giving up the policy." in text and "a claim during the year" in text
    assert ("whose cash value can be less than the dividend" in text) == (use == "additions")
    assert "may be higher, lower or nothing at all" in text


@pytest.mark.parametrize(
    ("name", "age", "said"),
    [
        ("whole-life", 35, "until the end of year 24."),
        ("endowment", 35, "until the end of year 12."),
        ("deferred-annuity", 35, "until the end of year 7."),
        ("participating-whole-life", 35, "until the end of year 40, and falls behind again in year 64."),
        ("participating-whole-life", 75, "in every year shown."),
    ],
)
def test_the_client_is_told_when_the_guaranteed_cash_value_reaches_the_premiums(name, age, said):
    made = offer(name, person(age=age))
    [(_, caution)] = stopping_early(made)
    reached = [row.year for row in made.years if (row.cash_value or 0) >= row.paid]
    assert caution.endswith(said)
    assert re.findall(r"end of year (\d+)", caution) == [*map(str, reached[:1])]


def test_a_table_that_stops_before_the_policy_says_so():
    assert "age 99, but the cover and the premiums go on for life" in scale_notes(offer("whole-life"))
    assert "age 99, but the policy goes on for life" in scale_notes(offer("whole-life", pay=20))
    assert not scale_notes(offer("level-term"))


@pytest.mark.parametrize("paper", ["letter", "a4"])
@pytest.mark.parametrize("age", [25, 45, 60])
def test_the_basis_has_lapses_and_the_dividend_scale_and_splits_no_short_table(qapp, paper, age):
    name = "participating-whole-life"
    changes = {"basis": replace(SAMPLES[name].basis, lapses=(0.08, 0.02))}
    record = freeze(priced(name, person(age=age), changes, pay=20))
    text = " ".join(
        pdf_pages(quotation_pages(record, "A1", replace(DEFAULTS, paper=paper), basis=True).pdf())
    )
    assert text.count("Year Age Paid-up amount") == 1
    assert "Lapses 8%, then 2% from year 2, while a premium is still to come" in text
    assert "with 85% of the mortality used for the premium" in text
    assert not re.search("margin|commission|expense", text, re.IGNORECASE)
