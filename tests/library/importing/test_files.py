import zipfile

import numpy as np
import pytest
from xlsxwriter import Workbook

from quoteapp.common.errors import InputError
from quoteapp.library.export import export_table
from quoteapp.library.importing.batch import find_sources, read_sources
from quoteapp.library.importing.files import read_file, table_from_file
from quoteapp.library.importing.model import ReadOptions
from quoteapp.sheets.limits import MOST_BYTES

SMALL = "Age,Male,Female\n60,0.01,0.006\n61,0.011,0.007\n62,0.012,0.008\n"


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".xml"])
@pytest.mark.parametrize("id", ["sult", "soa:3291", "soa:1137", "romania-commutation"])
def test_exports_read_back_the_same(library, tmp_path, id, suffix):
    table = library.table(id)
    export_table(table, path := tmp_path / f"out{suffix}")
    back = table_from_file(path, None)
    assert (back.info.name, back.rates.first_age) == (table.info.name, table.rates.first_age)
    np.testing.assert_array_equal(back.rates.qx, table.rates.qx)
    if select := table.rates.select:
        assert back.rates.select.first_age == select.first_age
        np.testing.assert_array_equal(back.rates.select.qx, select.qx)


def test_a_table_is_picked_by_name(tmp_path):
    (path := tmp_path / "two.csv").write_text(SMALL)
    assert table_from_file(path, "male").rates.qx[0] == 0.01
    with pytest.raises(InputError, match="2 tables"):
        table_from_file(path, None)
    with pytest.raises(InputError, match="two, Female"):
        table_from_file(path, "children")


def test_sheets_are_told_apart_and_text_numbers_read(tmp_path):
    with Workbook(path := tmp_path / "book.dat") as book:
        for year in ("2019", "2020"):
            sheet = book.add_worksheet(year)
            sheet.write_column(2, 1, ["Alter", 60, 61, 62])
            sheet.write_column(2, 2, ["qx", "0,01", 0.011, "0,012 "])
    tables = [found.table for found in read_file(path).tables]
    assert [table.info.name for table in tables] == ["book, 2019", "book, 2020"]
    assert tables[1].rates.qx.tolist() == [0.01, 0.011, 0.012]


def test_limits(tmp_path):
    with (large := tmp_path / "large.csv").open("wb") as file:
        file.truncate(MOST_BYTES + 1)
    with zipfile.ZipFile(
        packed := tmp_path / "packed.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as archive:
        archive.write(large, "sheet.xml")
    with Workbook(sparse := tmp_path / "sparse.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, 1)
        sheet.write(20_000, 300, 1)
    for path, reason in (
        (large, "50 MB"),
        (packed, "unpacked"),
        (sparse, "cells"),
        (tmp_path / "no", "opened"),
    ):
        with pytest.raises(InputError, match=reason):
            read_file(path)


def test_folders_and_archives_with_progress(tmp_path):
    (folder := tmp_path / "tables").mkdir()
    (folder / "a.csv").write_text(SMALL)
    with zipfile.ZipFile(folder / "b.zip", "w") as archive:
        archive.writestr("inner/c.csv", SMALL)
        archive.writestr("inner/d.xlsx", b"PK\x03\x04 cut short")
        archive.writestr("__MACOSX/._c.csv", "")
    sources, steps = find_sources([folder]), []
    readings = list(read_sources(sources, ReadOptions(), lambda *step: steps.append(step)))
    assert [(one.source, len(one.tables)) for one in readings] == [("a.csv", 2), ("c.csv", 2), ("d.xlsx", 0)]
    assert "damaged" in readings[2].refused[0]
    assert steps == [(1, 3), (2, 3), (3, 3)]


def test_a_sheet_that_starts_with_a_tag_is_not_taken_for_xml(tmp_path):
    (path := tmp_path / "a.csv").write_text(f"<b>Staff</b>\n{SMALL}")
    assert len(read_file(path).tables) == 2
    path.write_text("<XTbML><ContentClassification>cut sh")
    with pytest.raises(InputError, match="XML is damaged"):
        read_file(path)


def test_a_broken_cell_in_an_untitled_table_is_refused_in_plain_words(tmp_path):
    (path := tmp_path / "a.csv").write_text(SMALL.replace("0.011", "#REF!"))
    assert read_file(path).refused[0].startswith("The table is not read: ")
