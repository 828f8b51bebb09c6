"""The rates of one request for each pair of an age and a term."""

import math
from contextlib import suppress

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from quoteapp.actuarial.arrays import Floats
from quoteapp.errors import InputError
from quoteapp.library.catalog import Library
from quoteapp.quoting.contract import may_overflow
from quoteapp.quoting.lives import check_rating, lifetime_on, load_basis
from quoteapp.quoting.many_values import unit_values
from quoteapp.quoting.premiums import LEAST_KEPT, loadings
from quoteapp.quoting.pricing import price_lives, quote
from quoteapp.quoting.request import Request
from quoteapp.quoting.validation import MOST_MONEY, accepted_terms, validate


class Cells:
    """A request at each of `terms`, or at its own. Raises InputError if it is refused at all of them.

    `amount` is what the rates are to be multiplied by. With a budget it is 1, as they hold the amount solved.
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
                raise InputError("none of the terms is accepted")
            request = replace(request, benefit=replace(benefit, term=accepted.start))
        validate(request)
        first, *others = request.lives
        check_rating(first)
        self._request, self._library = request, library
        self._basis = load_basis(first.mortality, library)
        self._others = [
            lifetime_on(load_basis(life.mortality, library), life, library, request.fractional)
            for life in others
        ]
        self.amount = max(benefit.amounts) if benefit.amounts else benefit.amount or 1.0

    def rates(self, ages: Floats, wanted: NDArray[np.intp]) -> Floats:
        """Four rows: the single, net and gross premium for each 1 of the amount, and the gross's fixed part.

        There is a column for each age and term, age by age. Those not `wanted` may be left NaN.
        """
        rates = np.full((4, len(ages), len(self.terms)), math.nan)
        singly = np.zeros(rates.shape[1:], dtype=bool)
        second = self._others[0] if self._others else None
        found = unit_values(self._request, self._basis, second, self._library, ages, self.terms[self._usable])
        if found is None:
            singly[:, self._usable] = True
        else:
            rows = slice(None) if found.accepted.all() else found.accepted
            parts = self._from_values(
                found.benefits, found.annuity, found.claims, found.upkeep, found.commission
            )
            for rate, part in zip(rates, parts, strict=True):
                rate[rows, self._usable] = part
            singly[rows, self._usable] = found.doubtful
        if singly.any():
            singly &= np.bincount(wanted, minlength=singly.size).reshape(singly.shape) > 0
            rates[:, singly] = math.nan
            for row in np.flatnonzero(singly.any(axis=1)):
                with suppress(InputError):
                    self._price_singly(float(ages[row]), np.flatnonzero(singly[row]), rates[:, row])
        return rates.reshape(4, -1)

    def _price_singly(self, age: float, columns: NDArray[np.intp], rates: Floats) -> None:
        life = replace(self._request.lives[0], age=age)
        lives = [lifetime_on(self._basis, life, self._library, self._request.fractional), *self._others]
        for column in columns:
            request, term = self._request, self.terms[column]
            if math.isfinite(term):
                request = replace(request, benefit=replace(request.benefit, term=int(term)))
            with suppress(InputError):
                contract, found, _ = price_lives(request, lives)
                if may_overflow(request, contract.lives.grid.years):  # Reserves and spreads must be finite.
                    quote(replace(request, lives=(life, *request.lives[1:])), self._library)
                values = np.array(
                    [found.benefits, found.annuity, found.claims, found.upkeep, found.commission]
                )
                rates[:, column] = self._from_values(*values)

    def _from_values(
        self, benefits: Floats, annuity: Floats, *expenses: Floats | float
    ) -> tuple[Floats, Floats, Floats, Floats]:
        """What `solve_premiums` does, with NaN in place of a refusal."""
        request = self._request
        kept, fixed, per_unit = loadings(request, benefits, annuity, *expenses)
        sound = kept > LEAST_KEPT * annuity
        if (budget := request.premium.budget) is not None:
            spare = budget * request.instalments * kept - fixed
            sound = sound & (spare > 0) & (benefits * MOST_MONEY > spare)
        if not sound.all():
            benefits, kept = np.where(sound, benefits, math.nan), np.where(sound, kept, math.nan)
        if budget is not None:
            single = benefits * spare / per_unit
            return single, single / annuity / request.instalments, 0 * kept, budget + 0 * kept
        kept = kept * request.instalments
        return benefits, benefits / (annuity * request.instalments), per_unit / kept, fixed / kept
