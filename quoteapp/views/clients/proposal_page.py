"""One saved proposal, with its options as they were priced."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from quoteapp.common.language import tr
from quoteapp.controllers.clients.saved import proposal as saved_proposal
from quoteapp.views.clients.status_box import StatusBox
from quoteapp.views.widgets.labels import ShortLabel, label, wrapped
from quoteapp.views.widgets.layout import card, empty, line, scrolling

if TYPE_CHECKING:
    from quoteapp.storage.book.saved import SavedOption, SavedProposal


class ProposalPage(QWidget):
    """The workspace makes the `buttons`."""

    def __init__(self, buttons: dict[str, QPushButton]) -> None:
        super().__init__()
        self.buttons, self.status = buttons, StatusBox()
        self.shown: SavedProposal | None = None
        self.title, self.about, self.options = ShortLabel("title"), label(role="muted", wrap=True), QWidget()
        self._cards, column = QVBoxLayout(self.options), QVBoxLayout(self)
        self._cards.setContentsMargins(0, 0, 0, 0)
        self._cards.setSpacing(10)
        actions = line(None, buttons["open"], buttons["pdf"])
        actions.addWidget(buttons["delete"])
        actions.setContentsMargins(0, 6, 0, 6)
        column.addLayout(line(self.title, self.status))
        column.addWidget(self.about)
        column.addLayout(actions)
        column.addWidget(scrolling(self.options), 1)

    def show_proposal(self, saved: "SavedProposal") -> None:
        if self.shown is None or self.shown.options != saved.options:
            empty(self._cards)
            for option in saved.options:
                self._cards.addWidget(card(_option(saved, option), role="option"))
        self.shown = saved
        self.title.setText(saved.title or tr("Proposal"))
        self.about.setText(saved_proposal.about(saved))
        self.status.show_status(saved.number, saved.status, saved.policy_number)


def _option(saved: "SavedProposal", option: "SavedOption") -> QWidget:
    column = QVBoxLayout(made := QWidget())
    column.setContentsMargins(0, 0, 0, 0)
    total = wrapped(saved_proposal.total(saved, option), "figure")
    total.setAlignment(Qt.AlignmentFlag.AlignRight)
    column.addLayout(heading := line(wrapped(option.name, "figure")))
    heading.addWidget(total, 1)
    for record in option.records:
        cover, premium, warnings = saved_proposal.policy_lines(record.offer)
        column.addLayout(line(wrapped(cover), label(premium, "muted")))
        if warnings:
            column.addWidget(wrapped(warnings, "warning"))
    return made
