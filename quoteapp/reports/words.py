"""An offer in plain words, for the window, the command line and the PDF alike.

The wording of account policies and custom contracts is imported on use, to keep the program's start quick.
"""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from quoteapp.common import formats
from quoteapp.common.language import sentence, shown, tr, tr_n
from quoteapp.common.messages import Message, Money, joined, message, years_words
from quoteapp.products.class_names import usual_class
from quoteapp.products.frequencies import PERIODS, instalments_in_a_year
from quoteapp.products.riders import RIDERS
from quoteapp.quoting.application import Health
from quoteapp.quoting.fields import PERSON
from quoteapp.quoting.health import HAZARDS, ILLNESSES
from quoteapp.quoting.offer import Line, Offer
from quoteapp.reports import illustrated

SUBJECT_TO_UNDERWRITING = message(
    "This is a quotation, subject to underwriting. It is not a contract of insurance."
)
SAMPLE = message("This is a sample product, and no insurer's offer.")
WARNED = "⚠ "
"""In a list, this stands before a premium that has a warning."""

_MOST_STEPS = 3
_NUMBER = re.compile(r"(?<![\w\"'.,/-])-?\d+([.,]\d+)+")


def stated(text: str) -> str:
    """Show one of an offer's texts. Version 0.1 saved plain English, of which only the numbers can change."""
    if isinstance(text, Message):
        return shown(text)
    return _NUMBER.sub(lambda found: formats.localised(found[0]), text)


def warnings(offer: Offer) -> list[str]:
    return [sentence(one if isinstance(one, Message) else stated(one)) for one in offer.warnings]


def cautions(offer: Offer) -> list[str]:
    """List the referrals, warnings and sample notice that must accompany this offer's premium."""
    unsure = [cover(offer), *illustrated.notes(offer)] if offer.account else []
    return [*warnings(offer), *unsure, *[shown(SAMPLE)] * offer.sample]


def basis(offer: Offer) -> list[tuple[str, str]]:
    return [(shown(caption), stated(text)) for caption, text in offer.basis]


def money(offer: Offer, value: float | Decimal | None) -> str:
    return formats.money(value, offer.currency)


def each(offer: Offer, premium: Decimal) -> str:
    """Write a premium with how often it is paid, such as "$41.20 a month"."""
    return tr("{premium} {period}", premium=money(offer, premium), period=PERIODS[offer.frequency])


def paying(offer: Offer) -> str:
    """Say how often the premium is paid, and for how long."""
    period = PERIODS[offer.frequency]
    if offer.account is not None:
        from quoteapp.reports.accounts import words as accounts

        return accounts.paying(offer)
    if offer.frequency == "single":
        return shown(period)
    steps = len(set(offer.ledger.guaranteed.premium[: offer.pay_years])) > 1
    if offer.pay_years is None and steps:
        return tr("{period} at first, for life", period=period)
    if offer.pay_years is None:
        return tr("{period} for life", period=period)
    years = years_words(offer.pay_years)
    if steps:
        return tr("{period} at first, for {years}", period=period, years=years)
    return tr("{period} for {years}", period=period, years=years)


def premium_sentence(offer: Offer) -> str:
    return tr("{premium} {period}.", premium=money(offer, offer.premium), period=paying(offer))


def person(offer: Offer, index: int) -> str:
    """Describe an insured, such as "Male, age 35, Standard, table D"."""
    insured = offer.insured[index]
    if offer.kind is None:
        return tr("Age {age}", age=insured.age)
    one = offer.application.insured[index]
    parts = [shown(PERSON["sex"].choices.get(one.sex or "", "")), tr("age {age}", age=insured.age)]
    if offer.kind.underwritten:
        parts.append(class_words(insured.risk_class))
    if one.table_rating:
        parts.append(tr("table {letter}", letter=one.table_rating))
    if insured.estimate:
        parts[-1] = class_words(insured.risk_class, insured.likely_table, estimate=True)
    if one.expectancy is not None:
        parts.append(tr("life expectancy {years:g} years", years=one.expectancy))
    if one.rate_up:
        parts.append(tr_n("rated up {count} year", "rated up {count} years", one.rate_up))
    return ", ".join(filter(None, parts))


def class_words(name: str, table: str | None = None, *, estimate: bool = False) -> str:
    name = usual_class(name)  # An older saved quote has it as plain text.
    rated = tr("{name}, table {letter}", name=name, letter=table) if table else shown(name)
    return tr("{rating} (estimate)", rating=rated) if estimate else rated


def subject(offer: Offer) -> str:
    """Name the product and whom it covers."""
    if offer.application.request is not None:
        from quoteapp.reports import custom_contract

        return custom_contract.subject(offer.application.request)
    return " · ".join(
        [shown(offer.product_name), *(person(offer, index) for index in range(len(offer.insured)))]
    )


def cover(offer: Offer) -> str:
    """Say what the premium buys, such as "$250,000 for 20 years, to age 55"."""
    if offer.account is not None or not offer.illustrated:
        return _cover(offer)
    if offer.illustrated[0].dividends:
        return tr("{cover}, plus any dividends", cover=_cover(offer))
    return tr("{cover}, plus any bonuses", cover=_cover(offer))


def _cover(offer: Offer) -> str:
    if offer.kind is None:
        from quoteapp.reports import custom_contract

        assert offer.application.request is not None
        return custom_contract.cover(offer.application.request, offer.amount, offer.start_year)
    if offer.account is not None:
        from quoteapp.reports.accounts import words as accounts

        return accounts.cover(offer)
    if offer.kind.matures and offer.term and any(offer.ledger.guaranteed.paid_out[:-1]):
        amount, years = offer.policy.money, years_words(offer.term)
        return tr("{amount} in stages over {years}, or in full on earlier death", amount=amount, years=years)
    return shown(offer.kind.describe(offer.policy))


def amount_axis(offer: Offer) -> str:
    return tr("Amount ({currency})", currency=offer.currency) if offer.currency else tr("Amount")


def yearly_caption(offer: Offer) -> str:
    return tr("Single premium") if offer.frequency == "single" else tr("Yearly premium")


def line_detail(line: Line) -> str:
    lasts = "" if line.years is None else tr_n("for {count} year", "for {count} years", line.years)
    return ", ".join(filter(None, [stated(line.detail), lasts]))


def riders(offer: Offer) -> Iterator[tuple[str, str]]:
    """Name each rider, and say what it gives and for how long."""
    chosen, stops = offer.application.riders, {line.part: line.years for line in offer.lines}

    def rider(key: str, gives: str) -> tuple[str, str]:
        years = (stops[key] or offer.pay_years) if key in stops else None
        if years is not None and years != offer.term:
            gives = tr("{benefit}, for {years}", benefit=gives, years=years_words(years))
        return shown(RIDERS[key].name), gives

    if chosen.accidental_death is not None:
        amount = formats.amount(chosen.accidental_death, offer.currency)
        yield rider("accidental_death", tr("A further {amount}", amount=amount))
    if chosen.spouse_term is not None:
        amount = formats.amount(chosen.spouse_term, offer.currency)
        yield rider(
            "spouse_term", tr("{amount} on the spouse, aged {age}", amount=amount, age=chosen.spouse_age or 0)
        )
    if chosen.child_term is not None:
        amount = formats.amount(chosen.child_term, offer.currency)
        yield rider("child_term", tr("{amount} on each child", amount=amount))
    if offer.returned is not None:
        yield shown(RIDERS["return_of_premium"].name), _returned(offer, offer.returned)
    if chosen.waiver:
        yield rider("waiver", tr("No premiums are due while unable to work"))


def _returned(offer: Offer, returned: Decimal) -> str:
    count = offer.pay_years or 1
    text = tr(
        "{total} back, if alive at the end of the term: {count} × {premium}, the yearly premium for the cover"
        " and this rider.",
        total=money(offer, returned),
        count=count,
        premium=money(offer, returned / count),
    )
    kept = tr("Fees, flat extras, other riders and the cost of paying by instalments are not returned.")
    return f"{text} {kept}" if offer.ledger.guaranteed.paid[-1] > returned else text


def premium_steps(offer: Offer) -> Iterator[str]:
    """Say how the premium changes and, if it is flexible, how long it would keep the policy in force."""
    yield from premium_changes(offer)
    if offer.account is not None:
        from quoteapp.reports.accounts import words as accounts

        yield from accounts.outlook(offer)


def premium_changes(offer: Offer) -> Iterator[str]:
    """Say when the premium changes. If it changes often, give only the first and the last change."""
    count = instalments_in_a_year(offer.frequency)
    paid = [row.premium for row in offer.years[: offer.pay_years]]
    steps = [
        (year, each(offer, now / count))
        for year, (before, now) in enumerate(pairwise(paid), 2)
        if now != before
    ]
    if len(steps) > _MOST_STEPS:
        (first_year, first), (last_year, last) = steps[0], steps[-1]
        yield tr_n(
            "The premium changes {count} time, first to {first} in year {first_year},"
            " and last to {last} in year {last_year}.",
            "The premium changes {count} times, first to {first} in year {first_year},"
            " and last to {last} in year {last_year}.",
            len(steps),
            first=first,
            first_year=first_year,
            last=last,
            last_year=last_year,
        )
    else:
        yield from (
            tr("From year {year} the premium is {premium}.", year=year, premium=now) for year, now in steps
        )
    if offer.ages == "attained" and len(paid) > 1:
        yield tr("Later premiums and totals are at today's rates, and are not guaranteed.")


def first_claim(offer: Offer) -> str:
    """Say what a claim pays in the first year, if a provision makes that differ from a level sum insured."""
    kind, benefit = offer.kind, offer.years[0].benefit
    if kind is None or kind.has_account or kind.pays_income or not kind.level:
        return ""
    if abs(float(benefit) - offer.amount) < 0.01:
        return ""
    amount = formats.amount(float(benefit), offer.currency)
    if benefit < offer.amount:  # A refund of premiums is less than this early in the year.
        return tr("A claim in the first year pays no more than {amount}.", amount=amount)
    return tr("A claim in the first year pays {amount}.", amount=amount)


def stopping_early(offer: Offer) -> list[tuple[str, str]]:
    """Return a caution with its caption, if a savings policy can pay back less than it has cost."""
    saves = (offer.kind is not None and offer.kind.saves) or any(offer.ledger.guaranteed.cash_value)
    if not saves or all((row.cash_value or 0) >= row.paid for row in offer.years):
        return []
    caution = _catching_up(offer) or tr(
        "If you give up the policy early, you may get back less than you have paid."
    )
    return [(tr("Stopping early"), caution)]


def _catching_up(offer: Offer) -> str:
    """Say when the guaranteed cash value reaches the premiums paid.

    Nothing is said of a policy that pays back in stages, as its cash value is not all that is received.
    """
    figures = offer.ledger.guaranteed
    if not any(figures.cash_value) or any(figures.paid_out[:-1]):
        return ""
    reached = {row.year: row.cash_value >= row.paid for row in offer.years if row.cash_value is not None}
    if (first := next((year for year in reached if reached[year]), None)) is None:
        return tr(
            "If you give up the policy, you get its cash value. The guaranteed cash value is less than you"
            " have paid in every year shown."
        )
    if again := next((year for year in reached if year > first and not reached[year]), None):
        return tr(
            "If you give up the policy, you get its cash value. The guaranteed cash value is less than you"
            " have paid until the end of year {year}, and falls behind again in year {again}.",
            year=first,
            again=again,
        )
    return tr(
        "If you give up the policy, you get its cash value. The guaranteed cash value is less than you have"
        " paid until the end of year {year}.",
        year=first,
    )


def provisions(offer: Offer) -> list[tuple[str, str]]:
    return [(shown(caption), shown(text)) for caption, text in offer.provisions]


def renewals(offer: Offer) -> tuple[list[str], list[list[str]], str]:
    """Give the headings and rows of the premiums on renewal, and the note that goes with them."""
    capped = any(one.guaranteed is not None for one in offer.renewals)
    age = tr("Insurance age") if offer.age_differs else tr("Age")
    headings = [tr("From year"), age, tr("At today's rates"), *[tr("Guaranteed at most")] * capped]
    rows = [[str(one.year), str(one.age), each(offer, one.current)] for one in offer.renewals]
    for row, one in zip(rows, offer.renewals, strict=True):
        if one.guaranteed is not None:
            row.append(each(offer, one.guaranteed))
    if capped:
        note = tr("Today's renewal rates are not guaranteed: they may rise as far as the guaranteed ones.")
    else:
        note = tr("Today's renewal rates are not guaranteed, and may rise.")
    return headings, rows, " ".join([note, *[tr("Riders are not included.")] * any(riders(offer))])


def age_rise(offer: Offer) -> str:
    if (rise := offer.age_rise) is None:
        return ""
    if rise.premium is None:
        later = tr(
            "A policy starting on or after {day} would not be offered, because the insurance age is then"
            " higher.",
            day=rise.on,
        )
    else:
        step = money(offer, abs(more := rise.premium - offer.premium))
        change = tr("{amount} more", amount=step) if more > 0 else tr("{amount} less", amount=step)
        later = tr(
            "A policy starting on or after {day} would have a higher insurance age, and cost {premium}"
            " ({change}).",
            day=rise.on,
            premium=each(offer, rise.premium),
            change=change if more else tr("the same"),
        )
    if offer.ages == "attained" or offer.frequency == "single":
        return "" if rise.premium == offer.premium else later
    if offer.renewals:
        level = tr("Once this policy starts, its premium does not rise with age until it is renewed.")
    else:
        level = tr("Once this policy starts, its premium does not rise with age.")
    return f"{level} {later}"


def bargain(offer: Offer) -> str:
    """Point out a higher amount that costs no more, if there is one."""
    if (more := offer.bargain) is None:
        return ""
    values = {"amount": formats.amount(more.amount, offer.currency), "premium": each(offer, more.premium)}
    if more.premium < offer.premium:
        return tr("A higher amount costs less: {amount} is {premium}.", **values)
    return tr("A higher amount costs the same: {amount} is {premium}.", **values)


def people(offer: Offer) -> Iterator[tuple[str, str]]:
    """List all that the offer records about its people, each fact with its caption."""
    application = offer.application
    for index, insured in enumerate(offer.insured):
        caption, about = tr("Second person") if index else tr("Insured"), person(offer, index)
        if index >= len(application.insured):
            yield caption, about
            continue
        one = application.insured[index]
        born = tr("born {day}", day=one.birth_date) if one.birth_date else ""
        tobacco = tr("uses tobacco") if one.tobacco else ""
        yield caption, " · ".join(filter(None, [one.name, about, born, tobacco]))
        if one.flat_extra:
            extra = tr("{amount} per thousand", amount=Money(one.flat_extra))
            if one.flat_extra_years is not None:
                extra = tr("{amount} for {years}", amount=extra, years=years_words(one.flat_extra_years))
            yield tr("Flat extra"), extra
        if one.health is not None:
            yield tr("Health sheet"), "; ".join(_health(one.health)) or tr("Nothing to declare")
        if insured.reasons:
            yield tr("Class"), " ".join(map(stated, insured.reasons))
    yield from parties(offer)
    yield from riders(offer)


def parties(offer: Offer) -> list[tuple[str, str]]:
    """List the owner and the beneficiary, where the application names them."""
    both = (tr("Owner"), offer.application.owner), (tr("Beneficiary"), offer.application.beneficiary)
    return [(caption, name) for caption, name in both if name]


def _health(health: Health) -> Iterator[str]:
    if (height := health.height) is not None:
        yield tr("Height {n} in", n=height) if health.units == "us" else tr("Height {n} cm", n=height)
    if (weight := health.weight) is not None:
        yield tr("Weight {n} lb", n=weight) if health.units == "us" else tr("Weight {n} kg", n=weight)
    for measure, value in (
        (tr("Years without tobacco"), health.tobacco_free_years),
        (tr("Systolic pressure"), health.systolic),
        (tr("Diastolic pressure"), health.diastolic),
        (tr("Cholesterol"), health.cholesterol),
        (tr("Cholesterol ratio"), health.cholesterol_ratio),
        (tr("Early deaths in the family"), health.family_deaths),
    ):
        if value is not None:
            yield tr("{measure} {value}", measure=measure, value=value)
    if health.illnesses:
        yield tr("Illnesses: {names}", names=joined(ILLNESSES[one] for one in health.illnesses))
    if health.hazards:
        yield tr("Hazards: {names}", names=joined(HAZARDS[one] for one in health.hazards))
    if health.refused_before:
        yield tr("Refused cover before")
