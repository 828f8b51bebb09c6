"""The saved work as the workspaces share it."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

if TYPE_CHECKING:
    from quoteapp.storage.work import Work


class WorkController(QObject):
    """Whoever saves or deletes emits `changed`. `erased` gives the name of a client who was just erased."""

    changed = Signal()
    erased = Signal(str)

    def __init__(self, work: "Work | None" = None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._given = work

    @cached_property
    def work(self) -> "Work":
        """That of the user's data folder unless another is given. The program starts without loading it."""
        from quoteapp.storage.work import Work

        return self._given or Work()
