"""Between the custom form's entries and a request, and which entries a contract uses.

An entry's key is the path of its request field. Annuities keep entries of their own for a few fields,
so that a sum insured never turns into a yearly income; those keys end in `ANNUITY`.
"""

from collections.abc import Mapping
from types import SimpleNamespace
from typing import Any

import msgspec
from msgspec import structs

from quoteapp.engine.parsing import parse_request
from quoteapp.engine.request import Portfolio, ProfitTest, Surrender
from quoteapp.quoting.application import CUSTOM, Application, Person
from quoteapp.quoting.pricing_terms import PREFIX, PricingTerms, key_for, unused_terms

ANNUITY = "#annuity"
LIVES = ("lives[0]", "lives[1]")
TESTING = "testing"
BLANK = Application(product=CUSTOM)


def field_of(key: str) -> str:
    """Normalise a row's key or an error's field, so that the two can be matched."""
    path = key.removesuffix(ANNUITY).removeprefix("request.")
    return key_for(path) or path


def _terms(entries: Mapping[str, Any]) -> dict[str, Any]:
    return {key.removeprefix(PREFIX): value for key, value in entries.items() if key.startswith(PREFIX)}


def unused_keys(entries: Mapping[str, Any]) -> set[str]:
    """The entries that the product chosen has no use for."""
    kind, given = entries["benefit.kind"], entries["given"]
    annuity, formula = kind == "annuity", given != "amounts"
    starts_at_once = annuity and not entries[f"benefit.deferral{ANNUITY}"]
    shared = annuity and entries["status"] == "last_survivor"
    used = {
        "benefit.amount": given == "amount" and not annuity,
        f"benefit.amount{ANNUITY}": given == "amount" and annuity,
        "premium.budget": given == "budget",
        "benefit.amounts": not formula,
        "benefit.term": formula and kind not in ("whole_life", "annuity"),
        f"benefit.term{ANNUITY}": formula and annuity,
        "benefit.deferral": not annuity,
        f"benefit.deferral{ANNUITY}": annuity,
        "benefit.pattern": formula,
        "benefit.growth": formula,
        "benefit.claims": kind not in ("pure_endowment", "annuity") or entries[f"{PREFIX}refund_on_death"],
        "benefit.frequency": annuity,
        "benefit.timing": annuity,
        "benefit.guarantee": annuity,
        "benefit.survivor_share": shared,
        "benefit.reduces_on": shared and entries["benefit.survivor_share"] not in (None, 1),
        "premium.frequency": not starts_at_once,
        "premium.years": not starts_at_once and entries["premium.frequency"] != "single",
        "surrender.charges": entries["surrender.method"] == "reserve_less_charge",
        "expenses.settlement": not annuity,
    }
    once = starts_at_once or entries["premium.frequency"] == "single"
    idle = unused_terms(SimpleNamespace(**_terms(entries)), kind, entries["surrender.method"], once=once)
    used |= {PREFIX + name: False for name in idle}
    used |= {key: entries[TESTING] for key in entries if key.startswith("profit_test.")}
    used["profit_test.premium"] = entries[TESTING] and entries["profit_test.target_margin"] is None
    for life in LIVES:
        used[f"{life}.multiplier"] = entries[f"{life}.expectancy"] is None
        on_table, improvement = (
            entries[f"{life}.mortality"].table is not None,
            f"{life}.mortality.improvement",
        )
        improving = on_table and entries[f"{improvement}.scale"] is not None
        used[f"{life}.duration"] = entries[f"{life}.mortality"].law is None
        used[f"{improvement}.scale"] = on_table
        used[f"{improvement}.issue_year"] = used[f"{improvement}.base_year"] = improving
    absent = {key for key in entries if key.startswith(LIVES[1]) and entries["status"] is None}
    return absent | {key for key, wanted in used.items() if not wanted}


def custom_application(entries: Mapping[str, Any]) -> Application:
    """The application for the entries in use. An empty entry takes the request's default."""
    fields: dict[str, Any] = {}
    # Shorter paths first: a mortality must be in place before its improvement is put inside it.
    for key in sorted(entries, key=len):
        *parents, name = key.removesuffix(ANNUITY).split(".")
        if key == TESTING or key.startswith(PREFIX) or (key == "profit_test.lapses" and not entries[key]):
            continue
        if entries[key] is None or name in ("given", "sex", "smoker", "name", "owner", "beneficiary"):
            continue
        target = fields
        for parent in parents:
            target = target.setdefault(parent, {})
        target[name] = msgspec.to_builtins(entries[key])
    lives = [fields.pop(life) for life in LIVES if life in fields]
    terms = PricingTerms(**{name: value for name, value in _terms(entries).items() if value is not None})
    return Application(
        product=CUSTOM,
        insured=tuple(Person(name=entries[f"{life}.name"]) for life in LIVES[: len(lives)]),
        owner=entries["owner"],
        beneficiary=entries["beneficiary"],
        request=terms.applied(parse_request({**fields, "lives": lives})),
    )


def _flat(path: str, value: msgspec.Struct) -> dict[str, Any]:
    return {f"{path}.{name}": its for name, its in structs.asdict(value).items()}


def entries_of(application: Application) -> dict[str, Any]:
    """The reverse of `custom_application`. Without a request, only the names are given."""
    names = [person.name for person in application.insured] + ["", ""]
    entries: dict[str, Any] = {f"{life}.name": name for life, name in zip(LIVES, names, strict=False)}
    entries |= {"owner": application.owner, "beneficiary": application.beneficiary}
    if (request := application.request) is None:
        return entries
    benefit, budget = request.benefit, request.premium.budget
    entries |= structs.asdict(request) | _flat("benefit", benefit) | _flat("premium", request.premium)
    entries |= _flat("expenses", request.expenses) | _flat("surrender", request.surrender or Surrender())
    entries |= _flat("portfolio", request.portfolio or Portfolio(confidence=0.95))
    test = request.profit_test or ProfitTest()
    entries |= _flat(PREFIX.rstrip("."), PricingTerms.of(request)) | _flat("profit_test", test)
    entries |= _flat("profit_test.basis", test.basis) | {"profit_test.lapses": test.lapses or ()}
    entries |= {
        TESTING: request.profit_test is not None,
        "given": "amounts" if benefit.amounts else "amount" if budget is None else "budget",
        "status": request.status if len(request.lives) > 1 else None,
        "premium.frequency": request.premium_frequency,
        "surrender.method": request.surrender and request.surrender.method,
    }
    for path, life in zip(LIVES, request.lives, strict=False):
        improvement = life.mortality.improvement
        entries |= _flat(path, life) | {
            f"{path}.mortality": structs.replace(life.mortality, improvement=None)
        }
        entries[f"{path}.mortality.improvement.scale"] = None
        entries |= _flat(f"{path}.mortality.improvement", improvement) if improvement else {}
    for key in ("benefit.amount", "benefit.amounts", "premium.budget"):
        if entries[key] is None:
            del entries[key]
    for key in ("benefit.amount", "benefit.term", "benefit.deferral"):
        if benefit.kind == "annuity" and key in entries:
            entries[key + ANNUITY] = entries.pop(key)
    return entries
