"""What the page of a saved quote says, both of the quote as it was and of its price today."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from quoteapp.common import formats
from quoteapp.common.language import sentence, shown, tr
from quoteapp.common.messages import Money
from quoteapp.controllers.clients.words import name
from quoteapp.controllers.offers import renewal_lines
from quoteapp.products.frequencies import FREQUENCY_NAMES
from quoteapp.quoting.changes import GROUPS, Change
from quoteapp.quoting.offer import Offer
from quoteapp.quoting.record import Record
from quoteapp.reports import income, words
from quoteapp.storage.quotes.saved import Client, SavedQuote


def heading(saved: SavedQuote, *, kept: bool) -> dict[str, str]:
    """The texts above the tabs."""
    offer = saved.record.offer
    valid = tr("valid until {date}", date=offer.valid_until)
    if offer.valid_until < date.today():
        valid = tr("was valid until {date}", date=offer.valid_until)
    dates = [tr("Quote {number}", number=saved.number), tr("prepared {date}", date=offer.prepared), valid]
    return {
        "title": name(Client.of(saved.record)),
        "dates": " · ".join(dates if kept else [*dates, tr("not among your quotes")]),
        **dict(zip(("premium", "paying", "cover"), income.lead(offer), strict=True)),
        "subject": words.subject(offer),
        "sample": shown(words.SAMPLE) * offer.sample,
        "warnings": " ".join(map(sentence, offer.warnings)),
    }


def instalments(offer: Offer) -> tuple[list[tuple[object, ...]], list[str]]:
    """A row for each frequency, and the cautions that are copied with the rows."""
    rows = (
        (shown(FREQUENCY_NAMES[one.frequency]), one.premium, one.a_year, one.total)
        for one in offer.instalments
    )
    return [*rows], words.cautions(offer)


def premium_notes(offer: Offer) -> str:
    notes = [
        words.first_claim(offer),
        *words.premium_steps(offer),
        words.age_rise(offer),
        words.bargain(offer),
    ]
    return "\n".join(filter(None, notes))


def facts(record: Record) -> list[tuple[str, str]]:
    """Return the captions and statements about the people, the provisions and the basis."""
    offer = record.offer
    found = [*words.people(offer), *words.provisions(offer)]
    if offer.renewals:
        found.append((tr("If the cover is renewed"), "\n".join(renewal_lines(offer))))
    return [*found, *words.basis(offer), (tr("Priced by"), f"quoteapp {record.program}")]


@dataclass(frozen=True)
class Requote:
    """A saved offer, its record at today's rates, and the changes between the two."""

    old: Offer
    today: Record
    moved: list[Change]

    def verdict(self) -> str:
        old, new = self.old, self.today.offer
        premium, step = words.each(new, new.premium), new.premium - old.premium
        if (old.currency, old.frequency) != (new.currency, new.frequency):
            return tr("Today: {premium}", premium=premium)
        if old.amount != new.amount:
            amount = Money(new.amount, new.currency, True)
            return tr("Today: {premium}, for {amount}", premium=premium, amount=amount)
        if step > 0:
            return tr("Today: {premium}, {step} more", premium=premium, step=Money(step, new.currency))
        if step < 0:
            return tr("Today: {premium}, {step} less", premium=premium, step=Money(-step, new.currency))
        if self.moved:
            return tr("Today: {premium}, the same", premium=premium)
        return tr("Today: {premium}. Nothing has moved.", premium=premium)

    def notes(self) -> str:
        new = self.today.offer
        sample = shown(words.SAMPLE) * (new.sample and not self.old.sample)
        return "\n".join(filter(None, [self._age_note(), *map(sentence, new.warnings), sample]))

    def cautions(self) -> list[str]:
        return words.cautions(self.today.offer)

    def rows(self) -> list[tuple[object, ...]]:
        return [
            (shown(GROUPS[one.group]), shown(one.label), _cell(one.before), _cell(one.after), one.difference)
            for one in self.moved
        ]

    def _age_note(self) -> str:
        if self.old.prepared == self.today.offer.prepared:
            return ""
        if self.old.application.request is not None:
            return tr("A custom contract keeps the ages that were entered. Copy it to change them.")
        if any(one.age is not None for one in self.old.application.insured):
            return tr(
                "An age was entered without a birth date, so only whole years since then are added. Check it."
            )
        return ""


def _cell(value: str | Decimal | None) -> str | None:
    return formats.money(value) if isinstance(value, Decimal) else value and shown(value)
