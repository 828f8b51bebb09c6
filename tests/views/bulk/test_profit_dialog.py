import pytest
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.products.catalog import ProductsController
from quoteapp.products.catalog import Products
from quoteapp.products.editing.text import written
from quoteapp.views.bulk.profits import CashFlowsDialog, ProfitMapDialog
from quoteapp.views.products.workspace import ProductsWorkspace
from tests.bulk.with_profits import with_profits


@pytest.fixture
def space(qtbot, library):
    products = Products()
    products.save(written(replace(with_profits(), name="Other")))
    id = products.save(written(with_profits())).id
    qtbot.addWidget(made := ProductsWorkspace(LibraryController(library), ProductsController(products)))
    made.show()
    made.editor.open(id)
    yield made
    for dialog in made.findChildren(ProfitMapDialog):
        dialog.done(0)


def settled(dialog):
    dialog.controller.worker.finish()
    dialog.controller.ways_worker.finish()
    return dialog.controller.result


def opened(space):
    space.profit.click()
    settled(dialog := space.findChildren(ProfitMapDialog)[-1])
    return dialog


def enter(dialog, entries):
    for key, value in entries.items():
        dialog.form.editor(key).set_value(value)
    return settled(dialog)


def repriced(space):
    dialog = opened(space)
    enter(dialog, {"experience.earned": 0.045, "experience.discount": 0.09, "frequency": 4, "target": 0.15})
    assert dialog.warning.isVisible() and "future bonuses" in dialog.warning.text()
    enter(dialog, {"experience.reserves": "zeroised"})
    dialog.reprice.click()
    assert 0.15 <= settled(dialog).margin < 0.151 and not dialog.warning.isVisible()
    return dialog


def test_a_repricing_is_kept_while_other_ways_of_paying_are_checked(space):
    dialog = repriced(space)
    product, summary = dialog.controller.result.product, dialog.subtitle.text()
    assert not dialog.reprice.isVisible() and "one way of paying only (Quarterly for the whole" in summary
    once = enter(dialog, {"pay": "once"})
    assert once.product == product and f"{once.margin:.2%} (Paid once)" in summary
    assert "nothing lapses" in dialog.warning.text() and "not saved yet" in dialog.title.text()
    assert dialog.take.isVisible() and dialog.reprice.isVisible()
    assert enter(dialog, {"experience.mortality": 2.0}).margin < once.margin
    enter(dialog, {"target": 0.999})
    dialog.reprice.click()
    assert settled(dialog) is None and enter(dialog, {"target": 0.1}).product == product
    dialog.undo.click()
    assert settled(dialog).product == with_profits() and not dialog.take.isVisible()


def test_the_assumptions_come_back_after_editing_and_saving(space):
    dialog = repriced(space)
    entries, margin = dialog.form.entries(), dialog.controller.result.margin
    dialog.take.click()
    space.form.go_to("name")
    QTest.keyClicks(space.focusWidget(), "x")
    assert "x" in space.editor.draft.name
    space.save.click()
    dialog = opened(space)
    assert dialog.form.entries() == entries and dialog.controller.result.margin == margin
    dialog.products.set_value("sample-immediate-annuity")
    assert dialog.form.value("experience.discount") is None


def test_a_double_click_opens_that_cells_cash_flows(space):
    dialog = opened(space)
    enter(dialog, {"experience.discount": 0.09, "pay": "once"})
    dialog.term.set_value(20)
    margin = dialog.controller.grid(dialog.controller.result, 20)[1][1][-1]
    for column in (0, (model := dialog.table.model()).columnCount() - 1):
        assert dialog.findChild(CashFlowsDialog) is None
        at = dialog.table.visualRect(model.index(1, column)).center()
        for click in (QTest.mouseClick, QTest.mouseDClick):
            click(dialog.table.viewport(), Qt.MouseButton.LeftButton, pos=at)
    shown = dialog.findChild(CashFlowsDialog)
    assert all(said in shown.title.text() for said in ("Female", "age 51", "20 years", "Paid once"))
    assert shown.flows.figures[1].text() == f"{margin:.2%}" and shown.flows.table.model().rowCount() == 21
    assert "future bonuses" in shown.flows.warning.text()
    shown.reject()


@pytest.mark.parametrize("on_show", [True, False])
def test_closing_asks_before_it_drops_a_repricing(space, answers, on_show):
    opened(space).close()
    dialog = repriced(space)
    if not on_show:
        dialog.products.setCurrentText("Other")
        assert settled(dialog).product.name == "Other"
    answers += ["Cancel", "Cancel", "Discard"]
    QTest.keyClick(dialog, Qt.Key.Key_Escape)
    assert not dialog.close() and dialog.isVisible() and with_profits().name in answers.asked
    assert dialog.close() and not space.editor.unsaved


def test_opening_one_repricing_in_the_editor_asks_about_another(space, answers):
    dialog = opened(space)
    for title in "With profits", "Other":
        dialog.products.setCurrentText(title)
        settled(dialog)
        dialog.reprice.click()
        settled(dialog)
    answers += ["Cancel", "Discard"]
    dialog.take.click()
    assert dialog.isVisible() and not space.editor.unsaved
    assert with_profits().name in answers.asked and "Other" not in answers.asked
    dialog.take.click()
    assert space.editor.unsaved
