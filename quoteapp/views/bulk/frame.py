"""What the rate book, profit and census dialogs share: a form, results, and a row of buttons."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QHBoxLayout, QSizePolicy, QStackedWidget, QVBoxLayout, QWidget

from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.common.language import sentence, shown, tr
from quoteapp.common.messages import message
from quoteapp.controllers.bulk.job import BulkController
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.products.catalog import ProductsController
from quoteapp.views import theme
from quoteapp.views.widgets.forms import Form, Row
from quoteapp.views.widgets.labels import ShortLabel, label, say
from quoteapp.views.widgets.layout import button, card, fit_screen, scrolling, tab_through
from quoteapp.views.widgets.progress import WorkProgress
from quoteapp.views.widgets.saving import SaveNotice

if TYPE_CHECKING:
    from quoteapp.products.model import Product

FILE_KINDS: dict[str, str] = {message("Workbook"): ".xlsx", message("CSV"): ".csv"}
_Controller = TypeVar("_Controller", bound=BulkController)


class _LaterNotice(SaveNotice):
    """A notice for a file that is written on another thread. The controller reports the outcome."""

    def _write(self, write: Callable[[Path], None], path: Path) -> None:
        self.tell(tr("Saving {file}…", file=path.name))
        write(path)


class BulkDialog(QDialog, Generic[_Controller]):
    """A subclass sets `caption` and `controller_type`, and defines `build`, `refresh` and `show_result`."""

    caption: str
    controller_type: type[_Controller]

    def __init__(
        self,
        tables: LibraryController,
        products: ProductsController,
        product_id: str,
        parent: QWidget | None = None,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(shown(self.caption))
        self.controller = self.controller_type(tables, self)
        self._arranged = ""
        fit_screen(self, 1250, 660)
        self._products = products.products
        self._shown: object = None
        self.form = Form(112)
        self.products = self.form.add(
            Field("product", tr("Product"), "choice", choices=products.titles(), usual=product_id)
        ).editor
        self.title, self.subtitle = ShortLabel("title"), label(role="muted", wrap=True)
        self.warning, self.message = label(role="warning", wrap=True), label(wrap=True)
        self.again = button(tr("Start again"), self.refresh)
        self.pages, self.results = QStackedWidget(), QVBoxLayout()
        self.results.setContentsMargins(0, 0, 0, 0)
        self.results.setSpacing(8)
        for line in (self.title, self.subtitle, self.warning):
            self.results.addWidget(line)
        self.notice = _LaterNotice()
        self.build()

    @property
    def product(self) -> "Product":
        return self._products.product(self.products.value())

    def product_changed(self) -> bool:
        """Whether another product has been chosen since this was last asked."""
        before, self._arranged = self._arranged, self.products.value()
        return before != self._arranged

    def offer_choices(self) -> None:
        """Fill the form's lists with the premium terms, frequencies and options that the product sells."""
        product = self.product
        for key in ("pay", "frequency", *(key for key, field in product.inputs.items() if field.choices)):
            self.form.editor(key).set_choices(self.controller.choices(key, product))

    def submit(self, start: Callable[["Product", dict[str, Any]], None]) -> None:
        """Start work on the form's entries. An entry that cannot be read withdraws the result."""
        try:
            start(self.product, self.form.entries())
        except InputError as error:
            self.controller.withdraw(error)

    def finish(self, panel_width: int, *buttons: QWidget) -> None:
        self.progress = WorkProgress(self.controller.worker)
        self.progress.bar.setFixedWidth(180)
        self.progress.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Preferred)
        self._results_page, self._message_page = QWidget(), QWidget()
        self._results_page.setLayout(self.results)
        waiting = QVBoxLayout(self._message_page)
        waiting.setContentsMargins(60, 0, 60, 40)
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        waiting.addStretch()
        waiting.addWidget(self.message)
        waiting.addWidget(self.again, alignment=Qt.AlignmentFlag.AlignHCenter)
        waiting.addStretch()
        self.pages.addWidget(self._message_page)
        self.pages.addWidget(self._results_page)
        self.panel = card(scrolling(self.form, margins=(14, 14, 12, 12)), (1, 4, 2, 4))
        self.panel.setFixedWidth(panel_width)
        body, foot, column = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        body.setSpacing(18)
        body.addWidget(self.panel)
        body.addWidget(self.pages, 1)
        foot.addWidget(self.notice, 1)
        foot.addStretch()
        foot.addWidget(self.progress)
        for one in buttons:
            foot.addWidget(one)
        foot.addWidget(close := button(tr("Close"), self.reject))
        column.setContentsMargins(18, 16, 18, 14)
        column.setSpacing(12)
        column.addLayout(body, 1)
        column.addLayout(foot)
        tab_through(self.panel, self.pages, self.progress.cancel, *buttons, close)
        self.controller.changed.connect(self.update_state)
        self.controller.told.connect(self._tell)
        self.update_state()

    def done(self, result: int) -> None:
        self.controller.worker.stop()
        super().done(result)

    def update_state(self) -> None:
        """While a new result is on its way, the old one is greyed."""
        controller = self.controller
        result, error, busy = controller.result, controller.error, controller.busy
        self.form.setEnabled(not controller.locked)
        self._results_page.setEnabled(result is not None)
        if result is None and busy and error is None and self._shown is not None:
            return
        if result is not None and result is not self._shown:
            self.show_result(result)
            say(self.warning, "\n".join(map(sentence, result.warnings)))
        self._shown = result
        words, role = tr("Working…") if busy else tr("Cancelled"), "period"
        if row := self.mark():
            words = tr("Nothing is priced until “{field}” is settled.", field=row.editor.accessibleName())
        elif error:
            words, role = sentence(error.reason), "refusal"
        self.pages.setCurrentWidget(self._message_page if result is None else self._results_page)
        self.message.setText(words)
        theme.restyle(self.message, "role", role)
        self.again.setVisible(not (error or busy))

    def row_of(self, field: str) -> str:
        """Return the key of the row that an InputError's field is about."""
        return field

    def mark(self) -> Row | None:
        error = self.controller.error
        return self.form.mark(error and InputError(error.reason, self.row_of(error.field)))

    def _tell(self, text: str, fault: bool) -> None:
        self.notice.tell(text, "error" if fault else "muted")

    def build(self) -> None:
        """Add to `form` and `results`, and call `finish`."""
        raise NotImplementedError

    def refresh(self) -> None:
        """Ask the controller for what the form now says."""
        raise NotImplementedError

    def show_result(self, result: Any) -> None:
        raise NotImplementedError
