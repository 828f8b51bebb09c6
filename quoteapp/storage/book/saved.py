"""A client's details, reminders and proposals, as they are saved."""

from collections.abc import Sequence
from datetime import date

from msgspec.structs import replace

from quoteapp.common.catalogs import LANGUAGES
from quoteapp.common.fields import Field, declared
from quoteapp.common.messages import message
from quoteapp.common.value import Value
from quoteapp.quoting.application import Person
from quoteapp.quoting.household import Household, Versioned
from quoteapp.quoting.offer import Offer
from quoteapp.quoting.proposals.advice import Advice, packed
from quoteapp.quoting.record import Record
from quoteapp.storage.names import same_name
from quoteapp.storage.quotes.saved import Client, Status

DETAILS = declared(
    Field("email", message("E-mail"), "text"),
    Field("phone", message("Phone"), "text"),
    Field("address", message("Address"), "text"),
    Field("state", message("State"), "text", help=message("Where the client lives, such as NY")),
    Field(
        "language",
        message("Language"),
        "choice",
        help=message("The language of the client's documents"),
        choices={"": message("The usual one"), **LANGUAGES},
    ),
    Field("notes", message("Notes"), "text"),
)


class Reminder(Value, frozen=True, kw_only=True):
    on: date
    text: str


class Profile(Value, frozen=True, kw_only=True):
    """A client's details. `language` is that of their documents, or empty for the window's language."""

    email: str = ""
    phone: str = ""
    address: str = ""
    state: str = ""
    language: str = ""
    notes: str = ""
    household: Household = Household()
    reminders: tuple[Reminder, ...] = ()


def people_of(client: Client, profile: Profile) -> Household:
    """The client's household with the client as its first adult, even if none was ever entered."""
    adults = profile.household.adults
    own = next((one for one in adults if same_name(one.name, client.name)), None)
    if own is None:
        own = adults[0] if len(adults) > 1 else Person(name=client.name, birth_date=client.birth_date)
    return replace(profile.household, adults=(own, *(one for one in adults if one is not own)))


class SavedOption(Value, frozen=True, kw_only=True):
    name: str
    records: tuple[Record, ...] = ()

    @property
    def offers(self) -> list[Offer]:
        return [record.offer for record in self.records]


class SavedProposal(Value, frozen=True, kw_only=True):
    """A proposal, which has no `number` until it is saved. `body` holds its `Advice`."""

    client: Client
    title: str
    options: tuple[SavedOption, ...]
    body: Versioned | None = None
    number: str = ""
    status: Status = "draft"
    policy_number: str = ""

    @classmethod
    def of(cls, title: str, options: Sequence[SavedOption], advice: Advice) -> "SavedProposal":
        """Make a proposal whose client is the household's first member.

        The needs are in the first policy's currency, unless the advice gives one.
        """
        records, members = [one for option in options for one in option.records], advice.household.members
        client = Client(members[0].name.strip(), members[0].birth_date) if members else Client.of(records[0])
        currency = advice.currency or next((one.offer.currency for one in records if one.offer.currency), "")
        body = packed(replace(advice, currency=currency))
        return cls(client=client, title=title, options=tuple(options), body=body)

    @property
    def records(self) -> tuple[Record, ...]:
        return tuple(record for option in self.options for record in option.records)


class ListedProposal(Value, frozen=True, kw_only=True):
    number: str
    status: Status
    title: str
    prepared: date | None
    policy_number: str = ""
