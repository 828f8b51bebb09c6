"""Proposes a layout for the tables and scales in a workbook or text file."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

import numpy as np

from quoteapp.common.errors import InputError
from quoteapp.common.messages import joined, message
from quoteapp.library.importing.applying import apply_table_layout
from quoteapp.library.importing.guessing.drafts import find_drafts, measure, other_content, subject
from quoteapp.library.importing.guessing.grid import Grid
from quoteapp.library.importing.guessing.naming import distinguish, named_blocks
from quoteapp.library.importing.guessing.panels import Panel, Series, broken_in, check_whole, find_panels
from quoteapp.library.importing.guessing.plans import Plan, rejoined
from quoteapp.library.importing.guessing.scales import find_scales, scale_plan
from quoteapp.library.importing.guessing.select import SelectDraft, find_partners, find_select, select_plan
from quoteapp.library.importing.guessing.ultimate import ultimate_plan
from quoteapp.library.importing.guessing.uniting import Draft
from quoteapp.library.importing.model import MARKS, ReadOptions, TableProposal
from quoteapp.sheets.cells import BrokenCell, Sheet, broken_refusal
from quoteapp.sheets.layouts.editing import fixing
from quoteapp.sheets.layouts.figures import decimal_mark, figure_in
from quoteapp.sheets.layouts.model import Layout
from quoteapp.sheets.layouts.proposal import setting_question
from quoteapp.sheets.reading import Book

_MOST_QUESTIONS = 4
_MARK_CHOICES = {".": message("a point: 1,234.5"), ",": message("a comma: 1.234,5")}


def propose(book: Book, source: str, options: ReadOptions) -> TableProposal:
    """Propose a layout. Tables without a title are named after `source`, the file's name."""
    if options.decimal:
        return _proposed(book, source, options, MARKS[options.decimal])
    mark, example = decimal_mark(book.sheets)
    if not example:
        return _proposed(book, source, options, "")
    proposal = _proposed(book, source, options, mark or ".")
    if mark:
        note = message(
            "The decimal mark is “{mark}”, so “{text}” is read as {value:.12g}.",
            mark=mark,
            text=example,
            value=figure_in(example, mark) or 0.0,
        )
        return replace(proposal, notes=(note,))
    other = _proposed(book, source, options, ",")
    mine, theirs = (
        [found.table.rates.qx for found in apply_table_layout(one.layout, book, source).tables]
        for one in (proposal, other)
    )
    if [*map(len, mine)] == [*map(len, theirs)] and all(
        np.allclose(left, right, rtol=1e-9, atol=0, equal_nan=True)
        for left, right in zip(mine, theirs, strict=True)
    ):
        return proposal
    text = message("Which is the decimal mark? “{text}” can be read both ways.", text=example)
    proposal = proposal if mine else other
    return replace(
        proposal, questions=(setting_question("decimal_mark", text, _MARK_CHOICES), *proposal.questions)
    )


def _proposed(book: Book, source: str, options: ReadOptions, mark: str) -> TableProposal:
    found = _Contents(options)
    for sheet in book.sheets:
        # A lone sheet goes unnamed, so that the layout also fits an edition that calls it something else.
        grid = Grid.of(sheet, mark or ".", named=bool(options.sheet) or len(book.sheets) > 1)
        for panel in find_panels(grid):
            found.sort(panel)
    tables = rejoined(found.tables())
    plans = [*tables, *found.scales]
    names = distinguish([plan.info for plan in tables], source)
    names += distinguish([plan.info for plan in found.scales], source, taken=names)
    blocks = (block for plan, name in zip(plans, names, strict=True) for block in named_blocks(plan, name))
    layout = Layout(
        tuple(blocks), encoding=options.encoding or "", separator=options.separator, decimal_mark=mark
    )
    if len(plans) == len(tables) == 1:
        layout = fixing(layout, "soa_number", _soa_number(book.sheets))
    return TableProposal(
        layout,
        tuple(question for plan in plans for question in plan.questions),
        remarks={plan.blocks[0].key: tuple(plan.notes) for plan in plans},
        refused=tuple(dict.fromkeys(found.refused)),
        spoilt=found.spoilt,
    )


def _soa_number(sheets: tuple[Sheet, ...]) -> int | None:
    """Return the table's number from a Society of Actuaries export, which has it near the top."""
    for row in (row for sheet in sheets for row in sheet.rows[:5] if len(row) > 1):
        if str(row[0]).strip() == "Table Identity:" and (text := str(row[1]).removesuffix(".0")).isdecimal():
            return int(text[:9]) or None
    return None


@dataclass
class _Contents:
    """The panels of one file, sorted by what they hold."""

    options: ReadOptions
    drafts: list[Draft | SelectDraft] = field(default_factory=list)
    scales: list[Plan] = field(default_factory=list)
    refused: list[str] = field(default_factory=list)
    unexplained: list[tuple[Panel, Series]] = field(default_factory=list)
    spoilt: bool = False

    def sort(self, panel: Panel) -> None:
        where = _where(panel)
        if panel.scaling:
            text = message(
                "{where} is not read: it has a scaling factor {factor}, and only 0 is accepted.",
                where=where,
                factor=panel.scaling,
            )
            self.refused.append(text)
            self.spoilt = True
            return
        if panel.broken:
            self._refuse_broken(panel, [*panel.broken, *broken_in(panel.series)])
            return
        self.refused += [
            message("{where}: a row is left out, as “{text}” is no age.", where=where, text=text)
            if text
            else message("{where}: a row is left out, as it has no age.", where=where)
            for text in panel.skipped
        ]
        left = []
        for one in panel.series:
            if content := other_content(panel, one):
                self.refused.append(
                    message(
                        "{where} holds {content}, which are not a mortality table.",
                        where=where,
                        content=content,
                    )
                )
            else:
                left.append(one)
        for about, group in find_scales(panel, left).items():
            left = [one for one in left if one not in group]
            with self._refusing(panel, group, is_table=False):
                check_whole(group)
                self.scales.append(scale_plan(panel, about, group))
        if selects := find_select(panel, left):
            self.drafts += selects
            return
        drafts, unexplained = find_drafts(panel, left, self.options.kind)
        self.drafts += drafts
        self.unexplained += [(panel, one) for one in unexplained]
        named = [one.labels[-1] for one in left if measure(one)]
        if not drafts and (named := named or [*panel.titles[-1:]] * bool(left and not unexplained)):
            labels = joined(f"“{label}”" for label in list(dict.fromkeys(named))[:4])
            self.refused.append(
                message(
                    "{where} has {labels}, but no qx, px, lx or dx of a life table.",
                    where=where,
                    labels=labels,
                )
            )

    def tables(self) -> list[Plan]:
        if not (self.drafts or self.scales) and len(self.unexplained) <= _MOST_QUESTIONS:
            question = message(
                "What are these figures? No heading says, and they do not look like human mortality."
            )
            self.drafts = [
                Draft(panel, subject(one), {"qx": one}, question=question) for panel, one in self.unexplained
            ]
        else:
            self.refused += [
                message(
                    "{where}: {column} is left out, as it does not look like mortality.",
                    where=_where(panel),
                    column=one.caption,
                )
                for panel, one in self.unexplained
            ]
        plans, partners = [], find_partners(self.drafts)
        for draft in self.drafts:
            if draft in partners.values():
                continue
            if isinstance(draft, Draft):
                with self._refusing(draft.panel, [*draft.columns.values()]):
                    plans.append(ultimate_plan(draft, self.options))
                continue
            partner = partners.get(draft)
            with self._refusing(draft.panel, [*draft.series, *(partner.columns.values() if partner else ())]):
                plans.append(select_plan(draft, partner, self.options))
        return plans

    @contextmanager
    def _refusing(self, panel: Panel, series: Sequence[Series], *, is_table: bool = True) -> Iterator[None]:
        """Record an InputError as a refusal. If `series` have broken cells, give those as the reason."""
        try:
            yield
        except InputError as error:
            if broken := broken_in(series):
                self._refuse_broken(panel, broken)
            else:
                self.spoilt |= is_table
                self.refused.append(
                    message("{where} is not read: {reason}.", where=_where(panel), reason=error.reason)
                )

    def _refuse_broken(self, panel: Panel, cells: Sequence[BrokenCell]) -> None:
        self.spoilt = True
        where, reason = _where(panel), broken_refusal(cells)
        if panel.sheet_name:
            text = message("{where} has a table that is not read: {reason}.", where=where, reason=reason)
        else:
            text = message("{where} is not read: {reason}.", where=where, reason=reason)
        self.refused.append(text)


def _where(panel: Panel) -> str:
    if panel.sheet_name:
        return message("The sheet “{name}”", name=panel.sheet_name)
    return f"“{panel.titles[0][:80]}”" if panel.titles else message("The table")
