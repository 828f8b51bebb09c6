"""Says what importing a card changes in a product."""

from collections.abc import Iterator, Sequence

from quoteapp.common.messages import Message, all_of, message, message_n
from quoteapp.products.fields.groups import value_at
from quoteapp.products.fields.pages import FIELDS
from quoteapp.products.kinds.annuity import guarantee_words
from quoteapp.products.model import CardRates, Product
from quoteapp.products.periods import period_words
from quoteapp.products.rate_cards.card import Card
from quoteapp.products.rate_cards.grid import grid_of
from quoteapp.products.rate_cards.subject import CARD, CHARGES

_TAKEN = {"ages": "ages", "income_frequency": "cover.income_frequency"}
_TAKEN |= {key: f"charges.{key}" for key in CHARGES}
_NOT_TAKEN = {"kind": "cover.kind", "currency": "currency", "guarantee": "cover.guarantee"}


def changes(before: Product, after: Product, card: Card, into: str = "rate_card") -> Iterator[Message]:
    """Yield sentences on how the rates and the other terms change, and where card and product disagree."""
    yield from _rates(getattr(before, into), getattr(after, into))
    old, new = before.eligibility, after.eligibility
    if (old.min_age, old.max_age) != (new.min_age, new.max_age):
        yield message("The product will be for ages {low} to {high}.", low=new.min_age, high=new.max_age)
    if (old.min_amount, old.max_amount) != (new.min_amount, new.max_amount):
        yield message(
            "It will sell amounts from {low:,.16g} to {high:,.16g}.", low=new.min_amount, high=new.max_amount
        )
    if old.terms != new.terms:
        yield message("Its terms will be: {terms}.", terms=all_of(map(period_words, new.terms)))
    had_options = before.cover.joint_life or before.cover.other_guarantees
    if had_options and not after.cover.other_guarantees and before.cover != after.cover:
        yield message(
            "It will sell only this option, on one life: {option}.",
            option=guarantee_words(after.cover.guarantee),
        )
    if old.pay != new.pay:
        yield message("Its premium terms will be: {terms}.", terms=all_of(map(period_words, new.pay)))
    if before.charges.rating_on != after.charges.rating_on:
        yield message("Table ratings will go on the premium.")
    was, now = ([one.name for one in product.classes] for product in (before, after))
    if added := [name for name in now if name not in was]:
        yield message("New classes, with no health limits yet: {names}.", names=all_of(added))
    if gone := [name for name in was if name not in now]:
        yield message("Classes that will be removed: {names}.", names=all_of(gone))
    if before.riders != after.riders:
        yield message("The product will offer cover for a spouse.")
    if after.renewal and not before.renewal:
        yield message("The cover will be renewable each year up to age {age}.", age=after.renewal.to_age)
    for key, path in _TAKEN.items():
        if (value := value_at(after, path)) != value_at(before, path):
            yield message("This is taken from the card. {setting}.", setting=CARD.settings[key].stated(value))
    for key, path in _NOT_TAKEN.items():
        if card.settings.get(key, value := value_at(after, path)) != value:
            yield message(
                "The card says “{card}”, and the product “{product}”.",
                card=FIELDS[path].stated(card.settings[key]),
                product=FIELDS[path].stated(value),
            )
    if (basis := card.settings.get("age_basis", after.age_basis)) != after.age_basis:
        names = FIELDS["age_basis"].choices
        yield message(
            "The card counts age at “{card}”, and the product at “{product}”.",
            card=names[basis],
            product=names[after.age_basis],
        )


def _by_case(runs: Sequence[CardRates]) -> dict[tuple[CardRates, int], float]:
    return {(column, age): rate for column, rates in grid_of(runs).items() for age, rate in rates.items()}


def _rates(before: Sequence[CardRates], after: Sequence[CardRates]) -> Iterator[Message]:
    old, new = _by_case(before), _by_case(after)
    if not old:
        return
    if old == new:
        yield message("No rate changes.")
    moves = [100 * (new[case] / rate - 1) for case, rate in old.items() if rate and case in new]
    if rises := [move for move in moves if move > 0]:
        yield message_n(
            "{count:,} figure rises, by {most:.1f}%.",
            "{count:,} figures rise, by up to {most:.1f}%.",
            len(rises),
            most=max(rises),
        )
    if falls := [-move for move in moves if move < 0]:
        yield message_n(
            "{count:,} figure falls, by {most:.1f}%.",
            "{count:,} figures fall, by up to {most:.1f}%.",
            len(falls),
            most=max(falls),
        )
    if count := len(new.keys() - old.keys()):
        yield message_n("{count:,} rate is new.", "{count:,} rates are new.", count)
    if count := len(old.keys() - new.keys()):
        yield message_n("{count:,} rate is removed.", "{count:,} rates are removed.", count)
