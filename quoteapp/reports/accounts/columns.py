"""The yearly columns of an account policy's illustration. The guaranteed scale always comes first."""

from collections.abc import Sequence
from functools import partial
from itertools import accumulate
from typing import Any

from quoteapp.common import formats
from quoteapp.common.language import shown, tr
from quoteapp.common.messages import message
from quoteapp.quoting.accounts.projection import Course, Limits
from quoteapp.quoting.offer import Offer
from quoteapp.reports.accounts.words import is_guaranteed, projection, scale_name, scale_title
from quoteapp.reports.year_column import YearColumn

FIGURES = {
    "cash_value": message("Surrender value"),
    "benefit": message("Death benefit"),
    "value": message("Account value"),
    "drawn": message("Amount drawn"),
    "loan": message("Loan owed"),
}
MARK = "⚠"
whole = partial(formats.fixed, decimals=0)


def figures_of(offer: Offer) -> list[str]:
    """Return the keys of `FIGURES` to show. Withdrawals and loans are left out if the plan has none."""
    courses = projection(offer).courses
    unused = [key for key in ("drawn", "loan") if not any(any(getattr(one, key)) for one in courses)]
    return [key for key in FIGURES if key not in unused]


def values(offer: Offer, course: Course, figure: str) -> list[Any]:
    """Return one figure for each year on one scale, with None from the year in which the policy lapses."""
    if figure in ("cash_value", "benefit"):
        rows = next(
            (one.years for one in offer.illustrated if one.scale == course.scale), course.years or offer.years
        )
        sums = [getattr(row, figure) for row in rows]
    else:
        sums = list(getattr(course, figure))
    kept = len(sums) if course.ends is None else course.ends - 1
    return sums[:kept] + [None] * (len(sums) - kept)


def plan_columns(offer: Offer) -> list[YearColumn]:
    """Return the columns of year, age and premium. A year that breaks a tax limit is marked."""
    limits, rows = projection(offer).limits, offer.years
    broken = {limits.guideline_year, limits.mec_year} if limits else set()
    years = range(1, len(rows) + 1)
    return [
        YearColumn(tr("Year"), years, lambda year: f"{MARK} {year}" if year in broken else str(year)),
        YearColumn(tr("Age"), [int(row.age) + 1 for row in rows], str, tr("At the end of the year")),
        YearColumn(tr("Premium\noutlay"), [row.premium for row in rows], whole, tr("Planned for the year")),
    ]


def beside(offer: Offer, figure: str) -> list[YearColumn]:
    """Return one figure's column on each scale, headed by the scale's name."""
    return [
        YearColumn(scale_title(offer, one.scale).replace(", ", ",\n"), values(offer, one, figure), whole)
        for one in projection(offer).courses
    ]


def by_scale(offer: Offer, figures: Sequence[str], *, midpoint: bool = True) -> list[YearColumn]:
    """Return the columns of these figures, grouped by scale. A star marks a scale that is not guaranteed."""
    columns = []
    for course in projection(offer).courses:
        if midpoint or course.scale != "midpoint":
            star = "" if is_guaranteed(offer, course.scale) else "*"
            scale, tip = scale_name(offer, course.scale).replace(" ", "\n"), scale_title(offer, course.scale)
            for figure in figures:
                name = shown(FIGURES[figure]).replace(" ", "\n", 1)
                columns.append(
                    YearColumn(f"{scale}{star}\n{name}", values(offer, course, figure), whole, tip)
                )
    return columns


def year_columns(offer: Offer) -> list[YearColumn]:
    return [*plan_columns(offer), *by_scale(offer, ("cash_value", "benefit"))]


def key(offer: Offer) -> str:
    """Return the note that explains the stars, dashes and marks in the columns."""
    notes = [
        tr("* Not guaranteed. A dash means that the cover has ended. Ages and values are at the year's end."),
        tr("Amounts are in {currency}.", currency=offer.currency),
    ]
    if (limits := projection(offer).limits) and (limits.guideline_year or limits.mec_year):
        notes.append(tr("{mark} marks a year in which the plan breaks a US tax limit.", mark=MARK))
    return " ".join(notes)


def tax_columns(offer: Offer, limits: Limits) -> list[YearColumn]:
    paid = list(accumulate(row.premium for row in offer.years))
    columns = [*plan_columns(offer)[:2], YearColumn(tr("Premiums\nso far"), paid, whole)]
    if limits.guideline_limit:
        columns.append(YearColumn(tr("Guideline\nlimit"), limits.guideline_limit, whole))
    return [*columns, YearColumn(tr("Seven-pay\nlimit"), limits.seven_pay_limit, whole)]
