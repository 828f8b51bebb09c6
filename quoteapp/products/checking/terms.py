"""Checks that a product's benefits, renewal, salary rules and dates agree with each other."""

import re
from base64 import b64decode
from datetime import date

from quoteapp.common.errors import InputError, inside
from quoteapp.common.messages import message
from quoteapp.common.money import exact
from quoteapp.products.model import OLDEST, Product
from quoteapp.products.periods import FULL


def check_terms(product: Product) -> None:
    _check_dates(product)
    _check_logo(product.insurer.logo)
    if not all(one == FULL or 1 <= int(one) <= OLDEST for one in product.cover.benefit_years):
        reason = message('each period must be years from 1 to {most}, or "full"', most=OLDEST)
        raise InputError(reason, "cover.benefit_years")
    with inside("benefits"):
        _check_benefits(product)
    _check_later_premiums(product)
    if product.salary is not None and not product.salary.multiples:
        raise InputError(message("this needs one multiple or more"), "salary.multiples")
    if product.cash_value_card and product.surrender is not None:
        raise InputError(message("cash values come from a card or from the basis, not both"), "surrender")
    if product.spouse_card and product.riders.spouse_term is None:
        raise InputError(
            message("this is missing; rates for a spouse need their rider"), "riders.spouse_term"
        )


def _check_logo(logo: str) -> None:
    try:
        picture = b64decode(logo, validate=True)
    except ValueError:
        picture = b"?"
    if picture and not picture.startswith((b"\x89PNG", b"\xff\xd8\xff")):
        raise InputError(message("this must be a PNG or JPEG picture in base 64"), "insurer.logo")


def _check_dates(product: Product) -> None:
    if product.rates_from and product.rates_until and product.rates_until < product.rates_from:
        raise InputError(message("this is before the day on which the rates take effect"), "rates_until")
    if product.age_date is not None:
        try:
            if not re.fullmatch(r"\d\d-\d\d", product.age_date):
                raise ValueError
            date.fromisoformat(f"2001-{product.age_date}")
        except ValueError:
            reason = message("this must be a month and a day that every year has, such as 01-01")
            raise InputError(reason, "age_date") from None


def _check_benefits(product: Product) -> None:
    """The basis prices a level or an escalating benefit. Any other shape must be in the card's own rates."""
    rules, kind = product.benefits, product.kind
    for name in ("graded", "by_age", "stages"):
        if getattr(rules, name) and (not product.rate_card or product.surrender is not None):
            raise InputError(message("this needs a rate card, and any cash values from a card too"), name)
    if rules.escalation and not kind.level:
        raise InputError(message("this cover already changes by year"), "escalation")
    if rules.graded_refund and not rules.graded:
        raise InputError(
            message("this is missing; give the share that each early year pays, even if 0"), "graded"
        )
    if rules.stages and kind.pays_income:
        raise InputError(message("only a lump sum is paid back in stages"), "stages")
    if kind.matures and sum(exact(one.share) for one in rules.stages) > 1:
        raise InputError(message("the stages add up to more than the amount"), "stages")
    if len({one.year for one in rules.stages}) < len(rules.stages):
        raise InputError(message("two stages are in the same year"), "stages")
    if len({one.age for one in rules.by_age}) < len(rules.by_age):
        raise InputError(message("two shares start at the same age"), "by_age")


def _check_later_premiums(product: Product) -> None:
    if product.ages == "attained":
        if not product.rate_card:
            raise InputError(message("premiums that follow the age need a rate card"), "ages")
        if product.riders.return_of_premium:
            raise InputError(message("return of premium needs a level premium"), "riders.return_of_premium")
    for name in ("renewal", "conversion"):
        if getattr(product, name) is not None and (product.kind.term != "cover" or product.kind.saves):
            raise InputError(message("this goes with term cover"), name)
    if product.renewal is None and (product.renewal_card or product.guaranteed_card):
        raise InputError(
            message("this is missing; rates for renewal need the age at which it stops"), "renewal"
        )
    if product.renewal is not None and not (product.renewal_card or product.rate_card):
        raise InputError(message("this is missing; renewal needs its rates by attained age"), "renewal_card")
    if product.renewal is not None and product.charges.rating_on == "mortality":
        raise InputError(
            message("renewal rates are a card's, so ratings go on the premium"), "charges.rating_on"
        )
