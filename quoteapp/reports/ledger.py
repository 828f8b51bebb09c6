"""An offer's ledger as the columns of a table and the curves of a chart, for the window and the PDF alike."""

import math
import textwrap
from collections.abc import Sequence
from decimal import Decimal
from itertools import accumulate

from msgspec.structs import replace

from quoteapp.common import formats
from quoteapp.common.language import shown, tr
from quoteapp.common.messages import joined, message_n, years_words
from quoteapp.common.money import cents
from quoteapp.products.kinds import DIVIDEND_USE
from quoteapp.quoting.ledger import Illustrated, Scale
from quoteapp.quoting.offer import Offer
from quoteapp.reports import illustrated
from quoteapp.reports.year_column import YearColumn

_TITLE_WIDTH = 16


def year_columns(offer: Offer) -> list[YearColumn]:
    """Return the columns of the table by year, leaving out those that are empty for this offer."""
    first, *others = year_tables(offer)
    return [*first, *(column for table in others for column in table[2:])]


def year_tables(offer: Offer) -> list[list[YearColumn]]:
    """Return those columns as tables that each fit a page's width and start with the year and the age."""
    if offer.account is not None:
        from quoteapp.reports.accounts import columns as of_account  # Not loaded at the window's start.

        return [of_account.year_columns(offer)]
    columns = _guaranteed_columns(offer)
    if not offer.illustrated:
        return [columns]

    figures, totals = offer.ledger.guaranteed, _titles_with_sharing(offer)
    own = {id(one.values): one for one in columns}

    def beside(title: str, name: str) -> list[YearColumn]:
        scales = illustrated.paired(offer, name)
        if name == "premium" and len(scales) == 1:
            return [YearColumn(title, one, formats.money) for one in scales.values() if any(one)]
        return [
            _on_scale(title if scale == "guaranteed" else totals[name], scale, values)
            for scale, values in scales.items()
            if any(values)
        ]

    cash = beside(tr("Cash value"), "cash_value")
    if cash:
        cash[0] = replace(cash[0], note=tr("Cash value: paid on giving up the policy."))
    first = [
        *beside(tr("Premiums"), "premium"),
        *beside(tr("Cover"), "benefit"),
        own[id(figures.paid)],
        *cash,
        *(_dividend_column(offer, one) for one in offer.illustrated if one.dividends),
    ]
    placed = (figures.premium, figures.paid, figures.benefit, figures.cash_value)
    rest = [one for one in columns if not any(one.values is its for its in placed)]
    return [[*columns[:2], *first], *[rest] * (len(rest) > 2)]


def _titles_with_sharing(offer: Offer) -> dict[str, str]:
    """Return the titles of the columns that are not guaranteed. Each is a total, and not an extra."""
    if not offer.illustrated[0].dividends:
        return {"benefit": tr("Cover with bonuses"), "cash_value": tr("Cash value with bonuses")}
    return {
        "premium": tr("Premiums less dividends"),
        "benefit": tr("Cover with dividends"),
        "cash_value": tr("Cash value with dividends"),
    }


def _dividend_column(offer: Offer, scale: Illustrated) -> YearColumn:
    column, request = _on_scale(tr("Dividend"), scale.scale, scale.dividends), offer.application.request
    use = (
        request.dividends.use
        if request and request.dividends
        else offer.application.inputs.get(DIVIDEND_USE.key)
    )
    if use != "additions":
        return column
    note = tr(
        "Dividend: buys extra cover from the next year on, whose cash value can be less than the dividend."
    )
    return replace(column, tip=note, note=note)


def beyond_table(offer: Offer) -> list[str]:
    """Return a note, if a product's policy outlasts its table by year."""
    if offer.kind is None or offer.account is not None or (offer.term and offer.kind.term == "cover"):
        return []
    age = offer.ledger.ages[-1]
    if offer.pay_years is None:
        return [tr("The table stops at age {age:g}, but the cover and the premiums go on for life.", age=age)]
    return [tr("The table stops at age {age:g}, but the policy goes on for life.", age=age)]


def pays_income(offer: Offer) -> bool:
    return offer.is_annuity or bool(offer.kind and offer.kind.pays_income)


def _on_scale(title: str, scale: Scale, values: Sequence[Decimal | None]) -> YearColumn:
    lines = textwrap.wrap(shown(illustrated.on_scale(title, scale)), _TITLE_WIDTH, break_long_words=False)
    return YearColumn("\n".join(lines), values, formats.money)


def _guaranteed_columns(offer: Offer) -> list[YearColumn]:
    ledger, figures = offer.ledger, offer.ledger.guaranteed
    unsure = tr("At today's rates, which are not guaranteed") if offer.ages == "attained" else ""
    income = pays_income(offer)
    values = [
        YearColumn(
            tr("Paid\nback"),
            figures.paid_out,
            formats.money,
            tr("Paid at the end of the year, if the insured is alive"),
            tr("Paid back: paid at the end of the year, if the insured is alive."),
        ),
        YearColumn(
            tr("Cash\nvalue"),
            figures.cash_value,
            formats.money,
            tr("Paid on giving up the policy"),
            tr("Cash value: paid on giving up the policy."),
        ),
        YearColumn(
            tr("Paid-up\nincome") if income else tr("Paid-up\namount"),
            _paid_up(offer),
            formats.money,
            tr("What is still insured if you stop the premiums and keep the policy"),
            tr("Paid-up income: the income that remains if you stop the premiums and keep the policy.")
            if income
            else tr("Paid-up amount: the cover that continues if you stop the premiums and keep the policy."),
        ),
        YearColumn(
            tr("Extended\nterm"),
            _extended_terms(offer),
            _extended_words,
            tr("How long the full cover lasts if you stop the premiums and choose this instead"),
            tr(
                "Extended term: how long the full cover lasts if you stop the premiums and choose this"
                " instead."
            ),
        ),
        YearColumn(
            tr("Then at\nmaturity"),
            figures.extended_endowment,
            formats.money,
            tr("Paid to someone still alive, where the extended term runs to the end"),
            tr("Then at maturity: paid to someone still alive, where the extended term runs to the end."),
        ),
    ]
    return [
        YearColumn(tr("Year"), ledger.years, str),
        YearColumn(tr("Age"), ledger.ages, formats.plain, tr("At the start of the year")),
        YearColumn(tr("Premiums\nin the year"), figures.premium, formats.money, unsure),
        YearColumn(tr("Premiums\nso far"), figures.paid, formats.money),
        YearColumn(tr("Income") if income else tr("Cover"), figures.benefit, formats.money),
        *(one for one in values if any(one.values)),
    ]


def year_curves(offer: Offer) -> dict[str, list[float]]:
    """Sums of money in each policy year, by title."""
    figures = offer.ledger.guaranteed
    benefits = [*map(float, figures.benefit)]
    curves = (
        {tr("Income received so far"): [*accumulate(benefits)]}
        if offer.is_annuity
        else illustrated.paired_curves(offer, tr("Cover"), "benefit")
    )
    curves |= illustrated.paired_curves(offer, tr("Premiums paid so far"), "paid")
    if any(figures.paid_out):
        curves[tr("Paid back so far")] = [*accumulate(float(one or 0) for one in figures.paid_out)]
    if any(figures.cash_value):
        curves |= illustrated.paired_curves(offer, tr("Cash value"), "cash_value")
    return curves


def _paid_up(offer: Offer) -> list[Decimal | None]:
    """Return the paid-up amount by year. Term cover has none in its last year, because it has expired."""
    figures = offer.ledger.guaranteed
    return [
        None if year == offer.term and not (cash and offer.returned is None) else paid_up
        for year, cash, paid_up in zip(offer.ledger.years, figures.cash_value, figures.paid_up, strict=True)
    ]


def _extended_terms(offer: Offer) -> list[tuple[float, int] | None]:
    """Return the extended term by year, as years and days.

    Whole life that is fully paid up lasts for life, wherever its mortality table stops.
    """
    figures, terms = offer.ledger.guaranteed, list[tuple[float, int] | None]()
    for term, paid_up in zip(figures.extended_term, figures.paid_up, strict=True):
        endless = offer.term is None and paid_up is not None and paid_up >= cents(offer.amount)
        terms.append(None if term is None or not any(term) else (math.inf, 0) if endless else term)
    return terms


def _extended_words(term: tuple[float, int]) -> str:
    years, days = term
    if math.isinf(years):
        return tr("For life")
    parts = [years_words(int(years))] * bool(years) + [message_n("{count} day", "{count} days", days)] * bool(
        days
    )
    return shown(joined(parts))
