"""The titles and footnotes of an agent's rate sheet: what is read, what is offered and what is asked."""

import io
from datetime import date

import pytest
import xlsxwriter

from quoteapp.common.errors import InputError
from quoteapp.library.catalog import Library
from quoteapp.products.rate_cards.card import cards_of
from quoteapp.products.rate_cards.guessing.proposing import propose
from quoteapp.products.rate_cards.kept import kept_layout
from quoteapp.products.rate_cards.new_product import name_for, new_product
from quoteapp.products.rate_cards.subject import CARD, CHARGES
from quoteapp.quoting.application import Application, Person
from quoteapp.quoting.quotation import quotation
from quoteapp.sheets.layouts.reading import apply_layout
from quoteapp.sheets.reading import read_book

TERM = "Acme 20-year term life\nAnnual premium per $1000\n\nAge;Male;Female\n40;1.50;1.20\n41;1.60;1.30\n\n"
ALL = {"half_yearly": 0.515, "quarterly": 0.262, "monthly": 0.0865}


def proposal_for(text):
    return propose(read_book(text.encode()))


def charges(layout):
    return {key: layout.fixed[key] for key in CHARGES if key in layout.fixed}


@pytest.mark.parametrize(
    "note",
    [
        "Modal factors: Semi-Annual 0.515, Quarterly 0.262, Monthly EFT 0.0865. Apply to total annual"
        " premium including fee.",
        "Modal factors\nSemi-annual;0.515\nQuarterly;0.262\nMonthly;0.0865",
        "Mode;Factor\nAnnual;1\nSemi-annual;0.515\nQuarterly;0.262\nMonthly (EFT);0.0865",
        "Modal factors;Semi-annual;Quarterly;Monthly\n;0.515;0.262;0.0865",
        "Modal factors;Semi-annual;0.515;Quarterly;0.262;Monthly;0.0865",
        "Modal factors:\nSemi-annual 0.515\nQuarterly 0.262\nMonthly 0.0865",
    ],
)
def test_plain_modal_factors_are_taken_and_reported(note):
    proposal = proposal_for(TERM + note)
    assert (charges(proposal.layout), proposal.questions) == (ALL, ())
    assert "0.0865" in proposal.notes[-1]


@pytest.mark.parametrize(
    ("note", "offered"),
    [
        ("Semi-annual 51.5%, quarterly 26.2%, monthly 8.65% of annual premium", [ALL]),
        ("Multiply by .515 for semi-annual, .262 for quarterly and .0865 for monthly", [ALL]),
        ("For monthly premiums, multiply the annual premium by .0865", [{"monthly": 0.0865}]),
        ("Policy fee $60 a year. SA .515 / Q .262 / M .0865", [ALL, ALL | {"policy_fee": 60}]),
        ("Modal factors: Monthly EFT .0865, Monthly direct .09", [{"monthly": 0.0865}, {"monthly": 0.09}]),
        ("Modal factors: Monthly .0865. Apply to annual premium excluding fee.", [{"monthly": 0.0865}]),
        ("Monthly payments carry a 9% surcharge", []),
        ("Modal loading: add $0.50 to each semi-annual payment", []),
    ],
)
def test_other_wordings_of_modal_factors_are_offered(note, offered):
    proposal = proposal_for(TERM + note)
    (question,) = proposal.questions
    assert not charges(proposal.layout) and proposal.layout.fixed["frequency"] == 1
    assert [charges(proposal.answered(question, one).layout) for one in question.offered[1:]] == offered


def test_factors_for_several_plans_are_not_taken():
    proposal = proposal_for(TERM + "Modal factors\nQuarterly;0.262;0.27\nMonthly;0.0865;0.09")
    assert proposal.questions and not charges(proposal.layout)


TABLE = "Modal factors\nSemi-annual;0.515\nQuarterly;0.262\nMonthly;0.0865\n"


def offered(proposal):
    answers = ((question, one) for question in proposal.questions for one in question.offered[1:])
    return [found for answer in answers if (found := charges(proposal.answered(*answer).layout))]


def proposal_of_sheets(sheets):
    with xlsxwriter.Workbook(file := io.BytesIO()) as workbook:
        for name, text in sheets.items():
            sheet = workbook.add_worksheet(name)
            for row, line in enumerate(text.splitlines()):
                sheet.write_row(row, 0, line.split(";"))
    return propose(read_book(file.getvalue()))


@pytest.mark.parametrize(
    ("note", "words"),
    [
        ("Child rider\n" + TABLE, "Child rider"),
        ("Spouse rider\n\n" + TABLE, "Spouse rider"),
        ("New York only\n" + TABLE, "New York only"),
        ("Until 2019\n" + TABLE, "Until 2019"),
        (TABLE + "For riders only", "For riders only"),
        (TABLE + "Factors do not apply to the fee", "Factors do not apply to the fee"),
        (TABLE.replace("0.0865", "0.0865;plus $1.00 a payment"), "plus $1.00 a payment"),
        ("Commission\nMode;Factor\nQuarterly;0.25\nMonthly;0.10", "Commission"),
        ("Discount\nMode;Factor\nMonthly;0.09", "Discount"),
        ("Modal factors;Quarterly;Monthly\nRiders;0.262;0.0865", "Riders"),
        ("For the child rider:\nModal factors: Monthly 0.0865", "For the child rider:"),
        ("Child rider\nAdd $25 annual policy fee", "Child rider"),
        ("Add $60 annual policy fee\nWaived above $250,000", "Waived above $250,000"),
    ],
)
def test_a_charge_that_its_neighbours_may_limit_is_offered_and_not_taken(note, words):
    proposal = proposal_for(TERM + note)
    assert not charges(proposal.layout) and offered(proposal)
    assert any(f"given with “{words}”" in question.text for question in proposal.questions)


@pytest.mark.parametrize(
    "note",
    [
        "Notes:\n" + TABLE + "For agent use only",
        "Child rider: $5.50 per $1,000\n" + TABLE,
        "Rates are guaranteed.\n" + TABLE,
    ],
)
def test_a_neighbour_on_another_subject_does_not_limit_the_factors(note):
    assert charges(proposal_for(TERM + note).layout) == ALL


def test_neither_of_two_sets_of_factors_is_taken():
    proposal = proposal_for(TERM + TABLE + "\n" + TABLE.replace("0.0865", "0.09"))
    assert not charges(proposal.layout) and offered(proposal) == [ALL, ALL | {"monthly": 0.09}]


def test_factors_beside_the_rates_are_taken():
    beside = zip(TERM.splitlines()[3:6], ["Modal factors", "Quarterly;0.262", "Monthly;0.0865"], strict=True)
    proposal = proposal_for(TERM.partition("Age")[0] + "\n".join(map(";;;".join, beside)))
    assert (charges(proposal.layout), proposal.questions) == ({"quarterly": 0.262, "monthly": 0.0865}, ())


def test_a_factor_that_another_note_contradicts_is_not_taken():
    proposal = proposal_for(TERM + "Modal factors: Monthly 0.0865\nMonthly direct bill 0.09")
    assert not charges(proposal.layout) and offered(proposal) == [{"monthly": 0.0865}]


@pytest.mark.parametrize(
    ("note", "stated"), [(TABLE, ALL), ("Add $25 annual policy fee", {"policy_fee": 25})]
)
def test_a_charge_is_taken_only_from_a_general_sheet_or_from_every_sheet_of_rates(note, stated):
    ten = TERM.replace("20-year", "10-year")
    for sheets in {"Term": TERM, "Notes": note}, {"10-Year": ten + note, "20-Year": TERM + note}:
        assert charges(proposal_of_sheets(sheets).layout) == stated
    for name, text in ("Riders", note), ("Whole life", note), ("10-Year", ten + note):
        proposal = proposal_of_sheets({"20-Year": TERM, name: text})
        assert not charges(proposal.layout) and offered(proposal) == [stated]
        assert f"given with “{name}”" in proposal.questions[-1].text


def test_a_note_on_a_rider_says_where_it_can_be_added():
    (question,) = proposal_for(TERM + "Child rider: $5.50 per $1,000").questions
    assert "Riders tab in Products" in question.text


@pytest.mark.parametrize(
    ("title", "asked"),
    [
        ("Secure 20 - 20-Year Guaranteed Level Term", False),
        ("Secure 20\n20-year term life", False),
        ("20-year term life\nPage 1 of 3\nRev. 01/26", False),
        ("Secure 15 - 20-Year Guaranteed Level Term", True),
        ("20-year term life\nSmokers 20 more", True),
        ("20-year term life\nLess 20 percent", True),
        ("20-year term life\nLoaded by 20 per cent", True),
    ],
)
def test_a_number_in_a_title_is_asked_about_unless_it_is_the_term(title, asked):
    assert bool(proposal_for(TERM.replace("Acme 20-year term life", title)).questions) == asked


@pytest.mark.parametrize(
    ("title", "name"),
    [
        ("Secure {0} - {0}-Year Guaranteed Level Term", "Secure"),
        ("Secure {0} Year Term Life", "Secure Term Life"),
    ],
)
def test_a_product_of_several_terms_is_not_named_after_one(title, name):
    with xlsxwriter.Workbook(file := io.BytesIO()) as workbook:
        for term in 10, 20:
            sheet = workbook.add_worksheet(f"{term}-Year")
            sheet.write_column(0, 0, ["Harbor Life Company", title.format(term), "Annual rates per $1,000"])
            for row, cells in enumerate([["Age", "Male", "Female"], [40, term / 8, term / 10]], 4):
                sheet.write_row(row, 0, cells)
    proposal = propose(book := read_book(file.getvalue()))
    for question in proposal.questions:
        proposal = proposal.answered(question, next(one for one in question.choices if one.value == "one"))
    (card,) = cards_of(apply_layout(proposal.layout, book, CARD))
    assert name_for(card, "file") == name
    assert new_product(card, name).about == "Life insurance that pays on death within the term."


def test_a_kept_layout_does_not_carry_last_years_table_of_factors():
    text = TERM + "Modal factors\nQuarterly;0.262\nMonthly;0.0865"
    (card,) = cards_of(apply_layout(proposal_for(text).layout, read_book(text.encode()), CARD))
    product = new_product(card, "P")
    assert kept_layout(product, read_book(text.replace("1.50", "1.55").encode()))
    assert kept_layout(product, read_book(text.replace("0.0865", "0.09").encode())) is None


def test_a_title_of_fifty_thousand_and_over_is_a_band_and_not_an_age():
    proposal = proposal_for(TERM.replace("\n\nAge", "\n\n50,000+\nAge"))
    assert (proposal.layout.fixed["band"], proposal.questions) == ("50,000+", ())


BANDED = (
    "Acme 20-year term life\nAnnual premium per $1000\n\n"
    "Age;$100,000 - $249,999;$250,000 - $1,000,000\n40;1.50;1.20\n41;1.60;1.30\n\n"
)


def asked(text):
    return [question.text for question in proposal_for(text).questions]


@pytest.mark.parametrize(
    ("note", "left"),
    [
        ("Issue age is age nearest birthday. N/A = not available. Minimum face amount $100,000.", ""),
        ("Maximum face amount is $1,000,000", ""),
        ("Age last birthday. Minimum face amount $150,000.", "Minimum face amount $150,000"),
        ("Maximum face amount $500,000", "Maximum face amount $500,000"),
        ("Minimum face amount $100,000 for smokers", "Minimum face amount $100,000 for smokers"),
        ("Minimum premium $100,000", "Minimum premium $100,000"),
        ("Age last birthday. Smokers pay double. Effective May 1, 2020.", "Smokers pay double"),
    ],
)
def test_only_the_sentences_that_are_not_followed_are_asked_about(note, left):
    assert [text.partition(". This is not")[0] for text in asked(BANDED + note)] == [
        f"The file says “{left}”"
    ] * bool(left)


def test_a_minimum_is_asked_about_where_no_band_sets_it():
    assert asked(TERM + "Minimum face amount $100,000")


@pytest.mark.parametrize(
    "wording", ["January 1, {}", "Jan. 1st, {}", "1 January {}", "01/02/{}", "{}-01-01", "March {}"]
)
def test_a_date_is_asked_about_only_if_it_is_to_come_or_ends_something(wording):
    def about(line):
        return asked(TERM.replace("\n\nAge", f"\nForm LT100. {line}. For agent use only.\n\nAge"))

    past, coming = (wording.format(date.today().year + years) for years in (-1, 1))
    assert not about(f"Effective {past}")
    for line in f"Effective {coming}", f"Valid until {past}", f"Effective {past} - {past}":
        (text,) = about(line)
        assert line in text and "whatever the date" in text


@pytest.mark.parametrize("note", [TABLE, "Add $25 annual policy fee"])
@pytest.mark.parametrize(
    ("above", "limits"),
    [
        ("Whole life plan\n\n", True),
        ("Notes\n20-pay whole life\nRates are guaranteed.\n\n\nPayment options\n\n", True),
        ("Notes\n\nHeritage Gold\n\n", True),
        ("10-year term life\n\n", True),
        ("Acme 20-year term life\n\n", False),
        ("Whole life plan\nRates are guaranteed.\n\nTerm life plan\n\n", False),
        ("Notes\n\nFor agent use only\n\n", False),
    ],
)
def test_a_charge_under_another_plans_heading_is_offered_and_not_taken(above, limits, note):
    for proposal in (
        proposal_of_sheets({"Term": TERM, "Notes": above + note}),
        proposal_for(TERM + above + note),
    ):
        assert bool(charges(proposal.layout)) != limits
        assert any("is given with" in one.text for one in proposal.questions) == limits
        assert offered(proposal) or not limits


@pytest.mark.parametrize("rows", ["Quarterly;0.262", "Quarterly;0.262\nMonthly;N/A", "", TABLE[14:]])
def test_a_kept_layout_does_not_fit_when_a_factor_comes_or_goes(rows):
    text = TERM + "Modal factors\nQuarterly;0.262\nMonthly;0.0865"
    (card,) = cards_of(apply_layout(proposal_for(text).layout, read_book(text.encode()), CARD))
    assert kept_layout(new_product(card, "P"), read_book(f"{TERM}Modal factors\n{rows}".encode())) is None


def test_a_refusal_names_tobacco_once():
    text = TERM.replace("Male;Female", "Non-Tobacco;Tobacco").replace("1.30", "N/A")
    (card,) = cards_of(apply_layout(proposal_for(text).layout, read_book(text.encode()), CARD))
    smoker = Person(age=41, sex="male", tobacco=True)
    with pytest.raises(InputError, match="age 41, male, Smoker, 20 years and amount"):
        quotation(new_product(card, "P"), Application(product="p", insured=(smoker,)), Library())
