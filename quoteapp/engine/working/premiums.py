"""Writes out a quote as an actuary would, from the table's numbers to the gross premium.

Each result is calculated from the numbers as printed. Digits are added until those give the engine's
premiums to the cent, so that a reader with a calculator gets the same.
"""

from quoteapp.common.messages import Money, joined, message
from quoteapp.engine.bases import RESERVES
from quoteapp.engine.pricing import Quote
from quoteapp.engine.working.commutation import CommutationWriter
from quoteapp.engine.working.formula import (
    Formula,
    constant,
    figure,
    given,
    total,
    written,
)
from quoteapp.engine.working.present_values import PresentValues, Sums
from quoteapp.engine.working.steps import Step, StepList

# The precisions to try: the digits of factors, and the extra decimals on money that a later step uses.
_PRECISIONS = ((5, 0), (5, 1), *((digits, digits - 4) for digits in range(6, 16)))
# The names of the expenses within formulas.
_ISSUE, _YEARLY = message("issue"), message("yearly")
_SETTLEMENT, _MARGIN = message("settlement"), message("margin")


def working(quote: Quote) -> tuple[Step, ...]:
    """Return the steps at the lowest precision that reproduces the quote's premiums."""
    commutation = CommutationWriter.for_quote(quote)
    radix_note = commutation.radix_note if commutation else ""
    sums: Sums = {}
    for digits, extra_decimals in _PRECISIONS:
        steps = StepList(quote.result.amount, digits, extra_decimals, radix_note)
        _PremiumWriter(quote, steps, PresentValues(quote, steps, commutation, sums)).write()
        if steps.agrees:
            break
    return tuple(steps.steps)


class _PremiumWriter:
    """Writes the steps that lead from the present values to each premium."""

    def __init__(self, quote: Quote, steps: StepList, values: PresentValues) -> None:
        self._quote, self._steps, self._values = quote, steps, values
        self._request, self._contract, self._costs = quote.request, quote.contract, quote.assumptions.expenses

    def write(self) -> None:
        request, result = self._request, self._quote.result
        self._write_solved_numbers()
        if request.premium.budget is None:
            amount, benefits = given("S", result.amount), self._values.benefits
        else:
            amount, benefits = self._solve_amount(request.premium.budget)
        single = self._single_premium(amount, benefits)
        if request.premium_frequency != "single":
            each, note = single / self._instalments(self._values.annuity), self._instalment_note()
            self._steps.money(
                message("Net premium"), message("P<sub>net</sub>"), each, result.net_premium, note
            )
        self._write_gross_premium(amount, single)
        self._write_other_premiums(amount)

    def _single_premium(self, amount: Formula, benefits: Formula) -> Formula:
        lead, note = "", message("S is the amount.")
        if self._request.benefit.amounts:
            note = message("S is the largest of the yearly amounts.")
        if self._contract.refunds:
            benefits += self._values.refunds
        elif benefits.symbols != self._values.benefit_symbol:
            lead = written("S × ", self._values.benefit_symbol, " = ")
        exact = self._quote.result.net_single_premium
        return self._steps.money(message("Net single premium"), "P", amount * benefits, exact, note, lead)

    def _write_gross_premium(self, amount: Formula, single: Formula) -> None:
        """Write nothing where the gross premium is the net premium."""
        costs, contract, paid = self._costs, self._contract, single
        loadings = self._loadings(amount, single)
        shares = costs.premium_rate or costs.issue_premium_rate or contract.commission
        if self._values.has_lapses or contract.bonuses:
            title = message("All that the gross premium pays out")
            paid = self._steps.money(title, "B", amount * self._values.paid_out)
        elif not (loadings or shares or contract.refunds):
            return
        needed, kept = total([paid, *loadings]), self._premiums_less_expenses()
        notes = [self._instalment_note()]
        if costs.premium_rate:
            notes.append(message("The share r of every premium goes in expenses."))
        if costs.issue_premium_rate:
            notes.append(message("A share f of one year's premiums is spent at issue."))
        gross, exact = needed / kept if kept else needed, self._quote.result.gross_premium
        self._steps.money(message("Gross premium"), "G", gross, exact, joined(notes, " "))

    def _write_solved_numbers(self) -> None:
        """Numbers that are found by trial, on which the later steps rest."""
        request, result = self._request, self._quote.result
        for life, multiplier in zip(request.lives, result.multipliers or (), strict=False):
            if life.expectancy is not None:
                note = message(
                    "Found by trial: with every death rate multiplied by m, the complete expectation of"
                    " life at age {age:g} is {years:g} years.",
                    age=life.age,
                    years=life.expectancy,
                )
                self._steps.state(message("Multiple of the mortality"), "m", figure(multiplier, 6), note)
        if self._contract.refunds and request.premium.budget is None:
            note = message(
                "The refunds depend on the gross premium, so it is found by trial, as the lowest that"
                " balances. The steps below value its refunds, and arrive at the same premium."
            )
            self._steps.state(message("Premium that is refunded"), "G", figure(result.gross_premium, 4), note)

    def _write_other_premiums(self, amount: Formula) -> None:
        """Write the valuation premium and the premium for a target margin, where they were asked for."""
        result = self._quote.result
        if result.valuation_premium is not None:
            benefits, annuity = self._values.on_reserve_basis(self._quote.values_on(RESERVES).contract)
            premium, symbol = amount * benefits / self._instalments(annuity), message("P<sub>valuation</sub>")
            self._steps.money(message("Valuation premium"), symbol, premium, result.valuation_premium)
        test = self._request.profit_test
        if (
            test
            and test.target_margin is not None
            and result.tested_premium
            and result.profit_value is not None
        ):
            note = message(
                "Found by trial: the lowest premium at which the profits' present value, {value}, is"
                " {margin:.10g}% of the premiums'.",
                value=Money(result.profit_value),
                margin=100 * test.target_margin,
            )
            title, symbol = message("Premium for the target margin"), message("G<sub>target</sub>")
            self._steps.state(title, symbol, figure(result.tested_premium, 2), note)

    def _solve_amount(self, budget: float) -> tuple[Formula, Formula]:
        """Write the amount that the budget buys. Return it, and the benefits' value for an amount of 1."""
        costs, contract, values = self._costs, self._contract, self._values
        title = message("Value of the benefits, for an amount of 1")
        value = self._steps.factor(title, values.benefit_symbol, values.benefits)
        left = given("G", budget)
        if kept := self._premiums_less_expenses():
            left *= kept
        if costs.issue:
            left -= given(_ISSUE, costs.issue)
        if costs.yearly:
            left -= given(_YEARLY, costs.yearly) * values.upkeep
        if costs.settlement and contract.claims:
            left -= given(_SETTLEMENT, costs.settlement) * values.claims
        cost = promised = value + values.refunds if contract.refunds else value
        if values.has_lapses or contract.bonuses:
            cost = (
                values.paid_out + given(_MARGIN, costs.margin) * promised if costs.margin else values.paid_out
            )
        elif costs.margin:
            cost *= constant(1) + given(_MARGIN, costs.margin)
        if costs.issue_per_thousand:
            cost += given(written(_ISSUE, "‰"), costs.issue_per_thousand) / constant(1000)
        if costs.yearly_per_thousand:
            cost += given(written(_YEARLY, "‰"), costs.yearly_per_thousand) / constant(1000) * values.upkeep
        note = message("G is the budget for each instalment.")
        title, exact = message("Amount that the budget buys"), self._quote.result.amount
        return self._steps.money(title, "S", left / cost, exact, note), value

    def _loadings(self, amount: Formula, single: Formula) -> list[Formula]:
        """Write the value at issue of each kind of expense and of the margin, and return them."""
        costs, money, loadings = self._costs, self._steps.money, []

        def charge(name: str, flat: float, per_thousand: float) -> Formula:
            by_amount = given(written(name, "‰"), per_thousand) * amount / constant(1000)
            return total([part for part in (given(name, flat), by_amount) if part.value])

        if costs.issue or costs.issue_per_thousand:
            at_issue = charge(_ISSUE, costs.issue, costs.issue_per_thousand)
            loadings.append(money(message("Expenses at issue"), message("E<sub>issue</sub>"), at_issue))
        if costs.yearly or costs.yearly_per_thousand:
            yearly = charge(_YEARLY, costs.yearly, costs.yearly_per_thousand) * self._values.upkeep
            title = message("Yearly expenses, valued at issue")
            loadings.append(money(title, message("E<sub>yearly</sub>"), yearly))
        if costs.settlement and self._contract.claims:
            settling = given(_SETTLEMENT, costs.settlement) * self._values.claims
            title = message("Settling the claim, valued at issue")
            loadings.append(money(title, message("E<sub>claim</sub>"), settling))
        if costs.margin:
            loadings.append(money(message("Margin"), "L", given(_MARGIN, costs.margin) * single))
        return loadings

    def _premiums_less_expenses(self) -> Formula | None:
        """The value of instalments of 1, less their share of expenses; None where that is just 1."""
        costs = self._costs
        once = self._request.premium_frequency == "single" and not self._request.premium.pattern
        kept = None
        if not once:
            kept = self._values.annuity_after_lapses if self._values.has_lapses else self._values.annuity
        if costs.premium_rate:
            share = constant(1) - given("r", costs.premium_rate)
            kept = share * kept if kept else share
        if costs.issue_premium_rate:
            kept = (kept or constant(1)) - given("f", costs.issue_premium_rate)
        if self._contract.commission:
            kept = (kept or constant(1)) - self._values.commission
        return self._instalments(kept) if kept else None

    def _instalments(self, yearly: Formula) -> Formula:
        count = self._request.instalments
        return constant(count) * yearly if count > 1 else yearly

    def _instalment_note(self) -> str:
        if self._request.premium_frequency == "continuous":
            return message("The yearly rate, paid continuously.")
        count = self._request.instalments
        return message("Each of {count} instalments a year.", count=count) if count > 1 else ""
