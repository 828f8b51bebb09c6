"""A trial client's premium under the product as it is being edited, and a chart of premiums against age."""

from contextlib import suppress
from typing import TYPE_CHECKING, Any

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from quoteapp.common import formats
from quoteapp.common.errors import InputError
from quoteapp.common.language import sentence, tr
from quoteapp.controllers.products.editor import ProductEditor
from quoteapp.controllers.products.preview import Curve, TrialPremium
from quoteapp.views.widgets.chart import Chart, Series
from quoteapp.views.widgets.forms import Form
from quoteapp.views.widgets.labels import label, say

if TYPE_CHECKING:
    from quoteapp.products.model import Product


class Preview(QWidget):
    def __init__(self, editor: ProductEditor) -> None:
        super().__init__()
        self._editor, self._trial, self._fresh = editor, editor.trial, True
        self.form = Form(caption_width=92)
        for field in self._trial.fields:
            self.form.add(field)
        self.premium, self.period = label(role="title"), label(role="muted", wrap=True)
        self.lines, self.refusal = label(role="muted", wrap=True), label(role="error", wrap=True)
        self.warnings = label(role="warning", wrap=True)
        self.chart = Chart(
            tr("Premium against age"), tr("Age at entry"), tr("Premium"), y_format=formats.money
        )
        column, top = QVBoxLayout(self), QHBoxLayout()
        column.setContentsMargins(0, 14, 0, 0)
        column.addWidget(self.form)
        top.setContentsMargins(0, 6, 0, 0)
        top.addWidget(self.premium)
        top.addWidget(self.period, 1)
        column.addLayout(top)
        for line in (self.lines, self.warnings, self.refusal):
            column.addWidget(line)
        column.addSpacing(6)
        column.addWidget(self.chart, 1)
        self._trial.charted.connect(self._plot)
        editor.opened.connect(self._start_afresh)
        for signal in (self.form.changed, editor.changed, editor.tables.changed):
            signal.connect(self._price)

    def cover_entries(self) -> dict[str, Any]:
        """Return the trial's cover as entries of the Quote form, or nothing if it cannot be read."""
        with suppress(InputError):
            if (product := self._editor.product) is not None:
                return self._trial.cover_entries(product, self.form.entries())
        return {}

    def _start_afresh(self) -> None:
        self._fresh = True
        self._clear_chart()

    def _offer(self, product: "Product") -> None:
        form, choices, usual = self.form, self._trial.choices(product), self._trial.usual(product)
        for key, offered in choices.items():
            form.editor(key).set_choices(offered)
        form.use({"term": choices["term"], "pay": len(choices["pay"]) > 1})
        for key in ("age", "amount"):
            form.editor(key).setPlaceholderText(formats.plain(usual[key]))
        form.rows["amount"].rename(product.kind.amount_label)
        if self._fresh:
            form.fill(usual | {"age": None, "amount": None})
        self._fresh = False

    def _price(self) -> None:
        self.form.mark(None)
        premium, refusal, entries = TrialPremium(formats.NOTHING), "", None
        if (product := self._editor.product) is None:
            refusal = tr("There is no premium until the product is corrected.")
            self._clear_chart()
        else:
            self._offer(product)
            try:
                premium = self._trial.price(product, entries := self.form.entries())
            except InputError as error:
                key = error.field.rpartition(".")[2]
                refusal = "" if self.form.mark(InputError(error.reason, key)) else sentence(error.reason)
                # The chart needs no age, and it shows the gaps in a card.
                if entries is None or key not in ("age", "term", "pay", "product"):
                    self._clear_chart()
        lines = (self.premium, self.period, self.lines, self.warnings, self.refusal)
        for line, text in zip(lines, (*premium, refusal), strict=True):
            say(line, text)

    def _clear_chart(self) -> None:
        self._trial.worker.cancel()
        self.chart.clear()

    def _plot(self, unit: str, curves: list[Curve]) -> None:
        self.chart.set_axes(tr("Age at entry"), unit)
        self.chart.plot([Series(*curve) for curve in curves])
