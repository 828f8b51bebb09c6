"""The values of a workbook's visible sheets, or of one that is named, with its broken cells marked."""

import io

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from quoteapp.common.errors import InputError
from quoteapp.common.limits import check_count, check_size
from quoteapp.common.messages import joined, message
from quoteapp.sheets.limits import MOST_BYTES, MOST_PARTS, check_cells, opened_zip
from quoteapp.sheets.workbooks.ods import survey_ods
from quoteapp.sheets.workbooks.survey import UNPACKED, Survey, damaged
from quoteapp.sheets.workbooks.xls import survey_xls
from quoteapp.sheets.workbooks.xlsx import survey_xlsx, without_newer_errors

Rows = list[list[object]]


def workbook_values(data: bytes, sheet: str | None, *, packed: bool) -> tuple[dict[str, Rows], list[str]]:
    """Return the rows of each sheet, and the hidden sheets skipped. A `packed` workbook is an xlsx or ods."""
    try:
        survey, data = _survey_packed(data) if packed else (survey_xls(data), data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = book.sheet_names
        hidden = [one.name for one in book.sheets_metadata if one.visible != SheetVisibleEnum.Visible]
        broken = survey.broken if packed else {names[int(at)]: its for at, its in survey.broken.items()}
        if not broken.keys() <= {*names}:
            raise damaged()
        sheets, cells = {}, 0
        for name in _chosen(names, hidden, sheet):
            found = book.get_sheet_by_name(name)
            last_row, last_column = found.end or (0, 0)
            check_cells(cells := cells + (last_row + 1) * (last_column + 1))
            rows: Rows = [[*row] for row in found.to_python(skip_empty_area=False)]
            sheets[name] = _marked(rows, broken.get(name, {}))
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # A panic in calamine is no Exception.
        raise damaged() from None
    return sheets, [] if sheet else hidden


def _survey_packed(data: bytes) -> tuple[Survey, bytes]:
    """The survey, and the workbook in a form that calamine reads."""
    with opened_zip(data) as archive:
        names = archive.namelist()
        check_count(len(names), MOST_PARTS, message("parts"))
        check_size(sum(member.file_size for member in archive.infolist()), MOST_BYTES, UNPACKED)
        if "xl/workbook.bin" in names:
            raise InputError(message("it is a binary workbook (xlsb); save it as xlsx"))
        if "content.xml" in names:
            return survey_ods(archive), data
        survey = survey_xlsx(archive)
        return survey, without_newer_errors(archive) if survey.broken else data


def _chosen(names: list[str], hidden: list[str], sheet: str | None) -> list[str]:
    if sheet:
        if chosen := [name for name in names if name.strip().casefold() == sheet.strip().casefold()]:
            return [sheet] if sheet in chosen else chosen[:1]
        raise InputError(
            message("it has no sheet “{sheet}”; it has {names}", sheet=sheet, names=joined(names))
        )
    if hidden and len(hidden) == len(names):
        raise InputError(
            message("all its sheets are hidden; unhide or name one of {names}", names=joined(names))
        )
    return [name for name in names if name not in hidden]


def _marked(rows: Rows, broken: dict[tuple[int, int], str]) -> Rows:
    for (row, column), text in broken.items():
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = text
    return rows
