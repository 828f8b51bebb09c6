"""What a client may read of a comparison: the cover, its premiums and its warnings.

How the insurer prices, and what it spends, pays or earns, is for the internal report alone.
"""

import re
from collections.abc import Iterable, Iterator

from quoteapp.common.errors import InputError
from quoteapp.common.language import shown, tr
from quoteapp.common.messages import message
from quoteapp.comparing.fields import FIELDS, differs, effective, inherited
from quoteapp.comparing.findings import Summary, attempt
from quoteapp.comparing.outcome import BY_YEAR, Outcome
from quoteapp.comparing.pricer import Pricer
from quoteapp.comparing.scenario import Inputs, Scenario
from quoteapp.comparing.sources import source_for
from quoteapp.library.catalog import Library
from quoteapp.products.kinds import INPUTS
from quoteapp.quoting.accounts.plan import PLAN
from quoteapp.reports import illustrated
from quoteapp.reports.comparison import words
from quoteapp.reports.words import premium_steps, provisions

_RATINGS = ("table_rating", "rate_up", "flat_extra", "flat_extra_years")
_OF_A_PERSON = ("age", "sex", "tobacco", "risk_class", *_RATINGS)
_PROMISED = [
    key
    for key in FIELDS
    if key.startswith("pricing.refund_")
    or key in ("pricing.pattern", "pricing.participation", "pricing.dividend_use")
]
_OF_THE_COVER = ("product", "amount", "term", *INPUTS, "pay", "frequency", "lives", *PLAN, *_PROMISED)
# An input is withheld unless it is listed, so that a new one cannot reach a client by oversight.
_SHOWN = tuple(
    key
    for key, field in FIELDS.items()
    if key in _OF_THE_COVER or field.name in _OF_A_PERSON or key.startswith(("riders.", "benefit."))
)
CURVES = tuple(name for name in BY_YEAR if name != "reserve")
FOOTER = message(
    "This is a comparison, subject to underwriting. It is not an offer or a contract of insurance."
)
_WITHHELD = [key for key in FIELDS if key not in _SHOWN]
_COSTS = [key for key, field in FIELDS.items() if field.section == "costs"]
_INSIDE_WORDS = re.compile(r"\b(commission|margin|expense|profit)", re.IGNORECASE)


def inputs_shown(found: Summary) -> list[str]:
    """The keys of the inputs that a client is shown. A rating or rider that no scenario has is left out."""
    every = [one.inputs for one in found.comparison.scenarios]
    return [
        key
        for key in _SHOWN
        if any(one.get(key) for one in every)
        or not (FIELDS[key].name in _RATINGS or key.startswith("riders."))
    ]


def fit_name(name: str) -> str:
    """Return a name that the agent typed, or "" if it mentions commission, margin, expenses or profit."""
    return "" if _INSIDE_WORDS.search(name) else name


def _title(scenario: Scenario, base: Scenario, library: Library) -> str:
    """Return a scenario's title for the client.

    If its costs differ, its typed name may reveal them and is not used.
    """
    inputs = scenario.inputs
    if source_for(inputs).free_form:
        other_costs = source_for(base.inputs).free_form and inputs.costs != base.inputs.costs
    else:
        other_costs = _overrides(inputs, _COSTS)
    if fit_name(scenario.name) and not other_costs:
        return scenario.name
    return words.what_differs(inputs, base.inputs, _SHOWN, library) or words.kind_of(inputs, library)


def titles(found: Summary, library: Library) -> dict[int, str]:
    base = found.comparison.base
    return {one.slot: f"{one.slot + 1}. {_title(one, base, library)}" for one in found.comparison.scenarios}


def _overrides(inputs: Inputs, keys: Iterable[str]) -> bool:
    """Whether the scenario replaces its product's own value for any of these inputs."""
    return not source_for(inputs).free_form and any(
        FIELDS[key].applies(inputs) and effective(inputs, key) != inherited(inputs, key) for key in keys
    )


def _notes(inputs: Inputs, found: Outcome | InputError, base: Inputs, library: Library) -> Iterator[str]:
    if isinstance(found, InputError):
        # A refusal that still stands without any costs can give none of them away.
        free = inputs.changed({key: () if FIELDS[key].type == "shares" else 0.0 for key in _COSTS})
        plain = attempt(Pricer(library).premium, free)
        if isinstance(plain, InputError) and plain.field == found.field and plain.field in _SHOWN:
            yield words.refusal(plain)
        else:
            yield tr("No premium can be given.")
        return
    yield from words.notes(found)
    yield from illustrated.notes(found.priced.offer)
    yield from map(shown, premium_steps(found.priced.offer))
    for caption, text in provisions(found.priced.offer):
        yield tr("{label}: {value}", label=caption, value=text)
    both_custom = source_for(inputs).free_form and source_for(base).free_form
    if _overrides(inputs, _WITHHELD):
        yield tr("This premium is not on the product's own pricing, so the insurer may not offer it.")
    elif both_custom and any(differs(inputs, base, key) for key in _WITHHELD):
        yield tr("This premium rests on other pricing assumptions than the one that it is compared with.")


def notes(found: Summary, library: Library) -> dict[int, list[str]]:
    """Return, by slot, the notes that the client must read with each premium."""
    base = found.comparison.base.inputs
    return {
        one.slot: [*dict.fromkeys(_notes(one.inputs, found.outcomes[one.slot], base, library))]
        for one in found.comparison.scenarios
    }
