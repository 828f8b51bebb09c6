"""Warns about the rows of a census: doubtful premiums, people who have left, other plans and repeated ids."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.bulk.census.fields import term_in_plan
from quoteapp.bulk.census.people import People
from quoteapp.common.errors import InputError
from quoteapp.common.messages import joined, message
from quoteapp.products.kinds import KINDS
from quoteapp.products.model import Period, Product
from quoteapp.products.periods import years_of
from quoteapp.quoting.billing.many import Ints
from quoteapp.quoting.case import Case
from quoteapp.quoting.rates import Rates
from quoteapp.quoting.warnings import ABOVE_AMOUNT, rating_warnings
from quoteapp.sheets.cells import is_broken
from quoteapp.sheets.records.columns import Column, Records, is_missing
from quoteapp.sheets.vocabulary import fold, header_key

_MOST_LISTED = 10
_WHO = "(?:employee|employment|emp|ee|staff|member|worker|work|job|person|personnel|payroll|participant)"
_STATUS_HEADER = re.compile(f"(?:{_WHO}|current|coverage|cover|hr)?status(?:code)?|statut|estado")
_ACTIVE_HEADER = re.compile("(?:is|currently)?(?:active|employed|eligible)|activelyatwork")
_LEAVING_HEADER = re.compile(
    "(?:termination|leaving|exit|separation)date|dateof(?:termination|leaving|exit)|dateleft"
)
_PLAN_HEADER = re.compile(
    "(?:life|benefit|insurance)?(?:plan|product)(?:name|code|type|id)?|tarif|produkt|produit"
)
_ID_HEADER = re.compile(f"id|{_WHO}(?:id|no|nr|num|number|code|ref)|id(?:no|number)|personalnummer|matricule")
_HAS_LEFT = re.compile(
    r"\b(?:terminat\w*|termed|left|leaver|retire[de]|retiree|in ?active"
    r"|(?:not|non|no longer) ?(?:active|employed|eligible)"
    r"|ineligible|resigned|quit|dismissed|fired|laid off|redundant|former employee|ex employee"
    r"|deceased|dead|died|cancell?ed|lapsed|withdrawn|waived|ausgeschieden|inaktiv|inactif|inactivo|jubilado)\b"
    r"|^(?:t|i|r|term|ret|former|exited|ended)$"
)
_NO = {"n", "no", "false", "0"}
_ANY_COVER = re.compile("|".join(filter(None, (kind.plan_names for kind in KINDS.values()))))


@dataclass(frozen=True, eq=False)
class RowWarning:
    """A warning about the records at `places`: `summary` is for the census, and `beside_row` for each row."""

    summary: str
    beside_row: str
    places: Ints


def premium_warnings(
    records: Records, rates: Sequence[Rates], case_of_row: Ints, amounts: Floats, instalments: Ints
) -> Iterator[RowWarning]:
    """Yield the warnings that each row would have as a quote. `instalments` are in cents."""
    rows, cases_with = np.flatnonzero(case_of_row >= 0), defaultdict[str, list[int]](list)
    if not (rows.size and rates):
        return
    used, first_rows = np.unique(case_of_row[rows], return_index=True)
    for case, amount in zip(used.tolist(), amounts[rows[first_rows]].tolist(), strict=True):
        for text in rating_warnings(rates[case], amount):
            cases_with[text].append(case)
    found = {text: np.flatnonzero(np.isin(case_of_row, cases)) for text, cases in cases_with.items()}
    if not rates[0].case.product.kind.pays_income:
        counts = np.array([one.case.instalments for one in rates])[case_of_row[rows]]
        found[ABOVE_AMOUNT] = rows[instalments[rows] * counts > 100 * amounts[rows]]
    for warning, places in found.items():
        if places.size:
            numbers = _first_few(
                [str(row) for row in records.rows[places[:_MOST_LISTED]].tolist()], len(places)
            )
            yield RowWarning(_with_rows(warning, numbers), warning, places)


def column_warnings(people: People, cases: Sequence[Case], case_of_row: Ints) -> Iterator[RowWarning]:
    """Yield warnings from the columns that are not priced on. `case_of_row` is -1 for a refused row."""
    records, priced = people.records, case_of_row >= 0
    for header, column in records.columns.items():
        if header in people.columns.values():
            continue
        key = header_key(re.sub(r"[(\[].*", "", header).replace("#", "no"))
        if _ID_HEADER.fullmatch(key):
            yield from _repeats(column)
        elif _PLAN_HEADER.fullmatch(key):
            if (places := _other_plans(people.product, column, cases, case_of_row)).size:
                warning = message(
                    "The column “{column}” names another term or cover than the one priced.", column=header
                )
                yield RowWarning(
                    _with_rows(warning, _rows_with_cells(records, column, places)), warning, places
                )
        elif (places := _leavers(people, key, column)).size and (places := places[priced[places]]).size:
            warning = message(
                "The column “{column}” says that some people have left or are not covered, but they are"
                " priced and in the totals.",
                column=header,
            )
            yield RowWarning(
                _with_rows(warning, _rows_with_cells(records, column, places)),
                message(
                    "The column “{column}” says that this person has left or is not covered.", column=header
                ),
                places,
            )


def _with_rows(warning: str, rows: str) -> str:
    return message("{warning} Check these rows: {rows}.", warning=warning, rows=rows)


def _first_few(items: Sequence[str], count: int) -> str:
    """Join the first few of `count` items, and say how many more there are."""
    first, more = joined(items[:_MOST_LISTED]), count - _MOST_LISTED
    return message("{items} and {more:,} more", items=first, more=more) if more > 0 else first


def _rows_with_cells(records: Records, column: Column, places: Ints) -> str:
    rows = [f"{records.rows[at]} ({column.text(at)[:40]})" for at in places[:_MOST_LISTED].tolist()]
    return _first_few(rows, len(places))


def _leavers(people: People, key: str, column: Column) -> Ints:
    if _STATUS_HEADER.fullmatch(key):
        gone = [bool(_HAS_LEFT.search(re.sub(r"[\W_]+", " ", fold(text)).strip())) for text in column.texts]
    elif _ACTIVE_HEADER.fullmatch(key):
        gone = [text.casefold() in _NO for text in column.texts]
    elif _LEAVING_HEADER.fullmatch(key):
        try:
            days = people.records.dates(column.name, people.day_first).values
        except InputError:  # The order of day and month is unknown, so any date may have passed.
            return np.flatnonzero(~column.missing)
        return np.flatnonzero(days <= np.datetime64(people.quote_date))
    else:
        return np.empty(0, dtype=np.intp)
    return np.flatnonzero(np.array(gone, dtype=bool)[column.codes])


def _other_plans(product: Product, column: Column, cases: Sequence[Case], case_of_row: Ints) -> Ints:
    rows = np.flatnonzero(case_of_row >= 0)
    pairs, pair_of_row = np.unique(
        column.codes[rows].astype(np.int64) * len(cases) + case_of_row[rows], return_inverse=True
    )
    plans = [_plan(product, text) for text in column.texts]
    differs = []
    for pair in pairs.tolist():
        (same_cover, term), case = plans[pair // len(cases)], cases[pair % len(cases)]
        same_term = term is None or any(years_of(term, life.age) == case.term for life in case.lives)
        differs.append(not (same_cover and same_term))
    return rows.compress(np.array(differs, dtype=bool)[pair_of_row])


def _plan(product: Product, text: str) -> tuple[bool, Period | None]:
    """Whether a plan's name fits the product's kind of cover, and the term that it names, if any."""
    if text.isdecimal():  # Any other bare number is the plan's code.
        return True, next((term for term in product.eligibility.terms if str(term) == text), None)
    name, own = fold(text), product.kind.plan_names
    fits = not _ANY_COVER.search(name) or name == fold(product.name) or bool(own and re.search(own, name))
    return fits, term_in_plan(text)


def _repeats(column: Column) -> Iterator[RowWarning]:
    ids = [text.casefold() for text in column.texts]
    if len(set(ids)) == len(column.codes):
        return
    first: dict[str, int] = {}
    codes = np.array([first.setdefault(one, place) for place, one in enumerate(ids)])[column.codes]
    repeated = np.bincount(codes, minlength=len(ids)) > 1
    repeated[[place for one, place in first.items() if is_missing(one) or is_broken(one)]] = False
    if (found := np.flatnonzero(repeated)).size:
        names = _first_few([column.texts[code][:40] for code in found[:_MOST_LISTED].tolist()], len(found))
        yield RowWarning(
            message(
                "The column “{column}” has the same id in several rows, so a person may be counted twice."
                " Check these ids: {ids}.",
                column=column.name,
                ids=names,
            ),
            message("Another row has the same id in the column “{column}”.", column=column.name),
            np.flatnonzero(repeated[codes]),
        )
