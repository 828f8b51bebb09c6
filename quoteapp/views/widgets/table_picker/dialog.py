"""The dialog that changes a mortality."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from quoteapp.common.errors import InputError
from quoteapp.common.language import tr
from quoteapp.controllers.library import LibraryController
from quoteapp.views.widgets.dialog import FormDialog
from quoteapp.views.widgets.layout import fit_screen
from quoteapp.views.widgets.table_picker.pages import LawPage, MixturePage, TablePage
from quoteapp.views.widgets.table_picker.picker import TablePicker

if TYPE_CHECKING:
    from quoteapp.engine.request import Mortality


class MortalityDialog(FormDialog):
    chosen = Signal(object)

    def __init__(
        self, controller: LibraryController, start: "Mortality", mixtures: bool, parent: QWidget
    ) -> None:
        super().__init__(tr("Choose the mortality"), tr("Use this"), parent)
        self._controller, self._start = controller, start
        fit_screen(self, 960, 560)
        self.tables, self.laws = TablePage(controller), LawPage(controller)
        self.mixture = MixturePage(controller, lambda part: TablePicker(controller, part, mixtures=False))
        self.mixture.set_mortality(start)
        self._pages: tuple[TablePage | LawPage | MixturePage, ...] = (self.tables, self.laws, self.mixture)
        self.tabs = QTabWidget()
        for page, title in zip(self._pages, (tr("&Table"), tr("&Law"), tr("&Mixture")), strict=True):
            self.tabs.addTab(page, title)
        self.tabs.setTabVisible(2, mixtures)
        self.tabs.setCurrentIndex(2 if start.mixture else 1 if start.law else 0)
        if start.law:
            self.laws.set_mortality(start)
        self.tables.list.doubleClicked.connect(self.accept)
        self.tabs.currentChanged.connect(self.notice.hide)
        self.body.addWidget(self.tabs)
        self.tabs.currentWidget().setFocus()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not event.spontaneous():  # Only now does the list have the height to scroll by.
            self.tables.set_mortality(self._start)

    def accept(self) -> None:
        page = self._pages[self.tabs.currentIndex()]
        try:
            mortality = page.mortality()
            self._controller.check(mortality)
        except InputError as error:
            marked = page.mark(InputError(error.reason, error.field.removeprefix("mortality.")))
            self.notice.complain("" if marked else error.reason)
        else:
            self.chosen.emit(mortality)
            super().accept()
