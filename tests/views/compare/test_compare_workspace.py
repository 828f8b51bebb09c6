"""The Compare workspace, driven through its widgets."""

import io
from decimal import Decimal

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit
from python_calamine import CalamineWorkbook

from quoteapp.common.limits import MOST_SCENARIOS
from quoteapp.controllers.compare import analysis as compare_analysis
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.products.catalog import ProductsController
from quoteapp.controllers.work import WorkController
from quoteapp.engine.frozen_tables import table_text
from quoteapp.engine.parsing import parse_request
from quoteapp.library.importing.files import table_from_file
from quoteapp.products.catalog import Products
from quoteapp.quoting.application import CUSTOM, Application
from quoteapp.quoting.quotation import price_application
from quoteapp.reports.comparison.canvas import dashed
from quoteapp.storage.work import Work
from quoteapp.views import theme
from quoteapp.views.compare.panes.pane import Pane
from quoteapp.views.compare.workspace import CompareWorkspace
from quoteapp.views.preview import PreviewDialog
from quoteapp.views.self_test import columns_drawn
from tests.comparing.scenarios import TERM, asked, product
from tests.engine.contracts import simple
from tests.reports.reading import pdf_pages


class Desk:
    """The workspace with what a user does to it."""

    def __init__(self, qtbot, library, home):
        self.qtbot, self.tables = qtbot, LibraryController(library)
        self.work = WorkController(Work(home))
        self.page = CompareWorkspace(self.tables, ProductsController(Products(home)), self.work)
        qtbot.addWidget(self.page, before_close_func=CompareWorkspace.stop)
        self.page.resize(1254, 680)
        self.page.show()

    def add(self, name="level-term", **fields):
        self.page.add(asked(name, **fields), product(name))

    def field(self, key):
        return self.page.editor.rows[key].editor

    def choose(self, key, words):
        assert self.field(key).findText(words) >= 0
        self.field(key).setCurrentText(words)

    def pick_table(self, name):
        dialog = self.field("first.mortality").picker.choose()
        dialog.tables.search.setText(name)
        dialog.accept()

    def select(self, row):
        table = self.page.list
        QTest.mouseClick(
            table.viewport(), Qt.MouseButton.LeftButton, pos=table.visualItemRect(table.item(row, 0)).center()
        )

    def premiums(self):
        return [
            self.page.list.item(row, 1).text().removeprefix("⚠ ") for row in range(self.page.list.rowCount())
        ]

    def tab(self, pane):
        self.page.tabs.setCurrentWidget(pane)
        self.qtbot.waitUntil(lambda: not pane.analysis.busy, timeout=30_000)
        return pane

    def grid(self, caption):
        self.page.tabs.setCurrentWidget(self.page.grid)
        model = self.page.grid.model()
        captions = [model.headerData(row, Qt.Orientation.Vertical) for row in range(model.rowCount())]
        return [model.index(captions.index(caption), column) for column in range(model.columnCount())]

    def shown(self, kind):
        self.qtbot.waitUntil(
            lambda: any(one.isVisible() for one in self.page.findChildren(kind)), timeout=30_000
        )
        return next(one for one in self.page.findChildren(kind) if one.isVisible())

    def pdf(self, internal=True):
        self.page.bar.internal_pdf.trigger() if internal else self.page.bar.pdf.click()
        dialog = self.shown(PreviewDialog)
        text = " ".join(pdf_pages(dialog.pages.pdf()))
        dialog.reject()
        return text

    def workbook(self, path, internal=True):
        self.page.bar.internal_workbook.trigger() if internal else self.page.bar.workbook.click()
        dialog = self.shown(QFileDialog)
        self.offered = dialog.findChild(QLineEdit, "fileNameEdit").text()
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()
        book = CalamineWorkbook.from_filelike(io.BytesIO(path.read_bytes()))
        return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


@pytest.fixture
def desk(qtbot, library, home):
    return Desk(qtbot, library, home)


def retype(editor, text):
    editor.selectAll()
    QTest.keyClicks(editor, text)


def national_table(library, folder):
    path = folder / "Ruritania.csv"
    path.write_text("age,qx\n" + "".join(f"{age},{min(0.0001 * 1.09**age, 1):.6f}\n" for age in range(110)))
    return library.add(table_from_file(path, None)).info


def test_a_rated_life_against_a_standard_one(desk, library):
    def quoted(**person):
        return price_application(
            product("level-term"), asked("level-term", person=person), library
        ).instalment()

    standard, smoker = quoted(), quoted(tobacco=True)
    rated, both = quoted(table_rating="D"), quoted(tobacco=True, table_rating="D")
    desk.add()
    desk.page.duplicate.click()
    desk.choose("first.tobacco", "Smoker")
    desk.choose("first.table_rating", "Table D")
    assert desk.premiums() == [f"${standard}", f"${both}"]
    assert desk.grid("Difference")[1].data() == f"+${both - standard}"
    assert desk.grid("Difference, %")[1].data() == f"+{both / standard - 1:.1%}"
    shades = [
        [cell.data(Qt.ItemDataRole.BackgroundRole) for cell in desk.grid(row)]
        for row in ("Table rating", "Age")
    ]
    assert shades == [[None, QColor(theme.colours().warning_wash)], [None, None]]

    view = desk.tab(desk.page.why).view
    _, start, *parts, end = view.figure.rows
    assert [part[:2] for part in parts] == [
        ["Tobacco", "Non-smoker → Smoker"],
        ["Table rating", "None → Table D"],
    ]
    assert (start[2], start[2] + parts[0][2] + parts[1][2], end[2]) == (standard, both, both)
    assert abs(parts[0][2] - (smoker - standard + both - rated) / 2) <= Decimal("0.005")
    picture = view.grab().toImage()
    seen = {
        picture.pixelColor(x, y).name()
        for x in range(0, picture.width(), 15)
        for y in range(0, picture.height(), 9)
    }
    assert set(theme.colours().series[:2]) <= seen

    desk.page.baseline.click()
    assert [row[2] for row in desk.tab(desk.page.why).view.figure.rows[2:4]] == [-part[2] for part in parts]


def test_two_tables_are_compared_exported_and_reopened_after_one_has_gone(
    desk, library, home, tmp_path, qtbot
):
    desk.add()
    info = national_table(library, tmp_path)
    desk.tables.changed.emit()
    desk.page.duplicate.click()
    desk.choose("first.tobacco", "Smoker")
    desk.choose("first.table_rating", "Table D")
    desk.page.duplicate.click()
    desk.pick_table("Ruritania")
    assert "not one for smokers" in desk.page.warning.text()
    desk.page.editor.name.setText("=1+1 <b>")
    premiums = desk.premiums()
    assert len(set(premiums)) == 3

    text, sheets = desk.pdf(), desk.workbook(tmp_path / "out.xlsx")
    assert all(
        one in text
        for one in [*premiums, "Ruritania", "3. =1+1 <b>", "Why scenario 3 differs", "Survival", "Break-even"]
    )
    row = next(row for row in sheets["Side by side"] if row[0] == "Premium")
    assert [f"${one:,.2f}" for one in row[1:]] == premiums
    *steps, end = [row[2] for row in sheets["Why they differ"] if isinstance(row[2], float)][-5:]
    assert sum(steps) == pytest.approx(end) == row[3]
    assert {"Sensitivity", "Profit test", "Profit by year", "Survival"} <= set(sheets)

    desk.page.bar.name.setText("R&D")
    desk.page.bar.save_button.click()
    frozen = {info.id: table_text(info.id, library)}
    library.remove(info.id)
    desk.tables.changed.emit()
    assert desk.premiums() == premiums and desk.page.can_close()
    later = Desk(qtbot, library, home)
    menu = later.page.bar.open_button.menu()
    menu.aboutToShow.emit()
    menu.actions()[0].trigger()
    assert (later.premiums(), later.page.bar.name.text()) == (premiums, "R&D")
    later.select(2)
    assert later.field("first.mortality").picker.name.text() == info.name
    later.field("first.mortality").back.click()
    assert later.premiums()[2] == premiums[1]

    old = Application(product=CUSTOM, request=parse_request(simple(TERM, mortality={"table": info.id})))
    fresh = Desk(qtbot, library, home)
    fresh.page.add(old, None)
    assert "no table" in fresh.page.notice.text() and fresh.page.example.isVisible()
    fresh.page.add(old, None, frozen)
    assert float(fresh.premiums()[0]) > 0


def test_a_wrong_entry_is_marked_and_its_figures_are_withdrawn(desk):
    desk.add()
    desk.page.duplicate.click()
    good = desk.premiums()
    for text, said in (("99", "ages 18 to 75"), ("x", "number")):
        retype(desk.field("first.age"), text)
        assert said in desk.page.editor.rows["first.age"].message.text()
        assert desk.premiums() == [good[0], "No price"] and desk.grid("Difference")[1].data() == "–"
        for pane in (desk.page.why, desk.page.tornado, desk.page.heat, desk.page.solve, desk.page.profit):
            assert "Scenario 2 has no price. Age:" in desk.tab(pane).message.text()
            assert not pane.content.isVisible()
    desk.page.bar.save_button.click()
    assert "Correct the marked entry" in desk.page.notice.text()
    desk.page.controller.undo()
    desk.page.controller.undo()
    assert desk.premiums() == good and desk.field("first.age").text() == "40"


@pytest.mark.parametrize("locale", ["de_DE"], indirect=True)
def test_undo_and_redo_by_keyboard_take_a_typed_number_as_one_step(desk, qtbot):
    desk.add()
    before, field = desk.premiums(), desk.field("interest")
    desk.page.activateWindow()
    qtbot.waitUntil(desk.page.isActiveWindow)
    field.setFocus()
    retype(field, "2,05")
    after = desk.premiums()
    assert after != before and desk.page.controller.scenario.inputs.interest == 0.0205
    QTest.keySequence(desk.page.windowHandle(), QKeySequence(QKeySequence.StandardKey.Undo))
    assert (desk.premiums(), field.text(), field.placeholderText()) == (before, "", "4")
    QTest.keySequence(desk.page.windowHandle(), QKeySequence(QKeySequence.StandardKey.Redo))
    assert (desk.premiums(), field.text()) == (after, "2,05")
    desk.page.remove.click()
    assert desk.page.example.isVisible()
    desk.page.controller.undo()
    assert desk.premiums() == after


def test_scenarios_keep_their_own_colour_and_dashes(desk):
    for colours in (theme.LIGHT, theme.DARK):
        looks = {(colours.series[slot % len(colours.series)], dashed(slot)) for slot in range(MOST_SCENARIOS)}
        assert len(looks) == MOST_SCENARIOS and len(set(colours.series)) >= 12
    for age in range(30, 56, 2):
        desk.add(age=age)
    desk.page.list.setCurrentCell(1, 0)
    desk.page.remove.click()
    charts = desk.tab(desk.page.charts)
    for chart in (charts.survival, charts.by_age, charts.by_year):
        assert [one.colour for one in chart.series] == [0, *range(2, 13)]
        assert [one.style == "dashed" for one in chart.series] == [False] * 5 + [True] * 7
    assert columns_drawn(charts.by_year, series=11) > 0.3
    desk.page.tabs.setCurrentWidget(desk.page.grid)
    for _ in range(MOST_SCENARIOS - 11):
        desk.page.duplicate.click()
    assert len(desk.premiums()) == MOST_SCENARIOS and "remove one first" in desk.page.notice.text()


def test_products_of_every_kind_stand_together_and_say_what_they_lack(desk, tmp_path):
    desk.page.add(Application(product=CUSTOM, request=parse_request(simple(TERM))), None)
    for name in ("romanian-mixed", "critical-illness", "rate-card-term"):
        desk.add(name)
    assert "No price" not in desk.premiums()
    assert desk.page.editor.rows["interest"].isHidden()
    assert "Survival: none for scenario 4" in desk.tab(desk.page.charts).absent.text()
    assert "from a card" in desk.tab(desk.page.tornado).message.text()
    assert "only a rate card" in desk.tab(desk.page.profit).message.text()
    assert desk.tab(desk.page.heat).view.figure.rows[1][0] == "None"
    desk.select(2)
    assert "covers sickness" in desk.tab(desk.page.profit).message.text()
    desk.select(0)
    desk.choose("product", "Whole life (sample)")
    desk.select(1)
    assert "USD and in RON" in desk.tab(desk.page.why).message.text()
    assert "Scenario 4 has no profit test" in desk.pdf()


def test_sensitivity_solving_and_the_profit_test(desk):
    desk.page.add(
        Application(product=CUSTOM, request=parse_request(simple(TERM, expenses={"issue": 200}))), None
    )
    assert desk.tab(desk.page.profit).flows.figures[0].text() == "0.00"
    QApplication.processEvents()
    assert (
        desk.page.profit.flows.table.model().rowCount() == 21 and desk.page.profit.flows.table.height() > 150
    )
    retype(desk.page.profit.basis.rows["experience.mortality"].editor, "80")
    assert float(desk.tab(desk.page.profit).flows.figures[0].text()) > 100
    held, warning = desk.page.profit.basis.rows["experience.reserves"].editor, desk.page.profit.flows.warning
    held.set_value(False)
    assert desk.tab(desk.page.profit) and "no reserves are held" in warning.text() and warning.isVisible()
    assert "Profit is taken early" in desk.pdf()
    held.set_value("zeroised")
    assert desk.tab(desk.page.profit) and not warning.isVisible()
    retype(lapses := desk.page.profit.basis.rows["experience.lapses"].editor, "150")
    assert not desk.tab(desk.page.profit).content.isVisible() and lapses.property("wrong")

    retype(desk.tab(desk.page.tornado).shifts.rows["shifts.mortality"].editor, "25")
    desk.tab(desk.page.tornado).view.actions()[0].trigger()
    assert "Mortality\t±25%\t" in QGuiApplication.clipboard().text()
    desk.tab(desk.page.heat).across.setCurrentText("Interest")
    assert desk.tab(desk.page.heat).view.figure.rows[0][1:3] == ["3.5%", "4%"]

    solve = desk.tab(desk.page.solve)
    solve.unknown.setCurrentText("Premium term")
    retype(solve.target, "5")
    assert desk.tab(solve).answer.text() == "No premium term gives 5.00 a year"
    solve.unknown.setCurrentText("Mortality multiple")
    retype(solve.target, "300")
    desk.tab(solve).keep.click()
    assert desk.premiums()[1] == "300.00"


def test_slow_work_is_done_in_the_background_and_only_the_last_is_shown(desk, monkeypatch):
    monkeypatch.setattr(compare_analysis, "_AT_ONCE", -1)
    desk.page.add_example()
    desk.page.tabs.setCurrentWidget(why := desk.page.why)
    assert why.analysis.busy and not why.content.isVisible()
    for age in ("50", "51", "52"):
        desk.field("first.age").setText(age)
    assert f"${desk.tab(why).view.figure.rows[-1][2]}" == desk.premiums()[2]
    desk.page.bar.pdf.click()
    desk.page.bar.cancel.click()
    desk.field("first.age").setText("53")
    desk.page.stop()
    QApplication.processEvents()
    assert not any(pane.analysis.busy for pane in desk.page.findChildren(Pane))
    assert not desk.page.findChildren(PreviewDialog)


def test_unsaved_work_is_asked_about(desk, answers, home):
    desk.page.example.click()
    assert desk.page.can_close()
    desk.page.duplicate.click()
    answers += ["Cancel", "Discard", "Save"]
    assert [desk.page.can_close() for _ in range(4)] == [False, True, True, True]
    assert Work(home).comparisons() == ["Comparison 1"]
    desk.page.bar.start_anew()
    desk.add()
    desk.page.bar.name.setText("Comparison 1")
    answers += ["Save", "Cancel", "Discard", "Delete"]
    assert not desk.page.can_close()
    desk.page.bar.open("Comparison 1")
    assert len(desk.premiums()) == 4
    desk.page.bar.delete("Comparison 1")
    assert Work(home).comparisons() == [] and desk.page.controller.unsaved


@pytest.mark.parametrize("undone", [False, True])
def test_an_erased_client_leaves_the_screen_and_the_history(desk, undone):
    page = desk.page
    page.example.click()
    QTest.keyClicks(page.editor.name, "Ana Pop, rated")
    if undone:
        page.undo_button.click()
    desk.work.erased.emit("Ana Popescu")
    assert len(page.controller.titles) == 3
    desk.work.erased.emit("ANA POP")
    assert not (page.controller.titles or page.controller.can_undo or page.controller.can_redo)
