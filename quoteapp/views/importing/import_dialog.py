"""The dialog that imports rate cards and tables: it proposes a reading, shows it, and has it confirmed."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QGuiApplication, QKeySequence
from PySide6.QtWidgets import QFileDialog, QProgressBar, QStackedWidget, QTabWidget, QWidget

from quoteapp.common.errors import InputError
from quoteapp.common.language import sentence, shown, tr
from quoteapp.controllers.importing.session import ImportController
from quoteapp.controllers.importing.sheet import setting_fields
from quoteapp.views.importing.found_list import FoundList
from quoteapp.views.importing.questions import QuestionList
from quoteapp.views.importing.review_widgets import SavingDialog
from quoteapp.views.importing.sheet_pane import SheetPane
from quoteapp.views.widgets.encoding_dialog import EncodingDialog
from quoteapp.views.widgets.fields import ChoiceBox, TickBox
from quoteapp.views.widgets.forms import Form
from quoteapp.views.widgets.labels import ShortLabel, label, say
from quoteapp.views.widgets.layout import EmptyPage, button, card, fit_screen, scrolling, tab_through

if TYPE_CHECKING:
    from quoteapp.controllers.importing.file import File, Item

_PATTERNS = "*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods *.xml *.xtbml *.zip"
_MOST_REASONS = 8
# On a narrower screen the list of what was found stands in the right panel, not in a third column.
_ROOM_FOR_THREE = 1150


class ImportDialog(SavingDialog):
    """A subclass calls `arrange` with its form for an item and its preview, and fills both in `show_item`."""

    def __init__(self, controller: ImportController, title: str, action: str, parent: QWidget | None) -> None:
        super().__init__(title, action, parent)
        fit_screen(self, 1340, 690)
        self._narrow = self.width() < _ROOM_FOR_THREE
        controller.setParent(self)
        self.controller, self._action = controller, action
        self.file: File | None = None
        self.item: Item | None = None
        self._failure, self._closing = "", False
        self.found, self.sheet, self.questions = (
            FoundList(controller),
            SheetPane(controller, narrow=self._narrow),
            QuestionList(),
        )
        self.tabs, self._pages, self.source = QTabWidget(), QStackedWidget(), ShortLabel("title")
        kept = {id: tr("The next edition of “{name}”", name=name) for id, name in controller.kept().items()}
        self.like = ChoiceBox({None: tr("Not the next edition of an earlier one"), **kept})
        self.like.setAccessibleName(tr("Read it like an earlier edition"))
        self.refused, self.unusual = label(role="warning", wrap=True), label(role="warning", wrap=True)
        self.confirmed = TickBox(tr("I have checked these figures"))
        self.changes, self.notes = label(wrap=True), label(role="muted", wrap=True)
        self._changes_heading = label(tr("What has changed"), "heading")
        self.settings = Form(130)
        self.settings.section(tr("How it is read"), folded=True)
        for field in setting_fields(controller):
            self.settings.add(field)
        self.open_button = button(tr("Open…"), self.choose_files)
        self.paste_button = button(tr("Paste"), self.paste)
        self.paste_button.setShortcut(QKeySequence.StandardKey.Paste)
        self.progress, self.stop = QProgressBar(format="%v / %m"), button(tr("Stop"), controller.stop)
        for at, widget in enumerate((self.open_button, self.paste_button)):
            self.footer.insertWidget(at, widget)
        self.footer.insertWidget(3, self.progress, 1)
        self.footer.insertWidget(4, self.stop)
        controller.progress.connect(self._show_progress)
        controller.failed.connect(self._fail)
        controller.changed.connect(self.refresh)
        controller.opened.connect(self._opened)
        controller.undecoded.connect(self._ask_encoding)
        controller.stored.connect(self.finish)
        self.found.chosen.connect(self._choose)
        self.found.ticked.connect(self.update_state)
        self.sheet.item_chosen.connect(self._follow_grid)
        self.sheet.refused.connect(self.notice.complain)
        self.questions.answered.connect(lambda *said: self.file and controller.answer(self.file, *said))
        self.like.activated.connect(
            lambda: self.file and controller.reopen(self.file, like=self.like.value())
        )
        self.confirmed.changed.connect(self._confirm_figures)
        self.settings.edited.connect(self._set)

    def arrange(self, purpose: str, details: QWidget, preview: QWidget, preview_title: str) -> None:
        self._details = details
        self.tabs.addTab(self.sheet, tr("The file"))
        self.tabs.addTab(preview, shown(preview_title))
        starts = (
            button(tr("Open a file…"), self.choose_files, primary=True),
            button(tr("Paste cells"), self.paste),
        )
        self._pages.addWidget(EmptyPage(self.windowTitle(), purpose, *starts))
        self._pages.addWidget(card(self.tabs, (14, 6, 14, 12)))
        parts = (self.source, self.like, self.refused, self.questions, self.unusual, self.confirmed)
        rest = (self._changes_heading, self.changes, details, self.settings, self.notes)
        found = [self.found] if self._narrow else []
        self._panel = card(scrolling(*found, *parts, *rest, margins=(14, 12, 12, 12)), (1, 4, 2, 4))
        self._panel.setFixedWidth(320 if self._narrow else 350)
        self.panes.setSpacing(12)
        if not self._narrow:
            self.found.setFixedWidth(200)
            self.panes.addWidget(self.found)
        self.panes.addWidget(self._pages, 1)
        self.panes.addWidget(self._panel)
        self.refresh()

    def show_item(self, item: "Item") -> None:
        raise NotImplementedError

    def open_paths(self, paths: Sequence[Path]) -> None:
        self.controller.open_paths(paths)

    def choose_files(self) -> None:
        kinds = ";;".join([tr("Sheets ({patterns})", patterns=_PATTERNS), tr("All files (*)")])
        self._ask_for(QFileDialog(self, self.windowTitle(), "", kinds), QFileDialog.FileMode.ExistingFiles)

    def choose_folder(self) -> None:
        self._ask_for(QFileDialog(self, tr("Choose a folder")), QFileDialog.FileMode.Directory)

    def paste(self) -> None:
        if (text := QGuiApplication.clipboard().text()).strip():
            self.controller.open_text(text)
        else:
            self.notice.complain(tr("there is nothing to paste; first copy the figures with their headings"))

    def store(self) -> None:
        self.controller.store()

    def done(self, result: int) -> None:
        self._closing = True
        self.controller.stop()
        self.controller.worker.finish()
        super().done(result)

    def refresh(self) -> None:
        file, before = self.file, self.item
        self._panel.setVisible(file is not None)
        if file is not None:
            items = file.outcome.items
            same = (item for item in items if before and item.key == before.key)
            self.item = next(same, items[0] if items else None)
            self.sheet.show_file(file)
            self._show_file(file)
        self._pages.setCurrentIndex(int(file is not None and bool(self.item or self.sheet.on_show)))
        self.update_state()

    def update_state(self) -> None:
        controller = self.controller
        busy, locked = controller.worker.busy, controller.locked
        ticked = [item for item in controller.items if item.ticked]
        obstacle = "" if busy else next(filter(None, map(controller.obstacle, ticked)), "")
        if self.file and self.file.outcome.questions and not (ticked or busy or self.item):
            obstacle = tr("the questions at the right need answers")
        if any(row.wrong for row in self.settings.rows.values()):
            obstacle = tr("correct the marked entry")
        self.found.refresh(self.file, self.item)
        self.notice.complain(self._failure or obstacle)
        self.notice.show()  # It holds the buttons apart.
        self._failure = ""
        self.confirm.setText(
            tr("Import {count}", count=len(ticked)) if len(ticked) > 1 else shown(self._action)
        )
        self.confirm.setEnabled(bool(ticked) and not obstacle and not busy)
        for widget in (self.found, self._pages, self._panel, self.open_button, self.paste_button):
            widget.setEnabled(not locked)
        self.progress.setVisible(locked)
        self.stop.setVisible(locked)
        # The focus goes to these two while all else is off.
        if not locked and self.file and self.focusWidget() in (self.cancel, self.stop):
            self.sheet.grid.setFocus()

    def _show_file(self, file: "File") -> None:
        outcome, item, on_show = file.outcome, self.item, self.sheet.on_show
        self.source.setText(file.source.name)
        self.like.set_value(file.like)
        self.like.setVisible(self.like.count() > 1 and on_show is not None)
        reasons = [sentence(reason) for reason in outcome.refused[:_MOST_REASONS]]
        say(self.refused, "\n".join(reasons))
        others = {one for other in outcome.items for one in other.questions}
        own = {*outcome.questions} - others | {*(item.questions if item else ())}
        answers = {one: its for one, its in file.answers().items() if its or one in own}
        self.questions.ask(answers, {*outcome.questions})
        unusual = item.unusual if item and not item.questions else ""
        say(self.unusual, unusual)
        self.confirmed.setVisible(bool(unusual))
        with QSignalBlocker(self.confirmed):
            self.confirmed.set_value(bool(item and item.confirmed))
        say(self.changes, "\n".join(map(shown, item.changes if item else ())))
        self._changes_heading.setVisible(bool(item and item.changes))
        say(
            self.notes,
            "\n".join(f"•  {shown(note)}" for note in (*(item.notes if item else ()), *outcome.notes)),
        )
        self.settings.setVisible(on_show is not None)
        if on_show is not None:
            typing = {key for key, row in self.settings.rows.items() if row.editor.hasFocus()}
            self.settings.fill({key: its for key, its in on_show.settings(item).items() if key not in typing})
            self.settings.use({"separator": not on_show.sheet.name})
            self.settings.mark(None)
        self.tabs.setTabVisible(0, on_show is not None)
        self.tabs.setTabEnabled(1, item is not None)
        self._details.setVisible(item is not None)
        if item is not None:
            self.show_item(item)
        tab_through(self.found, self._pages, self._panel, self.open_button, self.paste_button, self.buttons)

    def _opened(self, file: "File") -> None:
        self._choose(file, next(iter(file.outcome.items), None))
        if self.sheet.on_show is not None:
            self.tabs.setCurrentIndex(0)

    def _choose(self, file: "File", item: "Item | None") -> None:
        self.file, self.item = file, item
        applied = file.outcome.applied
        if figures := item.figures if item else applied and applied.figures:
            self.sheet.point_at(file, figures[0].place)
        self.refresh()

    def _follow_grid(self, item: "Item") -> None:
        if item is not self.item:
            self.item = item
            self.refresh()

    def _confirm_figures(self) -> None:
        if self.item is not None:
            self.item.confirmed = self.confirmed.value()
            self.update_state()

    def _set(self, key: str) -> None:
        try:
            if self.sheet.on_show is not None:
                value = self.settings.value(key)
                self.sheet.on_show.set(self.item, key, None if value == "" else value)
        except InputError as error:
            self.controller.worker.finish()
            self.settings.mark(InputError(error.reason, key))
            self.update_state()

    def _ask_encoding(self, file: "File") -> None:
        # Closing the dialog hands over unfinished work, about which nothing need be asked.
        if (question := file.outcome.undecoded) and not self._closing:
            reopen = partial(self.controller.reopen, file)
            EncodingDialog(file.source.name, question, lambda name: reopen(encoding=name), self).open()

    def _ask_for(self, dialog: QFileDialog, mode: QFileDialog.FileMode) -> None:
        dialog.setFileMode(mode)
        dialog.filesSelected.connect(lambda names: self.open_paths([Path(name) for name in names]))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _show_progress(self, done: int, count: int) -> None:
        self.progress.setRange(0, count)
        self.progress.setValue(done)
        if self.progress.isHidden() and not count:
            self.update_state()

    def _fail(self, reason: str) -> None:
        self._failure = reason
