"""The proposal as a document: the need, the options, the recommendation, each policy and the next steps."""

from collections.abc import Iterator
from functools import partial

from msgspec.structs import replace

from quoteapp.common.language import in_every_language, shown, tr
from quoteapp.common.messages import all_of, joined
from quoteapp.quoting.proposals.advice import MOST_OPTIONS, Advice, advice_of
from quoteapp.quoting.proposals.file import option_name
from quoteapp.quoting.proposals.members import identity
from quoteapp.quoting.record import Record
from quoteapp.reports import policy, words
from quoteapp.reports.accounts.document import summary_table
from quoteapp.reports.accounts.words import not_guaranteed
from quoteapp.reports.pages import Pages, fitted
from quoteapp.reports.proposal.need import need_section
from quoteapp.reports.proposal.options import options_section
from quoteapp.reports.proposal.words import called, quoted, whom
from quoteapp.reports.style import ACCENT, ALERT, BODY, MUTED, QUIET, SMALL, STRONG, Align, Type
from quoteapp.storage.book.saved import SavedOption, SavedProposal
from quoteapp.storage.settings import Settings

_WELL_FILLED, _LEAST_ZOOM = 0.62, 0.88


def proposal_pages(proposal: SavedProposal, settings: Settings, *, basis: bool = False) -> Pages:
    """Lay out a proposal, which must have a policy.

    With `basis`, each policy's actuarial basis is printed.
    """
    proposal = replace(proposal, options=_with_translated_names(proposal.options))
    return fitted(partial(_laid_out, proposal, advice_of(proposal.body), settings, basis), _faults)


def _with_translated_names(options: tuple[SavedOption, ...]) -> tuple[SavedOption, ...]:
    """Translate the names that the program gave, such as "Option 2" or that of the option's product.

    They were saved as plain text in the window's language. A name that the agent made up stays as it is.
    """
    renamed = []
    for option in options:
        usual = [*map(option_name, range(MOST_OPTIONS)), *(one.product_name for one in option.offers)]
        name = next((one for one in usual if option.name in in_every_language(one)), option.name)
        renamed.append(replace(option, name=shown(name)))
    return tuple(renamed) if len({one.name for one in renamed}) == len(options) else options


def _faults(pages: Pages) -> int:
    """Score a layout, lower being better.

    Half-empty pages count against it, and very small print far more.
    """
    return sum(fill < _WELL_FILLED for fill in pages.fills[:-1]) + 10 * (pages.zoom < _LEAST_ZOOM)


def _laid_out(proposal: SavedProposal, advice: Advice, settings: Settings, basis: bool, zoom: float) -> Pages:
    offers = [record.offer for record in proposal.records]
    title, sample = tr("Proposal {number}", number=proposal.number), any(one.sample for one in offers)
    footer = f"{title}. {shown(words.SUBJECT_TO_UNDERWRITING)}"
    if sample:
        footer += " " + tr("A product that is marked as a sample is no insurer's offer.")
    pages = Pages(title, footer, settings.paper, zoom=zoom)
    number = tr("Number {number}", number=proposal.number)
    pages.letterhead(settings, tr("Proposal"), [number, *policy.dates(offers)])
    _opening(pages, proposal.title, advice)
    need_section(pages, proposal.options, advice)
    pages.together(partial(options_section, pages, proposal.options, advice))
    pages.together(partial(_recommendation, pages, proposal, advice, settings))
    described: set[str] = set()
    for record, names in _policies(proposal, basis):
        pages.together(partial(_policy, pages, record, names, frozenset(described), basis))
        described.add(record.offer.application.product)
    pages.together(partial(_next_steps, pages, proposal, advice, settings))
    return pages


def _opening(pages: Pages, title: str, advice: Advice) -> None:
    names = [called(one) for one in advice.household.members if one.name.strip()]
    pages.y += 40
    pages.line(title or tr("Your proposal"), Type(22 if len(title) < 60 else 14, bold=True))
    if names:
        pages.paragraph(tr("Prepared for {names}", names=all_of(names)), Type(10.5, MUTED))


def _recommendation(pages: Pages, proposal: SavedProposal, advice: Advice, settings: Settings) -> None:
    if not advice.recommendation:
        return
    if advice.recommended is None:
        pages.heading(tr("Our recommendation"))
    else:
        pages.heading(tr("Our recommendation: {option}", option=proposal.options[advice.recommended].name))
    _own_words(pages, advice.recommendation, Type(10.5))
    if settings.agent:
        pages.paragraph(shown(joined([settings.agent, settings.agency])), QUIET)


def _own_words(pages: Pages, text: str, style: Type) -> None:
    """Draw text that the agent typed, with a paragraph for each line."""
    for paragraph in filter(None, map(str.strip, text.expandtabs(1).splitlines())):
        pages.paragraph(paragraph, style)
        pages.y += 25


def _policies(proposal: SavedProposal, basis: bool) -> Iterator[tuple[Record, list[str]]]:
    """Yield each distinct policy, grouped by person, with the names of the options that include it.

    Policies are the same if they would print the same. Their applications may still differ, as when one
    states a choice that the other leaves to the product.
    """
    found: list[tuple[object, Record, list[str]]] = []
    for option in proposal.options:
        for record in option.records:
            printed = _printed(record, basis)
            if (same := next((one for one in found if one[0] == printed), None)) is None:
                found.append(same := (printed, record, []))
            if option.name not in same[2] and len(proposal.options) > 1:
                same[2].append(option.name)
    people = [*dict.fromkeys(whom(record.offer) for _, record, _ in found)]
    for _, record, names in sorted(found, key=lambda one: people.index(whom(one[1].offer))):
        yield record, names


def _printed(record: Record, basis: bool) -> object:
    """Return all that `_policy` draws from, with the people insured."""
    offer = record.offer
    people = [*map(identity, offer.application.insured)]
    texts = offer.product_name, _facts(record, describe=True, basis=basis), offer.warnings
    return people, texts, offer.years, offer.illustrated, offer.account, offer.renewals


def _facts(record: Record, *, describe: bool, basis: bool) -> list[tuple[str, str]]:
    offer = record.offer
    return [
        *policy.cover_facts(record, describe=describe),
        (tr("Premium"), " ".join([words.premium_sentence(offer), *words.premium_steps(offer)])),
        *_assumed(record),
        *(policy.basis_facts(record) if basis else ()),
    ]


def _policy(pages: Pages, record: Record, options: list[str], described: frozenset[str], basis: bool) -> None:
    """Draw one policy. A product in `described` has been described above, and is not described again."""
    offer = record.offer
    if not described:
        pages.heading(tr("Each policy"), keep=1100)
    pages.y += 60 * (pages.y > 0)
    pages.room(1000)
    pages.rule()
    pages.y += 70
    premium, price = words.each(offer, offer.premium), Type(11, ACCENT, True)
    pages.put(premium, price, 0, pages.y, pages.width, Align.AlignRight)
    title = tr("{name}: {product}", name=whom(offer), product=offer.product_name)
    pages.y += pages.put(title, Type(11, bold=True), 0, pages.y, pages.width - price.width(premium) - 150)
    if options:
        names = all_of(map(quoted, options))
        pages.line(tr("Included in {options}", options=names), SMALL)
    pages.y += 45
    pages.facts(_facts(record, describe=offer.application.product not in described, basis=basis), 1050)
    for warning in words.warnings(offer):
        pages.paragraph(warning, Type(colour=ALERT, bold=True))
    figures = offer.ledger.guaranteed
    varies = len(set(figures.benefit)) > 1 or len(set(figures.premium[: offer.pay_years])) > 1
    if offer.account is not None:
        pages.y += 40
        pages.together(partial(summary_table, pages, offer))
        pages.paragraph(not_guaranteed(offer), STRONG)
        pages.paragraph(tr("Only cover that is guaranteed is counted toward the need."))
        pages.paragraph(tr("Ask for this policy's full illustration before you apply."))
    elif varies or any(figures.cash_value) or any(figures.paid_out) or len(offer.ledger.scales) > 1:
        pages.y += 40
        policy.years_table(pages, offer, policy.milestones(offer))
    if offer.renewals:
        pages.y += 90
        pages.room(900)
        pages.paragraph(tr("If the cover is renewed"), STRONG)
        policy.renewals_table(pages, offer)


def _age(record: Record, at: int) -> str:
    """Give the age that is priced, and how it is counted wherever it may not be the person's own."""
    application, product, age = record.offer.application, record.product, record.offer.insured[at].age
    births = [one.birth_date for one in application.insured] if product else application.birth_dates
    if any(births[at : at + 1]):
        counted = product.age_basis if product else application.age_basis
        if product and product.age_date:
            return tr("Age {age} (as the insurer counts it, on a fixed day of the year)", age=age)
        if counted == "next":
            return tr("Age {age} (age at the next birthday)", age=age)
        if counted != "last":
            return tr("Age {age} (age at the nearest birthday)", age=age)
    return tr("Age {age}", age=age)


def _assumed(record: Record) -> Iterator[tuple[str, str]]:
    """List the age and class that the premium assumes. The health answers behind them are left out."""
    offer, application = record.offer, record.offer.application
    for at, insured in enumerate(offer.insured):
        parts = [_age(record, at)]
        if offer.kind is not None and offer.kind.underwritten:
            person = application.insured[at]
            parts.append(words.class_words(insured.risk_class))
            if insured.estimate:
                parts.append(
                    tr("with an estimated extra premium") if insured.likely_table else tr("as an estimate")
                )
            if person.table_rating or person.flat_extra or person.rate_up:
                parts.append(tr("with the underwriter's extra premium"))
        yield tr("Second person") if at else tr("Priced at"), shown(joined(parts))
    yield from words.parties(offer)


def _next_steps(pages: Pages, proposal: SavedProposal, advice: Advice, settings: Settings) -> None:
    offers = [record.offer for record in proposal.records]
    pages.heading(tr("Next steps"))
    if advice.next_steps:
        _own_words(pages, advice.next_steps, BODY)
    else:
        steps = [
            tr(
                "Tell us what you choose, or what you would change, by {day}. After that, the premiums must"
                " be worked out again.",
                day=min(one.valid_until for one in offers),
            ),
            tr("We complete the applications with you. The insurer may ask for a medical examination."),
            tr("The insurer confirms each premium, which may differ from the one shown here."),
        ]
        pages.facts([(f"{number}.", step) for number, step in enumerate(steps, 1)], 200)
    pages.y += 40
    pages.paragraph(
        tr("You are not covered until a policy is in force. Keep any insurance that you have until then."),
        STRONG,
    )
    if rises := [(one.age_rise.on, one) for one in offers if one.age_rise]:
        day, first = min(rises, key=lambda rise: rise[0])
        pages.paragraph(
            tr(
                "A policy for {name} that starts on or after {day} may cost more because of age.",
                name=whom(first),
                day=day,
            )
        )
    if contact := joined([settings.agent, settings.agency, *settings.contact.splitlines()], " · "):
        pages.paragraph(shown(contact), QUIET)
