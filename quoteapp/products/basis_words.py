"""What a premium rests on, as captions and plain statements."""

from collections.abc import Iterator

from quoteapp.library.catalog import Library
from quoteapp.products.basis import mortality_of
from quoteapp.products.case import Case
from quoteapp.products.model import SICKNESS_KINDS
from quoteapp.quoting.request import Mortality, Request, Surrender

_VALUES = {
    "us_minimum": "The minimum under the US adjusted-premium method",
    "reserve_less_charge": "The reserve, less a charge in the early years",
}
_AGES = {"nearest": "At the nearest birthday", "last": "At the last birthday", "next": "At the next birthday"}
Statement = tuple[str, str]


def mortality_words(mortality: Mortality, library: Library) -> str:
    if mortality.mixture is not None:
        return " and ".join(
            f"{p.weight:.0%} {mortality_words(p.mortality, library)}" for p in mortality.mixture
        )
    if mortality.law is not None:
        fields = [
            name for name in ("omega", "alpha", "mu", "a", "b", "c", "k", "n") if getattr(mortality, name)
        ]
        given = "; ".join(f"{name} = {getattr(mortality, name):g}" for name in fields)
        return f"{mortality.law.replace('_', ' ').capitalize()} law ({given})"
    name = (
        "Rates given with the quote" if mortality.table is None else library.entry(mortality.table).info.name
    )
    if mortality.improvement is not None:
        name += f", improved by {library.entry(mortality.improvement.scale).info.name}"
    return name


def _life(index: int, mortality: Mortality, multiplier: float, library: Library) -> Statement:
    share = "" if multiplier == 1 else f", at {multiplier * 100:.6g}%"
    return "Second person's mortality" if index else "Mortality", mortality_words(mortality, library) + share


def _interest_and_values(interest: float, surrender: Surrender | None) -> Iterator[Statement]:
    yield "Interest", f"{interest * 100:.6g}% a year"
    if surrender is not None:
        yield "Cash values", _VALUES[surrender.method]


def request_basis(request: Request, library: Library) -> tuple[Statement, ...]:
    lives = [
        _life(index, life.mortality, life.multiplier, library) for index, life in enumerate(request.lives)
    ]
    return (*lives, *_interest_and_values(request.interest, request.surrender))


def product_basis(case: Case, library: Library) -> tuple[Statement, ...]:
    product, said = case.product, [("Age", _AGES[case.product.age_basis])]
    if product.unisex:
        said.append(("Sex", "The same rates for women and men"))
    if product.rate_card:
        said.append(("Rates", "From the product's rate card"))
    if product.basis is not None:
        for index, life in enumerate(case.lives):
            said.append(_life(index, mortality_of(product, life), life.risk_class.multiplier, library))
        said += _interest_and_values(product.basis.interest, product.surrender)
    if product.sample and (product.cover.kind in SICKNESS_KINDS or case.application.riders.waiver):
        said.append(("Sickness", "Illustrative rates, from no insurer's experience"))
    return tuple(said)
