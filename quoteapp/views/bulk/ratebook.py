"""A product's premiums at every age and term, for one sex and class at a time."""

from functools import partial
from typing import TYPE_CHECKING

from quoteapp.common import formats
from quoteapp.common.fields import Field
from quoteapp.common.language import shown, tr
from quoteapp.common.messages import message
from quoteapp.controllers.bulk.ratebook import RateBookController
from quoteapp.controllers.table import Column
from quoteapp.views.bulk.frame import FILE_KINDS, BulkDialog
from quoteapp.views.widgets.data_table import DataTable
from quoteapp.views.widgets.forms import Form
from quoteapp.views.widgets.labels import label
from quoteapp.views.widgets.layout import button

if TYPE_CHECKING:
    from quoteapp.bulk.ratebook.book import RateBook
    from quoteapp.bulk.ratebook.export import Figure

_FILES = message(
    "The list has a row for each rate, with its premiums, and can be imported as a rate card. The grids have"
    " the figure shown, for every sex and class."
)


class RateBookDialog(BulkDialog[RateBookController]):
    caption, controller_type = message("Rate book"), RateBookController

    def build(self) -> None:
        for field in self.controller.fields:
            self.form.add(field)
        self.amount, self.pay, self.frequency = map(self.form.editor, ("amount", "pay", "frequency"))
        picker = Form(112)
        self.block = picker.add(Field("block", tr("Sex and class"), "choice")).editor
        self.figure = picker.add(Field("figure", tr("Figure"), "choice")).editor
        for widget in (label(tr("Shown"), "heading"), picker, label(_FILES, "muted", wrap=True)):
            self.form.column.addSpacing(12 * (widget is not picker))
            self.form.column.addWidget(widget)
        self.table = DataTable(tr("Premiums by age and term"))
        self.results.addWidget(self.table, 1)
        self.save_grids = button(tr("Save grids…"), lambda: self._save(self.figure.value()))
        self.save_list = button(tr("Save list…"), lambda: self._save(None), primary=True)
        self.finish(390, self.save_grids, self.save_list)
        self.form.changed.connect(self.refresh)
        picker.changed.connect(self._show_grid)
        self.refresh()

    def refresh(self) -> None:
        self.notice.tell("")
        if self.product_changed():
            self._arrange()
        self.form.use(self.controller.fields_used(self.product, self.pay.value()))
        self.submit(self.controller.build)

    def _arrange(self) -> None:
        product = self.product
        self.form.fill({"amount": product.eligibility.usual_amount})
        self.offer_choices()
        self.form.rows["amount"].rename(
            tr("{title} ({currency})", title=product.kind.amount_label, currency=product.currency)
        )

    def update_state(self) -> None:
        super().update_state()
        for one in (self.save_grids, self.save_list):
            one.setEnabled(self.controller.result is not None and not self.controller.busy)

    def show_result(self, result: "RateBook") -> None:
        for box, choices in zip((self.block, self.figure), self.controller.contents(result), strict=True):
            box.set_choices(choices)
        self._show_grid()

    def _show_grid(self) -> None:
        if (book := self.controller.result) is None:
            return
        about, (age, *terms), rows, decimals = self.controller.grid(
            book, self.block.value(), self.figure.value()
        )
        style = partial(formats.fixed, decimals=decimals)
        self.table.show_rows([Column(age, str), *(Column(term, style) for term in terms)], rows)
        self.title.setText(f"{shown(book.product.title)} · {self.block.currentText()}")
        self.subtitle.setText(about)

    def _save(self, figure: "Figure | None") -> None:
        name = tr("{product} rate book", product=self.product.title)
        self.notice.ask(name, FILE_KINDS, lambda path: self.controller.save(path, figure))
