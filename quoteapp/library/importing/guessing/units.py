"""The unit of a column of rates, from its headings, its neighbours and its size."""

from dataclasses import dataclass

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.common.messages import message
from quoteapp.library.importing import plausible, words
from quoteapp.library.importing.guessing.panels import Panel, Series
from quoteapp.library.importing.model import DIVISORS, UNITS, Unit
from quoteapp.sheets.layouts.proposal import Question, setting_question


@dataclass(frozen=True)
class Settled:
    """A unit, with either `notes` that say why it was chosen, or the `rivals` that it could still be."""

    unit: Unit
    notes: tuple[str, ...] = ()
    rivals: tuple[Unit, ...] = ()

    def questions(self, blocks: tuple[str, ...]) -> list[Question]:
        choices = {DIVISORS[unit]: UNITS[unit] for unit in self.rivals}
        return (
            [setting_question("per", message("In what unit are the rates?"), choices, blocks)]
            if choices
            else []
        )


def settle_unit(
    panel: Panel,
    series: Series,
    widths: Floats | float = 1.0,
    survivors: Series | None = None,
    guessed: bool = False,
) -> Settled:
    values = series.values
    if series.signed:
        return Settled("probability")
    if survivors and (unit := _by_survivors(series, survivors)):
        reason = message("The rates are read as {unit}, which agrees with the survivors.", unit=UNITS[unit])
        return Settled(unit, () if unit == "probability" else (reason,))
    fitting = plausible.fitting_units(series.starts, values, widths)
    headed: Unit | None = next(filter(None, map(words.unit_of, reversed(series.labels))), None)
    stated: Unit | None = headed or next(
        filter(None, map(words.unit_of, (panel.age_heading, *panel.context))), None
    )
    fractions = plausible.are_probabilities(values) and np.nanmedian(values) <= 1
    if stated and (stated in fitting or not (fitting or (fractions and not headed))):
        reason = message("The rates are read as {unit}, as the file says.", unit=UNITS[stated])
        return Settled(stated, (reason,))
    if stated and (headed or not fractions):
        return Settled(stated, rivals=(stated, *fitting))
    if fractions and (
        "probability" in fitting or not fitting or values[-1] == 1 or (len(values) < 10 and not guessed)
    ):
        return Settled("probability")
    closing = [unit for unit in fitting if np.nanmax(values) == DIVISORS[unit]]
    expected = not guessed or words.speaks_of_mortality(*series.labels, *panel.context)
    if len(closing or fitting) == 1 and not fractions and (expected or closing):
        only = (closing or fitting)[0]
        reason = message(
            "The rates are read as {unit}, the only unit in which they look like human mortality.",
            unit=UNITS[only],
        )
        return Settled(only, (reason,))
    return Settled(
        fitting[0] if fitting else "probability", rivals=(*fitting, *(u for u in UNITS if u not in fitting))
    )


def _by_survivors(series: Series, survivors: Series) -> Unit | None:
    if len(survivors.values) < 2:
        return None
    implied = dict(zip(survivors.starts, plausible.rates_of_survivors(survivors.values), strict=False))
    pairs = zip(series.starts, series.values, strict=True)
    ratios = [value / implied[age] for age, value in pairs if implied.get(age, 0) > 0 and value > 0]
    typical = np.median(ratios) if ratios else 0
    return next((unit for unit, size in DIVISORS.items() if 0.8 < typical / size < 1.25), None)
