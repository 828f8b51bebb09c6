"""Prices a request in full."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from msgspec import Struct, structs

from quoteapp.actuarial.lifetime import Lifetime
from quoteapp.common.errors import inside
from quoteapp.common.messages import message
from quoteapp.engine.assumptions import Assumptions
from quoteapp.engine.balancing import balance, needs_balancing
from quoteapp.engine.bases import RESERVES, SURRENDER, Bases, NetValues, contract_on, load_bases, on_basis
from quoteapp.engine.contract import Contract, build_contract
from quoteapp.engine.lives import LoadedMortality, lifetime_on, load_mortality
from quoteapp.engine.participation import illustrate
from quoteapp.engine.premiums import Premiums, solve_premiums, too_large
from quoteapp.engine.profit import Projection
from quoteapp.engine.request import Portfolio, Request, states_expectancy
from quoteapp.engine.reserves import find_reserves
from quoteapp.engine.result import Result
from quoteapp.engine.risk import Risk
from quoteapp.engine.table_end import WARN_ABOVE, table_end_warnings
from quoteapp.engine.validation import validate
from quoteapp.library.catalog import Library


class Quote(Struct, frozen=True, eq=False):
    """A request and its result, with the parts from which illustrations and the working are made."""

    request: Request
    result: Result
    mortalities: tuple[LoadedMortality, ...]
    contract: Contract
    premiums: Premiums
    risk: Risk
    bases: Bases

    @property
    def assumptions(self) -> Assumptions:
        return self.contract.assumptions

    def values_on(self, path: str) -> NetValues:
        """Return the net values on the basis at this path, or on the pricing basis if there is none."""
        premiums = self.premiums
        if path not in self.bases:
            return NetValues(self.request, self.contract, premiums.amount)
        return NetValues.of(self.request, self.contract_on(path), premiums.amount, premiums.yearly_gross)

    def contract_on(self, path: str) -> Contract:
        return contract_on(path, self.request, self.contract, self.bases)


@np.errstate(all="ignore")  # An overflow is refused at the end.
def quote(request: Request, library: Library, assumptions: Assumptions | None = None) -> Quote:
    """Price a request on its own assumptions, or on others that the caller has checked."""
    validate(request)
    assumptions = (assumptions or Assumptions.of(request)).solved(library)
    mortalities, lives = [], []
    for index, life in enumerate(assumptions.lives):
        with inside(f"lives[{index}]"):
            mortalities.append(load_mortality(life.mortality, library))
            lives.append(lifetime_on(mortalities[-1], life, library, assumptions.fractional))
    plain = request.is_plain
    bases = {} if plain else load_bases(request, assumptions, library)
    contract, premiums, warnings = price_lives(request, assumptions, lives, bases)
    risk = Risk(contract, premiums)
    result = _result(request, contract, premiums, risk, warnings)
    priced = Quote(request, result, tuple(mortalities), contract, premiums, risk, bases)
    if request.surrender is not None or not plain:
        result = structs.replace(result, **_further_results(priced))
    if not result.is_finite:
        raise too_large()
    if request.portfolio is not None and contract.finite_variance:
        result = structs.replace(result, **_portfolio_results(priced, request.portfolio, result.warnings))
    return structs.replace(priced, result=result)


def _further_results(priced: Quote) -> dict[str, Any]:
    """Return the result's fields for cash values, other bases, participation and the profit test."""
    request, surrendered = priced.request, priced.values_on(SURRENDER)
    found: dict[str, Any] = {}
    if request.surrender is not None:
        found["cash_values"] = tuple(surrendered.cash.tolist())
    if request.is_plain:
        return found
    held, warnings = priced.values_on(RESERVES), list(priced.result.warnings)
    contracts = {RESERVES: held.contract, SURRENDER: surrendered.contract}
    for path in priced.bases:
        contracts[path] = contracts.get(path) or priced.contract_on(path)
        with on_basis(path):
            warnings += table_end_warnings(request, contracts[path])
    found["warnings"] = tuple(dict.fromkeys(warnings))
    if states_expectancy(request.lives):
        found["multipliers"] = tuple(life.multiplier for life in priced.assumptions.lives)
    if request.reserve_basis is not None:
        found["valuation_premium"] = held.premium / request.instalments
        found["valuation_reserves"] = tuple(held.reserves.tolist())
    if request.bonus is not None or request.dividends is not None:
        actual = contracts.get("dividends.basis", priced.contract)
        found |= illustrate(request, priced.contract, priced.premiums, held, surrendered, actual)
    if (test := request.profit_test) is not None:
        actual = contracts["profit_test.basis"]
        found |= Projection(request, test, priced.premiums, actual, held, surrendered).results()
    return found


def find_premiums(request: Request, library: Library) -> tuple[Premiums, list[str]]:
    """Return only a request's premiums and warnings, which is faster than a whole quote."""
    validate(request)
    assumptions = Assumptions.of(request).solved(library)
    lives = assumptions.lifetimes(library)
    return price_lives(request, assumptions, lives, load_bases(request, assumptions, library))[1:]


@np.errstate(all="ignore")  # `solve_premiums` refuses an overflow.
def price_lives(
    request: Request, assumptions: Assumptions, lives: Sequence[Lifetime], bases: Bases
) -> tuple[Contract, Premiums, list[str]]:
    """The contract, premiums and warnings of a valid request whose lifetimes have been built."""
    contract = build_contract(request, assumptions, lives)
    warnings = table_end_warnings(request, contract)
    premiums = solve_premiums(request, contract)
    if needs_balancing(request):
        contract, premiums = balance(request, contract, bases, premiums)
        warnings = table_end_warnings(request, contract)
    if not premiums.benefits:
        warnings.append(message("On this mortality the benefit is never paid, so it costs nothing."))
    if request.premium_frequency == "single" and (request.premium.years or 1) > 1:
        warnings.append(message("A single premium is paid once, so the years of premiums play no part."))
    return contract, premiums, warnings


def _result(
    request: Request, contract: Contract, premiums: Premiums, risk: Risk, warnings: list[str]
) -> Result:
    amount, instalments = premiums.amount, request.instalments
    reserves = find_reserves(contract, premiums)
    benefit_sd = loss_sd = None
    if contract.finite_variance:
        benefit_sd = amount * risk.outcomes.deviation(risk.benefits)
        loss_sd = amount * risk.outcomes.deviation(risk.loss())
    else:
        warnings.append(
            message("The benefits grow too fast for their spread to be finite, so none is given.")
        )
    return Result(
        ages=tuple(int(life.age) if life.age % 1 == 0 else life.age for life in contract.assumptions.lives),
        amount=amount,
        net_single_premium=amount * premiums.benefits,
        net_premium=premiums.yearly_net / instalments,
        gross_premium=premiums.yearly_gross / instalments,
        benefit_sd=benefit_sd,
        loss_sd=loss_sd,
        adequacy_probability=risk.adequacy_probability(),
        net_reserves=tuple(reserves.net.tolist()),
        gross_reserves=tuple(reserves.gross.tolist()),
        zillmer_reserves=tuple(reserves.zillmer.tolist()),
        preliminary_term_reserves=tuple(reserves.preliminary_term.tolist()),
        risk_premiums=tuple(reserves.risk.tolist()),
        saving_premiums=tuple(reserves.saving.tolist()),
        expense_premiums=tuple(reserves.expenses.tolist()),
        dies_first=_order_of_death(contract.lives.status.lives),
        warnings=tuple(warnings),
    )


def _order_of_death(lives: Sequence[Lifetime]) -> tuple[float, float] | None:
    """Return each life's probability of dying first, or None if a table stops too early to tell."""
    if len(lives) < 2:
        return None
    for life, other in (lives, lives[::-1]):
        if sum(c.chance * other.survival(np.array([c.time]))[0] for c in life.closings) > WARN_ABOVE:
            return None
    from quoteapp.actuarial.order_of_death import dies_first  # Slow to load, and only two lives need it.

    return dies_first(*lives)


def _portfolio_results(priced: Quote, block: Portfolio, earlier: Sequence[str]) -> dict[str, Any]:
    """Return the result's fields for a block of policies, with the `earlier` warnings and any new ones."""
    amount, risk, warnings = priced.premiums.amount, priced.risk, list(earlier)
    found: dict[str, Any] = {}
    if block.policies is not None:
        single = amount * risk.percentile_single_premium(block.confidence, block.policies)
        found.update(percentile_single_premium=single, percentile_fund=single * block.policies)
        if (yearly := risk.percentile_premium(block.confidence, block.policies)) is None:
            warnings.append(
                message("With so few policies, no instalment covers the benefits at this confidence.")
            )
        else:
            found["percentile_premium"] = amount * yearly / priced.request.instalments
        if block.fund is not None:
            found["shortfall_probability"] = risk.shortfall_probability(block.fund / amount, block.policies)
    if margin := priced.assumptions.expenses.margin:
        found["policies_needed"] = risk.policies_needed(block.confidence, margin)
        if found["policies_needed"] is None:
            warnings.append(
                message("The margin is too small for any number of policies to reach this confidence.")
            )
    return found | {"warnings": tuple(warnings)}
