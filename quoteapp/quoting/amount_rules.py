"""Which amounts a product sells, and the amount that a salary gives."""

import math
from collections.abc import Iterable

from quoteapp.common.errors import InputError
from quoteapp.common.fields import check_range
from quoteapp.common.messages import any_of, message
from quoteapp.common.money import exact
from quoteapp.products.model import Product
from quoteapp.products.riders import RIDERS
from quoteapp.quoting.application import Application, ChosenRiders

_MOST_LISTED = 12


def check_amount(product: Product, amount: float) -> None:
    rules, listed = product.eligibility, product.listed_amounts
    if listed and amount not in listed:
        nearest = sorted(sorted(listed, key=lambda one: abs(one - amount))[:_MOST_LISTED])
        reason = message(
            "this must be an amount that the card lists, such as {amounts}",
            amounts=any_of(map(float, nearest)),
        )
        raise InputError(reason, "amount")
    check_range(amount, "amount", rules.min_amount, rules.max_amount)
    _check_step(amount, rules.amount_multiple, "amount")


def _check_step(amount: float, step: float | None, field: str) -> None:
    if step and exact(amount) % exact(step):
        below = math.floor(amount / step) * step
        amounts = any_of(float(one) for one in (below, below + step) if one)
        reason = message(
            "this must be a multiple of {step:,.16g}, such as {amounts}", step=step, amounts=amounts
        )
        raise InputError(reason, field)


def check_rider_amounts(product: Product, chosen: ChosenRiders, amount: float) -> None:
    """Refuse a rider's amount that is too large or off its steps.

    Accidental death cover is at most the amount insured, unless the product says otherwise.
    """
    for key, kind in RIDERS.items():
        if not kind.has_amount or (insured := getattr(chosen, key)) is None:
            continue
        rider = getattr(product.riders, key)
        share = rider.max_share or (1.0 if key == "accidental_death" else math.inf)
        if insured > (most := round(share * amount, 2)):
            reason = message("this must be at most the amount insured, {amount:,.16g}", amount=amount)
            if share != 1:
                reason = message(
                    "this must be at most {share:.6g}% of the amount insured, which is {most:,.16g}",
                    share=100 * share,
                    most=most,
                )
            raise InputError(reason, f"riders.{key}")
        _check_step(insured, rider.amount_multiple, f"riders.{key}")


def amount_for_salary(product: Product, salary: float, multiple: float | None) -> float:
    """Return the amount that a salary gives. As in group schemes, it is held within the product's limits."""
    rules, limits = product.salary, product.eligibility
    if rules is None:
        raise InputError(message("this product's amounts do not depend on a salary"), "salary")
    if multiple is not None and multiple not in rules.multiples:
        raise InputError(
            message("this must be {choices}", choices=any_of(map(float, rules.multiples))), "multiple"
        )
    times, step = exact(multiple or rules.multiples[0]), exact(rules.round_to)
    if rules.round_first:
        amount = math.ceil(exact(salary) / step) * step * times
    else:
        amount = math.ceil(exact(salary) * times / step) * step
    return min(max(float(amount + exact(rules.plus)), limits.min_amount), limits.max_amount)


def amount_asked(product: Product, application: Application) -> float:
    """Return the amount of an application that has no budget: its salary's, its own, or the usual one."""
    if application.salary is not None:
        return amount_for_salary(product, application.salary, application.multiple)
    return product.eligibility.usual_amount if application.amount is None else application.amount


def nearest_sold(product: Product, amount: float) -> float:
    """Return the nearest amount that the product sells, which may be the amount itself."""
    rules = product.eligibility
    low, high = rules.min_amount, rules.max_amount
    amount = min(max(amount, low), high)
    near: Iterable[float] = product.listed_amounts
    if not near and (step := exact(rules.amount_multiple or 0)):
        near = [float((exact(amount) // step + more) * step) for more in (0, 1)]
    return min((one for one in near if low <= one <= high), key=lambda one: abs(one - amount), default=amount)


def least_sold(product: Product, amount: float) -> float:
    """Return the amount rounded up to the product's required multiple, if it has one."""
    step = exact(product.eligibility.amount_multiple or 0)
    return float(math.ceil(exact(amount) / step) * step) if step else amount
