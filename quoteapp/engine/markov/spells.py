"""The effect of a waiting period and a benefit period on the value of disability income."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from quoteapp.actuarial.arrays import Floats
from quoteapp.engine.markov.forces import transition_force
from quoteapp.engine.markov.model import Model, Transition
from quoteapp.engine.request import Life
from quoteapp.library.catalog import Library


def share_paid(
    model: Model, healthy: Sequence[float], wait: float, longest: float, library: Library
) -> float:
    """Return the share of a monthly income's value that is paid after `wait`, for up to `longest` years.

    The model's first state is healthy and its second is sick. `healthy` has the probability of the first at
    each anniversary. Spells of sickness start evenly within each month, and each has its own waiting period.
    """
    if not wait and math.isinf(longest):
        return 1.0
    well, sick, months = *model.states[:2], np.arange(12 * model.term)

    def monthly(move: Transition) -> Floats:
        life = Life(age=model.age, mortality=move.force, multiplier=move.multiplier, age_shift=move.age_shift)
        starts = months[:, None] / 12
        force = transition_force(life, model.term, library)[0]
        return force.at(starts, np.full(starts.shape, 1 / 12), np.full(starts.shape, 1 / 24))[:, 0] / 12

    onset = sum(monthly(move) for move in model.transitions if (move.source, move.target) == (well, sick))
    leaving = np.minimum(
        np.sum([monthly(move) for move in model.transitions if move.source == sick], axis=0), 50
    )
    starting = onset * np.interp((months + 0.5) / 12, np.arange(len(healthy)), healthy)
    # Rows are the months in which spells start, and columns the payments at the start of each month.
    gone = np.cumsum(leaving) - leaving
    staying = (gone + leaving / 2)[:, None] - gone
    np.exp(np.minimum(staying, 0, out=staying), out=staying)
    payments = (1 + model.interest) ** (-months / 12) * (1 + model.growth) ** (months // 12)
    elapsed = np.arange(1 - len(months), len(months))
    covered = np.clip(elapsed - 12 * wait, 0, 1) - np.clip(elapsed - 12 * (wait + longest), 0, 1)

    def value(shares: Floats) -> float:
        """Return the income's value when `shares` of it are paid, by months elapsed since the spell began."""
        by_spell = sliding_window_view(shares, len(months))[::-1]
        return float(starting @ np.einsum("sm,sm,m->s", staying, by_spell, payments))

    return value(covered) / total if (total := value(1.0 * (elapsed > 0))) else 0.0
