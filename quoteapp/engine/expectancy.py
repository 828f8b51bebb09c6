"""Rates a life by its stated expectation of life."""

import math
from functools import cache

from msgspec.structs import replace

from quoteapp.actuarial.discounting import NO_INTEREST
from quoteapp.actuarial.future_lifetime import annuity_due
from quoteapp.actuarial.horizon import years_to_sum
from quoteapp.actuarial.roots import root_between
from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.engine.insurer.fields import EXPECTANCY, EXPECTANCY_OR_MULTIPLIER
from quoteapp.engine.lives import lifetime_on, load_mortality
from quoteapp.engine.request import Fractional, Life
from quoteapp.library.catalog import Library

_LOWER = (0.25, 0.05, 1e-2, 1e-3, 1e-4, 1e-6, 1e-9)
_HIGHER = (4.0, 16.0, 100.0, 1000.0)


def rated_by_expectancy(life: Life, library: Library, fractional: Fractional) -> Life:
    """Return the life with the multiplier that gives its stated complete expectation of life."""
    if (stated := life.expectancy) is None:
        return life
    EXPECTANCY.check(stated)
    if life.multiplier != 1:
        raise InputError(EXPECTANCY_OR_MULTIPLIER, "expectancy")
    loaded = load_mortality(life.mortality, library)

    @cache
    def shortfall(multiplier: float) -> float:
        lifetime = lifetime_on(loaded, replace(life, multiplier=multiplier), library, fractional)
        years = years_to_sum(lifetime)
        return -math.inf if years is None else stated - annuity_due(lifetime, years, 0, NO_INTEREST)

    near, too_long = 1.0, shortfall(1.0) < 0
    for far in _HIGHER if too_long else _LOWER:
        if (shortfall(far) < 0) != too_long:
            found = root_between(shortfall, min(near, far), max(near, far), 1e-12)
            if abs(shortfall(found)) < 1e-6:
                return replace(life, multiplier=found, expectancy=None)
            break
        near = far
    if not math.isfinite(limit := stated - shortfall(near)):
        reason = message("no multiple of this mortality gives this expectation of life")
    elif too_long:
        reason = message("this must be above {years:.2f} years on this mortality", years=limit)
    else:
        reason = message("this must be below {years:.2f} years on this mortality", years=limit)
    raise InputError(reason, "expectancy")
