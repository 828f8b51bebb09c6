"""Reads a figure back as a sentence, so that a user can check what it is taken to mean."""

from collections.abc import Mapping
from typing import Any

from quoteapp.common.messages import Message, joined, message
from quoteapp.products.frequencies import FREQUENCIES
from quoteapp.products.kinds import KINDS
from quoteapp.products.model import Product
from quoteapp.products.periods import FULL, ONCE, period_words
from quoteapp.products.rate_cards.card import Card, ages_of
from quoteapp.products.rate_cards.grid import TOBACCO_WORDS
from quoteapp.products.rate_cards.inputs import CARD_INPUTS
from quoteapp.products.rate_cards.phrases import LIFE, tobacco_in
from quoteapp.products.rate_cards.subject import CARD, meaning_of
from quoteapp.sheets.layouts.applied import Figure


def examples(card: Card) -> tuple[Figure, ...]:
    """Return the figure nearest to age 40 and the card's last figure."""
    middle = min(card.figures, key=lambda one: abs(ages_of(one).first - 40))
    return (middle,) if middle is card.figures[-1] else (middle, card.figures[-1])


def is_single(figure: Figure) -> bool:
    """Whether the premium is paid once, as it is for an annuity that starts at once."""
    pay, term, kind = (meaning_of(figure.meanings, key) for key in ("pay", "term", "kind"))
    return bool(pay == ONCE or (pay is None and term in (None, LIFE) and KINDS[kind].term == "wait"))


def as_in(figure: Figure, product: Product | None) -> Figure:
    """Return the figure with the product's own terms filled in where the layout gives none."""
    if product is None:
        return figure
    rules = product.eligibility
    unsaid = {"kind": product.cover.kind, "ages": product.ages, "pay": rules.pay[0]}
    unsaid |= {"income_frequency": product.cover.income_frequency}
    unsaid |= {"term": rules.terms[0]} if len(rules.terms) == 1 else {}
    return figure._replace(meanings={**unsaid, **figure.meanings})


def read_back(figure: Figure, product: Product | None = None) -> Message:
    """Word a figure, as in "A woman of 40, non-smoker, pays 23.75 a month for 10,000: cell D14"."""
    figure = as_in(figure, product)
    said = {key: meaning_of(figure.meanings, key) for key in (*CARD.dimensions, *CARD.settings)}
    kind, named = KINDS[said["kind"]], said["risk_class"] or ""
    traits = joined([named, TOBACCO_WORDS[said["tobacco"]] if tobacco_in(named) is None else ""])
    who = message("{person}, {traits},", person=_person(figure), traits=traits) if traits else _person(figure)
    premium, cover = figure.value, said["amount"] or said["per"]
    if said["year"]:
        return message(
            "{who} has a cash value of {value} for {cover} after year {year}: {cell}",
            who=who,
            value=_number(premium, cents=True),
            cover=_number(cover),
            year=said["year"],
            cell=figure.place.words,
        )
    if bought := said["figure"] == "benefit":
        premium, cover = said["per"], figure.value
    benefit = _number(cover)
    if kind.pays_income:
        each = FREQUENCIES[said["income_frequency"] if bought else 1].each
        benefit = message("an income of {sum} {each}", sum=benefit, each=each)
    term, pay, low = said["term"], said["pay"], (said["band"] or (0,))[0]
    details = [
        benefit,
        message("term {term}", term=period_words(term)) if term not in (None, LIFE) else "",
        message("premium term {term}", term=period_words(pay)) if pay not in (None, FULL, ONCE) else "",
        *(field.stated(said[key]) for key, field in CARD_INPUTS.items() if said[key] is not None),
        message("on amounts from {sum:,}", sum=low) if low else "",
        message("while of that age") if said["ages"] == "attained" and said["age"] else "",
    ]
    return message(
        "{who} pays {premium} {each} for {cover}: {cell}",
        who=who,
        premium=_number(premium, cents=not bought),
        each=message("once") if is_single(figure) else FREQUENCIES[said["frequency"] or 1].each,
        cover=joined(details),
        cell=figure.place.words,
    )


def factor_words(settings: Mapping[str, Any]) -> Message:
    """List the modal factors among a card's settings, as in "Quarterly 0.26, Monthly 0.0875"."""
    given = (FREQUENCIES[count] for count in (2, 4, 12) if settings.get(FREQUENCIES[count].factor))
    return joined(joined([one.name, _number(settings[one.factor])], " ") for one in given)


def charges_read_back(card: Card) -> Message:
    """Say what a card's fee and modal factors do to its figures. The text is empty if it has neither."""
    fee, factors = card.setting("policy_fee"), factor_words(card.settings)
    sentences = (
        message("A fee of {fee:,.2f} a year is added.", fee=fee) if fee else "",
        message("Modal factors: {factors}.", factors=factors) if factors else "",
    )
    return joined(sentences, " ")


def _number(value: float, *, cents: bool = False) -> Message:
    if round(value, 2) == value and (cents or value % 1):
        return message("{sum:,.2f}", sum=value)
    return message("{sum:,.12g}", sum=value)


def _person(figure: Figure) -> Message:
    first, last = ages_of(figure)
    if last is None:
        age = message("{age} or more", age=first) if first else message("any age")
    elif first == last:
        age = joined([first])
    else:
        age = message("{low} to {high}", low=first, high=last) if first else message("up to {age}", age=last)
    people = {"male": message("A man of {age}", age=age), "female": message("A woman of {age}", age=age)}
    return people.get(meaning_of(figure.meanings, "sex"), message("A person of {age}", age=age))
