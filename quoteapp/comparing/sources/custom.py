"""A Custom scenario, whose own inputs describe the whole contract."""

from typing import Any

from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.common.fields import check_range
from quoteapp.common.messages import message
from quoteapp.comparing.scenario import Inputs, Insured
from quoteapp.comparing.sources.source import MULTIPLE, ScenarioSource, on_engine
from quoteapp.engine.fields import FREQUENCIES, MOST_MONEY
from quoteapp.engine.request import Expenses, Life, Premium, ProfitTest, Request, Surrender
from quoteapp.library.catalog import Library
from quoteapp.products.periods import FULL, ONCE
from quoteapp.quoting.application import CUSTOM, RATING_STEP, TABLE_RATINGS, Application
from quoteapp.quoting.profits import Tested
from quoteapp.quoting.sources.custom import CustomSource
from quoteapp.quoting.sources.source import Source

_LONGEST = 100


class CustomScenario(ScenarioSource):
    free_form = True

    def __init__(self, inputs: Inputs) -> None:
        self.inputs, self.for_life = inputs, inputs.benefit.kind == "whole_life"
        self.has_term = inputs.benefit.amounts is None and not self.for_life

    def inherited(self, key: str) -> Any:
        part, _, name = key.rpartition(".")
        if part == "costs":
            return () if name == "commission" else 0.0
        return 1.0 if name == "multiplier" else None

    def choices(self, key: str) -> list[Any] | None:
        benefit = self.inputs.benefit
        if key == "frequency":
            return list(FREQUENCIES)
        if key == "term":
            return [*[None] * (benefit.kind == "annuity"), *range(1, _LONGEST + 1)]
        if key == "pay":
            years = len(benefit.amounts or ()) or (self.inputs.term if self.has_term else None)
            end = benefit.deferral + years if isinstance(years, int) else _LONGEST
            return [ONCE, *range(1, end + 1), FULL]
        if key == "surrender":
            return [None, Surrender(), Surrender(method="reserve_less_charge")]
        return None

    def quoted(self, library: Library, *, unsold: bool = False) -> tuple[Source, Application]:
        return CustomSource(library), Application(product=CUSTOM, request=self.request())

    def request(self, *, rated: bool = True) -> Request:
        inputs = self.inputs
        if inputs.interest is None:
            raise InputError(message("type a number here"), "interest")
        if isinstance(inputs.term, str):
            raise InputError(message("this must be a number of years"), "term")
        if on_engine(inputs.paid) != inputs.paid:
            raise InputError(
                message("a custom contract is paid monthly at the most, or continuously"), "frequency"
            )
        check_range(inputs.amount, "amount", 0, MOST_MONEY, above=True)
        benefit = replace(inputs.benefit, amount=inputs.amount, term=inputs.term)
        if shape := benefit.amounts:
            scale = inputs.amount / (max(shape) or 1)
            benefit = replace(benefit, amount=None, amounts=tuple(one * scale for one in shape))
        years = inputs.pay if isinstance(inputs.pay, int) else None
        request = Request(
            lives=tuple(self._life(who, rated) for who in inputs.people),
            interest=inputs.interest,
            benefit=benefit,
            premium=Premium(frequency=on_engine(inputs.paid), years=years),
            expenses=replace(Expenses(), **self._given_costs()),
            status="last_survivor" if inputs.lives == "last_death" else "joint",
            fractional=inputs.fractional,
            approximation=inputs.approximation,
            surrender=inputs.surrender,
        )
        return inputs.pricing.applied(request)

    def tested(self, test: ProfitTest, library: Library) -> tuple[Tested, list[str]]:
        terms, notes = self.inputs.pricing, list[str]()
        if terms.participation == "dividends":
            notes.append(message("Profits are before dividends."))
        elif terms.participation == "bonus" and not terms.bonus_priced:
            notes.append(message("Profits are before bonuses, as those are not priced."))
        return Tested(self.request(), test, library), notes

    def _life(self, who: str, rated: bool) -> Life:
        person: Insured = self.inputs.get(who)
        if person.mortality is None:
            raise InputError(message("choose a table"), f"{who}.mortality")
        MULTIPLE.under(who).check(person.multiplier)
        steps = TABLE_RATINGS.find(person.table_rating) + 1 if person.table_rating and rated else 0
        return Life(
            age=person.age,
            mortality=person.mortality,
            duration=person.duration,
            multiplier=self.effective(f"{who}.multiplier") * (1 + RATING_STEP * steps),
            age_shift=person.rate_up,
            expectancy=person.expectancy,
        )
