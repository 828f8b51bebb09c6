"""The parts about one policy that a quotation, an illustration and a proposal share."""

from base64 import b64decode
from collections.abc import Iterator, Sequence
from functools import partial

from PySide6.QtCore import QRectF, Qt

from quoteapp.common.language import shown, tr
from quoteapp.common.messages import all_of, joined
from quoteapp.products.model import Insurer
from quoteapp.quoting.offer import Offer
from quoteapp.quoting.record import Record
from quoteapp.quoting.statements import interest_words, shares_words
from quoteapp.reports import illustrated, income, words
from quoteapp.reports.ledger import beyond_table, pays_income, year_tables
from quoteapp.reports.logo import logo_image
from quoteapp.reports.pages import Pages
from quoteapp.reports.style import ACCENT, BODY, MUTED, QUIET, SMALL, STRONG, WASH, Type
from quoteapp.reports.year_column import YearColumn
from quoteapp.storage.settings import Settings

_MILESTONES = (1, 5, 10, 20, 30, 40)


def first_page(record: Record, number: str, settings: Settings, zoom: float) -> Pages:
    """Start a quotation or an illustration with its letterhead and its headline figures."""
    offer, quote = record.offer, tr("Quote {number}", number=number)
    if offer.account is None:
        kind, title = tr("Quotation"), tr("Quotation {number}", number=number)
        notice = shown(words.SUBJECT_TO_UNDERWRITING)
    else:
        kind, title = tr("Life insurance illustration"), tr("Illustration {number}", number=number)
        notice = tr("This illustration is not a contract, and is not complete without all its pages.")
    footer = f"{quote}. {notice}" + f" {shown(words.SAMPLE)}" * offer.sample
    pages = Pages(title, footer, settings.paper, zoom=zoom)
    pages.letterhead(settings, kind, [quote, *dates([offer])])
    _headline_box(pages, record)
    return pages


def dates(offers: Sequence[Offer]) -> list[str]:
    """Return the letterhead's lines that say when these offers were prepared and until when all hold."""
    return [
        tr("Prepared {day}", day=max(one.prepared for one in offers)),
        tr("Valid until {day}", day=min(one.valid_until for one in offers)),
    ]


def _headline_box(pages: Pages, record: Record) -> None:
    offer, insurer = record.offer, record.product.insurer if record.product else Insurer()
    inset, top = 160.0, pages.y
    lines = [
        (" · ".join(filter(None, [insurer.name, shown(offer.product_name)])), Type(10, MUTED)),
        *zip(income.lead(offer), (Type(26, ACCENT, True), Type(11, MUTED), Type(12, bold=True)), strict=True),
        *((text, BODY) for text in [words.first_claim(offer), *illustrated.at_maturity(offer)] if text),
    ]
    logo = logo_image(b64decode(insurer.logo))
    size = logo.size().toSizeF().scaled(1100, 480, Qt.AspectRatioMode.KeepAspectRatio)
    width = pages.width - 2 * inset - (0 if logo.isNull() else size.width() + inset)
    height = sum(len(style.wrapped(text, width)) * style.leading for text, style in lines) + 260
    pages.fill(QRectF(0, top, pages.width, height), WASH)
    if not logo.isNull():
        box = QRectF(pages.width - inset - size.width(), top + 130, size.width(), size.height())
        pages.draw(lambda painter: painter.drawImage(box, logo))
    pages.y += 120
    for text, style in lines:
        pages.y += pages.put(text, style, inset, pages.y, width)
    pages.y = top + height + 90
    pages.paragraph(
        shown(joined([words.SUBJECT_TO_UNDERWRITING, *[words.SAMPLE] * offer.sample], " ")), QUIET
    )
    for warning in words.warnings(offer):
        pages.paragraph(warning, STRONG)


def people_facts(offer: Offer) -> Iterator[tuple[str, str]]:
    application, names = offer.application, []
    for index in range(len(offer.insured)):
        person = application.insured[index] if index < len(application.insured) else None
        names.append(person.name if person else "")
        who = names[-1]
        if person and (day := person.birth_date):
            who = tr("{name}, born {day}", name=who, day=day) if who else tr("Born {day}", day=day)
        yield tr("Second insured") if index else tr("Insured"), f"{who}\n{words.person(offer, index)}".strip()
    yield tr("Owner"), application.owner or (shown(all_of(names)) if all(names) else tr("The insured"))
    if application.beneficiary:
        yield tr("Beneficiary"), application.beneficiary


def cover_facts(record: Record, *, describe: bool = True) -> list[tuple[str, str]]:
    offer, description = record.offer, record.product.about if record.product else ""
    about = [(tr("About it"), shown(description))] if description and describe else []
    return [(tr("Cover"), words.cover(offer)), *about, *words.riders(offer), *words.provisions(offer)]


def basis_facts(record: Record) -> list[tuple[str, str]]:
    """Return the offer's basis, with any lapses and dividend scale. It names no cost or margin."""
    offer, product, request = record.offer, record.product, record.offer.application.request
    facts, lapses = words.basis(offer), request.lapses if request else ()
    if product and product.basis and not product.rate_card:
        lapses = product.basis.lapses
    if lapses and any(lapses) and offer.pay_years != 1:
        text = tr("{shares}, while a premium is still to come", shares=shares_words(lapses))
        facts.append((tr("Lapses"), text))
    if product and (scale := product.dividends):
        text = tr(
            "Interest of {interest}, with {share:.6g}% of the mortality used for the premium",
            interest=interest_words(scale.interest),
            share=100 * scale.multiplier,
        )
        facts.append((tr("Dividend scale"), text))
    return facts


def renewals_table(pages: Pages, offer: Offer) -> None:
    headings, rows, note = words.renewals(offer)
    pages.table(headings, rows, tight=True)
    pages.paragraph(note, SMALL)


def milestones(offer: Offer) -> list[int]:
    """Return a few representative years, including the last and an annuity's first year of income."""
    wanted = (*_MILESTONES, (offer.term or 0) + 1, len(offer.ledger.years) if offer.term else 50)
    return [year for year in offer.ledger.years if year in wanted]


def years_table(pages: Pages, offer: Offer, years: Sequence[int]) -> None:
    """Draw the values of these years. Values that are not guaranteed appear only beside guaranteed ones."""
    first, *others = year_tables(offer)
    for note in illustrated.notes(offer):
        pages.paragraph(note, STRONG)
    _values_table(pages, offer, first, years)
    if why := " ".join(illustrated.last_year(offer)):
        pages.paragraph(why, SMALL)
    notes = [tr("Amounts are in {currency}.", currency=offer.currency)] if offer.currency else []
    if not any(one.note for one in first) and not offer.illustrated:
        notes.append(tr("Ages are at the start of each year."))
    elif pays_income(offer):
        notes.append(tr("Ages are at the start of each year, and values at its end."))
    else:
        notes.append(
            tr("Cover is for a claim during the year, values are at its end, and ages at its start.")
        )
    if offer.age_differs:
        notes.append(tr("They are insurance ages, which differ from the actual age."))
    notes.append(tr("The guarantees hold as long as the premiums are paid."))
    if offer.ages == "attained":
        notes.append(tr("Premiums are at today's rates, which are not guaranteed."))
    if offer.ledger.years[-1] in years:
        notes += beyond_table(offer)
    pages.paragraph(" ".join([*notes, *(one.note for one in first if one.note)]), SMALL)
    for table in others:
        pages.together(partial(_more_values, pages, offer, table))


def _more_values(pages: Pages, offer: Offer, table: Sequence[YearColumn]) -> None:
    pages.heading(tr("More guaranteed values"), keep=900)
    _values_table(pages, offer, table, milestones(offer))
    pages.paragraph(" ".join(one.note for one in table if one.note), SMALL)


def _values_table(pages: Pages, offer: Offer, table: Sequence[YearColumn], years: Sequence[int]) -> None:
    figures = offer.ledger.guaranteed
    benefit = tr("Guaranteed\nincome") if pays_income(offer) else tr("Guaranteed\ncover")
    promised = {id(figures.benefit): benefit, id(figures.cash_value): tr("Guaranteed\ncash value")}
    titles = [one.title if offer.illustrated else promised.get(id(one.values), one.title) for one in table]
    pages.table(titles, [[one.text(year - 1) for one in table] for year in years], tight=True)
