import shutil
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from quoteapp.actuarial.life_table import LifeTable
from quoteapp.common.errors import InputError
from quoteapp.library.catalog import Library
from quoteapp.library.model import Table, TableInfo
from quoteapp.library.search import matching
from quoteapp.library.table_file import TableFile

SAMPLES = Path(__file__).parent / "samples"


def own(name="Our table", qx=(0.01, 0.02, 1.0), **info):
    return Table(TableInfo(name=name, **info), LifeTable(40, np.array(qx)))


def stored(library, home):
    id = library.add(own()).info.id
    return id, home / "tables" / f"{id}.txt"


def test_every_bundled_table_loads_and_is_described(library):
    assert (len(library.entries()), len(library.scale_entries()), library.problems()) == (58, 2, ())
    for entry in library.entries():
        library.table(entry.info.id).rates.validate()
        assert entry.info.source and entry.info.family
        assert "unknown" not in (entry.info.sex, entry.info.age_basis)
    assert len({(e.info.family, e.info.sex, e.info.smoker) for e in library.entries()}) == 58
    assert library.table("soa:2585").info.base_year == 2012
    assert library.scale("soa:2583").rates.rates[65, 0] == 0.015


@pytest.mark.parametrize(
    ("id", "a", "b", "c", "ages"),
    [("sult", 0.00022, 2.7e-6, 1.124, (20, 131)), ("ilt", 0.0007, 0.00005, 10**0.04, (13, 141))],
)
def test_exam_tables_follow_makehams_law_at_every_age(library, id, a, b, c, ages):
    rates = library.table(id).rates
    assert rates.first_age == ages[0]
    expected = -np.expm1(-a - b * c ** np.arange(*ages) * (c - 1) / np.log(c))
    np.testing.assert_allclose(rates.qx, expected, rtol=1e-13)


def test_romanian_tables_of_cristea_and_mitu(library):
    printed = library.table("romania-commutation").rates
    alive = printed.radix * np.cumprod(np.append(1, 1 - printed.qx))
    assert alive[[0, 40 - 10, 69 - 10, 100 - 10]] == pytest.approx([96458, 91128, 51775, 0], abs=1e-7)
    mended = library.table("romania-1990-92").rates
    alive = mended.radix * np.cumprod(np.append(1, 1 - mended.qx))
    # Each printed rate has five decimals, which can move the survivors by half a life a year.
    for age, survivors in {0: 100_000, 6: 96970, 13: 96639}.items():
        assert alive[age] == pytest.approx(survivors, abs=age / 2)
    assert (mended.last_age, mended.qx[-1]) == (100, 0.56771)


@pytest.mark.parametrize(
    ("start", "change", "expected"),
    [
        (3291, {"sex": "female"}, 3292),
        (3291, {"smoker": "smoker"}, 3293),
        (3295, {"smoker": "any", "sex": "female"}, 3290),
        (3300, {"smoker": "smoker"}, 3305),
        (3309, {"sex": "female"}, 3312),
        (3299, {"smoker": "smoker"}, None),
        (41, {"sex": "female"}, 35),
        (42, {"smoker": "smoker"}, None),
        (5, {"sex": "male"}, 5),
        (2583, {"sex": "female"}, 2584),
    ],
)
def test_a_sibling_differs_only_in_sex_or_smoker_class(library, start, change, expected):
    found = library.sibling(f"soa:{start}", **change)
    assert (found and found.info.soa_number) == expected


def test_own_tables_are_siblings_only_within_a_named_family_and_without_doubt(library):
    alone = library.add(own(sex="male")).info.id
    library.add(own(sex="female"))
    assert library.sibling(alone, sex="female") is None
    man = library.add(own("M", sex="male", family="Ours")).info.id
    woman = library.add(own("F", sex="female", family="Ours"))
    assert library.sibling(man, sex="female") == woman
    library.add(own("F again", sex="female", family="Ours"))
    assert library.sibling(man, sex="female") is None


def test_search_matches_the_starts_of_words(library):
    def ids(text):
        return {entry.info.id for entry in matching(library.entries(), text)}

    assert ids("1980 male") == {"soa:41", "soa:42"}
    assert ids("2001 cso female non-smoker") == {"soa:1140"}
    assert ids("soa:3291") == {"soa:3291"}
    assert ids("ROMÂNIA 1990") == {"romania-1990-92"}
    assert len(ids("")) == 58


def test_search_puts_a_match_in_the_name_first(library):
    for name in ("Table 1 Andorra", "Table 1b. All", "Table 1a. Males"):
        library.add(own(name))
    names = [entry.info.name for entry in matching(library.entries(), "1a")]
    assert names[:2] == ["Table 1a. Males", "Table 1 Andorra"] and len(names) > 3


def test_a_table_added_twice_is_stored_once_and_can_be_removed(library, home):
    id, path = stored(library, home)
    assert Library(home).add(own(source="again")).info.id == id
    assert list(path.parent.iterdir()) == [path]
    assert Library(home).table(id).rates.qx.tolist() == [0.01, 0.02, 1.0]
    assert library.add(own(qx=[0.5])).info.id != id
    library.remove(id)
    assert not path.exists()
    with pytest.raises(InputError, match="no table"):
        library.table(id)


def test_an_soa_number_finds_an_imported_table_but_never_replaces_a_bundled_one(library):
    first = library.add(own(soa_number=17))
    assert library.table("soa:17").info == first.info
    library.add(own(soa_number=5))
    assert library.table("soa:5").rates.qx[0] == 0.00708
    bundled = library.table("soa:5")
    assert library.add(Table(replace(bundled.info, name="As published"), bundled.rates)).bundled
    library.add(own(qx=[0.5], soa_number=17))
    with pytest.raises(InputError, match=f"several tables.*{first.info.id}"):
        library.table("soa:17")


def test_what_cannot_be_done_is_refused(library):
    for action, message in [
        (lambda: library.remove("sult"), "only your own"),
        (lambda: library.table("soa:2583"), "improvement scale"),
        (lambda: library.scale("sult"), "is a mortality table"),
        (lambda: library.add(own(qx=[0.1, 1.2])), "age 41"),
        (lambda: library.add(own(" ")), "needs a name"),
    ]:
        with pytest.raises(InputError, match=message):
            action()


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data.replace(b"41 0.02", b"41 0.03"),
        lambda data: data[:-8],
        lambda data: data[:30],
        lambda data: b"",
        lambda data: b"\xff\xfe\x00",
    ],
)
def test_a_damaged_file_is_reported_and_importing_again_mends_it(library, home, damage):
    id, path = stored(library, home)
    path.write_bytes(damage(path.read_bytes()))
    later = Library(home)
    assert len(later.entries()) == 58
    assert [path.name in problem for problem in later.problems()] == [True]
    for reader in (library, later):
        with pytest.raises(InputError, match="cannot be used"):
            reader.table(id)
    later.add(own())
    assert (later.problems(), later.table(id).rates.qx[1]) == ((), 0.02)


def test_a_newer_file_is_left_untouched(library, home):
    id, path = stored(library, home)
    newer = path.read_bytes().replace(b'"version": 1', b'"version": 2, "more": 1')
    path.write_bytes(newer)
    later = Library(home)
    for action in (lambda: later.table(id), lambda: later.add(own()), lambda: later.remove(id)):
        with pytest.raises(InputError, match="version 2"):
            action()
    assert path.read_bytes() == newer


def test_files_of_version_1_still_read(library, home):
    (home / "tables").mkdir()
    shutil.copy(SAMPLES / "scale-version-1.txt", home / "tables")
    lines = (SAMPLES / "table-version-1.txt").read_bytes().splitlines()
    (home / "tables" / "from-windows.txt").write_bytes(b"\r\n".join(lines))
    table, scale = library.table("from-windows"), library.scale("scale-version-1").rates
    assert (table.info.sex, table.rates.radix) == ("female", 1000)
    assert table.rates.rates_from(40).tolist() == [0.001, 0.0015, 0.003, 1]
    assert table.rates.rates_from(41).tolist() == [0.0012, 0.003, 1]
    assert (scale.first_age, scale.first_year, scale.rates.tolist()) == (
        60,
        2020,
        [[0.01, 0.02], [-0.005, 0]],
    )


def test_adding_reads_no_file_again_and_listing_parses_no_rates(library, home, monkeypatch):
    library.entries()
    monkeypatch.setattr(TableFile, "item", lambda *_: pytest.fail("rates were parsed"))
    with monkeypatch.context() as patch:
        patch.setattr(TableFile, "decode", lambda *_: pytest.fail("a file was read again"))
        for number in range(5):
            library.add(own(f"Table {number}"))
    assert len(Library(home).entries()) == 63


@given(st.text(min_size=1), st.lists(st.floats(0, 1), min_size=1, max_size=20))
def test_any_name_and_rates_survive_the_file(name, qx):
    file = TableFile.decode(TableFile.of(own(name, qx)).encode())
    assert (file.heading.info.name, file.item(file.heading.info).rates.qx.tolist()) == (name, qx)
