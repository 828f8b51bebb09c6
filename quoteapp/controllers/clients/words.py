"""How the Clients workspace lists clients and their quotes, and what it says before erasing one."""

from typing import NamedTuple, TypeGuard

from quoteapp.common import formats
from quoteapp.common.language import sentence, shown, tr, tr_n
from quoteapp.common.messages import message
from quoteapp.products.frequencies import PERIODS
from quoteapp.reports.words import WARNED
from quoteapp.storage.book.saved import ListedProposal
from quoteapp.storage.erasing import Traces
from quoteapp.storage.quotes.saved import Client, ListedQuote, Status
from quoteapp.storage.search import MOST_FOUND, Found


class ProposalKey(NamedTuple):
    number: str


Key = Client | ProposalKey | str
"""A client, a proposal, or a quote's number."""
STATUSES: dict[Status, str] = {
    "draft": message("Draft"),
    "presented": message("Presented"),
    "accepted": message("Accepted"),
    "issued": message("Issued"),
    "declined": message("Declined"),
}
_MOST_NAMED, _WON = 8, ("accepted", "issued")


class Entry(NamedTuple):
    """A client or a quote in the list. Each of its `lines` has a text at the left and one at the right."""

    key: Key
    lines: list[tuple[str, str]]
    accepted: bool = False

    @property
    def is_client(self) -> bool:
        return isinstance(self.key, Client)


def is_client(key: Key | None) -> TypeGuard[Client]:
    return isinstance(key, Client)


def name(client: Client) -> str:
    return " ".join(client.name.split()) or tr("No name")


def born(client: Client) -> str:
    return "" if client.birth_date is None else tr("born {date}", date=formats.short_date(client.birth_date))


def who(client: Client) -> str:
    return ", ".join(filter(None, [name(client), born(client)]))


def counts(quotes: int, proposals: int) -> str:
    if not (quotes or proposals):
        return tr("No quotes")
    said = [tr_n("{count:,} quote", "{count:,} quotes", quotes)] if quotes else []
    if proposals:
        said.append(tr_n("{count:,} proposal", "{count:,} proposals", proposals))
    return ", ".join(said)


def entries(found: Found, proposals: dict[Client, list[ListedProposal]]) -> list[Entry]:
    listed = []
    for client in found.clients | proposals:
        listed.append(Entry(client, [(name(client), born(client))]))
        listed += map(_proposal_entry, proposals.get(client, []))
        listed += map(_quote_entry, found.clients.get(client, []))
    return listed


def _proposal_entry(its: ListedProposal) -> Entry:
    about = " · ".join([tr("Proposal"), *([formats.short_date(its.prepared)] if its.prepared else [])])
    lines = [(its.title or its.number, ""), (about, shown(STATUSES.get(its.status, "")))]
    return Entry(ProposalKey(its.number), lines, its.status in _WON)


def _quote_entry(quote: ListedQuote) -> Entry:
    its = quote.summary
    premium = f"{formats.money(its.premium, its.currency)} {shown(PERIODS[its.frequency])}"
    lines = [
        (shown(its.product_name), ""),
        (formats.amount(its.amount, its.currency), WARNED * bool(quote.warnings) + premium),
        (formats.short_date(its.prepared), shown(STATUSES.get(quote.status, ""))),
    ]
    return Entry(quote.number, lines, quote.status in _WON)


def found_count(found: Found, proposals: dict[Client, list[ListedProposal]]) -> str:
    if found.more:
        return tr("The latest {most}. Type more to find older ones.", most=MOST_FOUND)
    if not (everyone := found.clients | proposals):
        return ""
    clients = tr_n("{count:,} client", "{count:,} clients", len(everyone))
    quotes, others = sum(map(len, found.clients.values())), sum(map(len, proposals.values()))
    return f"{clients}, {counts(quotes, others)}" if quotes or others else clients


def quote_row(quote: ListedQuote) -> tuple[object, ...]:
    """A row of the table on a client's page."""
    its = quote.summary
    paid = f"{its.currency} {shown(PERIODS[its.frequency])}".strip()
    product, warnings = shown(its.product_name), " ".join(map(sentence, quote.warnings))
    return its.prepared, quote.number, product, its.amount, its.premium, paid, _status(quote), warnings


def proposal_row(proposal: ListedProposal) -> tuple[object, ...]:
    title = tr("Proposal: {title}", title=proposal.title) if proposal.title else tr("Proposal")
    return proposal.prepared, proposal.number, title, None, None, "", _status(proposal), ""


def _status(listed: ListedQuote | ListedProposal) -> str:
    if listed.status == "issued" and listed.policy_number:
        return tr("Issued as {number}", number=listed.policy_number)
    return shown(STATUSES.get(listed.status, ""))


def erasure(traces: Traces) -> str:
    """What erasing a client deletes."""
    deleted = tr_n(
        "This deletes the client and {count:,} quote, here and in every backup.",
        "This deletes the client and {count:,} quotes, here and in every backup.",
        len(traces.quotes),
    )
    caution = tr(
        "Their details, household, notes and reminders go too."
        " It cannot be undone. Any backup that cannot be read is deleted."
        " PDFs and other files that you saved elsewhere stay where they are."
    )
    return f"{' '.join([deleted, *_elsewhere(traces)])}\n\n{caution}"


def spelling_erasure(client: Client, traces: Traces) -> str:
    """A similar name, and what is deleted if it is erased too."""
    deleted = tr_n("This deletes {count:,} quote.", "This deletes {count:,} quotes.", len(traces.quotes))
    detail = " ".join([deleted] * bool(traces.quotes) + _elsewhere(traces))
    return f"{who(client)}\n{detail or tr('This client has no quotes, though backups may have some.')}"


def _elsewhere(traces: Traces) -> list[str]:
    """Return a sentence for each kind of work, other than their quotes, that names the client."""
    others = tr_n(
        "The name is taken out of {count:,} quote for other people.",
        "The name is taken out of {count:,} quotes for other people.",
        len(traces.others),
    )
    names = ", ".join(tr("“{name}”", name=one[:60]) for one in traces.comparisons[:_MOST_NAMED])
    if len(traces.comparisons) > _MOST_NAMED:
        names = tr("{names} and more", names=names)
    comparisons = tr("The comparisons that have the name are deleted too: {names}.", names=names)
    proposals = tr_n(
        "{count:,} proposal is deleted.", "{count:,} proposals are deleted.", len(traces.proposals)
    )
    households = tr("They are taken out of other clients' households, notes and proposals.")
    counted = (
        (others, traces.others),
        (proposals, traces.proposals),
        (households, traces.profiles or traces.other_proposals),
        (comparisons, names),
    )
    return [text for text, found in counted if found]
