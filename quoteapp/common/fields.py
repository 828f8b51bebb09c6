"""A field is declared once. Forms, Compare, the census and error messages all draw on the declaration."""

from collections.abc import Mapping
from typing import Any, Literal

from msgspec import Struct
from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.common.messages import Message, as_fraction, message

FieldType = Literal[
    "text",
    "number",
    "whole",
    "money",
    "percent",
    "shares",
    "choice",
    "tick",
    "date",
    "table",
    "table_id",
    "ticks",
    "periods",
    "part",
    "rows",
    "numbers",
    "words",
    "picture",
]


class Field(Struct, frozen=True):
    """One input that a user can give. `key` is its path in its file, and its texts are messages.

    A field with a `blank` may be left empty, and the blank says what that means. A `percent` is held as a
    fraction, and `shares` are a list of them. With `above`, the value `low` itself is refused. `usual` is
    what a form starts with, `step` a typical change, and `headings` what a sheet's column may be called.
    """

    key: str
    label: str
    type: FieldType
    help: str = ""
    unit: str = ""
    blank: str = ""
    choices: Mapping[Any, str] = {}
    low: float | None = None
    high: float | None = None
    above: bool = False
    usual: Any = None
    step: float = 0.0
    headings: tuple[str, ...] = ()
    columns: tuple["Field", ...] = ()
    """The fields of each row, where the type is `rows`."""
    curve: bool = False
    """Whether a yield curve may take the place of this rate. `check` leaves a curve to the engine."""
    afterwards: float | None = None
    """The share that holds after the last of a list of `shares`. With None, the last one goes on."""

    def under(self, parent: str) -> "Field":
        """The same field as part of another value, such as `insured[0]`."""
        return replace(self, key=f"{parent}.{self.key}")

    def but(self, **changes: Any) -> "Field":
        return replace(self, **changes)

    def stated(self, value: Any) -> Message:
        """Return the label with a value, such as "Loan's interest: 6%"."""
        if self.type == "percent":
            value = message("{share:.10g}%", share=100 * value)
        elif self.type == "tick":
            value = message("Yes") if value else message("No")
        elif self.type == "number" and isinstance(value, float) and value % 1:
            value = message("{sum:,.12g}", sum=value)
        return message("{label}: {value}", label=self.label, value=self.choices.get(value, value))

    def check(self, value: Any) -> None:
        """Refuse a number, or any of a list of them, that is out of range. None is not checked."""
        if self.curve and isinstance(value, Struct):
            return
        if value is not None and self.low is not None and self.high is not None:
            check = check_share if self.type in ("percent", "shares") else check_range
            for one in value if self.type in ("shares", "numbers") else (value,):
                check(one, self.key, self.low, self.high, above=self.above)


def declared(*fields: Field) -> dict[str, Field]:
    return {field.key: field for field in fields}


def check_range(value: float | None, field: str, low: float, high: float, *, above: bool = False) -> None:
    """Refuse a value outside `low` to `high`; with `above`, refuse `low` itself too."""
    if value is None or ((value > low if above else value >= low) and value <= high):
        return
    values = {"low": low, "high": high, "value": value}
    if above:
        text = message("this must be above {low:,.16g} and at most {high:,.16g}, not {value:,.16g}", **values)
    else:
        text = message("this must be from {low:,.16g} to {high:,.16g}, not {value:,.16g}", **values)
    raise InputError(text, field)


def check_share(
    value: float | None, field: str, low: float = 0, high: float = 1, *, above: bool = False
) -> None:
    """As `check_range`, for a fraction that users know as a per cent."""
    if value is None or ((value > low if above else value >= low) and value <= high):
        return
    values = {"low": 100 * low, "high": 100 * high, "value": 100 * value}
    if above:
        text = message(
            "this must be above {low:,.10g}% and at most {high:,.10g}%, not {value:,.10g}%", **values
        )
    else:
        text = message("this must be from {low:,.10g}% to {high:,.10g}%, not {value:,.10g}%", **values)
    raise InputError(as_fraction(text), field)
