"""A comparison's inputs and findings in plain words, for the window, the PDF and the workbook alike."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from decimal import Decimal
from typing import Any

from quoteapp.common import formats
from quoteapp.common.errors import InputError
from quoteapp.common.language import sentence, shown, tr, tr_n
from quoteapp.common.messages import Money, joined, message
from quoteapp.comparing.fields import FIELDS, differs, effective, inherited
from quoteapp.comparing.findings import Overlay
from quoteapp.comparing.outcome import Outcome
from quoteapp.comparing.profit import RESERVES, ProfitTest
from quoteapp.comparing.scenario import Comparison, Inputs, Scenario
from quoteapp.comparing.solving import Solution
from quoteapp.comparing.sources import source_for
from quoteapp.engine.request import Interest, Mortality, YieldCurve
from quoteapp.library.catalog import Library
from quoteapp.products.frequencies import PERIODS
from quoteapp.products.periods import period_title
from quoteapp.products.repricing import Experience
from quoteapp.quoting.accounts.plan import CHANGE, CHANGES
from quoteapp.quoting.statements import interest_words, mortality_words
from quoteapp.reports.accounts.words import outlook

# These values need no caption to be understood.
_SPEAK = {"product", "benefit.kind", "benefit.frequency", "amount", "term", "frequency"}
_SPEAK |= {f"first.{name}" for name in ("sex", "tobacco", "risk_class", "table_rating", "mortality")}
SAMPLES = message("Products marked as samples are no insurer's offer.")
INTERNAL = message("Internal: not for clients")
_IN_A_NAME, _LONGEST_ITEM, _LONGEST_PRODUCT = 3, 30, 60
NO_PRICE = message("No price")
PROFIT_FIGURES = (
    message("Present value"),
    message("Margin"),
    message("Rate of return"),
    message("Break-even year"),
)


def share(fraction: float) -> str:
    return formats.plain(fraction * 100) + formats.percent_sign()


def signed(value: float | Decimal, text: str) -> str:
    """Put the sign of `value` before `text`, which is its absolute value as written."""
    return f"{'+' if value > 0 else '−' if value < 0 else ''}{text}"


def change(value: Decimal, currency: str = "") -> str:
    return signed(value, formats.money(abs(value), currency))


def per_cent(fraction: float) -> str:
    return signed(fraction, formats.fixed(abs(fraction) * 100, 1) + formats.percent_sign())


def each(inputs: Inputs, premium: Decimal) -> str:
    return tr("{premium} {period}", premium=Money(premium, inputs.currency), period=PERIODS[inputs.paid])


def premium_unit(inputs: Inputs, yearly: bool) -> str:
    return tr("Premiums in the first year") if yearly else tr("Premium {period}", period=PERIODS[inputs.paid])


def with_currency(title: str, currency: str) -> str:
    return tr("{title} ({currency})", title=title, currency=currency) if currency else shown(title)


def axis_titles(curve: str, comparison: Comparison, overlay: Overlay) -> tuple[str, str]:
    """The titles of the x and the y axis of one of `CURVES`."""
    if curve == "survival":
        return tr("Age"), tr("Chance of being alive (%)")
    drawn = [comparison.scenario(slot).inputs for slot in overlay.curves.get(curve, [comparison.baseline])]
    currencies = ", ".join(sorted({one.currency for one in drawn} - {""}))
    if curve == "by_age":
        return tr("Age at issue"), with_currency(premium_unit(drawn[0], overlay.yearly), currencies)
    return tr("Policy year"), with_currency(tr("Amount"), currencies)


def _table(mortality: Mortality, library: Library) -> str:
    try:
        return shown(mortality_words(mortality, library))
    except InputError:
        return tr("A table that is not in the library")


def value_words(inputs: Inputs, key: str, value: Any, library: Library) -> str:
    """Write a value of the input `key`. It need not be the value that the scenario has."""
    field, value = FIELDS[key], inherited(inputs, key) if value is None else value
    if key in ("term", "pay"):
        return shown(period_title(value))
    if field.name == "table_rating" and value:
        return tr("Table {letter}", letter=value)
    if field.name == "risk_class" and value and inputs.product:
        return shown(inputs.product.class_text(value))
    if inputs.product and key in inputs.product.inputs and value in inputs.product.inputs[key].choices:
        return shown(inputs.product.inputs[key].choices[value])
    if value in field.choices:
        return shown(field.choices[value])
    if value is None or value == ():
        return tr("None")
    if isinstance(value, YieldCurve):
        return _rate(value)
    if key == "product":
        return shown(value.title)
    if key == "benefit.amounts":
        return tr_n("As quoted, for {count} year", "As quoted, for {count} years", len(value))
    if key == "surrender" and value.method == "us_minimum":
        return tr("US minimum")
    if key == "surrender" and value.charges:
        return tr("The reserve less {charges}", charges=_shares(value.charges))
    if key == "surrender":
        return tr("The reserve")
    if field.type == "table":
        return _table(value, library)
    writers: dict[str, Callable[[Any], str]] = {
        "choice": str,
        "money": formats.amount,
        "percent": share,
        "shares": _shares,
    }
    return writers.get(field.type, formats.plain)(value)


def _rate(interest: Interest) -> str:
    return shown(interest_words(interest)) if isinstance(interest, YieldCurve) else share(interest)


def _shares(fractions: Iterable[float]) -> str:
    return "; ".join(map(share, fractions))


def input_words(inputs: Inputs, key: str, library: Library) -> str:
    return (
        value_words(inputs, key, inputs.get(key), library) if FIELDS[key].applies(inputs) else formats.NOTHING
    )


def changes_words(inputs: Inputs) -> str:
    """A plan's premiums, withdrawals and loans by year. It is empty for a policy without an account."""
    if not source_for(inputs).has_account:
        return ""
    said = []
    for row in inputs.plan.changes:
        for key in ("premium", "withdrawal", "loan"):
            if (value := getattr(row, key)) is not None:
                what = tr("{label} {value}", label=CHANGE[key].label, value=formats.amount(value))
                said.append(
                    tr("{what} in year {year}", what=what, year=row.year)
                    if row.to_year in (None, row.year)
                    else tr("{what} in years {first} to {last}", what=what, first=row.year, last=row.to_year)
                )
    return "; ".join(said) or tr("None")


def _changes_in_brief(inputs: Inputs) -> str:
    return tr("{label}: {value}", label=CHANGES.label, value=len(inputs.plan.changes) or tr("None"))


def titles(comparison: Comparison, library: Library) -> dict[int, str]:
    """Return each scenario's number and name, by slot. An unnamed one is described by how it differs."""
    return {
        one.slot: f"{one.slot + 1}. {one.name or _called(one, comparison.base, library)}"
        for one in comparison.scenarios
    }


def kind_of(inputs: Inputs, library: Library) -> str:
    return input_words(inputs, "benefit.kind" if source_for(inputs).free_form else "product", library)


def _called(scenario: Scenario, base: Scenario, library: Library) -> str:
    inputs = scenario.inputs
    if scenario.slot == base.slot:
        return kind_of(inputs, library)
    if said := what_differs(inputs, base.inputs, FIELDS, library):
        return said
    if not any(differs(inputs, base.inputs, key) for key in FIELDS):
        return tr("As the baseline")
    return tr("Fewer expenses") if source_for(inputs).free_form else tr("On the product's own basis")


def what_differs(inputs: Inputs, base: Inputs, keys: Iterable[str], library: Library) -> str:
    """Describe which of these inputs differ from `base`, briefly enough for a name. Return "" if none do."""
    said = []
    for key in keys:
        field = FIELDS[key]
        if field.applies(inputs) and field.applies(base) and inputs.get(key) != base.get(key):
            if not differs(inputs, base, key) or (inputs.get(key) is None and inherited(inputs, key)):
                continue
            text = input_words(inputs, key, library)
            if key not in _SPEAK or (effective(inputs, key) is None and key not in ("product", "term")):
                text = (
                    tr("{label}: {value}", label=field.title, value=text)
                    if field.type == "choice"
                    else tr("{label} {value}", label=field.title, value=text)
                )
            longest = _LONGEST_PRODUCT if key == "product" else _LONGEST_ITEM
            said.append(text if len(text) <= longest else f"{text[: longest - 1].rstrip()}…")
    if (changes := changes_words(inputs)) and changes_words(base) not in ("", changes):
        said.append(changes if len(inputs.plan.changes) == 1 else _changes_in_brief(inputs))
    first, more = ", ".join(said[:_IN_A_NAME]), len(said) - _IN_A_NAME
    return tr("{items} and {more:,} more", items=first, more=more) if more > 0 else first


def refusal(error: InputError) -> str:
    """Say why a scenario has no result, and name the input at fault."""
    reason = sentence(error.reason)
    if error.field not in FIELDS:
        return reason
    return tr("{label}: {reason}", label=FIELDS[error.field].title, reason=reason)


def notes(found: Outcome | InputError) -> list[str]:
    """A scenario's referrals and warnings, or why it has no premium."""
    if not isinstance(found, Outcome):
        return [refusal(found)]
    offer = found.priced.offer
    return [*map(sentence, found.notes), *([" ".join(outlook(offer))] if offer.account else [])]


def cautions(
    comparison: Comparison, notes_by_slot: Mapping[int, list[str]], *, for_client: bool = False
) -> list[str]:
    """Return the warnings to print with these premiums. One that several scenarios share is given once."""
    numbers: dict[str, list[str]] = {}
    for slot, some in notes_by_slot.items():
        for note in some:
            numbers.setdefault(note, []).append(str(slot + 1))
    lines = []
    for note, its in numbers.items():
        values = {"numbers": joined(its), "note": note}
        if for_client:
            line = tr_n("Option {numbers}: {note}", "Options {numbers}: {note}", len(its), **values)
        else:
            line = tr_n("Scenario {numbers}: {note}", "Scenarios {numbers}: {note}", len(its), **values)
        lines.append(line)
    return lines + [shown(SAMPLES)] * comparison.has_samples


def solution_words(found: Solution, library: Library) -> tuple[str, str]:
    """Return the value that was solved for, and a note on how closely it meets the target."""
    inputs = found.inputs
    value = value_words(inputs, found.key, effective(inputs, found.key), library)
    answer = tr("{label}: {value}", label=FIELDS[found.key].label, value=value)
    target, premium = each(inputs, found.target), each(inputs, found.premium)
    if found.met == "exactly":
        return answer, tr("This gives exactly {target}.", target=target)
    if found.met == "between":
        return answer, tr(
            "This gives {premium}. The premium moves in steps, and none is exactly {target}.",
            premium=premium,
            target=target,
        )
    low, high = (Money(end, inputs.currency) for end in found.reach)
    said = [
        tr("The premium stays at {low}.", low=low)
        if low == high
        else tr("The premium runs from {low} to {high}.", low=low, high=high),
        tr("The nearest is “{value}”, at {premium}.", value=value, premium=premium),
    ]
    if not source_for(inputs).free_form and found.key in ("amount", "pay"):
        said.append(tr("Only what the product sells was tried; Custom has no such limits."))
    failures = {
        "amount": tr("No amount gives {target}", target=target),
        "pay": tr("No premium term gives {target}", target=target),
        "interest": tr("No interest rate gives {target}", target=target),
        "first.multiplier": tr("No mortality multiple gives {target}", target=target),
    }
    return failures[found.key], " ".join(said)


def experience_facts(experience: Experience) -> list[tuple[str, str]]:
    earned, discount = experience.earned, experience.discount
    return [
        (tr("Mortality"), tr("{share} of the pricing basis", share=share(experience.mortality))),
        (tr("Expenses"), tr("{share} of the pricing basis", share=share(experience.expenses))),
        (tr("Interest earned"), tr("The pricing rate") if earned is None else _rate(earned)),
        (tr("Discount rate"), tr("The rate earned") if discount is None else _rate(discount)),
        (tr("Lapses by year"), _shares(experience.lapses) or tr("As priced")),
        (tr("Reserves"), shown(RESERVES[experience.reserves])),
    ]


def profit_figures(test: ProfitTest) -> tuple[str, ...]:
    """Write the figures that `PROFIT_FIGURES` names, in that order."""
    return (
        formats.money(test.value, test.currency),
        *(
            tr("None") if rate is None else formats.fixed(rate * 100) + formats.percent_sign()
            for rate in (test.margin, test.rate_of_return)
        ),
        tr("Never") if test.break_even is None else str(test.break_even),
    )


def profit_notes(test: ProfitTest) -> Iterator[str]:
    if round(test.charges, 2):
        yield tr(
            "Of the present value, {charges} comes from the product's"
            " fee, discounts, rounding and its way of rating and of loading instalments.",
            charges=Money(test.charges, test.currency),
        )
    if test.rate_of_return is None:
        yield tr("There is no rate of return: no single rate makes later profits repay a first outlay.")
    yield from map(shown, test.notes)
