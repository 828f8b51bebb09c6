"""A product repriced to a target margin, and the record of what it was repriced on."""

import dataclasses
import math
from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

from msgspec.structs import replace

from quoteapp.actuarial.roots import root_between
from quoteapp.bulk.ratebook.book import BookRequest
from quoteapp.bulk.ratebook.profit.margins import ProfitMap, mapped_policies, margin_by, profit_map
from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field, check_share
from quoteapp.common.messages import Message, any_of, message
from quoteapp.engine.request import ProfitTest
from quoteapp.library.catalog import Library
from quoteapp.products.fields.pages import FIELDS
from quoteapp.products.model import CardRates, Product
from quoteapp.products.repricing import Experience, Reach, Repricing
from quoteapp.quoting.basis import basis_of
from quoteapp.quoting.billing.bill import Bill
from quoteapp.quoting.case import case_of
from quoteapp.quoting.profits import (
    without_passed_on,
)
from quoteapp.quoting.quotation import product_source
from quoteapp.sheets.records.rows import Progress

REACHES: dict[Reach, Message] = {"book": message("The whole book"), "every": message("Every policy")}
# A basis's margin and a card's multiple are found in steps of one part in this many.
_STEPS = 10_000
_CARD_MULTIPLES = (0.05, 20.0)


class Repriced(NamedTuple):
    """`how` says what was changed, and `found` has the new product and its margins.

    `advice` says what else to change, if the lowest rates still earn more than the target.
    """

    how: Message
    found: ProfitMap
    advice: str = ""

    def recording(self, asked: Repricing) -> "Repriced":
        """Return the same, with what it was repriced on kept in the product's basis."""
        product = self.found.product
        product = replace(product, basis=replace(basis_of(product), repricing=asked))
        return self._replace(found=dataclasses.replace(self.found, product=product))


def last_repricing(product: Product) -> Repricing | None:
    """Return what the product was repriced on, without any choice that it no longer offers."""
    if product.basis is None or (kept := product.basis.repricing) is None:
        return None
    offered = product.inputs
    return replace(
        kept,
        pay=kept.pay if kept.pay in product.eligibility.pay else None,
        frequency=kept.frequency if kept.frequency in product.frequencies else None,
        inputs=tuple(
            (key, value) for key, value in kept.inputs if key in offered and _is_offered(offered[key], value)
        ),
    )


def _is_offered(field: Field, value: object) -> bool:
    return value in field.choices if field.choices else not isinstance(value, str)


def repricing_of(request: BookRequest, experience: Experience, reach: Reach) -> Repricing:
    return Repricing(
        experience=experience,
        reach=reach,
        amount=request.amount,
        pay=request.pay,
        frequency=request.frequency,
        inputs=tuple((key, value) for key, value in request.inputs.items() if value is not None),
    )


def reprice(
    product: Product,
    request: BookRequest,
    test: ProfitTest,
    target: float,
    reach: Reach,
    library: Library,
    progress: Progress = lambda share: None,
) -> Repriced:
    """Find the lowest rates that reach the target, by the basis's margin or by a multiple of the card."""
    check_share(target, "target", -1, 1)
    policies = mapped_policies(product, request, test, library, lambda share: progress(0.35 * share))[1]
    margin = FIELDS["basis.margin"]
    low, high = _CARD_MULTIPLES if product.rate_card else (margin.low or 0.0, margin.high or 0.0)
    changed: Callable[[float], Product] = partial(
        _with_card_times if product.rate_card else _with_margin, product
    )

    @cache
    def excess(steps: int) -> float:
        tried, profits = without_passed_on(changed(steps / _STEPS)), []
        cases = [case_of(tried, policy.case.application) for policy in policies]
        for policy, rates in zip(
            policies, product_source(tried, library).rates_of(cases, exactly=True), strict=True
        ):
            progress(0.35)
            premiums = Bill(rates, policy.amount).paid_by_year(len(policy.tested.quoted or ()))
            profits.append(policy.tested.profits(premiums))
        return margin_by(profits, reach) - target

    below = above = round(_STEPS * (1 if product.rate_card else basis_of(product).margin))
    step, least, most = _STEPS // 10, round(low * _STEPS), round(high * _STEPS)
    while excess(above) < 0 and above < most:
        below, above, step = above, min(above + step, most), 3 * step
    while excess(below) >= 0 and below > least:
        below, above, step = max(below - step, least), below, 3 * step
    if excess(above) < 0:
        reason = message(
            "no rates reach this margin; the nearest is {margin:.2f}%", margin=100 * (excess(above) + target)
        )
        raise InputError(reason, "target")
    steps = (
        below
        if excess(below) >= 0
        else math.ceil(root_between(lambda at: excess(math.ceil(at)), below, above))
    )
    advice = ""
    if product.rate_card:
        how = message(
            "Every premium rate on the card is multiplied by {multiple:.4f}.", multiple=steps / _STEPS
        )
    elif steps == least:
        how = message("The margin on the benefits goes down to 0%, its lowest, and the target is still met.")
        if excess(steps) * _STEPS >= 1:
            advice = message(
                "To come down to the target, {changes} in the editor, and reprice again.",
                changes=any_of(_other_changes(product, test)),
            )
    else:
        how = message(
            "The margin on the benefits goes from {before:.6g}% to {after:.6g}%.",
            before=100 * basis_of(product).margin,
            after=100 * steps / _STEPS,
        )
    repriced = changed(steps / _STEPS)
    found = profit_map(repriced, request, test, library, lambda share: progress(0.65 + 0.35 * share))
    return Repriced(how, found, advice)


def _other_changes(product: Product, test: ProfitTest) -> list[Message]:
    """Return the edits that would lower the profits once the basis has no margin left.

    Whatever the experience takes from the basis would move with it, so changing that gives nothing away.
    """
    helps = {
        message("raise the pricing interest"): test.basis.interest is not None,
        message("lower the policy fee"): product.charges.policy_fee > 0,
        message("raise the dividend scale"): product.dividends is not None,
        message("raise the bonus"): product.bonus is not None and not product.bonus.priced,
    }
    return [change for change in helps if helps[change]] or [message("price on this experience")]


def _with_margin(product: Product, margin: float) -> Product:
    return replace(product, basis=replace(basis_of(product), margin=margin))


def _with_card_times(product: Product, multiple: float) -> Product:
    def scaled(run: CardRates) -> CardRates:
        times = multiple if run.figure == "premium" else 1 / multiple
        return replace(run, rates=tuple(round(rate * times, 2 if run.amount else 4) for rate in run.rates))

    return replace(product, rate_card=tuple(map(scaled, product.rate_card)))
