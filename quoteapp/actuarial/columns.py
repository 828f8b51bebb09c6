"""The columns of a life table, from any survival curve."""

import numpy as np

from quoteapp.actuarial.arrays import Floats, tail_sums
from quoteapp.actuarial.commutation import Commutation
from quoteapp.actuarial.curve import Curve, Grid
from quoteapp.actuarial.discounting import NO_INTEREST, FlatRate
from quoteapp.actuarial.horizon import years_to_sum
from quoteapp.actuarial.lifetime import Lifetime, TableLifetime

# A law with no last age is listed for this many years, or until this share of its lives is left.
_ENDLESS_ROWS = 151
_ENDLESS_SHARE = 1e-12
# Below this, floating point can no longer divide by the number alive.
_SMALLEST_SHARE = 1e-280


def life_columns(life: Lifetime, first_age: int, radix: float, interest: FlatRate) -> dict[str, Floats]:
    """Return each column by its name, with a row for each age from `first_age`, at which l is `radix`.

    Whole life sums include the ages after the last row. NaN stands for a value that does not exist, such as a
    sum that does not converge.
    """
    years = years_to_sum(life) if np.isfinite(life.end) else None
    alive = life.yearly_survival(years or _ENDLESS_ROWS)
    rows = int(np.count_nonzero(alive[:-1] > (_SMALLEST_SHARE if years else _ENDLESS_SHARE)))
    alive, left = alive[:rows], alive[1 : rows + 1]
    qx, force = 1 - left / alive, life.force(np.arange(float(rows)))
    if isinstance(life, TableLifetime):
        qx = life.rates[:rows]
        force = np.where(qx < 1, force, np.nan)

    lived, endless = _years_lived(life, rows)
    ahead = tail_sums(lived)[:rows] + endless
    with np.errstate(all="ignore"):
        counts, _ = _commutation(life, rows, 0, NO_INTEREST)
        once, unbounded = _commutation(life, rows, first_age, interest)
        twice, unbounded_twice = _commutation(life, rows, 0, FlatRate(interest.rate * (2 + interest.rate)))
        columns = {
            "lx": radix * alive,
            "dx": radix * alive * qx,
            "qx": qx,
            "px": 1 - qx,
            "Lx": radix * lived,
            "Tx": radix * ahead,
            "force": force,
            "curtate_expectation": np.append(counts.Nx[1:], 0.0) / counts.Dx + endless,
            "complete_expectation": ahead / alive,
            "Dx": radix * once.Dx,
            "Nx": radix * once.Nx + unbounded,
            "Cx": radix * once.Cx,
            "Mx": radix * once.Mx + unbounded,
            "Sx": radix * once.Sx + unbounded,
            "Rx": radix * once.Rx + unbounded,
            "insurance": _per_life(once.Mx, once) + unbounded,
            "second_moment": _per_life(twice.Mx, twice) + unbounded_twice,
            "annuity_due": _per_life(once.Nx, once) + unbounded,
        }
    return {name: np.where(np.isfinite(values), values, np.nan)[:rows] for name, values in columns.items()}


def _per_life(sums: Floats, numbers: Commutation) -> Floats:
    return np.where(numbers.Dx > _SMALLEST_SHARE, sums / numbers.Dx, np.nan)


def _span(life: Lifetime, rows: int, interest: FlatRate) -> tuple[int, float]:
    """Return the years that sums must cover, and what to add to each sum: NaN if it diverges, else 0."""
    years = years_to_sum(life, rows - 1, interest)
    return max(years or 0, rows + 1), np.nan if years is None else 0.0


def _years_lived(life: Lifetime, rows: int) -> tuple[Floats, float]:
    years, unbounded = _span(life, rows, NO_INTEREST)
    curve = Curve(life, Grid(years, 1, NO_INTEREST))
    return curve.alive[1:] + curve.lived[0], unbounded


def _commutation(life: Lifetime, rows: int, first_age: int, interest: FlatRate) -> tuple[Commutation, float]:
    years, unbounded = _span(life, rows, interest)
    return Commutation(first_age, life.survival(np.arange(float(years))), interest), unbounded
