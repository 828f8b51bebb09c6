"""The profit margin of every policy in a rate book, and the product repriced to a target margin."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, partial
from itertools import product as combinations
from typing import Literal, NamedTuple

from msgspec.structs import replace

from quoteapp.actuarial.roots import root_between
from quoteapp.bulk.ratebook.book import Block, BookRequest, band_amounts, block_of, book_cases, book_terms
from quoteapp.common.errors import InputError
from quoteapp.common.fields import check_share
from quoteapp.common.messages import Message, message, message_n
from quoteapp.engine.request import PremiumFrequency, ProfitTest
from quoteapp.library.catalog import Library
from quoteapp.products.fields.pages import FIELDS
from quoteapp.products.model import CardRates, Period, Product
from quoteapp.quoting.basis import basis_of
from quoteapp.quoting.billing.bill import Bill
from quoteapp.quoting.case import Case, case_of
from quoteapp.quoting.profits import (
    PASSED_ON,
    Tested,
    check_testable,
    sharing_notes,
    tested_request,
    without_passed_on,
)
from quoteapp.quoting.quotation import product_source
from quoteapp.sheets.records.rows import Progress

Reach = Literal["book", "every"]
REACHES: dict[Reach, Message] = {"book": message("The whole book"), "every": message("Every policy")}
# A basis's margin and a card's multiple are found in steps of one part in this many.
_STEPS = 10_000
_CARD_MULTIPLES = (0.05, 20.0)


class Cell(NamedTuple):
    """One policy. `value` is the present value of its profits, and `revenue` that of its premiums."""

    block: Block
    age: int
    term: Period | None
    value: float
    revenue: float

    @property
    def margin(self) -> float:
        return self.value / self.revenue

    @property
    def loses(self) -> bool:
        return round(self.value, 2) < 0


@dataclass(frozen=True)
class ProfitMap:
    product: Product
    amount: float
    cells: list[Cell]
    warnings: list[str]

    @property
    def margin(self) -> float:
        """The margin on a portfolio of one policy for each cell."""
        return _margin(self.cells, "book")

    @property
    def worst(self) -> Cell:
        return min(self.cells, key=lambda cell: cell.margin)

    @property
    def summary(self) -> Message:
        return message_n(
            "{count:,} of the {total:,} policies loses money. The margin is {margin:.2f}% on one of each, and"
            " {lowest:.2f}% at its lowest.",
            "{count:,} of the {total:,} policies lose money. The margin is {margin:.2f}% on one of each, and"
            " {lowest:.2f}% at its lowest.",
            sum(cell.loses for cell in self.cells),
            total=len(self.cells),
            margin=100 * self.margin,
            lowest=100 * self.worst.margin,
        )


class Repriced(NamedTuple):
    """`how` says what was changed, and `found` has the new product and its margins."""

    how: Message
    found: ProfitMap


class _Policy(NamedTuple):
    case: Case
    band: float
    amount: float
    tested: Tested

    def cell(self, premiums: Sequence[Decimal] | None) -> Cell:
        life, profits = self.case.lives[0], self.tested.profits(premiums)
        block = block_of(self.case, self.band)
        return Cell(block, life.age, self.case.application.term, profits.value, profits.revenue)


def _margin(cells: Sequence[Cell], reach: Reach) -> float:
    if reach == "every":
        return min(cell.margin for cell in cells)
    return sum(cell.value for cell in cells) / sum(cell.revenue for cell in cells)


def profit_map(
    product: Product,
    request: BookRequest,
    test: ProfitTest,
    library: Library,
    progress: Progress = lambda share: None,
) -> ProfitMap:
    """Each policy is tested on the premiums that a client would pay, with the fee, discounts and rounding."""
    return _mapped(product, request, test, library, progress)[0]


def _mapped(
    product: Product, request: BookRequest, test: ProfitTest, library: Library, progress: Progress
) -> tuple[ProfitMap, list[_Policy]]:
    check_testable(product)
    amount, pay, frequency = book_terms(product, request)
    kept = without_passed_on(product)
    source, bands = product_source(kept, library), band_amounts(product, amount)
    rates = source.rates_of(list(book_cases(kept, pay, frequency, request.inputs)), exactly=True)
    paid: PremiumFrequency = "single" if frequency is None else frequency if frequency in (1, 2, 4) else 12
    policies, cells, errors = [], [], []
    for done, (one, band) in enumerate(combinations(rates, bands)):
        progress(done / len(rates) / len(bands))
        try:
            ledger = partial(source.guaranteed_years, Bill(one, bands[band]))
            tested = Tested(tested_request(one.case, bands[band], paid), test, library, ledger)
        except InputError as error:
            errors.append(error)
            continue
        cell = (policy := _Policy(one.case, band, bands[band], tested)).cell(tested.quoted)
        if cell.revenue > 0 and math.isfinite(cell.value):
            policies.append(policy)
            cells.append(cell)
        else:
            errors.append(InputError(message("it has no premium, or no finite profit")))
    if not cells:
        raise (
            errors[0] if errors else InputError(message("this is open at none of this product's ages"), "pay")
        )
    warnings: list[str] = [*sharing_notes(product), *[PASSED_ON] * (kept != product)]
    if errors:
        warnings.append(
            message_n(
                "{count:,} policy cannot be tested, and is left out: {reason}.",
                "{count:,} policies cannot be tested, and are left out. For the first: {reason}.",
                len(errors),
                reason=errors[0].reason,
            )
        )
    return ProfitMap(product, amount, cells, warnings), policies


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
    policies = _mapped(product, request, test, library, lambda share: progress(0.35 * share))[1]
    margin = FIELDS["basis.margin"]
    low, high = _CARD_MULTIPLES if product.rate_card else (margin.low or 0.0, margin.high or 0.0)
    changed: Callable[[float], Product] = partial(
        _with_card_times if product.rate_card else _with_margin, product
    )

    @cache
    def excess(steps: int) -> float:
        tried, cells = without_passed_on(changed(steps / _STEPS)), []
        cases = [case_of(tried, policy.case.application) for policy in policies]
        for policy, rates in zip(
            policies, product_source(tried, library).rates_of(cases, exactly=True), strict=True
        ):
            progress(0.35)
            premiums = Bill(rates, policy.amount).paid_by_year(len(policy.tested.quoted or ()))
            cells.append(policy.cell(premiums))
        return _margin(cells, reach) - target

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
    if product.rate_card:
        how = message(
            "Every premium rate on the card is multiplied by {multiple:.4f}.", multiple=steps / _STEPS
        )
    elif steps == least:
        how = message("The margin on the benefits goes down to 0%, its lowest, and the target is still met.")
    else:
        how = message(
            "The margin on the benefits goes from {before:.6g}% to {after:.6g}%.",
            before=100 * basis_of(product).margin,
            after=100 * steps / _STEPS,
        )
    repriced = changed(steps / _STEPS)
    found = profit_map(repriced, request, test, library, lambda share: progress(0.65 + 0.35 * share))
    return Repriced(how, found)


def _with_margin(product: Product, margin: float) -> Product:
    return replace(product, basis=replace(basis_of(product), margin=margin))


def _with_card_times(product: Product, multiple: float) -> Product:
    def scaled(run: CardRates) -> CardRates:
        times = multiple if run.figure == "premium" else 1 / multiple
        return replace(run, rates=tuple(round(rate * times, 2 if run.amount else 4) for rate in run.rates))

    return replace(product, rate_card=tuple(map(scaled, product.rate_card)))
