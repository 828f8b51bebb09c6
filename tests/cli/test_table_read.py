import json
import math
import re
from pathlib import Path

import pytest

from quoteapp.cli.main import main
from quoteapp.library.catalog import Library

PUBLISHED = Path(__file__).parents[3] / "shared" / "tables"
EXPECTED = PUBLISHED / "expected.json"


def run(capsys, *arguments):
    assert main(["table", *map(str, arguments), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def rate(table, age, duration):
    part = table if duration is None else table["select"]
    if part is None or not 0 <= age - part["first_age"] < len(part["qx"]):
        return None
    found = part["qx"][age - part["first_age"]]
    return found if duration is None else found[duration]


def is_meant(table, which):
    sex = re.match(r"(fe)?male\b(?!,)", which)
    marks = re.findall(r"\b(?:19|20)\d\d\b|AM92|Employee|Healthy Annuitant", which)
    return (not sex or table["sex"] == sex[0]) and all(mark in table["name"] for mark in marks)


@pytest.mark.skipif(not EXPECTED.exists(), reason="the publishers' files are not here")
@pytest.mark.parametrize(
    "entry",
    json.loads(EXPECTED.read_text("utf-8")) if EXPECTED.exists() else [],
    ids=lambda entry: entry["file"],
)
def test_published_tables(capsys, entry):
    read = run(capsys, "read", PUBLISHED / entry["file"])
    tables = read["tables"]
    assert len({table["name"] for table in tables}) == len(tables)
    assert bool(tables) != ("no_tables" in entry)
    assert bool(read["scales"]) == ("no_tables" in entry)
    for spot in entry["rates"]:
        meant = [table for table in tables if is_meant(table, spot.get("which", ""))]
        # Where the working is given, it is exact; one of the printed figures is cut short, not rounded.
        working = re.search(r"1-(\d+)/(\d+)", spot.get("which", ""))
        wanted = 1 - int(working[1]) / int(working[2]) if working else spot["qx"]
        assert pytest.approx(wanted, abs=5e-9) in [rate(t, spot["age"], spot.get("duration")) for t in meant]
    for band in entry.get("abridged", []):
        survival = math.prod(1 - rate(tables[0], band["age"] + year, None) for year in range(band["years"]))
        assert 1 - survival == pytest.approx(band["nqx"])
    for age in entry.get("warns_near", []):
        assert age in [warning["age"] for warning in tables[0]["warnings"]]


def test_a_doubt_names_its_option_and_import_stores(capsys, tmp_path):
    (path := tmp_path / "rates.csv").write_text("Age;qx per 1000\n60;8,123\n61;9,001\n62;9,950\n")
    assert main(["table", "import", str(path)]) == 2
    assert "--decimal point|comma" in capsys.readouterr().err
    before = len(Library().entries())
    assert run(capsys, "read", path, "--decimal", "comma")["tables"][0]["qx"] == [0.008123, 0.009001, 0.00995]
    assert len(Library().entries()) == before
    (stored,) = run(capsys, "import", path, "--decimal", "comma")["imported"]
    assert Library().table(stored["id"]).rates.qx[0] == 0.008123


def test_a_gap_is_shown_but_not_imported(capsys, tmp_path):
    (path := tmp_path / "gap.csv").write_text("Age,qx\n60,0.01\n61,0.011\n63,0.013\n64,0.014\n")
    assert run(capsys, "read", path)["tables"][0]["qx"] == [0.01, 0.011, None, 0.013, 0.014]
    assert main(["table", "read", str(path)]) == 0
    assert "Warning" in capsys.readouterr().out
    assert main(["table", "import", str(path)]) == 2
    assert "age 62" in capsys.readouterr().err
