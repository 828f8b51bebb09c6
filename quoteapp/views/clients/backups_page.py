"""The page on which backups are made, listed and restored."""

from collections.abc import Callable
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFileDialog, QVBoxLayout, QWidget

from quoteapp.common import formats
from quoteapp.common.language import shown, tr
from quoteapp.common.messages import message
from quoteapp.controllers.clients.full_backup import Restoring
from quoteapp.controllers.clients.workspace import ClientsController
from quoteapp.controllers.table import Column
from quoteapp.views.clients.rows import row_table
from quoteapp.views.passphrase.asking import SecretDialog
from quoteapp.views.widgets.labels import label, wrapped
from quoteapp.views.widgets.layout import button, line
from quoteapp.views.widgets.questions import confirmed
from quoteapp.views.widgets.saving import SaveNotice, ask_to_open

if TYPE_CHECKING:
    from quoteapp.storage.backups import Backup

_REASONS = {
    "automatic": message("Automatic"),
    "manual": message("Made by you"),
    "before-upgrade": message("Before a new version of the program"),
    "before-restore": message("Before a backup was restored"),
    "before-import": message("Before imported clients were merged"),
    "damaged": message("A damaged file that was replaced"),
}


def _when(made: datetime) -> str:
    local = made.astimezone()
    return f"{formats.long_date(local.date())}, {local:%H:%M:%S}"


class BackupsPage(QWidget):
    def __init__(self, controller: ClientsController, notice: SaveNotice) -> None:
        super().__init__()
        self._controller, self._notice = controller, notice
        self._listed: list[Backup] = []
        self.table = row_table(tr("Backups"), 0)
        self.back_up_all = button(tr("Back up everything…"), self._ask_for_folder, primary=True)
        self.restore_all = button(tr("Restore from a file…"), self._ask_for_file)
        self.back_up = button(tr("Back up now"), controller.back_up)
        self.restore = button(tr("Restore…"), self._ask)
        about = tr(
            "A backup is made when you save, at most once an hour. Those of the last ten working days stay."
        )
        everything = tr(
            "Keep a backup of everything on another disk: clients, products, tables, layouts and settings."
            " It restores on a new computer, and is encrypted if you have a passphrase."
        )
        column = QVBoxLayout(self)
        column.addWidget(label(tr("Backups"), "title"))
        column.addWidget(label(everything, "muted", wrap=True))
        column.addLayout(line(None, self.back_up_all, self.restore_all))
        column.addSpacing(14)
        column.addLayout(
            line(
                label(tr("Clients and quotes, on this disk"), "heading", wrap=True),
                self.back_up,
                self.restore,
            )
        )
        column.addWidget(label(about, "muted", wrap=True))
        column.addWidget(self.table, 1)
        column.addWidget(wrapped(tr("They are in {folder}.", folder=str(controller.folder)), "muted"))

    def refresh(self) -> None:
        if (listed := self._controller.backups()) != self._listed or not listed:
            self._listed = listed
            self.table.show_rows(
                [Column(tr("Backup")), Column(tr("Made"), _when), Column(tr("Quotes"), formats.plain)],
                [(shown(_REASONS[one.reason]), one.made, one.quote_count()) for one in listed],
            )
            if listed:
                self.table.select_row(0)
        self.restore.setEnabled(bool(listed))

    def _ask_for_folder(self) -> None:
        dialog = QFileDialog(self.window(), tr("Choose a folder for the backup"))
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setFileMode(QFileDialog.FileMode.Directory)
        dialog.setOption(QFileDialog.Option.ShowDirsOnly)
        dialog.fileSelected.connect(lambda folder: self._controller.back_up_everything(Path(folder)))
        dialog.open()

    def _ask_for_file(self) -> None:
        kinds = tr("Backups ({pattern})", pattern=f"*{self._controller.backup_suffix}")
        # The file dialog closes before the next question is asked.
        ask_to_open(
            self, tr("Restore from a file"), kinds, lambda path: self._later(partial(self.restore_file, path))
        )

    def _later(self, act: Callable[[], None]) -> None:
        QTimer.singleShot(0, self, partial(self._notice.attempt, act))

    def restore_file(self, path: Path) -> None:
        restoring = Restoring(path, self._controller.folder)
        if restoring.read():
            self._confirm(restoring)
            return
        purpose = tr(
            "This backup is encrypted. Type the passphrase that it was made with, or the recovery key."
        )
        dialog = SecretDialog(tr("Open"), purpose, restoring.read, self)
        dialog.accepted.connect(lambda: self._later(partial(self._confirm, restoring)))
        dialog.open()

    def _confirm(self, restoring: Restoring) -> None:
        if confirmed(self, tr("Restore"), *restoring.question()):
            self._controller.restore_everything(restoring)

    def _ask(self) -> None:
        if (row := self.table.current_row()) is None:
            self.table.select_row(row := 0)
        backup = self._listed[row]
        detail = tr(
            "All clients, quotes, proposals and comparisons become what they were then."
            " What you have now is backed up first, so you can return to it."
        )
        if confirmed(self, tr("Restore"), tr("Go back to {time}?", time=_when(backup.made)), detail):
            self._controller.restore(backup)
