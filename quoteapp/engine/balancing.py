"""Solves for the gross premium of a contract with lapses, refunds or priced bonuses.

Refunds depend on the premium, and cash values on the refunds, so the premium is found by iteration.
"""

import math

from msgspec.structs import replace

from quoteapp.actuarial.arrays import by_year
from quoteapp.actuarial.payments import WhileAlive
from quoteapp.actuarial.roots import lowest_root
from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.engine.bases import SURRENDER, Bases, NetValues, contract_on
from quoteapp.engine.contract import Contract, lapse_rates
from quoteapp.engine.participation import bonus_additions, bonus_claims
from quoteapp.engine.premiums import Premiums, check_kept, loadings, too_large
from quoteapp.engine.refunds import Refunds
from quoteapp.engine.request import Request


def needs_balancing(request: Request) -> bool:
    return bool(request.refund or any(request.lapses) or (request.bonus and request.bonus.priced))


def balance(request: Request, contract: Contract, bases: Bases, plain: Premiums) -> tuple[Contract, Premiums]:
    """Return the full contract and its premiums. `plain` leaves out lapses, refunds and bonuses."""
    equation = _Equation(request, contract, bases)
    amount, yearly = plain.amount, plain.yearly_gross
    if request.premium.budget is not None:
        bought = lowest_root(lambda tried: -equation.surplus(tried, yearly), amount)
        if bought is None:
            reason = message("no amount balances this premium with the expenses, refunds and cash values")
            raise InputError(
                reason, "refund" if request.refund and equation.affords(yearly) else "premium.budget"
            )
        amount = bought
    elif not math.isfinite(cost := -equation.surplus(amount, 0.0)):
        raise too_large()
    elif request.refund is None or not cost:
        yearly = cost / equation.kept
    elif (found := lowest_root(lambda tried: equation.surplus(amount, tried), cost / equation.kept)) is None:
        reason = message(
            "no premium pays for its own refund as well as the cover; refund less, or at lower interest"
        )
        raise InputError(reason, "refund")
    else:
        yearly = found
    contract = equation.contract_at(amount, yearly)
    benefits = contract.benefit_lives.value(contract.promised)
    net = amount * benefits / plain.annuity
    return contract, Premiums(
        amount, net, yearly, benefits, equation.claims, plain.annuity, equation.upkeep, equation.commission
    )


class _Equation:
    """The equation of value: the premiums less all that they pay for, at any amount and premium."""

    def __init__(self, request: Request, contract: Contract, bases: Bases) -> None:
        lapses = lapse_rates(request, contract, request.lapses)
        contract = replace(
            contract, lapses=lapses if lapses.any() else None, bonuses=bonus_claims(request, contract)
        )
        self._request, self._contract, self._refunds = request, contract, Refunds(request, contract)
        self._surrendered = None
        if request.surrender is not None and lapses.any():
            self._surrendered = contract_on(SURRENDER, request, contract, bases)
            self._surrendered_refunds = Refunds(request, self._surrendered)
        annuity, self.claims, self.upkeep, self.commission = (
            contract.lives.value(contract.after_lapses(streams))
            for streams in ([contract.premiums], contract.claims, [contract.upkeep], contract.commission)
        )
        if not annuity > 0:
            raise InputError(message("every policy lapses before its first premium"), "lapses")
        costs = contract.assumptions.expenses
        self.kept, self._fixed, self._by_amount = loadings(
            costs, 0.0, annuity, self.claims, self.upkeep, self.commission
        )
        check_kept(costs, self.kept, annuity, self.commission)

    def affords(self, yearly: float) -> bool:
        """Whether a premium covers the expenses that do not depend on the amount."""
        return yearly * self.kept > self._fixed

    def contract_at(self, amount: float, yearly: float) -> Contract:
        request, contract = self._request, replace(self._contract, refunds=self._refunds.at(yearly / amount))
        if self._surrendered is None or contract.lapses is None:
            return contract
        values = NetValues(
            request, replace(self._surrendered, refunds=self._surrendered_refunds.at(yearly / amount)), 1.0
        )
        count = len(contract.lapses) + 1
        cash = by_year(values.cash, count)
        if request.bonus is not None and request.bonus.priced:
            cash += bonus_additions(request.bonus, count) * by_year(values.single, count)
        return replace(contract, surrenders=(WhileAlive(contract.lapses * cash[1:], arrears=True),))

    def surplus(self, amount: float, yearly: float) -> float:
        contract = self.contract_at(amount, yearly)
        paid = contract.benefit_lives.value(contract.after_lapses(contract.promised + contract.bonuses))
        paid += contract.lives.value(contract.after_lapses(contract.surrenders))
        if margin := contract.assumptions.expenses.margin:
            paid += margin * contract.benefit_lives.value(contract.promised)
        return yearly * self.kept - self._fixed - amount * (paid + self._by_amount)
