"""Checks that an underwriting guide gives one answer for each health sheet."""

from itertools import combinations, pairwise

from quoteapp.common import limits
from quoteapp.common.errors import InputError, inside
from quoteapp.common.messages import message
from quoteapp.products.model import Product
from quoteapp.products.underwriting import Guide


def check_guide(product: Product, guide: Guide) -> None:
    if not product.kind.underwritten:
        raise InputError(message("an annuity takes no underwriting guide"), "guide")
    with inside("guide"):
        for key in ("build", "conditions", "readings"):
            limits.check_count(len(getattr(guide, key)), limits.MOST_YEARLY_VALUES, message("rows"), key)
        if not (guide.build or guide.conditions or guide.readings):
            raise InputError(message("this is empty; give a build chart, conditions or readings"))
        _check_build(guide)
        if len({one.name for one in guide.conditions}) < len(guide.conditions):
            raise InputError(message("this lists a condition twice; list each once"), "conditions")
        for index, reading in enumerate(guide.readings):
            if reading.low > reading.high:
                raise InputError(
                    message("this must not be below the start of the range"), f"readings[{index}].high"
                )
        for (_, one), (index, other) in combinations(enumerate(guide.readings), 2):
            if one.measure == other.measure and max(one.low, other.low) <= min(one.high, other.high):
                raise InputError(message("this range overlaps an earlier one"), f"readings[{index}].low")


def _check_build(guide: Guide) -> None:
    if guide.build and not guide.build_debits:
        raise InputError(message("this is missing; give the debits of each column"), "build_debits")
    if len({row.height for row in guide.build}) < len(guide.build):
        raise InputError(message("two rows are for the same height"), "build")
    for index, row in enumerate(guide.build):
        with inside(f"build[{index}]"):
            if (row.height < 100) != (guide.units == "us"):
                raise InputError(message("this is not an adult's height in the chart's units"), "height")
            if len(row.weights) != (count := len(guide.build_debits)):
                raise InputError(
                    message("this must have a weight for each column, {count} in all", count=count), "weights"
                )
            if any(one >= other for one, other in pairwise((row.least, *row.weights))):
                raise InputError(
                    message("this must rise from the lightest weight, column by column"), "weights"
                )
