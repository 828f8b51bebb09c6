"""The questions that Compare asks of a scenario, whether it is a product's or Custom."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any

from msgspec.structs import asdict

from quoteapp.common.fields import Field
from quoteapp.common.messages import message
from quoteapp.comparing.scenario import Inputs
from quoteapp.engine.request import PremiumFrequency, ProfitTest, Request
from quoteapp.library.catalog import Library
from quoteapp.products.frequencies import Paid
from quoteapp.quoting.application import Application
from quoteapp.quoting.profits import Tested
from quoteapp.quoting.sources.source import Source

MULTIPLE = Field(
    "multiplier", message("Mortality multiple"), "percent", low=0, high=100, above=True, step=0.25
)


class ScenarioSource(ABC):
    """One scenario's `inputs`, with the product or contract that prices them.

    The attributes decide which inputs apply. The methods that price take every input at face value, so
    they are reached through `comparing.requests`, which first resets those that do not apply.
    """

    inputs: Inputs
    free_form = False
    """Whether the scenario's own inputs describe the contract."""
    on_basis = True
    """Whether the premium comes from mortality, interest and expenses, and not from a card or an account."""
    for_sickness = False
    has_account = False
    has_term = True
    for_life = False
    takes_ratings = True
    takes_expectancy = True
    can_be_custom = True

    @abstractmethod
    def inherited(self, key: str) -> Any:
        """Return the value that an input takes when it is left empty, or None if it takes none."""

    @abstractmethod
    def choices(self, key: str) -> list[Any] | None:
        """Return the values that an input may take, or None where its field's own choices hold."""

    @abstractmethod
    def quoted(self, library: Library, *, unsold: bool = False) -> tuple[Source, Application]:
        """Return the source of rates, and the application to give it. `unsold` lifts a product's limits."""

    @abstractmethod
    def request(self, *, rated: bool = True) -> Request:
        """Return the main cover as the engine's request. With `rated`, table ratings raise the mortality."""

    @abstractmethod
    def tested(self, test: ProfitTest, library: Library) -> tuple[Tested, list[str]]:
        """Return the policy on an experience basis, with notes on what its profits leave out."""

    def offers(self, name: str) -> bool:
        """Return whether this rider, or this input of a kind of cover, can be chosen."""
        return False

    def notes(self, library: Library) -> Iterable[str]:
        """Return what a reader must know before setting this premium beside another."""
        return ()

    def amounts_to_try(self, budget: float, library: Library) -> list[float]:
        """Return the only amounts that can be the answer for a budget, or none if any amount can be."""
        return []

    def effective(self, key: str) -> Any:
        """Return the value that the premium rests on: the input's own, or else the inherited one."""
        return self.inherited(key) if (value := self.inputs.get(key)) is None else value

    def _given_costs(self) -> dict[str, object]:
        return {name: value for name, value in asdict(self.inputs.costs).items() if value is not None}


def on_engine(paid: Paid) -> PremiumFrequency:
    """Return the engine's frequency, in which monthly stands in for weekly and payroll premiums."""
    return 12 if paid == 24 or paid == 26 or paid == 52 else paid
