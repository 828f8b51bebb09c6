"""The saved work as the workspaces share it."""

from PySide6.QtCore import QObject, Signal

from quoteapp.storage.work import Work


class WorkController(QObject):
    """Whoever saves or deletes emits `changed`. `erased` gives the name of a client who was just erased."""

    changed = Signal()
    erased = Signal(str)

    def __init__(self, work: Work, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.work = work
