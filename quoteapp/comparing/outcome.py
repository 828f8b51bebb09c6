"""One scenario's premiums and curves, and its difference from another."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.comparing.requests import as_request, priceable
from quoteapp.comparing.scenario import Inputs, same_money
from quoteapp.engine import illustration
from quoteapp.engine.pricing import quote
from quoteapp.library.catalog import Library
from quoteapp.quoting.sources.source import Quotation

MEASURES = {
    "premium": message("Premium"),
    "first_year": message("In the first year"),
    "total": message("In all"),
}
BY_YEAR = {
    "paid": message("Premiums paid so far"),
    "cash_value": message("Cash value"),
    "reserve": message("Net premium reserve"),
    "benefit": message("Cover or income"),
}
CURVES = {"survival": message("Survival"), "by_age": message("Premium against age"), **BY_YEAR}
NOT_GUARANTEED = {name: f"{name}.current" for name in ("paid", "cash_value", "benefit")}
"""The name of the curve that goes with each guaranteed one, where a scenario has other values too."""
Points = tuple[list[float], list[float]]


@dataclass(frozen=True, eq=False)
class Outcome:
    """`sums` has each of `MEASURES`; None for premiums that go on for life."""

    inputs: Inputs
    priced: Quotation
    sums: dict[str, Decimal | None]
    notes: tuple[str, ...]

    @property
    def premium(self) -> Decimal:
        return self.priced.offer.premium


@dataclass(frozen=True)
class Difference:
    money: Decimal
    share: float | None


def outcome(inputs: Inputs, library: Library) -> Outcome:
    scenario = priceable(inputs)
    source, application = scenario.quoted(library)
    priced = source.quote(application)
    offer = priced.offer
    total = next(way.total for way in offer.instalments if way.frequency == offer.frequency)
    sums = dict(zip(MEASURES, (offer.premium, offer.premium * inputs.instalments, total), strict=True))
    return Outcome(inputs, priced, sums, (*offer.warnings, *scenario.notes(library)))


def difference(base: Outcome, other: Outcome, measure: str) -> Difference | None:
    """Return the difference in one measure, or None if the two cannot be compared.

    They cannot be in different currencies, or as instalments at different frequencies.
    """
    before, after = base.sums[measure], other.sums[measure]
    unlike = measure == "premium" and base.inputs.paid != other.inputs.paid
    if before is None or after is None or unlike or not same_money(base.inputs, other.inputs):
        return None
    return Difference(after - before, float(after / before - 1) if before else None)


def scenario_curves(inputs: Inputs, library: Library) -> dict[str, Points]:
    """Return those of `CURVES` that the scenario has. Premiums against age are for one instalment."""
    priced, found = outcome(inputs, library).priced, {}
    for ages in priced.source.premiums_by_age(priced).values():
        found["by_age"] = ages.ages.tolist(), ages.premiums.tolist()
    living = inputs
    if (product := inputs.product) and product.kind.sickness:
        living = replace(inputs, product=replace(product, cover=replace(product.cover, kind="term")))
    # A rate card has no mortality, and a rating on the premium may be more than a table can bear.
    with suppress(InputError):
        survival = illustration.survival_curves(quote(as_request(living), library))
        whole = survival.years % 1 == 0
        found["survival"] = (
            (survival.years[whole] + inputs.first.age).tolist(),
            (100 * survival.status[whole]).tolist(),
        )
    reserves = (
        priced.quote.result.valuation_reserves or priced.quote.result.net_reserves if priced.quote else ()
    )
    years, figures = priced.offer.ledger.years, priced.offer.ledger.guaranteed
    columns: dict[str, Sequence[Decimal | float | None]] = {
        name: getattr(figures, name) for name in NOT_GUARANTEED
    }
    if current := priced.offer.ledger.scales.get("current"):
        columns |= {
            other: its
            for name, other in NOT_GUARANTEED.items()
            if (its := getattr(current, name)) != columns[name]
        }
    for name, sums in (columns | {"reserve": reserves[1:]}).items():
        known = np.array([(year, one) for year, one in zip(years, sums, strict=False) if one is not None])
        if known.size:
            found[name] = known[:, 0].astype(float).tolist(), known[:, 1].astype(float).tolist()
    return found
