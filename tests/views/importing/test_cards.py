"""Rate cards through the import dialog."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from quoteapp.common.language import translating
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.products.catalog import ProductsController
from quoteapp.products.catalog import Products
from quoteapp.views.importing.card_import import CardImportDialog
from quoteapp.views.main_window import MainWindow
from quoteapp.views.self_test import enter
from tests.pseudo import Pseudo
from tests.views.importing.driving import answer, click, say
from tests.views.visible_text import unmarked, visible_text

PLAIN = "Whole life: monthly premium per $1,000\nAge,Male,Female\n40,2.00,1.50\n41,2.10,1.60\n42,2.20,1.70\n"


@pytest.fixture
def products(home):
    return ProductsController(Products(home))


@pytest.fixture
def importer(qtbot, library, products, tmp_path):
    def importer(text, product=None, into="rate_card"):
        dialog = CardImportDialog(LibraryController(library), products, product, None, into)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose, False)  # It is read after it closes.
        qtbot.addWidget(dialog)
        dialog.show()
        (tmp_path / "a.csv").write_text(text, encoding="utf-8")
        dialog.open_paths([tmp_path / "a.csv"])
        dialog.controller.worker.finish()
        return dialog

    return importer


def confirm(dialog):
    assert dialog.confirm.isEnabled(), (
        dialog.notice.text(),
        dialog.refused.text(),
        [*dialog.questions.boxes],
    )
    dialog.confirm.click()
    dialog.controller.worker.finish()


def own(products):
    return [one.product for one in products.products.entries() if not one.bundled]


def test_a_card_is_mapped_by_hand_and_quoted_from(qtbot, library, tmp_path):
    (path := tmp_path / "odd.csv").write_text(
        "Code,Kings,Queens,Band\n7,20.10,17.25,18-39\n8,29.00,23.75,40-49\n9,1.00,1.00,Kids\n"
    )
    qtbot.addWidget(window := MainWindow(library))
    window.show()
    window.open_workspace("products")
    window.products.from_card.click()
    dialog = window.findChild(CardImportDialog)
    dialog.open_paths([path])
    dialog.controller.worker.finish()
    dialog.sheet.afresh.click()
    dialog.controller.worker.finish()
    say(dialog, "B2:C4", "figures")
    say(dialog, "D2:D4", "labels", "age")
    assert dialog.sheet.grid.tint(3, 3) == "problem"
    say(dialog, "D4", "left_out")
    say(dialog, "B1", "means", "sex", "Male")
    say(dialog, "C1", "means", "sex", "Female")
    for about, value in ("kind", "whole_life"), ("per", 10_000), ("figure", "premium"), ("frequency", 12):
        assert not dialog.confirm.isEnabled()
        answer(dialog, about, value)
    sentence = click(dialog, "C3")
    assert sentence == "A woman of 40 to 49 pays 23.75 a month for 10,000: cell C3."
    assert dialog.sheet.left_out.text().startswith("5 numbers are left out")
    confirm(dialog)

    assert window.pages.currentWidget() is window.quote
    enter(window.quote, {"insured[0].born": "45", "insured[0].sex": "female", "amount": "30000"})
    assert window.quote.summary.premium.text() == "$71.25"


def test_aligned_text_pasted_from_a_pdf_works_like_a_file(importer, products):
    dialog = importer("")
    QGuiApplication.clipboard().setText(
        "Whole life: monthly premium per $1,000\n\n"
        "Age     Male    Female\n40      2.00    1.50\n41      2.10    1.60\n"
    )
    dialog.paste_button.click()
    dialog.controller.worker.finish()
    assert click(dialog, "C5").startswith("A woman of 41 pays 1.60 a month for 1,000")
    confirm(dialog)
    assert {run.sex: run.rates for run in own(products)[0].rate_card} == {
        "male": (2, 2.1),
        "female": (1.5, 1.6),
    }


def test_none_of_these_leaves_a_question_open_until_the_answer_is_typed(importer, products):
    dialog = importer(PLAIN.replace(" per $1,000", ""))
    assert [box.currentIndex() for box in dialog.questions.boxes.values()] == [0]
    answer(dialog, "per", None)
    assert not dialog.confirm.isEnabled()
    dialog.settings.editor("per").setText("2000")
    dialog.controller.worker.finish()
    confirm(dialog)
    assert {run.per for run in own(products)[0].rate_card} == {2000}


def test_a_figure_far_out_of_line_must_be_confirmed(importer):
    dialog = importer(PLAIN.replace("2.10", "210"))
    assert "cell B4" in dialog.unusual.text() and not dialog.confirm.isEnabled()
    assert "2,520.00 per 1,000, which is unusually high" in click(dialog, "B4")
    dialog.confirmed.click()
    assert dialog.confirm.isEnabled()


def test_several_plans_make_several_products(importer, products):
    dialog = importer(PLAIN)
    for cells, plan in ("B3:B5", "Oak"), ("C3:C5", "Elm"):
        say(dialog, cells, "given", "plan", plan)
    confirm(dialog)
    assert [(one.name[-3:], one.rate_card[0].rates[0]) for one in own(products)] == [("Elm", 1.5), ("Oak", 2)]


def test_a_kept_layout_reads_next_years_sheet_in_one_step(importer, products):
    silent = PLAIN.replace(" per $1,000", "")
    answer(dialog := importer(silent), "per", 1000)
    confirm(dialog)
    dialog = importer(silent.replace("2.00", "2.10"), own(products)[0])
    assert not dialog.questions.boxes and dialog.changes.text() == "1 figure rises, by 5.0%."
    confirm(dialog)
    assert dialog.controller.result.rate_card[0].rates[0] == 2.1


def test_a_card_goes_into_another_card_of_a_product(importer, products):
    confirm(importer(PLAIN.replace("Whole life: monthly", "10 year term life: annual")))
    dialog = importer("Monthly premium per $1,000\nAge,Rate\n40,0.3\n41,0.4\n", own(products)[0])
    dialog.form.editor("into").set_value("spouse_card")
    dialog.controller.worker.finish()
    confirm(dialog)
    result = dialog.controller.result
    assert (result.spouse_card[0].rates, result.rate_card[0].rates) == ((0.3, 0.4), (2, 2.1, 2.2))


def test_all_text_is_marked(importer):
    with translating(Pseudo()):
        dialog = importer("Age,M,F\n40,2.00,1.50\n41,2.10,1.60\n")
        assert unmarked(visible_text(dialog), ["a.csv", "Age"]) == []


def test_a_long_list_is_cut_down_to_the_rows_wanted(importer, products):
    dialog = importer("Age,Zz,Rate\n40,0,15\n40,1,19\n41,0,16\n41,1,20\n")
    dialog.sheet.afresh.click()
    dialog.controller.worker.finish()
    say(dialog, "C2:C5", "figures")
    say(dialog, "A2:A5", "labels", "age")
    say(dialog, "B3", "only")
    for about, value in ("kind", "whole_life"), ("per", 1000), ("figure", "premium"), ("frequency", 1):
        answer(dialog, about, value)
    confirm(dialog)
    assert [run.rates for run in own(products)[0].rate_card] == [(19, 20)]


def test_an_untouched_form_opens_on_a_case_that_the_new_card_sells(qtbot, library, tmp_path):
    (path := tmp_path / "a.csv").write_text(PLAIN)
    qtbot.addWidget(window := MainWindow(library))
    window.show()

    def import_card():
        window.open_workspace("products")
        window.products.from_card.click()
        dialog = window.findChildren(CardImportDialog)[-1]
        dialog.open_paths([path])
        dialog.controller.worker.finish()
        confirm(dialog)
        return window.quote.form.editor("insured[0].born").value()

    assert import_card() == 40
    assert window.quote.summary.premium.text() == "$200.00"
    working = window.quote.tabs.open_pane("working")
    assert "100 × 2 = 200.00" in working.steps.toPlainText() and working.audit.isEnabled()
    enter(window.quote, {"insured[0].born": "41"})
    path.write_text(PLAIN.replace("\n4", "\n5"))
    assert import_card() == 41


def test_a_spouses_card_is_for_both_sexes_and_every_class(importer, products):
    product = products.products.product("sample-rate-card-term")
    dialog = importer("Annual rate per 1000\nAge,Rate\n18-99,2.5\n", product, "spouse_card")
    assert not {"sex", "risk_class"} & {one.about for one in dialog.questions.boxes}


def test_the_separator_can_be_overridden_and_is_kept(importer, products):
    dialog = importer(PLAIN.replace("1,000", "1000"))
    for separator, count in (";", 0), (",", 1):
        dialog.settings.editor("separator").set_value(separator)
        dialog.controller.worker.finish()
        assert len(dialog.controller.items) == count
    confirm(dialog)
    assert '"separator": ","' in own(products)[0].card_layouts[0].layout


YEARLY = PLAIN.replace("monthly", "annual").replace(",2.", ",12.").replace(",1.", ",11.") + "\n"


def type_setting(dialog, key, text):
    dialog.settings.editor(key).setText(text)
    dialog.controller.worker.finish()


def test_what_is_taken_from_a_note_is_read_back(importer):
    dialog = importer(YEARLY + "Add $65 annual policy fee\nModal factors: Monthly EFT 0.0865\n")
    assert click(dialog, "B3").endswith("A fee of 65.00 a year is added. Modal factors: Monthly 0.0865.")
    assert "Taken from a note: “Add $65 annual policy fee”" in dialog.notes.text()
    assert dialog.confirm.isEnabled()


@pytest.mark.parametrize("typed_first", [False, True])
def test_typing_the_factors_after_none_of_these_settles_the_question(importer, products, typed_first):
    dialog = importer(YEARLY + "Ask the office for the modal factors\n")
    if typed_first:
        type_setting(dialog, "monthly", "0.09")
        assert not dialog.confirm.isEnabled()
    answer(dialog, "remark", None)
    if not typed_first:
        assert not dialog.confirm.isEnabled()
        type_setting(dialog, "monthly", "0.09")
    confirm(dialog)
    assert own(products)[0].charges.monthly == 0.09


def test_correcting_cells_after_none_of_these_settles_the_question(importer):
    dialog = importer(YEARLY + "Not available to smokers\n")
    answer(dialog, "remark", None)
    assert not dialog.confirm.isEnabled()
    say(dialog, "B3:C5", "given", "tobacco", "Non-smoker")
    assert dialog.confirm.isEnabled()


def test_an_unrelated_setting_does_not_settle_a_question(importer):
    dialog = importer(YEARLY + "Monthly factor .09 plus 1 dollar\n")
    answer(dialog, "remark", None)
    type_setting(dialog, "currency", "CAD")
    assert not dialog.confirm.isEnabled()


def test_a_fee_that_is_charged_shows_while_another_note_on_fees_is_open(importer):
    dialog = importer(YEARLY + "A policy fee of $65 a year applies\nThe fee is waived for staff\n")
    answer(dialog, "policy_fee", 65)
    assert dialog.file.outcome.questions and dialog.settings.value("policy_fee") == 65
