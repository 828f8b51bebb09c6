"""Puts an imported card into a product, as its rate card or as one of its other cards."""

from collections.abc import Sequence
from typing import Any

from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.common.messages import any_of, message
from quoteapp.products.checking.product import check_product
from quoteapp.products.kinds.annuity import GUARANTEE
from quoteapp.products.kinds.kind import Kind
from quoteapp.products.model import CardRates, Eligibility, Product, Renewal
from quoteapp.products.rate_cards.card import Card
from quoteapp.products.rate_cards.inputs import CARD_INPUTS, as_asked, offering
from quoteapp.products.rate_cards.kept import keeping
from quoteapp.products.rate_cards.phrases import LIFE, TOBACCO_CLASSES, matching_class, tobacco_in
from quoteapp.products.rate_cards.selling import classes_of, in_order, with_amounts, with_card_amounts
from quoteapp.products.rate_cards.subject import CHARGES
from quoteapp.products.riders import Rider


def with_card(
    product: Product, card: Card, *, into: str = "rate_card", fit: bool = False, add: bool = False
) -> Product:
    """Return the product with `card` in its field `into`. `changes` tells what else this alters.

    With `fit`, the product sells the ages, terms, amounts and classes of the rate card. With `add`, it keeps
    its present rates for the cases that the card lacks; the layout then covers only a part, and is not kept.
    """
    main = into == "rate_card"
    if main:
        check_terms(product.kind, card)
        if not fit and {*card.terms} - {LIFE} and not product.eligibility.terms:
            raise InputError(message("the card has rates by term, and this product has no terms"))
    runs = [_in_class(run, product, fit=fit and main) for run in card.rates]
    kept = [old for old in getattr(product, into) if add and not any(_same_cases(old, new) for new in runs)]
    if main:
        changed = _with_its_options(_priced_from(product, card, kept, runs, fit=fit))
    else:
        field: dict[str, Any] = {into: (*kept, *runs)}
        changed = _with_cover_for(replace(product, **field), into)
    return checked(keeping(changed, None if kept else card.applied, into, card.plan))


def _with_its_options(product: Product) -> Product:
    """An annuity priced from a card is sold on one life, and only with the guarantees that the card has."""
    named = all(GUARANTEE.key in run.inputs for run in product.rate_card)
    others = product.cover.other_guarantees if named else ()
    return replace(product, cover=replace(product.cover, joint_life=False, other_guarantees=others))


def checked(product: Product) -> Product:
    try:
        check_product(product)
    except InputError as error:
        raise InputError(
            message("the card does not suit this product: {reason}", reason=error.reason)
        ) from None
    return product


def check_terms(kind: Kind, card: Card) -> None:
    if LIFE in card.terms and kind.term == "cover":
        raise InputError(message("the card has rates for life, and this product is sold for a term"))
    if kind.term == "none" and {*card.terms} - {LIFE}:
        raise InputError(message("the card has rates by term, and whole life cover has none"))


def class_name(run: CardRates) -> str | None:
    """Return one name for the run's class together with its use of tobacco."""
    if run.tobacco is None or tobacco_in(run.risk_class or "") is not None:
        return run.risk_class
    return f"{run.risk_class or ''} {TOBACCO_CLASSES[run.tobacco]}".strip()


def _in_class(run: CardRates, product: Product, *, fit: bool) -> CardRates:
    names, whole = [one.name for one in product.classes], class_name(run)
    if whole is None or (run.risk_class in (None, *names) and product.cards["rate_card"].by_tobacco):
        return run
    if match := matching_class(whole, names):
        return replace(run, risk_class=match, tobacco=None)
    if fit:
        return replace(run, risk_class=whole, tobacco=None)
    if run.risk_class is None:
        return run
    if match := matching_class(run.risk_class, names):
        return replace(run, risk_class=match)
    reason = message(
        "the product has no class “{name}”; match it to {classes}, leave it out, or have the"
        " product sell what"
        " the card has",
        name=run.risk_class,
        classes=any_of(names),
    )
    raise InputError(reason, f"meanings.{run.risk_class}")


def _same_cases(old: CardRates, new: CardRates) -> bool:
    pairs = (
        (getattr(old, key), getattr(new, key))
        for key in ("sex", "tobacco", "risk_class", "term", *CARD_INPUTS)
    )
    same_pay = old.pay is None or new.pay in (None, old.pay)
    return old.place == new.place and same_pay and all(fresh is None or fresh == its for its, fresh in pairs)


def _priced_from(
    product: Product, card: Card, kept: Sequence[CardRates], runs: Sequence[CardRates], *, fit: bool
) -> Product:
    """Return the product with the rate card, and with the settings that are needed to read its figures."""
    rules, given = product.eligibility, card.settings
    every, usual = (*kept, *runs), rules.pay[0]
    pays = in_order(run.pay or usual for run in (every if any(run.pay for run in kept) else runs))
    every = tuple(replace(run, pay=(run.pay or usual) if len(pays) > 1 else None) for run in every)
    cover = offering(product.cover, every, only=fit)
    changed = replace(
        product,
        rate_card=as_asked(cover, every),
        ages=given.get("ages", product.ages),
        cover=replace(cover, income_frequency=given.get("income_frequency", cover.income_frequency)),
        eligibility=replace(rules, pay=pays),
        charges=replace(
            product.charges,
            rating_on="none" if product.charges.rating_on == "none" else "premium",
            **{key: given[key] for key in CHARGES if key in given},
        ),
    )
    if fit:
        classes = (
            classes_of(every, product.classes) if all(run.risk_class for run in every) else product.classes
        )
        changed = replace(changed, eligibility=_fitted(changed, card, added=bool(kept)), classes=classes)
    elif changed.listed_amounts:
        changed = replace(changed, eligibility=with_card_amounts(changed.eligibility, every, None))
    if card.top is not None and card.top < changed.eligibility.max_amount and not kept:
        changed = replace(changed, eligibility=with_amounts(changed.eligibility, None, card.top))
    return changed


def _fitted(product: Product, card: Card, *, added: bool) -> Eligibility:
    rules, (first, last) = product.eligibility, card.ages
    first, last = rules.min_age if first is None else first, rules.max_age if last is None else last
    terms = [term for term in card.terms if term != LIFE] or list(rules.terms)
    if added:
        first, last, terms = min(first, rules.min_age), max(last, rules.max_age), [*rules.terms, *terms]
    usual = rules.usual_term if rules.usual_term in terms else None
    rules = replace(
        rules, min_age=min(first, last), max_age=max(first, last), terms=in_order(terms), usual_term=usual
    )
    if product.listed_amounts:
        return with_card_amounts(rules, product.rate_card, None)
    return with_amounts(
        rules, min(run.band for run in product.rate_card if run.rates), None if added else card.top
    )


def _with_cover_for(product: Product, into: str) -> Product:
    """Add the spouse rider or the renewal option that the card `into` needs, if the product lacks it."""
    if into == "spouse_card" and product.riders.spouse_term is None:
        return replace(product, riders=replace(product.riders, spouse_term=Rider()))
    if into in ("renewal_card", "guaranteed_card") and product.renewal is None:
        to_age = max(run.first_age + len(run.rates) for run in getattr(product, into))
        return replace(product, renewal=Renewal(to_age=to_age, years=1))
    return product
