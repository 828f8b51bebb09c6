"""The Products workspace, driven through its widgets."""

import re
from pathlib import Path

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QFileDialog,
    QLabel,
    QLineEdit,
    QPushButton,
    QTabBar,
    QWidget,
)

from quoteapp.common.language import translating
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.products.catalog import ProductsController
from quoteapp.products.catalog import Products
from quoteapp.products.model import Band, CashValues
from quoteapp.products.product_file import draft_of
from quoteapp.views.products.bundle_dialogs import ExportDialog
from quoteapp.views.products.form import ProductForm
from quoteapp.views.products.workspace import ProductsWorkspace
from quoteapp.views.self_test import columns_drawn
from quoteapp.views.widgets.table_picker import TablePicker
from tests.pseudo import Pseudo
from tests.views.importing.driving import answer

SAMPLE = (Path(__file__).parents[2] / "products" / "samples" / "product-v1.toml").read_text(encoding="utf-8")


@pytest.fixture
def shared(home):
    products = Products(home)
    products.save(SAMPLE)
    return ProductsController(products)


@pytest.fixture
def space(qtbot, library, shared):
    made = ProductsWorkspace(LibraryController(library), shared)
    qtbot.addWidget(made)
    made.resize(1254, 680)
    made.show()
    retype(made.preview.form.rows["age"].editor, "30")
    return made


def retype(editor, text):
    editor.selectAll()
    QTest.keyClick(editor, Qt.Key.Key_Delete)
    QTest.keyClicks(editor, text)


def choose(space, name):
    space.list.setCurrentItem(space.list.findItems(name, Qt.MatchFlag.MatchExactly)[0])
    QApplication.sendPostedEvents(None, QEvent.Type.MetaCall)


def field(page, key):
    return page.rows[key].editor


def own(home):
    return [one for one in Products(home).entries() if not one.bundled]


@pytest.mark.parametrize("locale", ["de_DE"], indirect=True)
def test_the_forms_give_every_product_back_as_it_is(space, shared):
    for one in shared.products.entries():
        space.editor.open(one.id)
        space.form.pages["general"].changed.emit()
        assert (space.editor.product, space.editor.unsaved) == (one.product, False)
        assert space.preview.refusal.isHidden()
        assert field(space.form.pages["general"], "name").isEnabled() != one.bundled
    assert space.minimumSizeHint().width() <= 1254


def test_an_edit_is_priced_marked_and_saved_with_the_comments(space, home, qtbot):
    assert space.preview.premium.text() == "€401.85"
    qtbot.waitUntil(lambda: len(space.preview.chart.series) == 2)
    assert list(space.preview.chart.series[0].y) == [401.85, 432.4, 466.35]
    assert columns_drawn(space.preview.chart) > 0.5
    fee = space.form.pages["charges"].rows["charges.policy_fee"]
    for text, words in (("abc", "not a number"), ("-1", "from 0 to")):
        retype(fee.editor, text)
        assert words in fee.message.text()
        assert space.notice.text().startswith("Charges, Policy fee: ")
        assert (space.preview.premium.text(), space.preview.chart.series) == ("–", ())
        assert not space.save.isEnabled()
    space.show_fault.click()
    assert fee.isVisible()
    retype(fee.editor, "30")
    assert (fee.message.text(), space.preview.premium.text()) == ("", "€406.85")
    space.save.click()
    assert own(home)[0].text == SAMPLE.replace("policy_fee = 25", "policy_fee = 30")


def test_the_text_and_the_forms_stay_in_step(space):
    form = space.form
    retype(field(form.pages["eligibility"], "eligibility.terms"), "10-12, 20, to 65")
    form.setCurrentIndex(form.count() - 1)
    text = form.text.toPlainText()
    assert 'terms = [10, 11, 12, 20, "to 65"]' in text
    form.text.setPlainText(text.replace("valid_days = 45", "valid_days ="))
    assert "line 9" in space.notice.text()
    assert not form.isTabEnabled(0)
    space.show_fault.click()
    assert form.text.textCursor().blockNumber() == 8
    form.text.setPlainText(text.replace("valid_days = 45", "valid_days = 9999  # Mine."))
    space.show_fault.click()
    days = form.pages["general"].rows["valid_days"]
    assert (days.isVisible(), days.editor.text(), "3,650" in days.message.text()) == (True, "9999", True)
    retype(days.editor, "10")
    assert "valid_days = 10  # Mine." in space.editor.text()


def test_unsaved_edits_are_asked_about(space, home, answers):
    name = field(space.form.pages["general"], "name")
    retype(name, "<b>O'Neil & Co")
    answers.append("Cancel")
    choose(space, "Endowment")
    assert (space.title.text(), space.list.currentItem().text()) == ("<b>O'Neil & Co", "Țară term")
    answers.append("Save")
    choose(space, "Endowment")
    assert (space.title.text(), own(home)[0].product.name) == ("Endowment (sample)", "<b>O'Neil & Co")
    choose(space, "<b>O'Neil & Co")
    retype(name, "")
    answers.append("Save")
    assert not space.can_close()
    answers.append("Discard")
    assert space.can_close()
    assert name.text() == "<b>O'Neil & Co"


def test_a_copy_is_a_sample_until_unticked_and_can_be_removed(space, home, answers):
    choose(space, "Whole life")
    space.copy_sample.click()
    space.save.click()
    assert own(home)[0].product.title == "Whole life copy (sample)"
    field(space.form.pages["general"], "sample").click()
    space.save.click()
    assert own(home)[0].product.title == "Whole life copy"
    answers.append("Remove")
    space.remove.click()
    assert [one.product.name for one in own(home)] == [space.title.text()] == ["Țară term"]


def test_a_new_product_is_built_in_the_forms_and_quoted_once_saved(space, home, answers):
    asked, form = [], space.form
    for signal in (space.quote_requested, space.ratebook_requested, space.census_requested):
        signal.connect(asked.append)
    space.new.click()
    answers.append("Discard")
    space.quote.click()
    space.new.click()
    field(form.pages["general"], "cover.kind").set_value("whole_life")
    for key in ("surrender", "basis.sickness", "basis.sickness.recovery"):
        field(form.pages["basis"], key).click()
    field(form.pages["riders"], "riders.child_term").click()
    assert "needs a yearly rate" in form.pages["riders"].rows["riders.child_term.rate"].message.text()
    retype(field(form.pages["riders"], "riders.child_term.rate"), "5")
    (bands := field(form.pages["charges"], "charges.bands")).add.click()
    for editor, text in zip(next(iter(bands.lines.values())).values(), ("250k", "95"), strict=True):
        retype(editor, text)
    assert (
        form.pages["charges"].rows["charges.bands"].message.text()
        == "Discount (row 1): this must be from 0% to 90%, not 95%."
    )
    retype(editor, "5")
    picker = field(form.classes.current, "male").choose()
    QTest.keyClicks(picker.tables.search, "soa:3299")
    picker.accept()
    answers.append("Save")
    for button in (space.quote, space.ratebook, space.census):
        button.click()
    saved = own(home)[0]
    assert asked == [saved.id] * 3
    product = saved.product
    assert (product.eligibility.terms, product.surrender.method) == ((), "us_minimum")
    assert (product.charges.bands[0].discount, product.riders.child_term.rate) == (0.05, 5)
    assert (product.classes[0].male, product.basis.sickness.recovery.mu) == ("soa:3299", 0.25)


def test_rates_follow_their_class(space):
    classes = space.form.classes

    def rates():
        return {run.risk_class: run.rates[0] for run in draft_of(space.editor.text()).rate_card}

    retype(field(classes.current, "name"), "Smoker")
    assert "name of its own" in classes.current.rows["name"].message.text()
    QTest.keyClicks(field(classes.current, "name"), " never")
    classes.down.click()
    assert [one.name for one in space.editor.product.classes] == ["Smoker", "Smoker never"]
    assert rates() == {"Smoker never": 1.11, "Smoker": 2.2}
    classes.remove.click()
    classes.add.click()
    assert [one.name for one in space.editor.product.classes] == ["Smoker", "New class"]
    assert rates() == {"Smoker": 2.2}


def test_a_rate_is_typed_and_a_hole_is_found(space, qtbot):
    view = space.form.card.view
    view.table.item(0, 0).setText("2")
    assert space.preview.premium.text() == "€704.00"
    view.table.item(0, 0).setText("two")
    assert ("keeps its rate" in view.message.text(), view.table.item(0, 0).text()) == (True, "2.00")
    view.table.item(1, 0).setText("")
    qtbot.waitUntil(lambda: space.panes.tabText(1) == "Check: faults")
    show = next(one for one in space.remarks.findChildren(QPushButton) if not one.isHidden())
    assert show.accessibleDescription() == "The card has no rate at age 31, for Non-smoker."
    show.click()
    assert view.isVisible()


def test_a_card_is_matched_and_seen_before_it_goes_into_a_samples_copy(space, tmp_path, home):
    choose(space, "Rate-card term")
    (path := tmp_path / "card.csv").write_text("Age;NS;Gold\n35;1,234;2,468\n")
    space.import_file(path)
    dialog = QApplication.activeModalWidget()
    dialog.controller.worker.finish()
    for about, value in (
        ("decimal_mark", ","),
        ("heading", "Smoker"),
        ("per", 1000),
        ("frequency", 1),
        ("sex", "any"),
        ("term", 20),
    ):
        assert not dialog.confirm.isEnabled()
        answer(dialog, about, value)
    assert (dialog.view.lives.currentText(), dialog.view.table.item(0, 0).text()) == (
        "Both sexes, Non-smoker",
        "1.234",
    )
    dialog.confirm.click()
    dialog.controller.worker.finish()
    assert (space.title.text(), len(own(home))) == ("Rate-card term copy (sample)", 1)
    assert space.preview.premium.text() == "$442.59"


def test_products_are_exported_and_an_edition_replaces_mine_when_i_say(space, tmp_path, home):
    space.export_button.click()
    QApplication.activeModalWidget().confirm.click()
    saving = space.findChild(QFileDialog)
    saving.findChild(QLineEdit, "fileNameEdit").setText(str(tmp_path / "out"))
    saving.accept()
    assert space.notice.text() == "Saved as out.qproducts"
    retype(field(space.form.pages["charges"], "charges.policy_fee"), "99")
    space.save.click()
    space.import_file(tmp_path / "out.qproducts")
    dialog = QApplication.activeModalWidget()
    assert dialog.choices[0].currentText() == "Keep both"
    dialog.choices[0].set_value(True)
    dialog.confirm.click()
    assert [one.text for one in own(home)] == [SAMPLE]
    assert field(space.form.pages["charges"], "charges.policy_fee").text() == "25"
    space.import_file(tmp_path / "none.toml")
    assert "none.toml cannot be used" in space.notice.text()


def test_the_products_state_stays_on_show_behind_a_dialog(space):
    said = space.notice.text()
    space.export_button.click()
    QApplication.activeModalWidget().reject()
    assert said and space.notice.isVisible() and space.notice.text() == said


def test_a_new_endowment_is_rated_on_mortality_and_takes_a_basis_for_its_cash_values(space, home):
    space.new.click()
    QTest.keyClicks(field(space.form.pages["general"], "cover.kind"), "Endow")
    field(space.form.pages["basis"], "surrender").click()
    retype(field(space.form.pages["basis"], "surrender.interest"), "3.75")
    field(space.form.pages["basis"], "surrender.male").click()
    space.save.click()
    (saved,) = (one for one in own(home) if one.product.name == "New product")
    assert 'rating_on = "mortality"' in saved.text
    assert saved.product.surrender == CashValues(extended_term=False, interest=0.0375, male="soa:3287")


def test_rows_are_added_marked_and_removed(space):
    row = space.form.pages["charges"].rows["charges.bands"]
    before = space.editor.product.charges.bands
    row.editor.add.click()
    line, cells = list(row.editor.lines.items())[-1]
    assert row.message.text() == f"From an amount of (row {len(before) + 1}): type a number here."
    retype(cells["amount"], "3m")
    retype(cells["discount"], "12.5")
    assert space.editor.product.charges.bands == (*before, Band(amount=3e6, discount=0.125))
    line.findChild(QPushButton).click()
    assert (space.editor.product.charges.bands, space.editor.unsaved) == (before, False)


def test_a_term_that_cannot_be_read_is_marked_at_its_field(space):
    row = space.form.pages["eligibility"].rows["eligibility.terms"]
    retype(row.editor, "10, once")
    assert row.message.text().startswith("“once” is not a period")
    assert (space.editor.product, space.editor.unsaved) == (None, True)


def test_the_editor_and_the_review_have_no_unmarked_text(qtbot, library):
    with translating(Pseudo()):
        space = ProductsWorkspace(LibraryController(library), ProductsController(Products()))
        qtbot.addWidget(space)
        space.new.click()
        retype(field(space.form.pages["eligibility"], "eligibility.min_age"), "10")
        qtbot.waitUntil(lambda: bool(space.editor.remarks), timeout=30_000)
        (bands := field(space.form.pages["charges"], "charges.bands")).add.click()
        retype(next(iter(bands.lines.values()))["amount"], "5")
    texts = [bar.tabText(at) for bar in space.findChildren(QTabBar) for at in range(bar.count())]
    for one in space.findChildren(QWidget):
        # A table's name, and a class's, are data.
        if not isinstance(one.parent(), TablePicker):
            texts += [one.text()] if isinstance(one, QLabel | QAbstractButton) else []
            texts += [one.accessibleName()] * (one.window() is space and "Scroll" not in one.objectName())
    assert len(texts) > 300
    assert {
        text for text in texts if re.search("[a-z]{3}", re.sub("Non-smoker|Smoker|20[0-9]{2} .*", "", text))
    } == set()


def test_an_account_product_has_no_empty_tabs(space):
    form = space.findChild(ProductForm)

    def hidden():
        return [form.tabText(at) for at in range(form.count()) if not form.isTabVisible(at)]

    space.editor.open("sample-universal-life")
    assert hidden() == ["Charges", "Riders", "Rate card"]
    space.editor.open("sample-whole-life")
    assert hidden() == []


def test_new_cash_values_start_without_extended_term_and_may_vary_for_single_premiums(space):
    space.new.click()
    field(space.form.pages["general"], "cover.kind").set_value("endowment")
    page = space.form.pages["basis"]
    field(page, "surrender").click()
    assert page.in_use("surrender.extended_term") and not space.editor.product.surrender.extended_term
    assert not page.in_use("surrender.single_charges")
    field(page, "surrender.method").set_value("reserve_less_charge")
    assert not page.in_use("surrender.single_years")
    retype(field(page, "surrender.single_charges"), "5, 2.5")
    retype(field(page, "surrender.single_years"), "5")
    field(page, "surrender.extended_term").click()
    assert space.editor.product.surrender == CashValues(
        method="reserve_less_charge", single_charges=(0.05, 0.025), single_years=5
    )
    field(page, "surrender.method").set_value("us_minimum")
    assert space.editor.product.surrender.single_charges == ()


def test_shares_by_year_say_what_follows_their_last_figure(space):
    space.new.click()
    page = space.form.pages["basis"]
    for key, later in (("basis.commission", "then 2.5%"), ("surrender.charges", "then 0%")):
        field(page, key).setText("50, 2.5")
        assert field(page, key).value() == (0.5, 0.025)
        assert later in field(page, key).accessibleDescription()


def test_the_export_says_when_it_gives_away_a_basis(space):
    space.editor.open("sample-rate-card-term")
    space.export_button.click()
    dialog = space.findChild(ExportDialog)
    assert dialog.disclosure.isHidden()
    dialog.boxes["sample-endowment"].click()
    assert dialog.disclosure.isVisible() and "whole pricing basis" in dialog.disclosure.text()
    dialog.reject()
