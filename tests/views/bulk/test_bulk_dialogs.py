"""The rate book and the census, driven through their widgets."""

import pytest
from PySide6.QtCore import QThread
from PySide6.QtWidgets import QFileDialog, QLineEdit

from quoteapp.bulk.census.fields import fields_of
from quoteapp.common.catalogs import catalog_of
from quoteapp.common.language import translating
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.products.catalog import ProductsController
from quoteapp.products.catalog import Products
from quoteapp.quoting.application import Person
from quoteapp.views.bulk.census.dialog import CensusDialog
from quoteapp.views.bulk.ratebook import RateBookDialog
from quoteapp.views.widgets.columns_dialog import ColumnsDialog
from tests.bulk.samples import SAMPLES, TERM, quoted


@pytest.fixture
def settle(qtbot):
    return lambda dialog: qtbot.waitUntil(lambda: not dialog.controller.busy, timeout=30_000)


@pytest.fixture
def opened(qtbot, library, settle):
    def make(kind, product_id):
        dialog = kind(LibraryController(library), ProductsController(Products()), product_id, None)
        qtbot.addWidget(dialog)
        dialog.resize(1250, 660)
        dialog.show()
        settle(dialog)
        return dialog

    return make


def first_row(table):
    model = table.model()
    return [model.index(0, column).data() for column in range(model.columnCount())]


def choose_file(dialog, press, path):
    press()
    chooser = next(one for one in dialog.findChildren(QFileDialog) if one.isVisible())
    chooser.findChild(QLineEdit, "fileNameEdit").setText(str(path))
    chooser.accept()


def test_the_rate_book_follows_each_edit(opened, settle, qtbot, library):
    dialog, card = opened(RateBookDialog, "sample-rate-card-term"), SAMPLES["rate-card-term"]
    dialog.amount.selectAll()
    qtbot.keyClicks(dialog.amount, "600000")
    dialog.frequency.set_value(4)
    assert not dialog.table.isEnabled() and not dialog.save_list.isEnabled()
    settle(dialog)
    dialog.block.setCurrentText("Female, Smoker")
    person = Person(age=20, sex="female", tobacco=True)
    expected = [quoted(card, library, person, amount=600_000, term=term, frequency=4)[1] for term in (10, 20)]
    assert first_row(dialog.table) == ["20", *map(str, expected)]
    assert dialog.subtitle.text().startswith("Quarterly premium for USD 600,000")
    dialog.products.set_value("sample-immediate-annuity")
    settle(dialog)
    assert dialog.title.text().startswith("Immediate annuity (sample)") and not dialog.frequency.isVisible()
    assert dialog.figure.currentText() == "Single premium"


@pytest.mark.parametrize("typed", ["5", "much"])
def test_a_wrong_amount_is_marked_and_withdraws_the_book(opened, settle, typed):
    dialog = opened(RateBookDialog, "sample-rate-card-term")
    dialog.amount.setText(typed)
    settle(dialog)
    assert dialog.form.rows["amount"].message.isVisible()
    assert not dialog.table.isVisible() and not dialog.save_list.isEnabled()


def test_long_work_can_be_cancelled_and_started_again(opened, settle):
    dialog = opened(RateBookDialog, "sample-rate-card-term")
    dialog.products.set_value("sample-whole-life")
    assert dialog.progress.isVisible()
    dialog.progress.cancel.click()
    settle(dialog)
    assert dialog.message.text() == "Cancelled" and not dialog.table.isVisible()
    dialog.again.click()
    settle(dialog)
    assert dialog.table.isVisible() and dialog.title.text().startswith("Whole life")
    dialog.products.set_value("sample-joint-mortgage")
    dialog.reject()
    assert not any(one.isRunning() for one in dialog.findChildren(QThread))


def test_the_list_and_the_grids_are_saved(opened, settle, tmp_path):
    dialog = opened(RateBookDialog, "sample-rate-card-term")
    for press, words in (
        (dialog.save_list.click, "Amount from"),
        (dialog.save_grids.click, "Monthly premium for"),
    ):
        choose_file(dialog, press, path := tmp_path / f"{words}.csv")
        settle(dialog)
        assert words in path.read_text("utf-8-sig") and dialog.notice.text() == f"Saved as {path.name}"
    choose_file(dialog, dialog.save_list.click, tmp_path / "book.pdf")
    settle(dialog)
    assert "must end in .csv or .xlsx" in dialog.notice.text() and dialog.save_list.isEnabled()


def test_the_census_example_follows_the_product(opened, settle):
    dialog = opened(CensusDialog, "sample-whole-life")
    assert not dialog.save.isEnabled()
    dialog.example.click()
    settle(dialog)
    assert dialog.view.figures[3][1].text() == "39 of 40" and first_row(dialog.view.refused)[0] == "8"
    dialog.products.set_value("sample-survivorship")
    settle(dialog)
    assert dialog.mappings["second_sex"].isVisible() and dialog.view.figures[3][1].text() == "39 of 40"


def test_a_census_is_mapped_answered_priced_and_saved(opened, settle, qtbot, tmp_path, library):
    (path := tmp_path / "staff.csv").write_text("Name,DOB,Sex,Basic life\n<b>Ann,01/12/1980,F,250000\n")
    dialog = opened(CensusDialog, "sample-level-term")
    rows = dialog.form.rows
    rows["quote_date"].editor.setText("2026-03-15")
    choose_file(dialog, dialog.choose, path)
    for key, answer in (
        ("tobacco", lambda: dialog.mappings["tobacco"].default.set_value(False)),
        ("amount", lambda: dialog.mappings["amount"].column.set_value("Basic life")),
        ("date_order", lambda: rows["date_order"].editor.set_value(True)),
    ):
        settle(dialog)
        assert [name for name, row in rows.items() if row.message.isVisible()] == [key]
        assert not dialog.view.isVisible() and not dialog.save.isEnabled()
        answer()
    settle(dialog)
    yearly, monthly = quoted(TERM, library, Person(age=45, sex="female"), amount=250_000)
    assert first_row(dialog.view.people) == [
        "2",
        "<b>Ann",
        "45",
        "Standard",
        "20",
        "Monthly",
        "250,000",
        str(yearly),
        str(monthly),
    ]
    assert dialog.view.figures[0][1].text() == f"${monthly}"
    choose_file(dialog, dialog.save.click, tmp_path / "priced.csv")
    settle(dialog)
    assert f",{yearly},{monthly}," in (tmp_path / "priced.csv").read_text("utf-8-sig")

    dialog.products.set_value("sample-whole-life")
    settle(dialog)
    assert dialog.mappings["amount"].column.value() == "Basic life" and dialog.view.isVisible()
    dialog.open_path(path)
    settle(dialog)
    assert rows["date_order"].editor.value() is None and not dialog.view.isVisible()


def test_a_file_that_cannot_be_read_says_so(opened, settle, tmp_path):
    (path := tmp_path / "empty.csv").write_text("")
    dialog = opened(CensusDialog, "sample-level-term")
    dialog.open_path(path)
    settle(dialog)
    assert dialog.notice.text().startswith("empty.csv: it is empty") and dialog.example.isEnabled()


def test_a_census_takes_a_multiple_and_shows_its_warnings(opened, settle, qtbot, tmp_path):
    (path := tmp_path / "staff.csv").write_text("Status,Age,Sex,Smoker,Amount\nLeft,51,M,N,71250\n")
    dialog = opened(CensusDialog, "sample-level-term")
    choose_file(dialog, dialog.choose, path)
    settle(dialog)
    multiple = dialog.form.rows["multiple"]
    qtbot.keyClicks(multiple.editor, "2")
    settle(dialog)
    assert "143,000" in first_row(dialog.view.people) and "“Status”" in first_row(dialog.view.people)[-1]
    assert dialog.warning.isVisible() and "2 (Left)" in dialog.warning.text()
    multiple.editor.setText("0")
    settle(dialog)
    assert multiple.message.isVisible() and not dialog.view.isVisible()


def test_columns_chosen_on_the_grid_map_the_next_census(opened, settle, tmp_path):
    (tmp_path / "2026.csv").write_text("Who,Yrs,G,Tobacco,Sum\nAnn,40,F,no,100000\n")
    (tmp_path / "2027.csv").write_text("Who,G,Yrs,Tobacco,Sum,Floor\nAnn,F,41,no,100000,2\n")
    dialog = opened(CensusDialog, "sample-rate-card-term")
    dialog.open_path(tmp_path / "2026.csv")
    settle(dialog)
    assert dialog.controller.result is None and not dialog.kept.isVisible()
    dialog.show_columns.click()
    columns = dialog.findChild(ColumnsDialog)
    for column, role in (1, "age"), (2, "sex"), (4, "amount"):
        columns.grid.selectColumn(column)
        columns.role.set_value(role)
    assert [columns.grid.tint(1, column) for column in range(2)] == [None, "figure"]
    columns.confirm.click()
    settle(dialog)

    later = opened(CensusDialog, "sample-rate-card-term")
    later.open_path(tmp_path / "2027.csv")
    settle(later)
    assert later.kept.isVisible()
    assert later.controller.tables(1).people[0][2] == 41


def test_a_census_shows_a_row_for_each_field_in_use_and_no_question_until_one_is_needed(opened, settle):
    dialog = opened(CensusDialog, "sample-level-term")

    def on_show():
        return {key for key, row in dialog.form.rows.items() if row.isVisible()}

    assert on_show() == {"product", "quote_date"}
    dialog.example.click()
    settle(dialog)
    assert on_show() == {"product", "quote_date", "multiple", *fields_of(SAMPLES["level-term"])}


def test_a_translated_census_shows_a_sample_s_classes_translated_and_saves_them_in_english(
    opened, settle, tmp_path
):
    with translating(catalog_of("de")):
        dialog = opened(CensusDialog, "sample-level-term")
        dialog.example.click()
        settle(dialog)
        people, totals = dialog.view.people.model(), dialog.view.totals.model()
        assert {people.index(row, 3).data() for row in range(40)} > {"Standard", "Standard Raucher"}
        assert [totals.index(row, 0).data() for row in range(2)] == ["Standard", "Standard Raucher"]
        assert dialog.mappings["risk_class"].default.findText("Bevorzugt Plus") > 0
        dialog.controller.save(tmp_path / "priced.csv")
        settle(dialog)
    saved = (tmp_path / "priced.csv").read_text(encoding="utf-8-sig")
    assert "Standard Tobacco" in saved and "Standard Raucher" not in saved
