"""What the page of a saved proposal says."""

from quoteapp.common import formats
from quoteapp.common.language import sentence, shown, tr
from quoteapp.common.messages import all_of
from quoteapp.controllers.clients.words import name
from quoteapp.quoting.offer import Offer
from quoteapp.quoting.proposals.totals import compared_by_year
from quoteapp.reports import words
from quoteapp.reports.proposal.prices import prices
from quoteapp.storage.book.saved import SavedOption, SavedProposal


def about(saved: SavedProposal) -> str:
    parts = [tr("Proposal {number}", number=saved.number), name(saved.client)]
    if offers := [record.offer for record in saved.records]:
        parts.append(tr("prepared {date}", date=max(one.prepared for one in offers)))
        parts.append(tr("valid until {date}", date=min(one.valid_until for one in offers)))
    return " · ".join(parts)


def total(saved: SavedProposal, option: SavedOption) -> str:
    by_year = compared_by_year(one.offers for one in saved.options)
    return shown(all_of(one.line for one in prices(option.offers, by_year=by_year))) or tr("No policies")


def policy_lines(offer: Offer) -> tuple[str, str, str]:
    """Who and what is insured, the premium, and any warnings."""
    people = shown(all_of(one.name for one in offer.application.insured if one.name))
    parts = [people, shown(offer.product_name), formats.amount(offer.amount, offer.currency)]
    return (
        " · ".join(filter(None, parts)),
        words.each(offer, offer.premium),
        " ".join(map(sentence, offer.warnings)),
    )
