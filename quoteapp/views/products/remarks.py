"""Lists what the review of the open product has found."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from quoteapp.common.language import shown, tr
from quoteapp.controllers.products.editor import ProductEditor
from quoteapp.views.widgets.labels import label
from quoteapp.views.widgets.layout import button, empty, scrolling


class Remarks(QWidget):
    """`chosen` carries the field of a remark, and `counted` a title for the pane."""

    chosen = Signal(str)
    counted = Signal(str)

    def __init__(self, editor: ProductEditor) -> None:
        super().__init__()
        self._editor = editor
        self.summary, lines = label(role="heading", wrap=True), QWidget()
        self._lines = QVBoxLayout(lines)
        self._lines.setContentsMargins(0, 0, 0, 0)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 14, 0, 0)
        column.addWidget(self.summary)
        column.addWidget(scrolling(lines), 1)
        editor.reviewed.connect(self._show)

    def _show(self) -> None:
        empty(self._lines)
        if (remarks := self._editor.remarks) is None:
            self.summary.setText(
                tr("Checking…") if self._editor.product else tr("Correct the marked entry first.")
            )
            self.counted.emit(tr("Check"))
            return
        faults = any(one.fault for one in remarks)
        self.summary.setText(shown(self._editor.verdict()))
        title = tr("Check ({count})", count=len(remarks)) if remarks else tr("Check")
        self.counted.emit(tr("Check: faults") if faults else title)
        for one in remarks:
            text = shown(one.text)
            line = label(text, "error" if one.fault else "", wrap=True)
            line.setContentsMargins(0, 8, 0, 0)
            show = button(tr("Show"), partial(self.chosen.emit, one.field))
            show.setAccessibleDescription(text)
            self._lines.addWidget(line)
            self._lines.addWidget(show, alignment=Qt.AlignmentFlag.AlignLeft)
