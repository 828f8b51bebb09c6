"""What a client asks for. docs/agents.md and docs/scripting.md have each field's meaning."""

from datetime import date
from typing import Literal

from msgspec.structs import replace

from quoteapp.common.dates import AgeBasis, insurance_age
from quoteapp.common.errors import inside
from quoteapp.common.limits import MOST_NAME_LENGTH, check_count
from quoteapp.common.messages import message
from quoteapp.common.parsing import parse
from quoteapp.common.value import Value
from quoteapp.engine.parsing import parse_request
from quoteapp.engine.request import Request
from quoteapp.products.frequencies import Often
from quoteapp.products.kinds import WithInputs
from quoteapp.products.model import Period, Sex
from quoteapp.products.underwriting import Hazard, Illness
from quoteapp.quoting.accounts.plan import USUAL_PLAN, Plan

CUSTOM = "custom"
"""The id of the product Custom, whose contract is in `Application.request`."""
TABLE_RATINGS = "ABCDEFGHIJKLMNOP"
RATING_STEP = 0.25


class Health(Value, frozen=True, kw_only=True):
    """Height and weight are in cm and kg, or with `us` units in inches and pounds. None is unanswered.

    `tobacco_free_years` is for someone who has stopped. `cholesterol` below 20 is in mmol/L, else mg/dL.
    """

    units: Literal["metric", "us"] = "metric"
    height: float | None = None
    weight: float | None = None
    tobacco_free_years: float | None = None
    systolic: float | None = None
    diastolic: float | None = None
    cholesterol: float | None = None
    cholesterol_ratio: float | None = None
    family_deaths: int | None = None
    illnesses: tuple[Illness, ...] = ()
    hazards: tuple[Hazard, ...] = ()
    refused_before: bool = False


class Person(Value, frozen=True, kw_only=True):
    """An insured person.

    Without a `risk_class`, the health sheet suggests one, or else the standard class applies.
    """

    name: str = ""
    birth_date: date | None = None
    age: int | None = None
    sex: Sex | None = None
    tobacco: bool = False
    risk_class: str | None = None
    health: Health | None = None
    table_rating: str | None = None
    flat_extra: float = 0.0
    flat_extra_years: int | None = None
    rate_up: int = 0
    expectancy: float | None = None


class ChosenRiders(Value, frozen=True, kw_only=True):
    accidental_death: float | None = None
    spouse_term: float | None = None
    spouse_age: int | None = None
    child_term: float | None = None
    return_of_premium: bool = False
    waiver: bool = False


NO_RIDERS = ChosenRiders()


class Application(WithInputs, frozen=True, kw_only=True):
    """What a client applies for. A field that is left out takes the product's usual choice.

    In place of `amount`, there may be a `budget` for each instalment, or a `salary` with its `multiple`.
    `state` is the code of the client's state or country. `birth_dates` and `age_basis` record where the ages
    of a custom `request` came from.
    """

    product: str
    insured: tuple[Person, ...] = ()
    owner: str = ""
    beneficiary: str = ""
    amount: float | None = None
    budget: float | None = None
    salary: float | None = None
    multiple: float | None = None
    state: str = ""
    term: Period | None = None
    pay: Period | None = None
    frequency: Often | None = None
    riders: ChosenRiders = NO_RIDERS
    plan: Plan = USUAL_PLAN
    quote_date: date | None = None
    request: Request | None = None
    birth_dates: tuple[date | None, ...] = ()
    age_basis: AgeBasis | None = None


def parse_application(fields: object) -> Application:
    """Read an application.

    A `request` is read as `price` reads it, and is dated as the application unless it has its own date.
    """
    if not (isinstance(fields, dict) and isinstance(request := fields.get("request"), dict)):
        return _parsed(fields)
    application = _parsed(fields | {"request": None})
    with inside("request"):
        application = replace(
            application, request=parse_request({"quote_date": application.quote_date} | request)
        )
    births = parse([life.get("birth_date") for life in request["lives"]], tuple[date | None, ...])
    if not any(births):
        return application
    return replace(application, birth_dates=births, age_basis=request.get("age_basis", "nearest"))


def _parsed(fields: object) -> Application:
    application = parse(fields, Application, "application")
    names = {f"insured[{index}].name": one.name for index, one in enumerate(application.insured)}
    for field, name in (names | {"owner": application.owner, "beneficiary": application.beneficiary}).items():
        check_count(len(name), MOST_NAME_LENGTH, message("characters"), field)
    return application


def dated(application: Application, on: date) -> Application:
    """Return the application for another day, with a custom request's ages worked out again."""
    request, basis = application.request, application.age_basis or "nearest"
    if request is not None and application.birth_dates:
        lives = (
            replace(life, age=insurance_age(birth, on, basis)) if birth else life
            for life, birth in zip(request.lives, application.birth_dates, strict=True)
        )
        request = replace(request, lives=tuple(lives))
    return replace(application, request=request, quote_date=on)
