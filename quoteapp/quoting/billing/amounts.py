"""The amount to bill: the one asked for, the most that a budget buys, or a higher one that costs less."""

import math
from bisect import bisect
from decimal import Decimal
from functools import cached_property

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.common.money import exact
from quoteapp.products.model import Product
from quoteapp.quoting.amount_rules import amount_asked, check_amount, check_rider_amounts, least_sold
from quoteapp.quoting.billing.bill import Bill
from quoteapp.quoting.billing.charges import band_starts
from quoteapp.quoting.offer import Bargain
from quoteapp.quoting.rates import Rates


def bill_for(rates: Rates) -> Bill:
    """Bill the amount asked for, or the most that the budget buys, or else the product's usual amount."""
    product, asked = rates.case.product, rates.case.application
    if asked.budget is None:
        check_amount(product, amount := amount_asked(product, asked))
        check_rider_amounts(product, asked.riders, amount)
        return Bill(rates, amount)
    bill = Bands(rates).most_for(asked.budget)
    check_rider_amounts(product, asked.riders, bill.amount)
    return bill


def sold_from(product: Product) -> list[float]:
    """Return the least amount that is sold in each band."""
    rules = product.eligibility
    starts = product.listed_amounts or band_starts(product)
    least = {least_sold(product, start) for start in starts}
    return sorted(one for one in least if rules.min_amount <= one <= rules.max_amount)


class _Band:
    """The amounts from that of the bill `least` up to `stop`.

    Within it, the premium rises with the amount.
    """

    def __init__(self, least: Bill, stop: float | None) -> None:
        self.least, self.stop = least, stop

    @cached_property
    def _line(self) -> tuple[Decimal, Decimal, Decimal]:
        """The least amount, its unrounded instalment, and the cost of each further 1,000."""
        least = self.least
        low, high = (least.work_out(least.charges, least.amount + more).unrounded for more in (0, 1000))
        return exact(least.amount), low, high - low

    @cached_property
    def _steps(self) -> tuple[Decimal, int, int]:
        """The step between amounts, then the band's least amount and the first beyond it, in steps."""
        rules = self.least.case.product.eligibility
        step = exact(rules.amount_multiple or rules.amount_step)
        beyond = exact(rules.max_amount) // step + 1 if self.stop is None else exact(self.stop) / step
        return step, int(exact(self.least.amount) // step), math.ceil(beyond)

    def most_for(self, budget: Decimal) -> Bill:
        """Return the bill for the largest amount in this band that the budget buys.

        The search starts from what the budget would buy if nothing were rounded. That amount or the step next
        to it is nearly always the answer; otherwise the rest of the band is bisected.
        """
        best, product = self.least, self.least.case.product
        if product.listed_amounts:
            return best
        start, premium, rise = self._line
        share = start + 1000 * (budget - premium) / rise if rise > 0 else start
        if (
            best.charges[0].printed
            and not product.eligibility.amount_multiple
            and (bill := self._exactly(share, budget))
        ):
            return bill
        step, low, high = self._steps
        guess = min(int(share / step), high - 1)
        likely = [guess + 2, guess - 1, guess + 1, guess]
        while high - low > 1:
            if not low < (tried := likely.pop() if likely else (low + high) // 2) < high:
                continue
            if (bill := self.least.in_same_band(float(tried * step))).instalment() <= budget:
                low, best = tried, bill
            else:
                high = tried
        return best

    def _exactly(self, share: Decimal, budget: Decimal) -> Bill | None:
        """Return the bill for exactly what the budget buys, if that amount is in the band.

        It is for cards that print the benefit that a premium buys.
        """
        least, amount = self.least, float(round(share, 8))
        if amount > least.case.product.eligibility.max_amount or not least.amount <= amount < (
            self.stop or math.inf
        ):
            return None
        return bill if (bill := Bill(least.rates, amount)).instalment() <= budget else None


class Bands:
    """Bills one case for any number of amounts or budgets, without pricing a band again for each."""

    def __init__(self, rates: Rates) -> None:
        self.rates = rates
        self._bands: dict[float, _Band] = {}
        self._billed: dict[int, Bill] = {}

    @cached_property
    def _starts(self) -> list[float]:
        return band_starts(self.rates.case.product)

    def bill(self, amount: float) -> Bill:
        """The caller checks that the product sells this amount."""
        if earlier := self._billed.get(band := bisect(self._starts, amount)):
            return earlier.in_same_band(amount)
        self._billed[band] = Bill(self.rates, amount)
        return self._billed[band]

    @cached_property
    def _spans(self) -> list[tuple[float, float | None]]:
        starts = sold_from(self.rates.case.product)
        return [*zip(starts[::-1], [None, *starts[:0:-1]], strict=True)]

    def most_for(self, budget: float) -> Bill:
        """Return the bill for the most that a budget buys, which is in the highest band within reach."""
        cheapest, refusal, most = [], None, exact(budget)
        for start, stop in self._spans:
            if (band := self._bands.get(start)) is None:
                try:
                    band = self._bands[start] = _Band(Bill(self.rates, start), stop)
                except InputError as error:  # A card need not have every age in every band.
                    refusal = error
                    continue
            cheapest.append(band.least.instalment())
            if cheapest[-1] <= most:
                return band.most_for(most)
        if refusal and not cheapest:
            raise refusal
        reason = message(
            "this must be at least {least:,.2f}, the least that this product costs", least=min(cheapest)
        )
        raise InputError(reason, "budget")


def bargain(bill: Bill) -> Bargain | None:
    """Return the highest start of a band that gives more cover than `bill` for no more premium."""
    for start in () if bill.case.application.salary else reversed(sold_from(bill.case.product)):
        try:
            if start > bill.amount and (premium := Bill(bill.rates, start).instalment()) <= bill.instalment():
                return Bargain(amount=start, premium=premium)
        except InputError:  # A card need not have every age in every band.
            continue
    return None
