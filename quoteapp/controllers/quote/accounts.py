"""What the panes of a policy with an account show."""

import math
from pathlib import Path
from typing import NamedTuple

from quoteapp.common import formats
from quoteapp.common.files import write_atomically
from quoteapp.common.language import shown, tr
from quoteapp.controllers.table import Column, Table
from quoteapp.engine.accounts.illustration import Illustration
from quoteapp.engine.accounts.working import step_working
from quoteapp.quoting.ledger import Scale
from quoteapp.quoting.offer import Offer
from quoteapp.quoting.sources.account import AccountSource
from quoteapp.quoting.sources.source import Quotation
from quoteapp.reports import words
from quoteapp.reports.accounts import columns
from quoteapp.reports.accounts import words as account_words
from quoteapp.reports.accounts.words import projection, scale_name, scale_title
from quoteapp.reports.year_column import YearColumn


class SideBySide(NamedTuple):
    """One figure on the three scales. `curves` are by name, against `ages`."""

    table: Table
    axis: str
    ages: list[int]
    curves: dict[str, list[float]]


def _table(offer: Offer, listed: list[YearColumn]) -> Table:
    rows = [*zip(*(one.values for one in listed), strict=True)]
    notes = [*account_words.outlook(offer), columns.key(offer), *words.cautions(offer)]
    return Table([Column(one.title, one.format, one.tip) for one in listed], rows, notes)


def figures(offer: Offer) -> dict[str, str]:
    return {key: columns.FIGURES[key] for key in columns.figures_of(offer)}


def side_by_side(offer: Offer, figure: str) -> SideBySide:
    plan, scales = columns.plan_columns(offer), columns.beside(offer, figure)
    curves = {
        scale_name(offer, course.scale): [math.nan if one is None else float(one) for one in column.values]
        for course, column in zip(projection(offer).courses, scales, strict=True)
    }
    return SideBySide(_table(offer, [*plan, *scales]), words.amount_axis(offer), [*plan[1].values], curves)


def all_scales(offer: Offer) -> tuple[Table, str]:
    """The table, and what its signs mean."""
    return _table(offer, columns.year_columns(offer)), columns.key(offer)


def tax_limits(offer: Offer) -> tuple[Table, list[tuple[str, str]]]:
    """The limits by year, and what is said of them."""
    limits = projection(offer).limits
    assert limits is not None, "the pane is offered only with limits"
    facts = account_words.tax_facts(offer, limits)
    if "drawn" in columns.figures_of(offer):
        facts.append(
            (
                tr("Withdrawals"),
                tr("Unlike loans, they come off the premiums paid, and can lower the limits."),
            )
        )
    facts.append((tr("Note"), account_words.tax_note(limits)))
    return _table(offer, columns.tax_columns(offer, limits)), facts


def scales(offer: Offer) -> dict[Scale, str]:
    return {one.scale: scale_title(offer, one.scale) for one in projection(offer).courses}


class Working:
    """The months of one quotation. Making it raises InputError if a saved one cannot be worked again."""

    def __init__(self, quotation: Quotation) -> None:
        assert isinstance(quotation.source, AccountSource)
        self._offer = quotation.offer
        self._made: Illustration = quotation.source.working(quotation.offer)

    def month(self, scale: Scale, year: int, month: int) -> tuple[Table, str]:
        """The month's lines, and a note that gives the guaranteed value beside any other."""
        found, offer = step_working(self._made, scale, year, month), self._offer
        headings = [
            Column(tr("Step")),
            Column(tr("How")),
            *(Column(one, formats.money) for one in (tr("Change"), tr("Account"))),
        ]
        rows: list[tuple[object, ...]] = [(tr("At the month's start"), "", None, found.opening)] * bool(
            found.lines
        )
        rows += [(one.label, one.how, one.change, one.balance) for one in found.lines]
        notes = [shown(found.note)]
        if scale != "guaranteed":
            sure, name = self._made.result.ledgers["guaranteed"], scale_title(offer, "guaranteed")
            number = 12 * (year - 1) + month
            if sure.lapse_step is not None and number >= sure.lapse_step:
                notes.append(tr("{scale}: the cover has ended by this month.", scale=name))
            else:
                value = words.money(offer, max(sure.by_step[number], 0))
                notes.append(tr("{scale}: the account ends this month at {value}.", scale=name, value=value))
        note = " ".join(filter(None, notes))
        return Table(headings, rows, [scale_title(offer, scale), note, *words.cautions(offer)]), note

    def write_audit(self, path: Path) -> None:
        from quoteapp.bulk.audit.account import account_workbook  # Slow to load, and seldom needed.

        write_atomically(path, account_workbook(self._made, shown))
