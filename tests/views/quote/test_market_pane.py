from msgspec.structs import replace
from PySide6.QtCore import Qt

from quoteapp.common.catalogs import catalog_of
from quoteapp.common.language import translating
from quoteapp.products.catalog import Products
from quoteapp.products.editing.text import written
from quoteapp.products.model import Insurer
from quoteapp.views.self_test import enter
from tests.quoting.offers import SAMPLES


def names(pane):
    return [pane.table.model().text(row, 0) for row in range(pane.table.model().rowCount())]


def install_rival(**changes):
    insurer = Insurer(name="Acme", rating="A+", rated_by="AM Best")
    Products().save(
        written(replace(SAMPLES["level-term"], name="Rival", sample=False, insurer=insurer, **changes))
    )


def test_the_others_are_shown_when_this_product_refuses(start):
    quote = start().quote
    pane = quote.tabs.open_pane("products")
    enter(quote, {"insured[0].born": "80"})
    assert quote.controller.error
    assert "Immediate annuity (sample)" in names(pane)[: names(pane).index("Not ranked for this client")]
    enter(quote, {"insured[0].born": "?"})
    assert not names(pane)


def test_the_state_and_the_rating_hide_products_and_say_so(start, qtbot, qapp):
    install_rival(sold_in=("TX",))
    quote = start().quote
    pane = quote.tabs.open_pane("products")
    pane.floor.set_value(3)
    assert (
        names(pane)[1:] == ["Rival · Acme · A+"]
        and f"{len(Products().entries()) - 1} products are hidden" in pane.hint.text()
    )
    qtbot.keyClicks(pane.state, "OK")
    qapp.processEvents()
    assert not names(pane) and "not sold in OK" in pane.hint.text()
    assert quote.controller.quotation.offer.application.state == "OK"


def test_a_chosen_class_does_not_pass_to_another_insurer_in_silence(start):
    install_rival()
    quote = start().quote
    enter(quote, {"insured[0].risk_class": "Preferred"})
    assert "only for this insurer" in quote.tabs.open_pane("products").hint.text()
    quote.use_product("my-rival")
    assert "chosen for another insurer" in quote.not_kept.text()


def test_sorting_keeps_the_groups(start):
    pane = start().quote.tabs.open_pane("products")
    before = names(pane)
    pane.table.sortByColumn(2, Qt.SortOrder.DescendingOrder)
    assert names(pane)[:4] == [before[0], before[2], before[1], before[3]]


def test_ticks_outlast_a_keystroke_and_make_options(start, qtbot):
    window = start()
    pane = window.quote.tabs.open_pane("products")
    assert not pane.propose.isEnabled()
    for row in (0, 1, 2):
        pane.table.select_row(row)
        qtbot.keyClick(pane.table, Qt.Key.Key_Space)
    enter(window.quote, {"amount": "300000"})
    pane.propose.click()
    assert window.pages.currentWidget() is window.proposal
    made = [window.proposal.controller.plan.policies(at)[0].application for at in (0, 1)]
    assert {(one.product, one.amount) for one in made} == {
        ("sample-level-term", 300_000),
        ("sample-rate-card-term", 300_000),
    }


def test_a_class_that_is_not_kept_is_named_in_the_windows_language(start):
    quote = start().quote
    enter(quote, {"insured[0].risk_class": "Preferred"})
    with translating(catalog_of("de")):
        quote.use_product("sample-whole-life")
    assert "Die Klasse Bevorzugt wird" in quote.not_kept.text()
