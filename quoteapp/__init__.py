"""Life insurance and annuity quotes from mortality tables.

The names in `__all__` are public and keep working in later releases. Every submodule is private.
"""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from quoteapp.common.errors import InputError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

__all__ = ["InputError", "__version__", "illustrate", "price", "price_many"]
__version__ = "0.2.0"


def price(request: Mapping[str, Any]) -> dict[str, Any]:
    """Price a request and give the fields of the result. Bad input raises InputError, a ValueError.

    >>> life = {"age": 65, "mortality": {"table": "sult"}}
    >>> request = {"lives": [life], "interest": 0.05, "benefit": {"kind": "annuity", "amount": 1}}
    >>> round(price(request)["net_single_premium"], 4)
    13.5498
    """
    # Imported on use, so that commands that price nothing start without numpy.
    from quoteapp.engine.parsing import parse_request
    from quoteapp.engine.pricing import quote
    from quoteapp.library.catalog import Library

    return quote(parse_request(request), Library()).result.as_mapping()


def price_many(
    request: Mapping[str, Any],
    *,
    age: "ArrayLike | None" = None,
    term: "ArrayLike | None" = None,
    amount: "ArrayLike | None" = None,
) -> "dict[str, NDArray[np.float64]]":
    """Price a request once for each row of equally long arrays, and give three arrays of premiums.

    The arrays take the place of the first life's age and the benefit's term and amount, which the request
    may then leave out. The first row that `price` would refuse raises InputError; rows count from 0.

    >>> life = {"mortality": {"table": "sult"}}
    >>> request = {"lives": [life], "interest": 0.05, "benefit": {"kind": "annuity", "amount": 1}}
    >>> price_many(request, age=[65, 70])["net_single_premium"].round(4).tolist()
    [13.5498, 12.0083]
    """
    from quoteapp.engine.many.rows import price_rows
    from quoteapp.engine.parsing import parse_request
    from quoteapp.library.catalog import Library

    parsed = parse_request(request if age is None else _at_any_age(request))
    prices = price_rows(parsed, Library(), age=age, term=term, amount=amount)
    for row in prices.refused[:1].tolist():
        if error := prices.refusal(row):
            raise InputError(f"{error.reason} (row {row}, counting from 0)", error.field)
    return {name: getattr(prices, name) for name in ("net_single_premium", "net_premium", "gross_premium")}


def illustrate(request: Mapping[str, Any]) -> dict[str, Any]:
    """Project an account policy and give the fields of the result. Bad input raises InputError.

    >>> policy = {"lives": [{"age": 40}], "years": 2, "amount": 10_000, "steps": 1, "premium": 1000}
    >>> illustrate(policy | {"current": {"coi": 0, "interest": 0.05}})["current"]["value"]
    [0.0, 1050.0, 2152.5]
    """
    from quoteapp.engine.accounts import illustration
    from quoteapp.engine.accounts.parsing import parse_account_request
    from quoteapp.library.catalog import Library

    return illustration.illustrate(parse_account_request(request), Library()).result.as_mapping()


def _at_any_age(request: Mapping[str, Any]) -> Mapping[str, Any]:
    """The request with a stand-in for the first life's age. What is malformed is left for the parser."""
    match request:
        case {"lives": [{**first}, *others]}:
            return {**request, "lives": [first | {"age": 0, "birth_date": None}, *others]}
    return request
