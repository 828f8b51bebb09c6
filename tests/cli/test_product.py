"""`quoteapp product`."""

import json

import pytest

from quoteapp.cli.main import main
from quoteapp.products.catalog import Products

CARD = "Male\nAge,NS,Gold\n30,1.11,2.2\n"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def running(*words, status=0):
        assert main(["product", *words]) == status
        printed = capsys.readouterr()
        return json.loads(printed.out) if "--json" in words else printed.out + printed.err

    return running


def test_list_and_check(run, home):
    (home / "products").mkdir()
    (home / "products" / "broken.toml").write_text("name =")
    assert "Level term (sample)" in run("list")
    assert "broken.toml" in run("list", "--json")["problems"][0]
    assert "Note: A higher amount costs less" in run("check", "sample-rate-card-term")
    assert "not valid TOML" in run("check", str(home / "products" / "broken.toml"), status=2)


def test_export_and_import(run, tmp_path):
    assert "ends in .qproducts" in run("export", "sample-endowment", "sample-whole-life", status=2)
    run("export", "sample-endowment", "sample-whole-life", "all.qproducts")
    assert run("import", "all.qproducts").count("already here") == 2
    run("export", "sample-endowment", "one.toml")
    text = (tmp_path / "one.toml").read_text().replace("sample = true", "valid_days = DAYS")
    for days, options, outcome in (
        ("1", [], "added"),
        ("2", [], "kept both"),
        ("3", ["--replace"], "replaced"),
    ):
        (tmp_path / "one.toml").write_text(text.replace("DAYS", days))
        assert run("import", "one.toml", "--json", *options)["products"][0]["outcome"] == outcome
    assert [one.product.valid_days for one in Products().entries() if not one.bundled] == [3, 2]


def test_a_card_is_shown_asked_about_and_stored_only_on_request(run, tmp_path):
    (tmp_path / "card.csv").write_text(CARD)
    assert "Male, Gold; from age 30: 2.2" in run("card", "card.csv")
    into = ["card", "card.csv", "sample-rate-card-term"]
    assert "(with --term)" in run(*into, status=2)
    assert "(with --per)" in run(*into, "--per", "nan", status=2)
    assert "no class “Gold”" in run(*into, "--term", "20", status=2)
    into += ["--term", "20", "--read", "Gold=Smoker", "--json"]
    assert "“NS” is read as Non-smoker." in run(*into)["notes"]
    assert all(one.bundled for one in Products().entries())
    id = run(*into, "--save")["saved"]
    stored = Products().product(id)
    assert stored.sample
    assert [(one.risk_class, one.rates) for one in stored.rate_card] == [
        ("Non-smoker", (1.11,)),
        ("Smoker", (2.2,)),
    ]
    assert run("check", id, "--json", status=1)["remarks"][0]["fault"]


def test_export_says_when_the_file_holds_a_basis(run):
    said = "holds the whole pricing basis"
    assert said in run("export", "us-fegli-option-b", "sample-endowment", "both.qproducts")
    assert said in run("export", "sample-endowment", "one.toml", "--json")["warnings"][0]
    assert said not in run("export", "us-fegli-option-b", "card.qproducts")
