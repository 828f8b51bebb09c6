"""Reads the policy fee and the modal factors that a card's notes state."""

import re

from quoteapp.common.numbers import number_or_none
from quoteapp.products.frequencies import FREQUENCIES, Often
from quoteapp.products.rate_cards.phrases import FEE, plain, said_in, without_money

_ADDED = re.compile(
    r"\W*(?:notes?\W+)?(?:add|plus) (?:an? |the )?(?:(?:annual|yearly|policy|fee|of|per year"
    r"|a year|[\d.,]+)\W*)+"
)
_COUNTS: dict[str, Often] = {"semi": 2, "half": 2, "quar": 4, "mont": 12, "annu": 1, "year": 1}
_FACTOR = re.compile(
    r"(semi.?annual(?:ly)?|half.?yearly|quarterly|monthly|annual(?:ly)?|yearly)"
    r"(?: \(?(?:eft|pac|ach|bank draft)\)?)?[ :=x×]+([01]?[.,]\d+)(?![\d%])"
)
MODAL_FACTORS = re.compile(
    rf"\bmod(?:al|e) (?:premium )?factors?(?: are)?(?:[ :;,|-]+(?:and )?{_FACTOR.pattern})+"
)
_MOST_IN_A_YEAR = 1.25


def charges_in(remark: str) -> dict[str, float]:
    """Return a remark's charges by a layout's keys, or nothing if it is unclear or says anything else."""
    factors: dict[str, float] = {}
    if found := MODAL_FACTORS.search(plain(remark)):
        remark = remark[: found.start()] + remark[found.end() :]
        for name, figure in _FACTOR.findall(found[0]):
            count, factor = _COUNTS[name[:4]], float(figure.replace(",", "."))
            key, most = FREQUENCIES[count].factor, 1 if count == 1 else _MOST_IN_A_YEAR
            if key in factors or not 0.99 < count * factor <= most:
                return {}
            factors |= {key: factor} if key else {}
        if not re.search(r"\w", remark):
            return factors
    plainly = _ADDED.fullmatch(plain(without_money(remark))) and said_in(remark).facts.get("frequency") == 1
    fee = sum_in(remark) if plainly and FEE.search(plain(remark)) else None
    return {"policy_fee": fee, **factors} if fee else {}


def sum_in(remark: str) -> float | None:
    numbers = re.findall(r"\d+(?:[.,]\d\d?)?(?![\d%])", remark)
    return number_or_none(numbers[0]) if len(numbers) == 1 else None
