"""The options side by side, each with its total and its policies."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QGridLayout, QPushButton, QVBoxLayout, QWidget

from quoteapp.common import formats
from quoteapp.common.errors import InputError
from quoteapp.common.language import sentence, tr
from quoteapp.controllers.proposal.cards import OptionCard, PolicyCard
from quoteapp.controllers.proposal.policy import PolicyEditor
from quoteapp.controllers.proposal.workspace import ProposalController
from quoteapp.views import theme
from quoteapp.views.proposal.policy_dialog import PolicyDialog
from quoteapp.views.widgets.fields import TextField
from quoteapp.views.widgets.labels import say, wrapped
from quoteapp.views.widgets.layout import button, line, scrolling
from quoteapp.views.widgets.narrow import follow_width
from quoteapp.views.widgets.questions import confirmed


def _link(text: str, act: Callable[[], object]) -> QPushButton:
    made = button(text, act)
    made.setProperty("role", "link")
    return made


class PolicyItem(QFrame):
    def __init__(self, change: Callable[[], object], remove: Callable[[], object]) -> None:
        super().__init__()
        self.setProperty("role", "item")
        self.who, self.product, self.cover = wrapped(role="heading"), wrapped(role="muted"), wrapped()
        self.premium, self.warnings, self.problem = (
            wrapped(role="heading"),
            wrapped(role="warning"),
            wrapped(role="error"),
        )
        self.change, self.remove = _link(tr("Change"), change), _link(tr("Remove"), remove)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 7, 0, 5)
        column.setSpacing(1)
        for text in (self.who, self.product, self.cover, self.premium, self.warnings, self.problem):
            column.addWidget(text)
        column.addLayout(line(None, self.change, self.remove))

    def show_card(self, card: PolicyCard) -> None:
        for name in ("who", "product", "cover", "premium", "warnings", "problem"):
            say(getattr(self, name), getattr(card, name))
        self.change.setVisible(card.changeable)
        for link in (self.change, self.remove):
            link.setAccessibleDescription(" ".join([card.who, card.product]))


class OptionColumn(QFrame):
    def __init__(self, index: int, page: "OptionsPage", controller: ProposalController) -> None:
        super().__init__()
        self.setProperty("role", "option")
        self.setMaximumWidth(320)
        self._index, self._page, self._controller = index, page, controller
        self.name = TextField(blank=tr("Option {number}", number=index + 1))
        self.name.setAccessibleName(tr("Name of option {number}", number=index + 1))
        self.total, self.notes, self.items = wrapped(role="total"), wrapped(role="muted"), list[PolicyItem]()
        self.others, self.need = wrapped(role="figure"), wrapped()
        self.add = button(tr("Add a policy…"), partial(page.edit_policy, index, None))
        self.copy = _link(tr("Copy"), partial(page.add_option, index))
        self.remove = _link(tr("Remove option"), self._remove)
        held = QWidget()
        self._list, column = QVBoxLayout(held), QVBoxLayout(self)
        self._list.setContentsMargins(0, 4, 0, 2)
        self._list.setSpacing(0)
        column.setContentsMargins(10, 10, 10, 8)
        column.setSpacing(3)
        for widget in (self.name, self.total, self.notes, self.others, self.need, held, self.add):
            column.addWidget(widget)
        column.addLayout(line(None, self.copy, self.remove))
        column.addStretch()
        self.name.changed.connect(lambda: page.rename(index, self.name.value()))

    def show_card(self, card: OptionCard, *, recommended: bool) -> bool:
        """Show the option's total and policies, and return whether that added widgets."""
        theme.restyle(self, "chosen", recommended)
        self.total.setText(card.total or formats.NOTHING)
        self.total.setEnabled(bool(card.total))
        self.notes.setText(card.notes)
        say(self.others, card.others)
        say(self.need, card.need)
        before = len(self.items)
        for at in range(before, len(card.policies)):
            change = partial(self._page.edit_policy, self._index, at)
            self.items.append(PolicyItem(change, partial(self._remove_policy, at)))
            self._list.addWidget(self.items[at])
        for at, item in enumerate(self.items):
            item.setVisible(at < len(card.policies))
            if at < len(card.policies):
                item.show_card(card.policies[at])
        return len(self.items) > before

    def _remove_policy(self, at: int) -> None:
        self.add.setFocus()
        self._controller.remove_policy(self._index, at)

    def _remove(self) -> None:
        name = self._controller.option_names()[self._index]
        if not self._controller.plan.policies(self._index) or confirmed(
            self, tr("Remove"), tr("Remove “{option}” and its policies?", option=name)
        ):
            self._controller.remove_option(self._index)


class OptionsPage(QWidget):
    """`grown` is emitted when there are new widgets for the Tab key to visit, and `failed` gives a warning.

    The workspace places the button `add`, and opens this page's tab when `wanted` is emitted.
    """

    grown = Signal()
    wanted = Signal()
    failed = Signal(str)

    def __init__(self, controller: ProposalController) -> None:
        super().__init__()
        self._controller, self._filling = controller, False
        self.columns = [OptionColumn(at, self, controller) for at in range(controller.most_options)]
        self.add = _link(tr("+ Add an &option"), self.add_option)
        side_by_side = QWidget()
        self._grid = row = QGridLayout(side_by_side)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(10)
        follow_width(self, self._place_columns)
        whole = QVBoxLayout(self)
        whole.setContentsMargins(6, 10, 0, 6)
        whole.addWidget(scrolling(side_by_side))
        controller.replaced.connect(self._refill)
        controller.changed.connect(self._refresh)
        self._refill()
        self._refresh()

    def _place_columns(self, narrow: bool) -> None:
        """A narrow window has two options in a row."""
        across = 2 if narrow else len(self.columns)
        for at, one in enumerate(self.columns):
            self._grid.removeWidget(one)
            self._grid.addWidget(one, *divmod(at, across))
        self._across = across
        self._share_width()

    def _share_width(self) -> None:
        used = min(self._across, len(self._controller.plan.options))
        for at in range(len(self.columns)):
            self._grid.setColumnStretch(at, 100 * (at < used))
        self._grid.setColumnStretch(len(self.columns), 1)

    def rename(self, index: int, name: str) -> None:
        if not self._filling:
            self._controller.rename_option(index, name)

    def add_option(self, copy_of: int | None = None) -> None:
        self.wanted.emit()
        self._controller.add_option(copy_of)
        self.columns[len(self._controller.plan.options) - 1].name.setFocus()

    def edit_policy(self, index: int, at: int | None) -> None:
        if not self._controller.members():
            self.failed.emit(tr("Enter the client on the left first."))
            return
        name = self._controller.option_names()[index]
        title = tr("A policy in “{option}”", option=name)
        try:
            editor = PolicyEditor(self._controller, index, at)
            dialog = PolicyDialog(editor, title, tr("Add") if at is None else tr("Change"), self)
        except InputError as error:
            self.failed.emit(sentence(error.reason))
        else:
            dialog.open()

    def _refill(self) -> None:
        self._filling, options = True, self._controller.plan.options
        for at, column in enumerate(self.columns):
            column.name.set_value(options[at].name if at < len(options) else "")
        self._filling = False

    def _refresh(self) -> None:
        plan, grown = self._controller.plan, False
        full = len(plan.options) == len(self.columns)
        for at, column in enumerate(self.columns):
            column.setVisible(at < len(plan.options))
            if at < len(plan.options):
                grown |= column.show_card(self._controller.card(at), recommended=at == plan.recommended)
                column.copy.setVisible(not full and bool(plan.policies(at)))
                column.remove.setVisible(len(plan.options) > 1 or bool(plan.policies(at)))
        self.add.setEnabled(not full)
        self._share_width()
        if grown:
            self.grown.emit()
