"""A scenario of a product, which it may price on its own tables, interest and expenses."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from msgspec.structs import replace

from quoteapp.common.errors import InputError, inside
from quoteapp.common.messages import any_of, message
from quoteapp.comparing.scenario import Inputs, Insured
from quoteapp.comparing.sources.source import MULTIPLE, ScenarioSource, on_engine
from quoteapp.engine.fields import MOST_MONEY
from quoteapp.engine.request import ProfitTest, Request
from quoteapp.library.catalog import Library
from quoteapp.library.model import TableInfo
from quoteapp.products.checking.product import check_product
from quoteapp.products.model import Product, RiskClass
from quoteapp.quoting.accounts.plan import USUAL_PLAN
from quoteapp.quoting.application import Application, Person
from quoteapp.quoting.basis import mortality_of
from quoteapp.quoting.case import case_of
from quoteapp.quoting.fields import takes_expectancy
from quoteapp.quoting.lives import RatedLife
from quoteapp.quoting.profits import (
    PASSED_ON,
    Tested,
    check_testable,
    sharing_notes,
    tested_request,
    without_passed_on,
)
from quoteapp.quoting.quotation import price_application, product_source, source_of
from quoteapp.quoting.sources.source import Source
from quoteapp.quoting.underwriting import Advice, classes_for

_TABLES = {"first": message("The first person's table"), "second": message("The second person's table")}
_NO_LIMITS: dict[str, Any] = {"min_age": 0, "max_age": 130, "max_end_age": None}
_NO_LIMITS |= {"min_amount": 0, "max_amount": MOST_MONEY, "amount_multiple": None}


class ProductScenario(ScenarioSource):
    def __init__(self, inputs: Inputs, product: Product) -> None:
        self.inputs, self.product, kind = inputs, product, product.kind
        self.has_account, self.for_sickness = product.account is not None, kind.sickness is not None
        self.on_basis = not (product.rate_card or self.has_account)
        self.has_term, self.for_life = bool(product.eligibility.terms), kind.term == "none"
        self.takes_ratings, self.takes_expectancy = product.takes_ratings, takes_expectancy(product)
        self.can_be_custom = not (product.basis is None or self.for_sickness or product.beyond_basis)

    def offers(self, name: str) -> bool:
        return name in self.product.inputs or getattr(self.product.riders, name, None) is not None

    def inherited(self, key: str) -> Any:
        who, _, name = key.rpartition(".")
        if who == "costs" or key == "interest":
            return getattr(self.product.basis, name, None)
        if name not in ("risk_class", "mortality", "multiplier", "sickness_multiplier"):
            return None
        try:
            its = class_of(self.product, person := self.inputs.get(who))
        except InputError:
            return None
        if name == "mortality":
            return mortality_of(self.product, RatedLife(Person(sex=person.sex), 0, its, Advice(its)))
        return its.name if name == "risk_class" else getattr(its, name)

    def choices(self, key: str) -> list[Any] | None:
        (who, _, name), product = key.rpartition("."), self.product
        if name == "risk_class":
            return [*(one.name for one in classes_for(product, self.inputs.get(who).tobacco)[:-1]), None]
        if key in ("term", "pay", "frequency"):
            rules = product.eligibility
            return list({"term": rules.terms, "pay": rules.pay, "frequency": product.frequencies}[key])
        return list(field.choices) if (field := product.inputs.get(key)) and field.choices else None

    def quoted(self, library: Library, *, unsold: bool = False) -> tuple[Source, Application]:
        product, application = self._application(unsold=unsold)
        return source_of(product, library), application

    def request(self, *, rated: bool = True) -> Request:
        check_testable(self.product)
        case = case_of(*self._application(unsold=True))
        return tested_request(case, self.inputs.amount, on_engine(self.inputs.paid), rated=rated)

    def tested(self, test: ProfitTest, library: Library) -> tuple[Tested, list[str]]:
        request, (product, application) = self.request(), self._application()
        source = product_source(without_passed_on(product), library)
        tested = Tested(request, test, library, partial(source.guaranteed_years, source.bill(application)))
        return tested, [*[PASSED_ON] * (source.product != product), *sharing_notes(product)]

    def amounts_to_try(self, budget: float, library: Library) -> list[float]:
        """Return the most that the budget buys, and the least and the most that the product sells."""
        product, application = self._application()
        least = max(product.eligibility.min_amount, application.riders.accidental_death or 0)
        amounts = [least, product.eligibility.max_amount]
        with suppress(InputError):
            bought = price_application(product, replace(application, amount=None, budget=budget), library)
            amounts.insert(0, bought.amount)
        return amounts

    def notes(self, library: Library) -> Iterator[str]:
        product, inputs = self.product, self.inputs
        if product.ages == "attained" and product.cards["rate_card"].by_age:
            yield message("The premium follows the age.")
        if product.ages == "attained":
            yield message("Later premiums and totals are at today's rates, and are not guaranteed.")
        if product.account and inputs.plan.changes:
            yield message(
                "The plan has the quote's changes by year, which only the Quote workspace can edit."
            )
        if product.benefits.graded:
            yield message("A claim in the first years pays less than the amount.")
        if product.benefits.by_age:
            yield message("What a claim pays changes with age.")
        for who in inputs.people if self.on_basis else ():
            if (mortality := inputs.get(who).mortality) is not None:
                yield from self._table_notes(who, library.entry(mortality.table).info)

    def _table_notes(self, who: str, info: TableInfo) -> Iterator[str]:
        """Yield each way in which a table that replaces the class's own does not suit the person."""
        person: Insured = self.inputs.get(who)
        table = _TABLES[who] if len(self.inputs.people) > 1 else message("The table")
        if info.sex == "male" != person.sex:
            yield message("{table} is for male lives, and the person is female.", table=table)
        elif info.sex == "female" != person.sex:
            yield message("{table} is for female lives, and the person is male.", table=table)
        if person.tobacco and info.smoker != "smoker":
            yield message(
                "{table} is not one for smokers, so tobacco adds only what the mortality multiple does.",
                table=table,
            )
        elif not person.tobacco and info.smoker == "smoker":
            yield message("{table} is for smokers, and the person is not one.", table=table)
        if person.multiplier is None and (share := self.effective(f"{who}.multiplier")) != 1:
            yield message(
                "{table} is taken at {share:.6g}%, the class's mortality multiple.",
                table=table,
                share=100 * share,
            )

    def _application(self, *, unsold: bool = False) -> tuple[Product, Application]:
        """Return a copy of the product with the scenario's own assumptions, and the application for it.

        With `unsold`, the copy takes ages, amounts, terms and premium terms that the product does not sell.
        """
        inputs, product, classes, people = self.inputs, self.product, list[RiskClass](), []
        for who in inputs.people:
            with inside(who):
                its = _own_class(product, inputs.get(who))
                # Two people of one class may each have a table of their own.
                classes.append(replace(its, name=f"{classes[0].name}, second") if classes else its)
                people.append(_person(inputs.get(who), classes[-1].name))
        if product.basis is not None and self.on_basis:
            basis = replace(product.basis, interest=self.effective("interest"), **self._given_costs())
            check_product(product := replace(product, basis=basis, classes=tuple(classes)))
        if unsold:
            rules = replace(
                product.eligibility, **_NO_LIMITS, terms=() if inputs.term is None else (inputs.term,)
            )
            if self.on_basis and (inputs.term or product.kind.term != "wait"):
                rules = replace(rules, pay=(inputs.pay,))
            product = replace(product, eligibility=rules)
        if inputs.frequency == "continuous":
            raise InputError(message("a product's premiums are not paid continuously"), "frequency")
        return product, Application(
            product=product.name,
            insured=tuple(people),
            amount=inputs.amount,
            term=inputs.term,
            pay=inputs.pay,
            frequency=inputs.frequency,
            riders=inputs.riders,
            plan=inputs.plan if product.account else USUAL_PLAN,
            **inputs.inputs,
        )


def class_of(product: Product, person: Insured) -> RiskClass:
    if not (classes := classes_for(product, person.tobacco)):
        raise InputError(
            message("this product is not for smokers")
            if person.tobacco
            else message("this product is only for smokers"),
            "tobacco",
        )
    for one in classes:
        if one.name == (person.risk_class or classes[-1].name):
            return one
    raise InputError(
        message("this must be {choices}", choices=any_of(one.name for one in classes)), "risk_class"
    )


def _own_class(product: Product, person: Insured) -> RiskClass:
    its = class_of(product, person)
    for name in ("multiplier", "sickness_multiplier"):
        MULTIPLE.but(key=name).check(value := getattr(person, name))
        its = its if value is None else replace(its, **{name: value})
    if (mortality := person.mortality) is None:
        return its
    if mortality.table is None or mortality.improvement is not None:
        raise InputError(
            message(
                "a product takes a plain table; for a law, a mixture or improvement, make the product Custom"
            ),
            "mortality",
        )
    return replace(its, male=mortality.table, female=mortality.table)


def _person(person: Insured, risk_class: str) -> Person:
    for name in ("age", "rate_up"):
        if getattr(person, name) % 1:
            raise InputError(message("this must be a whole number for a product"), name)
    return Person(
        age=int(person.age),
        sex=person.sex,
        tobacco=person.tobacco,
        risk_class=risk_class,
        table_rating=person.table_rating,
        flat_extra=person.flat_extra,
        flat_extra_years=person.flat_extra_years,
        rate_up=int(person.rate_up),
        expectancy=person.expectancy,
    )
