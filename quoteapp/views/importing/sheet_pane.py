"""A file's sheets in the import dialog: the grid, the sentence that reads a cell back, and what cells are."""

from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QVBoxLayout, QWidget

from quoteapp.common.errors import InputError
from quoteapp.common.language import shown, tr
from quoteapp.controllers.importing.session import ImportController
from quoteapp.controllers.importing.sheet import SAYINGS, TINTS, SheetOnShow
from quoteapp.views.widgets.fields import ChoiceBox, read_typed
from quoteapp.views.widgets.labels import label, say
from quoteapp.views.widgets.layout import button
from quoteapp.views.widgets.sheet_grid import Legend, SheetGrid

if TYPE_CHECKING:
    from quoteapp.controllers.importing.file import File
    from quoteapp.sheets.layouts.model import Place


class SheetPane(QWidget):
    """`item_chosen` carries the table or product whose figure was selected, and `refused` a reason."""

    item_chosen = Signal(object)
    refused = Signal(object)

    def __init__(self, controller: ImportController, *, narrow: bool) -> None:
        super().__init__()
        self._controller = controller
        self.on_show: SheetOnShow | None = None
        self.sheets, self.grid = ChoiceBox({}), SheetGrid(tr("The file’s cells"))
        self.read_back, self.left_out = label(wrap=True), label(role="muted", wrap=True)
        self.read_back.setProperty("role", "heading")
        self.read_back.setMinimumHeight(2 * self.fontMetrics().lineSpacing() + 4)
        self._address = label()
        self.saying = ChoiceBox({"": tr("are…"), **SAYINGS})
        self.about, self.value = ChoiceBox({}), ChoiceBox({})
        self.value.setEditable(True)
        self.value.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        for box, name in (
            (self.sheets, tr("Sheet")),
            (self.saying, tr("What the selected cells are")),
            (self.about, tr("What they say")),
            (self.value, tr("Its value")),
        ):
            box.setAccessibleName(name)
            box.setMinimumContentsLength(14)
            box.setMinimumWidth(90)
        self.saying.setMinimumContentsLength(18)
        self.apply, self.undo = button(tr("Apply"), self._say), button(tr("Undo"), self._undo)
        self.undo.setShortcut(QKeySequence.StandardKey.Undo)
        self.afresh = button(tr("Start by hand"), self._start_afresh)
        self.afresh.setToolTip(tr("Drop what was proposed, and say yourself where the figures are"))
        top, bar, column = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        (column if narrow else top).addWidget(self.sheets)
        top.addWidget(Legend(TINTS))
        top.addStretch()
        top.addWidget(self.undo)
        top.addWidget(self.afresh)
        for widget in (self.saying, self.about, self.value, self.apply):
            bar.addWidget(widget)
        bar.addStretch()
        column.setContentsMargins(0, 8, 0, 0)
        column.addLayout(top)
        column.addWidget(self.grid, 1)
        column.addWidget(self.read_back)
        if narrow:
            column.addWidget(self._address)
        else:
            bar.insertWidget(0, self._address)
        column.addLayout(bar)
        column.addWidget(self.left_out)
        self.sheets.activated.connect(self._choose_sheet)
        self.grid.selected.connect(self._selected)
        self.saying.changed.connect(self._offer_fields)
        self.about.changed.connect(self._offer_values)
        self._offer_fields()

    def show_file(self, file: "File", sheet: str | None = None) -> None:
        """Show a sheet of a file. Without `sheet`, the one on show is kept."""
        applied, before = file.outcome.applied, self.on_show
        if applied is None or not applied.book.sheets:
            self.on_show = None
            return
        if sheet is None and before and before.file is file:
            sheet = before.sheet.name
        if not (before and before.applied is applied and before.sheet.name == sheet):
            self.on_show = SheetOnShow(self._controller, file, applied, sheet)
        assert self.on_show is not None
        names = {one.name: one.name for one in applied.book.sheets}
        names |= {
            name: tr("{sheet} (hidden)", sheet=name) for name in applied.book.hidden if name not in names
        }
        self.sheets.set_choices(names)
        self.sheets.set_value(self.on_show.sheet.name)
        self.sheets.setVisible(len(names) > 1)
        self.grid.show_cells(self.on_show.sheet.rows, self.on_show.letters, self.on_show.look)
        self.undo.setEnabled(bool(file.steps))
        say(self.left_out, applied.left_out_note() or "")
        self.describe()

    def point_at(self, file: "File", place: "Place") -> None:
        self.show_file(file, place.sheet)
        with QSignalBlocker(self):
            self.grid.scrollToTop()
            self.grid.select(range(place.row, place.row + 1), range(place.column, place.column + 1))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter applies what is said of the cells, and never imports by accident."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif self.grid.hasFocus():
            self.saying.setFocus()
        elif self.apply.isEnabled():
            self._say()

    def _choose_sheet(self) -> None:
        if (on_show := self.on_show) is None:
            return
        if any(sheet.name == self.sheets.value() for sheet in on_show.applied.book.sheets):
            self.show_file(on_show.file, self.sheets.value())
        else:
            self._controller.open_hidden(on_show.file, self.sheets.value())

    def _selected(self) -> None:
        self.describe()
        if (
            (area := self.grid.area())
            and self.on_show
            and (item := self.on_show.item_at(area[0][0], area[1][0]))
        ):
            self.item_chosen.emit(item)

    def describe(self) -> None:
        area, on_show = self.grid.area(), self.on_show
        hint = tr("Select cells and say what they are: first the figures, then their labels.")
        text = on_show.read_back(area[0][0], area[1][0]) if area and on_show else ""
        self.read_back.setText(shown(text) or hint)
        cells = on_show.address(*area) if area and on_show else ""
        self._address.setText(
            tr("The selected cells ({cells})", cells=cells) if cells else tr("The selected cells")
        )
        self.saying.setEnabled(area is not None)
        self.apply.setEnabled(area is not None and bool(self.saying.value()))

    def _offer_fields(self) -> None:
        fields = self.on_show.fields(self.saying.value()) if self.on_show else {}
        self.about.set_choices({key: field.label for key, field in fields.items()})
        self.about.setVisible(bool(fields))
        self._offer_values()
        self.describe()

    def _offer_values(self) -> None:
        wanted = self.saying.value() in ("given", "means")
        self.value.setVisible(wanted)
        if wanted and self.on_show:
            self.value.set_choices(self.on_show.fields(self.saying.value())[self.about.value()].choices)
            self.value.setCurrentIndex(-1)
            self.value.setEditText("")

    def _typed(self, on_show: SheetOnShow) -> Any:
        if self.value.isHidden() or not (text := self.value.currentText().strip()):
            return ""
        field = on_show.fields(self.saying.value())[self.about.value()]
        for value, words in field.choices.items():
            if shown(words).casefold() == text.casefold():
                return value
        if field.type in ("number", "money", "percent") or (field.type == "whole" and text.isdecimal()):
            number = read_typed(text, percent=field.type == "percent")
            return int(number) if number.is_integer() else number
        return text

    def _say(self) -> None:
        if (area := self.grid.area()) and (on_show := self.on_show):
            try:
                on_show.say(*area, self.saying.value(), self.about.value() or "", self._typed(on_show))
            except InputError as error:
                self.refused.emit(error.reason)
            else:
                self.grid.setFocus()
                self.saying.set_value("")

    def _start_afresh(self) -> None:
        if self.on_show:
            self.on_show.start_afresh()

    def _undo(self) -> None:
        if self.on_show:
            self._controller.undo(self.on_show.file)
