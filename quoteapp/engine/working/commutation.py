"""Writes level payments on one life and one table in commutation numbers."""

import math
from collections.abc import Sequence

import numpy as np

from quoteapp.actuarial.commutation import Commutation
from quoteapp.actuarial.discounting import FlatRate
from quoteapp.actuarial.interest import InterestFunctions, interest_functions
from quoteapp.actuarial.life_table import DEFAULT_RADIX
from quoteapp.actuarial.lifetime import TableLifetime
from quoteapp.actuarial.payments import CONTINUOUS, Certain, OnDeath, Payments, WhileAlive
from quoteapp.common.messages import message
from quoteapp.engine.notation import angle, annuity_letter
from quoteapp.engine.pricing import Quote
from quoteapp.engine.refunds import DeathRefund
from quoteapp.engine.working.formula import Formula, constant, figure, printed, total
from quoteapp.library.model import Table


class CommutationWriter:
    """Writes present values in the commutation numbers of a quote's life, from its issue age on."""

    def __init__(self, quote: Quote, lifetime: TableLifetime, table: Table, interest: FlatRate) -> None:
        life, rates = quote.assumptions.lives[0], table.rates
        self._interest, self._grid = interest.rate, quote.contract.lives.grid
        self._age, self._uniform = int(lifetime.age), not lifetime.constant_force
        self._duration = life.duration if rates.select is not None else None
        as_published = life.multiplier == 1 and life.mortality.improvement is None
        survivors = rates.survivors_at(self._age, life.duration) if as_published else None
        radix, radix_age = rates.radix, rates.first_age
        if survivors is None:
            radix, radix_age, survivors = DEFAULT_RADIX, self._age, DEFAULT_RADIX
        self.radix_note = message(
            "Commutation numbers are at {rate:.10g}% interest, for {radix:,.10g} lives at age {age}.",
            rate=interest.rate * 100,
            radix=radix,
            age=radix_age,
        )
        self._numbers = Commutation(
            self._age, survivors * lifetime.survival(np.arange(lifetime.end)), interest
        )

    @classmethod
    def for_quote(cls, quote: Quote) -> "CommutationWriter | None":
        """Return the writer, or None unless the quote has one life of whole age, one table and one rate."""
        lives, table = quote.contract.lives.status.lives, quote.mortalities[0]
        lifetime = lives[0]
        if len(lives) > 1 or not isinstance(lifetime, TableLifetime) or not isinstance(table, Table):
            return None
        if not isinstance(interest := quote.assumptions.discounting, FlatRate):
            return None
        in_range = abs(math.log1p(interest.rate)) * (lifetime.age + lifetime.end) < 400
        return cls(quote, lifetime, table, interest) if lifetime.age % 1 == 0 and in_range else None

    def value(self, streams: Sequence[Payments], digits: int) -> Formula | None:
        """The streams' value at issue, or None where commutation numbers do not give it."""
        parts = []
        for payments in streams:
            years = np.flatnonzero(payments.amounts)
            if not years.size or years[0] >= len(self._numbers.lx):
                continue
            start, stop = int(years[0]), int(years[-1]) + 1
            if isinstance(payments, DeathRefund) or (payments.amounts[start:stop] != 1).any():
                return None
            if (part := self._numerator(payments, start, stop, digits)) is None:
                return None
            parts.append(part)
        return total(parts) / self._at("D", 0, digits) if parts else constant(0)

    def _rates(self, payments: Payments) -> InterestFunctions:
        return interest_functions(self._interest, 1 / payments.per_year if payments.per_year else 0.0)

    def _at(self, letter: str, year: int, digits: int) -> Formula:
        column = getattr(self._numbers, f"{letter}x")
        age = f"{self._age + year}"
        if self._duration is not None:
            since = self._duration + year
            age = f"[{self._age - self._duration}]" + (f"+{since}" if since else "")
        return printed(
            f"{letter}<sub>{age}</sub>", figure(column[year] if year < len(column) else 0.0, digits)
        )

    def _between(self, letter: str, start: int, stop: int, digits: int) -> Formula:
        first = self._at(letter, start, digits)
        return first - self._at(letter, stop, digits) if stop < len(self._numbers.lx) else first

    def _numerator(self, payments: Payments, start: int, stop: int, digits: int) -> Formula | None:
        if isinstance(payments, OnDeath):
            return self._on_death(payments, self._between("M", start, stop, digits), digits)
        if isinstance(payments, Certain):
            certain = payments.present_values(self._grid).sum() * (1 + self._interest) ** start
            symbol = f"{annuity_letter(payments)}<sub>{angle(stop - start)}</sub>"
            return printed(symbol, figure(certain, digits)) * self._at("D", start, digits)
        assert isinstance(payments, WhileAlive)
        if payments.per_year != 1:
            return self._instalments(payments, start, stop, digits)
        start, stop = start + payments.arrears, stop + payments.arrears
        return self._at("D", start, digits) if stop == start + 1 else self._between("N", start, stop, digits)

    def _on_death(self, payments: OnDeath, claims: Formula, digits: int) -> Formula | None:
        if payments.mid_year:
            return printed("(1 + i)<sup>½</sup>", figure(math.sqrt(1 + self._interest), digits)) * claims
        if payments.per_year == 1 or not self._interest:
            return claims
        if not self._uniform:
            return None
        rates = self._rates(payments)
        symbol = "δ" if payments.per_year == CONTINUOUS else f"i<sup>({payments.per_year})</sup>"
        return printed(f"(i / {symbol})", figure(rates.i / rates.i_m, digits)) * claims

    def _instalments(self, payments: WhileAlive, start: int, stop: int, digits: int) -> Formula | None:
        m = payments.per_year
        yearly, ends = self._between("N", start, stop, digits), self._between("D", start, stop, digits)
        late = payments.arrears and m != CONTINUOUS
        if payments.woolhouse == 2:
            share = constant(m + (1 if late else -1)) / constant(2 * m) if m else constant(1) / constant(2)
            return yearly - share * ends
        if payments.woolhouse or not self._uniform:
            return None
        rates, often = self._rates(payments), m or "∞"
        beta = printed(f"β({often})", figure(rates.beta_m, digits))
        if late:
            beta += constant(1) / constant(m)
        return printed(f"α({often})", figure(rates.alpha_m, digits)) * yearly - beta * ends
