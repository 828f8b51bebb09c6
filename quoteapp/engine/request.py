"""A request for a price, as frozen values. docs/scripting.md gives each field's meaning."""

from typing import Literal

from quoteapp.common.value import Value

Kind = Literal["term", "whole_life", "endowment", "pure_endowment", "annuity"]
Law = Literal["de_moivre", "constant_force", "gompertz", "makeham", "weibull"]
Claims = Literal["end_of_year", "end_of_half_year", "end_of_quarter", "end_of_month", "immediate", "mid_year"]
Frequency = Literal[1, 2, 4, 12, "continuous"]
PremiumFrequency = Literal[1, 2, 4, 12, "continuous", "single"]
Fractional = Literal["udd", "constant_force"]
SurrenderMethod = Literal["us_minimum", "reserve_less_charge"]
DividendUse = Literal["cash", "additions", "premiums", "interest"]


class YieldCurve(Value, frozen=True, kw_only=True):
    """One of the two lists, from year 1. The last forward rate, given or implied, goes on."""

    forward: tuple[float, ...] | None = None
    spot: tuple[float, ...] | None = None

    @property
    def rates(self) -> tuple[float, ...]:
        return self.spot or self.forward or ()

    def with_rates(self, rates: tuple[float, ...]) -> "YieldCurve":
        """A curve of the same kind."""
        return YieldCurve(forward=rates) if self.spot is None else YieldCurve(spot=rates)


Interest = float | YieldCurve


class Select(Value, frozen=True, kw_only=True):
    first_age: int
    qx: tuple[tuple[float | None, ...], ...]


class Improvement(Value, frozen=True, kw_only=True):
    scale: str
    issue_year: int
    base_year: int | None = None


class Mortality(Value, frozen=True, kw_only=True):
    """One of: a library table, a file, typed rates or survivors, a law, or a mixture."""

    table: str | None = None
    file: str | None = None
    name: str | None = None
    first_age: int | None = None
    qx: tuple[float, ...] | None = None
    lx: tuple[float, ...] | None = None
    select: Select | None = None
    improvement: Improvement | None = None
    law: Law | None = None
    omega: float | None = None
    alpha: float | None = None
    mu: float | None = None
    a: float | None = None
    b: float | None = None
    c: float | None = None
    k: float | None = None
    n: float | None = None
    mixture: "tuple[MixturePart, ...] | None" = None


class MixturePart(Value, frozen=True, kw_only=True):
    weight: float
    mortality: Mortality


class Life(Value, frozen=True, kw_only=True):
    age: float
    mortality: Mortality
    duration: int = 0
    multiplier: float = 1.0
    age_shift: float = 0.0
    expectancy: float | None = None


def states_expectancy(lives: tuple[Life, ...]) -> bool:
    """Return whether any of the lives is rated by a stated expectation of life."""
    for life in lives:  # noqa: SIM110  (Every price asks this several times, and `any` is slower.)
        if life.expectancy is not None:
            return True
    return False


class Basis(Value, frozen=True, kw_only=True):
    """What differs from the request's own assumptions. `multiplier` multiplies each life's own."""

    interest: Interest | None = None
    mortality: Mortality | None = None
    multiplier: float = 1.0


class Benefit(Value, frozen=True, kw_only=True):
    """`amounts` is the benefit typed year by year, in place of `amount`, `term`, `pattern` and `growth`.

    `survivor_share` is the part of a last-survivor annuity that goes on after the death `reduces_on`.
    """

    kind: Kind = "term"
    amount: float | None = None
    amounts: tuple[float, ...] | None = None
    deferral: int = 0
    term: int | None = None
    pattern: Literal["level", "increasing", "decreasing"] = "level"
    growth: float = 0.0
    claims: Claims = "end_of_year"
    frequency: Frequency = 1
    timing: Literal["due", "arrears"] = "due"
    guarantee: int = 0
    survivor_share: float = 1.0
    reduces_on: Literal["either_life", "first_life"] = "either_life"

    @property
    def years(self) -> int | None:
        """How long the cover lasts; None for life."""
        return self.term if self.amounts is None else len(self.amounts)

    @property
    def end(self) -> int | None:
        """The years from issue until the cover ends; None for life."""
        return None if (years := self.years) is None else self.deferral + years

    @property
    def is_level(self) -> bool:
        """Whether the amount is the same in every year."""
        return self.pattern == "level" and not self.growth and self.amounts is None

    @property
    def matures(self) -> bool:
        """Whether the amount is paid to those alive when the cover ends."""
        return self.kind in ("endowment", "pure_endowment")


class Premium(Value, frozen=True, kw_only=True):
    frequency: PremiumFrequency | None = None
    years: int | None = None
    budget: float | None = None
    pattern: tuple[float, ...] | None = None


class Expenses(Value, frozen=True, kw_only=True):
    """`commission` is a further share of the premiums of year 1, 2, and so on. Its last share goes on."""

    issue: float = 0.0
    issue_per_thousand: float = 0.0
    yearly: float = 0.0
    yearly_per_thousand: float = 0.0
    premium_rate: float = 0.0
    issue_premium_rate: float = 0.0
    commission: tuple[float, ...] = ()
    settlement: float = 0.0
    margin: float = 0.0


class Portfolio(Value, frozen=True, kw_only=True):
    """`fund` is money held at issue for the benefits of all `policies`."""

    confidence: float
    policies: int | None = None
    fund: float | None = None


class Surrender(Value, frozen=True, kw_only=True):
    """`charges` are the shares of the reserve kept back at the end of year 1, 2, and so on; then none is."""

    method: SurrenderMethod = "us_minimum"
    charges: tuple[float, ...] = ()
    basis: Basis | None = None
    allowance: Literal["amount", "average"] = "amount"


class Refund(Value, frozen=True, kw_only=True):
    """Shares of the gross premiums paid so far that are paid back."""

    on_death: float | tuple[float, ...] = 0.0
    on_survival: float = 0.0
    interest: Interest = 0.0
    paid_as: Literal["cash", "instalments"] = "cash"

    @property
    def death_shares(self) -> tuple[float, ...]:
        return self.on_death if isinstance(self.on_death, tuple) else (self.on_death,)


class Bonus(Value, frozen=True, kw_only=True):
    """Reversionary bonuses, and a `terminal` share of them that is added to each claim."""

    rate: float
    method: Literal["simple", "compound"] = "simple"
    vesting: Literal["end", "start"] = "end"
    terminal: float = 0.0
    priced: bool = False


class Dividends(Value, frozen=True, kw_only=True):
    """`interest` is earned by dividends that are left with the insurer; by default it is that of `basis`."""

    basis: Basis = Basis()
    expense_gain: float = 0.0
    use: DividendUse = "cash"
    interest: Interest | None = None


class ProfitTest(Value, frozen=True, kw_only=True):
    basis: Basis = Basis()
    lapses: tuple[float, ...] | None = None
    expenses: float = 1.0
    discount: Interest | None = None
    reserves: Literal["net", "zeroised", "none"] | tuple[float, ...] = "net"
    premium: float | None = None
    target_margin: float | None = None


class Request(Value, frozen=True, kw_only=True):
    lives: tuple[Life, ...]
    interest: Interest
    benefit: Benefit
    premium: Premium = Premium()
    expenses: Expenses = Expenses()
    status: Literal["joint", "last_survivor"] = "joint"
    fractional: Fractional = "udd"
    approximation: Literal["exact", "woolhouse2", "woolhouse3"] = "exact"
    portfolio: Portfolio | None = None
    surrender: Surrender | None = None
    reserve_basis: Basis | None = None
    lapses: tuple[float, ...] = ()
    refund: Refund | None = None
    bonus: Bonus | None = None
    dividends: Dividends | None = None
    profit_test: ProfitTest | None = None

    @property
    def is_plain(self) -> bool:
        """Whether it has level premiums on one basis, and no lapses, refund, participation or profit test.

        A stated expectation of life also makes it not plain.
        """
        return not (
            self.reserve_basis
            or self.lapses
            or self.refund
            or self.bonus
            or self.dividends
            or self.profit_test
            or self.premium.pattern is not None
            or (self.surrender and self.surrender.basis)
            or states_expectancy(self.lives)
        )

    @property
    def bases(self) -> dict[str, Basis]:
        """The bases that are given besides the request's own, by their paths."""
        found = {
            "reserve_basis": self.reserve_basis,
            "surrender.basis": self.surrender.basis if self.surrender else None,
            "dividends.basis": self.dividends.basis if self.dividends else None,
            "profit_test.basis": self.profit_test.basis if self.profit_test else None,
        }
        return {path: basis for path, basis in found.items() if basis is not None}

    @property
    def premium_frequency(self) -> PremiumFrequency:
        """How often premiums are paid, with the default filled in."""
        if self.premium.frequency is not None:
            return self.premium.frequency
        return "single" if self.benefit.kind == "annuity" and not self.benefit.deferral else 1

    @property
    def premium_years(self) -> int | None:
        """For how many years premiums are paid, with the default filled in; None for life."""
        if self.premium_frequency == "single":
            return 1
        if self.premium.years is not None:
            return self.premium.years
        return self.benefit.deferral if self.benefit.kind == "annuity" else self.benefit.end

    @property
    def first_multiple(self) -> float:
        """The first year's premium as a multiple of the premium in the result."""
        return self.premium.pattern[0] if self.premium.pattern else 1.0

    @property
    def instalments(self) -> int:
        """How many instalments make one year's premiums. A single or continuous premium counts as one."""
        return frequency if isinstance(frequency := self.premium_frequency, int) else 1
