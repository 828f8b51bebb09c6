"""Curves, refunds, dividends and target margins, from the window to Compare and the PDFs."""

import pytest
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from quoteapp import price
from quoteapp.comparing.editing import from_quote
from quoteapp.comparing.findings import findings
from quoteapp.comparing.pricer import Pricer
from quoteapp.comparing.requests import as_request
from quoteapp.comparing.saved import KeptTables, comparison_text, read_comparison
from quoteapp.comparing.scenario import Comparison, Scenario
from quoteapp.engine.request import YieldCurve
from quoteapp.products.repricing import Experience
from quoteapp.quoting.application import CUSTOM, parse_application
from quoteapp.reports.comparison.document import client_pages
from quoteapp.reports.quotation import quotation_pages
from quoteapp.storage.settings import DEFAULTS
from quoteapp.views import theme
from quoteapp.views.bulk.profits import ProfitMapDialog
from quoteapp.views.self_test import enter
from quoteapp.views.widgets.curve_dialog import CurveDialog
from tests.reports.reading import pdf_pages

WHOLE = {
    "lives": [{"age": 50, "mortality": {"table": "soa:3291"}, "expectancy": 25}],
    "interest": {"spot": [0.02, 0.03]},
    "benefit": {"kind": "endowment", "amount": 80_000, "term": 12},
    "premium": {"frequency": 12, "pattern": [0.5, 1]},
    "lapses": [0.1, 0.03],
    "reserve_basis": {"interest": {"forward": [0.01, 0.02]}, "mortality": {"table": "sult"}},
    "surrender": {"allowance": "average", "basis": {"multiplier": 1.2}},
}
EXTRAS = [
    {"refund": {"on_death": [1, 0.5], "on_survival": 0.1, "interest": 0.01}},
    {"bonus": {"rate": 0.03, "method": "compound", "vesting": "start", "terminal": 0.2, "priced": True}},
    {"dividends": {"basis": {"interest": 0.05}, "expense_gain": 5, "use": "interest", "interest": 0.02}},
]


@pytest.mark.parametrize("extra", EXTRAS, ids=lambda extra: next(iter(extra)))
def test_a_request_passes_whole_through_custom_and_compare(start, library, extra):
    quote, request = start().show_quote(), WHOLE | extra
    application = parse_application({"product": CUSTOM, "request": request})
    quote.start_from(application)
    assert replace(quote.custom_form.application().request, portfolio=None) == application.request
    quote.custom_form.restore(*quote.custom_form.state())
    assert replace(quote.custom_form.application().request, portfolio=None) == application.request
    offer = quote.controller.quotation.offer
    assert float(offer.premium) == pytest.approx(price(request)["gross_premium"] / 2, abs=0.005)
    assert offer.years[0].premium == 12 * offer.premium
    assert quote.save().record.offer.illustrated == offer.illustrated

    inputs = from_quote(application, None, library)
    assert as_request(inputs) == application.request
    scenarios = (
        Scenario(slot=0, inputs=inputs),
        Scenario(slot=1, inputs=inputs.changed({"pricing.lapses": ()})),
    )
    comparison = Comparison(scenarios=scenarios, experience=Experience(target=0.05))
    assert read_comparison(comparison_text(comparison, KeptTables(library)), library)[0] == comparison
    zeroised = replace(comparison, experience=Experience(reserves="zeroised"))
    assert read_comparison(comparison_text(zeroised, KeptTables(library)), library)[0] == zeroised
    found = findings(comparison, 0, Pricer(library))
    assert [part.label for part in found.waterfalls[1].parts] == ["Lapses"]
    assert all(one.lower != one.higher for one in found.tornado.swings if one.label != "Expenses")
    solved = price(request | {"profit_test": {"target_margin": 0.05}})["tested_premium"] / 2
    assert f"needs a premium of {solved:,.2f}" in found.profits[0].notes[0]
    text = " ".join(pdf_pages(client_pages(found, "", library, theme.LIGHT.series, DEFAULTS).pdf()))
    assert (
        ("Cash value in year 10, not guaranteed" in text)
        == ("Cash value in year 10, guaranteed" in text)
        == ("refund" not in extra)
    )


def test_a_curve_is_imported_and_a_target_margin_solved(start, tmp_path, qtbot):
    quote = start().show_quote()
    quote.use_product(CUSTOM)
    form = quote.custom_form
    QTest.keyClick(form.editor("interest"), Qt.Key.Key_Down, Qt.KeyboardModifier.AltModifier)
    dialog = quote.window().findChild(CurveDialog)
    (path := tmp_path / "curve.csv").write_text("Year,Spot\n1,0.02\n2,0.035\n", encoding="utf-8")
    dialog.import_file(path)
    dialog.form.fill({"kind": "spot"})
    dialog.confirm.click()
    form.editor("testing").click()
    enter(quote, {"profit_test.target_margin": "7"})
    assert quote.controller.quotation.quote.request.interest == YieldCurve(spot=(0.02, 0.035))
    pane = quote.tabs.open_pane("profit")
    assert pane.figures[2].text() == "7.00%"
    form.editor("profit_test.reserves").set_value("none")
    qtbot.waitUntil(pane.warning.isVisible)
    assert "no reserves are held" in pane.warning.text()
    form.editor("profit_test.reserves").set_value("zeroised")
    qtbot.waitUntil(pane.warning.isHidden)
    assert pane.figures[2].text() == "7.00%"
    enter(quote, {"pricing.refund_on_survival": "300"})
    assert form.rows["pricing.refund_on_death"].wrong and quote.controller.quotation is None


def test_the_participating_sample_shows_both_scales_in_the_table_the_chart_and_the_pdf(start):
    quote = start().show_quote()
    quote.use_product("sample-participating-whole-life")
    quote.refresh()
    pane = quote.tabs.open_pane("years")
    both = {f"{what}, {how}" for what in ("Cover", "Cash value") for how in ("guaranteed", "not guaranteed")}
    titles = {one.replace(", not", " with dividends, not") for one in both}
    assert titles <= {one.title.replace("\n", " ") for one in pane.table.model().columns}
    assert both <= {one.name for one in pane.chart.series}
    saved = quote.save()
    text = " ".join(pdf_pages(quotation_pages(saved.record, saved.number, DEFAULTS).pdf()))
    assert all(title in text for title in titles) and "the insurer may change" in text


def test_repricing_a_sample_leaves_an_unsaved_copy_in_the_editor(start, qtbot):
    window = start()
    window.open_workspace("products")
    space = window.products
    space.editor.open(id := "sample-immediate-annuity")
    space.profit.click()
    dialog = space.findChild(ProfitMapDialog)
    dialog.form.editor("experience.mortality").setText("50")
    qtbot.waitUntil(dialog.reprice.isEnabled, timeout=60_000)
    assert dialog.controller.result.worst.loses
    dialog.reprice.click()
    qtbot.waitUntil(dialog.take.isVisible, timeout=60_000)
    assert dialog.controller.result.margin >= 0.05
    before = window.catalog.products.product(id)
    dialog.take.click()
    assert space.editor.saved is None and space.editor.draft.basis.margin > before.basis.margin
    space.editor.revert()


def test_the_profit_map_opens_on_the_experience_of_a_dividend_scale(start):
    window = start()
    window.open_workspace("products")
    window.products.editor.open("sample-participating-whole-life")
    window.products.profit.click()
    dialog = window.products.findChild(ProfitMapDialog)
    assert [dialog.form.value(f"experience.{key}") for key in ("earned", "mortality")] == [0.045, 0.85]
    dialog.reject()
