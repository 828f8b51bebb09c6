"""The Proposal workspace: the household, and beside it the options, needs and recommendation."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QFocusEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QSizePolicy, QTabWidget, QVBoxLayout, QWidget

from quoteapp.common.errors import InputError
from quoteapp.common.language import sentence, tr
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.products.catalog import ProductsController
from quoteapp.controllers.proposal.needs import Entries
from quoteapp.controllers.proposal.workspace import ProposalController
from quoteapp.controllers.work import WorkController
from quoteapp.views.proposal.add_dialog import AddDialog
from quoteapp.views.proposal.advice_page import AdvicePage
from quoteapp.views.proposal.household_form import HouseholdForm
from quoteapp.views.proposal.needs.page import NeedsPage
from quoteapp.views.proposal.options_page import OptionsPage
from quoteapp.views.widgets.labels import ShortLabel, label, say
from quoteapp.views.widgets.layout import button, card, line, panel_and_results, tab_through
from quoteapp.views.widgets.narrow import follow_width
from quoteapp.views.widgets.questions import confirmed, wants_saving
from quoteapp.views.widgets.saving import SaveNotice

if TYPE_CHECKING:
    from quoteapp.quoting.application import Application
    from quoteapp.storage.book.saved import SavedProposal


class ProposalWorkspace(QWidget):
    """`pdf_requested` gives a SavedProposal. `added` says that a quote has been put into an option."""

    pdf_requested = Signal(object)
    added = Signal()

    def __init__(self, tables: LibraryController, products: ProductsController, work: WorkController) -> None:
        super().__init__()
        self.controller = controller = ProposalController(tables, products, work, self)
        self.title, self.saved, self.notice = ShortLabel("title"), label(role="badge"), SaveNotice()
        self.household, self.tabs = HouseholdForm(controller, self.notice), QTabWidget()
        self.options, self.needs = OptionsPage(controller), NeedsPage(controller)
        self.advice = AdvicePage(controller)
        self.buttons = {
            "new": button(tr("&New"), self.new_proposal),
            "save": button(tr("Save"), self.save),
            "pdf": button(tr("PDF"), self.pdf, primary=True),
        }
        for keys, name in (("Ctrl+S", "save"), ("Ctrl+P", "pdf")):
            QShortcut(QKeySequence(keys), self).activated.connect(self.buttons[name].click)
        self._last_option: int | None = None
        self._lay_out()
        self._pause = QTimer(self, singleShot=True, interval=300)
        self._pause.timeout.connect(self._keep_draft)
        controller.changed.connect(self._refresh)
        controller.changed.connect(self._pause.start)
        controller.replaced.connect(self._forget_option)
        self.options.wanted.connect(lambda: self.tabs.setCurrentWidget(self.options))
        self.options.grown.connect(self._order_tabs)
        self.options.failed.connect(self._warn)
        work.changed.connect(self.household.list_clients)
        self._refresh()

    def _lay_out(self) -> None:
        self.tabs.addTab(self.options, tr("O&ptions"))
        self.tabs.addTab(self.needs, tr("N&eeds"))
        self.tabs.addTab(self.advice, tr("&Recommendation"))
        self.tabs.setCornerWidget(self.options.add)
        results = QVBoxLayout()
        results.addLayout(line(self.title, self.saved, *self.buttons.values()))
        results.addWidget(self.notice)
        results.addWidget(card(self.tabs, (10, 4, 10, 4)), 1)
        self._panel = panel_and_results(self, card(self.household, (0, 14, 0, 0), ""), results, 336)
        self.needs.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        follow_width(self, self._set_narrow)
        self.tabs.currentChanged.connect(self._make_room)
        self._order_tabs()

    def _set_narrow(self, narrow: bool) -> None:
        self._narrow = narrow
        self._show_number()
        self._make_room()

    def _make_room(self) -> None:
        """In a narrow window, the needs analysis takes the place of the household's form."""
        on_needs = self.tabs.currentWidget() is self.needs and self.controller.members()
        self._panel.setHidden(bool(self._narrow and on_needs))

    def _order_tabs(self) -> None:
        pages = (self.options, self.options.add, *self.needs.tab_stops(), self.advice)
        tab_through(self.household, self.tabs.tabBar(), *pages, *self.buttons.values())

    def focusInEvent(self, event: QFocusEvent) -> None:
        self.household.name.setFocus()

    def _warn(self, text: str) -> None:
        self.notice.tell(text, "warning")

    def _forget_option(self) -> None:
        self._last_option = None

    def _refresh(self) -> None:
        controller = self.controller
        self.title.setText(controller.plan.title or tr("Proposal"))
        self._show_number()
        self.notice.tell("")
        if not self._panel.isVisible():
            self._make_room()
        self.buttons["save"].setEnabled(controller.unsaved)
        self.buttons["pdf"].setEnabled(controller.has_policies)

    def _show_number(self) -> None:
        number = saved.number if (saved := self.controller.saved) else ""
        say(self.saved, number if self._narrow or not number else tr("Saved as {number}", number=number))

    def _may_replace(self) -> bool:
        """Ask whether to save an unsaved proposal, and return whether another may take its place."""
        if not self.controller.unsaved:
            return True
        if problem := self.controller.problem():
            why = tr("It cannot be saved as it is. {problem}", problem=problem)
            return confirmed(self, tr("Discard"), tr("Discard the open proposal?"), why)
        wanted = wants_saving(self, tr("the open proposal"))
        return wanted is not None and (not wanted or self.save())

    def new_proposal(self) -> None:
        if self._may_replace():
            self.controller.start_afresh()
            self.setFocus()

    def reopen(self, saved: SavedProposal) -> None:
        if self._may_replace():
            self.notice.attempt(lambda: self.controller.reopen(saved))

    def save(self) -> bool:
        if problem := self.controller.problem():
            self._warn(problem)
            return False
        if not self.notice.attempt(self.controller.save):
            return False
        if self.controller.saved is None:
            self.notice.tell(tr("The household and its needs are saved with the client."))
        return True

    def pdf(self) -> None:
        """The proposal is saved first, which gives it its number. If it cannot be, it still prints."""
        if not self.save() and self.controller.problem():
            return
        try:
            self.pdf_requested.emit(self.controller.proposal())
        except InputError as error:
            self.notice.complain(error.reason)

    def add_quote(self, application: Application, needs: Entries) -> None:
        """Put a quote into an option, and ask which unless the proposal is still blank."""
        controller = self.controller
        if not (controller.plan.people or controller.has_policies):
            self._add(application, needs, 0)
            return
        options, usual = controller.destinations()
        usual = usual if self._last_option is None else self._last_option
        dialog = AddDialog(options, usual, controller.is_stranger(application), self)
        dialog.accepted.connect(lambda: self._add(application, needs, dialog.choice.value()))
        dialog.open()

    def _add(self, application: Application, needs: Entries, option: int | None) -> None:
        self.added.emit()
        if option is None:
            if not self._may_replace():
                return
            self.controller.start_afresh()
        self.tabs.setCurrentWidget(self.options)
        try:
            self._warn(self.controller.add_quote(application, option or 0, needs))
        except InputError as error:
            self.notice.complain(error.reason)
        else:
            self._last_option = option or 0
            self.options.columns[option or 0].add.setFocus()

    def _keep_draft(self) -> None:
        self._pause.stop()
        try:
            self.controller.keep_draft()
        except InputError as error:
            self._warn(tr("What is on screen cannot be kept. {reason}", reason=sentence(error.reason)))

    def finish_draft(self) -> None:
        """Keep the last keystrokes now, without waiting for the pause."""
        if self._pause.isActive():
            self._keep_draft()

    def stop(self) -> None:
        self.finish_draft()
        self.controller.drafts.close()
