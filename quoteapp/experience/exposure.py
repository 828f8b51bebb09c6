"""Ages and policy years, for many policies at once."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np

from quoteapp.actuarial.arrays import Floats
from quoteapp.experience.source import Dates, Ints, Mask
from quoteapp.sheets.records.distinct import distinct

DAY = np.timedelta64(1, "D")


@dataclass(frozen=True)
class PolicyYear:
    """The policies observed in the year that starts `duration` years after issue, by their places.

    `event` says whether each had the event, or for exposure records, how many they had. Where
    policy years are split at 1 January, `later` marks the part that follows it.
    """

    duration: int
    policies: Ints
    exposure: Floats
    event: Mask | Ints
    later: bool = False


def _in_unit(times: Dates, unit: str) -> Dates:
    """Convert dates to another unit. numpy is slow at this, so each date in the span is converted once."""
    if times.size:
        low, high = times.min(), times.max()
        if not np.isnat(low) and (high - low).astype(np.int64) < times.size:
            span = np.arange(low, high + np.timedelta64(1, np.datetime_data(times.dtype)))
            converted: Dates = span.astype(f"datetime64[{unit}]")[(times - low).astype(np.int64)]
            return converted
    return times.astype(f"datetime64[{unit}]")


def months_later(days: Dates, months: Ints | int) -> Dates:
    """`dates.months_after` for arrays."""
    own = _in_unit(days, "M")
    month = own + np.asarray(months).astype("timedelta64[M]")
    same_day = _in_unit(month, "D") + (days - _in_unit(own, "D"))
    later: Dates = np.minimum(same_day, _in_unit(month + np.timedelta64(1, "M"), "D"))
    return later


def calendar_years(days: Dates) -> Ints:
    return _in_unit(days, "Y").astype(np.int64) + 1970


def ages_on(born: Dates, days: Dates, *, nearest: bool) -> Ints:
    """`dates.insurance_age` for arrays."""
    years = calendar_years(days) - calendar_years(born)
    years -= months_later(born, 12 * years) > days
    return years + (days >= months_later(months_later(born, 12 * years), 6)) if nearest else years


def policy_years(
    issued: Dates, first: Dates, last: Dates, event: Mask, *, split: bool = False
) -> Iterator[PolicyYear]:
    """The share of each policy year that lies from `first` to `last`, both days counted.

    A policy whose `last` day is an `event` stays exposed to the end of that policy year, so that
    events over exposure estimate a yearly probability, as a table's q is. Where years are `split`, all of
    that stays in the calendar year of the event, so each calendar year is as a study of that year alone.
    """
    examples, cohort = distinct(issued.astype(np.int64))
    live, opens, issue_days = np.arange(len(issued)), issued, issued[examples]
    for duration in count():
        if not live.size:
            return
        closes = months_later(issue_days, 12 * (duration + 1))[cohort[live]]
        ending = (own_last := last[live]) < closes
        happens = ending & event[live]
        until = np.where(ending & ~happens, own_last + DAY, closes)
        since = np.maximum(opens, first[live])
        parts = [(since, until, happens)]
        if split:
            new_year = _in_unit(_in_unit(opens, "Y") + np.timedelta64(1, "Y"), "D")
            reaches = own_last >= new_year
            cut = np.where(reaches, np.clip(new_year, since, until), until)
            parts = [(since, cut, happens & ~reaches), (np.maximum(cut, since), until, happens & reaches)]
        for later, (start, stop, events) in enumerate(parts):
            share = (stop - start) / (closes - opens)
            seen = share > 0
            yield PolicyYear(duration, live[seen], share[seen], events[seen], bool(later))
        live, opens = live[~ending], closes[~ending]
