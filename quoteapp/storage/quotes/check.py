"""Checks that a quote from someone else is consistent, so that all of it can be shown and printed."""

import re
from collections.abc import Iterator, Sized
from decimal import Decimal

import msgspec

from quoteapp.common.errors import InputError, inside
from quoteapp.common.fields import check_range
from quoteapp.common.limits import MOST_NAME_LENGTH, MOST_TABLES_IN_FILE, check_count
from quoteapp.common.messages import PLACEHOLDER, message
from quoteapp.common.phrases import Phrase
from quoteapp.engine.frozen_tables import table_ids
from quoteapp.engine.request import Mortality
from quoteapp.engine.validation import validate
from quoteapp.library.table_file import TableFile
from quoteapp.products.checking.product import check_product
from quoteapp.quoting.application import CUSTOM
from quoteapp.quoting.offer import Offer
from quoteapp.quoting.record import Record
from quoteapp.storage.quotes.saved import SavedQuote

_MOST_YEARS, _MOST_LINES, _LARGEST = 10_000, 100, 10**30


def check_quote(saved: SavedQuote) -> None:
    record = saved.record
    if not re.fullmatch(r"[0-9A-Z][0-9A-Z-]{0,19}", saved.number):
        raise InputError(message("this must be up to 20 capitals, digits and hyphens"), "number")
    check_count(len(record.tables), MOST_TABLES_IN_FILE, message("tables"))
    for value in _within(record):
        if isinstance(value, Decimal) and not (value.is_finite() and value.copy_abs() < _LARGEST):
            raise InputError(message("it has a sum of money that is not an ordinary number"))
        if isinstance(value, Phrase) and _hides_text(value):
            raise InputError(message("its wording has been altered; ask the sender to save it again"))
        if isinstance(value, Mortality):
            list(table_ids(value))  # Refuses one that points at a file on this computer.
    with inside("offer"):
        _check_offer(record.offer)
    _check_contract(record)
    for id, text in record.tables.items():
        try:
            file = TableFile.decode(text.encode())
            TableFile.of(file.item(file.heading.info))
        except InputError as error:
            raise InputError(
                message("its table {id} is unsound: {reason}", id=repr(id[:60]), reason=error.message)
            ) from None


def _within(value: object) -> Iterator[object]:
    yield value
    if isinstance(value, Phrase):
        yield from _within(tuple(value.values.values()))
    elif isinstance(value, msgspec.Struct | tuple):
        for item in value if isinstance(value, tuple) else msgspec.structs.astuple(value):
            yield from _within(item)


def _hides_text(phrase: Phrase) -> bool:
    """Return whether a number's format is applied to a text or date, which only a tampered file does.

    That would hide the value in the English, but not in the window.
    """
    formatted = (name for name, spec in PLACEHOLDER.findall(phrase.text + phrase.more) if spec)
    return any(
        phrase.values[name].kind in ("message", "text", "date") for name in formatted if name in phrase.values
    )


def _check_offer(offer: Offer) -> None:
    for name, least, most in (
        ("insured", 1, 2),
        ("lines", 1, _MOST_LINES),
        ("instalments", 0, _MOST_LINES),
        ("basis", 0, _MOST_LINES),
        ("warnings", 0, _MOST_LINES),
        ("years", 0, _MOST_YEARS),
    ):
        if not least <= len(getattr(offer, name)) <= most:
            raise InputError(message("this must list from {least} to {most:,}", least=least, most=most), name)
    longest = max(len(value) for value in _within(offer) if isinstance(value, str))
    check_count(longest, MOST_NAME_LENGTH, message("characters in a text"))
    check_range(offer.amount, "amount", 0, _LARGEST)
    check_range(offer.term, "term", 0, _MOST_YEARS)
    check_range(offer.pay_years, "pay_years", 0, _MOST_YEARS)
    for insured in offer.insured:
        check_range(insured.age, "insured.age", 0, _MOST_YEARS)
    if not re.fullmatch("([A-Z]{3})?", offer.currency):
        raise InputError(message("this must be a code of three capitals, such as USD or EUR"), "currency")
    _check_account(offer)
    if offer.valid_until < offer.prepared:
        raise InputError(message("this is before the day it was prepared"), "valid_until")
    if sum(line.premium for line in offer.lines) != offer.yearly:
        raise InputError(message("these do not add up to the yearly premium"), "lines")
    if any(one.frequency == offer.frequency and one.premium != offer.premium for one in offer.instalments):
        raise InputError(message("this is not the one listed for its frequency"), "premium")


def _check_account(offer: Offer) -> None:
    account, years = offer.account, len(offer.years)
    if account is None and not (offer.kind and offer.kind.has_account):
        return
    unsound = InputError(message("this must have all three scales, with a figure for each year"), "account")
    if account is None or not (offer.kind and offer.kind.has_account and years):
        raise unsound
    scales = [one.scale for one in account.courses], [one.scale for one in offer.illustrated]
    if scales != (["guaranteed", "midpoint", "current"], ["midpoint", "current"]):
        raise unsound
    columns: list[Sized] = [one.years for one in offer.illustrated]
    columns += [sums for one in account.courses for sums in (one.value, one.loan, one.drawn)]
    columns += [one.years for one in account.courses if one.years]
    if limits := account.limits:
        columns += [limits.seven_pay_limit, limits.guideline_limit or offer.years]
    if any(len(one) != years for one in columns):
        raise unsound
    for course in account.courses:
        check_range(course.ends, "account.ends", 1, years)


def _check_contract(record: Record) -> None:
    offer, product, application = record.offer, record.product, record.offer.application
    if application.product == CUSTOM:
        if application.request is None or product is not None or offer.cover is not None:
            raise InputError(message("a custom quote must have a request, and no product"))
        with inside("request"):
            validate(application.request)
        lives = len(application.request.lives)
    else:
        if product is None or application.request is not None or offer.cover != product.cover:
            raise InputError(message("it lacks the product that it was priced on"))
        with inside("product"):
            check_product(product)
        if (offer.sample, offer.currency) != (product.sample, product.currency):
            raise InputError(message("its offer and its product disagree"))
        if any(one.sex is None for one in application.insured):
            raise InputError(message("it does not give the sex of everyone insured"))
        lives = len(application.insured)
    if lives != len(offer.insured):
        raise InputError(message("its application and its offer insure different numbers of people"))
