"""The inputs of a Markov model: its basis, its states and its transitions."""

from itertools import count, permutations
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtWidgets import QApplication, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from quoteapp.common.errors import InputError, inside
from quoteapp.common.language import shown, tr
from quoteapp.common.limits import MOST_STATES, MOST_TRANSITIONS
from quoteapp.controllers.markov.workspace import MarkovController
from quoteapp.views.markov.diagram import Sketch
from quoteapp.views.markov.inputs import StateInputs, TransitionInputs, state_grid
from quoteapp.views.widgets.forms import Form
from quoteapp.views.widgets.labels import label
from quoteapp.views.widgets.layout import button, empty, scrolling, tab_through

if TYPE_CHECKING:
    from quoteapp.engine.markov.model import Model, Transition


def _listing(title: str, add: QPushButton, *above: QWidget) -> tuple[QWidget, QVBoxLayout]:
    """Return a titled list with an Add button, and the column that holds its items."""
    whole, heading, items = QWidget(), QHBoxLayout(), QVBoxLayout()
    heading.addWidget(label(title, "heading"), 1)
    heading.addWidget(add)
    column = QVBoxLayout(whole)
    column.setContentsMargins(0, 0, 0, 8)
    column.setSpacing(4)
    column.addLayout(heading)
    for widget in above:
        column.addWidget(widget)
    column.addLayout(items)
    return whole, items


class ModelForm(QWidget):
    """`changed` follows each edit, and `selected` the unfolding of a transition."""

    changed = Signal()
    selected = Signal()

    def __init__(self, controller: MarkovController) -> None:
        super().__init__()
        self._controller = controller
        self.states: list[StateInputs] = []
        self.transitions: list[TransitionInputs] = []
        self.basis = basis = Form()
        basis.section(tr("Life and contract"))
        for field in controller.model_fields.values():
            basis.add(field)
        basis.changed.connect(self.changed)

        self.add_state_button = button(tr("Add a state"), self._add_new_state)
        self.add_transition_button = button(tr("Add a transition"), self._add_new_transition)
        captions = QWidget()
        state_grid(
            captions, *(label(field.label, "muted") for field in controller.state_fields.values()), label()
        )
        states, self._state_column = _listing(tr("States"), self.add_state_button, captions)
        transitions, self._transition_column = _listing(tr("Transitions"), self.add_transition_button)
        self._transition_column.setSpacing(0)
        self._area = scrolling(basis, states, transitions, margins=(16, 4, 14, 8), spacing=2)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self._area)

    def set_model(self, model: "Model") -> None:
        blocked = self.blockSignals(True)
        self.basis.fill({key: getattr(model, key) for key in self.basis.rows})
        self.states, self.transitions = [], []
        for column in (self._state_column, self._transition_column):
            empty(column)
        for name in model.states:
            self._add_state(shown(name), model.annuities.get(name) or None, name in model.paying_states)
        for each in model.transitions:
            self._add_transition(each, *(model.states.index(end) for end in (each.source, each.target)))
        self.blockSignals(blocked)
        self._rearranged()

    def model(self) -> "Model":
        """Return the model in the form. Raises InputError for an entry that cannot be read."""
        basis, states, transitions = self.basis.entries(), [state.entries() for state in self.states], []
        for index, transition in enumerate(self.transitions):
            with inside(f"transitions[{index}]"):
                transitions.append(transition.entries())
        return self._controller.model_of(basis, states, transitions)

    def sketch(self) -> Sketch:
        """Return the states and transitions for the diagram, whether or not they can be priced."""
        unfolded = (index for index, each in enumerate(self.transitions) if each.fold.isChecked())
        return Sketch(
            tuple(state.node(state is self.states[0]) for state in self.states),
            tuple(each.arrow(self.states) for each in self.transitions),
            next(unfolded, None),
        )

    def mark(self, error: InputError | None) -> str:
        """Mark the input that `error` names and clear the others. Returns its name, if there is one."""
        field, reason = (error.field, error.reason) if error else ("", "")
        found = ""
        if row := self.basis.mark(error, reveal=False):
            found = row.editor.accessibleName()
        for index, state in enumerate(self.states):
            editors = {f"states[{index}]": state.name, f"annuities.{state.name.value()}": state.annuity}
            wrong = editors.get(field)
            state.mark(wrong, reason)
            found = found if wrong is None else wrong.accessibleName()
        for index, transition in enumerate(self.transitions):
            place, _, within = field.partition(".")
            here = InputError(reason, within) if place == f"transitions[{index}]" else None
            if transition.flag(here):
                found = transition.fold.accessibleName()
        return found

    def go_to_state(self, index: int) -> None:
        self.states[index].name.selectAll()
        self._go_to(self.states[index], self.states[index].name)

    def go_to_transition(self, index: int) -> None:
        self.transitions[index].fold.setChecked(True)
        self._go_to(self.transitions[index], self.transitions[index].fold)

    def _go_to(self, part: QWidget, first: QWidget) -> None:
        first.setFocus(Qt.FocusReason.OtherFocusReason)
        self._reveal(part)

    def _reveal(self, part: QWidget) -> None:
        """Scroll to a part. A new or unfolded one has no position until the layouts around it are updated."""
        part.show()
        around: QWidget | None = part
        while around is not None and around is not self:
            QApplication.sendEvent(around, QEvent(QEvent.Type.LayoutRequest))
            around = around.parentWidget()
        self._area.ensureWidgetVisible(part, 0, 8)

    def _add_state(self, name: str, annuity: float | None = None, pays: bool = False) -> None:
        state = StateInputs(self._controller.state_fields, name, annuity, pays)
        self.states.append(state)
        self._state_column.addWidget(state)
        state.changed.connect(self._edited)
        state.remove.clicked.connect(lambda: self._remove(state))

    def _add_transition(self, transition: "Transition", source: int, target: int) -> None:
        inputs = TransitionInputs(self._controller, transition, self.states[source], self.states[target])
        self.transitions.append(inputs)
        self._transition_column.addWidget(inputs)
        inputs.changed.connect(self._edited)
        inputs.fold.toggled.connect(lambda unfolded: self._fold_others(inputs, unfolded))
        inputs.remove.clicked.connect(lambda: self._remove(inputs))

    def _add_new_state(self) -> None:
        taken = {state.name.value() for state in self.states}
        names = (tr("state {number}", number=number) for number in count(len(self.states) + 1))
        name = next(name for name in names if name not in taken)
        self._add_state(name)
        self._rearranged()
        self.go_to_state(-1)

    def _add_new_transition(self) -> None:
        """Add a transition to a state that cannot yet be reached, or else between two that have none."""
        joined = {(arrow.source, arrow.target) for arrow in self.sketch().arrows}
        reached = {0, *(target for _, target in joined)}
        pairs = permutations(range(len(self.states)), 2)
        ends = min(pairs, key=lambda pair: (pair[1] in reached, pair in joined))
        self._add_transition(self._controller.new_transition, *ends)
        self._rearranged()
        self.go_to_transition(-1)

    def _remove(self, part: StateInputs | TransitionInputs) -> None:
        gone = [part, *(t for t in self.transitions if part in (t.source.value(), t.target.value()))]
        self.states = [state for state in self.states if state not in gone]
        self.transitions = [transition for transition in self.transitions if transition not in gone]
        for widget in gone:
            widget.hide()
            widget.deleteLater()
        self._rearranged()
        (self.add_state_button if isinstance(part, StateInputs) else self.add_transition_button).setFocus()

    def _fold_others(self, inputs: TransitionInputs, unfolded: bool) -> None:
        if unfolded:
            for other in self.transitions:
                other.fold.setChecked(other is inputs)
            self._reveal(inputs)
        self.selected.emit()

    def _rearranged(self) -> None:
        self.add_state_button.setEnabled(len(self.states) < MOST_STATES)
        self.add_transition_button.setEnabled(
            len(self.states) > 1 and len(self.transitions) < MOST_TRANSITIONS
        )
        for state in self.states:
            state.remove.setEnabled(len(self.states) > 1)
        tab_through(
            self.basis, self.add_state_button, *self.states, self.add_transition_button, *self.transitions
        )
        self._edited()

    def _edited(self) -> None:
        names = {state: state.title for state in self.states}
        for transition in self.transitions:
            transition.offer(names)
        self.changed.emit()
