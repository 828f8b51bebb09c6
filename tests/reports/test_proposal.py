import json
import random
import re

import pytest
from msgspec.structs import replace

from quoteapp.cli.main import main
from quoteapp.quoting.application import Health
from quoteapp.quoting.household import Household
from quoteapp.quoting.ledger import Illustrated
from quoteapp.quoting.needs import Needs
from quoteapp.quoting.proposals.advice import Advice, needs_of, with_needs
from quoteapp.quoting.record import freeze
from quoteapp.reports import words
from quoteapp.reports.pages import Pages
from quoteapp.reports.proposal.document import proposal_pages
from quoteapp.storage.book.saved import SavedOption, SavedProposal
from quoteapp.storage.settings import DEFAULTS
from quoteapp.storage.work import Work
from tests.quoting.offers import SAMPLES, person, priced
from tests.reports.reading import pdf_pages

ANN = {"name": "Ann <b>Lee", "age": 35, "sex": "female"}
TERM = {"product": "sample-level-term", "amount": 250000, "term": 20, "insured": [ANN]}
ONCE = {"product": "sample-immediate-annuity", "insured": [{"name": "Gran", "age": 70, "sex": "female"}]}
PLAIN = {
    "title": "The Lees",
    "quote_date": "2026-12-19",
    "options": [{"name": "Essential", "applications": [TERM]}],
}


@pytest.fixture
def run(tmp_path, capsys):
    def command(name, fields, *options):
        (path := tmp_path / "given.json").write_text(json.dumps(fields), encoding="utf-8")
        code, printed = main([name, str(path), *options]), capsys.readouterr()
        return printed.err if code else json.loads(printed.out) if "--json" in options else printed.out

    return command


def option(*applications, name="A"):
    return {"name": name, "applications": applications}


def test_each_quote_is_as_the_quote_command_gives_it_and_unlike_sums_are_pointed_out(run):
    given = PLAIN | {"options": [option(TERM, TERM | {"term": 10}), option(TERM, ONCE, name="B")]}
    first, second = run("propose", given, "--json")["options"]
    alone = run("quote", TERM | {"quote_date": "2026-12-19"}, "--json")
    assert first["quotes"][0] | {"number": ""} == alone | {"number": ""}
    for one in (first, second):
        assert one["yearly"] == pytest.approx(sum(quote["yearly"] for quote in one["quotes"]), abs=1e-9)
    assert not first["warnings"] and second["warnings"]
    assert [one["frequency"] for one in second["totals"]] == [12, "single"]
    assert re.search(r"B: \$[\d.]+ a month and \$[\d,.]+ paid once", run("propose", given))


def test_a_household_is_given_once_and_saved_with_its_needs(run):
    household = {"adults": [ANN | {"tobacco": True}], "children": [{"name": "Cy", "age": 4, "sex": "male"}]}
    given = PLAIN | {"household": household, "options": [option(TERM | {"insured": [{"name": ANN["name"]}]})]}
    printed = run("propose", given | {"needs": {ANN["name"]: {"income": 50000}}}, "--json", "--save")
    assert printed["options"][0]["quotes"][0]["insured"][0]["risk_class"] == "Standard Tobacco"
    assert printed["needs"][0]["cover_needed"] == 500_000
    saved = Work().proposal(printed["number"])
    assert float(saved.records[0].offer.yearly) == printed["options"][0]["yearly"]
    run("propose", given, "--save")
    kept = Work().profile(saved.client).household
    assert (kept.children[0].name, needs_of(kept)[0].income) == ("Cy", 50_000)


def test_a_name_is_known_however_its_accents_are_typed(run):
    given = {
        "household": {"adults": [ANN | {"name": "Zo\u00eb"}]},
        "needs": {"Zoe\u0308": {"debts": 900_000}},
        "options": [option(TERM | {"insured": [{"name": "Zoe\u0308"}]})],
    }
    printed = run("propose", given, "--json")
    assert printed["options"][0]["quotes"][0]["application"]["insured"][0]["name"] == "Zo\u00eb"
    assert printed["needs"][0]["cover_needed"] == 900_000


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"options": []}, "options: this must hold from 1 to 4"),
        ({"options": [option(TERM, name=name) for name in "ABCDE"]}, "not 5"),
        ({"options": [option()]}, "options[0].applications: this is empty"),
        ({"options": [option(TERM), option(TERM)]}, "options[1].name: another option"),
        ({"options": [option(TERM, TERM | {"term": 11})]}, "options[0].applications[1].term:"),
        ({"options": [option(5)]}, "options[0].applications[0]"),
        ({"options": [option(TERM | {"product": "none"})]}, "options[0].applications[0].product:"),
        ({"household": {"adults": [ANN | {"age": 36}]}}, "insured[0].age: this differs"),
        ({"household": {"adults": [ANN | {"name": "Bo"}]}}, "insured[0].name: this must be a member"),
        ({"household": {"adults": [ANN, ANN]}}, "household.adults[1].name"),
        ({"needs": {"Bo": {}}}, "needs.Bo: this must be the name"),
        ({"needs": {ANN["name"]: {"interest": 5}}}, "Lee.interest: this must be"),
        ({"recommended": "Best"}, "recommended: this must be Essential"),
        ({"titel": ""}, "titel: there is no such field"),
    ],
)
def test_a_fault_in_the_file_is_named(run, changes, said):
    assert said in run("propose", PLAIN | changes)


def test_the_document_has_every_warning_and_no_health_details_and_its_basis_only_if_asked(
    qapp, run, tmp_path
):
    ill = ANN | {"health": {"illnesses": ["diabetes"], "weight": 123}, "table_rating": "D"}
    given = PLAIN | {
        "options": [
            option(TERM | {"insured": [ill], "riders": {"return_of_premium": True}}),
            option({"product": "sample-whole-life", "insured": [ill]}, name="B"),
        ],
        "needs": {ANN["name"]: {"income": 50000}},
        "recommended": "B",
        "recommendation": "It lasts for <life>.",
    }
    for flags in ((), ("--basis",)):
        printed = run("propose", given, "--json", "--pdf", str(tmp_path / "p.pdf"), *flags)
        text = " ".join(pdf_pages((tmp_path / "p.pdf").read_bytes()))
        warnings = [one for its in printed["options"] for quote in its["quotes"] for one in quote["warnings"]]
        assert len(warnings) > 2 and all(one in text for one in warnings)
        assert not re.search("diabetes|table D|commission|margin|profit", text, re.IGNORECASE)
        assert ("Mortality" in text) == bool(flags)
    order = [
        "The Lees",
        ANN["name"],
        "$500,000",
        "side by side",
        "It lasts for <life>.",
        "Guaranteed cash value",
    ]
    places = [text.index(one) for one in (*order, "Next steps")]
    assert places == sorted(places)


def test_another_scale_stands_only_beside_the_guaranteed_one(qapp):
    record = freeze(priced("whole-life"))
    more = tuple(replace(one, cash_value=one.cash_value + 777_000) for one in record.offer.years)
    offer = replace(record.offer, illustrated=(Illustrated(scale="current", years=more),))
    proposal = SavedProposal.of(
        "", [SavedOption(name="A", records=(replace(record, offer=offer),))], Advice()
    )
    text = " ".join(pdf_pages(proposal_pages(proposal, DEFAULTS).pdf()))
    assert re.search("Cash value, guaranteed Cash value with bonuses, not guaranteed 1 35", text)
    assert re.search(f"{record.offer.years[9].cash_value:,} [^A-Z]*{more[9].cash_value:,}", text)


def lines_by_page(monkeypatch):
    """Collects where each page's text is really drawn, apart from what the layout believes."""
    tops = set()
    monkeypatch.setattr(
        "quoteapp.reports.pages._write",
        lambda _, lines, style, box, __: tops.update(
            (round(box.top() + at * style.leading), style.leading)
            for at, line in enumerate(lines)
            if line.strip()
        ),
    )

    def measure(pages: Pages):
        for strokes in pages._pages:
            tops.clear()
            for stroke in strokes:
                stroke(Brush())
            assert max(top + leading for top, leading in tops) <= pages._height + 60
            yield len({top for top, _ in tops})

    return measure


class Brush:
    def __getattr__(self, name):
        return lambda *_: None


def test_no_page_of_any_proposal_overflows_or_has_only_a_stray_line_or_two(qapp, monkeypatch):
    chance, measure = random.Random(15), lines_by_page(monkeypatch)
    adults = (
        person(name="Ann Lee", sex="female"),
        person(name="Bartholomew Featherstonehaugh-Cholmondeley", age=50),
    )
    referred = replace(adults[1], health=Health(illnesses=("cancer",)))
    names = ("level-term", "whole-life", "endowment", "mortgage-term", "family-income", "deferred-annuity")
    records = [freeze(priced(name, who)) for name in names for who in (adults[0], referred)]
    records += [freeze(priced("level-term", adults[0], amount=100_000 * n)) for n in range(1, 9)]
    for _ in range(25):
        options = [
            SavedOption(
                name="Plan " * chance.choice([1, 9]) + str(at), records=tuple(chance.sample(records, size))
            )
            for at, size in enumerate(chance.choices([1, 1, 2, 3, 9], k=chance.randint(1, 4)))
        ]
        needs = tuple(Needs(income=chance.choice([0, 40_000]), savings=5000) for _ in adults)
        said = "\n".join("Good advice. " * chance.randint(1, 45) for _ in range(chance.choice([0, 1, 2, 9])))
        advice = Advice(
            household=with_needs(Household(adults=adults), needs), recommendation=said, recommended=0
        )
        for paper in ("a4", "letter"):
            pages = proposal_pages(
                SavedProposal.of("The Lees", options, advice), replace(DEFAULTS, paper=paper)
            )
            assert min(measure(pages)) >= 8
            assert all(words.each(one, one.premium) in pages.texts for its in options for one in its.offers)


def test_no_sample_speaks_of_commission_margin_or_profit_even_with_its_basis(qapp):
    records = tuple(freeze(priced(name, person(age=50))) for name in SAMPLES)
    proposal = SavedProposal.of("", [SavedOption(name="All", records=records)], Advice())
    text = " ".join(proposal_pages(proposal, DEFAULTS, basis=True).texts)
    assert "Mortality" in text and not re.findall(r"commission|margin|\bprofit\b", text, re.IGNORECASE)


def test_options_with_the_same_cover_share_a_line_and_each_policy_says_whose_it_is(run, tmp_path, qapp):
    def text(*amounts):
        ann = {"name": "Ann", "birth_date": "1990-07-22", "sex": "female"}
        options = [
            option(TERM | {"insured": [ann], "amount": amount}, name=name)
            for name, amount in zip("ABC", amounts, strict=True)
        ]
        given = PLAIN | {"options": options, "needs": {"Ann": {"income": 50_000}}, "recommended": "C"}
        run("propose", given, "--pdf", str(path := tmp_path / "proposal.pdf"))
        return " ".join(pdf_pages(path.read_bytes()))

    assert "With any option" in text(250_000, 250_000, 250_000)
    mixed = text(250_000, 400_000, 250_000)
    assert "With “A” or “C”" in mixed and "With “B”" in mixed
    assert "Included in “A” and “C”" in mixed and "Included in “B”" in mixed
    assert "A policy for Ann that starts on or after January 22, 2027" in mixed
