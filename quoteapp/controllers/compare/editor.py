"""What the form of the selected scenario shows."""

from typing import Any, NamedTuple

from quoteapp.common.language import tr
from quoteapp.comparing.fields import DEFAULTS, FIELDS, SECTIONS, choices, inherited
from quoteapp.comparing.sources import source_for
from quoteapp.controllers.compare.workspace import CompareController
from quoteapp.engine.request import Mortality
from quoteapp.reports.comparison.words import value_words


class Entry(NamedTuple):
    """One input. `inherited` is its value when it is left empty, and `blank` says that in words."""

    value: Any
    inherited: Any
    blank: str
    choices: dict[Any, str]


class EditorController:
    fields, sections, no_table = FIELDS, SECTIONS, Mortality()
    defaults = {key: value for key, value in DEFAULTS.items() if key != "amount"}  # noqa: RUF012

    def __init__(self, compare: CompareController) -> None:
        self._compare = compare

    def entries(self) -> dict[str, Entry]:
        """Return the inputs that apply to the scenario."""
        inputs = self._compare.scenario.inputs
        return {key: self._entry(key) for key, field in FIELDS.items() if field.applies(inputs)}

    def _entry(self, key: str) -> Entry:
        field, inputs, library = FIELDS[key], self._compare.scenario.inputs, self._compare.tables.library
        blank, offered = "", {}
        if key == "product":
            offered = self._products()
        elif field.type == "choice":
            offered = {one: value_words(inputs, key, one, library) for one in choices(inputs, key)}
        elif self.defaults.get(key) == 0:
            blank = tr("None")
        elif field.optional and field.type != "table" and (inputs.product or key != "interest"):
            blank = value_words(inputs, key, None, library).replace("%", "")
        return Entry(inputs.get(key), inherited(inputs, key), blank, offered)

    def _products(self) -> dict[Any, str]:
        """Return the products to choose from, with None for Custom.

        An older version of a product stays in the list while a scenario uses it.
        """
        compare = self._compare
        listed = {one.product: one.product.title for one in compare.products.products.entries()}
        used = (one.inputs.product for one in compare.comparison.scenarios)
        kept = {
            one: tr("{product}, as it was", product=one.title) for one in used if one and one not in listed
        }
        return {
            **kept,
            **listed,
            **(FIELDS["product"].choices if source_for(compare.scenario.inputs).can_be_custom else {}),
        }
