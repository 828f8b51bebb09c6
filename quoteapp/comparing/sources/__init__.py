"""Where a scenario's premium comes from: a product, or the scenario's own Custom contract."""

from quoteapp.comparing.scenario import Inputs
from quoteapp.comparing.sources.custom import CustomScenario
from quoteapp.comparing.sources.product import ProductScenario
from quoteapp.comparing.sources.source import ScenarioSource


def source_for(inputs: Inputs) -> ScenarioSource:
    """Return a scenario's source. A Custom scenario is stored as one that has no product."""
    return CustomScenario(inputs) if inputs.product is None else ProductScenario(inputs, inputs.product)
