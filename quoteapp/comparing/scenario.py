"""A comparison and its scenarios, as frozen values.

A saved comparison leaves out what is at its default, so a default can never be changed.
"""

from collections.abc import Mapping
from operator import attrgetter
from typing import Any, Literal

from msgspec.structs import replace

from quoteapp.common.value import Value
from quoteapp.engine.request import Benefit, Fractional, Interest, Mortality, Surrender
from quoteapp.products.frequencies import Often, Paid, instalments_in_a_year
from quoteapp.products.kinds import WithInputs
from quoteapp.products.model import Lives, Period, Product, Sex
from quoteapp.products.periods import FULL, ONCE
from quoteapp.products.repricing import Experience
from quoteapp.quoting.accounts.plan import USUAL_PLAN, Plan
from quoteapp.quoting.application import NO_RIDERS, ChosenRiders
from quoteapp.quoting.pricing_terms import PricingTerms

PEOPLE = ("first", "second")
AND = " & "


class Insured(Value, frozen=True, kw_only=True):
    """Without a `risk_class` the standard class applies.

    Without a table or a multiple, the class's own do.
    """

    age: float = 35
    sex: Sex = "male"
    tobacco: bool = False
    risk_class: str | None = None
    table_rating: str | None = None
    flat_extra: float = 0.0
    flat_extra_years: int | None = None
    rate_up: float = 0.0
    duration: int = 0
    mortality: Mortality | None = None
    multiplier: float | None = None
    sickness_multiplier: float | None = None
    expectancy: float | None = None


class Costs(Value, frozen=True, kw_only=True):
    """A cost that is None is the product's own, or 0 for Custom."""

    issue: float | None = None
    issue_per_thousand: float | None = None
    yearly: float | None = None
    yearly_per_thousand: float | None = None
    premium_rate: float | None = None
    issue_premium_rate: float | None = None
    settlement: float | None = None
    commission: tuple[float, ...] | None = None
    margin: float | None = None


class Inputs(WithInputs, frozen=True, kw_only=True):
    """All that sets a premium. Products and Custom share one shape, so that any two can be mixed.

    Without a `product` the contract is Custom, and the fields from `benefit` on describe it. `benefit`
    has no amount or term, and its `amounts` give only the shape of the cover.
    """

    product: Product | None = None
    first: Insured = Insured()
    second: Insured = Insured(sex="female")
    amount: float
    term: Period | None = None
    pay: Period = FULL
    frequency: Often | Literal["continuous"] = 1
    riders: ChosenRiders = NO_RIDERS
    plan: Plan = USUAL_PLAN
    interest: Interest | None = None
    costs: Costs = Costs()
    benefit: Benefit = Benefit()
    lives: Lives = "single"
    fractional: Fractional = "udd"
    approximation: Literal["exact", "woolhouse2", "woolhouse3"] = "exact"
    surrender: Surrender | None = None
    pricing: PricingTerms = PricingTerms()
    custom_currency: str = ""

    @property
    def people(self) -> tuple[str, ...]:
        """The names of the fields that hold the insured: `first`, and `second` for two lives."""
        lives = self.product.cover.lives if self.product else self.lives
        return PEOPLE[: 1 if lives == "single" else 2]

    @property
    def paid(self) -> Paid:
        return "single" if self.pay == ONCE else self.frequency

    @property
    def instalments(self) -> int:
        return instalments_in_a_year(self.paid)

    @property
    def currency(self) -> str:
        return self.product.currency if self.product else self.custom_currency

    def get(self, key: str) -> Any:
        """`key` is a field's path, such as `first.age`."""
        return attrgetter(key)(self)

    def changed(self, values: Mapping[str, Any]) -> "Inputs":
        fields: dict[str, Any] = {}
        for key, value in values.items():
            outer, _, inner = key.partition(".")
            fields[outer] = replace(fields.get(outer, self.get(outer)), **{inner: value}) if inner else value
        return replace(self, **fields)


class Verdict(Value, frozen=True, kw_only=True):
    """The outcome of one person's health sheet: a referral, or the name of the class that it suggests."""

    refer: bool = False
    suggested: str = ""
    estimate: bool = False


class Client(Value, frozen=True, kw_only=True):
    """Whom a scenario is for. Nothing here sets a premium. `verdicts` are in the order of the insured."""

    names: tuple[str, ...] = ()
    verdicts: tuple[Verdict, ...] = ()

    @property
    def name(self) -> str:
        return AND.join(self.names)


class Scenario(Value, frozen=True, kw_only=True):
    """`slot` fixes its number, colour and line style, and does not change when others are removed."""

    slot: int
    name: str = ""
    inputs: Inputs
    client: Client = Client()


class Shifts(Value, frozen=True, kw_only=True):
    """How far the tornado moves each assumption, and the heat map's two inputs."""

    mortality: float = 0.1
    interest: float = 0.01
    expenses: float = 0.1
    across: str = "first.age"
    down: str = "first.table_rating"


class Comparison(Value, frozen=True, kw_only=True):
    """`baseline` is a scenario's slot."""

    scenarios: tuple[Scenario, ...] = ()
    baseline: int = 0
    shifts: Shifts = Shifts()
    experience: Experience = Experience()

    def scenario(self, slot: int) -> Scenario:
        return next(one for one in self.scenarios if one.slot == slot)

    @property
    def base(self) -> Scenario:
        return self.scenario(self.baseline)

    @property
    def clients(self) -> list[str]:
        """The name of each client, once."""
        return list(dict.fromkeys(name for one in self.scenarios for name in one.client.names))

    @property
    def has_samples(self) -> bool:
        return any(one.inputs.product and one.inputs.product.sample for one in self.scenarios)


def same_money(one: Inputs, other: Inputs) -> bool:
    """Return whether two scenarios share a currency. A Custom one that names none matches any."""
    return len({one.currency, other.currency} - {""}) < 2
