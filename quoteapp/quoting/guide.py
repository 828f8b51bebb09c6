"""The debits and credits that a product's underwriting guide gives a health sheet."""

import math

from msgspec import Struct
from msgspec.structs import replace

from quoteapp.common.measures import CM_PER_INCH, KG_PER_POUND
from quoteapp.common.messages import Message, message
from quoteapp.products.underwriting import Guide, Limits
from quoteapp.quoting.application import RATING_STEP, TABLE_RATINGS, Health
from quoteapp.quoting.health import HAZARDS, ILLNESSES, MEASURES, REFUSED, reading_of

# A height this far beyond the chart's first or last row still takes that row.
_NEAR = {"metric": CM_PER_INCH, "us": 1.0}


class Debits(Struct, frozen=True):
    """The debits on a health sheet.

    `items` has each cause's description and debits, keyed by "build", a condition or a measure. `faults` are
    the findings that only an underwriter can rate.
    """

    items: dict[str, tuple[str, int]]
    faults: tuple[str, ...] = ()
    build_unknown: bool = False

    @property
    def total(self) -> int:
        return sum(debits for _, debits in self.items.values())

    def reasons(self) -> list[Message]:
        said = [
            message("Debits for {cause}: {count}.", cause=cause, count=debits)
            if debits > 0
            else message("Credits for {cause}: {count}.", cause=cause, count=-debits)
            for cause, debits in self.items.values()
            if debits
        ]
        if self.build_unknown:
            said.append(message("Build is not counted, because the height or the weight is missing."))
        return [*said, message("Debits less credits come to {total}.", total=self.total)]

    def lifted(self, limits: Limits, health: Health) -> Limits:
        """Return a class's limits without those that these debits already account for."""
        gone = [key for key in MEASURES if key in self.items]
        gone += ["min_bmi", "max_bmi"] if "build" in self.items else []
        return replace(
            limits,
            **dict.fromkeys(gone),
            illnesses=(*limits.illnesses, *(one for one in health.illnesses if one in self.items)),
            hazards=(*limits.hazards, *(one for one in health.hazards if one in self.items)),
            refused_before=limits.refused_before or "refused_before" in self.items,
        )


def debits_of(guide: Guide, health: Health) -> Debits:
    items: dict[str, tuple[str, int]] = {}
    faults, unknown = [], health.height is None or health.weight is None
    if guide.build and not unknown:
        debits, within = _build(guide, health)
        items["build"] = message("build"), debits
        if not within:
            faults.append(message("a build outside the chart"))
    present: dict[str, str] = {one: ILLNESSES[one] for one in health.illnesses}
    present |= {one: HAZARDS[one] for one in health.hazards}
    present |= {"refused_before": REFUSED} if health.refused_before else {}
    items |= {one.name: (present[one.name], one.debits) for one in guide.conditions if one.name in present}
    for one in guide.readings:
        if (value := reading_of(health, one.measure)) is not None and one.low <= value <= one.high:
            words = message("{measure} {value:g}", measure=MEASURES[one.measure], value=value)
            items[one.measure] = words, one.debits
    found = Debits(items, (), bool(guide.build) and unknown)
    if found.total > guide.most_debits:
        faults.append(message("more than {most} debits", most=guide.most_debits))
    return replace(found, faults=tuple(faults))


def _build(guide: Guide, health: Health) -> tuple[int, bool]:
    """Return the debits for build, and whether the chart covers this height and weight.

    Between two rows, the weights are interpolated.
    """
    height, weight = health.height or 0, health.weight or 0
    if health.units != guide.units:
        power = 1 if health.units == "us" else -1
        height, weight = height * CM_PER_INCH**power, weight * KG_PER_POUND**power
    rows = sorted(guide.build, key=lambda row: row.height)
    below = next((row for row in reversed(rows) if row.height <= height), rows[0])
    above = next((row for row in rows if row.height >= height), rows[-1])
    if below is above and abs(height - below.height) > _NEAR[guide.units]:
        return 0, False
    share = 0 if below is above else (height - below.height) / (above.height - below.height)
    pairs = zip((below.least, *below.weights), (above.least, *above.weights), strict=True)
    least, *heaviest = (round(low + share * (high - low), 1) for low, high in pairs)
    if (weight := round(weight, 1)) < least:
        return 0, False
    reached = [debits for debits, most in zip(guide.build_debits, heaviest, strict=True) if weight <= most]
    return (reached[0], True) if reached else (guide.build_debits[-1], False)


def table_for(debits: int) -> str:
    """Return the lowest table rating that covers these debits, or else the highest table."""
    return TABLE_RATINGS[min(math.ceil(debits / (100 * RATING_STEP)), len(TABLE_RATINGS)) - 1]
