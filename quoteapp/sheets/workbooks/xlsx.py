"""Surveys an Excel workbook in the xlsx format."""

import io
import re
from zipfile import ZipFile

from quoteapp.common.limits import check_count
from quoteapp.sheets.cells import NO_VALUE, column_number
from quoteapp.sheets.limits import MOST_SHEETS, SHEETS, member_bytes
from quoteapp.sheets.workbooks.survey import Attributes, Survey, XmlPart

_NEWER_ERROR = re.compile(rb"(<(?:\w+:)?v>)#(?!N/A<|REF!|DIV/0!|VALUE!|NAME\?|NUM!|NULL!)[^<]{0,30}(?=</)")


def survey_xlsx(archive: ZipFile) -> Survey:
    members = {one.filename.replace("\\", "/").lower(): one for one in archive.infolist()}

    def elements(path: str, wanted: str) -> list[Attributes]:
        found = []

        def start(name: str, attributes: Attributes) -> None:
            if name == wanted:
                found.append({key.rpartition(":")[2]: value for key, value in attributes.items()})

        XmlPart().parse(member_bytes(archive, members[path]), start)
        return found

    sheets = elements("xl/workbook.xml", "sheet")
    check_count(len(sheets), MOST_SHEETS, SHEETS)
    targets = {one["Id"]: one["Target"] for one in elements("xl/_rels/workbook.xml.rels", "Relationship")}
    survey = Survey()
    for sheet in sheets:
        survey.begin_sheet(sheet["name"])
        path = "xl/" + targets.get(sheet.get("id", ""), "").lower().removeprefix("/").removeprefix("xl/")
        # Each part is taken once, so that many names for one large sheet cannot multiply the work.
        if path != "xl/":
            _Worksheet(survey).read(member_bytes(archive, members.pop(path)))
    return survey


def without_newer_errors(archive: ZipFile) -> bytes:
    """Return the workbook with #N/A in place of errors such as #SPILL!, which calamine cannot read."""
    with ZipFile(data := io.BytesIO(), "w") as copy:
        for name, member in {one.filename: one for one in archive.infolist()}.items():
            copy.writestr(name, _NEWER_ERROR.sub(rb"\1#N/A", member_bytes(archive, member)))
    return data.getvalue()


class _Worksheet:
    """Surveys one sheet. A row or cell that has no address follows the one before it."""

    def __init__(self, survey: Survey) -> None:
        self._survey, self._xml = survey, XmlPart()
        self._row = self._column = -1
        self._type, self._has_formula = "", False
        self._value: str | None = None

    def read(self, data: bytes) -> None:
        self._xml.parse(data, self._start, self._end)

    def _start(self, name: str, attributes: Attributes) -> None:
        if name == "c":
            if reference := attributes.get("r"):
                letters = reference.rstrip("0123456789")
                self._row, self._column = int(reference[len(letters) :]) - 1, column_number(letters[:7])
            else:
                self._column += 1
            self._type, self._has_formula, self._value = attributes.get("t", "n"), False, None
        elif name == "v":
            self._value = ""
            if self._has_formula or self._type == "e":
                self._xml.gather()
        elif name == "f":
            self._has_formula = True
        elif name == "is":
            self._type, self._value = "str", ""
        elif name == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1

    def _end(self, name: str) -> None:
        if name == "v" and (self._has_formula or self._type == "e"):
            self._value = self._xml.gathered()
        elif name == "c":
            # Only a formula that gives text can have stored an empty result.
            stored = self._value or (self._value is not None and self._type == "str")
            if self._type == "e":
                self._survey.add_broken(self._row, self._column, self._value or "")
            elif self._has_formula and not stored:
                self._survey.add_broken(self._row, self._column, NO_VALUE)
            elif self._value is not None:
                self._survey.reach(self._row, self._column)
