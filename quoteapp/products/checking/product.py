"""Checks a product: each field against its declared range, and then the rules that tie fields together."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import product as every

from msgspec import structs

from quoteapp.common import limits
from quoteapp.common.errors import InputError, inside
from quoteapp.common.fields import Field, check_range
from quoteapp.common.messages import in_files, message
from quoteapp.common.money import CENT, exact
from quoteapp.engine.fields import MOST_MONEY
from quoteapp.products.checking.cards import check_card_sizes, check_cards
from quoteapp.products.checking.pricing import check_pricing
from quoteapp.products.checking.terms import check_terms
from quoteapp.products.fields.groups import value_at
from quoteapp.products.fields.premium import BASIS, CHARGES, RIDER_GROUPS
from quoteapp.products.fields.pricing import PRICING_GROUPS
from quoteapp.products.fields.sale import ELIGIBILITY, GENERAL
from quoteapp.products.fields.underwriting import CLASSES, GUIDE
from quoteapp.products.kinds.annuity import GUARANTEE
from quoteapp.products.model import OLDEST, SEXES, Period, Product
from quoteapp.products.periods import FULL, ONCE, end_age, period_words
from quoteapp.products.riders import RIDERS, Rider

_LIST_ITEMS = {"shares": message("years"), "numbers": message("entries"), "words": message("entries")}


def check_product(product: Product) -> None:
    """Refuse a product that is out of range or contradicts itself. Its tables are not looked for."""
    _check_counts(product)
    check_card_sizes(product)
    if not product.name.strip():
        raise InputError(message("this is empty; give the product a name"), "name")
    if not re.fullmatch("[A-Z]{3}", product.currency):
        raise InputError(message("this must be a code of three capitals, such as USD or EUR"), "currency")
    fields = declared_fields(product)
    _check_ranges(product, fields)
    # The checks of an account and of a guide are imported on use, to keep the program's start short.
    if product.account or product.kind.has_account:
        from quoteapp.products.checking.account import check_account

        check_account(product)
    with inside("eligibility"):
        _check_eligibility(product)
    with inside("charges"):
        _check_charges(product)
    for name, step in structs.asdict(product.rounding).items():
        if name != "rate" and exact(step.to) % CENT:
            reason = message("this must be a whole number of cents, such as 0.01 or 1")
            raise InputError(reason, f"rounding.{name}.to")
    _check_classes(product)
    _check_cash_values(product)
    _check_source(product)
    for name, rider in structs.asdict(product.riders).items():
        if rider is not None:
            with inside(f"riders.{name}"):
                _check_rider(product, name, rider)
    _check_income_options(product)
    if product.guide:
        from quoteapp.products.checking.guide import check_guide

        check_guide(product, product.guide)
    check_terms(product)
    check_pricing(product, fields)
    check_cards(product)


def declared_fields(product: Product) -> list[Field]:
    """Return the fields whose ranges apply to a product. Its cards have checks of their own."""
    groups = [*GENERAL, *ELIGIBILITY, GUIDE, *CHARGES, *BASIS, *PRICING_GROUPS, *RIDER_GROUPS]
    if product.account:
        from quoteapp.products.fields.account import ACCOUNT, NO_LAPSE

        groups += [*ACCOUNT, NO_LAPSE]
    return [*(field for group in groups for field in group.fields), CLASSES]


def _check_counts(product: Product) -> None:
    """Refuse lists so long that checking or pricing the product would never end."""
    rules = product.eligibility
    choices = len(product.classes) * max(len(rules.terms), 1) * len(rules.pay)
    for count, limit, things, field in (
        (len(product.name), limits.MOST_NAME_LENGTH, message("characters"), "name"),
        (len(product.classes), limits.MOST_CLASSES, message("classes"), "classes"),
        (
            choices,
            limits.MOST_CHOICES,
            message("combinations of class, term and premium term"),
            "eligibility",
        ),
        (len(product.charges.bands), limits.MOST_BANDS, message("bands"), "charges.bands"),
    ):
        limits.check_count(count, limit, things, field)


def _check_ranges(source: object, fields: Iterable[Field]) -> None:
    for field in fields:
        if (value := value_at(source, field.key)) is None:
            continue
        if field.type in _LIST_ITEMS:
            limits.check_count(len(value), limits.MOST_YEARLY_VALUES, _LIST_ITEMS[field.type], field.key)
        field.check(value)
        for index, row in enumerate(value) if field.columns else ():
            with inside(f"{field.key}[{index}]"):
                _check_ranges(row, field.columns)


def _is_period(period: Period) -> bool:
    return 1 <= (period if isinstance(period, int) else end_age(period) or 0) <= OLDEST


def _check_eligibility(product: Product) -> None:
    rules, kind = product.eligibility, product.kind
    check_range(rules.max_age, "max_age", rules.min_age, OLDEST)
    check_range(rules.max_end_age, "max_end_age", rules.min_age + 1, OLDEST)
    check_range(rules.max_amount, "max_amount", rules.min_amount, MOST_MONEY)
    check_range(rules.usual_amount, "usual_amount", rules.min_amount, rules.max_amount)
    if not all(map(_is_period, rules.terms)):
        reason = message('each term must be years from 1 to {most}, or an age such as "to 65"', most=OLDEST)
        raise InputError(reason, "terms")
    if kind.term == "none" and rules.terms:
        reason = message("whole life cover has no term")
        raise InputError(in_files(f"{reason}; leave this out", reason), "terms")
    if kind.term == "cover" and not rules.terms:
        reason = message("this is missing; list the terms that are sold, such as 10, 20")
        raise InputError(
            in_files("this is missing; list the terms that are sold, such as [10, 20]", reason), "terms"
        )
    if rules.usual_term not in (None, *rules.terms):
        raise InputError(message("this must be one of the terms"), "usual_term")
    if not rules.pay or not all(pay in (FULL, ONCE) or _is_period(pay) for pay in rules.pay):
        reason = message('this must list one or more of "full", "once", years, or an age such as "to 65"')
        raise InputError(reason, "pay")
    for name, periods in ("terms", rules.terms), ("pay", rules.pay):
        if twice := [one for one, count in Counter(periods).items() if count > 1]:
            reason = message("this lists {period} twice; list each once", period=period_words(twice[0]))
            raise InputError(reason, name)
    if kind.term == "wait" and not rules.terms and rules.pay != (ONCE,):
        reason = message('this must be "once" for an annuity that starts at once')
        raise InputError(in_files('this must be ["once"] for an annuity that starts at once', reason), "pay")
    if len(rules.pay) > 1 and any(run.pay is None for run in product.rate_card):
        raise InputError(message("this card has the rates of one premium term; list only that"), "pay")


def _check_charges(product: Product) -> None:
    charges = product.charges
    if len({band.amount for band in charges.bands}) < len(charges.bands):
        raise InputError(message("two bands start at the same amount"), "bands")
    for key in ("rebates", "flat", "taxes"):
        limits.check_count(len(getattr(charges, key)), limits.MOST_BANDS, message("rows"), key)
    if len({(one.amount, one.frequency) for one in charges.rebates}) < len(charges.rebates):
        raise InputError(message("two rebates are for the same amount and frequency"), "rebates")
    for key in ("flat", "taxes"):
        for index, line in enumerate(getattr(charges, key)):
            if not line.name.strip():
                raise InputError(message("this is empty; give the line a name"), f"{key}[{index}].name")
    if charges.rating_on == "mortality" and product.rate_card:
        raise InputError(message('a rate card has no mortality to rate; use "premium"'), "rating_on")
    if charges.rating_on == "premium" and product.life_count == 2 and product.kind.underwritten:
        reason = message('two lives share one premium, so their ratings go on "mortality"')
        raise InputError(reason, "rating_on")


def _check_classes(product: Product) -> None:
    names = [one.name.strip().casefold() for one in product.classes]
    if not names or not all(names) or len(set(names)) < len(names):
        raise InputError(message("a product needs one class or more, each with a name of its own"), "classes")
    for (index, one), sex in every(enumerate(product.classes), SEXES if product.uses_tables else ()):
        if not getattr(one, sex):
            reason = message("this is missing; choose a table")
            reason = in_files("this is missing; give the id of a table, such as soa:3291", reason)
            raise InputError(reason, f"classes[{index}].{sex}")


def _check_cash_values(product: Product) -> None:
    if (rules := product.surrender) is None:
        return
    if product.basis is None or not product.kind.cash_value_methods:
        raise InputError(message("cash values need life cover or an annuity, and a basis"), "surrender")
    if rules.method not in product.kind.cash_value_methods:
        reason = message("the US minimum is a rule for life insurance")
        raise InputError(in_files("us_minimum is a rule for life insurance", reason), "surrender.method")
    for key in ("charges", "single_charges"):
        if getattr(rules, key) and rules.method == "us_minimum":
            reason = message("the US minimum takes no charges; leave them out")
            raise InputError(
                in_files("us_minimum takes no charges; leave them out", reason), f"surrender.{key}"
            )


def _check_source(product: Product) -> None:
    basis, kind = product.basis, product.kind
    if product.life_count == 2 and (product.rate_card or kind.sickness):
        reason = message("two lives need life cover or an annuity, priced from a basis")
        raise InputError(reason, "cover.lives")
    if product.rate_card or product.account:
        return
    if basis is None:
        raise InputError(message("this is missing; a product needs a basis or a rate card"), "basis")
    if kind.sickness and basis.sickness is None:
        reason = message("this is missing; give the forces of falling ill and of recovering")
        raise InputError(reason, "basis.sickness")


def _check_income_options(product: Product) -> None:
    cover = product.cover
    for key in ("other_guarantees", "joint_life"):
        if getattr(cover, key) and key not in product.kind.settings:
            raise InputError(message("this goes with an annuity only"), f"cover.{key}")
    if cover.joint_life and (product.rate_card or cover.lives == "first_death"):
        reason = message("joint life is priced from a basis, and is paid until the last death")
        raise InputError(reason, "cover.joint_life")
    if cover.other_guarantees and any(GUARANTEE.key not in run.inputs for run in product.rate_card):
        reason = message("the rate card must say which guarantee each of its rates is for")
        raise InputError(reason, "cover.other_guarantees")


def _check_rider(product: Product, name: str, rider: Rider) -> None:
    if product.life_count == 2 or not product.kind.riders:
        raise InputError(message("riders go with life cover on one person"))
    if RIDERS[name].has_amount:
        on_card = name == "spouse_term" and product.spouse_card
        if (rider.rate is None and not on_card) or rider.share is not None:
            raise InputError(message("this rider needs a yearly rate per 1,000, and takes no share"), "rate")
        return
    if rider.rate is not None:
        raise InputError(message("this rider has no amount; give a share of the premium"), "rate")
    if rider.share is None and (product.basis is None or (name == "waiver" and not product.basis.sickness)):
        reason = message("this is missing; give a share of the premium, or a basis to price it on")
        raise InputError(reason, "share")
    if name == "waiver" and rider.end_age is None:
        raise InputError(message("this is missing; give the age at which the waiver ends"), "end_age")
    if name not in product.kind.riders:
        raise InputError(message("this rider does not go with {kind}", kind=product.kind.name))
    if name == "return_of_premium" and rider.end_age:
        raise InputError(message("this rider goes with term cover, and runs to its end"))
