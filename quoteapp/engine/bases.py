"""Values a contract on another basis, such as that of its reserves, cash values or expected experience."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property

import numpy as np
from msgspec.structs import replace

from quoteapp.actuarial.arrays import Floats, padded
from quoteapp.actuarial.lifetime import Lifetime
from quoteapp.actuarial.payments import OnDeath
from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.engine.assumptions import Assumptions
from quoteapp.engine.contract import Contract, build_contract, build_streams
from quoteapp.engine.refunds import Refunds
from quoteapp.engine.request import Expenses, Request
from quoteapp.library.catalog import Library

Bases = dict[str, tuple[Assumptions, Sequence[Lifetime]]]
"""A request's further bases with their lifetimes, by their paths in it."""
RESERVES, SURRENDER = "reserve_basis", "surrender.basis"
_AVERAGED_YEARS = 10


@contextmanager
def on_basis(path: str) -> Iterator[None]:
    """Make an InputError raised within name the basis, instead of the life that could not be valued."""
    try:
        yield
    except InputError as error:
        field = error.field.partition("].")[2]
        if field.startswith(("mortality", "multiplier")):
            raise InputError(error.reason, f"{path}.{field}") from None
        reason = message("the contract cannot be valued on this basis: {cause}", cause=error.message)
        raise InputError(reason, path) from None


def load_bases(request: Request, assumptions: Assumptions, library: Library) -> Bases:
    bases: Bases = {}
    for path, basis in request.bases.items():
        other = assumptions.on(basis)
        with on_basis(path):
            bases[path] = other, other.lifetimes(library)
    return bases


def contract_on(path: str, request: Request, contract: Contract, bases: Bases) -> Contract:
    """The contract on the basis at `path`, or as it is if the request has no such basis."""
    if path not in bases:
        return contract
    with on_basis(path):
        return build_contract(request, *bases[path])


class NetValues:
    """Net premiums and values at each anniversary, with all lives alive.

    Any refunds must already be in the contract; `of` adds them.
    """

    def __init__(self, request: Request, contract: Contract, amount: float) -> None:
        self._request, self.contract, self._amount = request, contract, amount
        self.benefits = amount * contract.benefit_lives.prospective(contract.promised, contract.dates)
        self.annuity = contract.lives.prospective([contract.premiums], contract.dates)
        self.premium = float(self.benefits[0] / self.annuity[0])

    @classmethod
    def of(cls, request: Request, contract: Contract, amount: float, yearly_gross: float) -> "NetValues":
        """Return the values of the contract after adding the refunds of this gross premium."""
        if request.refund is not None:
            contract = replace(contract, refunds=Refunds(request, contract).at(yearly_gross / amount))
        return cls(request, contract, amount)

    @cached_property
    def reserves(self) -> Floats:
        reserves = self.benefits - self.premium * self.annuity
        reserves[0] = 0.0
        return reserves

    @cached_property
    def single(self) -> Floats:
        """The net single premium at each anniversary for paid-up cover of 1."""
        return self.contract.benefit_lives.prospective(self.contract.benefits, self.contract.dates)

    @cached_property
    def cash(self) -> Floats:
        return cash_values(self._request, self.contract, self._amount, self.benefits, self.annuity)


def cash_values(
    request: Request, contract: Contract, amount: float, benefits: Floats, annuity: Floats
) -> Floats:
    """Return the cash value at each anniversary, given the values then of the benefits and of the annuity.

    The adjusted premium of `us_minimum` is the net one plus the allowance, spread over the same years.
    """
    if (surrender := request.surrender) is None:
        return np.zeros(len(benefits))
    premium = benefits[0] / annuity[0]
    net = benefits - premium * annuity
    net[0] = 0.0
    if surrender.method == "us_minimum":
        if request.premium.pattern:
            level = replace(contract.premiums, amounts=np.sign(contract.premiums.amounts))
            premium = benefits[0] / contract.lives.value([level])
        if surrender.allowance == "average":
            amount *= _average_death_benefit(request)
        kept = (0.01 * amount + 1.25 * min(premium, 0.04 * amount)) * annuity / annuity[0]
    else:
        kept = net * padded((0.0, *surrender.charges), len(net))
    return np.asarray(np.maximum(net - kept, 0.0))


def _average_death_benefit(request: Request) -> float:
    end = request.benefit.end or math.inf
    streams = build_streams(request, Expenses(), int(min(end, _AVERAGED_YEARS)), end).benefits
    return sum(float(payments.amounts.mean()) for payments in streams if isinstance(payments, OnDeath))
