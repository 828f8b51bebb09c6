"""Why two premiums differ: the gap split among the inputs that changed. docs/comparing.md has the method."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate

from quoteapp.common.errors import InputError
from quoteapp.common.messages import joined, message
from quoteapp.common.money import CENT
from quoteapp.comparing.editing import as_custom
from quoteapp.comparing.fields import FIELDS, differs
from quoteapp.comparing.pricer import Pricer
from quoteapp.comparing.scenario import PEOPLE, Inputs, same_money
from quoteapp.comparing.shapley import in_whole_units, inseparable, shapley
from quoteapp.comparing.sources import source_for
from quoteapp.products.kinds import INPUTS
from quoteapp.quoting.accounts.plan import CHANGES, PLAN
from quoteapp.quoting.pricing_terms import TITLES

# Each further part doubles the number of premiums needed, and Markov models are slower to price.
MOST_PARTS, _MOST_FOR_SICKNESS = 10, 8
_RATINGS = ("table_rating", "rate_up", "flat_extra", "flat_extra_years", "multiplier", "sickness_multiplier")


def _section(name: str) -> list[str]:
    return [key for key, field in FIELDS.items() if field.section == name]


# Where too many inputs differ, these are joined in turn until few enough are left.
_FAMILIES = (
    (message("Expenses"), _section("costs")),
    (message("Riders"), _section("riders")),
    (message("Contract's details"), _section("contract")),
    *((title, _section(name)) for name, title in TITLES.items()),
    (message("Contract's details"), [key for name in ("contract", *TITLES) for key in _section(name)]),
    (message("Second person"), _section("second")),
    (message("Ratings"), [f"{PEOPLE[0]}.{name}" for name in _RATINGS]),
    (message("Way of paying"), ["pay", "frequency"]),
    (message("Sex, tobacco and class"), [f"{PEOPLE[0]}.{name}" for name in ("sex", "tobacco", "risk_class")]),
    (message("Cover"), ["product", "benefit.kind", "amount", "term", *PLAN, *INPUTS]),
    (message("Person"), _section("first")),
)
CHARGES = message("Product's charges")


@dataclass(frozen=True)
class Part:
    """One step of a waterfall. Changing the inputs in `keys` moves the premium by `amount`."""

    label: str
    keys: tuple[str, ...]
    amount: Decimal = Decimal()


@dataclass(frozen=True)
class Waterfall:
    """`start` and the parts add up to `end`. With `yearly`, all are the first year's premiums."""

    before: Inputs
    after: Inputs
    start: Decimal
    end: Decimal
    parts: tuple[Part, ...]
    yearly: bool
    notes: tuple[str, ...]

    @property
    def currency(self) -> str:
        return self.before.currency or self.after.currency

    @property
    def levels(self) -> list[Decimal]:
        """The premium before the first part, and after each."""
        return list(accumulate((part.amount for part in self.parts), initial=self.start))


def waterfall(before: Inputs, after: Inputs, pricer: Pricer) -> Waterfall:
    if not same_money(before, after):
        raise InputError(
            message(
                "premiums in {one} and in {other} have no difference to split",
                one=before.currency,
                other=after.currency,
            )
        )
    yearly, notes = before.paid != after.paid, list[str]()
    if yearly:
        notes.append(
            message("The two are not paid equally often, so the first year's premiums are compared.")
        )

    def worth(inputs: Inputs) -> Decimal:
        return pricer.premium(inputs) * (inputs.instalments if yearly else 1)

    start, end, parts = worth(before), worth(after), list[Part]()
    if source_for(before).free_form == source_for(after).free_form:
        parts = _split(before, after, yearly, pricer, notes)
    elif all(_prices_as_custom(one, pricer) for one in (before, after)):
        before, after = as_custom(before), as_custom(after)
        parts = [Part(CHARGES, (), worth(before) - start + end - worth(after))]
        parts += _split(before, after, yearly, pricer, notes)
        notes.append(
            message(
                "“{part}” is what the product adds to its bare basis: fees, discounts, flat extras, riders,"
                " its way of rating and of loading instalments, and rounding.",
                part=CHARGES,
            )
        )
    else:
        parts = [Part(message("Product and all else"), ("product",), end - start)]
        notes.append(
            message("This product has no Custom form, so the gap to a Custom contract cannot be split.")
        )
    assert start + sum(part.amount for part in parts) == end, (
        "the first and last mixture are the two scenarios"
    )
    parts.sort(key=lambda part: -abs(part.amount))
    return Waterfall(before, after, start, end, tuple(parts), yearly, tuple(notes))


def _prices_as_custom(inputs: Inputs, pricer: Pricer) -> bool:
    return source_for(inputs).can_be_custom and pricer.tried(as_custom(inputs)) is not None


def _split(before: Inputs, after: Inputs, yearly: bool, pricer: Pricer, notes: list[str]) -> list[Part]:
    shared = [key for key, field in FIELDS.items() if field.applies(before) and field.applies(after)]
    changed = [key for key in shared if before.get(key) != after.get(key)]
    # An input that only one of the two has keeps that value, and counts with the change that brings it in.
    own = {key: after.get(key) for key, one in FIELDS.items() if key not in shared and one.applies(after)}
    slow = any(source_for(one).for_sickness or one.riders.waiver for one in (before, after))
    changes = _grouped(changed, _MOST_FOR_SICKNESS if slow else MOST_PARTS)
    if source_for(after).has_account and before.plan.changes != after.plan.changes:
        # The changes by year come with a quote, and are no field of a scenario.
        if source_for(before).has_account:
            changes.append(Part(CHANGES.label, (CHANGES.key,), Decimal()))
        else:
            own[CHANGES.key] = after.plan.changes
    mixtures = [before.changed(own)]
    for change in changes:
        mixtures += [one.changed({key: after.get(key) for key in change.keys}) for one in mixtures]
    values = [
        None if premium is None else int(premium / CENT) * (one.instalments if yearly else 1)
        for one, premium in ((one, pricer.tried(one, unsold=True)) for one in mixtures)
    ]
    groups = inseparable([value is not None for value in values])
    parts = []
    for group, share in zip(groups, in_whole_units(shapley(values, groups)), strict=True):
        together = [change for at, change in enumerate(changes) if group >> at & 1]
        label = joined((change.label for change in together), " + ")
        keys = tuple(key for change in together for key in change.keys)
        if share or any(key not in FIELDS or differs(before, after, key) for key in keys):
            parts.append(Part(label, keys, share * CENT))
        if len(together) > 1:
            notes.append(
                message("“{part}” is one part, as these cannot be priced when changed apart.", part=label)
            )
    if len(changes) < len(changed):
        notes.append(
            message("As {count} inputs differ, those of a kind count as one part.", count=len(changed))
        )
    if "product" in changed:
        notes.append(
            message("A product brings its own rates, charges and basis, and the inputs that only it has.")
        )
    return parts


def _grouped(keys: list[str], most: int) -> list[Part]:
    changes = [Part(FIELDS[key].title, (key,)) for key in keys]
    for label, family in _FAMILIES:
        within = [change for change in changes if change.keys[0] in family]
        if len(changes) > most and len(within) > 1:
            changes = [change for change in changes if change not in within]
            changes.append(Part(label, tuple(key for change in within for key in change.keys)))
    return changes
