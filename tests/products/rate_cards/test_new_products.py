"""Products made from a card alone. The cards are made up, and the premiums are worked by hand."""

import json

import pytest

from quoteapp.cli.main import main
from quoteapp.common.errors import InputError
from quoteapp.products.catalog import Products
from quoteapp.products.editing.text import rewritten, written
from quoteapp.products.product_file import read_product
from quoteapp.products.rate_cards.card import cards_of
from quoteapp.products.rate_cards.changes import changes
from quoteapp.products.rate_cards.guessing.proposing import Told, propose
from quoteapp.products.rate_cards.importing import by_kept_layout, by_layout, by_proposal
from quoteapp.products.rate_cards.new_product import name_for, new_product
from quoteapp.products.rate_cards.placing import with_card
from quoteapp.products.rate_cards.read_back import read_back
from quoteapp.products.rate_cards.subject import CARD
from quoteapp.quoting.application import parse_application
from quoteapp.quoting.quotation import quotation
from quoteapp.quoting.review.plausibility import compare
from quoteapp.sheets.layouts.document import layout_as_json, layout_from_json
from quoteapp.sheets.layouts.reading import apply_layout
from quoteapp.sheets.reading import read_book

TERM = (
    "Acme 20-year term life, 2026\nAnnual premium per $1000\n\nAge;Male;Female\n40;1.50;1.20\n41;1.60;1.30\n"
)
FACTORS = "Modal factors: Semi-annual .51, Quarterly .26, Monthly EFT .0875."


def book(text):
    return read_book(text.encode())


def card(text):
    return by_proposal(book(text), Told()).cards[0]


def premium(product, library, age=40, sex="male", tobacco=False, risk_class=None, **fields):
    person = {"age": age, "sex": sex, "tobacco": tobacco, "risk_class": risk_class}
    asked = parse_application({"product": "p", "quote_date": "2026-12-19", "insured": [person], **fields})
    return float(quotation(product, asked, library).offer.premium)


SETTLED = {
    "ages across": (
        "Group term life\nMonthly rates per $1000, by attained age\n\n;Under 30;30-39;40-49\n"
        "Non-smoker;0.05;0.08;0.15\nSmoker;0.09;0.14;0.30\n",
        {"tobacco": True},
        30,
    ),
    "several frequencies": (
        "Whole life\nPremium per"
        " 1000\n\nAge;Yearly;Half-yearly;Quarterly;Monthly\n40;20.00;10.20;5.15;1.75\n",
        {"frequency": 4},
        515,
    ),
    "frequencies over sexes": (
        "10-year term insurance, rates per 1000\n;Annual;;Monthly;\nAge;M;F;M;F\n40;2.00;1.50;0.18;0.14\n",
        {"frequency": 12, "sex": "female"},
        14,
    ),
    "per 100": ("Whole of life assurance\nWeekly premium per £100 of cover\nAge;Rate\n40;0.04\n", {}, 40),
    "payroll deductions": (
        "Voluntary term life\nSemi-monthly payroll deductions. Rates increase with age\n\n"
        "Coverage;<35;35-39;40-44\n$50,000;$1.50;$2.25;$3.10\n$100,000;$3.00;$4.50;$6.20\n",
        {"frequency": 24},
        6.2,
    ),
    "a fee and modal factors": (
        TERM + f"\n* Add a $60 annual policy fee. {FACTORS}\nForm HM-T20 (01/26)\n",
        {"frequency": 12},
        18.38,
    ),
    "modal factors alone": (TERM + f"\n{FACTORS}\n", {"frequency": 2}, 76.5),
    "a footnoted fee": (TERM + "\n* Add a $60 annual policy fee\n", {}, 210),
    "German": (
        "Risikolebensversicherung\nMonatsbeitrag je 10.000 € Versicherungssumme\n\n"
        ";Laufzeit 10 Jahre;;Laufzeit 20 Jahre;\nEintrittsalter;Nichtraucher;Raucher;Nichtraucher;Raucher\n"
        "40;1,10;2,60;1,75;4,20\n",
        {"term": 20, "tobacco": True},
        42,
    ),
    "French": (
        "Assurance temporaire décès, durée 10 ans\nCotisation annuelle pour 10 000 € de capital\n\n"
        "Âge à l'adhésion;Non-fumeur;Fumeur\n40;21,50;38,00\n",
        {},
        215,
    ),
    "classes that name tobacco": (
        "Level term, 20 years\nAnnual rates per $1000\nMale\n"
        "Issue age;Preferred Non-Tobacco;Standard Non-Tobacco;Standard Tobacco\n40;1.10;1.90;4.50\n",
        {"tobacco": True},
        450,
    ),
    "premium terms": (
        "Whole life plan\nYearly premium per 1000 sum assured\nAge;Premium paying term;\n;10 years;20 years\n"
        "40;45.00;26.50\n",
        {"pay": 20},
        2650,
    ),
    "a list": (
        "Term life insurance\nSex;Smoker;Age;Term;Face amount;Monthly premium\nM;N;40;20;100000;15.40\n"
        "M;N;40;20;250000;28.75\nM;Y;40;20;100000;48.00\n",
        {"amount": 250_000},
        28.75,
    ),
    "an amount over each grid": (
        "20-year term life, monthly premiums\n\n$100,000\nAge;Male;Female\n40;15.00;13.00\n\n"
        "$250,000\nAge;Male;Female\n40;27.00;23.00\n",
        {"amount": 250_000},
        27,
    ),
    "a single premium": ("15-year endowment\nSingle premium per 1000\nAge;Rate\n40;655.00\n", {}, 65_500),
}


@pytest.mark.parametrize(("text", "asked", "expected"), SETTLED.values(), ids=SETTLED)
def test_a_card_that_settles_everything_makes_a_product_that_quotes(library, text, asked, expected):
    read = card(text)
    product = read_product(written(new_product(read, "P")))
    assert premium(product, library, **{"amount": 100_000} | asked) == expected
    assert premium(product, library) > 0
    assert compare(read, library).warnings == ()
    layout = layout_from_json(json.loads(json.dumps(layout_as_json(read.applied.layout))), CARD)
    assert by_layout(book(text), layout).cards[0].rates == read.rates
    assert by_kept_layout(book(f"\n\n{text}"), product, "rate_card").cards[0].rates == read.rates


@pytest.mark.parametrize(
    ("text", "about"),
    [
        (TERM.replace("term life", "cover"), "kind"),
        (TERM.replace("20-year term", "20-year decreasing term"), "kind"),
        (TERM.replace(" per $1000", ""), "per"),
        (TERM.replace("per $1000", "per unit"), "per"),
        (TERM.replace("per $1000", "for $250,000"), "per"),
        (TERM.replace("Annual premium", "Cost per pay period"), "frequency"),
        (TERM.replace("$1000", "$1000, payable monthly"), "frequency"),
        (TERM.replace("20-year ", ""), "term"),
        (TERM + "Premiums increase with age\n", "ages"),
        (TERM.replace("$1000", "¥1000"), "currency"),
        (TERM.replace("Female", "Gold"), "heading"),
        (TERM.replace("Female", "$100,000 $249,999"), "heading"),
        (TERM.replace("Male;Female", "Employee;Spouse"), "plan"),
        (TERM + "\nPlan B\nAge;Male;Female\n42;2.50;2.20\n", "plan"),
        (TERM + "A policy fee of $5 a month applies\n", "policy_fee"),
        (TERM.replace("\n\n", "\nPolicy fee;60\n\n"), "policy_fee"),
        (TERM + "Modal factors: Monthly EFT .0875, Monthly .09\n", "remark"),
        (TERM + "Modal factors: Quarterly .026\n", "remark"),
        (TERM + f"{FACTORS} Add $2 to each instalment\n", "remark"),
        (TERM + "Not available in NY\n", "remark"),
        (TERM + "Smokers pay 50% more\n", "remark"),
        (TERM + "Rates are for non-smokers\n", "remark"),
        (TERM.replace("$1000", "$1000 (in cents)"), "remark"),
        (TERM.replace("Acme", "Acme spouse"), "remark"),
        (TERM.replace("Annual", "Bi-monthly"), "frequency"),
        (TERM.replace("\n\n", "\nNot available to smokers\n"), "remark"),
        (TERM.replace("\n\n", "\nFemale rates are male rates three years back\n"), "remark"),
        (TERM.replace("20-year ", "").replace("\n\n", "\nConvertible to age 70\n"), "term"),
        (TERM.replace("20-year term", "limited payment whole"), "remark"),
        (TERM.replace("20-year term life", "whole life (20 years)"), "pay"),
        (TERM + "Children;0.20;0.20\n", "left_out"),
        (TERM.replace("20-year ", "").replace("Male;Female", "55;60"), "numbers"),
        ("Immediate annuity, per $1000\nAge;Male\n65;5.90\n", "figure"),
    ],
)
def test_what_the_words_leave_open_is_asked(text, about):
    assert about in {question.about for question in propose(book(text)).questions}


@pytest.mark.parametrize(
    ("text", "answers", "sentence"),
    [
        (
            "Age;55;60\n40;3.5;2.5\n",
            {"kind": "whole_life", "numbers": "to pay", "per": 1000, "frequency": 12},
            "A person of 40 pays 3.50 a month for 1,000, premium term to age 55: cell B2",
        ),
        (
            TERM.replace("Male;", "Herren;"),
            {"heading": "male"},
            "A man of 40 pays 1.50 a year for 1,000, term 20 years: cell B5",
        ),
        (
            TERM.replace("20-year term life", "whole life (20 years)"),
            {"pay": "pay"},
            "A man of 40 pays 1.50 a year for 1,000, premium term 20 years: cell B5",
        ),
    ],
)
def test_answers_change_the_layout(text, answers, sentence):
    proposal = propose(book(text))
    while proposal.questions:
        question = proposal.questions[0]
        choice = next(one for one in question.choices if one.value == answers[question.about])
        proposal = proposal.answered(question, choice)
    (read,) = cards_of(apply_layout(proposal.layout, book(text), CARD))
    assert read_back(read.figures[0]) == sentence
    assert new_product(read, "P").rate_card


def test_two_plans_make_two_products_and_each_keeps_its_own_part(library):
    text = (
        "10-year term life, yearly rates per"
        " 1000\nPlan;Age;Rate\nBasic;40;1.5\nExtended;40;2.5\nBasic;41;1.6\n"
    )
    proposal = propose(book(text))
    (question,) = proposal.questions
    each = next(choice for choice in question.choices if choice.value == "each")
    cards = cards_of(apply_layout(proposal.answered(question, each).layout, book(text), CARD))
    products = [new_product(one, one.plan) for one in cards]
    assert {one.name: premium(one, library) for one in products} == {"Basic": 150, "Extended": 250}
    later = by_kept_layout(book(text.replace("2.5", "2.6") + "Extended;41;2.7\n"), products[1], "rate_card")
    assert [run.rates for one in later.cards for run in one.rates] == [(2.6, 2.7)]


def test_next_years_sheet_imports_in_one_step_and_shows_what_changed():
    product = new_product(card(TERM), "P")
    product = read_product(rewritten(written(product), product))
    later = "Acme Mutual\n" + TERM.replace("2026", "2027").replace("1.50", "1.65") + "42;1.70;1.40\n"
    imported = by_kept_layout(book(later), product, "rate_card")
    assert "moved" in imported.notes[0]
    after = with_card(product, imported.cards[0], fit=True)
    assert [*changes(product, after, imported.cards[0])] == [
        "1 figure rises, by 10.0%.",
        "2 rates are new.",
        "The product will be for ages 40 to 42.",
    ]


@pytest.mark.parametrize(
    "text",
    [
        TERM.replace("Annual", "Monthly"),
        TERM.replace("$1000", "$2000"),
        TERM.replace("Male;Female", "Female;Male"),
        TERM + "Add a fee of $30\n",
        TERM + "\nSmokers\nAge;Male;Female\n40;3.50;3.20\n",
    ],
)
def test_a_kept_layout_is_not_used_on_a_sheet_that_says_something_else(text):
    assert by_kept_layout(book(text), new_product(card(TERM), "P"), "rate_card") is None


def test_a_figure_is_read_back_and_a_wrong_unit_is_flagged(library):
    sound = card("Whole life, non-smoker\nMonthly premiums\nAge;Sex;$10,000;$25,000\n40;F;23.75;55.00\n")
    assert read_back(sound.figures[0]) == "A woman of 40, non-smoker, pays 23.75 a month for 10,000: cell C4"
    for wrong in (TERM.replace("$1000", "$100,000"), TERM.replace("Annual", "Weekly")):
        assert len(compare(card(wrong), library).far_out) == 4
    slipped = compare(card(TERM.replace("1.60", "16.0") + "42;1.70;1.40\n"), library)
    assert [one.place.address for one in slipped.far_out] == ["B6"]


@pytest.mark.parametrize("into", ["renewal_card", "spouse_card"])
def test_a_card_goes_in_beside_the_main_one(into):
    product = new_product(card(TERM), "P")
    after = with_card(
        product, card("Term life\nAttained age;Yearly rate per 1000\n40;3.00\n41;1.60\n"), into=into
    )
    assert (after.rate_card, getattr(after, into)[0].rates) == (product.rate_card, (3, 1.6))
    assert [one.card for one in after.card_layouts] == ["rate_card", into]


def test_the_command_saves_only_what_is_settled(tmp_path, capsys, monkeypatch):
    monkeypatch.setenv("QUOTEAPP_HOME", str(tmp_path))
    (path := tmp_path / "card.csv").write_text("Age,Rate\n40,0.25\n")
    command = ["product", "card", str(path), "--new", "mine", "--save", "--json"]
    assert main(command) == 2
    assert "What kind of cover" in capsys.readouterr().err
    with pytest.raises(InputError):
        Products().product("mine")
    layout = {"term": 10, "frequency": 12, "blocks": [{"cells": "B2:B2", "down": {"age": "A"}}]}
    (tmp_path / "layout.json").write_text(json.dumps(layout))
    assert main([*command, "--layout", str(tmp_path / "layout.json")]) == 0
    assert json.loads(capsys.readouterr().out)["layout"] == layout
    assert main([*command, "--layout", str(tmp_path / "layout.json")]) == 2
    path.write_text("Age,Rate\n40,0.30\n")
    assert main(["product", "card", str(path), "mine", "--save"]) == 0
    assert "The layout kept with the product is used." in capsys.readouterr().out
    assert [(run.frequency, run.rates) for run in Products().product("mine").rate_card] == [(12, (0.3,))]


def test_other_modal_factors_than_the_products_are_taken_only_when_asked():
    product, sheet = new_product(card(TERM), "P"), book(f"{TERM}{FACTORS}\n")
    (question,) = (proposal := propose(sheet, product)).questions
    (read,) = cards_of(apply_layout(proposal.answered(question, question.choices[1]).layout, sheet, CARD))
    assert new_product(read, "P").charges.modal_factors == {12: 0.0875, 4: 0.26, 2: 0.51, 1: 1}


def test_a_company_above_the_title_is_the_insurer():
    read = card("Harbor Life Insurance Company\n" + TERM.replace(", 2026", " - 2026"))
    assert name_for(read, "file") == "Acme 20-year term life"
    assert new_product(read, "P").insurer.name == "Harbor Life Insurance Company"


def listed_card(*classes):
    rows = "".join(f"{age},{name},1.{age}\n" for age, name in enumerate(classes, 30))
    text = f"10-year term life\nAnnual premium per 1000\n\nAge,Class,Rate\n{rows}"
    return by_proposal(read_book(text.encode()), Told()).cards[0]


@pytest.mark.parametrize("spelling", ["ÉLITE", "Élite.", "E\u0301lite", "Éｌｉｔｅ"])
def test_another_spelling_of_a_class_makes_no_second_class(spelling):
    card = listed_card(spelling, "Élite", "Élite")
    assert [(run.risk_class, run.rates) for run in card.rates] == [("Élite", (1.30, 1.31, 1.32))]
    assert card.notes == (f"“{spelling}” is read as Élite.",)


def test_classes_that_differ_by_a_sign_stay_apart():
    assert [run.risk_class for run in listed_card("A+", "A", "A-").rates] == ["A+", "A", "A-"]
