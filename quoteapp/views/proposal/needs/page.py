"""Each adult's need for cover, compared with the options, and a ladder of term policies that meets it."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from quoteapp.common.language import tr
from quoteapp.controllers.proposal import policy
from quoteapp.controllers.proposal.needs import analyse
from quoteapp.controllers.proposal.plan import ADULTS, Policy
from quoteapp.controllers.proposal.workspace import ProposalController
from quoteapp.views.proposal.needs.panel import NeedsPanel
from quoteapp.views.widgets.fields import ChoiceBox
from quoteapp.views.widgets.labels import label
from quoteapp.views.widgets.layout import button, card, line


class NeedsPage(QWidget):
    def __init__(self, controller: ProposalController) -> None:
        super().__init__()
        self._controller, self._suggested = controller, policy.Suggestion("")
        self.adult, self.panel = ChoiceBox({}), NeedsPanel()
        self.product, self.option, self.ladder = ChoiceBox({}), ChoiceBox({}), label(wrap=True)
        self.add = button(tr("Add the &ladder"), self._add_ladder)
        self.nobody = label(tr("Enter the client on the left to work out what they need."), "muted")
        self._filled: str | None = None
        self._lay_out()
        self.adult.changed.connect(lambda: controller.start_needs(self.adult.value()))
        for box in (self.adult, self.product, self.option):
            box.changed.connect(self._refresh)
        self.panel.form.changed.connect(self._edited)
        controller.replaced.connect(self._forget_entries)
        controller.changed.connect(self._refresh)

    def _lay_out(self) -> None:
        self.adult.setAccessibleName(tr("Whose needs"))
        self.product.setAccessibleName(tr("Product for the ladder"))
        self.option.setAccessibleName(tr("Option for the ladder"))
        inside = QVBoxLayout(box := QWidget())
        inside.setContentsMargins(0, 0, 0, 0)
        inside.addLayout(top := line(self.product))
        inside.addWidget(self.ladder)
        inside.addLayout(bottom := line(self.option, self.add))
        top.insertWidget(0, label(tr("A ladder of terms"), "heading"))
        bottom.insertWidget(0, label(tr("Add to"), "muted"))
        self.panel.inputs.insertWidget(0, self.adult)
        self.panel.results.addWidget(card(box, role="option"))
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 10, 6, 6)
        column.addWidget(self.nobody)
        column.addWidget(self.panel, 1)
        column.addStretch()

    def tab_stops(self) -> list[QWidget]:
        return [self.adult, self.panel.form, self.product, self.option, self.add]

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _forget_entries(self) -> None:
        self._filled = None

    def _edited(self) -> None:
        self._controller.set_needs(self.adult.value(), self.panel.entries())

    def _refresh(self) -> None:
        controller, plan = self._controller, self._controller.plan
        adults = {
            at: tr("If {name} died", name=name) for at, name in controller.members().items() if at in ADULTS
        }
        if self._filled not in adults:
            self._filled = None
        if not self.isVisible():
            return
        self.adult.set_choices(adults)
        self.nobody.setVisible(not adults)
        self.panel.setVisible(bool(adults))
        if (place := self.adult.value()) is None:
            return
        if place != self._filled:
            self._filled = place
            self.panel.set_entries(plan.needs_entries(place))
        names, currency = controller.option_names(), controller.currency()
        options = [(name, offers) for at, name in enumerate(names) if (offers := controller.offers(at))]
        self.panel.show_analysis(
            currency, lambda entries: analyse(entries, currency, plan.people[place], options)
        )
        self._show_ladder(place)

    def _show_ladder(self, place: str) -> None:
        first = not self.product.count()
        self.product.set_choices(policy.ladder_products(self._controller))
        destinations, usual = self._controller.destinations()
        self.option.set_choices(destinations)
        if first:
            with QSignalBlocker(self.product), QSignalBlocker(self.option):
                self.product.set_value(policy.USUAL_PRODUCT)
                self.option.set_value(usual)
        self._suggested = policy.suggestion(self._controller, place, self.product.value())
        self.ladder.setText(self._suggested.text)
        self.add.setEnabled(bool(self._missing_rungs()))

    def _missing_rungs(self) -> list[Policy]:
        there = self._controller.plan.policies(self.option.value())
        return [one for one in self._suggested.policies if one not in there]

    def _add_ladder(self) -> None:
        self.adult.setFocus()
        self._edited()  # A saved proposal only shows the figures that an adult starts from.
        self._controller.show(self._controller.plan.adding(self.option.value(), *self._missing_rungs()))
