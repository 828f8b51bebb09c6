"""The terms on which products are sold, from the editor to the Quote form and the quotation."""

from decimal import Decimal

import pytest
from msgspec.structs import replace
from PySide6.QtGui import QColor, QImage
from PySide6.QtWidgets import QApplication, QFileDialog

from quoteapp.library.catalog import Library
from quoteapp.products.catalog import Products
from quoteapp.products.editing.text import written
from quoteapp.products.model import CARDS, KeptLayout
from quoteapp.reports.quotation import quotation_pages
from quoteapp.storage.settings import VERSION, Settings
from quoteapp.views.application import dispose
from quoteapp.views.main_window import MainWindow
from quoteapp.views.self_test import enter
from tests.bulk.test_sold_in_bulk import LISTED, own
from tests.reports.reading import pdf_pages


@pytest.fixture
def window(qapp):
    Products().save(written(own(LISTED)))
    made = MainWindow(Library())
    made.show()
    yield made
    dispose(made)


def test_the_form_asks_only_what_the_product_uses(window):
    quote, asked = window.quote, ("amount", "listed_amount", "salary", "multiple", "state", "waiting_days")

    def used(id):
        quote.use_product(id)
        return [key for key in asked if quote.form.in_use(key)]

    assert used("us-fegli-option-b") == ["salary", "multiple"]
    enter(quote, {"insured[0].born": "42", "salary": "39,500", "multiple": 5, "frequency": 26})
    assert quote.save().record.offer.premium == Decimal("6.00")
    assert used("us-fegli-basic") == ["salary"]
    assert used("sample-level-term") == ["amount"]
    assert used("sample-disability-income") == ["amount", "waiting_days"]
    assert quote.form.value("waiting_days") == 90
    assert used("my-own") == ["listed_amount", "state"]
    enter(quote, {"listed_amount": 25_000})
    assert quote.save().record.offer.amount == 25_000
    assert used("us-sgli") == ["amount"] and quote.form.value("amount") == 50_000
    assert not quote.form.in_use("riders.spouse_age")
    enter(quote, {"riders.spouse_term": "50,000", "riders.spouse_age": "38"})
    assert quote.save().record.offer.premium == Decimal("5.85")


def test_the_editor_changes_one_card_and_keeps_the_others(window, tmp_path, monkeypatch):
    window.open_workspace("products")
    editor, form = window.products.editor, window.products.form
    editor.open("sample-renewable-term")
    before = editor.product
    editor.copy()
    form.card.which.set_value("guaranteed_card")
    form.card.view.table.item(10, 0).setText("9.5")
    picture = QImage(1200, 300, QImage.Format.Format_RGB32)
    picture.fill(QColor("navy"))
    picture.save(str(tmp_path / "logo.png"))
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(tmp_path / "logo.png"), ""))
    general = form.pages["general"]
    general.editor("insurer.logo").choose.click()
    for key, text in {
        "insurer.name": "Acme Life",
        "insurer.rating": "A+",
        "sold_in": "TX, OK",
        "rates_until": "2020-01-31",
    }.items():
        general.editor(key).setText(text)
    editor.save()
    after = Products().product(editor.saved.id)
    assert [key for key in CARDS if getattr(after, key) != getattr(before, key)] == ["guaranteed_card"]
    assert after.guaranteed_card[0].rates[0] == 9.5 and after.sold_in == ("TX", "OK")

    window.show_quote().use_product(editor.saved.id)
    saved = window.quote.save()
    pdf = quotation_pages(saved.record, saved.number, Settings(version=VERSION)).pdf()
    text = " ".join(" ".join(pdf_pages(pdf)).split())
    assert b"/Subtype /Image" in pdf
    for words in ("Acme Life, rated A+", "These rates expired", "Guaranteed at most", "May be converted"):
        assert words in text


def test_a_card_can_be_typed_in(window):
    window.open_workspace("products")
    editor, card = window.products.editor, window.products.form.card
    editor.open("my-own")
    card.which.set_value("spouse_card")
    card.type_in.click()
    card.view.table.item(0, 0).setText("1.25")
    assert [(run.first_age, run.rates) for run in editor.product.spouse_card] == [(20, (1.25,))]
    card.view.table.setCurrentCell(1, 0)
    for cells, rates in (("1.5\nsoon", (1.25,)), ("1.5\t2", (1.25,)), ("1.5\r\n2\r\n", (1.25, 1.5, 2))):
        QApplication.clipboard().setText(cells)
        card.view.paste()
        assert editor.product.spouse_card[0].rates == rates
    assert editor.product.rate_card == LISTED and editor.product.charges == own(LISTED).charges
    editor.save()


def test_an_edit_in_the_forms_keeps_the_layout_of_each_card_that_is_still_there(window):
    window.open_workspace("products")
    editor, form = window.products.editor, window.products.form
    editor.open("sample-renewable-term")
    layouts = tuple(KeptLayout(card=card, layout="{}") for card in ("rate_card", "guaranteed_card"))
    editor.take(replace(editor.product, card_layouts=layouts))
    form.pages["general"].editor("name").setText("Renamed")
    assert (editor.product.name, editor.product.card_layouts) == ("Renamed", layouts)
    form.card.which.set_value("guaranteed_card")
    form.card.remove.click()
    editor.save()
    assert Products().product(editor.saved.id).card_layouts == layouts[:1]
