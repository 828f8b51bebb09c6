"""Writes the present values that the working of a premium uses."""

from collections.abc import Sequence
from functools import cached_property

from quoteapp.actuarial.payments import Certain, OnDeath, Payments
from quoteapp.actuarial.status import Valuation
from quoteapp.common.messages import joined, message
from quoteapp.engine.contract import Contract
from quoteapp.engine.notation import Notation
from quoteapp.engine.pricing import Quote
from quoteapp.engine.working.commutation import CommutationWriter
from quoteapp.engine.working.formula import Formula, printed, total
from quoteapp.engine.working.steps import Step, StepList
from quoteapp.engine.working.sums import SumWriter
from quoteapp.library.model import Table

_PATTERN = message("The factor b is the year's multiple of the premium.")
_REFUNDED = message("The factor b is the most that is refunded in the year, as a multiple of the amount.")
_BONUSES = message("The factor b is the bonus paid with a claim, as a multiple of the amount.")
_SURRENDERED = message("The factor b is the year's lapse rate times the cash value for an amount of 1.")
_STAYING = message("The factor b allows for the share of policies that have not lapsed before the year.")
_LONE_SURVIVOR = message("The chance p counts a lone survivor at the share that goes on to them.")

Sums = dict[tuple[Payments, bool], SumWriter]
"""The yearly sums found so far, by stream and by whether they allow for lapses. All precisions share them."""


class PresentValues:
    """A quote's present values as formulas. The steps for each are written when it is first used."""

    def __init__(
        self, quote: Quote, steps: StepList, commutation: CommutationWriter | None, sums: Sums
    ) -> None:
        self._request, self._contract = quote.request, quote.contract
        self._steps, self._commutation, self._sums = steps, commutation, sums
        self._notation = Notation(quote.request, _written_ages(quote))
        self.benefit_symbol = self._notation.benefits(quote.contract.benefits[0])
        self.has_lapses = quote.contract.lapses is not None

    @cached_property
    def benefits(self) -> Formula:
        contract = self._contract
        return self._value(message("Yearly sum for the benefits"), contract.benefits, contract.benefit_lives)

    @cached_property
    def refunds(self) -> Formula:
        contract = self._contract
        value = self._value(
            message("Yearly sum for the refunds"), contract.refunds, contract.lives, _REFUNDED
        )
        return self._steps.factor(message("Value of the refunds, for an amount of 1"), "R", value)

    @cached_property
    def paid_out(self) -> Formula:
        """The value of all that is paid to owners and beneficiaries after lapses, for an amount of 1."""
        contract = self._contract
        parts = (
            (message("Yearly sum for the benefits that are paid"), contract.benefits, ""),
            (message("Yearly sum for the refunds that are paid"), contract.refunds, _REFUNDED),
            (message("Yearly sum for the bonuses"), contract.bonuses, _BONUSES),
            (message("Yearly sum for the cash values paid on lapse"), contract.surrenders, _SURRENDERED),
        )
        values = []
        for title, streams, note in parts:
            if streams:
                lives = contract.benefit_lives if streams is contract.benefits else contract.lives
                values.append(self._value(title, streams, lives, note, gross=True))
        title = message("Value of all that is paid out, for an amount of 1")
        return self._steps.factor(title, "A′", total(values))

    @cached_property
    def annuity(self) -> Formula:
        premiums, lives = self._contract.premiums, self._contract.lives
        symbol = self._notation.annuity(premiums, self._request.premium_years)
        symbol = f"(b{symbol})" if self._request.premium.pattern else symbol
        value = self._value(message("Yearly sum for the premiums"), [premiums], lives, _PATTERN)
        return self._steps.factor(message("Value of premiums of 1 a year"), symbol, value)

    @cached_property
    def annuity_after_lapses(self) -> Formula:
        title = message("Yearly sum for the premiums that are paid")
        value = self._value(title, [self._contract.premiums], self._contract.lives, _PATTERN, gross=True)
        return self._steps.factor(message("Value of premiums of 1 a year, after lapses"), "ä′", value)

    @cached_property
    def upkeep(self) -> Formula:
        upkeep, lives = self._contract.upkeep, self._contract.lives
        symbol = self._notation.annuity(upkeep, self._request.benefit.end) + "′" * self.has_lapses
        if self._request.premium_frequency != "single" and symbol == self.annuity.symbols:
            return self.annuity
        value = self._value(message("Yearly sum for the yearly expenses"), [upkeep], lives, gross=True)
        return self._steps.factor(message("Value of expenses of 1 a year"), symbol, value)

    @cached_property
    def commission(self) -> Formula:
        commission, lives = self._contract.commission, self._contract.lives
        value = self._value(message("Yearly sum for the commission"), commission, lives, gross=True)
        return self._steps.factor(message("Value of the commission on premiums of 1 a year"), "c", value)

    @cached_property
    def claims(self) -> Formula:
        claims, lives = self._contract.claims, self._contract.lives
        symbol = self._notation.benefits(claims[0], level=True)
        value = self._value(message("Yearly sum for the claims to settle"), claims, lives, gross=True)
        return self._steps.factor(message("Value of 1 with each claim"), symbol, value)

    def on_reserve_basis(self, held: Contract) -> tuple[Formula, Formula]:
        """Return the values of the benefits and of premiums of 1 a year, for the contract on that basis."""
        title = message("Yearly sum for the benefits, on the reserve basis")
        benefits = self._yearly_sums(title, held.promised, held.benefit_lives, "", lapsing=False)
        title = message("Yearly sum for the premiums, on the reserve basis")
        return benefits, self._yearly_sums(title, [held.premiums], held.lives, _PATTERN, lapsing=False)

    def _value(
        self,
        title: str,
        streams: Sequence[Payments],
        lives: Valuation,
        note: str = "",
        *,
        gross: bool = False,
    ) -> Formula:
        """Return the streams' value in commutation numbers where those apply, and otherwise as yearly sums.

        `note` says what the streams' amounts stand for. `gross` values allow for lapses.
        """
        lapsing, digits = gross and self.has_lapses, self._steps.digits
        if self._commutation and not lapsing and (formula := self._commutation.value(streams, digits)):
            return formula
        return self._yearly_sums(title, streams, lives, note, lapsing)

    def _yearly_sums(
        self, title: str, streams: Sequence[Payments], lives: Valuation, multiple: str, lapsing: bool
    ) -> Formula:
        """Add a step with a table for each stream that pays anything, and return the total of the tables."""
        parts = []
        for payments in streams:
            if (key := (payments, lapsing)) not in self._sums:
                (paid,) = self._contract.after_lapses([payments]) if lapsing else (payments,)
                note = joined([multiple, _STAYING], " ") if lapsing else multiple
                self._sums[key] = SumWriter(paid, lives, self._notation.status, note)
            if not (writer := self._sums[key]).pays:
                continue
            table, notes = writer.table(self._steps.digits), writer.notes
            if lives.status.alone != self._contract.lives.status.alone:
                notes = [*notes, _LONE_SURVIVOR]
            symbol = f"Y<sub>{sum(step.table is not None for step in self._steps.steps) + 1}</sub>"
            note = joined([message("The sum runs over k, the years since issue."), *notes], " ")
            heading = _title_of_part(title, payments) if len(streams) > 1 else title
            self._steps.add(Step(heading, symbol, writer.symbols, "", table.total, table.total, note, table))
            parts.append(printed(symbol, table.total))
        return total(parts)


def _written_ages(quote: Quote) -> list[str]:
    """Return each age as it is written in a symbol, such as 35, or [35]+2 on a select table."""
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
