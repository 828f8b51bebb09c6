"""From a request to streams of payments on a grid, which is all that the engine knows of a product."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.actuarial.curve import Grid
from quoteapp.actuarial.horizon import years_to_converge
from quoteapp.actuarial.lifetime import Lifetime
from quoteapp.actuarial.payments import CONTINUOUS, Certain, OnDeath, Payments, WhileAlive
from quoteapp.actuarial.status import Status, Valuation
from quoteapp.errors import InputError
from quoteapp.quoting.request import Benefit, Claims, PremiumFrequency, Request

_CLAIMS_PER_YEAR: dict[Claims, int] = {
    "end_of_year": 1,
    "mid_year": 1,
    "end_of_half_year": 2,
    "end_of_quarter": 4,
    "end_of_month": 12,
    "immediate": CONTINUOUS,
}
_WOOLHOUSE_TERMS: dict[str, Literal[0, 2, 3]] = {"exact": 0, "woolhouse2": 2, "woolhouse3": 3}
# Reserves are listed while someone can be alive, and for this long on a lifetime without an end.
_ENDLESS_RESERVE_YEARS = 150
_LEAST_CHANCE = 1e-100


@dataclass(frozen=True, eq=False)
class Contract:
    """A request's payments, each for a unit: of the amount, a claim, a year's premiums or its expenses.

    `benefits` are valued on `benefit_lives`, and the rest on `lives`. The two differ only where an
    annuity falls at the first death. `dates` counts the anniversaries that have a reserve.
    """

    lives: Valuation
    benefit_lives: Valuation
    benefits: tuple[Payments, ...]
    claims: tuple[Payments, ...]
    premiums: WhileAlive
    upkeep: WhileAlive
    commission: tuple[Payments, ...]
    dates: int
    finite_variance: bool


def build_contract(request: Request, lives: Sequence[Lifetime]) -> Contract:
    benefit = request.benefit
    status = Status(lives, (1.0, 1.0) if request.status == "last_survivor" else (0.0, 0.0))
    dates = _reserve_dates(request, status)
    years, finite_variance = _grid_years(request, status, dates)
    woolhouse = _WOOLHOUSE_TERMS[request.approximation]
    frequency = request.premium_frequency
    premiums = WhileAlive(_during(years, 0, request.premium_years), _per_year(frequency), woolhouse=woolhouse)
    upkeep = WhileAlive(
        _during(years, 0, benefit.end), CONTINUOUS if frequency == "continuous" else 1, woolhouse=woolhouse
    )
    commission: tuple[Payments, ...] = ()
    if any(shares := request.expenses.commission):
        by_year = np.array(shares)[np.minimum(np.arange(years), len(shares) - 1)]
        commission = (replace(premiums, amounts=premiums.amounts * by_year),)
    cover = _during(years, benefit.deferral, benefit.end)
    amounts = _amounts(benefit, cover)
    claims: tuple[Payments, ...] = ()
    if benefit.kind == "annuity":
        benefits = _annuity(benefit, amounts, woolhouse)
    else:
        benefits, claims = _insurance(benefit, amounts), _insurance(benefit, np.sign(amounts))
    share = benefit.survivor_share
    # Crossing two lifetimes takes deaths at the mean of each step, so the steps must be short.
    finest = 12 if share != 1 else 1
    grid = Grid(years, math.lcm(*(p.per_year or finest for p in (*benefits, premiums))), request.interest)
    valuation = benefit_lives = Valuation(status, grid)
    if share != 1:
        alone = (1.0 if benefit.reduces_on == "first_life" else share, share)
        benefit_lives = Valuation(Status(lives, alone), grid)
    return Contract(
        valuation, benefit_lives, benefits, claims, premiums, upkeep, commission, dates, finite_variance
    )


def _per_year(frequency: PremiumFrequency) -> int:
    return frequency if isinstance(frequency, int) else CONTINUOUS if frequency == "continuous" else 1


def _during(years: int, start: int, stop: int | None) -> Floats:
    ones = np.zeros(years)
    ones[start:stop] = 1.0
    return ones


def _amounts(benefit: Benefit, cover: Floats) -> Floats:
    """Each policy year's benefit, for an amount of 1."""
    years = np.arange(np.count_nonzero(cover), dtype=float)
    factors = (1.0 + benefit.growth) ** years
    if benefit.amounts is not None:
        factors = np.array(benefit.amounts[: len(years)]) / max(benefit.amounts)
    elif benefit.pattern == "increasing":
        factors *= years + 1
    elif benefit.pattern == "decreasing":
        factors *= (benefit.term or 0) - years
    amounts = cover.copy()
    amounts[cover > 0] = factors
    return amounts


def _insurance(benefit: Benefit, amounts: Floats) -> tuple[Payments, ...]:
    streams: list[Payments] = []
    if benefit.kind != "pure_endowment":
        streams.append(OnDeath(amounts, _CLAIMS_PER_YEAR[benefit.claims], benefit.claims == "mid_year"))
    if benefit.matures:
        maturity, end = np.zeros_like(amounts), benefit.end or 0
        if end < len(amounts):
            maturity[end] = amounts[end - 1]
        streams.append(WhileAlive(maturity))
    return tuple(streams)


def _annuity(benefit: Benefit, amounts: Floats, woolhouse: Literal[0, 2, 3]) -> tuple[Payments, ...]:
    per_year, arrears = _per_year(benefit.frequency), benefit.timing == "arrears"
    certain = _during(len(amounts), benefit.deferral, benefit.deferral + benefit.guarantee)
    for_life = WhileAlive(amounts * (1 - certain), per_year, arrears, woolhouse)
    if not benefit.guarantee:
        return (for_life,)
    return Certain(amounts * certain, per_year, arrears, benefit.deferral), for_life


def _reserve_dates(request: Request, status: Status) -> int:
    last = request.benefit.end
    if last is None:
        end = status.all_alive.end
        last = math.ceil(end) if math.isfinite(end) else _ENDLESS_RESERVE_YEARS
    years = np.arange(last + 1.0)
    alive = status.all_alive.survival(years)
    discounted = alive * (1.0 + max(request.interest, 0.0)) ** -years
    return int(np.count_nonzero((alive > _LEAST_CHANCE) & (discounted > _LEAST_CHANCE**2)))


def _grid_years(request: Request, status: Status, dates: int) -> tuple[int, bool]:
    """How many years the sums must run, and whether that also gives a variance."""
    benefit = request.benefit
    least = max(dates, benefit.deferral + benefit.guarantee if benefit.guarantee else 1)
    # A maturity payment falls at the start of the year after the cover.
    last = min(status.lifetime.end, math.inf if benefit.end is None else benefit.end + 1)
    if math.isfinite(last):
        return max(math.ceil(last), least), True

    def needed(power: int) -> int | None:
        after = max(least - 1, benefit.deferral)
        each = [years_to_converge(p, after, request.interest, benefit.growth, power) for _, p in status.parts]
        return None if None in each else max(years or 0 for years in each)

    if (for_mean := needed(1)) is None:
        raise InputError(
            "the payments have no finite value, or converge too slowly to add up: mortality and interest"
            " do not outrun their growth. Give a term, lower growth or higher interest",
            "benefit.growth" if benefit.growth > 0 else "interest",
        )
    for_variance = needed(2)
    return max(for_mean, for_variance or 0), for_variance is not None
