"""The Products workspace: the list of products, the open one's forms, and its preview and review."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal, SignalInstance
from PySide6.QtGui import QCloseEvent, QKeySequence
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QTabWidget, QVBoxLayout, QWidget

from quoteapp.common.language import shown, tr, tr_n
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.products.bundles import ProductFiles
from quoteapp.controllers.products.catalog import ProductsController
from quoteapp.controllers.products.editor import ProductEditor
from quoteapp.views.products.bundle_dialogs import ExportDialog, ImportDialog
from quoteapp.views.products.form import ProductForm
from quoteapp.views.products.preview import Preview
from quoteapp.views.products.product_list import ProductList
from quoteapp.views.products.remarks import Remarks
from quoteapp.views.widgets.labels import ShortLabel, label, say, tooltip
from quoteapp.views.widgets.layout import button, card, panel_and_results
from quoteapp.views.widgets.questions import confirmed, wants_saving
from quoteapp.views.widgets.saving import SaveNotice, ask_to_open

if TYPE_CHECKING:
    from quoteapp.products.model import Product
    from quoteapp.views.importing.card_import import CardImportDialog

_SPREADSHEETS = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt")


def _above_buttons(parts: Sequence[QWidget], buttons: Sequence[QWidget]) -> QWidget:
    """Stack `parts` above a row of buttons. The last part and the first button take the spare room."""
    holder = QWidget()
    column, row = QVBoxLayout(holder), QHBoxLayout()
    column.setContentsMargins(0, 0, 0, 0)
    for widget in parts:
        column.addWidget(widget, int(widget is parts[-1]))
    column.addLayout(row)
    for widget in buttons:
        row.addWidget(widget, int(widget is buttons[0]))
    return holder


class ProductsWorkspace(QWidget):
    """Each signal carries the id of a saved product."""

    quote_requested = Signal(str)
    ratebook_requested = Signal(str)
    census_requested = Signal(str)

    def __init__(self, tables: LibraryController, products: ProductsController) -> None:
        super().__init__()
        self._products = products
        self._files = partial(ProductFiles, tables, products)
        self.editor = ProductEditor(tables, products, self)
        self.list = ProductList()
        self.new = button(tr("New"), lambda: self._after_saving(self._create))
        self.from_card = button(
            tr("New from a rate card…"), lambda: self._after_saving(partial(self._card_dialog, None))
        )
        self.copy = button(tr("Copy"), lambda: self._after_saving(self._copy))
        self.import_button = button(tr("Import…"), self._choose_products)
        self.export_button = button(tr("Export…"), lambda: self._after_saving(self._export))
        self.problems = label(role="warning", wrap=True)
        self.title = ShortLabel("title")
        self.form = ProductForm(self.editor)
        self.notice, self.show_fault = SaveNotice(), button(tr("Show"), self._go_to_fault)
        self.copy_sample = button(tr("Edit a copy"), self._copy, primary=True)
        self.remove, self.revert = button(tr("Remove…"), self._remove), button("", self._confirm_revert)
        self.save = button(tr("Save"), self._save, primary=True)
        self.save.setShortcut(QKeySequence.StandardKey.Save)
        self.preview, self.remarks, self.panes = Preview(self.editor), Remarks(self.editor), QTabWidget()
        self.quote = button(tr("Quote"), partial(self._request, self.quote_requested))
        self.ratebook = button(tr("Rate book…"), partial(self._request, self.ratebook_requested))
        self.census = button(tr("Census…"), partial(self._request, self.census_requested))
        self.census.setToolTip(tr("Price a file of people on this product"))
        self.profit = button(tr("Profit by age and class…"), lambda: self._after_saving(self._map_profit))
        self._arrange()
        self.list.chosen.connect(self._choose)
        self.editor.listed.connect(self._list)
        self.editor.changed.connect(self._show_state)
        self.form.currentChanged.connect(self._show_state)
        self.form.card.import_requested.connect(self._choose_card)
        self.remarks.chosen.connect(self.form.go_to)
        self.remarks.counted.connect(lambda title: self.panes.setTabText(1, title))
        self.editor.open_first()

    def import_file(self, path: Path) -> None:
        """Import a file of products, or a spreadsheet with a rate card for the open product."""
        if path.suffix.lower() in _SPREADSHEETS:
            self._choose_card(path)
        else:
            self._after_saving(partial(self._import_products, path))

    def can_close(self) -> bool:
        """Whether the open product may be left, once unsaved edits are saved or dropped as the user says."""
        if not self.editor.unsaved:
            return True
        if saving := wants_saving(self, f"“{self.title.text()}”"):
            self._save()
        elif saving is not None:
            self.editor.revert()
        return not self.editor.unsaved

    def stop(self) -> None:
        self.editor.stop()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.stop()

    def _arrange(self) -> None:
        panel = QWidget()
        grid = QGridLayout(panel)
        grid.setContentsMargins(10, 10, 10, 14)
        grid.addWidget(self.list, 0, 0, 1, 2)
        grid.addWidget(self.problems, 1, 0, 1, 2)
        grid.addWidget(self.from_card, 2, 0, 1, 2)
        for place, one in enumerate((self.new, self.copy, self.import_button, self.export_button), 6):
            grid.addWidget(one, *divmod(place, 2))
        self.panes.addTab(self.preview, tr("Preview"))
        self.panes.addTab(self.remarks, tr("Check"))
        saving = (self.notice, self.show_fault, self.copy_sample, self.remove, self.revert, self.save)
        middle = _above_buttons([self.title, self.form], saving)
        side = _above_buttons([self.panes], [self.quote, self.ratebook, self.census])
        side = _above_buttons([side], [self.profit])
        results = QHBoxLayout()
        results.addWidget(card(middle, (16, 14, 16, 14)), 2)
        results.addWidget(card(side, (16, 6, 16, 14)), 1)
        panel_and_results(self, panel, results, 226)

    def _after_saving(self, act: Callable[[], object]) -> None:
        if self.can_close() and self.notice.attempt(act):
            self._show_state()

    def _list(self) -> None:
        saved, problems = self.editor.saved, self.editor.problems()
        self.list.show_products(self.editor.products(), saved.id if saved else None)
        warning = tr_n(
            "A product file cannot be used. Point here to see why.",
            "{count} product files cannot be used. Point here to see why.",
            len(problems),
        )
        say(self.problems, warning if problems else "")
        reasons = "\n".join(map(shown, problems[:20]))
        self.problems.setToolTip(tooltip(reasons))
        self.problems.setAccessibleDescription(reasons)

    def _show_state(self) -> None:
        editor = self.editor
        if editor.draft is not None:
            self.title.setText(" ".join(shown(editor.draft.title).split()))
        if editor.error is not None:
            self.notice.tell(self.form.fault(), "error")
        elif editor.read_only:
            sample = editor.draft is not None and editor.draft.sample
            self.notice.tell(
                tr("This is a sample, and no insurer’s offer. It cannot be changed.")
                if sample
                else tr("This product comes with the program, and cannot be changed.")
            )
        else:
            self.notice.tell(tr("Not saved yet") if editor.unsaved else tr("Saved"))
        self.show_fault.setVisible(editor.error is not None)
        self.copy_sample.setVisible(editor.read_only)
        self.remove.setVisible(not (editor.read_only or editor.unsaved))
        self.revert.setVisible(editor.unsaved)
        self.revert.setText(tr("Undo changes…") if editor.saved else tr("Discard…"))
        self.save.setVisible(not editor.read_only)
        self.save.setEnabled(editor.unsaved and editor.error is None)

    def _choose(self, id: str) -> None:
        if self.editor.saved is None or id != self.editor.saved.id:
            self._after_saving(partial(self.editor.open, id))
            self._list()

    def _create(self) -> None:
        self.editor.create()
        self.form.go_to("name")

    def _copy(self) -> None:
        self.editor.copy()
        self.form.go_to("name")

    def _save(self) -> None:
        if self.editor.error is not None:
            self._go_to_fault()
        else:
            self.notice.attempt(self.editor.save)

    def _go_to_fault(self) -> None:
        if self.editor.error is not None:
            self.form.go_to(self.editor.error.field)

    def _confirm_revert(self) -> None:
        if confirmed(
            self, tr("Discard"), tr("Discard the unsaved changes to “{name}”?", name=self.title.text())
        ):
            self.editor.revert()

    def _remove(self) -> None:
        detail = tr("Saved quotes stay as they are. This cannot be undone.")
        if confirmed(self, tr("Remove"), tr("Remove “{name}”?", name=self.title.text()), detail):
            self.notice.attempt(self.editor.remove)

    def _request(self, signal: SignalInstance) -> None:
        """Emit the saved product's id, unless the user has just discarded a new product."""
        new = self.editor.saved is None and self.editor.draft
        if self.can_close() and (saved := self.editor.saved) is not None and new in (False, saved.product):
            signal.emit(saved.id)

    def _map_profit(self) -> None:
        from quoteapp.views.bulk.profits import ProfitMapDialog  # It loads all of Compare's profit test.

        if self.editor.saved is not None:
            dialog = ProfitMapDialog(self.editor.tables, self._products, self.editor.saved.id, self)
            dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            dialog.taken.connect(self._take_repriced)
            dialog.open()

    def _take_repriced(self, id: str, product: "Product") -> None:
        self.editor.open(id)
        self.editor.take(product)
        if not product.rate_card:
            self.form.go_to("basis.margin")

    def _export(self) -> None:
        dialog = ExportDialog(self._files(), self.editor.saved.id if self.editor.saved else "", self)
        dialog.exported.connect(self.notice.tell)
        dialog.open()

    def _choose_products(self) -> None:
        kinds = tr(
            "Products ({patterns})", patterns=f"*{ProductFiles.bundle_suffix} *{ProductFiles.product_suffix}"
        )
        ask_to_open(self, tr("Import products"), kinds, self.import_file)

    def _import_products(self, path: Path) -> None:
        dialog = ImportDialog(self._files(), path, self)
        dialog.stored.connect(self.editor.open)
        dialog.open()

    def _card_dialog(self, product: "Product | None") -> "CardImportDialog":
        from quoteapp.views.importing.card_import import CardImportDialog  # It brings the file readers.

        dialog = CardImportDialog(
            self.editor.tables,
            self._products,
            product,
            self,
            self.form.card.which.value() if product else "rate_card",
        )
        dialog.taken.connect(self._take_card)
        dialog.saved.connect(self._quote_new)
        dialog.open()
        return dialog

    def _choose_card(self, path: Path | None = None) -> None:
        def begin() -> None:
            dialog = self._card_dialog(self.editor.card_target())
            if path is not None:
                dialog.open_paths([path])

        self.notice.attempt(begin)

    def _take_card(self, product: "Product", into: str) -> None:
        self.editor.take(product)
        self.form.setCurrentWidget(self.form.card)
        self.form.card.go_to(into)

    def _quote_new(self, id: str) -> None:
        self.editor.open(id)
        self.quote_requested.emit(id)
