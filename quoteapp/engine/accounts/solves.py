"""Solves requests for their least premium or most income, alone or many together."""

import math
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from quoteapp.actuarial.accounts.roll import Opening, Plan, Rates, Rules
from quoteapp.actuarial.accounts.solving import PRECISION, Problem, Unknown, solve
from quoteapp.actuarial.arrays import Floats
from quoteapp.common.errors import InputError
from quoteapp.common.messages import Money, message
from quoteapp.engine.accounts.basis import Basis, basis_key, opening_of, plan_of, rules_of
from quoteapp.engine.accounts.ledger import ledger_of
from quoteapp.engine.accounts.request import AccountRequest, Solve
from quoteapp.engine.accounts.validation import validate
from quoteapp.engine.fields import MOST_MONEY
from quoteapp.library.catalog import Library

_COLUMNS: dict[str, Unknown] = {"premium": "premium", "withdrawals": "withdrawal", "loans": "loan"}
_MOST_TOGETHER = 1500
_LEAST_TOGETHER = 20
"""With fewer policies than this, it is quicker to solve them one by one."""


class NoAnswerError(InputError):
    """A solve that cannot be met. `nearest` is the closest one that can, if there is any."""

    def __init__(self, reason: str, nearest: Solve | None) -> None:
        super().__init__(reason, "solve")
        self.nearest = nearest


class _Policy(NamedTuple):
    request: AccountRequest
    target: Solve
    rates: Rates

    @property
    def when(self) -> Floats:
        """1 in each year in which the unknown sum is paid or drawn."""
        target, years = self.target, np.zeros(self.request.years)
        years[(target.from_year or 1) - 1 : target.to_year or target.pay_years] = 1
        for year in target.fixed_years:
            years[year - 1] = 0
        return years

    def plan_with(self, found: float) -> Plan:
        plan, name = plan_of(self.request), _COLUMNS[self.target.find]
        return plan._replace(**{name: getattr(plan, name) + self.when * found})


def solve_one(request: AccountRequest, basis: Basis) -> tuple[float, Plan]:
    """Return the premium or income that a valid request solves for, and the plan that includes it."""
    policy = _policy(request, basis)
    (found,) = _solved_sums([policy])
    if math.isnan(found):
        raise _no_answer(policy)
    return found, policy.plan_with(found)


def solve_many(requests: Sequence[AccountRequest], library: Library) -> list[float | InputError]:
    """Return each request's solved sum, or the error with which `illustrate` would refuse it."""
    answers: dict[int, float | InputError] = {}
    bases: dict[object, Basis] = {}
    groups: dict[tuple[Rules, str], list[tuple[int, _Policy]]] = {}
    for index, request in enumerate(requests):
        try:
            validate(request)
            if (basis := bases.get(key := basis_key(request))) is None:
                basis = bases[key] = Basis(request, library)
            policy = _policy(request, basis)
        except InputError as error:
            answers[index] = error
        else:
            groups.setdefault((rules_of(request), policy.target.find), []).append((index, policy))
    for group in groups.values():
        group.sort(key=lambda member: member[1].target.year)
        size = (
            1
            if len(group) < _LEAST_TOGETHER
            else math.ceil(len(group) / math.ceil(len(group) / _MOST_TOGETHER))
        )
        for start in range(0, len(group), size):
            indexes, policies = zip(*group[start : start + size], strict=True)
            for index, policy, found in zip(indexes, policies, _solved_sums(policies), strict=True):
                answers[index] = _no_answer(policy) if math.isnan(found) else found
    return [answers[index] for index in range(len(requests))]


def _policy(request: AccountRequest, basis: Basis) -> _Policy:
    if request.solve is None:
        raise InputError(message("this is missing; say what to solve for"), "solve")
    return _Policy(request, request.solve, basis.rates(request.solve.scale))


def _problem(policies: Sequence[_Policy]) -> Problem:
    """Gather the policies into one problem. A policy's columns hold 0 after its target year.

    The grace period is turned off, because a solved plan must not rely on it.
    """
    years = np.array([policy.target.year for policy in policies])
    split = len(Rates._fields)
    table = np.zeros((len(policies), split + len(Plan._fields) + 1, years.max()))
    for block, policy, year in zip(table, policies, years.tolist(), strict=True):
        block[:, :year] = np.array((*policy.rates, *plan_of(policy.request), policy.when))[:, :year]
    columns = np.ascontiguousarray(table.reshape(len(policies), -1).T).reshape(*table.shape[1:], -1)
    return Problem(
        rules_of(policies[0].request)._replace(grace=False),
        Rates(*columns[:split]),
        Plan(*columns[split:-1]),
        Opening(*np.array([opening_of(policy.request) for policy in policies]).T.copy()),
        _COLUMNS[policies[0].target.find],
        columns[-1],
        years,
        np.array([policy.target.value for policy in policies], dtype=float),
    )


def _solved_sums(policies: Sequence[_Policy]) -> list[float]:
    """Return each policy's solved sum, rounded as it asks, or NaN where there is none."""
    problem = _problem(policies)
    answers: list[float] = solve(problem, MOST_MONEY).tolist()
    safer = 1 if problem.unknown == "premium" else -1
    for row, (policy, found) in enumerate(zip(policies, answers, strict=True)):
        step = policy.target.round
        if step is None or not found > 0 or step < found * PRECISION:
            continue
        count, exact = safer * math.ceil(safer * found / step), Decimal(repr(step))
        answers[row], other = float(count * exact), float((count - safer) * exact)
        # The solve errs on the safe side, so the true answer may be exactly the neighbouring multiple.
        if (
            abs(other - found) <= 2 * PRECISION * found
            and problem.only(np.array([row])).is_met(np.array([other]))[0]
        ):
            answers[row] = other
    return answers


def _no_answer(policy: _Policy) -> NoAnswerError:
    """Return the error for a solve that fails, which says how near the policy can come to its target.

    It tries no income at all, or a range of premiums that go up by factors of 10.
    """
    request, target = policy.request, policy.target
    for_premium = target.find == "premium"

    def reach(trial: float) -> tuple[int, float]:
        """Return the last year that ends in force as planned, and the surrender value in the target year."""
        plan = policy.plan_with(trial)
        try:
            ledger = ledger_of(rules_of(request), policy.rates, plan, opening_of(request), 0)
        except InputError:  # The account overflows.
            return 0, 0.0
        cut = (ledger.withdrawal[1:] < plan.withdrawal) | (ledger.borrowed[1:] < plan.loan)
        last = min(target.year, (ledger.lapse_year or request.years + 1) - 1, *cut.nonzero()[0].tolist())
        return last, ledger.surrender_value[target.year]

    ladder = [0.0, *(MOST_MONEY / 10.0**power for power in range(18))] if for_premium else [0.0]
    year, value = max(map(reach, ladder))
    if not for_premium:
        if year < target.year:
            reason = message(
                "no income can be drawn, because even without it the plan holds only to the end of year"
                " {year}; raise the premium",
                year=year,
            )
        else:
            reason = message(
                "no income can be drawn, because even without it the surrender value in year {year} is only"
                " {value}; raise the premium or lower the target",
                year=year,
                value=Money(value),
            )
        return NoAnswerError(reason, None)
    if not year:
        return NoAnswerError(message("no premium keeps the policy in force for even its first year"), None)
    nearest = replace(target, year=year, value=math.floor(value * 100) / 100 if year == target.year else 0.0)
    (premium,) = _solved_sums([policy._replace(target=nearest)])
    if math.isnan(premium):
        return NoAnswerError(message("no premium meets this target"), None)
    if year < target.year:
        reason = message(
            "no premium keeps the policy in force to the end of year {target}; the nearest is the end of year"
            " {year}, for {premium} a year",
            target=target.year,
            year=year,
            premium=Money(math.ceil(premium * 100) / 100),
        )
    else:
        reason = message(
            "no premium gives a surrender value of {target} in year {year}; the nearest is {value}, for"
            " {premium} a year",
            target=Money(target.value),
            year=year,
            value=Money(nearest.value),
            premium=Money(math.ceil(premium * 100) / 100),
        )
    return NoAnswerError(reason, nearest)
