"""Clients as the rows of a sheet. Health answers and reminders never leave the program this way."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from quoteapp.common.catalogs import LANGUAGES
from quoteapp.common.errors import InputError
from quoteapp.common.messages import any_of, message
from quoteapp.quoting.application import Person
from quoteapp.quoting.household import MOST_CHILDREN, Household
from quoteapp.sheets.cells import first_few
from quoteapp.sheets.reading import naming
from quoteapp.sheets.records.columns import Parsed, Records, is_missing
from quoteapp.sheets.records.reading import read_records
from quoteapp.sheets.vocabulary import FEMALE_WORD, HEADINGS, MALE_WORD, fold, uses_tobacco
from quoteapp.sheets.writing import Cell
from quoteapp.storage.book.profiles import check_profile
from quoteapp.storage.book.saved import Profile, people_of
from quoteapp.storage.quotes.saved import Client

_PERSON = {
    "name": ("name", "full name", "client", "client name", "nombre completo"),
    "birth date": HEADINGS["birth_date"],
    "sex": HEADINGS["sex"],
    "tobacco": HEADINGS["tobacco"],
}
_FIRST_NAME = ("first name", "given name", "forename", "vorname", "prenom", "nombre")
_LAST_NAME = ("last name", "family name", "surname", "nachname", "nom", "apellidos", "apellido")
_DETAILS = {
    "email": ("email", "email address", "email 1 value", "correo", "courriel"),
    "phone": ("phone", "phone number", "telephone", "tel", "mobile", "mobile phone", "telefon", "telefono"),
    "address": ("address", "home address", "street address", "adresse", "direccion"),
    "state": ("state", "home state", "province"),
    "language": ("language", "sprache", "langue", "idioma"),
    "notes": ("notes", "note", "comments", "notizen", "notas"),
}
_TOTALS = ("total", "totals", "subtotal", "grand total", "summe", "gesamt")
_PARTNER, _CHILDREN = "partner ", [f"child {number} " for number in range(1, MOST_CHILDREN + 1)]


def client_rows(book: Mapping[Client, Profile]) -> list[list[Cell]]:
    """The headings, and a row for each client who has a name."""
    children = max((len(one.household.children) for one in book.values()), default=0)
    others = [prefix + key for prefix in (_PARTNER, *_CHILDREN[:children]) for key in _PERSON]
    rows: list[list[Cell]] = [[heading.capitalize() for heading in (*_PERSON, *_DETAILS, *others)]]
    for client, profile in book.items():
        if client.name:
            own, *partner = people_of(client, profile).adults
            row = [*_cells(own), *(getattr(profile, key) for key in _DETAILS)]
            for person in (partner[0] if partner else None, *profile.household.children):
                row += _cells(person)
            rows.append(row + [None] * (len(rows[0]) - len(row)))
    return rows


def _cells(person: Person | None) -> list[Cell]:
    if person is None:
        return [None] * len(_PERSON)
    tobacco = "yes" if person.tobacco else "no" if person.sex else None
    return [person.name, person.birth_date, person.sex, tobacco]


@dataclass(frozen=True)
class ClientRow:
    """One imported client. `no_tobacco` names those whose tobacco cell says no, as opposed to being blank."""

    row: int
    client: Client
    profile: Profile
    no_tobacco: frozenset[str]


def read_clients(
    path: Path, encoding: str | None = None, day_first: bool | None = None
) -> tuple[list[ClientRow], list[str]]:
    """Read the clients in a text file or workbook, with notes on what was skipped.

    A single bad cell makes it refuse the whole file.
    """
    records = read_records(path, encoding=encoding)
    with naming(path.name):
        reader = _Reader(records, day_first)
        rows = [*reader.rows()]
    notes = [*records.notes]
    if unused := [name for name in records.columns if name not in reader.used]:
        notes.append(message("These columns are not imported: {names}.", names=first_few(unused, 12)))
    return rows, notes


class _Reader:
    def __init__(self, records: Records, day_first: bool | None) -> None:
        self._records = records
        wanted: dict[str, tuple[str, ...]] = _PERSON | _DETAILS | {"first": _FIRST_NAME, "last": _LAST_NAME}
        wanted |= {prefix + key: (prefix + key,) for prefix in (_PARTNER, *_CHILDREN) for key in _PERSON}
        self._headers = {key: found for key, names in wanted.items() if (found := records.find(*names))}
        if "first" in self._headers and "last" not in self._headers and "name" in self._headers:
            self._headers["last"] = self._headers.pop("name")  # As in Vorname and Name.
        if not self._headers.keys() & {"name", "first", "last"}:
            raise InputError(
                message(
                    "it needs a column “Name”, or “First name” and “Last name”; its columns are {listed}",
                    listed=first_few([*records.columns], 40),
                )
            )
        self.used = {*self._headers.values()}
        self._dates: dict[str, Parsed] = {
            key: records.dates(header, day_first)
            for key, header in self._headers.items()
            if key.endswith("birth date")
        }

    def rows(self) -> Iterator[ClientRow]:
        for at, row in enumerate(map(int, self._records.rows)):
            try:
                yield self._client(at, row)
            except InputError as error:
                place = message("row {row}", row=row)
                if column := self._headers.get(error.field):
                    place = message("row {row}, {column}", row=row, column=column)
                raise InputError(message("{place}: {reason}", place=place, reason=error.reason)) from None

    def _text(self, at: int, key: str) -> str:
        if key not in self._headers:
            return ""
        column = self._records.columns[self._headers[key]]
        if at in column.broken:
            raise InputError(column.broken[at], key)
        # An export puts an apostrophe before text that a spreadsheet would take for a formula.
        return re.sub(r"^'(?=[-+=@])", "", column.text(at))

    def _answer(self, at: int, key: str) -> str:
        return "" if is_missing(text := self._text(at, key)) else text

    def _client(self, at: int, row: int) -> ClientRow:
        if at in self._records.overlong:
            raise InputError(self._records.overlong[at])
        name = self._text(at, "name") or f"{self._text(at, 'first')} {self._text(at, 'last')}".strip()
        if not name:
            raise InputError(message("this is missing; every client needs a name"), "name")
        if not any(map(str.isalpha, name)) or fold(name).rstrip(":") in _TOTALS:
            raise InputError(
                message("“{text}” is not a client's name; remove the row", text=name[:40]), "name"
            )
        people = {"": self._person(at, "", name)}
        for prefix in _PARTNER, *_CHILDREN:
            if (person := self._person(at, prefix, self._text(at, f"{prefix}name"))) != Person():
                people[prefix] = person
        details: dict[str, Any] = {key: self._text(at, key) for key in _DETAILS}
        details["language"] = _language(self._answer(at, "language"))
        household = Household(
            adults=tuple(one for prefix, one in people.items() if prefix not in _CHILDREN),
            children=tuple(one for prefix, one in people.items() if prefix in _CHILDREN),
        )
        client, profile = Client(name, people[""].birth_date), Profile(**details, household=household)
        check_profile(client, profile)
        answered = (one for prefix, one in people.items() if self._answer(at, f"{prefix}tobacco"))
        return ClientRow(row, client, profile, frozenset(one.name for one in answered if not one.tobacco))

    def _person(self, at: int, prefix: str, name: str) -> Person:
        born = None
        if dates := self._dates.get(key := f"{prefix}birth date"):
            if at in dates.problems:
                raise InputError(dates.problems[at], key)
            if (born := dates.values[at].item()) is not None and born > date.today():
                raise InputError(message("this must be in the past, not {day}", day=born), key)
        sex, tobacco = self._answer(at, f"{prefix}sex"), self._answer(at, f"{prefix}tobacco")
        female = re.fullmatch(f"f|w|{FEMALE_WORD}", fold(sex))
        if sex and not (female or re.fullmatch(f"m|{MALE_WORD}", fold(sex))):
            raise InputError(
                message("this must be male or female, not “{text}”", text=sex[:40]), f"{prefix}sex"
            )
        if (uses := uses_tobacco(tobacco) if tobacco else False) is None:
            raise InputError(
                message("this must be yes or no, not “{text}”", text=tobacco[:40]), f"{prefix}tobacco"
            )
        return Person(
            name=name, birth_date=born, sex="female" if female else "male" if sex else None, tobacco=uses
        )


def _language(text: str) -> str:
    codes = {fold(name): code for code, name in LANGUAGES.items()} | {code: code for code in LANGUAGES}
    if not text:
        return ""
    if (code := codes.get(re.split("[-_]", fold(text))[0])) is None:
        raise InputError(
            message("this must be {choices}, not “{text}”", choices=any_of(LANGUAGES), text=text[:40]),
            "language",
        )
    return code
