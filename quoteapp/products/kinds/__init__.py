"""The kinds of cover. Each owns its inputs, its benefits and its wording."""

from collections.abc import Mapping
from operator import attrgetter
from typing import TYPE_CHECKING, Any, Self

import msgspec

from quoteapp.common.fields import declared
from quoteapp.common.value import Value
from quoteapp.engine.insurer.fields import DIVIDENDS
from quoteapp.products.kinds.accounts import IndexedLife, UnitLinked, UniversalLife
from quoteapp.products.kinds.annuity import Annuity
from quoteapp.products.kinds.critical_illness import CriticalIllness
from quoteapp.products.kinds.disability_income import DisabilityIncome
from quoteapp.products.kinds.endowment import Endowment
from quoteapp.products.kinds.family_income import FamilyIncome
from quoteapp.products.kinds.kind import Kind
from quoteapp.products.kinds.mortgage import Mortgage
from quoteapp.products.kinds.term import Term
from quoteapp.products.kinds.whole_life import WholeLife

KINDS: dict[str, Kind] = {
    kind.key: kind
    for kind in (
        Term(),
        Mortgage(),
        FamilyIncome(),
        WholeLife(),
        Endowment(),
        Annuity(),
        DisabilityIncome(),
        CriticalIllness(),
        UniversalLife(),
        IndexedLife(),
        UnitLinked(),
    )
}
DIVIDEND_USE = DIVIDENDS["dividends.use"].but(
    key="dividend_use", usual="additions", headings=("dividend option",)
)
INPUTS = {field.key: field for kind in KINDS.values() for field in kind.inputs} | declared(DIVIDEND_USE)
"""The inputs that only some kinds, or products with dividends, take."""
_values_of, _NONE_GIVEN = attrgetter(*INPUTS), (None,) * len(INPUTS)
_TYPES: dict[str, Any] = {"whole": int | None, "tick": bool | None, "choice": int | str | None}

if TYPE_CHECKING:
    _Inputs = Value
else:
    _Inputs = msgspec.defstruct(
        "_Inputs",
        [(key, _TYPES.get(field.type, float | None), None) for key, field in INPUTS.items()],
        bases=(Value,),
        kw_only=True,
    )


class WithInputs(_Inputs, frozen=True, kw_only=True):
    """A value with a field for each of `INPUTS`, which is None unless it is given."""

    @property
    def inputs(self) -> dict[str, Any]:
        """The inputs that are given, by key."""
        if (values := _values_of(self)) == _NONE_GIVEN:
            return {}
        return {key: value for key, value in zip(INPUTS, values, strict=True) if value is not None}

    def with_inputs(self, inputs: Mapping[str, Any]) -> Self:
        """Return a copy that has these inputs and no others."""
        if not inputs and _values_of(self) == _NONE_GIVEN:
            return self
        return msgspec.structs.replace(self, **{key: inputs.get(key) for key in INPUTS})
