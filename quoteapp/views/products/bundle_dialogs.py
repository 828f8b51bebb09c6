"""The dialogs that export products as one file, and import them."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from quoteapp.common.language import shown, tr
from quoteapp.controllers.products.bundles import ProductFiles
from quoteapp.views.widgets.dialog import FormDialog
from quoteapp.views.widgets.fields import ChoiceBox, TickBox
from quoteapp.views.widgets.labels import label, say
from quoteapp.views.widgets.layout import card, fit_screen, scrolling


class ExportDialog(FormDialog):
    """`exported` carries a sentence about the file that was written."""

    exported = Signal(str)

    def __init__(self, files: ProductFiles, chosen: str, parent: QWidget) -> None:
        purpose = tr("The products go into one file, with the tables that they use. Agents import that file.")
        super().__init__(tr("Export products"), tr("Save the file…"), parent, purpose)
        self._files = files
        fit_screen(self, 520, 540)
        self.boxes = {id: TickBox(title, id == chosen) for id, title in files.titles().items()}
        self.body.addWidget(card(scrolling(*self.boxes.values()), (14, 12, 8, 12)))
        self.disclosure = label(role="warning", wrap=True)
        self.body.addWidget(self.disclosure)
        for box in self.boxes.values():
            box.changed.connect(self._show_choice)
        self._show_choice()

    def _show_choice(self) -> None:
        self.confirm.setEnabled(bool(chosen := self._chosen()))
        say(self.disclosure, self._files.disclosure(chosen))

    def accept(self) -> None:
        name, kinds = tr("Products"), {tr("Products with their tables"): self._files.bundle_suffix}
        if len(chosen := self._chosen()) == 1:
            name, kinds[tr("The product alone")] = self._files.name_of(chosen[0]), self._files.product_suffix
        self.notice.ask(name, kinds, self._write)

    def _chosen(self) -> list[str]:
        return [id for id, box in self.boxes.items() if box.value()]

    def _write(self, path: Path) -> None:
        self._files.export(self._chosen(), path)
        self.exported.emit(tr("Saved as {file}", file=path.name))
        super().accept()


class ImportDialog(FormDialog):
    """Raises InputError for a file that cannot be used. `stored` carries the first product's id."""

    stored = Signal(str)

    def __init__(self, files: ProductFiles, path: Path, parent: QWidget) -> None:
        files.read(path)
        purpose = tr("These products come from {file}. Saved quotes stay as they are.", file=path.name)
        super().__init__(tr("Import products"), tr("Import"), parent, purpose)
        self._files, count = files, len(files.arrivals)
        fit_screen(self, 560, min(260 + 90 * count, 600))
        self.choices: dict[int, ChoiceBox] = {}
        self.body.addWidget(card(scrolling(*map(self._line, range(count)), spacing=14), (14, 12, 8, 12)))

    def accept(self) -> None:
        replacing = [self._files.arrivals[index] for index, choice in self.choices.items() if choice.value()]
        if self.notice.attempt(lambda: self.stored.emit(self._files.install(replacing))):
            super().accept()

    def _line(self, index: int) -> QWidget:
        one, line = self._files.arrivals[index], QWidget()
        column = QVBoxLayout(line)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        column.addWidget(label(one.product.title, "heading", wrap=True))
        column.addWidget(label(one.standing, "muted", wrap=True))
        if one.older is not None:
            choice = ChoiceBox({False: tr("Keep both"), True: tr("Replace mine with this edition")})
            choice.setAccessibleName(shown(one.product.title))
            column.addWidget(choice)
            self.choices[index] = choice
        return line
