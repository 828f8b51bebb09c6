"""Turns a request into streams of payments on a grid. The rest of the engine works only with these."""

import math
from collections.abc import Iterable, Sequence
from typing import Literal

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from quoteapp.actuarial.arrays import Floats, by_year, survivors, tail_sums
from quoteapp.actuarial.curve import Grid
from quoteapp.actuarial.discounting import Discounting
from quoteapp.actuarial.horizon import years_to_converge
from quoteapp.actuarial.lifetime import Lifetime
from quoteapp.actuarial.payments import CONTINUOUS, Certain, OnDeath, Payments, WhileAlive
from quoteapp.actuarial.status import Status, Valuation
from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.engine.assumptions import Assumptions, discounting_at
from quoteapp.engine.request import Benefit, Claims, Expenses, PremiumFrequency, Request

CLAIMS_PER_YEAR: dict[Claims, int] = {
    "end_of_year": 1,
    "mid_year": 1,
    "end_of_half_year": 2,
    "end_of_quarter": 4,
    "end_of_month": 12,
    "immediate": CONTINUOUS,
}
_WOOLHOUSE_TERMS: dict[str, Literal[0, 2, 3]] = {"exact": 0, "woolhouse2": 2, "woolhouse3": 3}
# Reserves are listed while someone can be alive, or for this long under a law with no limiting age.
_ENDLESS_RESERVE_YEARS = 150
_LEAST_CHANCE = 1e-100
# While discount and growth stay below e to this power, no value, reserve or variance can overflow.
_SAFE_LOG = 200.0


class Streams(Struct, frozen=True, eq=False):
    """A request's payments, each scaled to a unit.

    `benefits` are for an amount of 1 and `claims` pay 1 with each claim. `premiums` and their `commission`
    are for a premium of 1 a year, and `upkeep` is a yearly expense of 1.
    """

    benefits: tuple[Payments, ...]
    claims: tuple[Payments, ...]
    premiums: WhileAlive
    upkeep: WhileAlive
    commission: tuple[Payments, ...]


class Contract(Streams, frozen=True):
    """A request's payments, with the lives and assumptions on which they are valued.

    `benefits` are valued on `benefit_lives`, and the rest on `lives`. The two differ only where an annuity is
    reduced at the first death. `dates` is the number of anniversaries that have a reserve.

    The last four fields are filled in once the premium is known. `refunds` count in net and gross values.
    `bonuses`, `surrenders` and `lapses` (the lapse rate at the end of each year) count only in gross ones.
    """

    assumptions: Assumptions
    lives: Valuation
    benefit_lives: Valuation
    dates: int
    finite_variance: bool
    refunds: tuple[Payments, ...] = ()
    bonuses: tuple[Payments, ...] = ()
    surrenders: tuple[Payments, ...] = ()
    lapses: Floats | None = None

    @property
    def promised(self) -> tuple[Payments, ...]:
        """The benefits and the refunds, which make up the net single premium."""
        return self.benefits + self.refunds

    def after_lapses(self, streams: Iterable[Payments]) -> tuple[Payments, ...]:
        """Return the payments, reduced to the share of policies that have not lapsed."""
        if self.lapses is None:
            return tuple(streams)
        staying = survivors(self.lapses)
        return tuple(payments.times(staying) for payments in streams)


def build_contract(request: Request, assumptions: Assumptions, lives: Sequence[Lifetime]) -> Contract:
    """Build the contract. `lives` are the assumptions' lifetimes, which several contracts may share."""
    benefit, discounting = request.benefit, assumptions.discounting
    status = Status(lives, status_shares(request))
    dates = _reserve_dates(request, status, discounting)
    years, finite_variance = _grid_years(request, status, discounting, dates)
    streams = build_streams(
        request, assumptions.expenses, years, math.inf if benefit.end is None else benefit.end
    )
    # `PairOutcomes` values the deaths within a step at their mean, so it needs short steps.
    finest = 12 if benefit.survivor_share != 1 else 1
    steps = 1
    if request.refund is not None and any(request.refund.death_shares):
        finest, steps = 12, CLAIMS_PER_YEAR[benefit.claims] or 12
    for payments in (*streams.benefits, streams.premiums):
        steps = math.lcm(steps, payments.per_year or finest)
    valuation = benefit_lives = Valuation(status, Grid(years, steps, discounting))
    if benefit.survivor_share != 1:
        benefit_lives = Valuation(Status(lives, benefit_shares(request)), valuation.grid)
    paid = streams.benefits, streams.claims, streams.premiums, streams.upkeep, streams.commission
    return Contract(*paid, assumptions, valuation, benefit_lives, dates, finite_variance)


def lapse_rates(request: Request, contract: Contract, rates: Sequence[float]) -> Floats:
    """Return the lapse rate at each year's end. It is 0 once premiums end or an annuity starts."""
    years = contract.lives.grid.years
    can_lapse = np.append(tail_sums(contract.premiums.amounts)[1:] > 0, False)
    if request.benefit.kind == "annuity":
        can_lapse &= np.arange(1, years + 1) < request.benefit.deferral
    lapsing: Floats = can_lapse * by_year(rates or 0.0, years)
    return lapsing


def status_shares(request: Request) -> tuple[float, float]:
    """Return the shares of premiums and expenses that continue when only the first or second life is left."""
    return (1.0, 1.0) if request.status == "last_survivor" else (0.0, 0.0)


def benefit_shares(request: Request) -> tuple[float, float]:
    """Return the shares of an annuity that continue when only the first or the second life is left."""
    share = request.benefit.survivor_share
    return 1.0 if request.benefit.reduces_on == "first_life" else share, share


def may_overflow(request: Request, discounting: Discounting, years: float) -> bool:
    """Return whether interest and growth over this many years could overflow a float."""
    lowest, highest = discounting.force_range
    steepness = max(-lowest, highest) + max(math.log1p(request.benefit.growth), 0.0)
    return years * steepness > _SAFE_LOG


def build_streams(request: Request, expenses: Expenses, years: int, end: Floats | float) -> Streams:
    """Return the payments in the first `years` of cover that stops at `end`.

    A column of ends gives a row of amounts for each.
    """
    benefit, frequency = request.benefit, request.premium_frequency
    woolhouse = _WOOLHOUSE_TERMS[request.approximation]
    year = np.arange(float(years))
    paying = in_force = _before(year, end)
    if frequency == "single" or request.premium.years is not None or benefit.kind == "annuity":
        paying = _before(year, request.premium_years or 0)
    if request.premium.pattern:
        paying = paying * by_year(request.premium.pattern, years)
    premiums = WhileAlive(paying, _per_year(frequency), woolhouse=woolhouse)
    upkeep = WhileAlive(in_force, CONTINUOUS if frequency == "continuous" else 1, woolhouse=woolhouse)
    commission: tuple[Payments, ...] = ()
    if any(shares := expenses.commission):
        commission = (premiums.times(by_year(shares, years)),)
    cover = in_force * (year >= benefit.deferral) if benefit.deferral else in_force
    amounts = _amounts(benefit, cover, year, end)
    if benefit.kind == "annuity":
        return Streams(_annuity(benefit, amounts, year, woolhouse), (), premiums, upkeep, commission)
    benefits = claims = _insurance(benefit, amounts, year, end)
    if not benefit.is_level:
        claims = tuple(replace(payments, amounts=np.sign(payments.amounts)) for payments in benefits)
    return Streams(benefits, claims, premiums, upkeep, commission)


def _per_year(frequency: PremiumFrequency) -> int:
    return frequency if isinstance(frequency, int) else CONTINUOUS if frequency == "continuous" else 1


def _before(year: Floats, stop: Floats | float) -> Floats:
    return (year < stop).astype(float)


def _amounts(benefit: Benefit, cover: Floats, year: Floats, end: Floats | float) -> Floats:
    """Return the benefit for an amount of 1 in each year in which `cover` is 1, and 0 in other years."""
    if benefit.is_level:
        return cover
    since = np.maximum(year - benefit.deferral, 0.0)
    factors = (1.0 + benefit.growth) ** since
    if benefit.amounts is not None:
        factors = np.take(benefit.amounts, since.astype(int), mode="clip") / max(benefit.amounts)
    elif benefit.pattern == "increasing":
        factors *= since + 1
    elif benefit.pattern == "decreasing":
        factors = factors * (end - year)
    return np.where(cover > 0, factors, 0.0)


def _insurance(benefit: Benefit, amounts: Floats, year: Floats, end: Floats | float) -> tuple[Payments, ...]:
    streams: list[Payments] = []
    if benefit.kind != "pure_endowment":
        streams.append(OnDeath(amounts, CLAIMS_PER_YEAR[benefit.claims], benefit.claims == "mid_year"))
    if benefit.matures:  # The last year's amount is paid at the start of the year after it.
        streams.append(WhileAlive(_amounts(benefit, (year == end).astype(float), year - 1, end)))
    return tuple(streams)


def _annuity(
    benefit: Benefit, amounts: Floats, year: Floats, woolhouse: Literal[0, 2, 3]
) -> tuple[Payments, ...]:
    per_year, arrears = _per_year(benefit.frequency), benefit.timing == "arrears"
    if not benefit.guarantee:
        return (WhileAlive(amounts, per_year, arrears, woolhouse),)
    certain = amounts * _before(year, benefit.deferral + benefit.guarantee)
    for_life = WhileAlive(amounts - certain, per_year, arrears, woolhouse)
    return Certain(certain, per_year, arrears, benefit.deferral), for_life


def _reserve_dates(request: Request, status: Status, discounting: Discounting) -> int:
    """Count the anniversaries, from issue on, that have a reserve."""
    last = request.benefit.end
    if last is None:
        end = status.all_alive.end
        last = math.ceil(end) if math.isfinite(end) else _ENDLESS_RESERVE_YEARS
    alive = status.all_alive.yearly_survival(last)
    reached = alive > _LEAST_CHANCE
    if last * discounting.force_range[1] > _SAFE_LOG:
        reached &= alive * discounting.factors(np.arange(last + 1.0)) > _LEAST_CHANCE**2
    return int(np.count_nonzero(reached))


def _grid_years(request: Request, status: Status, discounting: Discounting, dates: int) -> tuple[int, bool]:
    """Return how many years the sums must cover, and whether the variance is finite."""
    benefit = request.benefit
    least = max(dates, benefit.deferral + benefit.guarantee if benefit.guarantee else 1)
    # A maturity payment falls at the start of the year after the cover.
    last = min(status.lifetime.end, math.inf if benefit.end is None else benefit.end + 1)
    if math.isfinite(last):
        return max(math.ceil(last), least), True

    growths = {"benefit.growth": benefit.growth}
    if request.refund is not None and request.refund.death_shares[-1]:
        growths["refund.interest"] = math.expm1(discounting_at(request.refund.interest).force_range[1])
    if request.bonus is not None and request.bonus.priced and request.bonus.method == "compound":
        growths["bonus.rate"] = request.bonus.rate
    steepest = max(growths, key=growths.__getitem__)

    def needed(power: int) -> int | None:
        after = max(least - 1, benefit.deferral)
        growth = growths[steepest] if power == 1 or steepest != "bonus.rate" else benefit.growth
        each = [years_to_converge(p, after, discounting, growth, power) for _, p in status.parts]
        return None if None in each else max(years or 0 for years in each)

    if (for_mean := needed(1)) is None:
        raise InputError(
            message(
                "the payments have no finite value, or converge too slowly to add up: mortality and interest"
                " do not outrun their growth. Give a term, lower growth or higher interest"
            ),
            steepest if growths[steepest] > 0 else "interest",
        )
    for_variance = needed(2)
    return max(for_mean, for_variance or 0), for_variance is not None
