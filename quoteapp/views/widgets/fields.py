"""Inputs. Each has `value`, `set_value` and a signal `changed`; a `Form` labels them and marks errors."""

import re
from collections.abc import Container, Mapping
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import Any

from PySide6.QtCore import QElapsedTimer, Qt, Signal
from PySide6.QtGui import QKeyEvent, QResizeEvent, QStandardItem, QStandardItemModel, QWheelEvent
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPlainTextEdit,
)

from quoteapp.common import formats
from quoteapp.common.dates import months_after, read_typed_date
from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.common.language import shown, tr
from quoteapp.common.messages import message
from quoteapp.common.numbers import read_number
from quoteapp.views.widgets.labels import label

_ROOM_FOR_UNIT = 360
_BESIDE_CHOICE = 42
"""The pixels that a list's padding and arrow take."""


def read_typed(text: str, *, percent: bool = False) -> float:
    return read_number(text, formats.decimal_mark(), percent=percent)


def list_parts(text: str) -> list[str]:
    """Split a list of numbers at its semicolons, or else at each comma that is followed by a space."""
    return text.split(";") if ";" in text else re.split(r",\s", text)


def read_shares(text: str) -> tuple[float, ...]:
    parts = [part for part in list_parts(text) if part.strip()]
    try:
        return tuple(float(Decimal(repr(read_typed(part, percent=True))) / 100) for part in parts)
    except InputError:
        raise InputError(message("type a percentage for each year, like 60; 10; 5")) from None


def date_hint() -> str:
    """The order in which a date is typed, in the letters of the window's language, such as TT.MM.JJJJ."""
    letters = {"DD": tr("DD"), "MM": tr("MM"), "YYYY": tr("YYYY")}
    return re.sub(r"\w+", lambda part: letters[part[0]], formats.date_pattern())


def show_unit(field: QLineEdit, unit: str) -> None:
    """Write a unit inside the right end of a field."""
    suffix, unit = field.findChild(QLabel), shown(unit)
    if unit == (suffix.text() if suffix else ""):
        return
    if suffix is None:
        inside = QHBoxLayout(field)
        inside.setContentsMargins(0, 0, 9, 0)
        inside.addWidget(suffix := label(role="muted"), alignment=Qt.AlignmentFlag.AlignRight)
    suffix.setText(unit)
    field.setTextMargins(0, 0, suffix.fontMetrics().horizontalAdvance(unit) + 4, 0)
    field.setAccessibleDescription(unit)


class NumberField(QLineEdit):
    """A number in the user's locale. With `percent`, 4 is typed and the value is 0.04.

    `blank` says what an empty field means, such as "For life"; without it a number is required.
    """

    changed = Signal()

    def __init__(
        self,
        value: float | None = None,
        *,
        unit: str = "",
        percent: bool = False,
        whole: bool = False,
        blank: str = "",
    ) -> None:
        super().__init__(placeholderText=shown(blank))
        self._percent, self._whole = percent, whole
        show_unit(self, unit or ("%" if percent else ""))
        self.set_value(value)
        self.textChanged.connect(self.changed)

    def value(self) -> float | None:
        """The number typed. Raises InputError if there is none to be read."""
        text = self.text().strip()
        if not text:
            if self.placeholderText():
                return None
            raise InputError(message("type a number here"))
        if not self._percent and ("%" in text or "‰" in text):
            raise InputError(message("this must be a plain number, without a per cent sign"))
        number = read_typed(text, percent=self._percent)
        if self._whole and number % 1:
            raise InputError(message("this must be a whole number"))
        if self._percent:
            return float(Decimal(repr(number)) / 100)
        return int(number) if self._whole else number

    def set_value(self, value: float | None) -> None:
        if value is None:
            self.clear()
        else:
            self.setText(
                str(int(value)) if self._whole else formats.plain(value * (100 if self._percent else 1))
            )


class NumberList(QPlainTextEdit):
    """An amount for each year, one to a line, as a spreadsheet's column or row pastes."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__(placeholderText=tr("One line for each year"), tabChangesFocus=True)
        self.setFixedHeight(104)
        self.textChanged.connect(self.changed)

    def value(self) -> tuple[float, ...]:
        amounts = []
        for year, text in enumerate(re.split(r"[\n\t]", self.toPlainText().rstrip()), 1):
            if not text.strip():
                raise InputError(message("year {year} needs an amount; type 0 for none", year=year))
            try:
                amounts.append(read_typed(text))
            except InputError as error:
                raise InputError(message("year {year}: {reason}", year=year, reason=error.reason)) from None
        return tuple(amounts)

    def set_value(self, value: tuple[float, ...]) -> None:
        self.setPlainText("\n".join(map(formats.plain, value)))


class ShareList(QLineEdit):
    """A percentage for each year: 60; 5 is (0.6, 0.05).

    Unless the field has a unit of its own, the unit says what holds after the last figure.
    """

    changed = Signal()

    def __init__(self, field: Field) -> None:
        super().__init__(placeholderText=shown(field.blank) or tr("None"))
        self._field = field
        self.set_value(field.usual or ())
        self._show_unit()
        self.textChanged.connect(self._show_unit)
        self.textChanged.connect(self.changed)

    def _show_unit(self) -> None:
        field, shares = self._field, tuple[float, ...]()
        with suppress(InputError):
            shares = self.value()
        if field.unit or not shares:
            show_unit(self, field.unit or tr("% by year"))
            return
        later = formats.plain(100 * (shares[-1] if field.afterwards is None else field.afterwards))
        if self.width() < _ROOM_FOR_UNIT:
            show_unit(self, tr("%, then {share}%", share=later))
        else:
            show_unit(self, tr("% by year, then {share}% each year", share=later))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._show_unit()

    def value(self) -> tuple[float, ...]:
        return read_shares(self.text())

    def set_value(self, value: tuple[float, ...]) -> None:
        self.setText("; ".join(formats.plain(100 * share) for share in value))


class ChoiceBox(QComboBox):
    """One of `choices`, which maps each value to its words. Without focus it ignores the wheel."""

    changed = Signal()

    def __init__(self, choices: Mapping[Any, str], value: object = None) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(8)
        self.setMaxVisibleItems(24)
        self._values: list[Any] = []
        self._words: list[str] = []
        self._since_letter, self._model = QElapsedTimer(), QStandardItemModel(self)
        self.setModel(self._model)
        self.set_choices(choices)
        self.set_value(value)
        self.currentIndexChanged.connect(self.changed)

    def set_choices(self, choices: Mapping[Any, str]) -> None:
        """Offer other choices without a signal, keeping the value if it is among them."""
        texts = [shown(text) for text in choices.values()]
        if self._values == list(choices) and self._words == texts:
            return
        self._words = texts
        before, blocked = self.value(), self.blockSignals(True)
        self.clear()
        self._values = list(choices)
        # PySide never learns that an item of Qt's making is gone, and crashes when its address is reused.
        for words in self._words:
            self._model.appendRow(QStandardItem(words))
        self.set_value(before)
        self.blockSignals(blocked)

    def initStyleOption(self, option: Any) -> None:  # The stubs lack its fields.
        """End a long choice in an ellipsis, where Qt would cut it off in the middle of a letter."""
        super().initStyleOption(option)
        room = self.width() - _BESIDE_CHOICE
        option.currentText = self.fontMetrics().elidedText(
            option.currentText, Qt.TextElideMode.ElideRight, room
        )

    def showPopup(self) -> None:
        """Qt makes the list when it is first asked for, which is left until now to keep the start quick."""
        view = self.view()
        # Fusion's list has no scroll bar, and so gives no sign of the choices that are out of sight.
        view.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        view.ensurePolished()
        view.setMinimumWidth(view.sizeHintForColumn(0) + 24)
        super().showPopup()

    def allow(self, values: Container[Any]) -> None:
        """Grey out the other choices. The value stays, even if it is one of those."""
        for row, value in enumerate(self._values):
            self._model.item(row).setEnabled(value in values)

    def value(self) -> Any:
        return self._values[self.currentIndex()] if self._values else None

    def set_value(self, value: object) -> None:
        if value in self._values:
            self.setCurrentIndex(self._values.index(value))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """A space amid letters is part of the choice being typed, as in Table D, and opens no list."""
        since = self._since_letter
        typing = since.isValid() and not since.hasExpired(QApplication.keyboardInputInterval())
        if event.text() == " " and typing and not self.isEditable():
            self.view().keyboardSearch(" ")
            return
        if event.text().isalnum():
            self._since_letter.start()
        super().keyPressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()


class TextField(QLineEdit):
    changed = Signal()

    def __init__(self, value: str = "", *, blank: str = "") -> None:
        super().__init__(value, placeholderText=shown(blank))
        self.textChanged.connect(self.changed)

    def value(self) -> str:
        return self.text().strip()

    def set_value(self, value: str) -> None:
        self.setText(value)
        self.setCursorPosition(0)


class LinesField(QPlainTextEdit):
    """Text of several lines. Without a `height`, it takes the room that there is."""

    changed = Signal()

    def __init__(self, blank: str = "", *, height: int | None = 84) -> None:
        super().__init__(placeholderText=shown(blank), tabChangesFocus=True)
        if height is not None:
            self.setFixedHeight(height)
        self.textChanged.connect(self.changed)

    def value(self) -> str:
        return self.toPlainText().strip()

    def set_value(self, value: str) -> None:
        self.setPlainText(value)


class DateField(QLineEdit):
    """A date in the order of the user's locale, or year first. With `optional`, empty is None.

    It shows the date as read, with the month in words. A year of two digits is at most ten years ahead.
    """

    changed = Signal()

    def __init__(self, value: date | None = None, *, optional: bool = False) -> None:
        super().__init__(placeholderText=date_hint())
        self._optional = optional
        self.textChanged.connect(self._show_reading)
        self.set_value(value)
        self.textChanged.connect(self.changed)

    def value(self) -> date | None:
        if self.text().strip():
            return read_typed_date(self.text(), formats.day_first(), months_after(date.today(), 120))
        if self._optional:
            return None
        raise InputError(message("type a date here"))

    def set_value(self, value: date | None) -> None:
        self.setText("" if value is None else formats.short_date(value))

    def _show_reading(self) -> None:
        read = None
        with suppress(InputError):
            read = self.value()
        show_unit(self, formats.long_date(read, brief=True) if read else "")


class TickBox(QCheckBox):
    changed = Signal()

    def __init__(self, text: str, value: bool = False) -> None:
        super().__init__(shown(text).replace("&", "&&"))
        self.setChecked(value)
        self.toggled.connect(self.changed)

    def value(self) -> bool:
        return self.isChecked()

    def set_value(self, value: bool) -> None:
        self.setChecked(value)
