"""The agent's recommendation and the next steps, in their own words."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout, QWidget

from quoteapp.common.fields import Field
from quoteapp.common.language import tr
from quoteapp.controllers.proposal.workspace import ProposalController
from quoteapp.views.widgets.fields import LinesField
from quoteapp.views.widgets.forms import Form


class AdvicePage(QWidget):
    def __init__(self, controller: ProposalController) -> None:
        super().__init__()
        self._controller, self.form = controller, Form()
        self.form.column.setSpacing(10)
        self.form.add(Field("recommended", tr("You recommend"), "choice"))
        reasons = tr("Say in your own words what you advise, and why.")
        steps = tr("Leave this empty for the usual steps: choose, apply, confirm.")
        for field in (
            Field("recommendation", tr("Your reasons"), "text", blank=reasons),
            Field("next_steps", tr("Next steps"), "text", blank=steps),
        ):
            row = self.form.add(field, LinesField(field.blank, height=None))
            row.caption.setAlignment(Qt.AlignmentFlag.AlignTop)
            row.caption.setContentsMargins(0, 7, 0, 0)
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 12, 6, 6)
        column.addWidget(self.form)
        self.form.edited.connect(lambda key: controller.edit(**{key: self.form.value(key)}))
        controller.replaced.connect(self._refill)
        controller.changed.connect(self._list_options)
        self._refill()

    def _list_options(self) -> None:
        choices: dict[int | None, str] = {None: tr("No option in particular")}
        choices.update(enumerate(self._controller.option_names()))
        self.form.editor("recommended").set_choices(choices)

    def _refill(self) -> None:
        self._list_options()
        self.form.fill({key: getattr(self._controller.plan, key) for key in self.form.rows})
