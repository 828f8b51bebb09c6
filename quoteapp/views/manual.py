"""The manual, read from the pages that come with the program."""

import re
from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QColor, QImage, QTextBlockFormat, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from quoteapp.common.language import tr
from quoteapp.views import theme
from quoteapp.views.widgets.fields import TextField
from quoteapp.views.widgets.layout import fit_screen

DOCS = Path(str(files("quoteapp.docs")))
PAGES = (
    # For agents
    "agents",
    "illustrations",
    "proposals",
    "saved-work",
    "languages",
    "installing",
    "whats-new",
    # For underwriters
    "underwriters",
    "custom",
    "comparing",
    "products",
    "rate-books",
    "tables",
    "studies",
    "markov",
    # Reference
    "glossary",
    "methods",
    "illustrations-reference",
    "spreadsheets",
    "layouts",
    "limits",
    "scripting",
)
_FIRST_PAGES = {
    "quote": "agents",
    "proposal": "proposals",
    "compare": "comparing",
    "clients": "saved-work",
    "tables": "tables",
    "products": "products",
    "studies": "studies",
}
_PICTURE_WIDTH, _BESIDE_PICTURE = 700, 345


class _Page(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> object:
        """Only the manual's own pictures, at a width that fits."""
        image, ratio = QImage(str(DOCS / "images" / QUrl(name).fileName())), self.devicePixelRatio()
        width = min(_PICTURE_WIDTH, self.window().width() - _BESIDE_PICTURE)
        if image.width() > width * ratio:
            image = image.scaledToWidth(round(width * ratio), Qt.TransformationMode.SmoothTransformation)
        image.setDevicePixelRatio(max(image.width() / width, 1))
        return image

    def show_markdown(self, text: str) -> None:
        self.setMarkdown(text)
        block = self.document().begin()
        while block.isValid():
            if not QTextCursor(block).currentTable() and block.blockFormat().headingLevel():
                spacing = QTextBlockFormat()
                spacing.setTopMargin(18 * bool(block.position()))
                spacing.setBottomMargin(6)
                QTextCursor(block).mergeBlockFormat(spacing)
            block = block.next()
        for table in self.document().rootFrame().childFrames():
            if isinstance(table, QTextTable):
                style = table.format()
                style.setCellPadding(5)
                style.setBorderCollapse(True)
                style.setBorderBrush(QColor(theme.colours().border))
                table.setFormat(style)

    def scroll_to_heading(self, anchor: str) -> None:
        """Markdown headings get no anchors in Qt, so match them as GitHub names them."""
        block = self.document().begin()
        while block.isValid():
            name = re.sub(r"[^\w -]", "", block.text()).lower().replace(" ", "-")
            if block.blockFormat().headingLevel() and name == anchor:
                top = self.document().documentLayout().blockBoundingRect(block).top()
                self.verticalScrollBar().setValue(round(top))
                return
            block = block.next()


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("quoteapp manual"))
        self._open: tuple[str, ...] = PAGES
        self._texts = [(DOCS / f"{name}.md").read_text(encoding="utf-8") for name in PAGES]
        self.search, self.contents, self.page = (
            TextField(blank=tr("Search")),
            QListWidget(),
            _Page(openLinks=False),
        )
        for widget, name in (
            (self.search, tr("Search the manual")),
            (self.contents, tr("Pages")),
            (self.page, tr("Page")),
        ):
            widget.setAccessibleName(name)
        self.contents.setProperty("role", "sidebar")
        self.contents.setFixedWidth(250)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for text in self._texts:
            QListWidgetItem(text.partition("\n")[0].lstrip("# "), self.contents).setSizeHint(QSize(0, 30))
        self.page.document().setDocumentMargin(22)
        self.page.setFrameShape(QTextBrowser.Shape.NoFrame)
        side, row_of = QVBoxLayout(), QHBoxLayout(self)
        side.addWidget(self.search)
        side.addWidget(self.contents)
        row_of.addLayout(side)
        row_of.addWidget(self.page, 1)
        self.contents.currentRowChanged.connect(self._show_page)
        self.search.changed.connect(self._filter)
        self.search.returnPressed.connect(self._find_next)
        self.page.anchorClicked.connect(self._follow)
        fit_screen(self, 1060, 700)

    def show_for(self, workspace: str, *, agent_view: bool = False) -> None:
        self._open = PAGES[: PAGES.index("whats-new")] if agent_view else PAGES
        self.search.clear()
        self.contents.setCurrentRow(PAGES.index(_FIRST_PAGES[workspace]))
        self._filter()
        self.show()
        self.activateWindow()

    def _show_page(self, row: int) -> None:
        self.page.show_markdown(self._texts[row])
        self._find_next()

    def _find_next(self) -> None:
        if not self.page.find(self.search.value(), QTextDocument.FindFlag(0)):
            self.page.moveCursor(QTextCursor.MoveOperation.Start)
            self.page.find(self.search.value())

    def _filter(self) -> None:
        found = [
            row
            for row, text in enumerate(self._texts[: len(self._open)])
            if self.search.value().lower() in text.lower()
        ]
        for row in range(len(PAGES)):
            self.contents.setRowHidden(row, row not in found)
        if found and self.contents.currentRow() not in found:
            self.contents.setCurrentRow(found[0])
        else:
            self._show_page(self.contents.currentRow())

    def _follow(self, link: QUrl) -> None:
        if (name := Path(link.path()).stem) in self._open:
            self.search.clear()
            self.contents.setCurrentRow(PAGES.index(name))
        self.page.scroll_to_heading(link.fragment())
