"""A small with-profits endowment, whose net premium reserves leave its later years with losses."""

from msgspec.structs import replace

from quoteapp.engine.request import Bonus
from quoteapp.products.riders import Riders
from tests.comparing.scenarios import product


def with_profits():
    plain = product("endowment")
    rules = {"min_age": 50, "max_age": 51, "terms": (10, 20), "usual_term": None, "pay": ("full", "once")}
    return replace(
        plain,
        name="With profits",
        sample=False,
        eligibility=replace(plain.eligibility, **rules),
        basis=replace(plain.basis, lapses=(0.05,)),
        bonus=Bonus(rate=0.02, method="compound", terminal=0.2, priced=True),
        riders=Riders(),
    )
