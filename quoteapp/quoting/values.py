"""What a policy is worth to its owner at the end of each year, if premiums stop."""

import math

import numpy as np
from msgspec import Struct

from quoteapp.actuarial.arrays import Floats
from quoteapp.actuarial.curve import Curve
from quoteapp.actuarial.payments import OnDeath, Payments, WhileAlive
from quoteapp.engine.bases import SURRENDER, cash_values
from quoteapp.engine.contract import Contract
from quoteapp.engine.pricing import Quote

_DAYS = 365
# A cash value this near the cost of cover to the end buys all of it.
_TIE = 1e-9


class Values(Struct, frozen=True):
    cash: float
    paid_up: float | None = None
    extended_term: tuple[int, int] | None = None
    extended_endowment: float | None = None


def values_by_year(
    quote: Quote, refund: float = 0.0, contract: Contract | None = None, *, extended_term: bool = True
) -> dict[int, Values]:
    """Return the values keyed by whole years since issue. An annuity has none once its income has started.

    `refund` is also paid to those alive when the cover ends, and a paid-up policy keeps its share of it. A
    `contract` replaces the quote's own.
    """
    request, amount = quote.request, quote.result.amount
    if request.surrender is None:
        return {}
    if contract is None:
        contract = quote.values_on(SURRENDER).contract if SURRENDER in quote.bases else quote.contract
    benefit, streams = request.benefit, contract.promised
    if refund:
        at_end = np.arange(contract.lives.grid.years) == benefit.end
        streams += (WhileAlive(at_end * (refund / amount)),)
    single = contract.benefit_lives.prospective(streams, contract.dates)
    premiums = contract.lives.prospective([contract.premiums], contract.dates)
    cash = cash_values(request, contract, amount, amount * single, premiums).tolist()
    annuity = benefit.kind == "annuity"
    costs = _CoverCosts(quote, contract, streams) if extended_term and not annuity else None
    values = {}
    for year in range(1, min(benefit.deferral + 1, contract.dates) if annuity else contract.dates):
        # After the last premium the policy is paid up in full: a surrender charge comes off the cash alone.
        fully_paid = year >= (request.premium_years or math.inf)
        worth = amount * float(single[year]) if fully_paid else cash[year]
        paid_up = amount if fully_paid else worth / single[year] if single[year] > 0 else 0.0
        extended = costs.extend(year, worth) if costs and year != benefit.end else (None, None)
        values[year] = Values(cash[year], float(paid_up), *extended)
    return values


class _CoverCosts:
    """The single premiums, at any anniversary with all lives alive, of the cover for each later year."""

    def __init__(self, quote: Quote, contract: Contract, streams: tuple[Payments, ...]) -> None:
        self._benefit = quote.request.benefit
        grid, self._amount = contract.lives.grid, quote.result.amount
        at_end = sum(p.amounts.max() for p in streams if isinstance(p, WhileAlive))
        self._matures_for = at_end or 1.0
        curves = [(weight, Curve(part, grid)) for weight, part in contract.lives.status.parts]
        self._reached = [curve.alive_by_year * grid.discount[:: grid.steps] for _, curve in curves]
        self._deaths, self._maturity = (
            [
                sum((w * p.expected(c) for p in streams if isinstance(p, kind)), np.zeros(grid.years))
                for w, c in curves
            ]
            for kind in (OnDeath, WhileAlive)
        )

    def _from(self, year: int, values: list[Floats]) -> Floats:
        parts = [one[year:] / reached[year] for one, reached in zip(values, self._reached, strict=True)]
        return np.asarray(np.sum(parts, axis=0))

    def extend(self, year: int, cash: float) -> tuple[tuple[int, int], float | None]:
        """Return the years and days of extended term that `cash` buys, and the endowment from any rest."""
        end = self._benefit.end
        yearly = self._amount * self._from(year, self._deaths)[: None if end is None else end - year]
        total = np.cumsum(yearly)
        whole = int(np.searchsorted(total, cash * (1 + _TIE), side="right")) if cash else 0
        if whole < len(yearly):
            rest = max(cash - (total[whole - 1] if whole else 0.0), 0.0)
            return (whole, min(int(_DAYS * rest / yearly[whole]), _DAYS - 1) if rest else 0), None
        maturity = self._from(year, self._maturity).sum() / self._matures_for
        return (whole, 0), float(max(cash - total[-1], 0.0) / maturity) if maturity > 0 else None
