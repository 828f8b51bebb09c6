"""The inputs about one life. Sex and tobacco always describe the table in use."""

from contextlib import suppress
from typing import Any

from PySide6.QtCore import QObject, QSignalBlocker

from quoteapp.common.errors import InputError
from quoteapp.common.language import tr
from quoteapp.common.messages import message
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.quote.custom_fields import LifeTables
from quoteapp.views.widgets.fields import ChoiceBox
from quoteapp.views.widgets.labels import label, say
from quoteapp.views.widgets.table_picker import TablePicker

_SEXES = {
    "male": message("Male"),
    "female": message("Female"),
    "unisex": message("Either"),
    "unknown": message("Not stated"),
}
_SMOKERS = {"nonsmoker": message("Non-smoker"), "smoker": message("Smoker"), "any": message("Either")}
_LIVES = {
    "male": message("men"),
    "female": message("women"),
    "unisex": message("both sexes together"),
    "unknown": message("an unstated sex"),
    "nonsmoker": message("non-smokers"),
    "smoker": message("smokers"),
    "any": message("smokers and non-smokers together"),
}


class LifeInputs(QObject):
    """`editors` has the inputs of the life at `path` that depend on its table, by their keys."""

    def __init__(self, path: str, table: str, tables: LibraryController, parent: QObject) -> None:
        super().__init__(parent)
        self._tables, self._versions = tables, LifeTables(tables)
        self.picker = TablePicker(tables, self._versions.mortality(table))
        self.sex, self.smoker, self.scale = ChoiceBox({}), ChoiceBox(_SMOKERS), ChoiceBox({})
        self.editors: dict[str, Any] = {
            f"{path}.sex": self.sex,
            f"{path}.smoker": self.smoker,
            f"{path}.mortality": self.picker,
            f"{path}.mortality.improvement.scale": self.scale,
        }
        self.note = label(role="warning", wrap=True)
        self._list_scales()
        self._follow_table()
        # Connected before the form is, so that the inputs agree by the time they are priced.
        self.picker.changed.connect(self._follow_table)
        self.sex.changed.connect(self._move_to_sibling)
        self.smoker.changed.connect(self._move_to_sibling)
        tables.changed.connect(self._list_scales)

    def use_table(self, id: str) -> None:
        self.picker.set_value(self._versions.mortality(id))

    def _list_scales(self) -> None:
        """List the improvement scales. A removed one that is in use stays, so that pricing reports it."""
        in_use = {self.scale.value(): self.scale.currentText() or tr("None")}
        self.scale.set_choices({None: tr("None"), **in_use, **self._versions.scales()})

    def _follow_table(self) -> None:
        info = self._versions.info(self.picker.value())
        sex, smoker = (info.sex, info.smoker) if info else ("unisex", "any")
        offered = {"male", "female", sex}
        if self._versions.version(self.picker.value(), sex="unisex"):
            offered.add("unisex")
        self.sex.set_choices({key: words for key, words in _SEXES.items() if key in offered})
        with QSignalBlocker(self.sex), QSignalBlocker(self.smoker), QSignalBlocker(self.scale):
            self.sex.set_value(sex)
            self.smoker.set_value(smoker)
            if info and self.scale.value():
                with suppress(InputError):  # Pricing reports a scale that is gone.
                    self.scale.set_value(self._tables.scale_for(self.scale.value(), info.sex))
        say(self.note, "")

    def _move_to_sibling(self) -> None:
        sex, smoker = self.sex.value(), self.smoker.value()
        if version := self._versions.version(self.picker.value(), sex=sex, smoker=smoker):
            self.picker.set_value(version)
            return
        self._follow_table()
        wanted = _LIVES[smoker if sex == self.sex.value() else sex]
        say(
            self.note,
            tr(
                "This mortality has no version for {lives}, so the price stays. Choose another table.",
                lives=wanted,
            ),
        )
