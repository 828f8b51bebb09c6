"""Which class a product's rules suggest for a health sheet, and why."""

from collections.abc import Iterable, Iterator, Sequence

from msgspec import Struct

from quoteapp.common.errors import InputError
from quoteapp.common.measures import CM_PER_INCH, KG_PER_POUND
from quoteapp.common.messages import Message, joined, message
from quoteapp.products.model import Product, RiskClass
from quoteapp.products.underwriting import Limits
from quoteapp.quoting.application import Health, Person
from quoteapp.quoting.fields import HEALTH, US_HEALTH
from quoteapp.quoting.guide import Debits, debits_of, table_for
from quoteapp.quoting.health import HAZARDS, ILLNESSES, MEASURES, REFUSED, reading_of


class Advice(Struct, frozen=True):
    """The suggested class.

    An `estimate` comes from the product's guide, which may add a `table_rating` to the standard class.
    """

    risk_class: RiskClass
    refer: bool = False
    reasons: tuple[str, ...] = ()
    estimate: bool = False
    table_rating: str | None = None


def check_health(health: Health) -> None:
    for key, field in (HEALTH if health.units == "metric" else US_HEALTH).items():
        field.check(getattr(health, key))
    if (level := health.cholesterol) is not None and not (1 <= level < 20 or 50 <= level <= 800):
        reason = message("this must be from 1 to below 20 mmol/L, or from 50 to 800 mg/dL")
        raise InputError(reason, "cholesterol")


def classes_for(product: Product, tobacco: bool) -> list[RiskClass]:
    """List the classes open to a user of tobacco, or to someone else, from the best to the standard one."""
    return [one for one in product.classes if one.tobacco in (None, tobacco)]


def uses_tobacco(product: Product, person: Person) -> bool:
    """Return whether the person is rated as a user.

    Someone who stopped too recently for every non-tobacco class is.
    """
    if person.tobacco or person.health is None or (free := person.health.tobacco_free_years) is None:
        return person.tobacco
    needed = [one.limits.tobacco_free_years or 0 for one in classes_for(product, False)]
    return free < min(needed, default=0)


def advise(product: Product, person: Person) -> Advice:
    """Find the best class whose limits the sheet meets. Any class above the standard needs every answer."""
    tobacco = uses_tobacco(product, person)
    if not (classes := classes_for(product, tobacco)):
        if tobacco:
            raise InputError(message("this product is not for users of tobacco"), "tobacco")
        raise InputError(message("this product is only for users of tobacco"), "tobacco")
    if person.health is None or not product.kind.underwritten:
        return Advice(classes[-1])
    reasons: list[str] = []
    if tobacco and not person.tobacco:
        reasons.append(message("Stopped using tobacco too lately for other classes."))
    if product.guide is not None:
        return _estimate(product, debits_of(product.guide, person.health), classes, person, reasons)
    for one in classes:
        faults = list(_faults(person.health, one.limits, person.tobacco, strict=one is not classes[-1]))
        if not faults:
            within = message(
                "The answers are within the limits of {name}.", name=product.class_text(one.name)
            )
            return Advice(one, False, (*reasons, within))
        reasons.append(_ruled_out(product, one, faults))
    return Advice(classes[-1], True, tuple(reasons[-1:]))


def _estimate(
    product: Product, debits: Debits, classes: list[RiskClass], person: Person, first: Sequence[str]
) -> Advice:
    """Return the class that the guide suggests.

    A preferred class keeps all its limits, while in the standard class debits replace the limits that they
    cover.
    """
    assert person.health is not None
    reasons, (*better, standard) = [*first, *debits.reasons()], classes
    for one in better:
        faults = [*debits.faults, *_faults(person.health, one.limits, person.tobacco, strict=True)]
        if debits.total > one.limits.debits:
            faults.append(message("more than {most} debits", most=one.limits.debits))
        if debits.build_unknown:
            faults.append(message("no answer for {measures}", measures=message("build")))
        if not faults:
            return Advice(one, False, (*reasons, _likely(product, one)), True)
        reasons.append(_ruled_out(product, one, dict.fromkeys(faults)))
    limits = debits.lifted(standard.limits, person.health)
    faults = [*debits.faults, *_faults(person.health, limits, person.tobacco, strict=False)]
    table = table_for(debits.total) if debits.total > max(limits.debits, 0) else None
    if faults:
        last = message("The guide cannot rate this: {faults}.", faults=joined(faults, "; "))
    elif table:
        last = message(
            "The likely rating is {name}, table {letter}.",
            name=product.class_text(standard.name),
            letter=table,
        )
    else:
        last = _likely(product, standard)
    return Advice(standard, bool(faults), (*reasons, last), True, table)


def _likely(product: Product, risk_class: RiskClass) -> Message:
    return message("The likely class is {name}.", name=product.class_text(risk_class.name))


def _ruled_out(product: Product, risk_class: RiskClass, faults: Iterable[str]) -> str:
    return message(
        "Not {name}: {faults}.", name=product.class_text(risk_class.name), faults=joined(faults, "; ")
    )


def _body_mass_index(health: Health) -> float | None:
    if health.height is None or health.weight is None:
        return None
    metre, kg = (0.01, 1.0) if health.units == "metric" else (CM_PER_INCH / 100, KG_PER_POUND)
    return round(health.weight * kg / (health.height * metre) ** 2, 1)


def _faults(health: Health, limits: Limits, tobacco: bool, *, strict: bool) -> Iterator[str]:
    """Yield each way in which the sheet is outside the limits. With `strict`, a missing answer counts too."""
    build = _body_mass_index(health)
    unanswered = []
    for words, value, low, high in (
        (message("body mass index"), build, limits.min_bmi, limits.max_bmi),
        *((name, reading_of(health, key), None, getattr(limits, key)) for key, name in MEASURES.items()),
    ):
        if value is None:
            unanswered += [words] * (low is not None or high is not None)
        elif high is not None and value > high:
            yield message("{measure} {value:g}, above {limit:g}", measure=words, value=value, limit=high)
        elif low is not None and value < low:
            yield message("{measure} {value:g}, below {limit:g}", measure=words, value=value, limit=low)
    free, needed = health.tobacco_free_years, limits.tobacco_free_years
    if tobacco and needed:
        yield message("uses tobacco")
    elif free is not None and needed is not None and free < needed:
        yield message("years without tobacco {value:g}, below {limit:g}", value=free, limit=needed)
    yield from (ILLNESSES[one] for one in health.illnesses if one not in limits.illnesses)
    yield from (HAZARDS[one] for one in health.hazards if one not in limits.hazards)
    if health.refused_before and not limits.refused_before:
        yield REFUSED
    if strict and unanswered:
        yield message("no answer for {measures}", measures=joined(unanswered))


def tobacco_uses(product: Product, risk_class: RiskClass) -> tuple[bool, ...]:
    """Return the uses of tobacco that have rates of their own within a class."""
    apart = risk_class.tobacco is None and product.cards["rate_card"].by_tobacco
    return (False, True) if apart else (bool(risk_class.tobacco),)
