"""Lists of facts: captions beside their statements, or headings above their paragraphs."""

from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QScrollArea, QVBoxLayout, QWidget

from quoteapp.common.language import shown
from quoteapp.views.widgets.labels import label
from quoteapp.views.widgets.layout import empty


class Facts(QScrollArea):
    def __init__(self, name: str) -> None:
        super().__init__(widgetResizable=True)
        self.setAccessibleName(shown(name))

    def show_facts(self, facts: Iterable[tuple[str, str]]) -> None:
        """Show each caption and its statement. An empty statement is left out."""
        page = QWidget()
        page.setProperty("role", "page")
        rows = QFormLayout(page, horizontalSpacing=24, verticalSpacing=8)
        rows.setContentsMargins(0, 14, 6, 0)
        rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for caption, text in facts:
            if text:
                words = label(text, wrap=True)
                words.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
                rows.addRow(label(caption, "muted"), words)
        self.setWidget(page)


class Paragraphs(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(3)

    def show_paragraphs(self, paragraphs: Iterable[tuple[str, str]]) -> None:
        """Show each heading with its text below it."""
        empty(self._column)
        for title, lines in paragraphs:
            self._column.addWidget(label(title, "heading", wrap=True))
            self._column.addWidget(text := label(lines, "muted", wrap=True))
            text.setContentsMargins(0, 0, 0, 8)
