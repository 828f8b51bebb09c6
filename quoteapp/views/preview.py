"""Shows a document's pages, and saves, prints or e-mails them."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QRectF, Qt, QTimer
from PySide6.QtGui import QColor, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QDialog, QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from quoteapp.common.catalogs import LANGUAGES
from quoteapp.common.errors import InputError
from quoteapp.common.language import shown, tr, window_language
from quoteapp.common.messages import message
from quoteapp.controllers.document import ClientDocument, DocumentController
from quoteapp.controllers.settings import PAPERS
from quoteapp.views import theme
from quoteapp.views.languages import introduce_language
from quoteapp.views.settings_dialog import SettingsDialog
from quoteapp.views.widgets.fields import ChoiceBox, TickBox
from quoteapp.views.widgets.labels import label, say
from quoteapp.views.widgets.layout import button, fit_screen, line
from quoteapp.views.widgets.saving import SaveNotice

if TYPE_CHECKING:
    from quoteapp.reports.pages import Pages
    from quoteapp.storage.settings import Settings

_WIDTH, _GAP = 760, 14
# On Windows and macOS Qt's print dialog does not open without a printer. Elsewhere it offers a file.
_NEEDS_PRINTER = sys.platform in ("win32", "darwin")


class _Sheets(QWidget):
    """The pages, one under the other."""

    def show_pages(self, pages: "Pages") -> None:
        points = pages.size.sizePoints()
        self._pages, self._height = pages, round(_WIDTH * points.height() / points.width())
        self.setFixedSize(_WIDTH + 2, len(pages) * (self._height + _GAP))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            for number in range(1, len(self._pages) + 1):
                paper = QRectF(0, 0, _WIDTH, self._height)
                if painter.transform().mapRect(paper).intersects(QRectF(event.rect())):
                    painter.fillRect(paper, QColor("white"))
                    painter.setPen(QColor(theme.colours().border))
                    painter.drawRect(paper)
                    self._pages.paint_page(painter, number, _WIDTH)
                painter.translate(0, self._height + _GAP)


class PreviewDialog(QDialog):
    """Only a `client`'s document can be e-mailed, and has a basis to show.

    Without a `file_name`, the document is saved under its title.
    """

    def __init__(
        self,
        make_pages: "Callable[[Settings], Pages]",
        file_name: str,
        parent: QWidget,
        client: ClientDocument | None = None,
    ) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document, self._file_name = DocumentController(make_pages), file_name
        self.notice, self.paper, self._sheets = SaveNotice(), ChoiceBox(PAPERS), _Sheets()
        self.paper.setAccessibleName(tr("Paper"))
        self._client, self.basis = client, TickBox(tr("Actuarial basis"))
        self.language = ChoiceBox(LANGUAGES, client.language if client else window_language())
        self.language.setAccessibleName(tr("Language"))
        self.hint = label(role="muted", wrap=True)
        self._lay_out()
        self.language.changed.connect(self._choose_language)
        self.basis.changed.connect(self._choose_basis)
        self.paper.changed.connect(self._show_pages)
        self._load_settings()
        fit_screen(self, _WIDTH + 70, 900)
        QTimer.singleShot(0, self, lambda: introduce_language(self.language.value(), self))

    @classmethod
    def for_client(cls, document: ClientDocument, parent: QWidget) -> "PreviewDialog":
        return cls(document.plain, "", parent, document)

    @property
    def pages(self) -> "Pages":
        return self._document.pages

    def _lay_out(self) -> None:
        area = QScrollArea(alignment=Qt.AlignmentFlag.AlignHCenter)
        area.setAccessibleName(tr("Pages"))
        area.setWidget(self._sheets)
        self.save = button(tr("&Save as PDF…"), self._ask_where, primary=True)
        self.printing = button(tr("Print…"), self._print)
        self.printing.setShortcut(QKeySequence(QKeySequence.StandardKey.Print))
        row, column = QHBoxLayout(), QVBoxLayout(self)
        self.letterhead = button(tr("&Letterhead…"), self._edit_settings)
        self.mail = button(tr("&E-mail…"), self._mail)
        row.addStretch()
        for widget in (button(tr("Close"), self.reject), self.mail, self.printing, self.save):
            row.addWidget(widget)
        column.setContentsMargins(18, 16, 18, 14)
        column.setSpacing(10)
        column.addLayout(line(None, self.language, self.paper, self.letterhead, self.basis))
        column.addWidget(self.hint)
        column.addWidget(area, 1)
        column.addWidget(self.notice)
        column.addLayout(row)
        self.save.setDefault(True)
        if self._client is None or self._client.with_basis is None:
            self.basis.hide()
        if self._client is None:
            self.mail.hide()

    def _choose_basis(self) -> None:
        assert self._client is not None and self._client.with_basis is not None
        self._document.make_pages = self._client.with_basis if self.basis.value() else self._client.plain
        self._show_pages()

    def _choose_language(self) -> None:
        code, client = self.language.value(), self._client
        if client is not None:
            self.notice.attempt(lambda: client.remember_language(code))
        self._show_pages()
        introduce_language(code, self)

    def _mail(self) -> None:
        assert self._client is not None
        try:
            self.notice.tell(self._document.send(self._client.recipient))
        except InputError as error:
            self.notice.complain(error.reason)

    def _load_settings(self) -> None:
        self.notice.attempt(self._document.load_settings)
        say(self.hint, self._document.unnamed(self._client) if self._client else "")
        self.paper.set_value(self._document.usual_paper())
        self._show_pages()

    def _show_pages(self) -> None:
        self._document.lay_out(self.paper.value(), self.language.value())
        self.setWindowTitle(shown(self.pages.title))
        self._sheets.show_pages(self.pages)
        legible = True
        try:
            self.pages.check_fonts()
        except InputError as error:
            self.notice.complain(error.reason)
            legible = False
        for one in (self.save, self.printing, self.mail):
            one.setEnabled(legible)

    def _edit_settings(self) -> None:
        dialog = SettingsDialog(self)
        dialog.accepted.connect(self._load_settings)
        dialog.open()

    def _ask_where(self) -> None:
        self.notice.ask(self._file_name or self.pages.title, {tr("PDF"): ".pdf"}, self._document.save_pdf)

    def _print(self) -> None:
        """Print support is imported here, because looking for printers is slow."""
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter

        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        if _NEEDS_PRINTER and printer.outputFormat() != QPrinter.OutputFormat.NativeFormat:
            self.notice.complain(
                message(
                    "no printer is set up on this computer. Add one in the system's settings, or save a PDF"
                )
            )
            return
        printer.setPageSize(self.pages.size)
        printer.setFullPage(True)
        printer.setDocName(shown(self.pages.title))
        dialog = QPrintDialog(printer, self)
        dialog.setMinMax(1, len(self.pages))

        def send(result: int) -> None:
            if result:
                asked = printer.pageRanges()
                sent = self.pages.paint(
                    printer, [n for n in range(1, len(self.pages) + 1) if asked.contains(n)]
                )
                self._tell_printed(sent, Path(printer.outputFileName()).name)
            dialog.deleteLater()

        dialog.finished.connect(send)
        dialog.show()

    def _tell_printed(self, sent: bool, file: str) -> None:
        if sent:
            self.notice.tell(tr("Saved as {file}", file=file) if file else tr("Sent to the printer."))
        elif file:
            self.notice.complain(message("{file} could not be written", file=file))
        else:
            self.notice.complain(message("the printer did not take it"))
