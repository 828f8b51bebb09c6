"""What a change of product keeps of the entries, what it brings back, and what it has to give up."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import date
from typing import Any

from msgspec import Struct

from quoteapp.common import formats
from quoteapp.common.errors import InputError
from quoteapp.common.language import tr
from quoteapp.controllers.quote.entries import PEOPLE, cover_entries, options_for, people_entries
from quoteapp.controllers.quote.request import LIVES
from quoteapp.products.frequencies import FREQUENCY_NAMES
from quoteapp.products.kinds import INPUTS
from quoteapp.products.model import Product
from quoteapp.products.periods import FULL, ONCE, period_title, years_of
from quoteapp.products.riders import RIDERS
from quoteapp.quoting.amount_rules import nearest_sold
from quoteapp.quoting.application import Application, Person
from quoteapp.quoting.fields import RATINGS
from quoteapp.quoting.lives import age_of

Entries = Mapping[str, Any]
_CLASSES = tuple(f"{path}.risk_class" for path in PEOPLE)
_CHOICES = ("term", "pay", "frequency", "given", "budget", "multiple", *_CLASSES)
# Each entry of a product's form that Custom has too, with its key there.
_IN_CUSTOM = {
    "owner": "owner",
    "beneficiary": "beneficiary",
    "amount": "benefit.amount",
    "term": "benefit.term",
    "frequency": "premium.frequency",
    **{
        f"{path}.{ours}": f"{life}.{its}"
        for path, life in zip(PEOPLE, LIVES, strict=True)
        for ours, its in (("name", "name"), ("born", "age"), ("sex", "sex"), ("tobacco", "smoker"))
    },
}


def _meaning(key: str, product: Product, entries: Entries) -> str:
    """An entry carries over only where it means the same: a sum insured is no yearly income."""
    if key == "amount":
        return f"{product.kind.purpose if product.kind.pays_income else 'sum'} in {product.currency}"
    if key == "budget":
        return f"budget in {product.currency} paid {ONCE if entries['pay'] == ONCE else entries['frequency']}"
    return "wait" if key == "term" and product.kind.term == "wait" else key


def _usual(product: Product) -> dict[str, Any]:
    return cover_entries(Application(product=""), product)


class Wishes(Struct):
    """What the user asked for, remembered across products, whether or not the current one offers it.

    `wanted` is what the user last entered, and `offered` what the last switch put on the form, both by
    meaning. `last_seen` has each product's entries as they were left.
    """

    wanted: dict[str, Any] = {}
    offered: dict[str, Any] = {}
    last_seen: dict[str, dict[str, Any]] = {}

    def leave(self, id: str, product: Product, entries: Entries) -> None:
        """Take note of the entries on a product that is being left."""
        unused, seen = options_for(product, entries).unused, self.last_seen.setdefault(id, {})
        if product.listed_amounts:
            entries = {**entries, "amount": entries["listed_amount"]}
        for key in ("amount", *(key for key in _CHOICES if key not in unused)):
            if not isinstance(value := entries[key], InputError):
                seen[key], meaning = value, _meaning(key, product, entries)
                if meaning not in self.wanted or self.offered.get(meaning, ...) != value:
                    self.wanted[meaning] = value

    def ask(self, entries: Entries, currency: str) -> None:
        """Take note of the cover that was entered in Custom."""
        self.wanted |= {key: entries[key] for key in ("term", "frequency") if key in entries}
        if "amount" in entries:
            self.wanted[f"sum in {currency}"] = entries["amount"]

    def forget_class(self, path: str) -> None:
        for entries in (self.wanted, self.offered, *self.last_seen.values()):
            entries.pop(f"{path}.risk_class", None)

    def arrive(
        self, id: str, product: Product, entries: Entries, chosen: Entries
    ) -> tuple[dict[str, Any], dict[str, Any]]:
        """Return the entries for `product`, and the wishes that it cannot meet. `chosen` overrides both."""
        rules, usual, seen = product.eligibility, _usual(product), self.last_seen.get(id, {})
        found, unmet = {**entries, **usual, **{key: entries[key] for key in INPUTS}, **chosen}, {}

        def pick(key: str, allowed: Callable[[Any], bool], nearest: Callable[[Any], Any]) -> None:
            meaning = _meaning(key, product, found)
            wish = self.wanted.get(meaning, found[key])
            if key not in chosen:
                earlier = [seen[key]] if key in seen and allowed(seen[key]) else []
                found[key] = wish if allowed(wish) else earlier[0] if earlier else nearest(wish)
                if found[key] != wish and meaning in self.wanted:
                    unmet[key] = wish
            if not isinstance(found[key], InputError):  # A draft stores the wishes, and cannot hold an error.
                self.offered[meaning] = found[key]

        options = options_for(product, found)
        age, terms = options.ages.get(PEOPLE[0], 0), options.terms or rules.terms
        pick(
            "term",
            terms.__contains__,
            lambda wish: min(
                terms, key=lambda one: abs(years_of(one, age) - years_of(wish, age)), default=None
            ),
        )
        ways = options_for(product, found).pay or rules.pay
        pick("pay", ways.__contains__, lambda _: ways[0])
        pick("frequency", product.frequencies.__contains__, lambda _: usual["frequency"])
        pick(
            "amount", lambda one: nearest_sold(product, one) == one, lambda wish: nearest_sold(product, wish)
        )
        found["listed_amount"] = found["amount"]
        found |= {
            key: value for key, value in product.usual_inputs(found).items() if product.inputs[key].choices
        }
        pick("budget", lambda _: True, lambda wish: wish)
        budgeted = product.account is None and _meaning("budget", product, found) in self.wanted
        if product.salary is None or ("given" not in chosen and self.wanted.get("given") == "budget"):
            pick(
                "given",
                lambda given: given == "amount" or (given == "budget" and budgeted),
                lambda _: usual["given"],
            )
        else:
            self.offered["given"] = found["given"] = chosen.get("given", seen.get("given", "salary"))
            self.wanted.setdefault("given", "amount")
        if product.salary and "multiple" not in chosen and seen.get("multiple") in product.salary.multiples:
            found["multiple"] = seen["multiple"]
        for path, classes in options.classes.items():
            pick(f"{path}.risk_class", [None, *classes].__contains__, lambda _: None)
        # What could not be read stays as it was typed.
        unread = {key for key, value in entries.items() if isinstance(value, InputError)} - chosen.keys()
        return {key: found[key] for key in {*usual, *chosen, "budget", *_CLASSES} - unread}, unmet


def not_kept(source: Product, before: Entries, target: Product, after: Entries, unmet: Entries) -> list[str]:
    """A sentence for each entry that `target` could not keep."""
    said, usual, unused = [], _usual(source), options_for(target, after).unused
    if after["given"] == "amount" and not isinstance(after["amount"], InputError):
        now = formats.amount(after["amount"], target.currency)
        differs = _meaning("amount", source, before) != _meaning("amount", target, after)
        if "amount" in unmet:
            asked = formats.amount(unmet["amount"], target.currency)
            said.append(
                tr("This product is not sold for {asked}, so the amount is {now}.", asked=asked, now=now)
            )
        elif differs and before["amount"] != usual["amount"] and after["amount"] == _usual(target)["amount"]:
            said.append(
                tr("The amount means something else in this product, so it starts at {now}.", now=now)
            )
    if unmet.get("given") == "budget":
        said.append(
            tr("The budget was for another currency or way of paying, so this starts from an amount.")
        )
    if "term" in unmet and after["term"] is not None:
        asked, now = period_title(unmet["term"]), period_title(after["term"])
        said.append(tr("The term “{asked}” is not open here, so it is “{now}”.", asked=asked, now=now))
    elif "term" in unmet and before["term"] != usual["term"]:
        said.append(tr("This product has no term to choose."))
    if unmet.get("pay", FULL) != FULL:
        said.append(tr("The way of paying “{asked}” is not open here.", asked=period_title(unmet["pay"])))
    if "frequency" in unmet and "frequency" not in unused:
        said.append(tr("{often} premiums are not offered here.", often=FREQUENCY_NAMES[unmet["frequency"]]))
    said += [
        tr("The class {name} is not offered here.", name=source.class_text(unmet[key]))
        for key in _CLASSES
        if key in unmet
    ]
    if not source.same_insurer(target):
        said += [
            tr(
                "The class {name} was chosen for another insurer. Check that it holds here.",
                name=target.class_text(after[key]),
            )
            for key in _CLASSES
            if after[key] and after[key] == before[key] and key not in unused
        ]
    for name, rider in RIDERS.items():
        if after[key := f"riders.{name}"] and key in unused:
            said.append(tr("The rider “{name}” is not offered here.", name=rider.name))
    if not target.kind.underwritten and _any_given(after, PEOPLE[: target.life_count], ("health", *RATINGS)):
        said.append(tr("This product takes no account of health or ratings."))
    elif not target.takes_ratings and _any_given(after, PEOPLE[: target.life_count], RATINGS):
        said.append(tr("This product takes no ratings."))
    blank = people_entries(Application(product=""))
    second = any(after[key] != value for key, value in blank.items() if key.startswith(PEOPLE[1]))
    if second and target.life_count < source.life_count:
        said.append(tr("This product insures only the first person."))
    return said


def _any_given(entries: Entries, paths: tuple[str, ...], names: tuple[str, ...]) -> bool:
    return any(entries[f"{path}.{name}"] for path in paths for name in names)


def not_in_custom(product: Product, entries: Entries) -> list[str]:
    said = []
    underwritten = _any_given(entries, PEOPLE[: product.life_count], ("health", "risk_class", *RATINGS))
    if underwritten or _any_given(entries, ("riders",), tuple(RIDERS)):
        said.append(tr("Custom takes no account of the class, health sheet, ratings or riders."))
    if product.life_count > 1:
        said.append(tr("Custom insures two people only as set under “Second life”."))
    return said


def to_custom(product: Product, entries: Entries, changed: set[str]) -> dict[str, Any]:
    """Those of a product's entries that have `changed` and that Custom can hold, under its keys."""
    values = dict(entries)
    for path in PEOPLE:
        values[f"{path}.tobacco"] = "smoker" if entries[f"{path}.tobacco"] else "nonsmoker"
        if isinstance(born := entries[f"{path}.born"], date):
            values[f"{path}.born"] = None
            with suppress(InputError):
                values[f"{path}.born"] = age_of(Person(birth_date=born), product, date.today())
    if isinstance(term := entries["term"], str):
        age = values[f"{PEOPLE[0]}.born"]
        values["term"] = years_of(term, age) if isinstance(age, int) else None
    if product.listed_amounts:
        values["amount"] = entries["listed_amount"]
    if product.kind.pays_income:
        values["amount"] = values["term"] = None
    return {
        its: values[ours]
        for ours, its in _IN_CUSTOM.items()
        if ours in changed and values[ours] is not None and not isinstance(values[ours], InputError)
    }


def from_custom(entries: Entries, changed: set[str]) -> dict[str, Any]:
    """The reverse of `to_custom`."""
    values = {
        ours: entries[its]
        for ours, its in _IN_CUSTOM.items()
        if its in changed and not isinstance(entries[its], InputError)
    }
    for path in PEOPLE:
        if (smoker := values.pop(f"{path}.tobacco", "any")) != "any":
            values[f"{path}.tobacco"] = smoker == "smoker"
        if (age := values.pop(f"{path}.born", None)) is not None:
            values[f"{path}.born"] = int(age)
    if values.get("frequency") == "single":
        del values["frequency"]
    return values
