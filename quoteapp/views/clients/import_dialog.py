"""Shows what a file of clients would add, and asks which duplicates to merge."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from quoteapp.common.fields import Field
from quoteapp.common.language import tr
from quoteapp.controllers.clients.importing import ClientImport
from quoteapp.views.clients.rows import TickList
from quoteapp.views.widgets.dialog import FormDialog
from quoteapp.views.widgets.encoding_dialog import EncodingDialog
from quoteapp.views.widgets.fields import TickBox
from quoteapp.views.widgets.forms import Form
from quoteapp.views.widgets.labels import label, say


class ImportDialog(FormDialog):
    """Nothing is ticked at first. `imported` gives what to tell the user."""

    imported = Signal(str)

    def __init__(self, file: ClientImport, parent: QWidget) -> None:
        super().__init__(tr("Import clients"), tr("Import"), parent)
        self._file, self.form, self.list = file, Form(), TickList(tr("Duplicates"))
        orders = {None: tr("Choose…"), True: tr("The day comes first"), False: tr("The month comes first")}
        self.form.add(Field("day_first", tr("In dates"), "choice", choices=orders))
        self.summary, self.every = label(wrap=True), TickBox(tr("Merge them all"))
        for one in (label(file.path.name, "heading", wrap=True), self.form, self.summary, self.every):
            self.body.addWidget(one)
        self.body.addWidget(self.list, 1)
        self.setMinimumWidth(720)
        self.form.changed.connect(self._read)
        self.every.changed.connect(self._list_duplicates)

    def open(self) -> None:
        super().open()
        self._read()

    def _read(self) -> None:
        file = self._file
        self.notice.attempt(lambda: file.read(self.form.value("day_first")))
        self.form.setVisible(file.asks_date_order)
        say(self.summary, file.summary())
        self._list_duplicates()
        for part in self.list, self.every:
            part.setVisible(bool(file.duplicates))
        self.confirm.setEnabled(bool(file.rows))
        self.adjustSize()
        if file.encoding_question is not None:
            EncodingDialog(file.path.name, file.encoding_question, self._use_encoding, self).open()

    def _use_encoding(self, name: str) -> None:
        self._file.encoding = name
        self._read()

    def _list_duplicates(self) -> None:
        self.list.offer(map(self._file.about, self._file.duplicates), ticked=self.every.value())

    def accept(self) -> None:
        if self.notice.attempt(lambda: self.imported.emit(self._file.apply(self.list.ticked()))):
            super().accept()
