"""Prices a spreadsheet of people, row by row."""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QWidget

from quoteapp.common.fields import Field, declared
from quoteapp.common.language import shown, tr
from quoteapp.common.messages import message
from quoteapp.controllers.bulk.census import CensusController
from quoteapp.views.bulk.census.mapping import FieldMapping
from quoteapp.views.bulk.census.results import MOST_SHOWN, CensusResults
from quoteapp.views.bulk.frame import FILE_KINDS, BulkDialog
from quoteapp.views.widgets.columns_dialog import ColumnsDialog
from quoteapp.views.widgets.encoding_dialog import EncodingDialog
from quoteapp.views.widgets.forms import Row
from quoteapp.views.widgets.labels import label
from quoteapp.views.widgets.layout import EmptyPage, button
from quoteapp.views.widgets.saving import ask_to_open

if TYPE_CHECKING:
    from quoteapp.bulk.census.pricing import Census
    from quoteapp.sheets.encodings import EncodingError

_PURPOSE = message(
    "Open a spreadsheet with a row for each person: a birth date or age, the sex, whether they use tobacco,"
    " and the amount. Each row is priced, with totals. A bad row is listed with its number and reason."
)
_MULTIPLE_TIP = message(
    "For cover that is a multiple of salary. Amounts are then rounded up to the product’s step."
)
_KINDS = message("Spreadsheets (*.csv *.txt *.tsv *.xlsx *.xls *.ods)")
_MULTIPLE = Field(
    "multiple", message("Multiply amounts by"), "number", _MULTIPLE_TIP, blank=message("No multiple")
)
_ROOM_FOR_BOTH = 1150
_QUESTIONS = declared(
    Field(
        "date_order",
        message("Dates"),
        "choice",
        choices={
            None: message("Not said"),
            True: message("Day first: 31/12/1990"),
            False: message("Month first: 12/31/1990"),
        },
    ),
    Field(
        "decimal_mark",
        message("Decimal mark"),
        "choice",
        choices={
            None: message("Not said"),
            ".": message("A point: 1,234.50"),
            ",": message("A comma: 1.234,50"),
        },
    ),
)


class CensusDialog(BulkDialog[CensusController]):
    caption, controller_type = message("Census"), CensusController

    def build(self) -> None:
        self.form.add(Field("quote_date", tr("Ages as of"), "date", usual=date.today()))
        for question in _QUESTIONS.values():
            self.form.add(question).use(False)
        self.show_columns = button(tr("Choose columns in the file…"), self._choose_columns)
        self.kept = label(tr("The columns are as you chose them for an earlier file."), "muted", wrap=True)
        self.form.add_widget(self.show_columns)
        self.form.add_widget(self.kept)
        self.kept.hide()
        self._headings = self._mapping_headings()
        self.form.add_widget(self._headings)
        self.mappings: dict[str, FieldMapping] = {}
        for name, field in self.controller.fields.items():
            self.mappings[name] = FieldMapping(field.label, self.controller.default_field(name))
            self.form.add(field, self.mappings[name], caption=field.label).use(False)
            if name == "amount":
                self.form.add(_MULTIPLE).use(False)
        self.view = CensusResults()
        self.results.addWidget(self.view, 1)
        self.example = button(tr("Try an example"), lambda: self.controller.open_example(self.product))
        self._welcome = EmptyPage(
            tr("Price a census"),
            shown(_PURPOSE),
            button(tr("Open a census…"), self.choose, primary=True),
            self.example,
        )
        self.pages.addWidget(self._welcome)
        self.open_another = button(tr("Open…"), self.choose)
        self.save = button(tr("Save…"), self._save, primary=True)
        self._editing, self.turn = False, button("", lambda: self._edit(not self._editing))
        self.finish(450, self.turn, self.open_another, self.save)
        self.pages.setMinimumWidth(380)
        self.form.edited.connect(lambda: self._edit(True))
        self.form.changed.connect(self.refresh)
        self.controller.opened.connect(self._opened)
        self.controller.undecoded.connect(self._ask_encoding)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._share_width()

    def _edit(self, editing: bool) -> None:
        self._editing = editing
        self._share_width()

    def _share_width(self) -> None:
        """A narrow dialog shows either the form beside the totals, or the whole results."""
        narrow = self.width() < _ROOM_FOR_BOTH
        in_turn = narrow and self.pages.currentWidget() is self._results_page
        results_alone = in_turn and not self._editing
        self.panel.setHidden(results_alone)
        self.view.set_brief(narrow and not results_alone)
        self.turn.setVisible(in_turn)
        self.turn.setText(tr("Product and columns") if results_alone else tr("Show the rows"))

    def choose(self) -> None:
        ask_to_open(self, tr("Open a census"), _KINDS, self.open_path)

    def open_path(self, path: Path, encoding: str | None = None) -> None:
        self.notice.tell(tr("Reading {file}…", file=path.name))
        self.controller.open(path, encoding)

    def _ask_encoding(self, path: Path, question: "EncodingError") -> None:
        self.notice.tell(tr("{file} is not opened until its encoding is chosen.", file=path.name))
        EncodingDialog(path.name, question, lambda name: self.open_path(path, name), self).open()

    def _mapping_headings(self) -> QWidget:
        headings = QWidget()
        row = QHBoxLayout(headings)
        row.setContentsMargins(self.form.rows["product"].caption.width() + 8, 12, 0, 2)
        for text in (tr("Column"), tr("If missing")):
            row.addWidget(label(text, "heading"), 1)
        return headings

    def _choose_columns(self) -> None:
        assert self.controller.records is not None
        used = [name for name in self.mappings if self.form.in_use(name)]
        labels = {name: self.form.fields[name].label for name in used}
        columns = {name: self.mappings[name].column.value() for name in used}
        ColumnsDialog(self.controller.records, labels, columns, self._take_columns, self).open()

    def _take_columns(self, columns: dict[str, str]) -> None:
        with self.form.quietly():
            for name, heading in columns.items():
                self.mappings[name].column.set_value(heading)
        self.refresh()

    def _opened(self) -> None:
        """What was answered or chosen for one file does not hold for the next."""
        self._editing = False
        self.form.fill(dict.fromkeys([*_QUESTIONS, "multiple"]))
        self.form.use(dict.fromkeys(_QUESTIONS, False) | {"multiple": True})
        for mapping in self.mappings.values():
            mapping.picked = False
        self._arrange()
        self.refresh()

    def _arrange(self) -> None:
        records, product, self._arranged = self.controller.records, self.product, self.products.value()
        assert records is not None
        guesses, kept = self.controller.columns(product, self._arranged)
        self.kept.setVisible(kept)
        for name, mapping in self.mappings.items():
            mapping.offer([*records.columns], guesses.get(name, ""), self.controller.defaults(name, product))
        self.form.use({name: name in guesses for name in self.mappings})

    def refresh(self) -> None:
        self.notice.tell("")
        if self.controller.records is None:
            return
        if self.product_changed():
            if self.controller.path is None:
                self.controller.open_example(self.product)
                return
            self._arrange()
        self.submit(self.controller.price)

    def row_of(self, field: str) -> str:
        return field.rpartition(".")[2]

    def mark(self) -> Row | None:
        field = self.controller.error.field if self.controller.error else ""
        if field in _QUESTIONS:
            self.form.use({field: True})
        for name, mapping in self.mappings.items():
            mapping.mark("" if name != self.row_of(field) else field.rpartition(".")[0] or "defaults")
        return super().mark()

    def update_state(self) -> None:
        super().update_state()
        controller, empty = self.controller, self.controller.records is None
        if empty:
            self.pages.setCurrentWidget(self._welcome)
        self._welcome.setEnabled(not controller.busy)
        self._headings.setVisible(not empty)
        self.show_columns.setVisible(not empty)
        self.open_another.setVisible(not empty)
        self.open_another.setEnabled(not controller.locked)
        self.save.setEnabled(controller.result is not None and not controller.busy)
        self._share_width()

    def show_result(self, result: "Census") -> None:
        self.title.setText(shown(result.product.title))
        self.subtitle.setText(
            tr("{file}, with ages as of {date}", file=result.records.name, date=result.quote_date)
        )
        self.view.show_census(self.controller.tables(MOST_SHOWN))
        if any(mapping.picked for mapping in self.mappings.values()):
            self.kept.hide()
            self.notice.attempt(lambda: self.controller.keep_columns(self._arranged))

    def _save(self) -> None:
        assert self.controller.records is not None
        self.notice.ask(
            tr("{file} priced", file=Path(self.controller.records.name).stem),
            FILE_KINDS,
            self.controller.save,
        )
