"""Builds a transition's force over the term from its table or law."""

import numpy as np
from msgspec import structs

from quoteapp.actuarial.laws import LawLifetime
from quoteapp.actuarial.lifetime import Closing, TableLifetime
from quoteapp.actuarial.markov.forces import Force, LawForce, TableForce
from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.engine.lives import lifetime_on, load_mortality
from quoteapp.engine.request import Life
from quoteapp.library.catalog import Library


def transition_force(life: Life, years: int, library: Library) -> tuple[Force, Closing | None]:
    """Return the life's mortality as a force, and the closing year if its table stops early."""
    loaded = load_mortality(life.mortality, library)
    first = lifetime_on(loaded, life, library, "constant_force")
    if isinstance(first, LawLifetime):
        return LawForce(first), None
    if not isinstance(first, TableLifetime):
        raise InputError(
            message(
                "this has no single force; give a table or a law, and a state of its own to each kind of life"
            ),
            "mortality.mixture",
        )
    # A lifetime ends at its first q of 1, but a state can be entered again, and then the later rates count.
    rates, last = first.rates, first
    while len(rates) <= years and not last.closings:
        try:
            later = lifetime_on(loaded, _older(life, len(rates)), library, "constant_force")
        except InputError:  # The table has reached its natural end.
            break
        assert isinstance(later, TableLifetime)
        rates, last = np.append(rates, later.rates), later
    closing = None
    if last.closings:
        closing = structs.replace(last.closings[0], time=len(rates) - 1 - first.age % 1)
    return TableForce(first.age, np.append(rates, np.ones(years))[: years + 1]), closing


def _older(life: Life, years: int) -> Life:
    """The same life, `years` after issue."""
    mortality = life.mortality
    if (improvement := mortality.improvement) is not None:
        improvement = structs.replace(improvement, issue_year=improvement.issue_year + years)
        mortality = structs.replace(mortality, improvement=improvement)
    return structs.replace(life, age=life.age + years, duration=min(years, 150), mortality=mortality)
