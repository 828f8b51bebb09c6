"""Makes a product from a card alone."""

import re

from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.common.messages import joined, message
from quoteapp.products.kinds import KINDS
from quoteapp.products.model import VERSION, Charges, Cover, Eligibility, Insurer, Period, Product, RiskClass
from quoteapp.products.periods import FULL, ONCE
from quoteapp.products.rate_cards.card import OPEN_END, Card
from quoteapp.products.rate_cards.inputs import as_asked, offering
from quoteapp.products.rate_cards.kept import keeping
from quoteapp.products.rate_cards.phrases import LIFE, TOBACCO_CLASSES, plain
from quoteapp.products.rate_cards.placing import check_terms, checked
from quoteapp.products.rate_cards.selling import classes_of, in_order, with_card_amounts
from quoteapp.products.rate_cards.subject import CHARGES
from quoteapp.sheets.layouts.reading import sheet_named
from quoteapp.sheets.vocabulary import YEARS_WORD

_ANY_TERM = tuple(range(1, 101))
_LONGEST_NAME = 80
_COMPANY = re.compile(r"\b(?:company|corporation|co|inc|ltd|limited|plc)\.?$")
_ABOUT_RATES = re.compile(r"\b(?:rates?|premiums?|per|effective)\b")


def _heading(card: Card, sheet_name: str) -> tuple[str, str]:
    """Return the insurer and the title on one of a card's sheets.

    If the first line names only a company, the title is the next line.
    """
    sheet = sheet_named(card.applied.book, sheet_name)
    rows = [[cell for cell in row if cell != ""] for row in sheet.rows[:2]] if sheet else []
    lines = [row[0] if len(row) == 1 and isinstance(row[0], str) else "" for row in rows]
    first, second, *_ = (*(line if len(line) <= _LONGEST_NAME else "" for line in lines), "", "")
    if not _COMPANY.search(plain(first)):
        return "", first
    title = re.split(r" [-–—] ", second)[0].strip(" *†")
    return first, first if _ABOUT_RATES.search(plain(title)) else title or first


def _title(card: Card) -> str:
    """Return the words that the titles of all the card's sheets share, without one term out of several."""
    sheets = dict.fromkeys(one.place.sheet for one in card.figures)
    titles = [title for name in sheets if (title := _heading(card, name)[1])] or [""]
    if len(years := [str(term) for term in card.terms if isinstance(term, int)]) > 1:
        term = re.compile(
            rf"(?<![\d,.])(?:{'|'.join(years)})(?:[ -]?{YEARS_WORD})?\b(?![,.]\d)", re.IGNORECASE
        )
        titles = [term.sub("", title) if len(term.findall(title)) == 1 else title for title in titles]
    shared = (word for word in titles[0].split() if all(word in title.split() for title in titles))
    return " ".join(shared).replace("()", "").strip(" ,:-–—")


def name_for(card: Card, fallback: str) -> str:
    """Suggest a product's name: the sheet's title, or else the `fallback`, followed by the plan."""
    title = _title(card) or fallback
    return card.plan if title in card.plan else str(joined([title, card.plan]))


def new_product(card: Card, name: str) -> Product:
    """Make a product that sells exactly the cases on the card, and that keeps the card's layout."""
    kind = KINDS[card.setting("kind")]
    check_terms(kind, card)
    terms = in_order(term for term in card.terms if term != LIFE)
    usual_pay: Period = ONCE if kind.term == "wait" and not terms else FULL
    pays = in_order(run.pay or usual_pay for run in card.rates)
    runs = tuple(replace(run, pay=run.pay or usual_pay) for run in card.rates)
    if pays == (FULL,):
        runs = tuple(replace(run, pay=None) for run in runs)
    runs = tuple(replace(run, frequency=1) if run.pay == ONCE else run for run in runs)
    any_term = kind.term == "cover" and not terms
    first, last = card.ages
    rules = Eligibility(
        min_age=first or 0,
        max_age=max(first or 0, OPEN_END) if last is None else last,
        min_amount=1 if kind.pays_income or runs[0].figure == "benefit" else 1000,
        max_amount=1e10,
        usual_amount=12_000 if kind.pays_income else 100_000,
        terms=_ANY_TERM if any_term else terms,
        usual_term=_usual_term(card) if any_term else None,
        pay=pays,
    )
    cover = Cover(
        kind=kind.key,
        income_frequency=card.setting("income_frequency"),
        guarantee=int(card.setting("guarantee")),
    )
    cover = offering(cover, runs, only=True)
    product = Product(
        version=VERSION,
        name=name,
        insurer=Insurer(name=_heading(card, card.figures[0].place.sheet)[0]),
        currency=card.setting("currency"),
        age_basis=card.setting("age_basis"),
        ages=card.setting("ages"),
        cover=cover,
        eligibility=with_card_amounts(rules, runs, card.top),
        charges=Charges(**{key: card.setting(key) for key in CHARGES}),
        classes=_classes(card),
        rate_card=as_asked(cover, runs),
    )
    return checked(keeping(product, card.applied, "rate_card", card.plan))


def _usual_term(card: Card) -> int:
    """Return the usual term. By attained age it is one year, the only term that has rates at every age."""
    return 1 if card.setting("ages") == "attained" and card.ages[1] is not None else 10


def _classes(card: Card) -> tuple[RiskClass, ...]:
    if all(run.risk_class for run in card.rates):
        return classes_of(card.rates)
    if any(run.risk_class for run in card.rates):
        raise InputError(message("some figures have a class and others have none; give each its class"))
    uses = {run.tobacco for run in card.rates}
    if None in uses:
        return (RiskClass(name="Standard"),)
    return tuple(RiskClass(name=name, tobacco=use) for use, name in TOBACCO_CLASSES.items() if use in uses)
