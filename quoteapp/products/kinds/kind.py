"""What every kind of cover declares. docs/architecture.md has the recipe for adding one."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal

from msgspec import Struct

from quoteapp.common.fields import Field
from quoteapp.common.messages import Message, Money, joined, message, message_n
from quoteapp.engine.request import Benefit, SurrenderMethod

if TYPE_CHECKING:
    from quoteapp.products.model import Cover

COVER_RIDERS = ("accidental_death", "spouse_term", "child_term", "waiver")
"""The riders that go with any cover that pays on death."""


class Policy(Struct, frozen=True):
    """One policy of a kind. `term` is None for life, and `inputs` has the values of the kind's inputs.

    `start_year` is given where `age` is not the person's own, so that a year is named in its place.
    """

    cover: "Cover"
    amount: float
    term: int | None
    age: float
    currency: str
    inputs: Mapping[str, Any]
    start_year: int | None = None

    @property
    def money(self) -> Money:
        return Money(self.amount, self.currency, round=True)

    @property
    def end_age(self) -> float:
        """The first life's age when the term ends."""
        return self.age + (self.term or 0)

    @property
    def lasting(self) -> Message:
        """How long the cover lasts, such as "for 20 years, to age 55, on the first death"."""
        if self.term is None:
            length = message("for life")
        elif self.cover.lives == "single" and self.start_year:
            length = message_n(
                "for {count} year, until {year}",
                "for {count} years, until {year}",
                self.term,
                year=self.start_year + self.term,
            )
        elif self.cover.lives == "single":
            length = message_n(
                "for {count} year, to age {age}",
                "for {count} years, to age {age}",
                self.term,
                age=self.end_age,
            )
        else:
            length = message_n("for {count} year", "for {count} years", self.term)
        return joined([length, self.which_death])

    @property
    def which_death(self) -> str:
        deaths = {"first_death": message("on the first death"), "last_death": message("on the second death")}
        return deaths.get(self.cover.lives, "")


class Kind:
    """The defaults are those of a level sum that is paid on death within a term."""

    key: str
    """As product files spell it."""
    name: Message
    summary = message("Life insurance that pays on death within the term.")
    """Describes a product on one life that has no description of its own."""
    plan_names = ""
    """A pattern for what a census may call a plan of this kind, in small letters."""
    amount_label = message("Amount")
    benefit_label = message("Cover")
    """Heads the first line of the premium, and the ledger's column of benefits."""
    purpose = "life"
    """Amounts mean the same, and can be compared, among kinds with one purpose."""
    term: Literal["cover", "none", "wait"] = "cover"
    """Whether a term is how long the cover lasts, is not taken, or is an optional wait for the benefit."""
    inputs: tuple[Field, ...] = ()
    """What an application must give besides the usual. Each becomes a field of an application."""
    settings: tuple[str, ...] = ("claims",)
    """The fields of a product's `[cover]` that play a part."""
    sickness: Literal["lump_sum", "income"] | None = None
    """Cover for sickness is priced on a Markov model, and has no `benefit`."""
    level = True
    """Whether the amount is what is paid, whenever the claim comes."""
    pays_income = False
    """Whether the amount is a yearly income."""
    saves = False
    """Whether much of the premium is saved."""
    participates = False
    """Whether it can have bonuses or dividends."""
    matures = False
    """Whether the amount is paid to whoever is alive at the end of the term."""
    has_account = False
    """Whether premiums are flexible and go into an account. Such a product has no rates."""
    indexed = False
    """Whether the account's credit follows an index."""
    in_funds = False
    """Whether the account can fall with a fund, so that no value is guaranteed."""
    underwritten = True
    riders: tuple[str, ...] = COVER_RIDERS
    cash_value_methods: tuple[SurrenderMethod, ...] = ("us_minimum", "reserve_less_charge")

    def inputs_of(self, cover: "Cover") -> tuple[Field, ...]:
        """Return those of `inputs` that a product asks for, with the choices that it offers."""
        return self.inputs

    def benefit(self, policy: Policy, interest: float) -> Benefit:
        """Return the benefit that the engine prices."""
        return Benefit(amount=policy.amount, term=policy.term, claims=policy.cover.claims)

    def benefits_by_year(self, policy: Policy, years: int) -> list[float]:
        """Return the ledger's column of benefits for the first `years` policy years."""
        return [policy.amount] * years

    def describe(self, policy: Policy) -> Message:
        """Say what the premium buys, such as "$250,000 for 20 years, to age 55"."""
        return message("{amount} {lasting}", amount=policy.money, lasting=policy.lasting)

    def describe_briefly(self, term: int | None) -> Message:
        """Describe the cover without its amount, for a list of products."""
        if term is None:
            return message("For life")
        return message_n("For {count} year", "For {count} years", term)
