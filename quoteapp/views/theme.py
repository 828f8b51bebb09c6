"""The light and dark colours, and the sizes of text. resources/style.qss gives each widget role its look."""

from functools import cache
from importlib.resources import files
from pathlib import Path
from string import Template

from msgspec import Struct
from msgspec.structs import asdict
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QGuiApplication, QIcon, QPalette
from PySide6.QtWidgets import QApplication, QWidget

RESOURCES = Path(str(files("quoteapp.resources")))
_LEAST_TEXT_PIXELS = 13
# Multiples of the application's font. A fixed number of points would be a quarter smaller on macOS,
# where Qt counts 72 dots to the inch and not 96.
_TEXT_SCALES = {
    "body": 1,
    "figure": 16 / 13,
    "lead": 17 / 13,
    "title": 19 / 13,
    "total": 2,
    "premium": 43 / 13,
}


class Colours(Struct, frozen=True):
    """`series` are for charts: the accent, five hues after Okabe and Ito (colour-blind safe), six more."""

    window: str
    surface: str
    stripe: str
    line: str
    border: str
    text: str
    muted: str
    accent: str
    wash: str
    error: str
    error_wash: str
    warning: str
    warning_wash: str
    series: tuple[str, ...]


LIGHT = Colours(
    window="#f3f5f8", surface="#ffffff", stripe="#f8fafc", line="#e1e6ec", border="#c3cbd5",
    text="#1b2430", muted="#5d6978", accent="#1766b5", wash="#e4eefa",
    error="#b42318", error_wash="#fef3f2", warning="#6e4700", warning_wash="#fdf3d9",
    series=("#1766b5", "#d98200", "#009e73", "#cc79a7", "#56b4e9", "#444444",
            "#d1231f", "#7b3fbf", "#7f9100", "#00a0b0", "#7a4a21", "#ee2fb0"),
)  # fmt: skip
DARK = Colours(
    window="#14181e", surface="#1d232b", stripe="#212831", line="#2e3641", border="#46515f",
    text="#e7ebf0", muted="#9ca8b7", accent="#6cb2f7", wash="#22364d",
    error="#ff9b8f", error_wash="#38232a", warning="#f3d188", warning_wash="#3a3120",
    series=("#6cb2f7", "#f0a830", "#2fc79b", "#e094bf", "#f0e442", "#cccccc",
            "#ff6b5e", "#a98bff", "#a5d94a", "#2ad9ea", "#bd9470", "#ff57cf"),
)  # fmt: skip


@cache
def icon(name: str) -> QIcon:
    return QIcon(str(RESOURCES / f"{name}.svg"))


def is_dark(palette: QPalette) -> bool:
    return palette.window().color().lightness() < 128


def colours() -> Colours:
    """The colours in use."""
    return DARK if is_dark(QGuiApplication.palette()) else LIGHT


def body_points(system: QFont) -> float:
    """The size of ordinary text: that of the system's font, unless that is too small to read easily."""
    points_per_pixel = 72 / QGuiApplication.primaryScreen().logicalDotsPerInchY()
    own = system.pointSizeF() if system.pixelSize() < 0 else system.pixelSize() * points_per_pixel
    return max(own, _LEAST_TEXT_PIXELS * points_per_pixel)


def apply(app: QApplication, dark: bool) -> None:
    chosen, role = DARK if dark else LIGHT, QPalette.ColorRole
    palette = QPalette(QColor(chosen.surface), QColor(chosen.window))
    for colour, roles in (
        (chosen.surface, (role.Base, role.ToolTipBase, role.HighlightedText)),
        (chosen.stripe, (role.AlternateBase,)),
        (chosen.text, (role.Text, role.WindowText, role.ButtonText, role.ToolTipText)),
        (chosen.muted, (role.PlaceholderText,)),
        (chosen.accent, (role.Highlight, role.Accent, role.Link)),
    ):
        for one in roles:
            palette.setColor(one, QColor(colour))
    for one in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, one, QColor(chosen.muted))
    app.setPalette(palette)
    sheet = Template((RESOURCES / "style.qss").read_text(encoding="utf-8"))
    body = body_points(app.font())
    sizes = {f"{name}_size": f"{body * scale:.2f}pt" for name, scale in _TEXT_SCALES.items()}
    app.setStyleSheet(sheet.substitute(asdict(chosen) | sizes, folder=RESOURCES.as_posix()))


def restyle(widget: QWidget, name: str, value: object) -> None:
    """Change a property that the style sheet selects on, such as `role`."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        if widget.testAttribute(Qt.WidgetAttribute.WA_WState_Polished):  # Else showing it will do this.
            widget.style().unpolish(widget)
            widget.style().polish(widget)
