"""Finds a case that a product sells, to fill a form on which nobody has been entered yet."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from quoteapp.common.errors import InputError
from quoteapp.products.model import CardRates, Product
from quoteapp.quoting.application import Application, Person
from quoteapp.quoting.sources.source import Source

USUAL_AGE = 35
_MOST_TRIED = 200


def opening_application(id: str, source: Source) -> Application | None:
    """Return the application nearest to a non-smoking man of the usual age that the product can price."""
    for application in islice(_candidates(id, source.product), _MOST_TRIED) if source.product else ():
        with suppress(InputError):
            source.premium(application)
            return application
    return None


def _candidates(id: str, product: Product) -> Iterator[Application]:
    rules = product.eligibility
    uses = {one.name: one.tobacco for one in product.classes}
    only_smokers = all(uses.values())
    usual = min(max(USUAL_AGE, rules.min_age), rules.max_age)
    yield Application(
        product=id, insured=(Person(age=usual, sex="male", tobacco=only_smokers),) * product.life_count
    )

    def age_in(run: CardRates) -> int:
        return min(max(usual, run.first_age), run.first_age + len(run.rates) - 1)

    def smokes(run: CardRates) -> bool:
        return bool(run.tobacco or uses.get(run.risk_class or "") or only_smokers)

    runs = (run for run in product.rate_card if run.rates)
    for run in sorted(runs, key=lambda run: (abs(age_in(run) - usual), smokes(run), run.sex == "female")):
        person = Person(
            age=age_in(run), sex=run.sex or "male", tobacco=smokes(run), risk_class=run.risk_class
        )
        amounts = [run.amount or max(run.band, least) for least in (rules.usual_amount, rules.min_amount)]
        for term in [run.term] if run.term else dict.fromkeys((None, *rules.terms[:1])):
            for amount in dict.fromkeys(amounts):
                yield Application(
                    product=id,
                    insured=(person,),
                    amount=amount,
                    term=term,
                    pay=run.pay,
                    frequency=run.frequency if run.frequency in product.frequencies else None,
                ).with_inputs(run.inputs)
