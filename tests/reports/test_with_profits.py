"""A with-profits quotation as its client reads it."""

import pytest
from msgspec.structs import replace

from quoteapp.common.language import document_language
from quoteapp.controllers.document import quotation_document
from quoteapp.controllers.offers import headline
from quoteapp.products.model import Insurer
from quoteapp.quoting.record import freeze
from quoteapp.reports import illustrated, words
from quoteapp.reports.quotation import quotation_pages
from quoteapp.storage.settings import DEFAULTS, save_settings
from quoteapp.storage.work import Work
from quoteapp.views.preview import PreviewDialog
from tests.quoting.offers import offer, person, priced
from tests.quoting.with_profits import changes
from tests.reports.reading import pdf_pages


def pages(who=None, **cash_values):
    record = freeze(priced("endowment", who, changes(**cash_values)))
    return pdf_pages(quotation_pages(record, "A1", DEFAULTS).pdf())


def test_the_first_page_has_the_bonuses_and_the_second_explains_its_last_figures(qapp):
    first, second = pages()
    for said in (
        "$100,000 after 20 years, or on earlier death, plus any bonuses",
        "which are not guaranteed, it would be $138,154.05.",
        "higher, lower or nothing at all.",
        "you get its cash value. The guaranteed cash value is less than you have paid",
        "100,000 at ",
    ):
        assert said in first
    assert "The premiums come to" not in first
    assert "cover of $135,964.58 is less than the sum at maturity" in second
    assert "cash value of $134,685.50 leaves out the terminal bonus of $3,468.55" in second
    assert "Extended term: " in second and " 15 years " in second


def test_only_figures_that_differ_are_explained():
    bonus = replace(changes()["bonus"], vesting="start", terminal=0)
    assert [*illustrated.last_year(offer("endowment", changes=changes() | {"bonus": bonus}))] == []


def test_extended_term_is_not_promised_where_the_product_leaves_it_out(qapp):
    assert "Extended" not in " ".join(pages(extended_term=False))


def test_agent_and_client_are_told_when_the_premiums_are_more_than_the_payout(qapp):
    old = person(age=65, tobacco=True)
    warning = headline(offer("endowment", old, changes())).warnings
    assert "more than the $138,154.05" in warning
    assert warning in pages(old)[0]


def test_only_savings_have_the_caution_on_stopping_early():
    assert words.stopping_early(offer("whole-life")) and not words.stopping_early(offer("level-term"))


@pytest.mark.parametrize(("language", "said"), [("es", "15 años"), ("de", "15 Jahre")])
def test_an_extended_term_is_written_in_words(qapp, language, said):
    with document_language(language):
        assert said in pages()[1]


def test_the_preview_hints_at_a_missing_agent_or_insurer(qtbot, home):
    def hint(**more):
        record = freeze(priced("endowment", changes=changes() | more))
        qtbot.addWidget(
            dialog := PreviewDialog.for_client(quotation_document(record, "A1", Work(home)), None)
        )
        return dialog.hint.text() if dialog.hint.isVisibleTo(dialog) else None

    assert hint() == "No agent is named; add your details under Letterhead. The product names no insurer."
    save_settings(replace(DEFAULTS, agent="Ann Lee"))
    assert hint() == "The product names no insurer."
    assert hint(insurer=Insurer(name="Heritage")) is hint(sample=True) is None
