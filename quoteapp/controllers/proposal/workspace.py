"""The proposal on show: its entries, each policy's premium or refusal, and saving it."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date
from typing import Any

import msgspec
from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal

from quoteapp.common.errors import InputError
from quoteapp.common.language import shown, tr
from quoteapp.common.messages import message
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.products.catalog import ProductsController
from quoteapp.controllers.proposal import cards, known
from quoteapp.controllers.proposal.needs import Entries, needs_from
from quoteapp.controllers.proposal.plan import ADULTS, CHILDREN, Plan, Policy, plan_of
from quoteapp.controllers.work import WorkController
from quoteapp.quoting.application import CUSTOM, Application, Person
from quoteapp.quoting.offer import Offer
from quoteapp.quoting.proposals.advice import MOST_OPTIONS, Advice, check_texts
from quoteapp.quoting.proposals.file import option_name
from quoteapp.quoting.proposals.members import actual_age, as_member, identity
from quoteapp.quoting.proposals.totals import compared_by_year
from quoteapp.quoting.quotation import quote_application
from quoteapp.quoting.record import freeze
from quoteapp.quoting.sources.source import Quotation
from quoteapp.reports.proposal.words import called, verdict
from quoteapp.storage.book.saved import SavedOption, SavedProposal
from quoteapp.storage.drafts import Drafts
from quoteapp.storage.names import mentions
from quoteapp.storage.quotes.saved import Client

_DRAFT_VERSION = 1


class _Draft(msgspec.Struct, frozen=True):
    """`number` is that of the saved proposal on show."""

    version: int
    plan: Plan
    unsaved: bool
    number: str = ""


class ProposalController(QObject):
    """`changed` follows every edit. `replaced` comes before it when the entries were changed from outside
    the forms that show them.

    While `saved` is set, the figures are that proposal's. The first edit makes a new one at today's rates.
    """

    changed = Signal()
    replaced = Signal()
    most_options = MOST_OPTIONS

    def __init__(
        self, tables: LibraryController, products: ProductsController, work: WorkController, parent: QObject
    ) -> None:
        super().__init__(parent)
        self.tables, self.catalog, self._work = tables, products, work
        self.plan = self._last_saved = Plan()
        self.saved: SavedProposal | None = None
        self.drafts = Drafts(kind="proposal")
        self._prices: dict[bytes, Quotation | InputError] = {}
        tables.changed.connect(self._forget_prices)
        products.changed.connect(self._forget_prices)
        work.erased.connect(self._forget_client)
        self._recover()

    # Editing

    def edit(self, **changes: Any) -> None:
        self.show(replace(self.plan, **changes))

    def show(self, plan: Plan, *, refill: bool = False) -> None:
        if plan != self.plan:
            self.plan, self.saved = plan, None
            if refill:
                self.replaced.emit()
            self.changed.emit()

    def _start(self, plan: Plan, saved: SavedProposal | None = None) -> None:
        self.plan, self._last_saved, self.saved = plan, plan, saved
        self.replaced.emit()
        self.changed.emit()

    def start_afresh(self) -> None:
        self._start(Plan())

    def reopen(self, saved: SavedProposal) -> None:
        self._start(plan_of(saved), saved)

    @property
    def unsaved(self) -> bool:
        return self.plan != self._last_saved

    def rename_option(self, index: int, name: str) -> None:
        self.show(self.plan.named(index, name))

    def add_option(self, copy_of: int | None = None) -> None:
        if len(self.plan.options) < MOST_OPTIONS:
            policies = () if copy_of is None else self.plan.policies(copy_of)
            self.show(self.plan.with_policies(len(self.plan.options), policies))

    def remove_option(self, index: int) -> None:
        options, best = self.plan.options, self.plan.recommended
        best = None if best is None or best == index else best - (best > index)
        left = (*options[:index], *options[index + 1 :]) or Plan().options
        self.show(replace(self.plan, options=left, recommended=best), refill=True)

    def remove_policy(self, index: int, at: int) -> None:
        policies = self.plan.policies(index)
        self.show(self.plan.with_policies(index, (*policies[:at], *policies[at + 1 :])))

    def set_needs(self, place: str, entries: Entries) -> None:
        """Keep an adult's entries. If they were emptied, they do not start from the partner's again."""
        plan = replace(self.plan, needs={at: its for at, its in self.plan.needs.items() if at != place})
        if entries or plan.needs_entries(place):
            plan = replace(plan, needs=plan.needs | {place: entries})
        self.show(plan)

    def start_needs(self, place: str) -> None:
        """Give an adult with no entries the household's figures. Looking never changes a saved proposal."""
        if self.saved is None:
            self.set_needs(place, self.plan.needs_entries(place))

    def destinations(self) -> tuple[dict[int, str], int]:
        """The options to which policies can be added, by index, and the usual one: an empty or a new one."""
        found = dict(enumerate(self.option_names()))
        if len(found) < MOST_OPTIONS:
            found[len(found)] = tr("A new option")
        return found, next((at for at in found if not self.plan.policies(at)), len(found) - 1)

    def is_stranger(self, application: Application) -> bool:
        """Whether the household has members, and none of them is among the insured."""
        people = application.insured
        return bool(self.plan.people and people) and not any(map(self.plan.place_of, people))

    def add_quote(self, application: Application, index: int, needs: Entries | None = None) -> str:
        """Add a quote to an option, with the `needs` of its first insured unless they have some.

        Returns a warning if the household's entries differ from the quote's, and so take their place.
        """
        plan, policy = self._with_known_household(application).enrolled(application)
        if needs and policy.places and (place := policy.places[0]) in ADULTS and not plan.needs.get(place):
            plan = replace(plan, needs=plan.needs | {place: needs})
        self.show(plan.adding(index, policy), refill=True)
        priced, quoted = (
            [replace(as_member(one), name="") for one in its.insured]
            for its in (plan.application(policy), application)
        )
        differs = tr("The policy is priced on the household's details, which differ from those of the quote.")
        return "" if priced == quoted else differs

    def add_options(self, applications: Sequence[Application]) -> None:
        """Make an option of each application, named after its product. Empty options are used first.

        Raises InputError, and changes nothing, if there is no room for them or for their people.
        """
        plan = self._with_known_household(applications[0])
        free = [at for at in range(MOST_OPTIONS) if not plan.policies(at)]
        if len(applications) > len(free):
            raise InputError(message("a proposal has at most {most} options", most=MOST_OPTIONS))
        for at, application in zip(free, applications, strict=False):
            plan, policy = plan.enrolled(application)
            plan, name = plan.with_policies(at, (policy,)), shown(self._title(application.product))
            if not plan.options[at].name and all(one.name != name for one in plan.options):
                plan = plan.named(at, name)
        self.show(plan, refill=True)

    # Known clients

    def known_clients(self) -> dict[str, Client]:
        return known.known_clients(self._work.work)

    def known_state(self) -> str:
        """Return the state in which the client lives, if they are a known client who has one."""
        client = known.known_as(self._work.work, self.plan.people.get(ADULTS[0], Person()))
        return self._work.work.profile(client).state if client else ""

    def use_client(self, client: Client) -> None:
        """Replace the household with this client's. Each policy passes to the member in the same place."""
        self.show(self.plan.with_household(self._work.work.household(client)), refill=True)

    def recognise(self) -> None:
        """Fill the household if all that it has so far is the name of one known client."""
        first = self.plan.people.get(ADULTS[0], Person())
        bare = self.plan.people == {ADULTS[0]: Person(name=first.name)} and not self.plan.typed
        if bare and not self.plan.needs and (client := known.known_as(self._work.work, first)):
            self.use_client(client)

    def _with_known_household(self, application: Application) -> Plan:
        if self.plan.people or not application.insured:
            return self.plan
        client = known.known_as(self._work.work, application.insured[0])
        if client is None or not self._work.work.profile(client).household.adults:
            return self.plan
        return self.plan.with_household(self._work.work.household(client))

    # Figures

    def quotation(self, plan: Plan, policy: Policy) -> Quotation | InputError:
        """Price a policy. Results are cached, so that an edit reprices only the policies that it touches."""
        try:
            application = plan.application(policy)
        except InputError as error:
            return error
        if (key := msgspec.json.encode(application)) not in self._prices:
            if len(self._prices) > 200:
                self._prices.clear()
            try:
                self._prices[key] = quote_application(application, self.catalog.products, self.tables.library)
            except InputError as error:
                self._prices[key] = error
        return self._prices[key]

    def _forget_prices(self) -> None:
        self._prices.clear()
        self.changed.emit()

    def _priced(self, index: int) -> list[Offer | InputError]:
        if self.saved is not None:
            return [*self.saved.options[index].offers]
        found = (self.quotation(self.plan, one) for one in self.plan.policies(index))
        return [one if isinstance(one, InputError) else one.offer for one in found]

    def offers(self, index: int) -> list[Offer]:
        """Return the offers of an option's policies, leaving out any that is refused."""
        return [one for one in self._priced(index) if isinstance(one, Offer)]

    def option_names(self) -> list[str]:
        return [one.name or shown(option_name(at)) for at, one in enumerate(self.plan.options)]

    def members(self) -> dict[str, str]:
        """Each member's name, by place."""
        return {at: called(self.plan.people[at]) for at in (*ADULTS, *CHILDREN) if at in self.plan.people}

    def _title(self, product: str) -> str:
        return tr("Custom") if product == CUSTOM else self.catalog.titles().get(product, product)

    def card(self, index: int) -> cards.OptionCard:
        plan = self.plan
        pairs = zip(plan.policies(index), self._priced(index), strict=True)
        policies = [cards.policy_card(plan, one, priced, self._title) for one, priced in pairs]
        offers, currency = self.offers(index), self.currency()
        verdicts = [
            verdict(offers, plan.people[at], needs, currency) for at, needs in plan.analyses().items()
        ]
        by_year = compared_by_year(map(self.offers, range(len(plan.options))))
        return cards.option_card(policies, offers, verdicts, by_year=by_year)

    def currency(self) -> str:
        """Return the currency of the needs analysis: the saved proposal's, or else the first policy's."""
        offers = (one for index in range(len(self.plan.options)) for one in self.offers(index))
        return self.plan.currency or next((one.currency for one in offers if one.currency), "")

    def birth_errors(self) -> Mapping[str, InputError]:
        found = {}
        for place, person in self.plan.people.items():
            try:
                actual_age(person, date.today())
            except InputError as error:
                found[place] = error
        return found

    # Saving

    @property
    def has_policies(self) -> bool:
        return any(one.policies for one in self.plan.options)

    def problem(self) -> str:
        """What must be put right before the proposal can be saved or printed."""
        plan, names = self.plan, self.option_names()
        for place, name in self.members().items():
            if place in plan.typed or place in self.birth_errors():
                return tr("Check the birth date or age of {name}.", name=name)
            try:
                needs_from(plan.needs.get(place, {}))
            except InputError:
                return tr("Check the needs of {name}.", name=name)
        if len({identity(one) for one in plan.people.values()}) < len(plan.people):
            return tr("Two members of the household cannot be told apart. Give each a name of their own.")
        for index, name in enumerate(names):
            if len(self.offers(index)) < len(plan.policies(index)):
                return tr("A policy in “{option}” has no premium. Change it or remove it.", option=name)
            if names.count(name) > 1:
                return tr("Two options are called “{option}”. Give each a name of its own.", option=name)
        return ""

    def proposal(self) -> SavedProposal:
        """The proposal on show, without its empty options. There must be a policy, and no `problem`."""
        if self.saved is not None:
            return self.saved
        plan, names = self.plan, self.option_names()
        kept = [at for at, one in enumerate(plan.options) if one.policies]
        advice = Advice(
            household=plan.household(),
            currency=plan.currency,
            recommended=next((new for new, old in enumerate(kept) if old == plan.recommended), None),
            recommendation=plan.recommendation.strip(),
            next_steps=plan.next_steps.strip(),
        )
        check_texts(plan.title, advice)
        priced = ([self.quotation(plan, one) for one in plan.policies(at)] for at in kept)
        records = [tuple(freeze(one) for one in its if isinstance(one, Quotation)) for its in priced]
        options = [SavedOption(name=names[at], records=its) for at, its in zip(kept, records, strict=True)]
        return SavedProposal.of(plan.title, options, advice)

    def save(self) -> None:
        """Keep the household with its first member, and save the proposal if it has a policy."""
        if self.saved is not None:
            return
        work, household = self._work.work, self.plan.household()
        proposal = self.proposal() if self.has_policies else None
        first = next(iter(household.members), Person())
        if first.name:
            work.update_profile(Client(first.name, first.birth_date), household=household)
        elif proposal is None:
            raise InputError(message("the household needs a name for its first adult"))
        if proposal is None:
            self._last_saved = self.plan
            self.changed.emit()
        else:
            self.reopen(work.save_proposal(proposal))
        self._work.changed.emit()

    def keep_draft(self) -> None:
        draft = _Draft(_DRAFT_VERSION, self.plan, self.unsaved, self.saved.number if self.saved else "")
        self.drafts.keep(msgspec.json.encode(draft, enc_hook=str).decode())

    def _recover(self) -> None:
        try:
            draft = msgspec.json.decode(self.drafts.recover() or "", type=_Draft)
        except msgspec.DecodeError:
            return
        if draft.version == _DRAFT_VERSION:
            self.plan, self._last_saved = draft.plan, Plan() if draft.unsaved else draft.plan
            if draft.number:
                self._last_saved = Plan()  # If it has been deleted since, these entries are all that is left.
                with suppress(InputError):
                    self.reopen(self._work.work.proposal(draft.number))

    def _forget_client(self, name: str) -> None:
        """Clear the proposal if it names a client who has just been erased."""
        if mentions(msgspec.json.encode(self.plan, enc_hook=str).decode(), name):
            self.start_afresh()
            self._prices.clear()
