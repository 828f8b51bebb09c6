"""Whom a scenario is for, and the warnings that their health sheets bring with them."""

from collections.abc import Iterator
from contextlib import suppress

from quoteapp.common.errors import InputError
from quoteapp.comparing.scenario import Client, Scenario, Verdict
from quoteapp.comparing.sources.product import class_of
from quoteapp.products.model import Product
from quoteapp.quoting.application import Application
from quoteapp.quoting.case import case_of
from quoteapp.quoting.warnings import ESTIMATE, sheet_warning


def client_of(application: Application, product: Product | None) -> Client:
    """Return the names on a quote, and the outcome of each health sheet. The answers are not copied."""
    names = [one.name for one in application.insured if one.name] or filter(None, [application.owner])
    lives = case_of(product, application).lives if product and application.request is None else ()
    verdicts = [
        Verdict(
            refer=one.advice.refer,
            suggested=one.advice.risk_class.name if one.person.health else "",
            estimate=one.estimate,
        )
        for one in lives
    ]
    return Client(names=tuple(names), verdicts=tuple(verdicts))


def underwriting_warnings(scenario: Scenario) -> Iterator[str]:
    """Yield the health sheets' warnings.

    A referral always stays, because no input of a scenario can resolve it.
    """
    inputs, product = scenario.inputs, scenario.inputs.product
    if any(verdict.estimate for verdict in scenario.client.verdicts):
        yield ESTIMATE
    for index, (who, verdict) in enumerate(zip(inputs.people, scenario.client.verdicts, strict=False)):
        if verdict.refer:
            yield sheet_warning(index, len(inputs.people), refer=True)
        elif product is not None and verdict.suggested in (order := [one.name for one in product.classes]):
            with suppress(InputError):  # A class that the product lacks gives no premium to warn of.
                if order.index(class_of(product, inputs.get(who)).name) < order.index(verdict.suggested):
                    yield sheet_warning(index, len(inputs.people), refer=False, suggested=verdict.suggested)
