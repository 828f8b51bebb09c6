"""Prices one client on every product, and ranks the products whose cover is alike."""

import math
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.common.money import exact
from quoteapp.library.catalog import Library
from quoteapp.products.catalog import Listed
from quoteapp.products.model import Product
from quoteapp.products.periods import end_age, years_of
from quoteapp.products.strength import notch_of
from quoteapp.quoting.amount_rules import check_amount
from quoteapp.quoting.application import NO_RIDERS, Application
from quoteapp.quoting.billing.amounts import Bands, bill_for
from quoteapp.quoting.billing.bill import Bill
from quoteapp.quoting.case import case_of, is_sold_in
from quoteapp.quoting.fields import COVER
from quoteapp.quoting.likeness import Likeness, likeness_of
from quoteapp.quoting.lives import age_of
from quoteapp.quoting.quotation import product_source, quotation
from quoteapp.quoting.ranking import budget_share, fitted, purpose
from quoteapp.quoting.warnings import warnings_of


class Choice(Struct, frozen=True):
    """One product for the client, with its `bill` or else the `refusal`."""

    listed: Listed
    asked: Application
    library: Library
    bill: Bill | None
    refusal: InputError | None = None

    @property
    def product(self) -> Product:
        return self.listed.product

    @property
    def application(self) -> Application:
        """The application that gives this same premium when it is quoted."""
        if self.bill is None or self.asked.amount is None:
            return self.asked
        return replace(self.asked, amount=self.bill.amount)

    @property
    def warnings(self) -> tuple[str, ...]:
        """Cover that matures is quoted in full, since only that sets its premiums beside its payout."""
        if self.bill is not None and self.product.kind.matures:
            with suppress(InputError):  # Choosing the product reports why it has no values.
                return quotation(self.product, self.application, self.library).offer.warnings
        return () if self.bill is None else warnings_of(self.bill)


class Group(NamedTuple):
    """Products with like cover, the best value first. `amount` is None if a budget is being spent."""

    likeness: Likeness
    amount: float | None
    choices: list[Choice]


class Ranking(NamedTuple):
    """The ranked groups, starting with the cover most like that asked for.

    The two counts are of the products that are hidden.
    """

    groups: list[Group]
    refused: list[Choice]
    not_sold_there: int
    rated_lower: int


class _Fitted(Struct, frozen=True):
    """One product's rates for this client, before the amount or the budget is applied."""

    listed: Listed
    asked: Application
    bands: Bands | None = None
    likeness: Likeness | None = None
    refusal: InputError | None = None
    budget_share: Fraction | None = None
    """None where the budget applies as it is."""


class Market:
    """Ranks products, and reuses their rates while only the amount or the budget changes."""

    def __init__(self, library: Library) -> None:
        self._library = library
        self._for: object = None
        self._fitted: list[_Fitted] = []

    def ranking(
        self, application: Application, source: Product, products: Sequence[Listed], floor: int | None = None
    ) -> Ranking:
        """Rank `products` for an application that was made for `source`, leaving out its riders.

        `floor` is the lowest notch of financial strength that is shown.
        """
        application = replace(
            application, riders=NO_RIDERS, quote_date=application.quote_date or date.today()
        )
        sold = [one for one in products if is_sold_in(one.product, application.state)]
        shown = sold if floor is None else [one for one in sold if _strong_enough(one.product, floor)]
        term, amount = _years(application, source), None if application.salary else application.amount
        budget, in_range = application.budget, _is_valid_budget(application.budget)
        # A budget that is out of range is refused as each product is fitted.
        without_sum = replace(application, amount=amount and 1, budget=None if in_range else budget)
        if (key := (without_sum, in_range, source, shown)) != self._for:
            self._for, self._fitted = key, [self._fit(application, source, one, term) for one in shown]
        alike: dict[tuple[Likeness, float | None], list[Choice]] = defaultdict(list)
        refused = []
        for one in self._fitted:
            choice = _priced(one, amount, budget, self._library)
            if choice.bill is None or one.likeness is None:
                refused.append(choice)
            else:
                alike[one.likeness, choice.bill.amount if one.asked.budget is None else None].append(choice)
        groups = [Group(*like, sorted(choices, key=_cost)) for like, choices in alike.items()]
        groups.sort(key=lambda group: _distance(group, application, source, term))
        return Ranking(groups, refused, len(products) - len(sold), len(sold) - len(shown))

    def _fit(self, application: Application, source: Product, listed: Listed, term: int | None) -> _Fitted:
        product = listed.product
        if listed.id != application.product and chose_class(application) and not product.same_insurer(source):
            application = replace(
                application, insured=tuple(replace(one, risk_class=None) for one in application.insured)
            )
        if product.cover.joint_life and purpose(product) == purpose(source):
            listed = replace(listed, product=product.for_people(len(application.insured)))
        asked = fitted(application, source, listed, term)
        share = budget_share(application, source, asked, listed.product)
        try:
            rates = product_source(listed.product, self._library).rates(case_of(listed.product, asked))
        except InputError as error:
            return _Fitted(listed, asked, refusal=error)
        return _Fitted(
            listed, asked, Bands(rates), likeness_of(rates.case), budget_share=None if share == 1 else share
        )


def chose_class(application: Application) -> bool:
    return any(one.risk_class for one in application.insured)


def _strong_enough(product: Product, floor: int) -> bool:
    notch = notch_of(product.insurer.rating, product.insurer.rated_by)
    return notch is not None and notch <= floor


def _years(application: Application, source: Product) -> int | None:
    term = application.term
    if isinstance(term, str) and end_age(term) and application.insured:
        with suppress(InputError):
            return years_of(
                term, age_of(application.insured[0], source, application.quote_date or date.today())
            )
    return term if isinstance(term, int) else None


def _is_valid_budget(budget: float | None) -> bool:
    try:
        COVER["budget"].check(budget)
    except InputError:
        return False
    return budget is not None


def _priced(one: _Fitted, amount: float | None, budget: float | None, library: Library) -> Choice:
    if budget is not None and one.budget_share is not None:
        budget = math.floor(100 * Fraction(exact(budget)) * one.budget_share) / 100
    asked = one.asked if one.asked.budget is None else replace(one.asked, budget=budget)
    choice = partial(Choice, one.listed, asked, library)
    if one.bands is None:
        return choice(None, one.refusal)
    try:
        if asked.budget is not None:
            return choice(one.bands.most_for(asked.budget))
        if amount is None or asked.amount is None:
            return choice(bill_for(one.bands.rates))
        check_amount(one.listed.product, amount)
        return choice(one.bands.bill(amount))
    except InputError as error:
        return choice(None, error)


def _cost(choice: Choice) -> tuple[float, float]:
    """Return the sort key: the most cover, which differs only for a budget, and then the least premium."""
    assert choice.bill is not None
    return -choice.bill.amount, float(choice.bill.instalment()) * choice.bill.case.instalments


def _distance(
    group: Group, application: Application, source: Product, term: int | None
) -> tuple[object, ...]:
    like = group.likeness
    return (
        all(one.listed.id != application.product for one in group.choices),
        like.currency != source.currency,
        like.kind.purpose != source.kind.purpose,
        like.lives != source.cover.lives,
        like.kind != source.kind,
        like.kind.key,
        like.steps,
        not like.guaranteed,
        like.benefits != source.benefits,
        abs((like.term or 0) - (term or 0)),
    )
