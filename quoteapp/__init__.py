"""Life insurance and annuity quotes from mortality tables.

The names in `__all__` are public and keep working in later releases. Every submodule is private.
"""

from collections.abc import Mapping
from typing import Any

from quoteapp.errors import InputError

__all__ = ["InputError", "__version__", "price"]
__version__ = "0.1.0"


def price(request: Mapping[str, Any]) -> dict[str, Any]:
    """Price a request and give the fields of the result. Bad input raises InputError, a ValueError.

    >>> life = {"age": 65, "mortality": {"table": "sult"}}
    >>> request = {"lives": [life], "interest": 0.05, "benefit": {"kind": "annuity", "amount": 1}}
    >>> round(price(request)["net_single_premium"], 4)
    13.5498
    """
    # Imported on use, so that commands that price nothing start without numpy.
    from quoteapp.library.catalog import Library
    from quoteapp.quoting.parsing import parse_request
    from quoteapp.quoting.pricing import quote

    return quote(parse_request(request), Library()).result.as_mapping()
