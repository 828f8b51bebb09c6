"""Describes an account policy. A value that is not guaranteed is always given with the guaranteed one."""

from collections.abc import Iterator
from functools import partial

from quoteapp.common import formats
from quoteapp.common.language import shown, tr
from quoteapp.common.messages import Argument, Money, years_words
from quoteapp.engine.accounts.fields import SCALES
from quoteapp.products.frequencies import PERIODS
from quoteapp.quoting.accounts.projection import Course, Limits, Projection
from quoteapp.quoting.ledger import Scale
from quoteapp.quoting.offer import Offer


def projection(offer: Offer) -> Projection:
    assert offer.account is not None, "only an offer with an account is asked for this"
    return offer.account


def in_funds(offer: Offer) -> bool:
    """Return whether the account is invested in funds. If so, no scale's values are guaranteed."""
    return bool(offer.kind and offer.kind.in_funds)


def is_guaranteed(offer: Offer, scale: Scale) -> bool:
    return scale == "guaranteed" and not in_funds(offer)


def scale_name(offer: Offer, scale: Scale) -> str:
    return tr("Highest charges") if scale == "guaranteed" and in_funds(offer) else shown(SCALES[scale])


def scale_title(offer: Offer, scale: Scale) -> str:
    """Return the scale's name, followed by "not guaranteed" where that is so."""
    name = scale_name(offer, scale)
    return name if is_guaranteed(offer, scale) else tr("{scale}, not guaranteed", scale=name)


def end_age(offer: Offer, course: Course) -> int:
    """Return the insurance age at which the policy lapses or matures on this scale."""
    return (
        projection(offer).maturity_age if course.ends is None else int(offer.insured[0].age) + course.ends - 1
    )


def ending(offer: Offer, course: Course) -> str:
    if course.ends is None:
        return tr("Lasts to maturity at age {age}", age=end_age(offer, course))
    return tr("Ends in year {year}, at age {age}", year=course.ends, age=end_age(offer, course))


def paying(offer: Offer) -> str:
    period, paid = PERIODS[offer.frequency], [row.premium for row in offer.years]
    level = paid[: offer.pay_years]
    if len(set(level)) > 1 or any(paid[len(level) :]):
        return tr("{period} at first, then as planned", period=period)
    if offer.frequency == "single":
        return shown(period)
    if offer.pay_years is None:
        return tr("{period}, planned for every year", period=period)
    return tr("{period}, planned for {years}", period=period, years=years_words(offer.pay_years))


def cover(offer: Offer) -> str:
    sure, amount = projection(offer).courses[0], offer.policy.money
    if in_funds(offer):
        return tr("{amount} for as long as the fund pays the charges, which is not guaranteed", amount=amount)
    if sure.ends == 1:
        return tr("{amount}, but this plan does not guarantee even one year of cover", amount=amount)
    cover = _guaranteed_cover(offer, sure)
    return tr("{cover} (by insurance age)", cover=cover) if offer.age_differs else cover


def _guaranteed_cover(offer: Offer, sure: Course) -> str:
    values: dict[str, Argument] = {"amount": offer.policy.money, "age": end_age(offer, sure)}
    if any(one.drawn and max(one.drawn) > 0 for one in projection(offer).courses):
        if sure.ends is None:
            return tr(
                "{amount} before what is drawn, with cover guaranteed to age {age} on this plan", **values
            )
        return tr(
            "{amount} before what is drawn, with cover guaranteed only to age {age} on this plan", **values
        )
    if sure.ends is None:
        return tr("{amount}, guaranteed to age {age} if this premium is paid", **values)
    return tr("{amount}, but this premium guarantees it only to age {age}", **values)


def outlook(offer: Offer) -> Iterator[str]:
    """Say when the cover would end on each scale, and give any income that was solved for."""
    for course in projection(offer).courses:
        scale, age = scale_title(offer, course.scale), end_age(offer, course)
        if course.ends is None:
            yield tr("{scale}: cover lasts to age {age}.", scale=scale, age=age)
        else:
            yield tr(
                "{scale}: cover ends in year {year}, at age {age}.", scale=scale, year=course.ends, age=age
            )
    if text := income(offer):
        yield text


def income(offer: Offer) -> str:
    account, plan = projection(offer), offer.application.plan
    if account.income is None:
        return ""
    if account.income_years is None or not account.income:
        return tr("No income can be drawn on this plan.")
    (first, last), age = account.income_years, int(offer.insured[0].age)
    values: dict[str, Argument] = {
        "income": Money(account.income, offer.currency, round=True),
        "first": age + first - 1,
        "last": age + last,
        "scale": scale_title(offer, plan.scale),
    }
    if plan.find == "loans":
        text = tr(
            "The most income by loans is {income} a year from age {first} to {last} ({scale}).", **values
        )
    else:
        text = tr(
            "The most income by withdrawals is {income} a year from age {first} to {last} ({scale}).",
            **values,
        )
    if plan.scale == "guaranteed":
        return text
    sure = tr(
        "{scale}: {total} can be drawn in total over those years.",
        scale=scale_title(offer, "guaranteed"),
        total=Money(round(sum(account.courses[0].drawn[first - 1 : last])), offer.currency, round=True),
    )
    return f"{text} {sure}"


def not_guaranteed(offer: Offer) -> str:
    if in_funds(offer):
        return tr(
            "No value is guaranteed. Each scale assumes steady growth, which is not likely: the fund can"
            " fall, and results may be better or worse than on any scale shown."
        )
    return tr(
        "Midpoint and current values are not guaranteed. They assume that rates and charges which the insurer"
        " may change stay as shown in every year. That is not likely, and results may be better or worse."
    )


def tax_facts(offer: Offer, limits: Limits) -> list[tuple[str, str]]:
    money = partial(formats.money, currency=offer.currency)

    def verdict(year: int | None) -> str:
        if year:
            return tr("The plan exceeds the limit in year {year}.", year=year)
        return tr("The plan is within it.")

    if limits.test == "guideline":
        sums = tr(
            "{single} in all, or {level} for each year so far if that is more.",
            single=money(limits.guideline_single),
            level=money(limits.guideline_level),
        )
        test = tr("Guideline premium limit"), f"{sums} {verdict(limits.guideline_year)}"
    else:
        rule = tr(
            "The value may not exceed the net single premium, which is {sum} at the start. The death"
            " benefit rises as needed to keep to this.",
            sum=money(limits.net_single),
        )
        test = tr("Cash value accumulation limit"), rule
    seven = tr("{sum} for each of the first seven years.", sum=money(limits.seven_pay))
    return [test, (tr("Seven-pay limit"), f"{seven} {verdict(limits.mec_year)}")]


def tax_note(limits: Limits) -> str:
    note = tr(
        "These limits of US sections 7702 and 7702A are estimates for a level benefit, at {level:.4g}%"
        " interest, and {single:.4g}% for the guideline single premium. They are no legal or tax opinion.",
        level=100 * limits.level_rate,
        single=100 * limits.single_rate,
    )
    if limits.rates_of is None:
        return note
    dated = tr(
        "The law's rates are those of {year}, the latest on file. If today's are higher, the limits"
        " are lower.",
        year=limits.rates_of,
    )
    return f"{note} {dated}"
