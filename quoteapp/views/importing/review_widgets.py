"""The widgets with which a table is reviewed before it is saved: its description, curve and findings."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QVBoxLayout, QWidget

from quoteapp.common.fields import Field
from quoteapp.common.language import sentence, tr
from quoteapp.common.messages import message
from quoteapp.controllers.tables.check import Review
from quoteapp.views.widgets.chart import Chart, Series
from quoteapp.views.widgets.dialog import FormDialog
from quoteapp.views.widgets.forms import Form
from quoteapp.views.widgets.labels import label
from quoteapp.views.widgets.layout import empty

if TYPE_CHECKING:
    from quoteapp.engine.life_table.curves import Line
    from quoteapp.library.model import Finding, TableInfo

_SEXES = {
    "unknown": message("Not stated"),
    "male": message("Male"),
    "female": message("Female"),
    "unisex": message("Both sexes"),
}
_CLASSES = {"any": message("All lives"), "nonsmoker": message("Non-smokers"), "smoker": message("Smokers")}
_MOST_FINDINGS = 200


class DescriptionForm(Form):
    """The name, sex and smoker class of a table."""

    def __init__(self, caption_width: int) -> None:
        super().__init__(caption_width)
        self.name = self.add(Field("name", tr("Name"), "text")).editor
        self.sex = self.add(Field("sex", tr("Sex"), "choice", choices=_SEXES)).editor
        self.smoker = self.add(Field("smoker", tr("Class"), "choice", choices=_CLASSES)).editor

    def show_info(self, info: TableInfo) -> None:
        self.fill({"name": info.name, "sex": info.sex, "smoker": info.smoker})


class RatesChart(Chart):
    def __init__(self) -> None:
        super().__init__(tr("Rates by age"), tr("Age"), "")

    def show_lines(self, lines: Sequence[Line], *, scale: bool = False) -> None:
        what = tr("Yearly fall in the death rate") if scale else tr("Yearly death rate (log scale)")
        self.set_axes(tr("Age"), what, log_y=not scale)
        self.plot(
            [
                Series(one.name, one.ages, one.values, "dashed" if at else "line")
                for at, one in enumerate(lines)
            ]
        )


class FindingsList(QWidget):
    """What the check found, with a box to tick beside each finding that has a mend."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.boxes: list[QCheckBox] = []
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)

    def show_review(self, review: Review | None) -> None:
        empty(self._column)
        self.boxes = []
        if review is None:
            return
        if not review.findings:
            self._column.addWidget(label(tr("No age looks suspect."), "muted"))
        for finding in review.findings[:_MOST_FINDINGS]:
            row = QWidget()
            line = QHBoxLayout(row)
            line.setContentsMargins(0, 0, 0, 0)
            line.addWidget(label(sentence(finding.message), "warning", wrap=True), 1)
            if review.can_mend(finding):
                line.addWidget(self._box(review, finding))
            elif finding.likely is not None:
                line.addWidget(label(tr("Does not affect\nthe rates read"), "muted"))
            self._column.addWidget(row)
        if (more := len(review.findings) - _MOST_FINDINGS) > 0:
            self._column.addWidget(label(tr("And {count} more.", count=more), "muted"))

    def _box(self, review: Review, finding: Finding) -> QCheckBox:
        def accept(ticked: bool) -> None:
            (review.accepted.add if ticked else review.accepted.discard)(finding)
            self.changed.emit()

        box = QCheckBox(tr("Mend"))
        box.setAccessibleName(tr("Mend age {age}", age=str(finding.age)))
        box.setChecked(finding in review.accepted)
        box.toggled.connect(accept)
        self.boxes.append(box)
        return box


class SavingDialog(FormDialog):
    """A dialog whose `panes` stand side by side, and that `store`s something. `saved` gives its id."""

    saved = Signal(str)

    def __init__(self, title: str, action: str, parent: QWidget | None) -> None:
        super().__init__(title, action, parent)
        self.cancel.setText(tr("Close"))
        self.panes = QHBoxLayout()
        self.panes.setSpacing(18)
        self.body.addLayout(self.panes)

    def store(self) -> None:
        """Save and call `finish`, or raise InputError."""
        raise NotImplementedError

    def accept(self) -> None:
        self.notice.attempt(self.store)

    def finish(self, id: str) -> None:
        if id:
            self.saved.emit(id)
        super().accept()
