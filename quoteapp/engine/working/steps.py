"""A quote as an actuary would write it out, from the table's numbers to the gross premium.

Each result is calculated from the numbers as printed. Digits are added until those give the engine's
premiums to the cent, so that a reader with a calculator gets the same.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from quoteapp.actuarial.payments import Certain, OnDeath, Payments
from quoteapp.actuarial.status import Valuation
from quoteapp.common.messages import Money, joined, message
from quoteapp.engine.bases import RESERVES
from quoteapp.engine.notation import Notation
from quoteapp.engine.pricing import Quote
from quoteapp.engine.working.commutation import CommutationWriter
from quoteapp.engine.working.formula import (
    Formula,
    constant,
    decimals_for,
    figure,
    given,
    printed,
    total,
    written,
)
from quoteapp.engine.working.sums import SumWriter, YearlySum
from quoteapp.library.model import Table

# Digits of the factors, and further decimals on sums of money that are carried to a later step.
_PRECISIONS = ((5, 0), (5, 1), *((digits, digits - 4) for digits in range(6, 16)))
# The names of the expenses within formulas.
_ISSUE, _YEARLY = message("issue"), message("yearly")
_SETTLEMENT, _MARGIN = message("settlement"), message("margin")
_PATTERN = message("The factor b is the year's multiple of the premium.")
_REFUNDED = message("The factor b is the most that is refunded in the year, as a multiple of the amount.")
_BONUSES = message("The factor b is the bonus paid with a claim, as a multiple of the amount.")
_SURRENDERED = message("The factor b is the year's lapse rate times the cash value for an amount of 1.")
_STAYING = message("The factor b allows for the share of policies that have not lapsed before the year.")


@dataclass(frozen=True)
class Step:
    """symbol = formula = numbers = result. `symbol` and `formula` are rich text; the rest is plain.

    A step with a `table` has that in place of `numbers`. `rounded` is the result as it is quoted.
    """

    title: str
    symbol: str
    formula: str
    numbers: str
    result: str
    rounded: str
    note: str = ""
    table: YearlySum | None = None


def working(quote: Quote) -> tuple[Step, ...]:
    commutation = CommutationWriter.for_quote(quote)
    sums: dict[tuple[Payments, bool], SumWriter] = {}
    for digits, carried in _PRECISIONS:
        writer = _Writer(quote, commutation, sums, digits, carried)
        writer.write()
        if writer.agrees:
            break
    return tuple(writer.steps)


def _written_ages(quote: Quote) -> list[str]:
    ages = []
    for life, loaded in zip(quote.assumptions.lives, quote.mortalities, strict=True):
        age = life.age + life.age_shift
        if isinstance(loaded, Table) and loaded.rates.select is not None:
            ages.append(f"[{age - life.duration:g}]" + (f"+{life.duration}" if life.duration else ""))
        else:
            ages.append(f"{age:g}")
    return ages


def _title_of_part(title: str, payments: Payments) -> str:
    if isinstance(payments, OnDeath):
        return message("{title}: on death", title=title)
    if isinstance(payments, Certain):
        return message("{title}: years certain", title=title)
    return message("{title}: on survival", title=title)


class _Writer:
    """The working at one precision. A value's step is written when the value is first used."""

    def __init__(
        self,
        quote: Quote,
        commutation: CommutationWriter | None,
        sums: dict[tuple[Payments, bool], SumWriter],
        digits: int,
        carried: int,
    ) -> None:
        self.steps: list[Step] = []
        self.agrees = True
        self._quote, self._commutation, self._sums = quote, commutation, sums
        self._digits, self._carried = digits, carried
        self._request, self._contract = quote.request, quote.contract
        self._costs = quote.assumptions.expenses
        self._notation = Notation(quote.request, _written_ages(quote))
        self._benefit_symbol = self._notation.benefits(quote.contract.benefits[0])
        self._radix_told = False
        self._lapsing = quote.contract.lapses is not None

    def write(self) -> None:
        request, result = self._request, self._quote.result
        self._write_what_was_solved()
        if request.premium.budget is None:
            amount = given("S", result.amount)
            value = self._value(
                message("Yearly sum for the benefits"), self._contract.benefits, self._contract.benefit_lives
            )
        else:
            amount, value = self._solve_amount(request.premium.budget)
        inline = value.symbols != self._benefit_symbol
        single = self._money(
            message("Net single premium"),
            "P",
            amount * (value + self._refunds if self._contract.refunds else value),
            result.net_single_premium,
            message("S is the largest of the yearly amounts.")
            if request.benefit.amounts
            else message("S is the amount."),
            lead=written("S × ", self._benefit_symbol, " = ")
            if inline and not self._contract.refunds
            else "",
        )
        if request.premium_frequency != "single":
            each = single / self._instalments(self._annuity)
            self._money(
                message("Net premium"),
                message("P<sub>net</sub>"),
                each,
                result.net_premium,
                self._instalment_note(),
            )
        loadings = self._loadings(amount, single)
        costs = self._costs
        shares = costs.premium_rate or costs.issue_premium_rate or self._contract.commission
        if loadings or shares or self._lapsing or self._contract.refunds or self._contract.bonuses:
            paid = single
            if self._lapsing or self._contract.bonuses:
                paid = self._money(
                    message("All that the gross premium pays out"), "B", amount * self._paid_out
                )
            needed, kept = total([paid, *loadings]), self._kept()
            notes = [self._instalment_note()]
            if costs.premium_rate:
                notes.append(message("The share r of every premium goes in expenses."))
            if costs.issue_premium_rate:
                notes.append(message("A share f of one year's premiums is spent at issue."))
            gross = needed / kept if kept else needed
            self._money(message("Gross premium"), "G", gross, result.gross_premium, joined(notes, " "))
        self._write_other_premiums(amount)

    def _write_what_was_solved(self) -> None:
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
                self._stated(message("Multiple of the mortality"), "m", figure(multiplier, 6), note)
        if self._contract.refunds and request.premium.budget is None:
            note = message(
                "The refunds depend on the gross premium, so it is found by trial, as the lowest that"
                " balances. The steps below value its refunds, and arrive at the same premium."
            )
            self._stated(message("Premium that is refunded"), "G", figure(result.gross_premium, 4), note)

    def _stated(self, title: str, symbol: str, text: str, note: str) -> None:
        self.steps.append(Step(title, symbol, "", text, text, text, note))

    def _write_other_premiums(self, amount: Formula) -> None:
        result = self._quote.result
        if result.valuation_premium is not None:
            held = self._quote.values_on(RESERVES).contract
            self._commutation = None
            benefits = self._value(
                message("Yearly sum for the benefits, on the reserve basis"),
                held.promised,
                held.benefit_lives,
            )
            annuity = self._value(
                message("Yearly sum for the premiums, on the reserve basis"),
                [held.premiums],
                held.lives,
                _PATTERN,
            )
            premium = amount * benefits / self._instalments(annuity)
            self._money(
                message("Valuation premium"),
                message("P<sub>valuation</sub>"),
                premium,
                result.valuation_premium,
            )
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
            self._stated(
                message("Premium for the target margin"),
                message("G<sub>target</sub>"),
                figure(result.tested_premium, 2),
                note,
            )

    @cached_property
    def _refunds(self) -> Formula:
        contract = self._contract
        value = self._value(
            message("Yearly sum for the refunds"), contract.refunds, contract.lives, _REFUNDED
        )
        return self._factor(message("Value of the refunds, for an amount of 1"), "R", value)

    @cached_property
    def _paid_out(self) -> Formula:
        """What the gross premium pays to owners and their heirs, for an amount of 1."""
        contract, lives = self._contract, self._contract.lives
        parts = (
            (
                message("Yearly sum for the benefits that are paid"),
                contract.benefits,
                contract.benefit_lives,
                "",
            ),
            (message("Yearly sum for the refunds that are paid"), contract.refunds, lives, _REFUNDED),
            (message("Yearly sum for the bonuses"), contract.bonuses, lives, _BONUSES),
            (
                message("Yearly sum for the cash values paid on lapse"),
                contract.surrenders,
                lives,
                _SURRENDERED,
            ),
        )
        value = total([self._value(*part, gross=True) for part in parts if part[1]])
        return self._factor(message("Value of all that is paid out, for an amount of 1"), "A′", value)

    def _solve_amount(self, budget: float) -> tuple[Formula, Formula]:
        costs, contract = self._costs, self._contract
        value = self._value(message("Yearly sum for the benefits"), contract.benefits, contract.benefit_lives)
        value = self._factor(
            message("Value of the benefits, for an amount of 1"), self._benefit_symbol, value
        )
        left = given("G", budget)
        if kept := self._kept():
            left *= kept
        if costs.issue:
            left -= given(_ISSUE, costs.issue)
        if costs.yearly:
            left -= given(_YEARLY, costs.yearly) * self._upkeep
        if costs.settlement and contract.claims:
            left -= given(_SETTLEMENT, costs.settlement) * self._claims
        cost = promised = value + self._refunds if contract.refunds else value
        if self._lapsing or contract.bonuses:
            cost = (
                self._paid_out + given(_MARGIN, costs.margin) * promised if costs.margin else self._paid_out
            )
        elif costs.margin:
            cost *= constant(1) + given(_MARGIN, costs.margin)
        if costs.issue_per_thousand:
            cost += given(written(_ISSUE, "‰"), costs.issue_per_thousand) / constant(1000)
        if costs.yearly_per_thousand:
            cost += given(written(_YEARLY, "‰"), costs.yearly_per_thousand) / constant(1000) * self._upkeep
        note = message("G is the budget for each instalment.")
        return self._money(
            message("Amount that the budget buys"), "S", left / cost, self._quote.result.amount, note
        ), value

    def _loadings(self, amount: Formula, single: Formula) -> list[Formula]:
        costs, loadings = self._costs, []

        def charge(name: str, flat: float, per_thousand: float) -> Formula:
            by_amount = given(written(name, "‰"), per_thousand) * amount / constant(1000)
            return total([part for part in (given(name, flat), by_amount) if part.value])

        if costs.issue or costs.issue_per_thousand:
            at_issue = charge(_ISSUE, costs.issue, costs.issue_per_thousand)
            loadings.append(self._money(message("Expenses at issue"), message("E<sub>issue</sub>"), at_issue))
        if costs.yearly or costs.yearly_per_thousand:
            yearly = charge(_YEARLY, costs.yearly, costs.yearly_per_thousand) * self._upkeep
            loadings.append(
                self._money(
                    message("Yearly expenses, valued at issue"), message("E<sub>yearly</sub>"), yearly
                )
            )
        if costs.settlement and self._contract.claims:
            settling = given(_SETTLEMENT, costs.settlement) * self._claims
            loadings.append(
                self._money(
                    message("Settling the claim, valued at issue"), message("E<sub>claim</sub>"), settling
                )
            )
        if costs.margin:
            loadings.append(self._money(message("Margin"), "L", given(_MARGIN, costs.margin) * single))
        return loadings

    def _kept(self) -> Formula | None:
        """The value of instalments of 1, less their share of expenses; None where that is just 1."""
        costs = self._costs
        once = self._request.premium_frequency == "single" and not self._request.premium.pattern
        kept = None if once else self._income if self._lapsing else self._annuity
        if costs.premium_rate:
            share = constant(1) - given("r", costs.premium_rate)
            kept = share * kept if kept else share
        if costs.issue_premium_rate:
            kept = (kept or constant(1)) - given("f", costs.issue_premium_rate)
        if self._contract.commission:
            kept = (kept or constant(1)) - self._commission
        return self._instalments(kept) if kept else None

    def _instalments(self, yearly: Formula) -> Formula:
        count = self._request.instalments
        return constant(count) * yearly if count > 1 else yearly

    def _instalment_note(self) -> str:
        if self._request.premium_frequency == "continuous":
            return message("The yearly rate, paid continuously.")
        count = self._request.instalments
        return message("Each of {count} instalments a year.", count=count) if count > 1 else ""

    @cached_property
    def _annuity(self) -> Formula:
        premiums = self._contract.premiums
        symbol = self._notation.annuity(premiums, self._request.premium_years)
        symbol = f"(b{symbol})" if self._request.premium.pattern else symbol
        value = self._value(
            message("Yearly sum for the premiums"), [premiums], self._contract.lives, _PATTERN
        )
        return self._factor(message("Value of premiums of 1 a year"), symbol, value)

    @cached_property
    def _income(self) -> Formula:
        contract = self._contract
        value = self._value(
            message("Yearly sum for the premiums that are paid"),
            [contract.premiums],
            contract.lives,
            _PATTERN,
            gross=True,
        )
        return self._factor(message("Value of premiums of 1 a year, after lapses"), "ä′", value)

    @cached_property
    def _upkeep(self) -> Formula:
        upkeep = self._contract.upkeep
        symbol = self._notation.annuity(upkeep, self._request.benefit.end) + "′" * self._lapsing
        if self._request.premium_frequency != "single" and symbol == self._annuity.symbols:
            return self._annuity
        value = self._value(
            message("Yearly sum for the yearly expenses"), [upkeep], self._contract.lives, gross=True
        )
        return self._factor(message("Value of expenses of 1 a year"), symbol, value)

    @cached_property
    def _commission(self) -> Formula:
        value = self._value(
            message("Yearly sum for the commission"),
            self._contract.commission,
            self._contract.lives,
            gross=True,
        )
        return self._factor(message("Value of the commission on premiums of 1 a year"), "c", value)

    @cached_property
    def _claims(self) -> Formula:
        claims = self._contract.claims
        value = self._value(
            message("Yearly sum for the claims to settle"), claims, self._contract.lives, gross=True
        )
        return self._factor(
            message("Value of 1 with each claim"), self._notation.benefits(claims[0], level=True), value
        )

    def _value(
        self,
        title: str,
        streams: Sequence[Payments],
        lives: Valuation,
        multiple: str = "",
        *,
        gross: bool = False,
    ) -> Formula:
        """The streams in commutation numbers, or else as the totals of yearly sums, which become steps.

        `multiple` says what the streams' amounts are. `gross` values allow for lapses.
        """
        lapsing = gross and self._lapsing
        if self._commutation and not lapsing and (formula := self._commutation.value(streams, self._digits)):
            return formula
        parts = []
        for payments in streams:
            if (key := (payments, lapsing)) not in self._sums:
                (paid,) = self._contract.after_lapses([payments]) if lapsing else (payments,)
                note = joined([multiple, _STAYING], " ") if lapsing else multiple
                self._sums[key] = SumWriter(paid, lives, self._notation.status, note)
            if not (writer := self._sums[key]).pays:
                continue
            table, notes = writer.table(self._digits), writer.notes
            if lives.status.alone != self._contract.lives.status.alone:
                notes = [
                    *notes,
                    message("The chance p counts a lone survivor at the share that goes on to them."),
                ]
            symbol = f"Y<sub>{sum(step.table is not None for step in self.steps) + 1}</sub>"
            note = joined([message("The sum runs over k, the years since issue."), *notes], " ")
            heading = _title_of_part(title, payments) if len(streams) > 1 else title
            self.steps.append(
                Step(heading, symbol, writer.symbols, "", table.total, table.total, note, table)
            )
            parts.append(printed(symbol, table.total))
        return total(parts)

    def _factor(self, title: str, symbol: str, formula: Formula) -> Formula:
        alone = formula.symbols.startswith("Y<sub>") and " " not in formula.numbers
        text = formula.numbers if alone else figure(formula.value, self._digits)
        self._add(Step(title, symbol, formula.symbols, formula.numbers, text, text))
        return printed(symbol, text)

    def _money(
        self,
        title: str,
        symbol: str,
        formula: Formula,
        exact: float | None = None,
        note: str = "",
        lead: str = "",
    ) -> Formula:
        size = formula.value if exact is None else exact
        # Textbooks price an amount of 1, where cents would show nothing.
        decimals = 2 if self._quote.result.amount >= 1000 else min(decimals_for(size, 5), 12)
        text = f"{formula.value:,.{decimals + self._carried}f}"
        rounded = f"{printed('', text).value:,.{decimals}f}"
        if exact is not None and rounded != f"{exact:,.{decimals}f}":
            self.agrees = False
        text = rounded if printed("", text).value == printed("", rounded).value else text
        self._add(Step(title, symbol, written(lead, formula.symbols), formula.numbers, text, rounded, note))
        return printed(symbol, text)

    def _add(self, step: Step) -> None:
        if self._commutation and "D<sub>" in step.formula and not self._radix_told:
            self._radix_told = True
            note = message(
                "Commutation numbers are at {rate:.10g}% interest, for {radix:,.10g} lives at age {age}.",
                rate=self._commutation.interest * 100,
                radix=self._commutation.radix,
                age=self._commutation.radix_age,
            )
            step = replace(step, note=joined([step.note, note], " "))
        self.steps.append(step)
