"""The premium rates of one request for each pair of an age and a term, which is called a cell."""

import math
from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from quoteapp.actuarial.arrays import Floats, every
from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.engine.assumptions import Assumptions
from quoteapp.engine.contract import may_overflow
from quoteapp.engine.fields import MOST_MONEY
from quoteapp.engine.lives import check_rating, lifetime_on, load_mortality
from quoteapp.engine.many.values import unit_values
from quoteapp.engine.premiums import LEAST_KEPT, loadings
from quoteapp.engine.pricing import price_lives, quote
from quoteapp.engine.request import Request
from quoteapp.engine.validation import NO_EXPENSES, accepted_terms, validate
from quoteapp.library.catalog import Library


class Cells:
    """Prices a request at each of `terms`, or at its own term. It raises InputError if all are refused.

    The rates are to be multiplied by `amount`. With a budget that is 1, because the rates include the amount.
    """

    def __init__(self, request: Request, library: Library, terms: Floats | None) -> None:
        benefit = request.benefit
        if terms is None:
            self.terms = np.array([math.inf if benefit.years is None else float(benefit.years)])
            self._usable = slice(0, 1)
        else:
            self.terms, accepted = terms, accepted_terms(request)
            self._usable = slice(*terms.searchsorted((accepted.start, accepted.stop)).tolist())
            if not terms[self._usable].size:
                raise InputError(message("none of the terms is accepted"))
            request = replace(request, benefit=replace(benefit, term=accepted.start))
        validate(request)
        self._assumptions = assumptions = Assumptions.of(request)
        first, *others = assumptions.lives
        check_rating(first)
        self._request, self._library = request, library
        self._loaded = load_mortality(first.mortality, library)
        self._others = [
            lifetime_on(load_mortality(life.mortality, library), life, library, assumptions.fractional)
            for life in others
        ]
        self.amount = max(benefit.amounts) if benefit.amounts else benefit.amount or 1.0

    def rates(self, ages: Floats, wanted: NDArray[np.intp]) -> Sequence[Floats]:
        """Return the single, net and gross premium for an amount of 1, and the gross premium's fixed part.

        Each has a row for each age and a column for each term. `wanted` has the flat indexes of the cells
        that are needed, and the others may be left NaN.
        """
        shape, terms = (len(ages), len(self.terms)), self.terms[self._usable]
        second = self._others[0] if self._others else None
        found = unit_values(
            self._request, self._assumptions, self._loaded, second, self._library, ages, terms
        )
        if found is not None:
            parts = self._from_values(
                found.benefits, found.annuity, found.claims, found.upkeep, found.commission
            )
            if parts[0].shape == shape and isinstance(found.stops, float) and found.stops == math.inf:
                return parts
        rates, singly = np.full((4, *shape), math.nan), np.zeros(shape, dtype=bool)
        if found is None:
            singly[:, self._usable] = True
        else:
            for rate, part in zip(rates, parts, strict=True):
                rate[found.accepted, self._usable] = part
            ends = self._request.benefit.deferral + terms
            singly[found.accepted, self._usable] = np.less(found.stops, ends[:, None]).T
        if np.count_nonzero(singly):
            singly &= np.bincount(wanted, minlength=singly.size).reshape(shape) > 0
            rates[:, singly] = math.nan
            for row in np.flatnonzero(singly.any(axis=1)):
                with suppress(InputError):
                    self._price_singly(float(ages[row]), np.flatnonzero(singly[row]), rates[:, row])
        return list(rates)

    def _price_singly(self, age: float, columns: NDArray[np.intp], rates: Floats) -> None:
        """Fill in one age's `rates` at these columns by pricing each term separately."""
        first, *others = self._assumptions.lives
        life = replace(first, age=age)
        assumptions = replace(self._assumptions, lives=(life, *others))
        lives = [lifetime_on(self._loaded, life, self._library, assumptions.fractional), *self._others]
        for column in columns:
            request, term = self._request, self.terms[column]
            if math.isfinite(term):
                request = replace(request, benefit=replace(request.benefit, term=int(term)))
            with suppress(InputError):
                contract, found, _ = price_lives(request, assumptions, lives, {})
                if may_overflow(request, assumptions.discounting, contract.lives.grid.years):
                    quote(request, self._library, assumptions)  # Reserves and spreads must be finite too.
                values = np.array(
                    [found.benefits, found.annuity, found.claims, found.upkeep, found.commission]
                )
                rates[:, column] = self._from_values(*values)

    def _from_values(
        self, benefits: Floats, annuity: Floats, *expenses: Floats | float
    ) -> tuple[Floats, Floats, Floats, Floats]:
        """Turn unit values into the four rates as `solve_premiums` does, with NaN where it would refuse."""
        request, costs, count = self._request, self._assumptions.expenses, self._request.instalments
        if costs == NO_EXPENSES and request.premium.budget is None:
            net = benefits / (annuity if count == 1 else annuity * count)
            return benefits, net, net, np.zeros(net.shape)
        kept, fixed, per_unit = loadings(costs, benefits, annuity, *expenses)
        sound = kept > LEAST_KEPT * annuity
        if (budget := request.premium.budget) is not None:
            spare = budget * count * kept - fixed
            sound = sound & (spare > 0) & (benefits * MOST_MONEY > spare)
            single = np.where(sound, benefits * spare / per_unit, math.nan)
            return single, single / (annuity * count), 0.0 * single, budget + 0.0 * single
        if not every(sound):
            benefits, kept = np.where(sound, benefits, math.nan), np.where(sound, kept, math.nan)
        kept = np.multiply(kept, count, out=np.empty(benefits.shape))  # It may be the same at every term.
        return benefits, benefits / (annuity * count), per_unit / kept, fixed / kept
