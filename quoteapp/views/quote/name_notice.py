"""Keeps one person's details from passing unnoticed to the next, when a name is typed over."""

from collections.abc import Iterable, Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QVBoxLayout

from quoteapp.common.language import tr
from quoteapp.controllers.quote.names import perhaps_same, same_client, surely_same
from quoteapp.views.widgets.forms import Form
from quoteapp.views.widgets.labels import label
from quoteapp.views.widgets.layout import button, insert_after


class NameNotice(QFrame):
    """A warning under the name at `key` that the form's details may belong to the previous client.

    Once a clearly different name is finished, the `personal` rows are cleared, and can be put back. Under
    a similar name they stay until the user says. The `basic` rows have no blank, so they are only pointed
    out. The rows must be blank when the notice is made.
    """

    cleared = Signal()

    def __init__(self, form: Form, key: str, personal: Sequence[str], basic: Sequence[str]) -> None:
        super().__init__()
        self._form, self.key, self._personal, self._basic = form, key, personal, basic
        self._name = form.rows[key].editor
        self._blank = self._details()
        self.text = label(wrap=True)
        self.clear, self.keep = button(tr("Clear them"), self._clear), button(tr("Keep them"), self.adopt)
        self.put_back, self.dismiss = (
            button(tr("Put back"), self._put_back),
            button(tr("Dismiss"), self.adopt),
        )
        self._lay_out()
        self.adopt()
        form.changed.connect(self.follow)
        self._name.editingFinished.connect(self.settle)

    def _lay_out(self) -> None:
        self.setProperty("role", "notice")
        column, row = QVBoxLayout(self), QHBoxLayout()
        column.setContentsMargins(10, 6, 10, 6)
        column.setSpacing(2)
        column.addWidget(self.text)
        column.addLayout(row)
        for one in (self.clear, self.keep, self.put_back, self.dismiss):
            one.setProperty("role", "link")
            # A click that took the focus would finish the name first, and change the buttons.
            one.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            row.addWidget(one)
        row.addStretch()
        rows = next(one for one in self._form.sections if self.key in one.rows)
        insert_after(rows.column, rows.rows[self.key], self)

    def adopt(self, whose: str | None = None) -> None:
        """Take the details as those of the person now named, or of `whose`."""
        self.whose: str = self._name.value() if whose is None else whose
        self.former, self._theirs, self._typed = "", self._details(), self._name.text()
        self._aside: tuple[dict[str, Any], dict[str, str]] = {}, {}
        self._unchecked: dict[str, Any] = {}
        self._show()

    def settle(self) -> None:
        """Act on a finished name: clear, restore or keep the details."""
        if not (name := self._name.value()):
            return
        if self.former and surely_same(self.former, name):
            self._put_back()
        elif self._renamed() and not perhaps_same(self.whose, name):
            self._clear()
        elif not (self._renamed() and self._inherited(self._personal)):
            self.whose, self._theirs = name, self._details()
        self._show()

    def vouch_for(self, keys: Iterable[str]) -> None:
        """Mark these rows as the current person's own, even if they equal the last person's."""
        for key in keys:
            for earlier in (self._unchecked, *self._aside):
                earlier.pop(key, None)
            self._theirs[key] = self._blank[key]

    def forget(self, name: str) -> None:
        """Drop an erased client's details, so that they cannot be put back."""
        if self._renamed() and same_client(self.whose, name):
            self._clear()
        if same_client(self.former, name):
            self.adopt()

    def _details(self) -> dict[str, Any]:
        values, typed = self._form.state([*self._personal, *self._basic])
        return values | typed

    def _renamed(self) -> bool:
        return bool(self.whose) and not surely_same(self.whose, self._name.value())

    def _inherited(self, keys: Sequence[str]) -> list[str]:
        """The rows that were filled in under the earlier name, and have not been changed since."""
        now = self._details()
        return [key for key in keys if self._blank[key] != now[key] == self._theirs[key]]

    def follow(self) -> None:
        if not self.whose and self._typed == self._name.text():
            self.whose = self._name.value()  # Another row was edited, so the name is finished.
        self._typed = self._name.text()
        if not self._renamed():
            self._theirs = self._details()
        self._show()

    def _clear(self) -> None:
        keys = self._inherited(self._personal)
        if keys or not self._aside_keys():
            self.former, self._aside = self.whose, self._form.state(keys)
            self._unchecked = {key: self._theirs[key] for key in self._inherited(self._basic)}
        self.whose = self._name.value()
        self._form.restore({key: self._blank[key] for key in keys}, {})
        self.cleared.emit()
        self._form.changed.emit()

    def _put_back(self) -> None:
        """Restore the cleared details, except in rows that have been filled in since."""
        now = self._details()
        values, typed = (
            {key: value for key, value in part.items() if now[key] == self._blank[key]}
            for part in self._aside
        )
        self._form.restore(values, typed)
        self.adopt()
        self._form.changed.emit()

    def _aside_keys(self) -> list[str]:
        return [key for part in self._aside for key in part]

    def _captions(self, keys: Sequence[str]) -> str:
        return ", ".join(self._form.rows[key].title for key in keys)

    def _show(self) -> None:
        said, now = [], self._details()
        inherited = self._inherited(self._personal) if self._renamed() else []
        if inherited:
            said.append(
                tr(
                    "These were entered for {name}: {fields}.",
                    name=self.whose,
                    fields=self._captions(inherited),
                )
            )
        else:
            if aside := self._aside_keys():
                said.append(
                    tr(
                        "These were entered for {name}, and are cleared: {fields}.",
                        name=self.former,
                        fields=self._captions(aside),
                    )
                )
            if same := [key for key, value in self._unchecked.items() if now[key] == value]:
                said.append(
                    tr(
                        "Check what is still as it was for {name}: {fields}.",
                        name=self.former,
                        fields=self._captions(same),
                    )
                )
        self.text.setText(" ".join(said))
        self.clear.setVisible(bool(inherited))
        self.keep.setVisible(bool(inherited))
        self.put_back.setVisible(not inherited and bool(self._aside_keys()))
        self.dismiss.setVisible(not inherited)
        self.setVisible(bool(said))
