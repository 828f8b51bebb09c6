"""Improvement scales, by age alone or by age and calendar year."""

import numpy as np

from quoteapp.library.importing import plausible, words
from quoteapp.library.importing.guessing.drafts import measure, subject
from quoteapp.library.importing.guessing.naming import describe
from quoteapp.library.importing.guessing.panels import Panel, Series
from quoteapp.library.importing.guessing.plans import Plan, blocks_of, per, side_by_side
from quoteapp.library.importing.model import Unit


def find_scales(panel: Panel, series: list[Series]) -> dict[tuple[str, ...], list[Series]]:
    """Group the series of each improvement scale by its lives. Rates projected with a scale are no scale."""
    groups: dict[tuple[str, ...], list[Series]] = {}
    for one in series:
        if measure(one) is None:
            about = tuple(label for label in subject(one) if not words.year_of(label))
            groups.setdefault(about, []).append(one)
    return {about: group for about, group in groups.items() if _is_scale(panel, group)}


def _is_scale(panel: Panel, group: list[Series]) -> bool:
    if words.speaks_of_improvement(*group[0].labels):
        return not plausible.looks_human(group[0].starts, group[0].values) or group[0].starts[-1] < 80
    if words.speaks_of_improvement(*panel.context):
        rising = (one.values[-1] > 3 * one.values[len(one.values) // 2] > 0 for one in group)
        return not any(rising)
    falling = sum(bool((one.values < 0).any()) for one in group)
    return falling > 1 and len({_year(one) for one in group} - {0}) == len(group)


def _year(series: Series) -> int:
    return next(filter(None, map(words.year_of, reversed(series.labels))), 0)


def scale_plan(panel: Panel, about: tuple[str, ...], group: list[Series]) -> Plan:
    first = min(group, key=_year)
    stated: Unit | None = next(filter(None, map(words.unit_of, (*first.labels, *panel.context))), None)
    unit: Unit = stated if stated and not first.signed and np.abs(first.values).max() > 0.1 else "probability"
    blocks = []
    for one in group:
        year = {"year": _year(one)} if _year(one) else {}
        blocks += blocks_of(one, {"figure": "improvement", **per(unit), **year})
    return Plan(describe(panel, about), [*side_by_side(blocks, "year")])
