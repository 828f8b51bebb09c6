"""The inputs for one state, and for one transition."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QPushButton, QWidget

from quoteapp.common import formats
from quoteapp.common.errors import InputError, inside
from quoteapp.common.fields import Field
from quoteapp.common.language import sentence, tr
from quoteapp.common.messages import Money
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.markov.workspace import MarkovController
from quoteapp.views import theme
from quoteapp.views.markov.diagram import Arrow, Node
from quoteapp.views.widgets.forms import Form, editor_for
from quoteapp.views.widgets.labels import label, say, tooltip
from quoteapp.views.widgets.table_picker import TablePicker
from quoteapp.views.widgets.table_picker.dialog import MortalityDialog

if TYPE_CHECKING:
    from quoteapp.engine.markov.model import Transition
    from quoteapp.engine.request import Mortality

_LONGEST_TITLE = 14


def state_grid(owner: QWidget, *cells: QWidget) -> QGridLayout:
    """A line of the list of states: name, annuity, premiums and the button that removes it."""
    grid = QGridLayout(owner)
    grid.setContentsMargins(0, 0, 0, 0)
    grid.setVerticalSpacing(3)
    for column, (cell, width) in enumerate(zip(cells, (0, 96, 62, 28), strict=True)):
        if width:
            cell.setFixedWidth(width)
        grid.addWidget(cell, 0, column)
    return grid


class StateInputs(QWidget):
    """One line of the list of states. Its editors lie side by side, so it is not a `Form`."""

    changed = Signal()

    def __init__(
        self, fields: Mapping[str, Field], name: str, annuity: float | None = None, pays: bool = False
    ) -> None:
        super().__init__()
        self.name = editor_for(fields["name"].but(usual=name))
        self.annuity = editor_for(fields["annuity"].but(usual=annuity))
        self.pays = editor_for(fields["pays"].but(label=tr("Paid"), usual=pays))
        self.remove = QPushButton("×", autoDefault=False)
        self.remove.setStyleSheet("padding: 4px 0")
        self.remove.setToolTip(tooltip(tr("Remove this state and its transitions")))
        self.message = label(role="error", wrap=True)
        state_grid(self, self.name, self.annuity, self.pays, self.remove).addWidget(self.message, 1, 0, 1, 4)
        self.message.hide()
        self.name.changed.connect(self._name_inputs)
        for editor in (self.name, self.annuity, self.pays):
            editor.changed.connect(self.changed)
        self._name_inputs()

    @property
    def title(self) -> str:
        return self.name.value() or tr("(no name)")

    def entries(self) -> dict[str, Any]:
        with inside(f"annuities.{self.name.value()}"):
            return {"name": self.name.value(), "annuity": self.annuity.value(), "pays": self.pays.value()}

    def node(self, first: bool) -> Node:
        roles = [
            words
            for words, holds in ((tr("start"), first), (tr("pays premiums"), self.pays.value()))
            if holds
        ]
        notes = [" · ".join(roles)] if roles else []
        try:
            if amount := self.annuity.value():
                notes.append(tr("gets {amount} a year", amount=Money(amount, round=True)))
        except InputError:
            notes.append(tr("gets ? a year"))
        return Node(self.title, tuple(notes))

    def mark(self, wrong: QWidget | None, reason: str) -> None:
        say(self.message, "" if wrong is None else sentence(reason))
        for editor in (self.name, self.annuity):
            theme.restyle(editor, "wrong", editor is wrong)
            editor.setAccessibleDescription(self.message.text() if editor is wrong else "")

    def _name_inputs(self) -> None:
        self.name.setAccessibleName(tr("Name of the state"))
        self.annuity.setAccessibleName(tr("Annuity while {state}", state=self.title))
        self.pays.setAccessibleName(tr("Premiums are paid while {state}", state=self.title))
        self.remove.setAccessibleName(tr("Remove the state {state}", state=self.title))


class ForcePicker(TablePicker):
    """A table picker that can also describe rates from a model's file: typed, external or improved."""

    def __init__(self, tables: LibraryController, force: "Mortality") -> None:
        super().__init__(tables, force, mixtures=False)

    def choose(self) -> MortalityDialog:
        dialog = super().choose()
        dialog.setWindowTitle(tr("Choose the rates of this transition"))
        return dialog

    def _describe(self) -> None:
        super()._describe()
        force = self.value()
        if force.file is not None or force.first_age is not None:
            self.name.setText(tr("Rates from the model's file"))
            self.detail.setText(force.file or tr("From age {age}", age=force.first_age or 0))
        if force.improvement is not None:
            self.detail.setText(tr("Improved by the scale {scale}", scale=force.improvement.scale))
        self.setToolTip(tooltip(f"{self.name.text()}\n{self.detail.text()}"))
        self.setAccessibleDescription(self.name.text())


class TransitionInputs(Form):
    """Its two ends refer to the states' widgets, so that it follows a state that is renamed."""

    def __init__(
        self, controller: MarkovController, transition: "Transition", source: StateInputs, target: StateInputs
    ) -> None:
        super().__init__()
        fields, section = controller.transition_fields, self.section(tr("Transition"), folded=True)
        assert section.fold is not None
        self.fold, self.badge = section.fold, section.badge
        self.source = self.add(fields["from"].but(choices={source: ""})).editor
        self.target = self.add(fields["to"].but(choices={target: ""})).editor
        self.add(fields["force"], ForcePicker(controller.tables, transition.force))
        self.add(fields["multiplier"].but(usual=transition.multiplier))
        self.add(fields["age_shift"].but(usual=transition.age_shift or None))
        self.add(fields["lump_sum"].but(usual=transition.lump_sum or None))
        self.remove = QPushButton(tr("Remove this transition"), autoDefault=False)
        section.column.addWidget(self.remove, alignment=Qt.AlignmentFlag.AlignRight)

    def settle(self) -> None:
        """The badge shows the lump sum, in place of the usual count of options."""

    def offer(self, states: Mapping[StateInputs, str]) -> None:
        """List these states at both ends, and take the title from the two that are chosen."""
        for end in (self.source, self.target):
            end.set_choices(states)
        source, target = (end.value().title for end in (self.source, self.target))
        self.fold.setText(f"{_shortened(source)} → {_shortened(target)}".replace("&", "&&"))
        self.fold.setAccessibleName(tr("Transition from {source} to {target}", source=source, target=target))

    def entries(self) -> dict[str, Any]:
        entries = super().entries()
        return entries | {end: entries[end].name.value() for end in ("from", "to")}

    def arrow(self, states: list[StateInputs]) -> Arrow:
        return Arrow(states.index(self.source.value()), states.index(self.target.value()), self._lump_sum())

    def flag(self, error: InputError | None) -> bool:
        """Mark the error, also on the badge that shows while folded. Return whether it was marked."""
        wrong = self.mark(error, reveal=False) is not None
        theme.restyle(self.badge, "role", "error" if wrong else "badge")
        say(self.badge, tr("Check this") if wrong else self._lump_sum())
        return wrong

    def _lump_sum(self) -> str:
        amount = self.rows["lump_sum"].entry()
        return "?" if isinstance(amount, InputError) else formats.amount(amount) if amount else ""


def _shortened(name: str) -> str:
    return name if len(name) <= _LONGEST_TITLE else f"{name[: _LONGEST_TITLE - 1]}…"
