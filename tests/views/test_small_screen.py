"""At 1366 x 768 and 150%, nothing in the agent's view is clipped, scrolls sideways or leaves the screen.

The window needs the program's own font and style sheet, so it is opened in a process of its own.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QLocale
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from quoteapp.views.application import application, dispose
from quoteapp.views.languages import introduce_language, use_language
from quoteapp.views.main_window import MainWindow
from quoteapp.views.self_test import enter
from tests.views.clipping import clipped
from tests.views.visible_text import each_tab

SCREEN = {"name": "small", "width": 910, "height": 512}
WIDTH, HEIGHT = 910, 480  # The rest is the window's title bar.
CARD = "Age,Male,Female\n" + "".join(f"{age},{age / 10},{age / 12:.2f}\n" for age in range(30, 40))


def settle(busy=lambda: False):
    while busy():
        QTest.qWait(20)
    for _ in range(6):
        QApplication.processEvents()


def quotes(window):
    """Like the two below, it puts one thing after another on show, and yields its name."""
    quote = window.quote
    for section in quote.form.sections:
        if section.fold is not None:
            section.fold.setChecked(True)
    for name in ("joint-mortgage", "immediate-annuity", "universal-life", "whole-life"):
        window.show_quote().use_product(f"sample-{name}")
        enter(quote, {"insured[0].name": "Annegret Schneider", "insured[0].born": "55"})
        quote.save()
        yield from (f"{name}: {tab}" for tab in each_tab(window))
    table, seen = quote.tabs.open_pane("years").table, set()
    for _ in range(3):
        yield "years"
        seen |= {at for at in range(table.model().columnCount()) if not table.isColumnHidden(at)}
        table.more.click()
    assert len(seen) == table.model().columnCount() == 8
    quote.tabs.open_pane("products")
    enter(quote, {"given": "budget"})
    yield "budget"


def proposals_and_clients(window):
    proposal = window.show_proposal()
    proposal.controller.add_options([window.quote.controller.quotation.offer.application] * 4)
    proposal.controller.set_needs("adults[0]", {"income": 45_000, "years": 20, "savings": 35_000})
    assert proposal.save()
    yield from (f"proposal: {tab}" for tab in each_tab(window))
    clients = window.show_clients()
    for key in clients.search.list.rows()[:3]:
        clients.search.list.chosen.emit(key)
        yield str(key)
        yield from (f"{key}: {tab}" for tab in each_tab(window))
    clients.show_due.click()
    yield "due"
    clients.show_backups()
    yield "backups"


def dialogs(window, language):
    form, top = window.show_quote().form, QApplication.activeModalWidget
    for name, show in {
        "notice": lambda: introduce_language(language, window),
        "settings": window._show_settings,
        "about": window._show_about,
        "health": form.editor("insured[0].health").open_sheet,
        "needs": form.needs.open_calculator,
        "preview": window.quote.pdf,
        "policy": lambda: window.proposal.options.edit_policy(0, 0),
        "client": window.clients.new_client.click,
        "passphrase": lambda: (window.lock.show_settings(), settle(), top().accept()),
    }.items():
        show()
        yield name
        if top():
            top().reject()
    window.census()
    (census := top()).example.click()
    settle(lambda: census.controller.result is None)
    yield "census"
    census.turn.click()
    assert census.form.isVisible()
    yield "census columns"
    census.reject()
    window._imports().open_cards([])
    for _ in range(2):
        top().controller.open_text(CARD)
        settle(lambda: top().controller.worker.busy)
    assert top().found.isVisible()
    yield "rate cards"
    top().reject()


def look_at_everything(language):
    QLocale.setDefault(QLocale(language))
    use_language(application(), language)
    (window := MainWindow()).show()
    window.agent_view.click()
    window.resize(WIDTH, HEIGHT)
    found = []
    for tour in quotes(window), proposals_and_clients(window), dialogs(window, language):
        for name in tour:
            settle()
            top = QApplication.activeModalWidget() or window
            found += [f"{name}: {fault}" for fault in clipped(top)]
            if top.width() > WIDTH or top.height() > HEIGHT:
                found.append(f"{name} is {top.width()} by {top.height()}")
    assert not found, "\n".join(found)
    window.resize(700, HEIGHT)
    settle()
    assert clipped(window), "a narrower window is found to be clipped"
    dispose(window)


@pytest.mark.parametrize("language", ["en", "de"])
def test_nothing_is_clipped(tmp_path, language):
    (tmp_path / "screens.json").write_text(json.dumps({"screens": [SCREEN]}))
    root, platform = str(Path(__file__).parents[2]), "offscreen:configfile=screens.json"
    done = subprocess.run(
        [sys.executable, "-m", "tests.views.test_small_screen", language],
        cwd=tmp_path,
        env=os.environ | {"QT_QPA_PLATFORM": platform, "PYTHONPATH": root},
        capture_output=True,
        text=True,
        timeout=300,
        check=False,
    )
    assert done.returncode == 0, done.stderr


if __name__ == "__main__":
    look_at_everything(sys.argv[1])
