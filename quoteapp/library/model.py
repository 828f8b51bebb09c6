"""What the library holds: tables and improvement scales, each with a description."""

from dataclasses import dataclass
from typing import Literal

import msgspec

from quoteapp.actuarial.life_table import ImprovementScale, LifeTable

Sex = Literal["male", "female", "unisex", "unknown"]
Smoker = Literal["nonsmoker", "smoker", "any"]
AgeBasis = Literal["nearest", "last", "exact", "unknown"]


class TableInfo(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """Where a table or scale comes from, and whom it describes.

    Tables of one `family` differ only in `sex` and `smoker`. `id` is empty until it is stored.
    `base_year` is the calendar year that the rates describe, where an improvement scale needs one.
    """

    name: str
    id: str = ""
    source: str = ""
    country: str = ""
    sex: Sex = "unknown"
    smoker: Smoker = "any"
    age_basis: AgeBasis = "unknown"
    family: str = ""
    soa_number: int | None = None
    base_year: int | None = None
    interpolated: bool = False
    notes: str = ""


@dataclass(frozen=True)
class Table:
    info: TableInfo
    rates: LifeTable


@dataclass(frozen=True)
class Scale:
    info: TableInfo
    rates: ImprovementScale


@dataclass(frozen=True)
class Entry:
    """A line of the library's list: enough to show and search without loading the rates."""

    info: TableInfo
    first_age: int
    last_age: int
    select_period: int
    bundled: bool


@dataclass(frozen=True)
class Finding:
    """A suspect age. `likely` is the value that `column` probably should have there.

    `rates` holds each age whose q follows from that value, with that q.
    """

    age: int | None
    message: str
    column: str = "qx"
    likely: float | None = None
    rates: tuple[tuple[int, float], ...] = ()
