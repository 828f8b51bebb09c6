"""A priced application, as frozen values: all that the window, the PDF and a saved quote show."""

from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from typing import Any, Literal

import msgspec
from msgspec.structs import force_setattr, replace

from quoteapp.common.dates import insurance_age
from quoteapp.common.messages import Message
from quoteapp.common.phrases import Phrase, message_of, phrase_of
from quoteapp.common.value import Value
from quoteapp.products.frequencies import Paid
from quoteapp.products.kinds import KINDS
from quoteapp.products.kinds.kind import Kind, Policy
from quoteapp.products.model import Cover, Sex
from quoteapp.quoting.accounts.projection import Projection
from quoteapp.quoting.application import Application
from quoteapp.quoting.ledger import Illustrated, Ledger, Scale, Year

Statement = tuple[str, str]
"""A caption, and what is said under it."""


class Line(Value, frozen=True, kw_only=True):
    """One `part` of a year's premium. It stops after `years`, if that is before the rest.

    Quotes saved by version 0.1 have no `part`.
    """

    label: str
    premium: Decimal
    detail: str = ""
    years: int | None = None
    part: str = ""


class Instalment(Value, frozen=True, kw_only=True):
    """The premium at one frequency.

    `total` is the sum of all premiums, or None if they are paid for life. Only a custom contract has `net`.
    """

    frequency: Paid
    premium: Decimal
    a_year: Decimal
    total: Decimal | None = None
    net: Decimal | None = None


class Renewed(Value, frozen=True, kw_only=True):
    """The instalment from the start of a policy year after the term: at today's rates, and at most."""

    year: int
    age: int
    current: Decimal
    guaranteed: Decimal | None = None


class AgeRise(Value, frozen=True, kw_only=True):
    """The day on which an insurance age next rises, and the premium then; None if the cover is refused."""

    on: date
    premium: Decimal | None


class Bargain(Value, frozen=True, kw_only=True):
    """A higher amount that costs no more."""

    amount: float
    premium: Decimal


class Insured(Value, frozen=True, kw_only=True):
    """`reasons` say why the health sheet suggests its class, or why it must go to an underwriter.

    With `estimate`, the class and any `likely_table` rating come from the product's underwriting guide.
    """

    age: float
    risk_class: str = ""
    refer: bool = False
    reasons: tuple[str, ...] = ()
    estimate: bool = False
    likely_table: str | None = None


class IncomeOption(Value, frozen=True, kw_only=True):
    """The yearly income, `amount`, that the same lump sum buys with a `guarantee`, alone or with a partner.

    `product_name` is given only where the option is another product's.
    """

    product: str
    product_name: str = ""
    guarantee: int
    partner_age: int | None = None
    partner_sex: Sex | None = None
    amount: float
    chosen: bool = False


class Offer(Value, frozen=True, kw_only=True, dict=True):
    """`cover` is None for a custom contract. `term` and `pay_years` are None for life.

    `years` and `illustrated` are how the `ledger` is stored: its guaranteed scale, and any others.
    `returned` is what the return of premium rider pays at the end of the term.
    `on_survival` is all that cover which matures is guaranteed to pay to someone who lives that long.
    `provisions` are what a client must know of the policy beyond its cover and premium.
    With `ages` attained, later premiums are at today's rates and are not guaranteed.
    Texts are stored in English; a saved offer's `phrases` make them messages again when it is read.
    """

    application: Application
    product_name: str
    sample: bool = False
    currency: str = ""
    cover: Cover | None = None
    prepared: date
    valid_until: date
    insured: tuple[Insured, ...]
    amount: float
    term: int | None
    pay_years: int | None
    frequency: Paid
    premium: Decimal
    lines: tuple[Line, ...]
    yearly: Decimal
    instalments: tuple[Instalment, ...]
    years: tuple[Year, ...]
    illustrated: tuple[Illustrated, ...] = ()
    account: Projection | None = None
    ages: Literal["issue", "attained"] = "issue"
    returned: Decimal | None = None
    on_survival: Decimal | None = None
    renewals: tuple[Renewed, ...] = ()
    provisions: tuple[Statement, ...] = ()
    age_rise: AgeRise | None = None
    bargain: Bargain | None = None
    income_options: tuple[IncomeOption, ...] = ()
    basis: tuple[Statement, ...]
    warnings: tuple[str, ...] = ()
    phrases: tuple[Phrase, ...] = ()

    def __post_init__(self) -> None:
        if self.phrases:
            known = {str(found): found for found in map(message_of, self.phrases) if found is not None}
            for name in self.__struct_fields__:
                if name not in _WITHOUT_MESSAGES:
                    force_setattr(self, name, _with_messages(getattr(self, name), known))

    @cached_property
    def ledger(self) -> Ledger:
        scales: dict[Scale, tuple[Year, ...]] = {"guaranteed": self.years}
        return Ledger.of_rows(scales | {one.scale: one.years for one in self.illustrated})

    @property
    def kind(self) -> Kind | None:
        """The kind of cover, or None for a custom contract."""
        return None if self.cover is None else KINDS[self.cover.kind]

    @property
    def policy(self) -> Policy:
        """The policy as its kind describes it. A custom contract has none."""
        assert self.cover is not None
        age, inputs = self.insured[0].age, self.application.inputs
        return Policy(self.cover, self.amount, self.term, age, self.currency, inputs, self.start_year)

    @property
    def start_year(self) -> int | None:
        """The year to count the cover from, where an end age would not be the client's real age."""
        return self.prepared.year if self.age_differs else None

    @property
    def age_differs(self) -> bool:
        """Whether the first life's insurance age is known not to be their age on the day of the quote."""
        births = self.application.birth_dates or [one.birth_date for one in self.application.insured]
        if (birth := next(iter(births), None)) is None or birth > self.prepared:
            return False
        return insurance_age(birth, self.prepared, "last") != self.insured[0].age

    @property
    def is_annuity(self) -> bool:
        """Whether each year's benefit is paid to whoever is alive, with no claim to make."""
        request = self.application.request
        return (
            request.benefit.kind == "annuity"
            if request
            else bool(self.kind and self.kind.purpose == "pension")
        )

    @property
    def buys_income(self) -> bool:
        """Whether it is a product's annuity that is bought with a lump sum."""
        return self.cover is not None and self.is_annuity and self.frequency == "single"

    def with_phrases(self) -> "Offer":
        """Return the offer ready for saving, with the phrases that let its texts be translated later."""
        texts = (getattr(self, name) for name in self.__struct_fields__ if name not in _WITHOUT_MESSAGES)
        return replace(self, phrases=tuple(map(phrase_of, dict.fromkeys(_messages_in(tuple(texts))))))


_WITHOUT_MESSAGES = ("application", "cover", "years", "illustrated", "account", "phrases")


def _messages_in(value: object) -> Iterator[Message]:
    if isinstance(value, Message):
        yield value
    elif isinstance(value, msgspec.Struct | tuple):
        for item in value if isinstance(value, tuple) else msgspec.structs.astuple(value):
            yield from _messages_in(item)


def _with_messages(value: Any, known: dict[str, Message]) -> Any:
    if isinstance(value, msgspec.Struct):
        fields = msgspec.structs.asdict(value)
        return replace(value, **{name: _with_messages(its, known) for name, its in fields.items()})
    if isinstance(value, tuple):
        return tuple(_with_messages(item, known) for item in value)
    return known.get(value, value) if isinstance(value, str) else value


def valid_until(today: date, days: int, age_rises: date | None) -> date:
    """Return a quote's last day: after `days`, or the day before an insurance age rises if that is sooner."""
    last = today + timedelta(min(days, (date.max - today).days))
    return last if age_rises is None else min(last, age_rises - timedelta(1))


def as_mapping(value: Any) -> Any:
    """Return an offer as JSON holds it, with every field, and with money as numbers."""
    if isinstance(value, msgspec.Struct) and not isinstance(value, Application):
        fields = msgspec.structs.asdict(value)
        return {name: as_mapping(its) for name, its in fields.items() if name != "phrases"}
    if isinstance(value, tuple):
        return list(map(as_mapping, value))
    return float(value) if isinstance(value, Decimal) else msgspec.to_builtins(value, enc_hook=str)
