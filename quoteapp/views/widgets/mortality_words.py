"""Tables, laws and mixtures in words."""

from typing import TYPE_CHECKING

from msgspec import Struct

from quoteapp.common import formats
from quoteapp.common.errors import InputError
from quoteapp.common.language import shown, tr, tr_n
from quoteapp.common.messages import message
from quoteapp.controllers.library import LibraryController

if TYPE_CHECKING:
    from quoteapp.engine.request import Law, Mortality
    from quoteapp.library.model import Entry


class LawWords(Struct, frozen=True):
    """`starting` has a plausible value for each parameter, by its name in a request."""

    name: str
    formula: str
    starting: dict[str, float]


LAWS: "dict[Law, LawWords]" = {
    "makeham": LawWords(
        message("Makeham"),
        message("The force of mortality at age x is A + B·cˣ."),
        {"a": 0.00022, "b": 2.7e-6, "c": 1.124},
    ),
    "gompertz": LawWords(
        message("Gompertz"), message("The force of mortality at age x is B·cˣ."), {"b": 0.00005, "c": 1.09}
    ),
    "de_moivre": LawWords(
        message("De Moivre"),
        message(
            "The chance of reaching age x is (1 − x/ω) to the power α. Nobody outlives ω, and with α = 1"
            " deaths are spread evenly."
        ),
        {"omega": 100, "alpha": 1},
    ),
    "constant_force": LawWords(
        message("Constant force"), message("The force of mortality is μ at every age."), {"mu": 0.02}
    ),
    "weibull": LawWords(
        message("Weibull"), message("The force of mortality at age x is k·xⁿ."), {"k": 2e-9, "n": 4}
    ),
}
FRACTIONAL = {"udd": message("Uniform deaths"), "constant_force": message("Constant force")}
OPENING_TABLE = "soa:3291"
SYMBOLS = {"a": "A", "b": "B", "c": "c", "omega": "ω", "alpha": "α", "mu": "μ", "k": "k", "n": "n"}


def ages(entry: "Entry") -> str:
    return f"{entry.first_age}–{entry.last_age}"


def describe(mortality: "Mortality", controller: LibraryController) -> tuple[str, str]:
    """The name of a mortality and a line of detail, both translated."""
    if mortality.law is not None:
        law = LAWS[mortality.law]
        given = ((SYMBOLS[name], getattr(mortality, name)) for name in law.starting)
        detail = "; ".join(f"{sign} = {formats.plain(value)}" for sign, value in given if value is not None)
        return tr("{name} law", name=law.name), detail
    if mortality.mixture is not None:
        parts = (
            tr("{share}% {table}", share=part.weight * 100, table=describe(part.mortality, controller)[0])
            for part in mortality.mixture
        )
        return tr("Mixture"), "; ".join(parts)
    try:
        entry = controller.entry(mortality.table or "")
    except InputError:
        return tr("Choose a table"), tr("The last one is no longer in the library")
    years = entry.select_period
    select = tr_n("select for {count} year", "select for {count} years", years) if years else ""
    span = tr("Ages {ages}", ages=ages(entry))
    return entry.info.name, " · ".join(filter(None, (span, select, shown(entry.info.source))))
