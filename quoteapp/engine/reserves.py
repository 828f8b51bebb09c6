"""The reserves at each anniversary with all lives alive, and the risk, saving and expense premiums."""

from msgspec import Struct

from quoteapp.actuarial.arrays import Floats, padded
from quoteapp.actuarial.payments import OnDeath
from quoteapp.engine.contract import Contract
from quoteapp.engine.premiums import Premiums, issue_expenses, yearly_expenses


class Reserves(Struct, frozen=True, eq=False):
    net: Floats
    gross: Floats
    zillmer: Floats
    preliminary_term: Floats
    risk: Floats
    saving: Floats
    expenses: Floats


def find_reserves(contract: Contract, premiums: Premiums) -> Reserves:
    costs, lives, dates = contract.assumptions.expenses, contract.lives, contract.dates
    benefits = premiums.amount * contract.benefit_lives.prospective(contract.promised, dates)
    annuity = lives.prospective([contract.premiums], dates)

    net = benefits - premiums.yearly_net * annuity
    gross, income, lapses = benefits * (1 + costs.margin), annuity, contract.lapses
    if lapses is not None or contract.bonuses:
        paid = contract.benefit_lives.prospective(contract.promised + contract.bonuses, dates, lapses=lapses)
        paid += lives.prospective(contract.surrenders, dates, lapses=lapses)
        gross = premiums.amount * paid + benefits * costs.margin
        income = lives.prospective([contract.premiums], dates, lapses=lapses)
    gross -= premiums.yearly_gross * (1 - costs.premium_rate) * income
    if premiums.commission:
        gross += premiums.yearly_gross * lives.prospective(contract.commission, dates, lapses=lapses)
    if premiums.upkeep:
        gross += yearly_expenses(costs, premiums) * lives.prospective([contract.upkeep], dates, lapses=lapses)
    if premiums.claims:
        gross += costs.settlement * lives.prospective(contract.claims, dates, lapses=lapses)
    net[0] = gross[0] = 0.0

    preliminary = net.copy()
    if dates > 1 and annuity[1] > 0:
        preliminary = benefits - benefits[1] / annuity[1] * annuity
        preliminary[:2] = 0.0

    # The risk premium is the part that neither builds up the reserve nor pays survival benefits.
    to_living = [payments for payments in contract.promised if not isinstance(payments, OnDeath)]
    next_reserves = padded(net[1:], dates) / (1.0 + contract.assumptions.discounting.rates(dates))
    risk = (
        premiums.yearly_net * lives.prospective([contract.premiums], dates, one_year=True)
        - premiums.amount * contract.benefit_lives.prospective(to_living, dates, one_year=True)
        - (next_reserves - net)
    )
    paying = contract.premiums.amounts[:dates]
    return Reserves(
        net=net,
        gross=gross,
        zillmer=net - issue_expenses(costs, premiums) / premiums.annuity * annuity,
        preliminary_term=preliminary,
        risk=risk,
        saving=premiums.yearly_net * paying - risk,
        expenses=(premiums.yearly_gross - premiums.yearly_net) * paying,
    )
