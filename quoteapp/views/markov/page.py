"""The editor of Markov models: the form on the left, and its diagram and results following each edit."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QVBoxLayout, QWidget

from quoteapp.common.errors import InputError
from quoteapp.common.language import sentence, shown, tr
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.markov.examples import EXAMPLES, Example
from quoteapp.controllers.markov.workspace import MarkovController
from quoteapp.views import theme
from quoteapp.views.markov.diagram import Diagram
from quoteapp.views.markov.form import ModelForm
from quoteapp.views.markov.results import Headline, ResultTabs
from quoteapp.views.widgets.layout import button, card, panel_and_results
from quoteapp.views.widgets.questions import confirmed
from quoteapp.views.widgets.saving import SaveNotice, ask_to_open

if TYPE_CHECKING:
    from quoteapp.engine.markov.model import Model


class MarkovPage(QWidget):
    def __init__(self, tables: LibraryController) -> None:
        super().__init__()
        self.controller = MarkovController(tables, self)
        self.examples = QPushButton(tr("Examples"), autoDefault=False)
        menu = QMenu(self.examples)
        for example in EXAMPLES:
            menu.addAction(shown(example.name), partial(self._show_example, example))
        self.examples.setMenu(menu)
        self.examples.setStyleSheet(
            f'QPushButton::menu-indicator {{ image: url("{theme.RESOURCES.as_posix()}/down.svg");'
            " subcontrol-position: right center; right: 6px; }"
        )
        self.open_button = button(tr("Open…"), self._ask_to_open)
        self.save_button = button(tr("Save as…"), self._ask_to_save)
        self.notice, self.form = SaveNotice(), ModelForm(self.controller)
        self.headline, self.diagram, self.tabs = Headline(), Diagram(), ResultTabs()
        self._lay_out()
        # Pricing can take a moment, so it waits until all pending keystrokes have been handled.
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._price)
        self.form.changed.connect(self._edited)
        self.form.selected.connect(self._draw)
        self.diagram.state_clicked.connect(self.form.go_to_state)
        self.diagram.transition_clicked.connect(self.form.go_to_transition)
        self.tabs.currentChanged.connect(self._show_result)
        self.controller.changed.connect(self._show_result)
        tables.changed.connect(self._soon.start)

    def _lay_out(self) -> None:
        panel, buttons, head = QWidget(), QHBoxLayout(), QVBoxLayout()
        for one in (self.examples, self.open_button, self.save_button):
            buttons.addWidget(one)
        head.setContentsMargins(16, 14, 14, 4)
        head.addLayout(buttons)
        head.addWidget(self.notice)
        column = QVBoxLayout(panel)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(head)
        column.addWidget(self.form, 1)
        top, results = QHBoxLayout(), QVBoxLayout()
        summary = card(self.headline, (20, 14, 12, 10))
        summary.setFixedWidth(320)
        top.addWidget(summary)
        top.addWidget(card(self.diagram, (16, 14, 16, 14)), 1)
        results.addLayout(top, 2)
        results.addWidget(card(self.tabs, (10, 4, 10, 4)), 3)
        panel_and_results(self, panel, results, 380)

    def showEvent(self, event: QShowEvent) -> None:
        """Load the first example when the page is first shown, so that it is not priced before then."""
        if not self.form.states:
            self._show_example(EXAMPLES[0])

    def open(self, path: Path) -> None:
        try:
            model = self.controller.read(path)
        except InputError as error:
            self.notice.complain(error.reason)
        else:
            self._replace(model, path.stem, tr("Opened {file}", file=path.name))

    def _show_example(self, example: Example) -> None:
        note = tr("{name}: an example, with illustrative rates.", name=example.name)
        self._replace(example.model, example.name, note, is_example=True)

    def _replace(self, model: "Model", name: str, note: str, *, is_example: bool = False) -> None:
        if self._can_leave():
            self.form.set_model(model)
            self.controller.start(name, is_example=is_example)
            self.notice.tell(note)
            self._price()

    def _can_leave(self) -> bool:
        question = tr("Discard the changes to the Markov model?")
        return not self.controller.unsaved or confirmed(
            self, tr("Discard"), question, tr("They have not been saved.")
        )

    def can_close(self) -> bool:
        """Asks about changes that have not been saved."""
        return not self.window().isVisible() or self._can_leave()

    def _ask_to_open(self) -> None:
        ask_to_open(self, tr("Open a Markov model"), tr("Markov models (*.json *.toml)"), self.open)

    def _ask_to_save(self) -> None:
        self.notice.ask(self.controller.name, {tr("Markov model"): ".json"}, self._save)

    def _save(self, path: Path) -> None:
        self.controller.save(self.form.model(), path)

    def _edited(self) -> None:
        if not self.controller.unsaved:
            self.notice.tell(
                tr("Changed from the example, whose rates are illustrative.")
                if self.controller.is_example
                else tr("Changed from its file.")
            )
        self.controller.unsaved = True
        self._draw()
        self._soon.start()

    def _draw(self) -> None:
        self.diagram.show_sketch(self.form.sketch())

    def _price(self) -> None:
        self._soon.stop()
        if self.form.states:
            self.controller.price(self.form.model)

    def _show_result(self) -> None:
        priced, error = self.controller.priced, self.controller.error
        marked = self.form.mark(error)
        self.save_button.setEnabled(priced is not None)
        if priced is not None:
            self.headline.show_result(*priced, self.controller.premium_period())
            self.tabs.show_result(*priced)
            return
        reason = error.reason if error else tr("something went wrong. Change any entry to try again")
        self.headline.withdraw(tr("Check “{field}”.", field=marked) if marked else sentence(reason))
        self.tabs.withdraw()
