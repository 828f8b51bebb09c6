"""In a language that accents every letter, a plain word in the Quote workspace was never marked."""

from datetime import date

import pytest

from quoteapp.common.language import translating
from quoteapp.engine.request import Mortality
from quoteapp.quoting.application import CUSTOM, Health
from quoteapp.reports.quotation import quotation_pages
from quoteapp.reports.style import Type
from quoteapp.storage.settings import Settings
from quoteapp.views.self_test import enter
from tests.pseudo import Pseudo
from tests.quoting.offers import SAMPLES
from tests.quoting.test_accounts import ACCOUNTS
from tests.reports.reading import pdf_pages
from tests.views.visible_text import unmarked, visible_text

ILL = Health(height=170, weight=130, systolic=150, illnesses=("heart",), hazards=("racing",))
RATED = {
    "insured[0].name": "Zoe",
    "insured[0].health": ILL,
    "insured[0].table_rating": "D",
    "insured[0].flat_extra": "5",
    "insured[0].flat_extra_years": "3",
    "insured[0].rate_up": "2",
    "beneficiary": "Ian",
}
RIDERS = {"accidental_death": 50_000, "child_term": 10_000, "return_of_premium": True, "waiver": True}
CONTRACTS = (
    {"portfolio.policies": "100", "portfolio.fund": "1m", "expenses.margin": "5"},
    {"benefit.kind": "endowment", "surrender.method": "us_minimum", "benefit.pattern": "increasing"},
    {
        "benefit.kind": "pure_endowment",
        "surrender.method": None,
        "benefit.pattern": "level",
        "benefit.growth": "2",
    },
    {
        "benefit.kind": "annuity",
        "status": "last_survivor",
        "benefit.survivor_share": "60",
        "benefit.guarantee": "5",
    },
    {"benefit.kind": "whole_life", "status": "joint", "given": "budget"},
)
SYMBOLS = (
    *("bk", "kp", "vk", "vt", "wk", "bA", "IA", "DA", "Pnet", "omega"),
    *("Eissue", "Eyearly", "issue", "yearly", "margin", "certain"),
)
"""The working's symbols of several letters, with their subscripts run in. They may stand only in formulas."""


class Reader:
    """Collects the text of the window, and that of the quotation, as the quote changes."""

    def __init__(self, window):
        self.window, self.quote, self.texts = window, window.quote, set()

    def look(self, widget=None):
        self.texts |= visible_text(widget or self.quote)

    def look_at_results(self):
        assert self.quote.controller.quotation, self.quote.controller.error
        tabs = self.quote.tabs
        for index in reversed([*filter(tabs.isTabVisible, range(tabs.count()))]):
            tabs.setCurrentIndex(index)
        self.look()
        pages = quotation_pages(self.quote.controller.record(), "1", Settings(version=1))
        self.texts |= {pages.title, *pages.texts}

    def look_at_refusal(self, entries):
        before = self.quote.form.state()
        enter(self.quote, entries)
        assert self.quote.controller.error, entries
        self.look()
        self.quote.form.restore(*before)
        self.quote.refresh()

    def unmarked(self):
        own = ["Zoe", "Ian", "Gleb", "quoteapp", "MM/DD/YYYY"]
        for product in (*SAMPLES.values(), *ACCOUNTS.values()):
            own += [
                product.name,
                product.description,
                product.currency,
                product.insurer.name or product.name,
                product.source or product.name,
                *(one.name for one in product.charges.flat),
                *(one.name for one in product.classes),
            ]
        library = self.window.library.library
        for entry in (*library.entries(), *library.scale_entries()):
            own += [entry.info.id, entry.info.name, entry.info.source, entry.info.country]
        own += [self.quote.controller.saved.number] if self.quote.controller.saved else []
        formulas = {text for text in self.texts if " = " in text or " " not in text}
        return unmarked(self.texts - formulas, own) + unmarked(formulas, [*own, *SYMBOLS])


@pytest.fixture
def reader(start, monkeypatch):
    # A name that was broken across two lines of the quotation would not be recognised.
    monkeypatch.setattr(Type, "wrapped", lambda self, text, width: text.split("\n"))
    with translating(Pseudo()):
        yield Reader(start())


def test_a_plain_word_is_found(reader):
    reader.quote.summary.notes.setText("Never marked")
    reader.look()
    assert reader.unmarked() == ["Never marked"]


def test_every_sample_product_with_ratings_and_riders(reader):
    quote = reader.quote
    for name, product in SAMPLES.items():
        quote.use_product(f"sample-{name}" if product.sample else name)
        quote.form.start_afresh()
        age = max(40, product.eligibility.min_age + 1)
        enter(quote, RATED | {"insured[0].born": f"1/1/{date.today().year - age}"})
        for rider, value in RIDERS.items():
            if quote.form.editor(key := f"riders.{rider}").isEnabled():
                quote.form.editor(key).set_value(value)
        reader.look_at_results()
    quote.use_product(CUSTOM)
    reader.look()
    assert not (found := reader.unmarked()), "\n".join(found)


@pytest.mark.parametrize("name", ACCOUNTS)
def test_a_policy_with_an_account(reader, name):
    quote = reader.quote
    quote.use_product(f"sample-{name}")
    enter(quote, RATED)
    quote.form.editor("plan.find").set_value("withdrawals")
    reader.look_at_refusal({"plan.premium": "10"})
    enter(quote, {"plan.premium": "30000"})
    quote.form.editor("plan.changes").set_value((("2", "", "?"),))
    reader.look()
    quote.form.editor("plan.changes").set_value((("2", "", "0"),))
    reader.look_at_results()
    assert not (found := reader.unmarked()), "\n".join(found)


def test_a_budget_refusals_and_a_new_name(reader):
    quote = reader.quote
    for entries in ({"amount": "1"}, {"amount": "?"}, {"insured[0].born": "99"}, {"insured[0].born": "?"}):
        reader.look_at_refusal(entries)
    reader.look_at_refusal({"insured[0].flat_extra": "900"})
    enter(quote, {"given": "budget", "budget": "60", "insured[0].name": "Zoe", "beneficiary": "Ian"})
    reader.look_at_results()
    enter(quote, {"insured[0].name": "Gleb"})
    reader.look()
    quote.form.notices[0].settle()
    quote.pdf()
    reader.look(reader.window)
    printed = pdf_pages(quotation_pages(quote.controller.record(), "1", Settings(version=1)).pdf())
    assert "Þáĝé 1 öƒ" in printed[0]
    assert not (found := reader.unmarked()), "\n".join(found)


def test_the_agents_view_the_ranking_an_estimate_and_an_annuity(reader):
    quote = reader.quote
    reader.window.agent_view.click()
    quote.use_product("sample-renewable-term")
    health = Health(height=178, weight=125, systolic=118, illnesses=("diabetes",))
    enter(quote, {"insured[0].health": health, "insured[0].born": "60"})
    reader.look_at_results()
    reader.look(quote.form.editor("insured[0].health").open_sheet())
    quote.use_product("sample-immediate-annuity")
    quote.summary.incomes.cards[-1].click()
    reader.look_at_results()
    quote.tabs.open_pane("products").floor.set_value(3)
    reader.look(reader.window)
    assert not (found := reader.unmarked()), "\n".join(found)


def test_the_health_sheet_and_the_needs(reader):
    sheet = reader.quote.form.editor("insured[0].health").open_sheet()
    needs = reader.quote.form.needs.open_calculator()
    for dialog, key, text in (
        (sheet, "height", "178 cm"),
        (sheet, "weight", "400"),
        (sheet, "cholesterol", "30"),
        (sheet, "weight", "?"),
        (needs, "income", "50k"),
        (needs, "interest", "200"),
    ):
        dialog.form.editor(key).setText(text)
        reader.look(dialog)
    assert not (found := reader.unmarked()), "\n".join(found)


def test_custom_contracts(reader):
    quote = reader.quote
    quote.use_product(CUSTOM)
    for entries in ({"benefit.term": "0"}, {"lives[0].age": "300"}, {"interest": "500"}):
        reader.look_at_refusal(entries)
    for entries in CONTRACTS:
        enter(quote, entries)
        reader.look_at_results()
    quote.form.client.picker.set_value(Mortality(law="de_moivre", omega=105))
    enter(quote, {"lives[0].sex": "female"})
    reader.look_at_results()
    reader.look(quote.form.client.picker.choose())
    assert not (found := reader.unmarked()), "\n".join(found)
