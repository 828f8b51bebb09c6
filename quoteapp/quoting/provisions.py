"""What a client must know of a policy beyond its cover and premium, as captions and sentences."""

from collections.abc import Iterator
from datetime import date

from quoteapp.common.dates import months_after
from quoteapp.common.messages import Message, all_of, joined, message, message_n, years_words
from quoteapp.products.model import Product, Salary
from quoteapp.quoting.amount_rules import amount_asked
from quoteapp.quoting.case import Case
from quoteapp.quoting.offer import Statement
from quoteapp.quoting.statements import sentences


def provisions_of(case: Case, today: date) -> Iterator[Statement]:
    product = case.product
    if product.salary is not None:
        yield message("Amount"), _salary(case, product.salary)
    yield from _benefits(case)
    if product.ages == "attained":
        yield message("Premium"), sentences(_later_premiums(case))
    if product.renewal and case.term and case.lives[0].age + case.term < product.renewal.to_age:
        how = message(
            "May be renewed for {years} at a time, up to age {age}, at the rates for the age then reached",
            years=years_words(product.renewal.years or case.term),
            age=product.renewal.to_age,
        )
        yield message("Renewal"), how
    if product.conversion is not None:
        yield message("Conversion"), _conversion(case, today)
    yield from about_insurer(product)


def _salary(case: Case, rules: Salary) -> Message:
    salary, limits = case.application.salary, case.product.eligibility
    if salary is None:
        return message("It is set by salary, so check that the client's salary gives this amount")
    values = {
        "times": float(case.application.multiple or rules.multiples[0]),
        "salary": salary,
        "step": rules.round_to,
    }
    if rules.round_first:
        how = message(
            "A salary of {salary:,.16g}, rounded up to a step of {step:,.16g}, times {times:g}", **values
        )
    else:
        how = message(
            "{times:g} × a salary of {salary:,.16g}, rounded up to a step of {step:,.16g}", **values
        )
    if rules.plus:
        how = message("{how}, plus {more:,.16g}", how=how, more=rules.plus)
    if amount_asked(case.product, case.application) in (limits.min_amount, limits.max_amount):
        how = message(
            "{how}, within the limits of {low:,.16g} and {high:,.16g}",
            how=how,
            low=limits.min_amount,
            high=limits.max_amount,
        )
    return how


def _later_premiums(case: Case) -> Message:
    cards = case.product.cards
    if cards["rate_card"].by_age:
        return message("It follows the insured's age. Later premiums are at today's rates, which may change")
    if case.application.riders.spouse_term and cards["spouse_card"].by_age:
        return message(
            "The spouse's part follows their age. Later premiums are at today's rates, which may change"
        )
    return message("It is the same at every age, at today's rates, which may change")


def _benefits(case: Case) -> Iterator[Statement]:
    rules, age = case.product.benefits, case.lives[0].age
    if rules.graded:
        shares = all_of(
            message("{share:.6g}% in year {year}", share=100 * share, year=year)
            for year, share in enumerate(rules.graded, 1)
        )
        refund = 100 * rules.graded_refund
        if not refund:
            how = message("A claim pays only part of the amount at first: {shares}", shares=shares)
        elif any(rules.graded):
            how = message(
                "A claim pays only {shares}, or {refund:.6g}% of the premiums paid if that is more",
                shares=shares,
                refund=refund,
            )
        else:
            how = message_n(
                "In the first year, a claim pays only {refund:.6g}% of the premiums paid",
                "In the first {count} years, a claim pays only {refund:.6g}% of the premiums paid",
                len(rules.graded),
                refund=refund,
            )
        yield message("Graded benefit"), how
    steps = sorted(rules.by_age, key=lambda one: one.age)
    now = next((one.share for one in reversed(steps) if one.age <= age), 1.0)
    later = [one for one in steps if age < one.age < age + (case.term or 200)]
    if later:
        how = message(
            "{now:.6g}% of the amount now, changing with age to {last:.6g}% from age {age}",
            now=100 * now,
            last=100 * later[-1].share,
            age=later[-1].age,
        )
        yield message("Benefit by age"), how
    elif now != 1:
        yield message("Benefit by age"), message("{now:.6g}% of the amount at this age", now=100 * now)
    if rules.escalation:
        how = message("The benefit changes by {rate:.6g}% each year", rate=100 * rules.escalation)
        yield message("Escalation"), how
    if stages := [one for one in rules.stages if one.year < (case.term or 200)]:
        paid = all_of(
            message("{share:.6g}% after {years}", share=100 * one.share, years=years_words(one.year))
            for one in stages
        )
        if case.product.kind.matures:
            how = message("If alive, {stages}, and the rest at the end of the term", stages=paid)
        else:
            how = message("If alive, {stages}", stages=paid)
        yield message("Paid back"), how


def _conversion(case: Case, today: date) -> Message:
    rules, age = case.product.conversion, case.lives[0].age
    assert rules is not None
    limits = (case.term, rules.within_years, None if rules.by_age is None else rules.by_age - age)
    if (years := min((one for one in limits if one is not None), default=100)) < 1:
        return message("This policy cannot be converted to permanent cover at this age")
    return message(
        "May be converted to permanent cover within {years}: before {day}, if the policy starts today",
        years=years_words(years),
        day=months_after(today, 12 * years),
    )


def about_insurer(product: Product) -> Iterator[Statement]:
    """Yield the statements on whose product it is, and where and when its rates apply."""
    insurer = product.insurer
    rated: Message | str = ""
    if insurer.rating and insurer.rated_by:
        rated = message("rated {rating} by {agency}", rating=insurer.rating, agency=insurer.rated_by)
    elif insurer.rating:
        rated = message("rated {rating}", rating=insurer.rating)
    if insurer.name or rated:
        yield message("Insurer"), joined([insurer.name, rated])
    if product.form_number:
        yield message("Policy form"), product.form_number
    if product.sold_in:
        yield message("Sold in"), joined(product.sold_in)
    first, last = product.rates_from, product.rates_until
    if first and last:
        yield message("Rates"), message("In effect from {first} to {last}", first=first, last=last)
    elif first:
        yield message("Rates"), message("In effect from {first}", first=first)
    elif last:
        yield message("Rates"), message("In effect until {last}", last=last)
    if product.source:
        yield message("Source"), product.text(product.source)
