"""Clients' documents in a language other than the window's."""

import re
from datetime import date

import pytest

from quoteapp.common import formats
from quoteapp.common.language import document_language, shown
from quoteapp.common.messages import message
from quoteapp.quoting.proposals.advice import Advice
from quoteapp.quoting.record import freeze
from quoteapp.reports import words
from quoteapp.reports.line_chart import Curve, line_chart
from quoteapp.reports.pages import Pages
from quoteapp.reports.proposal.document import proposal_pages
from quoteapp.storage.book.saved import SavedOption, SavedProposal
from quoteapp.storage.settings import DEFAULTS
from quoteapp.storage.work import Work
from tests.quoting.offers import person, priced
from tests.reports.reading import pdf_pages


def proposal_text(code, *named, **fields):
    options = [
        SavedOption(name=name, records=(freeze(priced(product, person(name="Ann"), **fields)),))
        for name, product in named
    ]
    number = Work().save_proposal(SavedProposal.of("", options, Advice(recommended=0))).number
    with document_language(code):
        return " ".join(pdf_pages(proposal_pages(Work().proposal(number), DEFAULTS).pdf()))


def test_the_names_that_the_program_gave_to_options_follow_the_documents_language(qapp):
    text = proposal_text(
        "de",
        ("Seguro temporal (ejemplo)", "level-term"),
        ("Endowment (sample)", "endowment"),
        ("Option 3", "whole-life"),
        ("Cover", "family-income"),
    )
    assert re.search(r"Empfohlen Risikolebensver(\W+)?sicherung \(Muster\)", text)
    assert "„Variante 3“" in text and "„Cover“" in text
    assert "Seguro" not in text and "Endowment" not in text


def test_two_options_never_come_to_share_a_name(qapp):
    text = proposal_text("de", ("Option 1", "level-term"), ("Variante 1", "endowment"))
    assert "„Option 1“" in text and "„Variante 1“" in text


def test_a_long_german_word_is_split_only_in_a_heading_and_with_a_hyphen(qapp):
    others = [(name, "level-term") for name in "BCD"]
    text = proposal_text("de", ("Endowment (sample)", "endowment"), *others, owner="Bo")
    assert re.search(r"Empfohlen Kapitallebensver\W+sicherung \(Muster\)", text)
    assert text.count("Kapitallebensversicherung") == text.count("Kapitalleb") - 1
    assert text.count("Versicherungsnehmer Bo") == 2


@pytest.mark.parametrize(
    ("code", "title"), [("es", "Proyección del seguro de vida"), ("fr", "Simulation d’assurance vie")]
)
def test_an_illustrations_title_stays_on_one_line(qapp, monkeypatch, code, title):
    lines = []
    monkeypatch.setattr("quoteapp.reports.pages.draw_line", lambda _, line, *rest: lines.append(line))
    with document_language(code):
        (pages := Pages("", "", "a4", zoom=0.94)).letterhead(DEFAULTS, title, [])
        pages.pdf()
    assert title in lines


def test_a_charts_legend_gives_a_long_name_in_full(qapp):
    name = "Mit Risikolebensversicherung (Muster), Kapitallebensversicherung (Muster) oder Variante 4"
    pages, curves = Pages("", "", "a4"), [Curve(one, [0, 1], [1, 2]) for one in (name, "W" * 5000)]
    pages.columns([lambda: line_chart(pages, curves, "", "")] * 2, 300)
    (text,) = pdf_pages(pages.pdf())
    assert name in text and "W…" in text


def test_french_writes_the_first_of_a_month_as_an_ordinal():
    with document_language("fr"):
        days = [formats.long_date(date(2027, 3, day)) for day in (1, 2, 21)]
    assert days == ["1er mars 2027", "2 mars 2027", "21 mars 2027"]


@pytest.mark.parametrize("code", ["es", "de", "fr"])
@pytest.mark.parametrize("value", [999.5, 2068.38, -2068.38, 12068.38, 1234567.5])
def test_a_number_in_a_sentence_is_grouped_as_one_in_a_table_is(code, value):
    with document_language(code):
        assert shown(message("{value:,.2f}", value=value)) == formats.money(value)


def test_a_single_premium_is_not_promised_not_to_rise():
    offer = priced("immediate-annuity", person(birth_date=date(1959, 5, 1))).offer
    assert words.age_rise(offer).startswith("A policy starting on or after")
