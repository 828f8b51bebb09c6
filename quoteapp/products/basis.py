"""A case on its product's basis, as a request to the engine."""

from collections.abc import Iterator
from contextlib import contextmanager

from quoteapp.errors import InputError
from quoteapp.products.application import RATING_STEP
from quoteapp.products.case import Case, RatedLife
from quoteapp.products.model import Basis, Product
from quoteapp.quoting.request import Benefit, Expenses, Life, MixturePart, Mortality, Premium, Request


def basis_of(product: Product) -> Basis:
    assert product.basis is not None, "check_product asks for a basis wherever one is used"
    return product.basis


def sexes_of(product: Product, life: RatedLife) -> dict[str, float]:
    """The weight of each sex's rates for this life."""
    if not product.unisex:
        return {str(life.person.sex): 1.0}
    weights = {"male": product.male_share, "female": 1 - product.male_share}
    return {sex: weight for sex, weight in weights.items() if weight}


def mortality_of(product: Product, life: RatedLife) -> Mortality:
    weights = sexes_of(product, life)
    tables = {sex: Mortality(table=getattr(life.risk_class, sex)) for sex in weights}
    if len(set(tables.values())) == 1:
        return next(iter(tables.values()))
    return Mortality(mixture=tuple(MixturePart(weight=w, mortality=tables[s]) for s, w in weights.items()))


def multiplier_of(life: RatedLife, rated: bool) -> float:
    return life.risk_class.multiplier * (1 + RATING_STEP * life.steps * rated)


def loan_balances(amount: float, rate: float, years: int) -> tuple[float, ...]:
    """What is owed at the start of each year on a loan repaid in level monthly instalments."""
    growth = (1 + rate / 12) ** 12
    if growth - 1 < 1e-12:
        return tuple(amount * (years - year) / years for year in range(years))
    return tuple(amount * (growth**years - growth**year) / (growth**years - 1) for year in range(years))


def expenses_of(product: Product, amount: float) -> Expenses:
    basis, scale = basis_of(product), amount / product.eligibility.usual_amount
    return Expenses(
        issue=basis.issue * scale,
        issue_per_thousand=basis.issue_per_thousand,
        yearly=basis.yearly * scale,
        yearly_per_thousand=basis.yearly_per_thousand,
        premium_rate=basis.premium_rate,
        commission=basis.commission,
        settlement=basis.settlement * scale,
        margin=basis.margin,
    )


def _benefit(case: Case, amount: float) -> Benefit:
    cover = case.product.cover
    if cover.kind == "annuity":
        return Benefit(
            kind="annuity",
            amount=amount,
            deferral=case.term or 0,
            frequency=cover.income_frequency,
            timing=cover.timing,
            guarantee=cover.guarantee,
        )
    if cover.kind == "mortgage":
        balances = loan_balances(amount, case.application.loan_rate or 0.0, case.term or 0)
        return Benefit(amounts=balances, claims=cover.claims)
    assert cover.kind in ("term", "whole_life", "endowment"), "cover for sickness is a Markov model"
    return Benefit(kind=cover.kind, amount=amount, term=case.term, claims=cover.claims)


def basis_request(case: Case, amount: float, *, rated: bool = False) -> Request:
    """The main cover with yearly or single premiums. With `rated`, table ratings multiply the mortality."""
    product = case.product
    lives = tuple(
        Life(
            age=life.age,
            mortality=mortality_of(product, life),
            multiplier=multiplier_of(life, rated),
            age_shift=life.person.rate_up,
        )
        for life in case.lives
    )
    years = None if case.pay_years == case.term else case.pay_years
    return Request(
        lives=lives,
        interest=basis_of(product).interest,
        benefit=_benefit(case, amount),
        premium=Premium(frequency="single") if case.single else Premium(frequency=1, years=years),
        expenses=expenses_of(product, amount),
        status="last_survivor" if product.cover.lives == "last_death" else "joint",
        surrender=product.surrender,
    )


class BasisError(InputError):
    """The engine's refusal, `cause`, of a case that the product's rules let through."""

    def __init__(self, cause: InputError) -> None:
        what = cause.field.rpartition(".")[2].replace("_", " ")
        subject = f"the {what} " if cause.reason.startswith(("must", "is ", "takes")) else ""
        super().__init__(f"the product's basis cannot price this case: {subject}{cause.reason}", "product")
        self.cause = cause


@contextmanager
def pricing_on_basis() -> Iterator[None]:
    """Turn the engine's refusals, which name fields that no application has, into a BasisError."""
    try:
        yield
    except InputError as error:
        raise BasisError(error) from None
