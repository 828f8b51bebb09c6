"""Turns a case and its product's pricing basis into requests to the engine."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.common.messages import in_files, message
from quoteapp.engine.assumptions import Assumptions, discounting_at
from quoteapp.engine.request import Basis as OtherBasis
from quoteapp.engine.request import (
    Benefit,
    Dividends,
    Expenses,
    Interest,
    Life,
    MixturePart,
    Mortality,
    Premium,
    Refund,
    Request,
    Surrender,
    YieldCurve,
)
from quoteapp.library.catalog import Library
from quoteapp.products.model import Basis, CashValues, Product, Refunds
from quoteapp.quoting.application import RATING_STEP, Person
from quoteapp.quoting.case import Case
from quoteapp.quoting.lives import RatedLife


def basis_of(product: Product) -> Basis:
    assert product.basis is not None, "check_product asks for a basis wherever one is used"
    return product.basis


def sexes_of(product: Product, life: RatedLife) -> dict[str, float]:
    """Return the weight of each sex in this life's rates. Only a unisex product blends the two."""
    if not product.unisex:
        return {str(life.person.sex): 1.0}
    weights = {"male": product.male_share, "female": 1 - product.male_share}
    return {sex: weight for sex, weight in weights.items() if weight}


def mortality_of(product: Product, life: RatedLife, own: CashValues | None = None) -> Mortality:
    """Return the mortality of the life's class, or the cash values' tables if `own` names any."""
    weights = sexes_of(product, life)
    tables = {
        sex: Mortality(table=getattr(own, sex, None) or getattr(life.risk_class, sex)) for sex in weights
    }
    if len(set(tables.values())) == 1:
        return next(iter(tables.values()))
    return Mortality(mixture=tuple(MixturePart(weight=w, mortality=tables[s]) for s, w in weights.items()))


def multiplier_of(life: RatedLife, rated: bool) -> float:
    return life.risk_class.multiplier * (1 + RATING_STEP * life.steps * rated)


def commission_of(case: Case) -> tuple[float, ...]:
    """Return the commission by policy year.

    With fewer years of premiums than earn the full commission, the first year's is cut in proportion, but not
    below the last year's.
    """
    basis = basis_of(case.product)
    shares, years = basis.commission, case.pay_years
    if not shares or years is None or years >= (basis.commission_years or 0):
        return shares
    return min(max(shares[0] * years / (basis.commission_years or 1), shares[-1]), shares[0]), *shares[1:]


def expenses_of(case: Case, amount: float | None = None) -> Expenses:
    """Return the insurer's expenses.

    With an `amount`, the costs for each policy are scaled from the product's usual amount to that one, as
    they are in a rate per 1,000.
    """
    basis = basis_of(case.product)
    scale = 1.0 if amount is None else amount / case.product.eligibility.usual_amount
    return Expenses(
        issue=basis.issue * scale,
        issue_per_thousand=basis.issue_per_thousand,
        yearly=basis.yearly * scale,
        yearly_per_thousand=basis.yearly_per_thousand,
        premium_rate=basis.premium_rate,
        commission=commission_of(case),
        settlement=basis.settlement * scale,
        margin=basis.margin,
    )


def first_rate(product: Product) -> float:
    """Return the basis's rate of interest, or the first year's rate of its yield curve."""
    interest = basis_of(product).interest
    return interest.rates[0] if isinstance(interest, YieldCurve) else interest


def pattern_of(case: Case) -> tuple[float, ...]:
    """Return the multiples of the cover's premium by year, or nothing if the premium is level."""
    return () if case.single or case.product.basis is None else case.product.basis.premium_pattern


def benefit_of(case: Case, amount: float) -> Benefit:
    product = case.product
    benefit = product.kind.benefit(case.policy(amount), first_rate(product))
    return replace(benefit, growth=growth) if (growth := product.benefits.escalation) else benefit


def basis_lives(case: Case, *, rated: bool) -> tuple[Life, ...]:
    """Return the engine's lives. With `rated`, table ratings multiply the mortality."""
    return tuple(
        Life(
            age=life.age,
            mortality=mortality_of(case.product, life),
            multiplier=multiplier_of(life, rated) if life.person.expectancy is None else 1.0,
            age_shift=life.person.rate_up,
            expectancy=life.person.expectancy,
        )
        for life in case.lives
    )


def basis_assumptions(case: Case, amount: float, *, rated: bool = False) -> Assumptions:
    """Return the assumptions behind the product's premiums, with the expenses scaled to `amount`."""
    interest = discounting_at(basis_of(case.product).interest)
    return Assumptions(basis_lives(case, rated=rated), interest, expenses_of(case, amount))


def bare_request(case: Case, amount: float, *, rated: bool = False) -> Request:
    """Return the request for the main cover alone, with yearly premiums or a single one.

    It has no lapses, refunds, bonuses or other bases.
    """
    product = case.product
    years = None if case.pay_years == case.term else case.pay_years
    return Request(
        lives=basis_lives(case, rated=rated),
        interest=basis_of(product).interest,
        benefit=benefit_of(case, amount),
        premium=Premium(frequency="single")
        if case.single
        else Premium(frequency=1, years=years, pattern=pattern_of(case) or None),
        expenses=expenses_of(case, amount),
        status="last_survivor" if product.cover.lives == "last_death" else "joint",
    )


def basis_request(case: Case, amount: float, *, rated: bool = False) -> Request:
    """Return the request for the main cover with everything that affects its premium."""
    request = bare_request(case, amount, rated=rated)
    basis, bonus = basis_of(case.product), case.product.bonus
    if basis.lapses and not case.single:
        request = replace(request, lapses=basis.lapses, surrender=_surrender_on_basis(case, request))
    if basis.refund is not None:
        request = replace(request, refund=refund_of(basis.refund))
    return replace(request, bonus=bonus) if bonus and bonus.priced else request


def whole_request(case: Case, amount: float, *, rated: bool = False) -> Request:
    """Return `basis_request` with the reserve basis, and any bonuses or dividends, added."""
    request, product = basis_request(case, amount, rated=rated), case.product
    if (reserves := basis_of(product).reserves) is not None:
        request = replace(
            request, reserve_basis=OtherBasis(interest=reserves.interest, multiplier=reserves.multiplier)
        )
    if (scale := product.dividends) is not None:
        use = case.application.inputs["dividend_use"]
        dividends = Dividends(
            basis=OtherBasis(interest=scale.interest, multiplier=scale.multiplier),
            expense_gain=scale.per_thousand * amount / 1000,
            use=use,
            interest=scale.left_at if use == "interest" else None,
        )
        request = replace(request, dividends=dividends)
    if product.bonus or product.dividends:
        request = replace(request, bonus=product.bonus, surrender=_surrender_on_basis(case, request))
    return request


def refund_of(rules: Refunds) -> Refund:
    return Refund(
        on_death=rules.on_death or 0.0,
        on_survival=rules.on_survival,
        interest=rules.interest,
        paid_as=rules.paid_as,
    )


def surrender_of(case: Case) -> Surrender | None:
    """Return the engine's rule for the case's cash values, if it has any.

    The US minimum's expense allowance is on the average cover of the first ten years, as the law requires.
    """
    if (rules := case.product.surrender) is None:
        return None
    return Surrender(
        method=rules.method,
        charges=rules.charges_for(case.pay_years),
        allowance="average" if rules.method == "us_minimum" else "amount",
    )


def _surrender_on_basis(case: Case, request: Request) -> Surrender | None:
    """Return the cash values of a one-life case, with their basis stated relative to the request's."""
    if (rules := case.product.surrender) is None or (surrender := surrender_of(case)) is None:
        return None
    (priced,), (own,) = request.lives, cash_value_assumptions(case).lives
    basis = OtherBasis(
        interest=rules.interest, mortality=own.mortality, multiplier=own.multiplier / priced.multiplier
    )
    return replace(surrender, basis=basis)


def cash_value_request(case: Case, amount: float) -> Request:
    """Return the request for the main cover with cash values. Value it on `cash_value_assumptions`."""
    return replace(bare_request(case, amount), surrender=surrender_of(case))


def cash_value_assumptions(case: Case) -> Assumptions:
    """Return the mortality and interest for cash values, which bear no expenses.

    The US Standard Nonforfeiture Law uses its table unadjusted, so `us_minimum` has no multiplier.
    """
    rules = case.product.surrender
    assert rules is not None, "only a product with cash values has their basis"
    lives = tuple(
        replace(
            life,
            mortality=mortality_of(case.product, rated, rules),
            multiplier=1.0 if rules.method == "us_minimum" else life.multiplier,
        )
        for life, rated in zip(basis_lives(case, rated=False), case.lives, strict=True)
    )
    return Assumptions(lives, discounting_at(cash_value_interest(case.product)))


def cash_value_interest(product: Product) -> Interest:
    own = product.surrender.interest if product.surrender else None
    return basis_of(product).interest if own is None else own


def with_flat_extras(request: Request, case: Case, library: Library) -> Request:
    """Return the request with each flat extra as extra mortality.

    A flat extra of 10 per 1,000 adds 0.01 to q in each of its years.
    """

    def heavier(mortality: Mortality, life: Life, person: Person) -> Mortality:
        if mortality.mixture is not None:
            parts = (
                replace(one, mortality=heavier(one.mortality, life, person)) for one in mortality.mixture
            )
            return Mortality(mixture=tuple(parts))
        qx = library.table(mortality.table or "").rates.rates_from(int(life.age + life.age_shift))
        qx = np.where(qx < 1, qx * life.multiplier, qx)
        qx[: person.flat_extra_years] += person.flat_extra / 1000
        certain = np.flatnonzero(qx >= 1)
        qx = np.minimum(qx, 1.0)[: certain[0] + 1 if certain.size else None]
        return Mortality(first_age=int(life.age), qx=tuple(qx.tolist()))

    lives = (
        Life(age=life.age, mortality=heavier(life.mortality, life, one.person))
        if one.person.flat_extra
        else life
        for life, one in zip(request.lives, case.lives, strict=True)
    )
    return replace(request, lives=tuple(lives))


class BasisError(InputError):
    """The engine's refusal, `cause`, of a case that has passed the product's rules."""

    def __init__(self, cause: InputError) -> None:
        reason = message("the product's basis cannot price this case: {cause}", cause=cause.reason)
        super().__init__(in_files(f"{reason} ({cause.field})", reason) if cause.field else reason, "product")
        self.cause = cause


@contextmanager
def pricing_on_basis() -> Iterator[None]:
    """Turn the engine's refusals, which name fields that no application has, into a BasisError."""
    try:
        yield
    except InputError as error:
        raise BasisError(error) from None


def refusal_for_client(error: InputError) -> InputError:
    """Return the error as a client may see it. The engine's reasons can reveal the insurer's costs."""
    if not isinstance(error, BasisError):
        return error
    return InputError(message("this product's rates cannot price this case; ask the insurer"), error.field)
