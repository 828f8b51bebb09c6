"""Makes a scenario's inputs from a quote, and keeps them consistent when one is changed."""

from contextlib import suppress
from typing import Any

from msgspec.structs import asdict, replace

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.comparing.fields import BLANK, choices
from quoteapp.comparing.requests import as_request, own_fields
from quoteapp.comparing.scenario import PEOPLE, Costs, Inputs, Insured
from quoteapp.comparing.sources import source_for
from quoteapp.engine.pricing import quote
from quoteapp.engine.request import Mortality, Request
from quoteapp.library.catalog import Library
from quoteapp.products.model import Period, Product
from quoteapp.products.periods import FULL, ONCE, years_of
from quoteapp.quoting.amount_rules import nearest_sold
from quoteapp.quoting.application import Application
from quoteapp.quoting.lives import RatedLife
from quoteapp.quoting.pricing_terms import PricingTerms
from quoteapp.quoting.quotation import price_application
from quoteapp.quoting.sources.account import AccountSource
from quoteapp.quoting.terms import open_pay, open_terms
from quoteapp.quoting.underwriting import classes_for, uses_tobacco

_USUAL_TERM = 20


def from_quote(application: Application, product: Product | None, library: Library) -> Inputs:
    """Return a quote's inputs, without its names.

    A birth date becomes an age, a health sheet a class, and a budget an amount.
    """
    if application.request is not None:
        return _from_request(application.request, quote(application.request, library).result.amount)
    if product is None:
        raise InputError(message("a quote needs its product, or a custom contract"))
    if product.account is None:
        bill = price_application(product, application, library)
        case, amount = bill.case, bill.amount
    else:
        case, amount = AccountSource(product, library).case(application)
    product, terms = case.product, product.eligibility.terms
    age = case.lives[0].age
    same = [term for term in (application.term, product.eligibility.usual_term, *terms) if term in terms]
    return Inputs(
        product=product,
        amount=amount,
        term=next((term for term in same if term and years_of(term, age) == case.term), None),
        pay=application.pay or open_pay(product, age, case.term)[0],
        frequency=1 if case.frequency == "single" else case.frequency,
        riders=application.riders,
        plan=application.plan,
        **case.application.inputs,
    ).changed({who: _insured(product, life) for who, life in zip(PEOPLE, case.lives, strict=False)})


def _insured(product: Product, life: RatedLife) -> Insured:
    person, tobacco = life.person, uses_tobacco(product, life.person)
    return Insured(
        age=life.age,
        sex=person.sex or "male",
        tobacco=tobacco,
        risk_class=None if life.risk_class == classes_for(product, tobacco)[-1] else life.risk_class.name,
        table_rating=person.table_rating,
        flat_extra=person.flat_extra,
        flat_extra_years=person.flat_extra_years,
        rate_up=person.rate_up,
        expectancy=person.expectancy,
    )


def _from_request(request: Request, amount: float) -> Inputs:
    paid, two = request.premium_frequency, len(request.lives) == 2
    people = {
        who: Insured(
            age=life.age,
            mortality=life.mortality,
            multiplier=None if life.multiplier == 1 else life.multiplier,
            rate_up=life.age_shift,
            duration=life.duration,
            expectancy=life.expectancy,
        )
        for who, life in zip(PEOPLE, request.lives, strict=False)
    }
    return Inputs(
        amount=amount,
        term=request.benefit.years,
        pay=ONCE if paid == "single" else request.premium.years or FULL,
        frequency=1 if paid == "single" else paid,
        interest=request.interest,
        costs=Costs(**{name: value or None for name, value in asdict(request.expenses).items()}),
        benefit=replace(request.benefit, amount=None, term=None),
        lives="single" if not two else "first_death" if request.status == "joint" else "last_death",
        fractional=request.fractional,
        approximation=request.approximation,
        surrender=request.surrender and replace(request.surrender, basis=None, allowance="amount"),
        pricing=PricingTerms.of(request),
    ).changed(people)


def as_custom(inputs: Inputs) -> Inputs:
    """Return a product's main cover as a Custom contract on its basis.

    Its fees, discounts, flat extras, riders and rounding are left out.
    """
    if (source := source_for(inputs)).free_form:
        return inputs
    with own_fields():
        custom = _from_request(as_request(inputs, rated=False), inputs.amount)
    names = ("sex", "tobacco", "table_rating") if source.takes_ratings else ("sex", "tobacco")
    kept = [f"{who}.{name}" for who in inputs.people for name in names]
    return custom.changed({"custom_currency": inputs.currency} | {key: inputs.get(key) for key in kept})


def edited(inputs: Inputs, key: str, value: Any, library: Library) -> Inputs:
    """Return the inputs with one changed, and with any others adjusted that no longer fit."""
    if value == inputs.get(key):
        return inputs
    if key == "product":
        return as_custom(inputs) if value is None else _on_product(inputs, value, library)
    (who, _, name), inputs = key.rpartition("."), inputs.changed({key: value})
    if name in ("sex", "tobacco"):
        inputs = _with_sibling(inputs, who, name, library)
    if name == "tobacco":
        return _with_class(inputs, who)
    if key == "lives" and inputs.second.mortality is None:
        return inputs.changed({"second.mortality": inputs.first.mortality, "second.age": inputs.first.age})
    if key == "benefit.kind" and value == "annuity":
        now = {"term": None, "surrender": None} | ({} if inputs.benefit.deferral else {"pay": ONCE})
        return inputs.changed(now)
    if key == "benefit.kind" and value == "whole_life":
        return inputs.changed({"benefit.amounts": None})
    return inputs.changed({"term": inputs.term or _USUAL_TERM}) if key == "benefit.kind" else inputs


def _with_sibling(inputs: Inputs, who: str, name: str, library: Library) -> Inputs:
    """Switch the scenario's own table to the one for the person's new sex or smoking, if there is one."""
    person: Insured = inputs.get(who)
    if person.mortality is None or (table := person.mortality.table) is None:
        return inputs
    with suppress(InputError):  # The table may be one that only the comparison keeps.
        if name == "sex":
            found = library.sibling(table, sex=person.sex)
        else:
            found = library.sibling(table, smoker="smoker" if person.tobacco else "nonsmoker")
        if found:
            return inputs.changed({f"{who}.mortality": Mortality(table=found.info.id)})
    return inputs


def _with_class(inputs: Inputs, who: str) -> Inputs:
    """Fall back on the standard class if the chosen one is no longer open to the person."""
    standard = inputs.changed({(key := f"{who}.risk_class"): None})
    return inputs if inputs.get(key) in choices(standard, key) else standard


def _on_product(before: Inputs, product: Product, library: Library) -> Inputs:
    inputs = replace(before, product=product)
    if source_for(before).free_form:
        inputs = replace(inputs, interest=None, costs=Costs())
        for who in PEOPLE:
            inputs = inputs.changed({who: _for_product(before.get(who), library)})
    if len(inputs.people) > len(before.people) and inputs.second == BLANK.second:
        inputs = inputs.changed({"second.age": inputs.first.age})
    for who in PEOPLE:
        inputs = _with_class(inputs, who)
    rules, ages = product.eligibility, [int(inputs.get(who).age) for who in inputs.people]
    terms: list[Period | None] = [*(open_terms(product, ages) or rules.terms)]
    term = next((one for one in (inputs.term, rules.usual_term, *terms) if one in terms), None)
    pays = open_pay(product, ages[0], None if term is None else years_of(term, ages[0])) or list(rules.pay)
    often, fits = product.frequencies, rules.min_amount <= inputs.amount <= rules.max_amount
    return replace(
        inputs,
        amount=nearest_sold(product, inputs.amount) if fits else rules.usual_amount,
        term=term,
        pay=inputs.pay if inputs.pay in pays else pays[0],
        frequency=inputs.frequency if inputs.frequency in often else often[0],
        **product.usual_inputs(inputs.inputs),
    )


def _for_product(person: Insured, library: Library) -> Insured:
    """Return a Custom life for use with a product, taking its sex and smoking from its table."""
    if person.mortality is not None and person.mortality.table is not None:
        info = library.entry(person.mortality.table).info
        person = replace(person, sex=info.sex) if info.sex in ("male", "female") else person
        person = person if info.smoker == "any" else replace(person, tobacco=info.smoker == "smoker")
    return replace(person, mortality=None, multiplier=None)
