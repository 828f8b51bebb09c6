"""A made-up client, on whom a product is tried out."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace

from msgspec import structs

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.library.catalog import Library
from quoteapp.products.model import Period, Product, Sex
from quoteapp.quoting.application import Application, Person
from quoteapp.quoting.billing.bill import Bill
from quoteapp.quoting.case import Case, case_of
from quoteapp.quoting.fields import COVER, PERSON
from quoteapp.quoting.opening import USUAL_AGE
from quoteapp.quoting.quotation import price_application, product_source

_SLOW_AGES = 6
TRIAL_FIELDS = (
    PERSON["age"].but(label=message("Trial age"), blank=message("Usual")),
    PERSON["sex"],
    PERSON["risk_class"],
    COVER["amount"].but(blank=message("Usual")),
    COVER["term"],
    COVER["pay"],
)


@dataclass(frozen=True)
class Trial:
    """A field that is None takes the product's usual choice.

    A second life has the other sex and the same class.
    """

    age: int | None = None
    sex: Sex = "male"
    risk_class: str | None = None
    amount: float | None = None
    term: Period | None = None
    pay: Period | None = None


def usual_age(product: Product) -> int:
    rules = product.eligibility
    return USUAL_AGE if rules.min_age <= USUAL_AGE <= rules.max_age else (rules.min_age + rules.max_age) // 2


def application_of(product: Product, trial: Trial, age: int | None = None) -> Application:
    """Return the trial's application. `age` replaces the age of the first life only."""
    usual = next((one for one in product.classes[::-1] if not one.tobacco), product.classes[-1])
    chosen = next((one for one in product.classes if one.name == trial.risk_class), usual)
    own = usual_age(product) if trial.age is None else trial.age
    lives: list[tuple[int, Sex]] = [(own if age is None else age, trial.sex)]
    lives.append((own, "female" if trial.sex == "male" else "male"))
    return Application(
        product=product.name,
        insured=tuple(
            Person(age=its, sex=sex, tobacco=bool(chosen.tobacco), risk_class=chosen.name)
            for its, sex in lives[: product.life_count]
        ),
        amount=trial.amount,
        term=trial.term,
        pay=trial.pay,
    ).with_inputs(product.usual_inputs())


def trial_bill(product: Product, trial: Trial, library: Library) -> Bill:
    return price_application(product, application_of(product, trial), library)


def eligible_cases(product: Product, trial: Trial) -> list[Case]:
    """Return the trial at each age at which it is sold, or at a spread of ages for slow sickness cover."""
    if own := tuple(one for one in product.classes if one.name == trial.risk_class):
        # Each case looks through the classes and the card, which is slow where there are many.
        runs = tuple(run for run in product.rate_card if run.risk_class in (None, trial.risk_class))
        product = structs.replace(product, classes=own, rate_card=runs or product.rate_card)
    cases = []
    for age in range(product.eligibility.min_age, product.eligibility.max_age + 1):
        with suppress(InputError):
            cases.append(case_of(product, application_of(product, trial, age)))
    if product.kind.sickness is not None and not product.rate_card and len(cases) > _SLOW_AGES:
        return [cases[round(step * (len(cases) - 1) / (_SLOW_AGES - 1))] for step in range(_SLOW_AGES)]
    return cases


def premiums_by_age(
    product: Product, trial: Trial, library: Library
) -> Iterable[tuple[str, dict[int, float | None]]]:
    """Yield each class's yearly or single premium at each age, which is None where it cannot be priced."""
    rules = product.eligibility
    term = trial.term or rules.usual_term or next(iter(rules.terms), None)
    for one in product.classes:
        cases = eligible_cases(
            product, replace(trial, risk_class=one.name, term=term, pay=trial.pay or rules.pay[0])
        )
        premiums: dict[int, float | None] = {case.lives[0].age: None for case in cases}
        with suppress(InputError):
            for rates in product_source(product, library).rates_of(cases):
                with suppress(InputError):
                    premiums[rates.case.lives[0].age] = float(
                        Bill(rates, trial.amount or rules.usual_amount).yearly()
                    )
        yield one.name, premiums
