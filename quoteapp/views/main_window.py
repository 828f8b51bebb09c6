"""The main window: a side bar of workspaces, and the menus."""

from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QMimeData, QSize, Qt, QTimer
from PySide6.QtGui import (
    QAction,
    QCloseEvent,
    QDragEnterEvent,
    QDropEvent,
    QIcon,
    QKeySequence,
    QMoveEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import (
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QMainWindow,
    QMenu,
    QMessageBox,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from quoteapp import __version__
from quoteapp.controllers.library import LibraryController
from quoteapp.library.catalog import Library
from quoteapp.views import theme
from quoteapp.views.quote.workspace import QuoteWorkspace
from quoteapp.views.widgets.labels import label, say
from quoteapp.views.window_place import WindowPlace

if TYPE_CHECKING:
    from quoteapp.views.tables.workspace import TablesWorkspace

WORKSPACES = ("Quote", "Tables")
_OPENING_SIZE = QSize(1340, 720)
_ABOUT = """<h3>quoteapp {version}</h3>
<p>Life insurance and annuity quotes from mortality tables, with the working shown. It works offline.</p>
<p>Free under the MIT licence. The mortality rates remain under their publishers' terms.
Made with Qt and PySide6 (LGPL 3), pyqtgraph, NumPy and the Inter typeface (SIL Open Font License).</p>"""


class MainWindow(QMainWindow):
    def __init__(self, library: Library) -> None:
        super().__init__()
        self.setWindowTitle("quoteapp")
        self.setAcceptDrops(True)
        self.library = LibraryController(library, self)
        self.sidebar, self.pages = QListWidget(), QStackedWidget()
        self.quote = QuoteWorkspace(self.library)
        self.pages.addWidget(self.quote)
        self.notice = label(role="warning", wrap=True)
        self._notice_ends = QTimer(self, singleShot=True, interval=15_000)
        self._notice_ends.timeout.connect(self.notice.hide)
        self._lay_out()
        self._add_menus()
        self._place = WindowPlace()
        self._settled = QTimer(self, singleShot=True, interval=500)
        self._settled.timeout.connect(self._save_place)
        if not self._place.restore(self):
            self.resize(_OPENING_SIZE.boundedTo(self.screen().availableSize() - QSize(16, 40)))
        self.quote.setFocus()
        if problems := library.problems():
            self.notify(f"Some table files cannot be used ({len(problems)}). {problems[0]}")

    def _lay_out(self) -> None:
        self.sidebar.setProperty("role", "sidebar")
        self.sidebar.setAccessibleName("Workspaces")
        self.sidebar.setFixedWidth(112)
        self.sidebar.setIconSize(QSize(18, 18))
        self.sidebar.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for name in WORKSPACES:
            item = QListWidgetItem(QIcon(str(theme.RESOURCES / f"{name.lower()}.svg")), name, self.sidebar)
            item.setSizeHint(QSize(0, 38))
        self.sidebar.setCurrentRow(0)
        self.sidebar.currentTextChanged.connect(self.open_workspace)
        self.setCentralWidget(QWidget())
        column, row = QVBoxLayout(self.centralWidget()), QHBoxLayout()
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        row.addWidget(self.sidebar)
        row.addWidget(self.pages)
        column.addLayout(row, 1)
        column.addWidget(self.notice)
        self.notice.hide()

    def _add_menus(self) -> None:
        def add(menu: QMenu, text: str, keys: QKeySequence, act: Callable[[], object]) -> QAction:
            action = menu.addAction(text)
            action.setShortcut(keys)
            action.triggered.connect(lambda: act())
            return action

        file, view, about = (self.menuBar().addMenu(title) for title in ("&File", "&View", "&Help"))
        add(
            file,
            "&Import tables…",
            QKeySequence(QKeySequence.StandardKey.Open),
            lambda: self.import_files([]),
        )
        file.addSeparator()
        add(file, "&Quit", QKeySequence("Ctrl+Q"), self.close).setMenuRole(QAction.MenuRole.QuitRole)
        for number, name in enumerate(WORKSPACES, 1):
            add(view, f"&{name}", QKeySequence(f"Ctrl+{number}"), partial(self.open_workspace, name))
        add(about, "&About quoteapp", QKeySequence(), self.about).setMenuRole(QAction.MenuRole.AboutRole)

    @cached_property
    def tables(self) -> "TablesWorkspace":
        from quoteapp.views.tables.workspace import TablesWorkspace

        workspace = TablesWorkspace(self.library)
        workspace.quote_requested.connect(self._quote_on)
        self.pages.addWidget(workspace)
        return workspace

    def open_workspace(self, name: str) -> None:
        self.pages.setCurrentWidget(self.quote if name == "Quote" else self.tables)
        self.sidebar.setCurrentRow(WORKSPACES.index(name))

    def import_files(self, paths: list[Path]) -> None:
        self.open_workspace("Tables")
        self.tables.import_files(paths)

    def about(self) -> None:
        box = QMessageBox(self, text=_ABOUT.format(version=__version__))
        box.setWindowTitle("About quoteapp")
        box.setIconPixmap(self.windowIcon().pixmap(64))
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.open()

    def notify(self, message: str) -> None:
        """Show a message along the foot of the window for a short while."""
        say(self.notice, message)
        self._notice_ends.start()

    def _quote_on(self, table: str) -> None:
        self.quote.use_table(table)
        self.open_workspace("Quote")

    def _save_place(self) -> None:
        self._settled.stop()
        self._place.save(self)

    def moveEvent(self, event: QMoveEvent) -> None:
        self._settled.start()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._settled.start()

    def closeEvent(self, event: QCloseEvent) -> None:
        self._save_place()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _local_files(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := _local_files(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            # The program that the files came from waits until this returns.
            QTimer.singleShot(0, self, partial(self.import_files, paths))


def _local_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
