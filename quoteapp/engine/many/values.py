"""The values of a request's unit streams at many ages and terms at once."""

import math
from contextlib import suppress

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from quoteapp.actuarial.arrays import Flags, Floats, every
from quoteapp.actuarial.cohort import Cohort, CohortValuation, ListedCohort, MixedCohort, TableCohort
from quoteapp.actuarial.lifetime import Lifetime, TableLifetime
from quoteapp.actuarial.payments import CONTINUOUS
from quoteapp.common.errors import InputError
from quoteapp.engine.assumptions import Assumptions
from quoteapp.engine.contract import benefit_shares, build_streams, may_overflow, status_shares
from quoteapp.engine.lives import LoadedMortality, lifetime_on, rated, weighted_parts
from quoteapp.engine.request import Request
from quoteapp.engine.table_end import REFUSE_ABOVE
from quoteapp.library.catalog import Library
from quoteapp.library.model import Table


class UnitValues(Struct, frozen=True, eq=False):
    """The values in `Premiums`, with a row for each age in `accepted` and a column for each term.

    `stops` has each age's closing time. Cover that runs past it may be refused, so it is priced separately.
    """

    accepted: Flags
    benefits: Floats
    annuity: Floats
    claims: Floats | float
    upkeep: Floats | float
    commission: Floats | float
    stops: Floats | float


def unit_values(
    request: Request,
    assumptions: Assumptions,
    loaded: LoadedMortality,
    second: Lifetime | None,
    library: Library,
    ages: Floats,
    terms: Floats,
) -> UnitValues | None:
    """Return the values, or None for a contract that must be priced one age and term at a time.

    Ages and terms must be in rising order. A term for life is infinite.
    """
    ends = request.benefit.deferral + terms
    found = _cohort(request, assumptions, loaded, second, library, ages, float(ends[-1]))
    if found is None:
        return None
    cohort, accepted = found
    costs, discounting = assumptions.expenses, assumptions.discounting
    streams = build_streams(request, costs, cohort.alive.shape[1], ends[:, None])
    frequencies = {payments.per_year for payments in (*streams.benefits, streams.premiums)}
    if request.approximation == "woolhouse3" and frequencies != {1}:
        return None
    if CONTINUOUS in frequencies and (isinstance(cohort, ListedCohort) or not _smooth_within_years(second)):
        return None
    lives = benefit_lives = CohortValuation(cohort, second, status_shares(request), discounting)
    if request.benefit.survivor_share != 1:
        benefit_lives = CohortValuation(cohort, second, benefit_shares(request), discounting)
    stops = cohort.closing_times(REFUSE_ABOVE)
    if second is not None:
        stops = np.minimum(stops, second.closing_time(REFUSE_ABOVE))
    return UnitValues(
        accepted=accepted,
        benefits=benefit_lives.value(streams.benefits),
        annuity=lives.value([streams.premiums]),
        claims=lives.value(streams.claims) if costs.settlement and streams.claims else 0.0,
        upkeep=lives.value([streams.upkeep]) if costs.yearly or costs.yearly_per_thousand else 0.0,
        commission=lives.value(streams.commission) if streams.commission else 0.0,
        stops=stops,
    )


def _smooth_within_years(life: Lifetime | None) -> bool:
    return life is None or (isinstance(life, TableLifetime) and life.age % 1 == 0)


def _cohort(
    request: Request,
    assumptions: Assumptions,
    loaded: LoadedMortality,
    second: Lifetime | None,
    library: Library,
    ages: Floats,
    end: float,
) -> tuple[Cohort, Flags] | None:
    """Return the first life's cohort at the ages that can be priced, and which of the ages those are."""
    life = assumptions.lives[0]
    shifted = (ages + life.age_shift).round(12) if life.age_shift else ages
    whole = shifted.astype(int)
    parts = weighted_parts(loaded, life.mortality)
    tables = [
        (weight, part, asked.improvement, part.rates.by_issue_age(life.duration))
        for weight, part, asked in parts
        if isinstance(part, Table)
    ]
    if len(tables) == len(parts) and every(whole == shifted):
        accepted, longest = ages >= 0.0, 0
        for *_, by_age in tables:
            accepted &= by_age.has_rate(whole)
            longest = max(longest, by_age.longest_life)
        whole = whole[accepted]
        if not whole.size or (years := _years(request, assumptions, longest, second, end)) is None:
            return None
        cohorts, constant_force = [], assumptions.fractional == "constant_force"
        for weight, table, improvement, by_age in tables:
            published, alive = by_age.at(whole, years)
            rates = rated(published, table, improvement, life, library, whole[:, None])
            cohorts.append(
                (weight, TableCohort(rates, constant_force, alive if rates is published else None))
            )
        return cohorts[0][1] if len(cohorts) == 1 else MixedCohort(cohorts), accepted
    lives, accepted = [], np.zeros(len(ages), dtype=bool)
    for index, age in enumerate(ages.tolist()):
        with suppress(InputError):
            lives.append(lifetime_on(loaded, replace(life, age=age), library, assumptions.fractional))
            accepted[index] = True
    if (
        not lives
        or (years := _years(request, assumptions, max(one.end for one in lives), second, end)) is None
    ):
        return None
    return ListedCohort(lives, years), accepted


def _years(
    request: Request, assumptions: Assumptions, longest: float, second: Lifetime | None, end: float
) -> int | None:
    """Return how many years the sums must cover, or None if they have no last year or may overflow."""
    if second is not None:
        longest = max(longest, second.end)
    benefit = request.benefit
    last = max(min(longest, end + 1), benefit.deferral + benefit.guarantee if benefit.guarantee else 1)
    return (
        None if math.isinf(last) or may_overflow(request, assumptions.discounting, last) else math.ceil(last)
    )
