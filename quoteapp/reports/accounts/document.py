"""The client's illustration, in the outline of the basic illustration of NAIC Model Regulation 582."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

from PySide6.QtCore import QRectF

from quoteapp.common import formats
from quoteapp.common.language import shown, tr
from quoteapp.quoting.offer import Offer
from quoteapp.quoting.record import Record
from quoteapp.reports import words
from quoteapp.reports.accounts import columns
from quoteapp.reports.accounts import words as account_words
from quoteapp.reports.accounts.words import in_funds, projection, scale_title
from quoteapp.reports.line_chart import CHART_HEIGHT, Curve, line_chart
from quoteapp.reports.pages import Pages
from quoteapp.reports.policy import first_page, people_facts
from quoteapp.reports.style import MUTED, SMALL, STRONG
from quoteapp.reports.year_column import YearColumn
from quoteapp.storage.settings import Settings

_SUMMARY_YEARS, _SUMMARY_AGE = (5, 10, 20), 70


def illustration_pages(record: Record, number: str, settings: Settings) -> Pages:
    offer, pages = record.offer, first_page(record, number, settings, zoom=0.94)
    _narrative(pages, record)
    if not pages.attempt(partial(_summary, pages, offer)):
        pages.new_page()  # What is signed must be on the page with the figures.
        _summary(pages, offer)
    pages.together(partial(_detail, pages, offer))
    if "drawn" in columns.figures_of(offer):
        pages.together(partial(_draws, pages, offer))
    for block in _chart, _closing:
        pages.together(partial(block, pages, offer))
    return pages


def _narrative(pages: Pages, record: Record) -> None:
    offer, product = record.offer, record.product
    assert product is not None
    about = tr("This is a life insurance policy, of the kind “{kind}”.", kind=product.kind.name)
    pages.heading(tr("How the policy works"))
    pages.facts(
        [
            *people_facts(offer),
            (tr("The policy"), f"{about} {shown(product.about)}".strip()),
            (tr("Premium outlay"), " ".join(_outlay(offer))),
            (tr("How long it lasts"), "\n".join(account_words.outlook(offer))),
            (tr("To guarantee cover"), _guarantee(offer)),
            *words.provisions(offer),
        ]
    )
    pages.paragraph(account_words.not_guaranteed(offer), STRONG)
    pages.together(partial(_terms, pages, offer))


def _outlay(offer: Offer) -> Iterator[str]:
    yield words.premium_sentence(offer)
    yield from words.premium_changes(offer)
    yield tr(
        "Premiums are flexible, but the charges are taken every month whether or not one is paid. Paying"
        " less or later ends the cover sooner, and more may be needed to keep it."
    )


def _guarantee(offer: Offer) -> str:
    account = projection(offer)
    if in_funds(offer):
        return tr("No premium guarantees the cover, because the fund can fall.")
    if (premium := account.guaranteed_premium) is None:
        return tr("No level premium guarantees the cover to age {age}.", age=account.maturity_age)
    text = tr(
        "{premium} a year, paid in every year and with nothing drawn, guarantees the cover to age {age}.",
        premium=words.money(offer, premium),
        age=account.maturity_age,
    )
    limits = account.limits
    if limits and limits.test == "guideline" and premium > limits.guideline_level:
        above = tr("That is above the guideline level premium, so US tax law may not let all of it be paid.")
        return f"{text} {above}"
    return text


def _terms(pages: Pages, offer: Offer) -> None:
    pages.heading(tr("The terms and scales in the tables"))
    meanings = {
        "value": tr("The premiums and their growth, less charges and withdrawals."),
        "cash_value": tr(
            "What is paid on giving up the policy: the account, less any surrender charge and loan."
        ),
        "benefit": tr("What is paid on death, after any loan."),
    }
    timing = tr(
        "Premiums are received at the start of each year or month in which they are due, and withdrawals and"
        " loans are paid at the year's start. Values and death benefits are those at the year's end. The"
        " age is the age at issue plus the years in force."
    )
    pages.facts(
        [
            *((shown(columns.FIGURES[key]), text) for key, text in meanings.items()),
            (tr("Timing"), timing),
            *words.basis(offer),
        ]
    )


def _table(pages: Pages, listed: Sequence[YearColumn], years: Sequence[int]) -> None:
    rows = [[one.text(year - 1) for one in listed] for year in years]
    pages.table([one.title for one in listed], rows, tight=True)


def _age_year(offer: Offer, age: int) -> int:
    return age - int(offer.insured[0].age)


def summary_table(pages: Pages, offer: Offer) -> None:
    """Draw the table of the numeric summary, which a proposal prints too."""
    wanted = sorted({*_SUMMARY_YEARS, _age_year(offer, _SUMMARY_AGE)})
    last = len(offer.years)
    _table(pages, columns.year_columns(offer), [year for year in wanted if 1 <= year <= last] or [last])
    pages.paragraph(columns.key(offer), SMALL)


def _summary(pages: Pages, offer: Offer) -> None:
    pages.heading(tr("Numeric summary"))
    summary_table(pages, offer)
    ends = [
        (scale_title(offer, one.scale), account_words.ending(offer, one)) for one in projection(offer).courses
    ]
    pages.facts(ends, 1900)
    pages.y += 60
    applicant = tr(
        "I have been given a copy of this illustration. I understand that whatever it shows as not guaranteed"
        " may change, and may be higher or lower. The agent has told me that it is not guaranteed."
    )
    agent = tr(
        "I certify that I have presented this illustration to the applicant, and have explained that whatever"
        " is not guaranteed may change. I have said nothing that is at odds with it."
    )
    for statement, who in (applicant, tr("Applicant’s signature")), (agent, tr("Agent’s signature")):
        pages.paragraph(statement)
        pages.y += 260
        for caption, left, width in (who, 0.0, 0.64), (tr("Date"), 0.7, 0.3):
            pages.fill(QRectF(left * pages.width, pages.y, width * pages.width, 5), MUTED)
            pages.put(caption, SMALL, left * pages.width, pages.y + 20, width * pages.width)
        pages.y += 220


def _detail_years(offer: Offer) -> list[int]:
    """Return the first ten years, every fifth, that of age 100, the last, and any with a change or lapse."""
    account, rows = projection(offer), offer.years
    marked: set[int | None] = {len(rows), _age_year(offer, 100), *(one.ends for one in account.courses)}
    if account.limits:
        marked |= {account.limits.guideline_year, account.limits.mec_year}
    for sums in [row.premium for row in rows], account.courses[-1].drawn:
        marked |= {at + 1 for at in range(1, len(rows)) if sums[at] != sums[at - 1]}
    return [year for year in range(1, len(rows) + 1) if year <= 10 or year % 5 == 0 or year in marked]


def _detail(pages: Pages, offer: Offer) -> None:
    pages.heading(tr("Year by year"))
    figures = columns.by_scale(offer, ("value", "cash_value", "benefit"), midpoint=False)
    pages.paragraph(columns.key(offer), SMALL)
    _table(pages, [*columns.plan_columns(offer), *figures], _detail_years(offer))
    pages.paragraph(account_words.not_guaranteed(offer), SMALL)


def _draws(pages: Pages, offer: Offer) -> None:
    pages.heading(tr("Withdrawals and loans"))
    figures = [key for key in ("drawn", "loan") if key in columns.figures_of(offer)]
    listed = columns.by_scale(offer, figures, midpoint=False)
    years = [year for year in _detail_years(offer) if any(one.values[year - 1] for one in listed)]
    _table(pages, [*columns.plan_columns(offer)[:2], *listed], years)
    pages.paragraph(columns.key(offer), SMALL)


def _chart(pages: Pages, offer: Offer) -> None:
    pages.heading(tr("The surrender value on each scale"), keep=CHART_HEIGHT)
    ages = [row.age + 1 for row in offer.years]
    curves = [
        Curve(
            scale_title(offer, course.scale),
            ages,
            [math.nan if one is None else float(one) for one in columns.values(offer, course, "cash_value")],
        )
        for course in projection(offer).courses
    ]
    line_chart(pages, curves, tr("Age"), words.amount_axis(offer))


def _cost_indexes(pages: Pages, offer: Offer) -> None:
    pages.heading(tr("Cost indexes"))
    rows = []
    for course in projection(offer).courses:
        found = {one.years: one for one in course.cost_indexes}
        indexes = (
            getattr(found.get(years), name, None)
            for name in ("surrender", "net_payment")
            for years in (10, 20)
        )
        rows.append([scale_title(offer, course.scale), *map(formats.money, indexes)])
    titles = [tr("Surrender,\n{count} years", count=years) for years in (10, 20)]
    titles += [tr("Net payment,\n{count} years", count=years) for years in (10, 20)]
    pages.table([tr("Scale"), *titles], rows, words=1, tight=True)
    note = tr(
        "Each is a yearly cost for 1,000 of cover, with interest at 5%. The surrender index takes off the"
        " surrender value; neither allows for what is drawn. Between similar policies, the lower is the"
        " cheaper. A dash means that the cover ends sooner."
    )
    pages.paragraph(note, SMALL)


def _closing(pages: Pages, offer: Offer) -> None:
    """Draw the cost indexes and tax limits as one block, so that neither is left alone on a last page."""
    _cost_indexes(pages, offer)
    if limits := projection(offer).limits:
        pages.heading(tr("US tax limits"))
        pages.facts(account_words.tax_facts(offer, limits), 1700)
        pages.paragraph(account_words.tax_note(limits), SMALL)
    pages.y += 60
    pages.paragraph(
        tr("No regulator has reviewed or approved this illustration. The policy’s own terms govern."), SMALL
    )
