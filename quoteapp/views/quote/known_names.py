"""Offers the known clients under a name that is being typed."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QStringListModel, QTimer
from PySide6.QtWidgets import QCompleter, QListView

from quoteapp.controllers.quote.entries import PEOPLE
from quoteapp.controllers.work import WorkController
from quoteapp.views.quote.name_notice import NameNotice
from quoteapp.views.widgets.forms import Form

if TYPE_CHECKING:
    from quoteapp.storage.book.known import Known

_PAUSE_MS, _LEAST_TYPED = 250, 2


class KnownNames(QObject):
    """The book is read only when typing pauses, and nothing is filled in until someone is chosen."""

    def __init__(self, form: Form, notice: NameNotice, work: WorkController) -> None:
        super().__init__(form)
        self._form, self._notice, self._work = form, notice, work
        self._name = form.editor(notice.key)
        self._people: dict[str, Known] = {}
        self._state_filled = ""
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self.offer)
        self._name.textEdited.connect(lambda: self._pause.start())
        work.changed.connect(self._pause.stop)  # A client who has just been saved is not offered again.

    @cached_property
    def completer(self) -> QCompleter:
        made = QCompleter(self)
        made.setModel(QStringListModel(made))
        made.setWidget(self._name)
        popup = QListView()
        popup.setProperty("role", "popup")
        popup.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        made.setMaxVisibleItems(10)
        made.setPopup(popup)
        made.activated.connect(self._choose)
        return made

    def offer(self) -> None:
        typed, offered_before = self._name.value(), bool(self._people)
        self._people = {}
        if len(typed) >= _LEAST_TYPED and self._name.hasFocus():
            from quoteapp.controllers.quote.known import offered

            self._people = offered(self._work, typed)
        if self._people:
            model = self.completer.model()
            assert isinstance(model, QStringListModel)
            model.setStringList([*self._people])
            box = self._name.rect()
            box.setWidth(
                max(box.width(), 32 + max(map(self._name.fontMetrics().horizontalAdvance, self._people)))
            )
            self.completer.complete(box)
        elif offered_before and (popup := self.completer.popup()):
            popup.hide()

    def _choose(self, words: str) -> None:
        """The name goes in first, so that the last person's details are dealt with as when it is typed."""
        from quoteapp.controllers.quote.known import entries_of

        self._pause.stop()
        (person, state), path = self._people[words], self._notice.key.removesuffix(".name")
        entries = entries_of(person, self._form.rows[f"{path}.born"].entry())
        self._form.fill({self._notice.key: person.name})
        self._notice.settle()
        self._form.fill(known := {f"{path}.{key}": value for key, value in entries.items()})
        self._notice.vouch_for(known)
        if path == PEOPLE[0]:
            self._fill_state(state)
        self._form.changed.emit()

    def _fill_state(self, state: str) -> None:
        """Use the client's saved state. Without one, keep a typed state but clear the last client's."""
        if state or self._form.value("state") == self._state_filled:
            self._form.fill({"state": state})
        self._state_filled = state
