"""A product, as its file gives it. docs/products.md has each field's meaning.

Files and saved quotes leave out what is at its default, so a default can never be changed.
"""

from collections.abc import Mapping
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from msgspec.structs import replace

from quoteapp.common.dates import AgeBasis
from quoteapp.common.fields import Field
from quoteapp.common.messages import message
from quoteapp.common.money import Step
from quoteapp.common.value import Value
from quoteapp.engine.request import Bonus, Claims, DividendUse, Interest, Mortality, SurrenderMethod
from quoteapp.products.account import Account
from quoteapp.products.bundled import product_text
from quoteapp.products.card import Card
from quoteapp.products.class_names import usual_class
from quoteapp.products.frequencies import FREQUENCIES, INSTALMENTS, Often
from quoteapp.products.kinds import DIVIDEND_USE, KINDS, WithInputs
from quoteapp.products.kinds.kind import Kind
from quoteapp.products.repricing import Repricing
from quoteapp.products.riders import Riders
from quoteapp.products.underwriting import Guide, Limits

VERSION = 1
OLDEST = 130
if TYPE_CHECKING:
    CoverKind = str
else:
    CoverKind = Literal[tuple(KINDS)]
Lives = Literal["single", "first_death", "last_death"]
Sex = Literal["male", "female"]
Period = int | str
"""Whole years or "to 65"; premiums may also be paid for the "full" period, or "once"."""
SEXES: tuple[Sex, ...] = ("male", "female")


class Cover(Value, frozen=True, kw_only=True):
    """A kind's `settings` name the fields after `lives` that play a part in it."""

    kind: CoverKind = "term"
    lives: Lives = "single"
    claims: Claims = "end_of_year"
    income_frequency: Literal[1, 2, 4, 12] = 12
    timing: Literal["due", "arrears"] = "arrears"
    guarantee: int = 0
    other_guarantees: tuple[int, ...] = ()
    joint_life: bool = False
    least_income_years: int = 0
    waiting_days: tuple[int, ...] = ()
    benefit_years: tuple[int | Literal["full"], ...] = ()


class AgeShare(Value, frozen=True, kw_only=True):
    age: int
    share: float


class Stage(Value, frozen=True, kw_only=True):
    year: int
    share: float


class Benefits(Value, frozen=True, kw_only=True):
    """How the benefit differs from the amount insured.

    In the first years a claim pays the `graded` shares, or `graded_refund` times the premiums so far if that
    is more. Each of `by_age` holds from its age on. `stages` are paid at the end of their years to those
    alive, and a payment at maturity is what is left.
    """

    graded: tuple[float, ...] = ()
    graded_refund: float = 0.0
    by_age: tuple[AgeShare, ...] = ()
    escalation: float = 0.0
    stages: tuple[Stage, ...] = ()


class Salary(Value, frozen=True, kw_only=True):
    """The amount is a multiple of the salary, rounded up to `round_to`, and then `plus`.

    With `round_first`, the salary is rounded before it is multiplied.
    """

    multiples: tuple[float, ...] = (1,)
    round_to: float = 1000
    round_first: bool = False
    plus: float = 0.0


class Renewal(Value, frozen=True, kw_only=True):
    """Cover may go on after its term, up to `to_age`, for `years` at a time or else for the same term."""

    to_age: int
    years: int | None = None


class Conversion(Value, frozen=True, kw_only=True):
    """Cover may become permanent until the earliest of these and the end of the term."""

    by_age: int | None = None
    within_years: int | None = None


class Insurer(Value, frozen=True, kw_only=True):
    """`logo` is a PNG or JPEG picture in base 64. `rating` is of financial strength, such as A+."""

    name: str = ""
    logo: str = ""
    rating: str = ""
    rated_by: str = ""


class Eligibility(Value, frozen=True, kw_only=True):
    min_age: int = 18
    max_age: int = 75
    max_end_age: int | None = None
    min_amount: float = 1000
    max_amount: float = 10_000_000
    usual_amount: float = 100_000
    amount_step: float = 1000
    amount_multiple: float | None = None
    terms: tuple[Period, ...] = ()
    usual_term: Period | None = None
    pay: tuple[Period, ...] = ("full",)


class RiskClass(Value, frozen=True, kw_only=True):
    """`male` and `female` are ids of tables. A class without `tobacco` is open to smokers and non-smokers."""

    name: str
    tobacco: bool | None = None
    male: str | None = None
    female: str | None = None
    multiplier: float = 1.0
    sickness_multiplier: float = 1.0
    limits: Limits = Limits()


class Sickness(Value, frozen=True, kw_only=True):
    """The forces of falling ill and of recovering, and the multiple of the table's mortality for the sick."""

    onset: Mortality
    recovery: Mortality | None = None
    death_multiplier: float = 1.0


class Reserves(Value, frozen=True, kw_only=True):
    """How the reserve basis differs from the pricing basis.

    `multiplier` applies on top of the class's own.
    """

    interest: Interest | None = None
    multiplier: float = 1.0


class Refunds(Value, frozen=True, kw_only=True):
    """The shares of the yearly premiums that are refunded. The last share on death holds for later years."""

    on_death: tuple[float, ...] = ()
    on_survival: float = 0.0
    interest: Interest = 0.0
    paid_as: Literal["cash", "instalments"] = "cash"


class DividendScale(Value, frozen=True, kw_only=True):
    """The experience that today's dividends assume. The first of the `uses` is the usual one."""

    interest: Interest
    multiplier: float = 1.0
    per_thousand: float = 0.0
    left_at: Interest | None = None
    uses: tuple[DividendUse, ...] = ("additions", "cash", "premiums", "interest")


class Basis(Value, frozen=True, kw_only=True):
    """Costs for each policy are spread over the usual amount, so that a rate per 1,000 suits any amount.

    A policy with fewer years of premiums than `commission_years` earns that much less in its first year.
    """

    interest: Interest
    issue: float = 0.0
    issue_per_thousand: float = 0.0
    yearly: float = 0.0
    yearly_per_thousand: float = 0.0
    premium_rate: float = 0.0
    settlement: float = 0.0
    commission: tuple[float, ...] = ()
    commission_years: int | None = None
    margin: float = 0.0
    sickness: Sickness | None = None
    lapses: tuple[float, ...] = ()
    premium_pattern: tuple[float, ...] = ()
    reserves: Reserves | None = None
    refund: Refunds | None = None
    repricing: Repricing | None = None


class CashValues(Value, frozen=True, kw_only=True):
    """How cash values are worked out. The interest defaults to the basis's, and the tables to the class's.

    Any `single_charges` replace the `charges` where premiums are paid for `single_years` or fewer.
    """

    method: SurrenderMethod = "us_minimum"
    charges: tuple[float, ...] = ()
    single_charges: tuple[float, ...] = ()
    single_years: int = 1
    extended_term: bool = True
    interest: Interest | None = None
    male: str | None = None
    female: str | None = None

    def charges_for(self, pay_years: int | None) -> tuple[float, ...]:
        short = pay_years is not None and pay_years <= self.single_years
        return self.single_charges if short and self.single_charges else self.charges


class CardRates(WithInputs, frozen=True, kw_only=True):
    """A card's figures at ages from `first_age`. A dimension that is left out does not affect them.

    A `premium` figure is one instalment, at `frequency`, for `per` of cover, for amounts from `band` up to
    the next band; with an `amount`, it is the whole instalment for just that amount. A `benefit` figure is
    the cover, or one payment of income, that an instalment of `per` buys. `year` is a cash value's.
    """

    sex: Sex | None = None
    tobacco: bool | None = None
    risk_class: str | None = None
    term: Period | None = None
    pay: Period | None = None
    frequency: Often = 1
    band: float = 0
    amount: float | None = None
    year: int | None = None
    figure: Literal["premium", "benefit"] = "premium"
    per: float = 1000
    first_age: int
    rates: tuple[float, ...]

    @property
    def column(self) -> "CardRates":
        """The run without its ages and rates, which is the same for all runs of one column of the card."""
        return replace(self, first_age=0, rates=())

    @property
    def place(self) -> tuple[object, ...]:
        """Runs that differ in this never apply to the same case."""
        return self.band, self.amount, self.frequency, self.year


CARDS = ("rate_card", "renewal_card", "guaranteed_card", "spouse_card", "cash_value_card")
"""The fields of a product that hold a card."""


class KeptLayout(Value, frozen=True, kw_only=True):
    """The layout by which one `card` was imported, and an `outline` of the file's words. Both are JSON."""

    card: str = "rate_card"
    layout: str
    outline: str = ""


class Rebate(Value, frozen=True, kw_only=True):
    """A reduction for amounts from `amount`: a `share` of the cover's premium, a sum per 1,000, or `money`.

    The sums are for a year. A rebate with a `frequency` applies only to premiums paid that often, and its
    sums are for each instalment. Of the rebates with one frequency, the highest amount reached counts.
    """

    amount: float = 0
    frequency: Often | None = None
    share: float = 0.0
    per_thousand: float = 0.0
    money: float = 0.0


class FlatCharge(Value, frozen=True, kw_only=True):
    """`money` each year, or with `once` in the first year only, on a line of its own."""

    name: str
    money: float
    once: bool = False


class Tax(Value, frozen=True, kw_only=True):
    """A `share` of the premium, on a line of its own. `later_share` takes its place after the first year."""

    name: str
    share: float
    later_share: float | None = None


class Band(Value, frozen=True, kw_only=True):
    amount: float
    discount: float


class Charges(Value, frozen=True, kw_only=True, dict=True):
    """A frequency without a modal factor is not offered."""

    policy_fee: float = 0.0
    minimum_premium: float = 0.0
    half_yearly: float | None = None
    quarterly: float | None = None
    monthly: float | None = None
    twice_monthly: float | None = None
    biweekly: float | None = None
    weekly: float | None = None
    rating_on: Literal["premium", "mortality", "none"] = "premium"
    bands: tuple[Band, ...] = ()
    rebates: tuple[Rebate, ...] = ()
    flat: tuple[FlatCharge, ...] = ()
    taxes: tuple[Tax, ...] = ()

    @cached_property
    def modal_factors(self) -> dict[Often, float]:
        factors = {count: getattr(self, FREQUENCIES[count].factor, 1.0) for count in INSTALMENTS}
        return {count: factor for count, factor in factors.items() if factor is not None}


class Rounding(Value, frozen=True, kw_only=True):
    """The rounding steps, in the order in which they apply. Without a step, a rate is not rounded."""

    rate: Step | None = None
    line: Step = Step()
    yearly: Step = Step()
    instalment: Step = Step()


class Product(Value, frozen=True, kw_only=True, dict=True):
    """The rates are the `rate_card`'s if there is one, or else the `basis`'s. The best class comes first.

    With `ages` attained, the premium follows the client's age along the card. `age_date`, such as "01-01",
    is the day of the year on which ages are taken.
    """

    version: int
    name: str
    description: str = ""
    sample: bool = False
    insurer: Insurer = Insurer()
    form_number: str = ""
    sold_in: tuple[str, ...] = ()
    rates_from: date | None = None
    rates_until: date | None = None
    source: str = ""
    currency: str = "USD"
    age_basis: AgeBasis = "nearest"
    age_date: str | None = None
    ages: Literal["issue", "attained"] = "issue"
    unisex: bool = False
    male_share: float = 0.5
    valid_days: int = 30
    cover: Cover = Cover()
    benefits: Benefits = Benefits()
    eligibility: Eligibility = Eligibility()
    salary: Salary | None = None
    renewal: Renewal | None = None
    conversion: Conversion | None = None
    charges: Charges = Charges()
    rounding: Rounding = Rounding()
    basis: Basis | None = None
    surrender: CashValues | None = None
    bonus: Bonus | None = None
    dividends: DividendScale | None = None
    account: Account | None = None
    riders: Riders = Riders()
    guide: Guide | None = None
    classes: tuple[RiskClass, ...]
    rate_card: tuple[CardRates, ...] = ()
    renewal_card: tuple[CardRates, ...] = ()
    guaranteed_card: tuple[CardRates, ...] = ()
    spouse_card: tuple[CardRates, ...] = ()
    cash_value_card: tuple[CardRates, ...] = ()
    card_layouts: tuple[KeptLayout, ...] = ()

    @property
    def title(self) -> str:
        """The name as it is shown: a sample always says so."""
        name = self.text(self.name)
        return message("{name} (sample)", name=name) if self.sample else name

    @property
    def about(self) -> str:
        """The description, or else its kind's. On two lives, the cover's own words say which death counts."""
        if self.description.strip() or self.cover.lives != "single":
            return self.text(self.description)
        return self.kind.summary

    def text(self, text: str) -> str:
        """Mark a text of the product, such as its description, for translation if the product is bundled."""
        return product_text(self.name, self.description, text)

    def class_text(self, name: str) -> str:
        """Mark a class's name for translation if it is a usual one, or the product is bundled."""
        return usual_class(self.text(name))

    def same_insurer(self, other: "Product") -> bool:
        """Products that name no insurer may be anyone's, except that the samples belong together."""
        name = self.insurer.name.strip().casefold()
        return name == other.insurer.name.strip().casefold() and (
            bool(name) or (self.sample and other.sample)
        )

    def has_expired(self, on: date) -> bool:
        return self.rates_until is not None and on > self.rates_until

    @property
    def life_count(self) -> int:
        return 1 if self.cover.lives == "single" else 2

    def for_people(self, count: int) -> "Product":
        """Return the product as it is sold to this many people. Only joint life makes a difference."""
        if not self.cover.joint_life or count not in (1, 2) or count == self.life_count:
            return self
        return self._other_form

    @cached_property
    def _other_form(self) -> "Product":
        lives = "last_death" if self.life_count == 1 else "single"
        return replace(self, cover=replace(self.cover, lives=lives))

    @property
    def kind(self) -> Kind:
        return KINDS[self.cover.kind]

    @cached_property
    def inputs(self) -> dict[str, Field]:
        """The extra fields, such as a loan's interest, that an application for this product has, by key."""
        fields = self.kind.inputs_of(self.cover)
        if self.dividends is not None and (uses := self.dividends.uses):
            fields += (
                DIVIDEND_USE.but(choices={use: DIVIDEND_USE.choices[use] for use in uses}, usual=uses[0]),
            )
        return {field.key: field for field in fields}

    def usual_inputs(self, given: Mapping[str, Any] | None = None) -> dict[str, Any]:
        """Return each of `inputs` at its given value if the product offers that, or else at its usual one."""
        found = {key: (given or {}).get(key) for key in self.inputs}
        return {
            key: field.usual
            if found[key] is None or (field.choices and found[key] not in field.choices)
            else found[key]
            for key, field in self.inputs.items()
        }

    @cached_property
    def cards(self) -> dict[str, Card]:
        return {name: Card(getattr(self, name)) for name in CARDS}

    @cached_property
    def frequencies(self) -> tuple[Often, ...]:
        """The premium frequencies on offer: those on the rate card, and those that have a modal factor."""
        if self.account is not None:
            return 1, 12
        printed = self.cards["rate_card"].frequencies or {1}
        factored = self.charges.modal_factors if 1 in printed else {}
        return tuple(count for count in INSTALMENTS if count in printed or count in factored)

    @property
    def listed_amounts(self) -> tuple[float, ...]:
        """The only amounts that are sold, where the card gives whole premiums; otherwise empty."""
        return self.cards["rate_card"].listed_amounts

    @property
    def beyond_basis(self) -> bool:
        """Whether the premiums or benefits follow a pattern that needs a rate card, as no basis values it."""
        rules = self.benefits
        return self.ages == "attained" or bool(rules.graded or rules.by_age or rules.stages)

    @property
    def uses_tables(self) -> bool:
        """Whether each class needs its mortality tables."""
        return self.basis is not None or self.account is not None

    @property
    def takes_ratings(self) -> bool:
        return self.kind.underwritten and self.charges.rating_on != "none"

    @property
    def asks_tobacco(self) -> bool:
        return any(one.tobacco is not None for one in self.classes) or self.cards["rate_card"].by_tobacco
