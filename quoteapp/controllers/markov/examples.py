"""Models to begin from. Their rates of illness and recovery are illustrative, and no insurer's experience."""

import math
from typing import NamedTuple

from quoteapp.common.messages import message
from quoteapp.engine.markov.model import Model, Transition
from quoteapp.engine.request import Mortality

_DEATH = Mortality(table="soa:3291")
_SICKNESS = Mortality(law="makeham", a=0.0004, b=3.4674e-6, c=math.exp(0.138155))
_TEXTBOOK_DEATH = Mortality(law="makeham", a=0.0005, b=7.5858e-5, c=math.exp(0.087498))
_ILLNESS = Mortality(law="gompertz", b=0.00006, c=1.09)
_FRAILTY = Mortality(law="gompertz", b=0.000004, c=1.12)

# The names of states are translated as an example is put into the form, and are then the user's own.
_HEALTHY = message("healthy")
_SICK = message("sick")
_DEAD = message("dead")
_CRITICALLY_ILL = message("critically ill")
_INDEPENDENT = message("independent")
_CARE_AT_HOME = message("care at home")
_NURSING_HOME = message("nursing home")
_ALIVE = message("alive")
_ACCIDENT = message("accident")
_OTHER_DEATH = message("other death")


class Example(NamedTuple):
    name: str
    model: Model


def _constant(mu: float) -> Mortality:
    return Mortality(law="constant_force", mu=mu)


STARTING_FORCE = _constant(0.01)
EXAMPLES = (
    Example(
        message("Disability income"),
        Model(
            age=40,
            term=25,
            interest=0.04,
            frequency=12,
            states=(_HEALTHY, _SICK, _DEAD),
            annuities={_SICK: 24_000},
            transitions=(
                Transition(source=_HEALTHY, target=_SICK, force=_SICKNESS),
                Transition(source=_SICK, target=_HEALTHY, force=_constant(0.2)),
                Transition(source=_HEALTHY, target=_DEAD, force=_DEATH, lump_sum=50_000),
                Transition(source=_SICK, target=_DEAD, force=_DEATH, multiplier=2, lump_sum=50_000),
            ),
        ),
    ),
    Example(
        message("Critical illness"),
        Model(
            age=40,
            term=25,
            interest=0.04,
            frequency=12,
            states=(_HEALTHY, _CRITICALLY_ILL, _DEAD),
            transitions=(
                Transition(source=_HEALTHY, target=_CRITICALLY_ILL, force=_ILLNESS, lump_sum=100_000),
                Transition(source=_HEALTHY, target=_DEAD, force=_DEATH, lump_sum=100_000),
                Transition(source=_CRITICALLY_ILL, target=_DEAD, force=_DEATH, multiplier=5),
            ),
        ),
    ),
    Example(
        message("Long-term care"),
        Model(
            age=60,
            term=45,
            interest=0.04,
            frequency=12,
            growth=0.02,
            premium_years=20,
            states=(_INDEPENDENT, _CARE_AT_HOME, _NURSING_HOME, _DEAD),
            annuities={_CARE_AT_HOME: 18_000, _NURSING_HOME: 48_000},
            transitions=(
                Transition(source=_INDEPENDENT, target=_CARE_AT_HOME, force=_FRAILTY),
                Transition(source=_CARE_AT_HOME, target=_INDEPENDENT, force=_constant(0.05)),
                Transition(source=_CARE_AT_HOME, target=_NURSING_HOME, force=_constant(0.2)),
                Transition(source=_INDEPENDENT, target=_DEAD, force=_DEATH),
                Transition(source=_CARE_AT_HOME, target=_DEAD, force=_DEATH, multiplier=1.5),
                Transition(source=_NURSING_HOME, target=_DEAD, force=_constant(0.35)),
            ),
        ),
    ),
    Example(
        message("Accidental death"),
        Model(
            age=35,
            term=30,
            interest=0.04,
            frequency=1,
            states=(_ALIVE, _ACCIDENT, _OTHER_DEATH),
            transitions=(
                Transition(source=_ALIVE, target=_ACCIDENT, force=_constant(0.0004), lump_sum=500_000),
                Transition(source=_ALIVE, target=_OTHER_DEATH, force=_DEATH, lump_sum=250_000),
            ),
        ),
    ),
    Example(
        message("Sickness by Makeham's laws"),
        Model(
            age=40,
            term=20,
            interest=math.expm1(0.04),
            states=(_HEALTHY, _SICK, _DEAD),
            annuities={_SICK: 10_000},
            transitions=(
                Transition(source=_HEALTHY, target=_SICK, force=_SICKNESS),
                Transition(source=_SICK, target=_HEALTHY, force=_SICKNESS, multiplier=0.1),
                Transition(source=_HEALTHY, target=_DEAD, force=_TEXTBOOK_DEATH),
                Transition(source=_SICK, target=_DEAD, force=_TEXTBOOK_DEATH),
            ),
        ),
    ),
    Example(
        message("Two states: term insurance"),
        Model(
            age=35,
            term=20,
            interest=0.04,
            frequency=1,
            states=(_ALIVE, _DEAD),
            transitions=(Transition(source=_ALIVE, target=_DEAD, force=_DEATH, lump_sum=250_000),),
        ),
    ),
)
