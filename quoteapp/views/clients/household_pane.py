"""The people of a client's household."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from quoteapp.common.language import tr
from quoteapp.controllers.clients.book import BookController, Group, Page
from quoteapp.controllers.table import Column
from quoteapp.views.clients.person_dialog import PersonDialog
from quoteapp.views.clients.rows import row_table
from quoteapp.views.widgets.layout import button, line
from quoteapp.views.widgets.questions import confirmed
from quoteapp.views.widgets.saving import SaveNotice


class HouseholdPane(QWidget):
    """`client_chosen` asks the workspace to edit the client, whose form also has the contact details."""

    client_chosen = Signal()

    def __init__(self, book: BookController, notice: SaveNotice) -> None:
        super().__init__()
        self._book, self._notice = book, notice
        self._page: Page | None = None
        self.table = row_table(tr("Household"), 0, 4, 3)
        self.add_partner = button(tr("Add a partner…"), partial(self._add, "adults"))
        self.add_child = button(tr("Add a child…"), partial(self._add, "children"))
        self.edit, self.remove = button(tr("Edit…"), self._edit), button(tr("Remove…"), self._remove)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 10, 0, 0)
        column.addLayout(line(None, self.add_partner, self.add_child, self.edit, self.remove))
        column.addWidget(self.table, 1)
        self.table.activated.connect(self._edit)
        self.table.selectionModel().currentChanged.connect(self._enable)

    def show_page(self, page: Page) -> None:
        if self._page is None or page.household != self._page.household:
            titles = (tr("Name"), tr("Role"), tr("Born"), tr("Sex"), tr("Tobacco"), tr("Health sheet"))
            self.table.show_rows([*map(Column, titles)], page.member_rows())
        self._page = page
        self.add_partner.setEnabled(page.has_room("adults"))
        self.add_child.setEnabled(page.has_room("children"))
        self._enable()

    def _enable(self) -> None:
        self.edit.setEnabled((row := self.table.current_row()) is not None)
        self.remove.setEnabled(bool(row))

    def _add(self, group: Group) -> None:
        assert self._page is not None
        self._ask(group, len(getattr(self._page.household, group)))

    def _edit(self) -> None:
        if self._page is not None and (row := self.table.current_row()):
            self._ask(*self._page.places()[row])
        else:
            self.client_chosen.emit()

    def _ask(self, group: Group, at: int) -> None:
        assert self._page is not None
        save = partial(self._book.save_member, self._page.client, group, at)
        title = tr("Partner") if group == "adults" else tr("Child")
        PersonDialog(title, self._page.entries(group, at), save, self, contact=False).open()

    def _remove(self) -> None:
        if (page := self._page) is not None and (row := self.table.current_row()):
            question = tr("Take {name} out of the household?", name=page.household.members[row].name)
            if confirmed(self, tr("Remove"), question, tr("Their quotes and proposals stay.")):
                self._notice.attempt(partial(self._book.save_member, page.client, *page.places()[row], None))
