import csv

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QLabel, QLineEdit

from quoteapp.actuarial.life_table import LifeTable
from quoteapp.common.formats import NOTHING
from quoteapp.common.language import translating
from quoteapp.controllers.library import LibraryController
from quoteapp.engine.request import Mortality
from quoteapp.library.model import Table, TableInfo
from quoteapp.library.xtbml.reading import read_xtbml
from quoteapp.views.importing.builder_dialog import BuilderDialog
from quoteapp.views.importing.check_dialog import CheckDialog
from quoteapp.views.importing.table_import import TableImportDialog
from quoteapp.views.tables.workspace import TablesWorkspace
from quoteapp.views.widgets.table_picker.dialog import MortalityDialog
from tests.pseudo import Pseudo
from tests.views.visible_text import unmarked, visible_text

OWN_NAME = "<b>Staff</b> & pensioners"


@pytest.fixture
def space(qtbot, library):
    workspace = TablesWorkspace(LibraryController(library))
    qtbot.addWidget(workspace)
    workspace.resize(1200, 700)
    workspace.show()
    return workspace


@pytest.fixture
def own(space, library):
    """A short table of the user's, on show."""
    info = TableInfo(name=OWN_NAME, notes="From the <i>2020</i> valuation.")
    entry = library.add(Table(info, LifeTable(60, np.array([0.01, 0.02, 0.03]))))
    space.picker.set_value(Mortality(table=entry.info.id))
    return entry.info.id


@pytest.fixture
def type_in(qtbot):
    def retype(form, **texts):
        for key, text in texts.items():
            form.rows[key].editor.selectAll()
            qtbot.keyClicks(form.rows[key].editor, text)

    return retype


def shown(space, kind):
    (dialog,) = [child for child in space.findChildren(kind) if child.isVisible()]
    return dialog


def pick(space, button, words):
    button.click()
    dialog = shown(space, MortalityDialog)
    dialog.tables.search.setText(words)
    dialog.accept()


def save_as(space, button, path):
    button.click()
    dialog = shown(space, QFileDialog)
    dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
    dialog.accept()


def first_row(space):
    model = space.columns.table.model()
    return {
        model.headerData(at, Qt.Orientation.Horizontal).split("\n")[1]: model.index(0, at).data()
        for at in range(model.columnCount())
    }


def test_commutation_numbers_follow_each_keystroke(space, type_in):
    space.picker.set_value(Mortality(table="romania-commutation"))
    type_in(space.form, interest="20", age="35")
    assert first_row(space)["l"] == "93,067.00"
    space.columns.group.set_value(("commutation",))
    assert (first_row(space)["D"], first_row(space)["M"]) == ("157.56222", "4.46794")
    type_in(space.form, radix="186134")
    assert first_row(space)["D"] == f"{186134 / 1.2**35:.5f}"


def test_a_select_table_is_ultimate_until_an_age_at_selection_is_typed(space, type_in, library):
    assert space.title.text().endswith("ultimate")
    type_in(space.form, age="45")
    assert space.title.text().endswith("selected at 45")
    assert float(first_row(space)["q"]) == library.table("soa:3291").rates.rates_from(45)[0]
    pick(space, space.picker, "sult")
    assert first_row(space)["x"] == "20"


@pytest.mark.parametrize(("key", "text"), [("interest", "500"), ("age", "7"), ("radix", "many")])
def test_a_wrong_entry_is_marked_and_every_figure_withdrawn(space, type_in, key, text):
    for pane in (space.charts, space.calculator, space.columns):
        space.tabs.setCurrentWidget(pane)
    type_in(space.form, **{key: text})
    assert space.form.rows[key].message.isVisible()
    assert not first_row(space)
    space.tabs.setCurrentWidget(space.charts)
    assert not space.charts.survival.series
    space.tabs.setCurrentWidget(space.calculator)
    assert {line.value.text() for line in space.calculator.lines.values()} == {NOTHING}
    type_in(space.form, **{key: "30"})
    assert not space.form.rows[key].message.isVisible()
    assert space.calculator.lines["survives"].value.text().startswith("0.9")


def test_the_calculator(space, type_in):
    space.picker.set_value(Mortality(table="soa:5"))
    space.tabs.setCurrentWidget(pane := space.calculator)
    type_in(pane.life, age="25")
    type_in(pane.terms, years="7", further_years="5")
    pane.life.rows["frequency"].editor.set_value(12)
    assert pane.lines["dies_later"].meaning.text() == "Dies between 32 and 37"
    assert round(float(pane.lines["dies_later"].value.text()), 5) == 0.01189
    type_in(space.form, interest="0")
    assert pane.lines["beta_m"].value.text() == "0.458333"
    type_in(pane.terms, years="-1")
    assert pane.terms.rows["years"].message.isVisible()
    assert pane.lines["survives"].value.text() == NOTHING


def test_tables_are_laid_over_the_charts_and_taken_off(space):
    space.tabs.setCurrentWidget(pane := space.charts)
    pick(space, pane.add_button, "sult")
    for chart in (pane.survival, pane.rates, pane.deaths):
        assert len(chart.series) == 2
    assert [series.x[0] for series in pane.survival.series] == [20, 20]
    pane.overlays[0].remove_button.click()
    assert [series.name for series in pane.rates.series] == [space.title.text()]


def test_a_law_has_columns_but_nothing_to_export(space):
    space.picker.set_value(Mortality(law="constant_force", mu=0.04))
    assert first_row(space)["e°"] == "25.000"
    assert not any(b.isEnabled() for b in (space.buttons.quote, space.buttons.export, space.buttons.remove))


def test_a_short_table_says_why_it_has_blanks(space, own):
    assert first_row(space)["e"] == NOTHING
    assert "no rates from age 63" in space.warning.text()
    space.tabs.setCurrentWidget(space.calculator)
    assert space.calculator.life.value("age") == 60
    assert space.calculator.warning.isVisible()


def test_notes_are_shown_as_plain_text(space, own):
    (notes,) = [label for label in space.about.findChildren(QLabel) if "<i>2020</i>" in label.text()]
    assert notes.textFormat() == space.title.textFormat() == Qt.TextFormat.PlainText


def test_quoting_on_the_table(space, own, qtbot):
    with qtbot.waitSignal(space.quote_requested) as signal:
        space.buttons.quote.click()
    assert signal.args == [own]


def test_saving_the_columns(space, own, tmp_path):
    save_as(space, space.columns.save_button, tmp_path / "columns")
    rows = csv.DictReader((tmp_path / "columns.csv").read_text().splitlines())
    assert [row["qx"] for row in rows] == ["0.01", "0.02", "0.03", ""]


def test_exporting(space, own, tmp_path):
    save_as(space, space.buttons.export, tmp_path / "staff.xml")
    assert read_xtbml((tmp_path / "staff.xml").read_bytes()).tables[0].info.name == OWN_NAME
    save_as(space, space.buttons.export, tmp_path / "staff.pdf")
    assert "must end in .csv" in space.buttons.notice.text()


def test_a_table_is_removed_only_once_confirmed(space, own, library, answers):
    for answer, kept in (("Cancel", True), ("Remove", False)):
        answers.append(answer)
        space.buttons.remove.click()
        assert (own in [entry.info.id for entry in library.entries()]) == kept
    assert space.title.text().endswith("ultimate")
    assert not space.buttons.remove.isEnabled()


@pytest.mark.parametrize("way", ["dropped", "pasted"])
def test_an_imported_table_is_put_on_show(space, qtbot, tmp_path, way):
    text = "Age\tqx\n" + "".join(f"{60 + k}\t{0.01 * 1.1**k:.6f}\n" for k in range(30))
    if way == "dropped":
        (tmp_path / "staff.txt").write_text(text)
        space.import_files([tmp_path / "staff.txt"])
    else:
        QApplication.clipboard().setText(text)
        space.buttons.paste.click()
    dialog = shown(space, TableImportDialog)
    qtbot.waitUntil(dialog.confirm.isEnabled)
    with qtbot.waitSignal(space.buttons.saved):
        dialog.confirm.click()
    assert (first_row(space)["x"], first_row(space)["q"]) == ("60", "0.010000")
    assert space.buttons.remove.isEnabled()


@pytest.mark.parametrize(("button", "mode"), [("files", "ExistingFiles"), ("folder", "Directory")])
def test_the_import_buttons_ask_what_to_read(space, button, mode):
    getattr(space.buttons, button).click()
    chooser = shown(space, QFileDialog)
    assert chooser.fileMode().name == mode
    chooser.reject()
    shown(space, TableImportDialog).reject()


def test_a_table_built_from_the_one_on_show_takes_its_place(space, own):
    space.buttons.build.click()
    dialog = shown(space, BuilderDialog)
    dialog.tabs.setCurrentIndex(1)
    dialog.forms["scale"].rows["factor"].editor.set_value(2)
    dialog.confirm.click()
    assert first_row(space)["q"] == "0.020000"


def test_checking_the_table_on_show(space, own):
    space.buttons.check.click()
    dialog = shown(space, CheckDialog)
    assert OWN_NAME in [label.text() for label in dialog.findChildren(QLabel)]
    dialog.reject()


def test_all_text_of_the_workspace_and_its_dialogs_is_marked(qtbot, library):
    with translating(Pseudo()):
        workspace = TablesWorkspace(LibraryController(library))
        qtbot.addWidget(workspace)
        for place in range(workspace.tabs.count()):
            workspace.tabs.setCurrentIndex(place)
        workspace.buttons.check.click()
        workspace.buttons.build.click()
        texts = visible_text(workspace)
    infos = [entry.info for entry in library.entries()]
    own = [text for info in infos for text in (info.name, info.source, info.country, info.notes, info.id)]
    assert unmarked(texts, [*own, "Var T", "Var K"]) == []
