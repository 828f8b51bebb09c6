"""The profit margin of every policy in a rate book."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product as combinations
from typing import NamedTuple

from quoteapp.bulk.ratebook.book import Block, BookRequest, band_amounts, block_of, book_cases, book_terms
from quoteapp.common.errors import InputError
from quoteapp.common.messages import Message, joined, message, message_n
from quoteapp.engine.profit import Profits
from quoteapp.engine.request import PremiumFrequency, ProfitTest
from quoteapp.library.catalog import Library
from quoteapp.products.frequencies import Often
from quoteapp.products.model import Period, Product
from quoteapp.products.periods import period_words
from quoteapp.products.repricing import Reach
from quoteapp.quoting.application import Application
from quoteapp.quoting.basis import basis_of
from quoteapp.quoting.billing.bill import Bill
from quoteapp.quoting.case import Case, case_of
from quoteapp.quoting.fields import PERSON
from quoteapp.quoting.profits import (
    NO_LAPSES,
    PASSED_ON,
    Tested,
    check_testable,
    sharing_notes,
    tested_request,
    without_passed_on,
)
from quoteapp.quoting.quotation import product_source
from quoteapp.quoting.rates import Rates
from quoteapp.quoting.sources.product import ProductSource
from quoteapp.sheets.records.rows import Progress


class Cell(NamedTuple):
    """One policy. `value` is the present value of its profits, and `revenue` that of its premiums.

    `zeroised` is the value with zeroised reserves, and `early` says whether losses follow its profits.
    """

    block: Block
    age: int
    term: Period | None
    value: float
    revenue: float
    zeroised: float
    early: bool
    application: Application

    @property
    def margin(self) -> float:
        return self.value / self.revenue

    @property
    def loses(self) -> bool:
        return round(self.value, 2) < 0


class Way(NamedTuple):
    """A way of paying. A single premium has no frequency."""

    pay: Period
    frequency: Often | None


@dataclass(frozen=True)
class ProfitMap:
    """`notes` say what the profits allow for, and `warnings` what could make them mislead."""

    product: Product
    amount: float
    way: Way
    test: ProfitTest
    cells: list[Cell]
    notes: list[str]
    warnings: list[str]

    @property
    def margin(self) -> float:
        """The margin on a portfolio of one policy for each cell."""
        return margin_by(self.cells, "book")

    def margin_of(self, term: Period | None) -> float:
        return margin_by([cell for cell in self.cells if cell.term == term], "book")

    @property
    def zeroised_margin(self) -> float:
        return margin_by(_zeroised(self.cells), "book")

    @property
    def worst(self) -> Cell:
        return min(self.cells, key=lambda cell: cell.margin)

    def heading(self, block: Block, separator: str = "\n") -> str:
        sex = PERSON["sex"].choices[block.sex] if self.product.life_count == 1 else message("A couple")
        band = message("from {amount:,.16g}", amount=block.band) if block.band else ""
        return joined([sex, block.group, band], separator)

    def _margin_words(self, cell: Cell, *, with_term: bool) -> Message:
        who = [self.heading(cell.block, ", "), message("age {age}", age=cell.age)]
        where = joined([*who, period_words(cell.term) if with_term and cell.term else ""])
        return message("{margin:.2f}% ({policy})", margin=100 * cell.margin, policy=where)

    @property
    def summary(self) -> Message:
        terms, best = len({cell.term for cell in self.cells}), max(self.cells, key=lambda cell: cell.margin)
        values: dict[str, str | float] = {
            "total": len(self.cells),
            "margin": 100 * self.margin,
            "lowest": self._margin_words(self.worst, with_term=terms > 1),
            "highest": self._margin_words(best, with_term=terms > 1),
        }
        if terms > 1:
            whole = message(
                "The whole book (one policy of each age, term, sex and class, weighted by premiums) has a"
                " margin of {margin:.2f}%. Its {total:,} policies range from {lowest} to {highest}.",
                **values,
            )
        else:
            whole = message(
                "The whole book (one policy of each age, sex and class, weighted by premiums) has a margin of"
                " {margin:.2f}%. Its {total:,} policies range from {lowest} to {highest}.",
                **values,
            )
        losing = sum(cell.loses for cell in self.cells)
        losses = message_n("{count:,} of them loses money.", "{count:,} of them lose money.", losing)
        return joined([whole, losses if losing else ""], " ")


class Policy(NamedTuple):
    case: Case
    band: float
    amount: float
    tested: Tested

    def cell(self) -> Cell:
        tested, application = self.tested, self.case.application
        profits = tested.profits(tested.quoted)
        return Cell(
            block_of(self.case, self.band),
            self.case.lives[0].age,
            application.term,
            profits.value,
            profits.revenue,
            tested.zeroised(tested.quoted).value,
            tested.takes_profit_early(profits),
            application,
        )


def margin_by(policies: Sequence[Cell | Profits], reach: Reach) -> float:
    if reach == "every":
        return min(one.value / one.revenue for one in policies)
    return sum(one.value for one in policies) / sum(one.revenue for one in policies)


def _zeroised(cells: Sequence[Cell]) -> list[Cell]:
    return [cell._replace(value=cell.zeroised) for cell in cells]


def _tested(source: ProductSource, rates: Rates, amount: float, way: Way, test: ProfitTest) -> Tested:
    frequency = way.frequency
    paid: PremiumFrequency = "single" if frequency is None else frequency if frequency in (1, 2, 4) else 12
    ledger = partial(source.guaranteed_years, Bill(rates, amount))
    return Tested(tested_request(rates.case, amount, paid), test, source.library, ledger)


def tested_cell(found: ProfitMap, cell: Cell, library: Library) -> tuple[Tested, float]:
    """Return the policy behind a cell, for its cash flows, and its amount."""
    kept = without_passed_on(found.product)
    source, amount = product_source(kept, library), band_amounts(kept, found.amount)[cell.block.band]
    [rates] = source.rates_of([case_of(kept, cell.application)], exactly=True)
    return _tested(source, rates, amount, found.way, found.test), amount


def profit_map(
    product: Product,
    request: BookRequest,
    test: ProfitTest,
    library: Library,
    progress: Progress = lambda share: None,
) -> ProfitMap:
    """Each policy is tested on the premiums that a client would pay, with the fee, discounts and rounding."""
    return mapped_policies(product, request, test, library, progress)[0]


def mapped_policies(
    product: Product, request: BookRequest, test: ProfitTest, library: Library, progress: Progress
) -> tuple[ProfitMap, list[Policy]]:
    check_testable(product)
    amount, pay, frequency = book_terms(product, request)
    kept = without_passed_on(product)
    source, bands = product_source(kept, library), band_amounts(product, amount)
    rates = source.rates_of(list(book_cases(kept, pay, frequency, request.inputs)), exactly=True)
    way, policies, cells, errors = Way(pay, frequency), [], [], []
    for done, (one, band) in enumerate(combinations(rates, bands)):
        progress(done / len(rates) / len(bands))
        try:
            tested = _tested(source, one, bands[band], way, test)
        except InputError as error:
            errors.append(error)
            continue
        cell = (policy := Policy(one.case, band, bands[band], tested)).cell()
        if cell.revenue > 0 and math.isfinite(cell.value):
            policies.append(policy)
            cells.append(cell)
        else:
            errors.append(InputError(message("it has no premium, or no finite profit")))
    if not cells:
        raise (
            errors[0] if errors else InputError(message("this is open at none of this product's ages"), "pay")
        )
    notes: list[str] = [*sharing_notes(product), *[PASSED_ON] * (kept != product)]
    warnings: list[str] = []
    if early := sum(cell.early for cell in cells):
        warnings.append(
            message(
                "In {count:,} of the policies, profit is taken early and later years lose money, as {cause}."
                " Choose zeroised reserves to provide for those losses: the margin is then {margin:.2f}%,"
                " and {lowest:.2f}% on the worst.",
                count=early,
                cause=policies[0].tested.shortfall,
                margin=100 * margin_by(_zeroised(cells), "book"),
                lowest=100 * margin_by(_zeroised(cells), "every"),
            )
        )
    if (test.lapses or basis_of(product).lapses) and not any(one.tested.can_lapse for one in policies):
        warnings.append(NO_LAPSES)
    if errors:
        warnings.append(
            message_n(
                "{count:,} policy cannot be tested, and is left out: {reason}.",
                "{count:,} policies cannot be tested, and are left out. For the first: {reason}.",
                len(errors),
                reason=errors[0].reason,
            )
        )
    return ProfitMap(product, amount, way, test, cells, notes, warnings), policies
