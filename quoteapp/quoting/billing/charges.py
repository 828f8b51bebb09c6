"""What a policy is charged for in a year, before any of it is multiplied out or rounded."""

from collections.abc import Iterator
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from quoteapp.common.errors import InputError
from quoteapp.common.messages import all_of, message
from quoteapp.common.money import exact, rounded
from quoteapp.products.model import Product
from quoteapp.products.riders import RIDERS
from quoteapp.quoting.application import NO_RIDERS, RATING_STEP
from quoteapp.quoting.basis import pattern_of
from quoteapp.quoting.billing.biller import Base, Billing, shared
from quoteapp.quoting.card_prices import Price, card_price, check_later_ages
from quoteapp.quoting.case import Case
from quoteapp.quoting.rates import Rates

_LABELS = {
    "flat_extra": message("Flat extra"),
    "second_flat_extra": message("Flat extra, second person"),
    "joint_flat_extra": message("Flat extras"),
    "rebate.amount": message("Rebate for the amount"),
    "rebate.frequency": message("Rebate for the frequency"),
    "policy_fee": message("Policy fee"),
    **{key: rider.name for key, rider in RIDERS.items()},
}
_ORDER = (
    "cover",
    "table_rating",
    "rebate",
    "flat_extra",
    "second_flat_extra",
    "joint_flat_extra",
    "accidental_death",
    "spouse_term",
    "child_term",
    "return_of_premium",
    "policy_fee",
    "waiver",
    "charge",
    "tax",
)


def order_of(part: str) -> tuple[int, str]:
    """Return a part's place in the order of billing.

    Where there can be several of a sort, the part has a suffix, as in `tax.0`.
    """
    return _ORDER.index(part.partition(".")[0]), part


class Charge(Struct, frozen=True):
    """A `rate` on a `base`, less a `discount`. It stops after `years`, if that is before the other premiums.

    A rider with an amount of its own is charged on those `thousands`, whatever the amount of the policy.
    `printed` has the same meaning as in `Price`.
    """

    part: str
    base: Base
    rate: Decimal
    discount: Decimal = Decimal()
    thousands: Decimal | None = None
    years: int | None = None
    printed: tuple[Decimal, Decimal] | None = None

    @property
    def factor(self) -> Decimal:
        factor = self.rate * (1 - self.discount) if self.discount else self.rate
        return factor if self.thousands is None else self.thousands * factor


def band_starts(product: Product) -> list[float]:
    """Return the amounts at which the charges may change, starting with the least that is sold."""
    rules = product.eligibility
    starts = {one.amount for one in product.charges.bands} | {one.amount for one in product.charges.rebates}
    starts |= product.cards["rate_card"].starts
    return sorted({rules.min_amount} | {at for at in starts if rules.min_amount < at <= rules.max_amount})


def billing_of(case: Case) -> Billing:
    return Billing(case.product, case.instalments, case.billed_as_printed)


def changes_every_year(case: Case) -> bool:
    """Return whether the charges can change in any year.

    Otherwise they change only after the first year, and when one of them stops.
    """
    return case.product.ages == "attained" or bool(pattern_of(case))


def charges_of(rates: Rates, amount: float, year: int = 0, renewal: Price | None = None) -> list[Charge]:
    """Return the charges of a policy year, counted from 0. They are the same for every amount in one band.

    `renewal` is the cover's price after a renewal, by which time the riders have ended.
    """
    case, product = rates.case, rates.case.product
    multiple = exact(pattern[min(year, len(pattern) - 1)]) if (pattern := pattern_of(case)) else None
    charges = _cover(rates, amount, renewal or rates.price(amount, year))
    if multiple is not None:
        charges = [
            replace(one, rate=one.rate * multiple) if one.base == "thousands" else one for one in charges
        ]
    if product.charges.rebates:
        charges += _rebates(case, amount)
    for extra in rates.flat_extras:
        part = {0: "flat_extra", 1: "second_flat_extra", None: "joint_flat_extra"}[extra.life]
        rate = extra.rate * multiple if multiple is not None and case.extras_as_deaths else extra.rate
        charges.append(Charge(part, "thousands", _as_billed(rate, case), years=extra.years))
    chosen = NO_RIDERS if renewal else case.application.riders
    for key in ("accidental_death", "spouse_term", "child_term"):
        if (insured := getattr(chosen, key)) is not None:
            charges.append(_rider_cover(case, key, insured, year))
    if chosen.return_of_premium:
        charges.append(Charge("return_of_premium", "cover_lines", exact(rates.charged(amount).return_share)))
    if fee := product.charges.policy_fee:
        charges.append(Charge("policy_fee", "policy", _as_billed(exact(fee), case)))
    if chosen.waiver:
        years = case.rider_years("waiver")
        charges.append(Charge("waiver", "all_lines", exact(rates.waiver_share), years=years))
    for index, flat in enumerate(product.charges.flat):
        years = 1 if flat.once else None
        charges.append(Charge(f"charge.{index}", "policy", _as_billed(exact(flat.money), case), years=years))
    for index, tax in enumerate(product.charges.taxes):
        share = tax.later_share if year and tax.later_share is not None else tax.share
        charges.append(Charge(f"tax.{index}", "taxable", exact(share)))
    return [one for one in charges if one.years is None or year < one.years] if year else charges


def _as_billed(yearly: Decimal, case: Case) -> Decimal:
    """Return a yearly sum as it is, or one instalment's share of it if the card prints instalments."""
    return shared(yearly, case.instalments, case.product) if case.billed_as_printed else yearly


def _cover(rates: Rates, amount: float, price: Price) -> list[Charge]:
    case, product = rates.case, rates.case.product
    reached = [band for band in product.charges.bands if band.amount <= amount]
    discount = exact(max(reached, key=lambda band: band.amount).discount) if reached else Decimal()
    if price.whole:
        charges = [Charge("cover", "policy", price.rate, discount)]
    else:
        rate = rounded(price.rate, product.rounding.rate)
        printed = price.printed if rate == price.rate else None
        charges = [Charge("cover", "thousands", rate, discount, printed=printed)]
    if case.rated_on_mortality:
        charges.append(Charge("table_rating", "thousands", rates.rating_extra(), discount))
    elif steps := case.lives[0].steps:
        charges.append(Charge("table_rating", "cover", exact(RATING_STEP) * steps))
    return charges


def _rebates(case: Case, amount: float) -> Iterator[Charge]:
    for part, frequency, times in (
        ("rebate.amount", None, 1),
        ("rebate.frequency", case.frequency, case.instalments),
    ):
        reached = [
            one for one in case.product.charges.rebates if one.frequency == frequency and one.amount <= amount
        ]
        if not reached:
            continue
        rebate = max(reached, key=lambda one: one.amount)
        if rebate.share:
            yield Charge(part, "cover", -exact(rebate.share))
        if rebate.per_thousand:
            yield Charge(part, "thousands", _as_billed(-exact(rebate.per_thousand) * times, case))
        if rebate.money:
            yield Charge(part, "policy", _as_billed(-exact(rebate.money) * times, case))


def _rider_cover(case: Case, key: str, insured: float, year: int) -> Charge:
    product, thousands, years = case.product, exact(insured) / 1000, case.rider_years(key)
    if key != "spouse_term" or not product.spouse_card:
        rate = _as_billed(exact(getattr(product.riders, key).rate), case)
        return Charge(key, "policy", rate, thousands=thousands, years=years)
    age = case.rider_age(key) or 0
    try:
        if product.ages == "attained":
            if not year:
                check_later_ages(case, "spouse_card", insured, age, years)
            age += min(year, years - 1) if years else year  # The card may stop where the rider does.
        price = card_price(case, "spouse_card", insured, age)
    except InputError as error:
        raise InputError(error.reason, f"riders.{key}") from None
    return Charge(key, "policy", price.rate, thousands=None if price.whole else thousands, years=years)


def label_of(part: str, case: Case) -> str:
    sort, _, name = part.partition(".")
    if sort == "cover":
        return case.product.kind.benefit_label
    if sort == "table_rating":
        letters = [life.person.table_rating for life in case.lives if life.person.table_rating]
        return message("Table {letters} rating", letters=all_of(letters))
    if sort == "charge":
        return case.product.text(case.product.charges.flat[int(name)].name)
    if sort == "tax":
        return case.product.text(case.product.charges.taxes[int(name)].name)
    return _LABELS[part]
