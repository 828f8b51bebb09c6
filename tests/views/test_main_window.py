"""The window as a whole: its place, its errors, its exit."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication, QPushButton, QWidget

from quoteapp.cli.main import main
from quoteapp.views.application import dispose
from quoteapp.views.failures import surviving_errors
from quoteapp.views.importing.table_import import TableImportDialog
from quoteapp.views.main_window import MainWindow
from quoteapp.views.menus import WORKSPACES
from quoteapp.views.self_test import enter
from quoteapp.views.studies.experience.table_dialog import TableDialog
from quoteapp.views.window_place import WindowPlace


@pytest.fixture
def window(qapp, library):
    before = QApplication.topLevelWidgets()
    made = MainWindow(library)
    made.show()
    yield made
    dispose(made)
    assert [widget for widget in QApplication.topLevelWidgets() if widget not in before] == []


def test_an_unexpected_error_is_logged_and_the_window_lives_on(window, home, monkeypatch):
    with surviving_errors(window), monkeypatch.context() as patch:
        patch.setattr(
            "quoteapp.quoting.sources.product.ProductSource.quote",
            lambda _, asked: {}[asked.insured[0].name],
        )
        enter(window.quote, {"insured[0].name": "Ann Lee"})
    assert "KeyError" in (logged := (home / "errors.log").read_text()) and "quote/workspace.py" in logged
    assert "Ann" not in logged
    assert window.notice.isVisible()
    assert window.quote.summary.premium.text() == "–"
    enter(window.quote, {"insured[0].born": "41"})
    assert "age 61" in window.quote.summary.cover.text()


def test_the_tables_workspace_hands_a_table_to_the_quote(window):
    window.sidebar.setCurrentRow([*WORKSPACES].index("tables"))
    window.tables.quote_requested.emit("sult")
    assert window.pages.currentWidget() is window.quote
    assert window.quote.controller.quotation.quote.request.lives[0].mortality.table == "sult"


@pytest.mark.parametrize("already_quoted", [False, True])
def test_the_product_editor_quotes_the_cover_of_its_preview(window, already_quoted):
    if already_quoted:
        window.quote.use_product("sample-endowment")
    enter(window.quote, {"insured[0].born": "41"})
    window.open_workspace("products")
    window.products.editor.open("sample-endowment")
    window.products.preview.form.fill({"term": 10, "pay": "once", "amount": 70_000})
    window.products.quote.click()
    offer = window.quote.controller.quotation.offer
    assert window.quote.product.value() == offer.application.product == "sample-endowment"
    assert (offer.term, offer.frequency, offer.amount, offer.insured[0].age) == (10, "single", 70_000, 41)


def test_a_damaged_table_file_is_reported(qtbot, library, home):
    (home / "tables").mkdir()
    (home / "tables" / "broken.txt").write_text("nonsense")
    window = MainWindow(library)
    qtbot.addWidget(window)
    window.show()
    qtbot.waitUntil(lambda: "broken.txt" in window.notice.text())
    assert "broken.txt" in window.quote.custom_form.client.picker.choose().tables.problems.text()


def test_the_size_is_remembered(qtbot, home):
    first, second = QWidget(), QWidget()
    for widget in (first, second):
        qtbot.addWidget(widget)
    (home / "window.json").write_bytes((Path(__file__).parent / "samples/window-version-1.json").read_bytes())
    assert WindowPlace().restore(first)
    assert first.size().toTuple() == (780, 600)
    first.resize(500, 400)
    WindowPlace().save(first)
    assert WindowPlace().restore(second)
    assert second.size().toTuple() == (500, 400)


@pytest.mark.parametrize(("stored", "kept"), [('{"version": 2, "geometry": [1]}', True), ("{", False)])
def test_a_newer_place_is_left_alone_and_a_damaged_one_replaced(qtbot, home, stored, kept):
    widget, path = QWidget(), home / "window.json"
    qtbot.addWidget(widget)
    path.write_text(stored)
    place = WindowPlace()
    assert not place.restore(widget)
    place.save(widget)
    assert (path.read_text() == stored) is kept


def test_the_program_saves_its_place_and_exits_cleanly(home):
    script = """
from PySide6.QtCore import QTimer
from quoteapp.views.start import run
from quoteapp.views.application import application
app = application()
QTimer.singleShot(0, app.closeAllWindows)
raise SystemExit(run())
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    assert (home / "window.json").exists()


def test_self_test_passes_and_leaves_the_data_folder_alone(home, tmp_path):
    command = [sys.executable, "-m", "quoteapp", "self-test", "--out", str(tmp_path)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    left = {path.name for path in tmp_path.iterdir()}
    pictures = {f"{name}.png" for name in WORKSPACES}
    documents = {
        f"{name}.pdf" for name in ("quotation", "proposal", "illustration", "comparison", "internal-report")
    }
    assert left >= pictures | documents | {
        "quotation-de.pdf",
        "table.xml",
        "rate-book.xlsx",
        "census.csv",
        "audit.xlsx",
    }
    assert {Path(name).suffix for name in left} >= {".quote", ".qproducts", ".quotebackup", ".ics"}
    assert not list(home.iterdir())


def test_a_dropped_file_opens_the_import_dialog(window, qtbot, tmp_path):
    path = tmp_path / "rates.csv"
    path.write_text("age,qx\n60,0.011\n61,0.012\n62,0.013\n63,0.014\n64,0.015\n")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    how = (Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    assert window.acceptDrops()
    window.dropEvent(QDropEvent(QPointF(400, 300), *how))
    qtbot.waitUntil(
        lambda: (dialog := window.findChild(TableImportDialog)) is not None and dialog.found.list.count() == 1
    )
    assert window.pages.currentWidget() is window.tables
    window.findChild(TableImportDialog).reject()


def test_from_a_policy_file_to_a_quote_on_the_new_table(window, qtbot):
    window.open_workspace("studies")
    page = window.studies.experience
    page.example.click()
    qtbot.waitUntil(lambda: not page.controller.worker.busy, timeout=60_000)
    page.results.make_table.click()
    window.findChild(TableDialog).confirm.click()
    assert window.pages.currentWidget() is window.quote
    on_own = window.quote.controller.quotation
    assert not window.library.entry(on_own.quote.request.lives[0].mortality.table).bundled
    window.quote.use_table("soa:3291")
    window.studies.multiplier_requested.emit(page.controller.result.total.count.weighted)
    assert window.quote.controller.quotation.offer.premium == on_own.offer.premium


def test_the_program_loads_nothing_for_networks_or_studies_and_opens_a_quote_file(home, tmp_path):
    (tmp_path / "a.json").write_text(
        '{"product": "sample-endowment", "insured": [{"age": 40, "sex": "male"}]}'
    )
    assert main(["quote", str(tmp_path / "a.json"), "--out", str(tmp_path / "a.quote")]) == 0
    script = """
import sys
from pathlib import Path
sys.addaudithook(lambda event, _: event.startswith("socket.") and print(event))
from PySide6.QtCore import QTimer
from quoteapp.cli.main import main
from quoteapp.views.application import application
app = application()
def look():
    window = next(one for one in app.topLevelWidgets() if hasattr(one, "quote"))
    print(window.clients.quote.cover.text())
    window.quote.pdf()
    app.quit()
QTimer.singleShot(0, look)
main(sys.argv[1:])
print(*sorted({"PySide6.QtNetwork", "pandas", "scipy", "statsmodels"} & set(sys.modules)))
"""
    command = [sys.executable, "-c", script, str(tmp_path / "a.quote")]
    done = subprocess.run(
        command, capture_output=True, text=True, timeout=120, env=os.environ | {"LC_ALL": "C"}
    )
    assert done.stdout.strip() == "$50,000 after 20 years, or on earlier death", done.stderr


def tab_stops(qtbot, window):
    qtbot.waitUntil(window.isActiveWindow)
    stops = []
    while (here := window.focusWidget()) not in stops:
        stops.append(here)
        qtbot.keyClick(here, Qt.Key.Key_Tab)
    return stops


def test_tab_goes_from_the_first_field_through_each_form_to_the_buttons_and_the_product(window, qtbot):
    quote = window.quote
    for product in ("sample-level-term", "custom", "sample-whole-life"):
        quote.use_product(product)
        quote.setFocus()
        stops = tab_stops(qtbot, window)
        fields = [row.editor for row in quote.form.rows.values() if row.isVisible()]
        wanted = [*fields, *quote.buttons.values(), quote.tabs.tabBar(), window.sidebar, quote.product]
        assert [one for one in stops if one in wanted] == wanted


def test_tab_reaches_every_button_in_every_workspace(window, qtbot):
    window.quote.save()
    window.quote.compare()
    for name, tab in [*((name, 0) for name in WORKSPACES), ("studies", 2)]:
        window.open_workspace(name)
        if tab:
            window.studies.tabs.setCurrentIndex(tab)
        window.sidebar.setFocus()
        buttons = [one for one in window.findChildren(QPushButton) if one.isVisible() and one.isEnabled()]
        stops = tab_stops(qtbot, window)
        assert buttons and [one.text() for one in buttons if one not in stops] == []


def test_on_a_small_screen_a_workspace_scrolls_and_the_window_keeps_its_size(window, qtbot):
    window.quote.compare()
    area = window.pages.parent().parent().parent()
    bars = area.horizontalScrollBar(), area.verticalScrollBar()
    window.resize(900, 480)
    qtbot.waitUntil(lambda: all(bar.maximum() for bar in bars))
    assert window.size().toTuple() == (900, 480)
    window.show_quote()
    window.resize(1000, 600)
    qtbot.waitUntil(lambda: not any(bar.maximum() for bar in bars))
    qtbot.waitUntil(lambda: window.quote.width() == area.viewport().width())


def test_a_choice_is_typed_with_its_spaces(window, qtbot):
    window.quote.list_products()
    qtbot.keyClicks(window.quote.product, "Joint mo")
    assert window.quote.controller.quotation.product.name == "Joint mortgage term"
    assert not window.quote.product.view().isVisible()
