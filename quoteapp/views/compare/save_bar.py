"""The bar that names, saves, opens and exports a comparison."""

from collections.abc import Callable
from functools import partial
from itertools import count

from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QWidget

from quoteapp.common.language import tr
from quoteapp.controllers.compare.analysis import Analysis
from quoteapp.controllers.compare.exports import Export
from quoteapp.controllers.compare.workspace import CompareController
from quoteapp.views import theme
from quoteapp.views.preview import PreviewDialog
from quoteapp.views.widgets.fields import TextField
from quoteapp.views.widgets.layout import button
from quoteapp.views.widgets.questions import confirmed, wants_saving
from quoteapp.views.widgets.saving import SaveNotice


def _menu_button(text: str, parent: QWidget) -> tuple[QPushButton, QMenu]:
    made, menu = QPushButton(text, autoDefault=False), QMenu(parent)
    made.setMenu(menu)
    made.setStyleSheet("QPushButton::menu-indicator { image: none; width: 0; }")
    return made, menu


class SaveBar(QWidget):
    def __init__(self, controller: CompareController, notice: SaveNotice) -> None:
        super().__init__()
        self._controller, self._notice, self._named = controller, notice, ""
        self.analysis = Analysis(controller, self)
        self.name = TextField(blank=tr("Name of this comparison"))
        self.name.setAccessibleName(tr("Name of this comparison"))
        self.name.setMaxLength(80)
        self.name.returnPressed.connect(self.save)
        self.name.changed.connect(self._show_saved)
        self.save_button = button(tr("Save"), self.save, primary=True)
        self.open_button = self.opener(tr("Open…"))
        self.pdf = button(tr("PDF…"), lambda: self._export(self._preview))
        self.workbook = button(tr("Excel…"), lambda: self._export(self._ask_for_workbook))
        for one in (self.pdf, self.workbook):
            one.setToolTip(tr("For the client: the cover, the premiums and their warnings"))
        self.internal, reports = _menu_button(tr("Internal…"), self)
        self.internal.setToolTip(
            tr("Not for clients: with commission, margin, the analyses and the profit test")
        )
        self.internal_pdf = reports.addAction(
            tr("Internal report as PDF…"), lambda: self._export(self._preview, internal=True)
        )
        self.internal_workbook = reports.addAction(
            tr("Internal report as Excel…"), lambda: self._export(self._ask_for_workbook, internal=True)
        )
        self.cancel = button(tr("Cancel"), self.analysis.stop)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.name, 1)
        for one in (
            self.save_button,
            self.open_button,
            button(tr("New"), self.start_anew),
            self.pdf,
            self.workbook,
            self.internal,
            self.cancel,
        ):
            row.addWidget(one)
        self.cancel.hide()
        self.analysis.working.connect(self._show_waiting)

    def refresh(self) -> None:
        if self._named != self._controller.name:
            self._named = self._controller.name
            self.name.set_value(self._named)
        self._show_saved()

    def _show_saved(self) -> None:
        saved = self._named and self.name.value() == self._named and not self._controller.unsaved
        self.save_button.setText(tr("Saved") if saved else tr("Save"))
        theme.restyle(self.save_button, "role", "" if saved else "primary")

    def save(self) -> bool:
        """Save the comparison and return whether that worked. An unnamed one gets the first free number."""
        return self._notice.attempt(self._save) and not self._controller.unsaved

    def _save(self) -> None:
        taken = self._controller.saved_names()
        free = (
            name for number in count(1) if (name := tr("Comparison {number}", number=number)) not in taken
        )
        name = self.name.value() or next(free)
        if (
            name == self._named
            or name not in taken
            or confirmed(self, tr("Replace"), tr("Replace the saved comparison “{name}”?", name=name))
        ):
            self._controller.save(name)
            self.name.set_value(name)

    def can_leave(self) -> bool:
        if not self._controller.unsaved:
            return True
        saving = wants_saving(self, tr("the comparison"))
        return self.save() if saving else saving is not None

    def start_anew(self) -> None:
        if self.can_leave():
            self._notice.attempt(self._controller.start_anew)
            self.name.clear()

    def opener(self, text: str) -> QPushButton:
        """Return a button whose menu lists the saved comparisons."""
        made, menu = _menu_button(text, self)
        menu.aboutToShow.connect(lambda: self._notice.attempt(partial(self._list, menu)))
        return made

    def _list(self, menu: QMenu) -> None:
        for old in menu.findChildren(QMenu):
            old.deleteLater()
        menu.clear()
        if not (names := self._controller.saved_names()):
            menu.addAction(tr("No comparison is saved yet")).setEnabled(False)
            return
        deleting = QMenu(tr("Delete"), menu)
        for name in names:
            for target, act in ((menu, self.open), (deleting, self.delete)):
                target.addAction(name.replace("&", "&&"), partial(act, name))
        menu.addSeparator()
        menu.addMenu(deleting)

    def open(self, name: str) -> None:
        if self.can_leave() and self._notice.attempt(partial(self._controller.open, name)):
            self.name.set_value(name)

    def delete(self, name: str) -> None:
        if confirmed(self, tr("Delete"), tr("Delete the saved comparison “{name}”?", name=name)):
            self._notice.attempt(partial(self._controller.delete, name))

    def _export(self, then: Callable[[Export], None], *, internal: bool = False) -> None:
        if self._notice.attempt(self._controller.check_entries):
            job = Export.job(self._controller, self.name.value(), internal=internal)
            self.analysis.ask(job, then, lambda error: self._notice.complain(error.reason))

    def _show_waiting(self, waiting: bool) -> None:
        self._notice.tell(tr("Working out the export…") if waiting else "")
        self.cancel.setVisible(waiting)

    def _preview(self, export: Export) -> None:
        dialog = PreviewDialog(partial(export.pages, theme.LIGHT.series), export.file_name, self.window())
        if export.lacks_client and not dialog.notice.text():
            dialog.notice.tell(
                tr("This names no client. To name one, close it and fill in Client."), "warning"
            )
        dialog.open()

    def _ask_for_workbook(self, export: Export) -> None:
        self._notice.ask(export.file_name, {tr("Excel workbook"): ".xlsx"}, export.save_workbook)
