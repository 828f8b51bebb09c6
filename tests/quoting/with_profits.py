"""A with-profits endowment with a steep surrender charge, sold for regular, short and single premiums."""

from msgspec.structs import replace

from quoteapp.engine.request import Bonus
from quoteapp.products.model import Basis, CashValues, Eligibility
from quoteapp.products.riders import Riders
from tests.quoting.offers import SAMPLES

CHARGES = (0.6, 0.3, 0.15, 0.1, 0.05)


def changes(bonus=True, **cash_values):
    """What turns the sample endowment into it."""
    others, smokers = SAMPLES["endowment"].classes
    return {
        "classes": (others, replace(smokers, multiplier=2.0)),
        "sample": False,
        "eligibility": Eligibility(max_age=65, terms=(20,), pay=("full", 5, "once")),
        "basis": Basis(interest=0.04, commission=(0.5, 0.025), commission_years=20, lapses=(0.08, 0.03)),
        "surrender": CashValues(**{"method": "reserve_less_charge", "charges": CHARGES, **cash_values}),
        "bonus": Bonus(rate=0.015, method="compound", terminal=0.1, priced=True) if bonus else None,
        "riders": Riders(),
    }


def product(**cash_values):
    return replace(SAMPLES["endowment"], **changes(**cash_values))
