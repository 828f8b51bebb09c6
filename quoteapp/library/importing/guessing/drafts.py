"""Which series of a panel make up a table, and which are scales or something else."""

from collections import Counter

import numpy as np

from quoteapp.common.messages import message
from quoteapp.library.importing import plausible, words
from quoteapp.library.importing.guessing import kinship
from quoteapp.library.importing.guessing.panels import Panel, Series
from quoteapp.library.importing.guessing.uniting import Draft, united
from quoteapp.library.importing.model import KINDS, Kind
from quoteapp.library.importing.words import Measure

_FEWEST_AGES = 20
_CENTRAL = r"central (death|mortality) rate|central rate|\bn?mx\b"
_FILLER = (
    r"^(geschlecht|sex[eo]?|sesso|gender|ziffer|anzahl|jahre|number|no\.?|rates?|values?|valeur|valore?"
    r"|wert|obs value|years|\(\d+\)|\W*)$"
)


def measure(series: Series) -> Measure | None:
    """Return what a series measures, according to the nearest heading that says."""
    return next(filter(None, map(words.measure_of, reversed(series.labels))), None)


def subject(series: Series) -> tuple[str, ...]:
    """Return the labels that say which lives a series describes, without those that say what it measures."""
    kept = []
    for label in series.labels:
        if words.measure_of(label):
            kept += [*filter(None, [words.sex_of(label), words.smoker_of(label)]), *words.years_in(label)]
        elif not (words.says(_FILLER, label) or (words.unit_of(label) and not words.sex_of(label))):
            kept.append(label)
    return tuple(dict.fromkeys(kept))


def other_content(panel: Panel, series: Series) -> str | None:
    """The name of what a series holds, if it is said not to be mortality."""
    titles = [title for title in panel.context if not words.speaks_of_mortality(title)]
    named = words.other_content(*series.labels) or words.other_content(*titles, surely=True)
    if named or measure(series) or plausible.looks_human(series.starts, series.values):
        return named
    return words.other_content(*panel.context)


def find_drafts(panel: Panel, series: list[Series], kind: Kind | None) -> tuple[list[Draft], list[Series]]:
    """Return the tables among `series`, and the series left unexplained. With a `kind`, none is left."""
    groups: dict[tuple[tuple[str, ...], int], dict[Measure, Series]] = {}
    seen: Counter[tuple[tuple[str, ...], Measure]] = Counter()
    unnamed = []
    for one in series:
        about, named = subject(one), measure(one)
        if named is None:
            unnamed.append(one)
        elif named != "other":
            groups.setdefault((about, seen[about, named]), {})[named] = one
            seen[about, named] += 1
    drafts = [draft for (about, _), group in groups.items() if (draft := _draft(panel, about, group, kind))]
    drafts = united(drafts)
    if len(drafts) == 2 and [draft.subject for draft in drafts] == [(), ("female",)]:
        drafts[0].subject = ("male",)  # qx beside qy
    if drafts:
        # Beside named columns, another counts only if it could be a table of its own.
        human = [one for one in unnamed if plausible.looks_human(one.starts, one.values)]
        unnamed = [one for one in human if any(map(words.sex_of, one.labels[-1:]))]
        drafts += [
            _extra(panel, one) for one in human if not (kind or one in unnamed) and _is_new(one, drafts)
        ]
    titled: Measure | None = next(filter(None, map(words.measure_of, panel.context)), None)
    guesses, unexplained = [], []
    for one in unnamed:
        if kind:
            guesses.append(Draft(panel, subject(one), {kind: one}))
        elif guess := _guess(panel, one, titled):
            guesses.append(guess)
        elif titled != "other":
            unexplained.append(one)
    return drafts + united(_without_by_products(guesses)), unexplained


def _is_new(series: Series, drafts: list[Draft]) -> bool:
    """Whether a column covers many ages and is not just a variant of a neighbouring table's rates."""
    columns = (pair for draft in drafts if draft.first.part == series.part for pair in draft.columns.items())
    return len(series.ages) > _FEWEST_AGES and not any(kinship.is_near(series, *pair) for pair in columns)


def _extra(panel: Panel, series: Series) -> Draft:
    text = message(
        "Is {column} another table? It looks like mortality, but no heading says so.", column=series.caption
    )
    return Draft(panel, subject(series), {"qx": series}, question=text, is_extra=True)


def _draft(
    panel: Panel, about: tuple[str, ...], group: dict[Measure, Series], kind: Kind | None
) -> Draft | None:
    draft = Draft(panel, about, {name: group[name] for name in KINDS if name in group})
    capital, rate = group.get("capital lx"), group.get("death rate")
    if capital and "lx" not in group and plausible.falls(capital.values):
        if plausible.is_radix(capital.values[0]):
            draft.columns["lx"] = capital
        elif not draft.columns:
            draft.columns["lx"] = capital
            draft.question = message(
                "Does {column} hold survivors? Years lived cannot be used.", column=capital.caption
            )
    if (
        list(draft.columns) == ["dx"]
        and kind != "dx"
        and not plausible.is_radix(float(np.nansum(group["dx"].values)), 0.002)
    ):
        draft.columns.clear()  # Deaths that add up to no radix were counted in a population.
    if rate and not draft.columns:
        draft.columns["qx"] = rate
        draft.question = message(
            "Does {column} hold probabilities of death, or central rates (mx)?", column=rate.caption
        )
    return draft if draft.columns else None


def _guess(panel: Panel, series: Series, titled: Measure | None) -> Draft | None:
    ages, values = series.starts, series.values
    widths = np.maximum(np.diff(ages, append=ages[-1] + 1), 1.0)
    shapes: dict[Kind, bool] = {
        "qx": bool(plausible.fitting_units(ages, values, widths))
        and not (len(ages) > 12 and plausible.falls(values)),
        "px": values[0] != 1 and plausible.looks_human(ages, 1 - values, widths),
        "lx": len(ages) > 2
        and plausible.falls(values)
        and plausible.looks_human(ages[:-1], plausible.rates_of_survivors(values), widths[:-1]),
        "dx": titled == "dx" and plausible.is_radix(float(np.nansum(values)), 0.002),
    }
    for kind in KINDS:
        if titled == kind and (
            shapes[kind] or (kind == "qx" and not any(shapes.values()) and values.max() <= 1)
        ):
            return Draft(panel, subject(series), {kind: series})
    if titled in ("other", "dx"):
        return None
    found = next((kind for kind in KINDS if shapes[kind]), None)
    if found is None:
        # A column that ends in certain death is a table, however unlike people's.
        ultimate = words.says(r"ultimate", *series.labels) or (values[-1] == 1 and 0 <= values[0] < 0.5)
        return (
            Draft(panel, subject(series), {"qx": series}, True)
            if ultimate and plausible.are_probabilities(values)
            else None
        )
    draft = Draft(panel, subject(series), {found: series}, guessed=True)
    if titled == "death rate" or (found == "qx" and words.says(_CENTRAL, *panel.footnotes)):
        draft.question = message("Are these death rates probabilities of death, or central rates (mx)?")
    elif found == "lx" and ages[0] == 0 and not plausible.is_radix(values[0]):
        draft.question = message(
            "Are these falling figures survivors? Years lived and populations cannot be used."
        )
    return draft


def _without_by_products(guesses: list[Draft]) -> list[Draft]:
    """Among columns without headings, keep the survivors and the qx that matches them; drop the others."""
    survivors = [one for one in guesses if "lx" in one.columns and not one.subject and not one.question]
    if not survivors:
        return guesses
    rates = [one.first for one in guesses if "qx" in one.columns and not one.subject]
    for draft in survivors:
        implied = plausible.rates_of_survivors(draft.first.values)
        alike = [one for one in rates if one.ages == draft.first.ages]
        errors = [float(np.median(np.nan_to_num(np.abs(one.values[:-1] - implied)))) for one in alike]
        if alike and min(errors) < 1 / draft.first.values[0]:
            draft.columns["qx"] = alike[errors.index(min(errors))]
    return survivors + [one for one in guesses if one.subject]
