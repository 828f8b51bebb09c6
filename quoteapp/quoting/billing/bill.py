"""The premium of one policy in each of its years, in decimals, with lines that multiply out as printed."""

from collections.abc import Container
from decimal import Decimal

from quoteapp.common.errors import InputError
from quoteapp.common.messages import Message, in_files, message
from quoteapp.common.money import Step, cents, exact, rounded, rounded_cents
from quoteapp.products.frequencies import Paid
from quoteapp.quoting.billing import biller
from quoteapp.quoting.billing.biller import COVER_PARTS, Base, Billed, Billing
from quoteapp.quoting.billing.charges import Charge, billing_of, changes_every_year, charges_of, label_of
from quoteapp.quoting.case import LAST_AGE
from quoteapp.quoting.offer import Line
from quoteapp.quoting.rates import Rates


class _Decimals:
    def figure(self, name: str, value: Decimal) -> Decimal:
        return value

    def rounded(self, name: str, value: Decimal, step: Step) -> Decimal:
        return rounded_cents(value, step)

    def larger(self, one: Decimal, other: Decimal) -> Decimal:
        return max(one, other)


_DECIMALS = _Decimals()
_Factors = list[tuple[str, Base, Decimal]]
REBATES_TOO_HIGH = message("the rebates are more than the premium for this amount")


def _factors_of(charges: list[Charge]) -> _Factors:
    return [(one.part, one.base, one.factor) for one in charges]


class Bill:
    """The premiums for one amount at the case's frequency. Years count from 0."""

    def __init__(self, rates: Rates, amount: float, like: "Bill | None" = None) -> None:
        """`like` is another bill of the same case and band, whose charges are reused."""
        self.case, self.amount, self.rates = rates.case, amount, rates
        self._product = self.case.product
        self.charges: list[Charge] = like.charges if like else charges_of(rates, amount)
        self._factors: _Factors = like._factors if like else _factors_of(self.charges)
        self._billing: Billing = like._billing if like else billing_of(self.case)
        self._first_year = self._billed(self._factors, amount)

    def work_out(self, charges: list[Charge], amount: float | None = None) -> Billed[Decimal]:
        """Bill other charges by the same steps, for this amount or another."""
        return self._billed(_factors_of(charges), amount or self.amount)

    def _billed(self, factors: _Factors, amount: float) -> Billed[Decimal]:
        billed = biller.bill(factors, exact(amount) / 1000, self._billing, _DECIMALS)
        if billed.instalment < 0:
            raise InputError(REBATES_TOO_HIGH, "amount")
        return billed

    def in_same_band(self, amount: float) -> "Bill":
        """Return the bill for another amount that has the same charges."""
        if self._product.cards["rate_card"].is_mixed:  # A listed amount has a price of its own.
            return Bill(self.rates, amount)
        return Bill(self.rates, amount, self)

    def yearly(self) -> Decimal:
        """Return the premium if paid yearly, a year of a card's own instalments, or the single premium."""
        return self._first_year.yearly

    def instalment(self, year: int = 0) -> Decimal:
        billed = self.work_out(charges_of(self.rates, self.amount, year)) if year else self._first_year
        return billed.instalment

    def at_frequency(self, frequency: Paid) -> "Bill":
        """Return the bill at another frequency. Raises InputError if the card has no such instalment."""
        if frequency == self.case.frequency:
            return self
        return Bill(self.rates.at_frequency(frequency), self.amount)

    def paid_by_year(self, years: int) -> list[Decimal]:
        """Return the total premium paid in each of the first `years` policy years."""
        changes: Container[int | None] = {
            0,
            *(one.years for one in self.charges),
            1 if self._product.charges.taxes else 0,
        }
        if changes_every_year(self.case):
            changes = range(self.case.pay_years or max(LAST_AGE - self.case.lives[0].age, 1))
        paid = list[Decimal]()
        for year in range(years):
            if year >= (self.case.pay_years or years):
                paid.append(cents(0))
            else:
                paid.append(self.instalment(year) * self.case.instalments if year in changes else paid[-1])
        return paid

    @property
    def returned(self) -> Decimal | None:
        """What the return of premium rider pays back: its own premiums and the cover's."""
        if not self.case.application.riders.return_of_premium:
            return None
        own = (line.premium for line in self.lines() if line.part in (*COVER_PARTS, "return_of_premium"))
        return sum(own, Decimal()) * (self.case.pay_years or 0)

    def lines(self) -> tuple[Line, ...]:
        """Return the lines of the premium, which add up to `yearly`."""
        times, lines = self.case.instalments if self.case.billed_as_printed else 1, []
        for one, line in zip(self.charges, self._first_year.lines, strict=True):
            detail = self._detail(one, line.base)
            if times > 1:
                each = message("{premium:,f}, {count} times a year", premium=abs(line.premium), count=times)
                detail = message("{how} is {each}", how=detail, each=each) if detail else each
            label = label_of(one.part, self.case)
            lines.append(
                Line(part=one.part, label=label, premium=line.premium * times, detail=detail, years=one.years)
            )
        taxed = [one.base == "taxable" for one in self.charges]
        untaxed = sum((line.premium for line, tax in zip(lines, taxed, strict=True) if not tax), Decimal())
        if not (rest := self.yearly() - sum(line.premium for line in lines)):
            return tuple(lines)
        if untaxed < exact(self._product.charges.minimum_premium):
            last = Line(part="minimum_premium", label=message("Up to the minimum premium"), premium=rest)
            return (*lines[: taxed.count(False)], last, *lines[taxed.count(False) :])
        return (*lines, Line(part="rounding", label=message("Rounding"), premium=rest))

    def _detail(self, charge: Charge, base: Decimal | None) -> Message | str:
        if (base := base if charge.thousands is None else charge.thousands) is None:
            listed = message("{premium:,f} as listed", premium=cents(charge.rate))
            return _less(listed, charge.discount) if charge.discount else ""
        if charge.base not in ("thousands", "policy"):
            share = self._printed(100 * abs(charge.rate), base / 100, 2)
            premium = cents(base) if base == cents(base) else round(base, 10).normalize()
            return message("{share:,f}% of {premium:,f}", share=share, premium=premium)
        if charge.printed is not None:
            how = message(
                "{amount:,f} at {premium:,f} for each {benefit:,f}",
                amount=self._printed(1000 * base, charge.factor / 1000, 2),
                benefit=charge.printed[0].normalize(),
                premium=charge.printed[1].normalize(),
            )
        else:
            rate = self._printed(abs(charge.rate), base * (1 - charge.discount), 6)
            how = in_files(
                f"{base.normalize():,f} thousand at {rate:,f}",  # Scripts may read this wording.
                message("{amount:,f} at {rate:,f} per thousand", amount=(1000 * base).normalize(), rate=rate),
            )
        return _less(how, charge.discount) if charge.discount else how

    def _printed(self, factor: Decimal, base: Decimal, least: int) -> Decimal:
        """Return `factor` with just enough decimals for the printed line to multiply out correctly."""
        step = self._product.rounding.line
        premium = rounded(base * factor, step)
        shorter = (round(factor, decimals) for decimals in range(least, 16))
        return next((one for one in shorter if rounded(base * one, step) == premium), factor).normalize()


def _less(how: Message, discount: Decimal) -> Message:
    return message("{how}, less {discount:,f}%", how=how, discount=(100 * discount).normalize())
