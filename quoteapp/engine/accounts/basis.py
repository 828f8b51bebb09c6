"""Turns a request into what the roll-forward takes: its rules, its plan and each scale's rates by year."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from quoteapp.actuarial.accounts.endowment import Endowment
from quoteapp.actuarial.accounts.roll import Opening, Plan, Rates, Rules
from quoteapp.actuarial.arrays import Floats, by_year, ratio
from quoteapp.actuarial.lifetime import Lifetime, TableLifetime
from quoteapp.common.errors import inside
from quoteapp.engine.accounts.request import AccountRequest, Scale, ScaleName
from quoteapp.engine.accounts.tax_rates import floor_rates
from quoteapp.engine.lives import lifetime
from quoteapp.engine.request import Life
from quoteapp.library.catalog import Library

# The applicable percentages of 26 U.S.C. 7702(d)(2).
_CORRIDOR_AGES = (40, 45, 50, 55, 60, 65, 70, 75, 90, 95)
_CORRIDOR = (2.5, 2.15, 1.85, 1.5, 1.3, 1.2, 1.15, 1.05, 1.05, 1.0)
_EACH_TABLE = 0.25


class Terms(NamedTuple):
    """A scale's terms by year. The midpoint averages these. `coi` is for a step, and the rest are yearly."""

    coi: Floats
    index_credit: Floats
    premium_load: Floats
    allocation: Floats
    spread: Floats
    policy_fee: Floats
    per_thousand: Floats
    interest: Floats
    fund_charge: Floats
    loan_rate: Floats
    loan_credit: Floats

    @property
    def invested(self) -> Floats:
        return (1 - self.premium_load) * self.allocation * (1 - self.spread)


def rules_of(request: AccountRequest) -> Rules:
    contract = request.contract
    return Rules(
        steps=request.steps,
        frequency=request.frequency,
        increasing=request.option == "increasing",
        at_risk=request.at_risk,
        segments=contract.index_segments and request.steps == 12,
        limit_draws=contract.limit_draws,
        lapse_on_surrender_value=contract.lapse_on == "surrender_value",
        no_lapse=contract.no_lapse_premium is not None,
        grace=contract.grace_months > 0,
    )


def plan_of(request: AccountRequest) -> Plan:
    contract = request.contract
    no_lapse = by_year(contract.no_lapse_premium or 0.0, request.years)
    no_lapse[contract.no_lapse_years or request.years :] = 0
    given = (
        request.premium or 0.0,
        request.withdrawals,
        request.loans,
        request.amount_changes,
        request.surrender_charge,
        request.surrender_rate,
    )
    return Plan._make([*(by_year(one, request.years) for one in given), no_lapse])


def opening_of(request: AccountRequest) -> Opening:
    return Opening(float(request.amount), float(request.opening_value), float(request.opening_loan))


def basis_key(request: AccountRequest) -> tuple[object, ...]:
    """Return all that `Basis` reads of a request. Policies that differ only in money can share a basis."""
    return (
        (request.lives, request.years, request.steps, request.current, request.guaranteed, request.tax),
        (request.corridor, request.at_risk, request.coi_discount, request.monthly_q, request.coi_cap),
        (request.table_rating, request.flat_extra, request.contract.highest_index_credit),
    )


class Basis:
    """The rates of a valid request. They run to maturity, or to the tax limits' maturity if that is later."""

    def __init__(self, request: AccountRequest, library: Library) -> None:
        self._request, insured = request, request.lives[0]
        self.tax_years = request.tax.maturity_age - insured.age if request.tax else 0
        self._years = max(request.years, self.tax_years)
        self.life: Lifetime | None = None
        if insured.mortality is not None:
            life = Life(
                age=insured.age,
                mortality=insured.mortality,
                duration=insured.duration,
                multiplier=insured.multiplier,
                age_shift=insured.age_shift,
            )
            with inside("lives[0]"):
                self.life = lifetime(life, library)
        self.terms: dict[ScaleName, Terms] = {"current": self._terms(request.current)}
        if request.guaranteed is not None:
            self.terms["guaranteed"] = self._terms(request.guaranteed)
            pairs = zip(self.terms["current"], self.terms["guaranteed"], strict=True)
            self.terms["midpoint"] = Terms(*((one + other) / 2 for one, other in pairs))
        self._rates: dict[ScaleName, Rates] = {}

    def rates(self, scale: ScaleName) -> Rates:
        if scale not in self._rates:
            request, terms, step = self._request, self.terms[scale], 1 / self._request.steps
            rates = Rates(
                invested=terms.invested,
                policy_fee=terms.policy_fee,
                per_thousand=terms.per_thousand,
                coi=terms.coi,
                discount=(1 + by_year(request.coi_discount, self._years)) ** -step,
                corridor=self._corridor,
                growth=(1 + terms.interest) ** step,
                index_credit=terms.index_credit,
                fund_charge=terms.fund_charge / request.steps,
                loan_growth=(1 + terms.loan_rate) ** step,
                loaned_growth=(1 + terms.loan_credit) ** step,
            )
            self._rates[scale] = Rates(*(column[: request.years] for column in rates))
        return self._rates[scale]

    @cached_property
    def tax_rates(self) -> tuple[float, float]:
        """The interest rates for the level and the single premium limits.

        Where they follow from the year of issue, neither is below the guaranteed rate.
        """
        tax, guaranteed = self._request.tax, self._request.guaranteed
        assert tax is not None
        if tax.issue_year is None:
            return tax.level_rate or 0.0, tax.single_rate or 0.0
        with inside("tax.issue_year"):
            floors = floor_rates(tax.issue_year)
        promised = 0.0
        if guaranteed is not None:
            interest, floor = self.terms["guaranteed"].interest, by_year(guaranteed.floor, self._years)
            promised = float((interest + floor + interest * floor).max())
        return max(floors.level_rate, promised), max(floors.single_rate, promised)

    def endowment(self, interest: float) -> Endowment:
        coi = self.terms.get("guaranteed", self.terms["current"]).coi[: self.tax_years]
        deaths = np.minimum(coi, 1) if self._request.at_risk == "end" else coi / (1 + coi)
        return Endowment.of(deaths, self._request.steps, interest)

    def index_credit(self, scale: Scale) -> Floats:
        """Return each year's index credit, before the limit on illustrated rates is applied."""
        years = self._years
        credit = by_year(scale.participation, years) * by_year(scale.index_return, years)
        credit = np.maximum(credit, by_year(scale.floor, years))
        return credit if scale.cap is None else np.minimum(credit, by_year(scale.cap, years))

    def _terms(self, scale: Scale) -> Terms:
        request, years = self._request, self._years
        rate = self._death_rates if scale.coi is None else by_year(scale.coi, years) / request.steps
        rate = np.minimum(rate * (1 + _EACH_TABLE * request.table_rating), request.coi_cap)
        coi = by_year(scale.coi_share, years) * rate + by_year(request.flat_extra, years) / (
            1000 * request.steps
        )
        credit = self.index_credit(scale)
        if request.contract.highest_index_credit is not None:
            credit = np.minimum(credit, request.contract.highest_index_credit)
        return Terms(coi, credit, *(by_year(getattr(scale, name), years) for name in Terms._fields[2:]))

    @cached_property
    def _death_rates(self) -> Floats:
        """The death rate for one step in each year, from the life's yearly q."""
        request, life = self._request, self.life
        assert life is not None
        if isinstance(life, TableLifetime) and not life.age % 1:
            yearly = by_year(life.rates, self._years)  # The last rate is 1.
        else:
            alive = life.yearly_survival(self._years)
            yearly = np.clip(1 - ratio(alive[1:], alive[:-1]), 0, 1)
        if request.steps == 1 or request.monthly_q == "twelfth":
            return yearly / request.steps
        with np.errstate(divide="ignore"):
            force = -np.log1p(-yearly) / 12
        monthly: Floats = -np.expm1(-force) if request.monthly_q == "compound" else np.expm1(force)
        return monthly

    @cached_property
    def _corridor(self) -> Floats:
        request = self._request
        if request.corridor == "statutory":
            ages = request.lives[0].age + np.arange(request.years)
            return np.asarray(np.interp(ages, _CORRIDOR_AGES, _CORRIDOR))
        if request.corridor == "cvat":
            return 1 / by_year(self.endowment(self.tax_rates[0]).net_single(), request.years)
        return by_year(request.corridor, request.years)
