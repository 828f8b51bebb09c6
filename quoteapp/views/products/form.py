"""The tabs on which a product is edited: forms for its fields, its rate card, and the text of its file."""

from contextlib import suppress
from typing import Any

from PySide6.QtCore import QSignalBlocker, QTimer
from PySide6.QtGui import QFontDatabase, QTextCursor
from PySide6.QtWidgets import QPlainTextEdit, QScrollArea, QTabWidget, QVBoxLayout, QWidget

from quoteapp.common.errors import InputError
from quoteapp.common.language import sentence, shown, tr
from quoteapp.common.messages import joined
from quoteapp.controllers.products.editor import ProductEditor
from quoteapp.views import theme
from quoteapp.views.products.classes_page import ClassesPage
from quoteapp.views.products.page_form import PageForm
from quoteapp.views.products.rate_card.page import CardPage
from quoteapp.views.widgets.forms import Row
from quoteapp.views.widgets.layout import scrolling


class ProductForm(QTabWidget):
    """Passes each edit to the `editor`, and shows what the editor holds."""

    def __init__(self, editor: ProductEditor) -> None:
        super().__init__()
        self._editor, self._forms_outdated = editor, False
        self.pages = {key: PageForm(page, editor) for key, page in editor.pages.items()}
        self.classes, self.card = ClassesPage(editor), CardPage()
        self._tabs: list[PageForm | ClassesPage] = [*self.pages.values()]
        self._tabs.insert(self._tabs.index(self.pages["basis"]) + 1, self.classes)
        self.text = QPlainTextEdit(tabChangesFocus=True)
        self.text.setAccessibleName(tr("The product’s file"))
        self.text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self._text_page = QWidget()
        holder = QVBoxLayout(self._text_page)
        holder.setContentsMargins(0, 14, 0, 0)
        holder.addWidget(self.text)
        self.tabBar().setProperty("role", "tight")
        for page in self._tabs:
            self.addTab(scrolling(page, margins=(0, 0, 8, 8)), shown(page.title))
            page.changed.connect(self._read)
        self.addTab(self.card, tr("Rate card"))
        self.addTab(self._text_page, tr("Text"))
        self.pages["general"].edited.connect(self._suit_kind)
        self.card.changed.connect(self._read)
        self.classes.removed.connect(self.card.drop_class)
        self.text.textChanged.connect(self._typed)
        self.currentChanged.connect(self._catch_up)
        editor.opened.connect(self.load)
        editor.changed.connect(self._show_state)

    @property
    def on_text(self) -> bool:
        return self.currentWidget() is self._text_page

    def load(self) -> None:
        """Show the editor's draft afresh."""
        self._forms_outdated = False
        if (draft := self._editor.draft) is not None:
            entries = self._editor.entries()
            self._offer_terms(None)
            for form in self.pages.values():
                form.load(entries)
            self.classes.load(entries["classes"])
            self.card.show_product(draft)
        self._catch_up()
        for page in (*self._tabs, self.card):
            page.lock(self._editor.read_only)
        self.text.setReadOnly(self._editor.read_only)
        self._show_state()

    def fault(self) -> str:
        """Say what the editor's error is, and where."""
        if (error := self._editor.error) is None:
            return ""
        if self.on_text and error.field:
            return f"{shown(error.message)}."
        if self.on_text or (found := self._mark(error)) is None:
            return sentence(error.reason)
        page, row = found
        return f"{shown(joined([page.title, row.editor.accessibleName()]))}: {row.message.text()}"

    def go_to(self, field: str) -> None:
        """Bring a field into view, and give it the focus."""
        if self._editor.draft is None:
            if (line := self._editor.faulty_line()) is not None:
                self.text.setTextCursor(QTextCursor(self.text.document().findBlockByNumber(line)))
            self.text.setFocus()
            return
        self.setCurrentWidget(self.card)  # Leaving the text brings the forms up to date.
        found = self._mark(InputError("", field))
        self._show_state()
        if found is not None:
            page, row = found
            self.setCurrentIndex(self._tabs.index(page))
            if page is self.classes:
                self.classes.show_class(row)
            elif isinstance(page, PageForm):
                page.reveal(next(key for key, its in page.rows.items() if its is row))
            row.editor.setFocus()
            if isinstance(area := self.currentWidget(), QScrollArea):
                QTimer.singleShot(30, row, lambda: area.ensureWidgetVisible(row, 0, 40))
        elif not self.card.go_to(field):
            self.setCurrentWidget(self._text_page)

    def _mark(self, error: InputError | None) -> tuple[PageForm | ClassesPage, Row] | None:
        marked = [(page, row) for page in self._tabs if (row := page.mark(error)) is not None]
        return marked[0] if marked else None

    def _show_state(self) -> None:
        readable = self._editor.draft is not None
        for index in range(self.count() - 1):
            self.setTabEnabled(index, readable)
        theme.restyle(self.text, "wrong", not readable)
        if not self._forms_outdated:
            self._mark(self._editor.error)
            entries = {key: one for form in self.pages.values() for key, one in form.everything().items()}
            unused = self._editor.unused_fields(entries)
            for page in self._tabs:
                page.hide_unused(unused)
            for form in self.pages.values():
                self.setTabVisible(self._tabs.index(form), not form.empty)
            barred = entries["account"] and not any(self.card.cards.values())
            self.setTabVisible(self.indexOf(self.card), not barred)

    def _offer_terms(self, typed: str | None) -> None:
        choices = self._editor.usual_terms(typed)
        self.pages["eligibility"].editor("eligibility.usual_term").set_choices(choices)

    def _suit_kind(self, key: str) -> None:
        if key == "cover.kind":
            for form in self.pages.values():
                form.fill(self._editor.suited_to(self.pages["general"].value(key)))

    def _read(self) -> None:
        with suppress(InputError):
            self._offer_terms(self.pages["eligibility"].value("eligibility.terms"))
        forms = self.classes.forms
        try:
            entries: dict[str, Any] = {"classes": self.classes.read()}
            for form in self.pages.values():
                entries |= form.read()
            draft = self._editor.draft_from(entries, self.card.cards, [one.card_name for one in forms])
        except InputError as error:
            self._editor.refuse(error)
            return
        # While a name is typed it may pass through another class's, whose rates must stay apart.
        names = [one.name for one in draft.classes]
        if all(names) and len({*names}) == len(names):
            for one, name in zip(forms, names, strict=True):
                one.card_name = name
            self.card.show_product(draft)
        self._editor.edit(draft)

    def _typed(self) -> None:
        self._forms_outdated = True
        self._editor.retype(self.text.toPlainText())

    def _catch_up(self) -> None:
        if self._forms_outdated:
            self.load()
        elif self.on_text:
            with QSignalBlocker(self.text):
                self.text.setPlainText(self._editor.text())
