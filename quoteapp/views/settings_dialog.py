"""The dialog in which the agency's letterhead, the paper, the theme and the language are set."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QHBoxLayout, QWidget

from quoteapp.common.catalogs import ENGLISH
from quoteapp.common.language import shown, tr
from quoteapp.controllers.settings import FIELDS, SettingsController
from quoteapp.views.application import follow_theme
from quoteapp.views.languages import introduce_language
from quoteapp.views.widgets.dialog import FormDialog
from quoteapp.views.widgets.fields import LinesField
from quoteapp.views.widgets.forms.form import Form
from quoteapp.views.widgets.labels import label
from quoteapp.views.widgets.layout import button
from quoteapp.views.widgets.saving import ask_to_open


class _Logo(QWidget):
    """Shows the controller's logo. `attempt` runs a step, and says why if it fails."""

    changed = Signal()

    def __init__(self, controller: SettingsController, attempt: Callable[[Callable[[], None]], bool]) -> None:
        super().__init__()
        self._controller, self._attempt = controller, attempt
        self._picture, self._remove = label(role="muted"), button(tr("Remove"), lambda: self.load(None))
        kinds = tr("Pictures ({patterns})", patterns="*.png *.jpg *.jpeg *.bmp")
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self._picture, 1)
        row.addWidget(button(tr("Choose…"), lambda: ask_to_open(self, tr("Choose a logo"), kinds, self.load)))
        row.addWidget(self._remove)
        self._refresh()

    def value(self) -> object:
        return self._controller.values["logo"]

    def load(self, path: Path | None) -> None:
        self._attempt(lambda: self._controller.choose_logo(path))
        self._refresh()

    def _refresh(self) -> None:
        self._remove.setEnabled(bool(self.value()))
        if (picture := QPixmap.fromImage(self._controller.logo())).isNull():
            self._picture.setText(shown(FIELDS["logo"].blank))
        else:
            smooth = Qt.TransformationMode.SmoothTransformation
            self._picture.setPixmap(picture.scaled(110, 44, Qt.AspectRatioMode.KeepAspectRatio, smooth))


class SettingsDialog(FormDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(tr("Settings"), tr("Save"), parent)
        self._controller = controller = SettingsController()
        self._parent = parent
        self.form = form = Form()
        form.add_widget(label(tr("On quotations"), "heading"))
        for key in ("agency", "agent"):
            form.add(FIELDS[key]).editor.setMaxLength(120)
        form.add(FIELDS["contact"], LinesField(FIELDS["contact"].blank))
        form.add(FIELDS["logo"], _Logo(controller, self.notice.attempt))
        form.add(FIELDS["paper"])
        form.heading(tr("On screen"))
        form.add(FIELDS["theme"])
        form.add(FIELDS["language"])
        form.add_widget(
            label(tr("A new language takes effect when quoteapp is next started."), "muted", wrap=True)
        )
        form.fill({key: controller.values[key] for key in FIELDS if key != "logo"})
        form.setMinimumWidth(460)
        self.body.addWidget(form)
        self.notice.complain(controller.problem)

    def accept(self) -> None:
        if self.attempt(self.form, lambda: self._controller.save(self.form.entries())):
            follow_theme(self.form.value("theme"))
            super().accept()
            introduce_language(self.form.value("language") or ENGLISH, self._parent)
