"""A referral or warning goes wherever its premium does."""

import io
import json

import pytest
from msgspec.structs import replace
from PySide6.QtGui import QGuiApplication
from python_calamine import CalamineWorkbook

from quoteapp.bulk.audit.workbook import audit_workbook
from quoteapp.cli.main import main
from quoteapp.controllers.quote.ranking import grid_warnings
from quoteapp.products.catalog import Products
from quoteapp.quoting.application import Health
from quoteapp.quoting.market import Market
from quoteapp.quoting.ranking import AmountsByTerm
from quoteapp.quoting.record import freeze
from quoteapp.storage.work import Work
from quoteapp.views.products.preview import Preview
from tests.quoting.offers import SAMPLES, application, person, priced

REFER, SAMPLE = "Refer to an underwriter", "no insurer's offer"
ILL = person(name="Ana Pop", age=45, health=Health(illnesses=("cancer",)))


def copied(table):
    QGuiApplication.clipboard().clear()
    table.clearSelection()
    table.copy()
    return QGuiApplication.clipboard().text()


@pytest.fixture
def saved(library):
    return Work().save_quote(freeze(priced("level-term", ILL)))


def test_each_product_in_the_list_has_the_warnings_of_its_own_quote(library):
    asked = application("level-term", ILL, term=20)
    ranking = Market(library).ranking(asked, SAMPLES["level-term"], Products().entries())
    ids = {product: name for name, product in SAMPLES.items()}
    sold = [one for group in ranking.groups for one in group.choices]
    assert {bool(one.warnings) for one in sold} == {True, False}
    for one in sold:
        assert one.warnings == priced(ids[one.product], ILL, amount=one.bill.amount).offer.warnings


def test_the_panes_of_a_saved_quote_and_what_is_copied_from_them(start, saved):
    window = start()
    clients = window.show_clients()
    clients.search.text.setText("Ana")
    page = clients.quote
    assert REFER in page.warnings.text()
    assert "⚠" in clients.search.list.model().index(1).data()
    assert all(said in copied(page.lines.instalments) for said in (REFER, SAMPLE))
    page.tabs.setCurrentWidget(page.requote)
    assert REFER in page.requote.notes.text()
    page.buttons["open"].click()
    for title in ("years", "premium", "products", "amounts"):
        pane = window.quote.tabs.open_pane(title)
        assert all(said in copied(pane.table) for said in (REFER, SAMPLE)), title


def test_like_products_are_ranked_on_one_amount_when_the_quote_named_none(start):
    controller = start().quote.controller
    controller.reopen(Work().save_quote(freeze(priced("level-term"))))
    assert {row.choice.bill.amount for row in controller.ranking().rows[:8] if row.priced} == {250_000}


def test_a_warning_on_some_amounts_or_terms_says_which():
    cells = [(row, column) for row in (0, 1) for column in (0, 1)]
    warnings = {"All.": cells, "Small.": cells[:2], "Long.": cells[1::2]}
    grid = AmountsByTerm([1000, 2000], [10, 20], [[1, 2], [3, 4]], warnings)
    assert list(grid_warnings(grid, "USD")) == ["All.", "$1,000: Small.", "20 years: Long."]


def test_the_products_preview_warns_and_marks_a_sample(start):
    window = start()
    window.sidebar.setCurrentRow(
        [window.sidebar.item(at).text() for at in range(window.sidebar.count())].index("Products")
    )
    preview = window.findChild(Preview)
    assert SAMPLE in preview.lines.text() and not preview.warnings.text()
    preview.form.rows["amount"].editor.setText("0")
    assert not preview.lines.text()
    dear = priced(
        "level-term", changes={"charges": replace(SAMPLES["level-term"].charges, policy_fee=900_000)}
    )
    preview._editor.take(dear.product)
    assert "more than the amount insured" in preview.warnings.text()


def test_the_audit_workbook():
    made = priced("level-term", ILL)
    book = CalamineWorkbook.from_filelike(io.BytesIO(audit_workbook(made.quote, made)))
    text = str(book.get_sheet_by_name("Premium").to_python())
    assert REFER in text and SAMPLE in text


def test_the_list_of_clients(saved, capsys):
    assert main(["clients"]) == 0
    assert f"Warning on {saved.number}: {REFER}" in capsys.readouterr().out
    assert main(["clients", "--json"]) == 0
    assert REFER in json.loads(capsys.readouterr().out)["clients"][0]["quotes"][0]["warnings"][0]


def test_premiums_above_the_payout_at_maturity_are_warned_of_everywhere(start, capsys):
    short, old = "that is paid out by maturity", person(name="Ana Pop", age=65, tobacco=True)
    made = priced("endowment", old, term=10)
    Work().save_quote(freeze(made))
    window = start()
    (clients := window.show_clients()).search.text.setText("Ana")
    page = clients.quote
    assert page.warnings.text().count(short) == 1
    assert "⚠" in clients.search.list.model().index(1).data()
    page.tabs.setCurrentWidget(page.requote)
    assert short in page.requote.notes.text()
    page.buttons["open"].click()
    said = window.quote.summary.warnings.text()
    assert said.count(short) == 1 and said in copied(window.quote.tabs.open_pane("products").table)
    assert main(["clients"]) == 0 and short in capsys.readouterr().out
