import json

from msgspec.structs import replace

from quoteapp.cli.main import main
from quoteapp.library.catalog import Library
from quoteapp.library.model import Table


def test_list_shows_tables_and_scales_and_reports_damage(home, capsys):
    (home / "tables").mkdir()
    (home / "tables" / "broken.txt").write_text("{")
    assert main(["table", "list"]) == 0
    printed = capsys.readouterr()
    assert "2017 CSO Male Nonsmoker, ANB" in printed.out and "improvement scale" in printed.out
    assert "broken.txt" in printed.err
    assert main(["table", "list", "1958", "male", "--json"]) == 0
    listed = json.loads(capsys.readouterr().out)
    assert [(t["id"], t["last_age"], t["bundled"]) for t in listed["tables"]] == [("soa:5", 99, True)]
    assert main(["table", "remove", "broken"]) == 0
    assert Library(home).problems() == ()


def test_export_writes_the_file(tmp_path, capsys):
    assert main(["table", "export", "soa:5", str(tmp_path / "out.csv"), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["id"] == "soa:5"
    assert b"\n0,0.00708" in (tmp_path / "out.csv").read_bytes()


def test_only_own_tables_can_be_removed(library, home, capsys):
    sult = library.table("sult")
    id = library.add(Table(replace(sult.info, name="Copy"), sult.rates)).info.id
    assert main(["table", "remove", id]) == 0
    assert all(entry.bundled for entry in Library(home).entries())
    assert main(["table", "remove", "sult"]) == 2
    assert "only your own" in capsys.readouterr().err
