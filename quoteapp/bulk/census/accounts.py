"""Solves the premiums of a census together, for a product with an account."""

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.common.errors import InputError
from quoteapp.common.messages import Message, message
from quoteapp.library.catalog import Library
from quoteapp.products.model import Product
from quoteapp.quoting.accounts.request import account_of
from quoteapp.quoting.billing.many import Bills, Ints
from quoteapp.quoting.case import Case
from quoteapp.quoting.sources.account import AccountSource
from quoteapp.sheets.records.rows import Progress

_AT_ONCE = 3000


def solve_rows(
    product: Product, cases: list[Case], places: Ints, amounts: Floats, library: Library, progress: Progress
) -> Bills:
    """Return each row's yearly premium and instalment in cents, and the error of each row that has none."""
    rows, source = list(zip(places.tolist(), amounts.tolist(), strict=True)), AccountSource(product, library)
    # Policies of one age run for the same years, and so waste least when they are solved side by side.
    distinct = sorted(set(rows), key=lambda row: (cases[row[0]].lives[0].age, row))
    answers: dict[tuple[int, float], float | InputError] = {}
    for start in range(0, len(distinct), _AT_ONCE):
        progress(start / len(distinct))
        some = distinct[start : start + _AT_ONCE]
        answers.update(zip(some, source.solved(cases, some), strict=True))
    found = [answers[row] for row in rows]
    errors = {at: one for at, one in enumerate(found) if isinstance(one, InputError)}
    yearly = np.array(
        [0 if isinstance(one, InputError) else round(100 * one) for one in found], dtype=np.int64
    )
    counts = np.array([case.instalments for case in cases], dtype=np.int64)[places]
    return Bills(yearly, yearly // counts, errors)


def caution(product: Product) -> Message:
    """Return the warning that goes beside every premium of a product with an account."""
    return message(
        "This premium does not guarantee the cover. It is the least that keeps it to age {age} on the current"
        " scale; an illustration shows how much sooner it may end.",
        age=account_of(product).usual_age,
    )
