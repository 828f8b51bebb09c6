"""Reads the policy fee and the modal factors that a card's notes state."""

import re
from itertools import product

from quoteapp.common.numbers import number_or_none
from quoteapp.products.frequencies import FREQUENCIES, Often
from quoteapp.products.rate_cards.phrases import FEE, plain, said_in, without_money

_ADDED = re.compile(
    r"\W*(?:notes?\W+)?(?:add|plus) (?:an? |the )?(?:(?:annual|yearly|policy|fee|of|per year"
    r"|a year|[\d.,]+)\W*)+"
)
_COUNTS: dict[str, Often] = {"semi": 2, "half": 2, "quar": 4, "mont": 12, "annu": 1, "year": 1}
FREQUENCY_NAME = r"(?:semi.?annual(?:ly)?|half.?yearly|quarterly|monthly|annual(?:ly)?|yearly)"
_FACTOR = re.compile(
    rf"({FREQUENCY_NAME})(?: \(?(?:eft|pac|ach|bank draft)\)?)?"
    r"[ :=x×]+([01]?[.,]\d+|1(?![.,]\d))(?![\d%])"
)
MODAL_FACTORS = re.compile(
    rf"\bmod(?:al|e) (?:premium )?factors?(?: are)?(?:[ :;,|-]+(?:and )?{_FACTOR.pattern})+"
)
_MOST_IN_A_YEAR = 1.25
# These words change nothing: a factor always multiplies the whole yearly premium, with its fee.
_AS_USUAL = re.compile(
    r"\(?\b(?:(?:non-?|not |fully )?commissionable"
    r"|(?:(?:factors? )?(?:appl(?:y|ies|ied) to)|multiply(?: by)?) (?:the )?(?:total )?(?:annual|yearly)"
    r" premium,? \(?including (?:the )?(?:policy )?fee)\b\)?"
)
_NAMED: dict[Often, str] = {
    2: r"semi(?!.?month)|half.?y|\b(?:s/?a|s|hly)\b|halbjahr|semestr",
    4: r"quarter|\b(?:q|qtr|qtrly|qly)\b|vierteljahr|trimestr",
    12: r"(?<!semi.)(?<!bi.)\bmonth|\b(?:m|mo|mly|mthly|eft|pac|ach)\b|monatlich|mensu",
}
_MULTIPLIES = re.compile(
    r"\b(?:modal|modes?|multipl\w+|times|x|coefficients?|of (?:the )?(?:annual|yearly))\b|fa[ck]tor|×|\w ?\*"
)
_SHARE = re.compile(r"(?<![\d$€£])(?:(\d\d?(?:[.,]\d+)?) ?%|(?<![\d.,])(0?\.\d+|0,\d+))")


def charges_in(remark: str) -> dict[str, float]:
    """Return a remark's charges by a layout's keys, or nothing if it is unclear or says anything else."""
    factors: dict[str, float] = {}
    for usual in reversed([*_AS_USUAL.finditer(plain(remark))]):
        remark = remark[: usual.start()] + remark[usual.end() :]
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


def factor_sets(remark: str) -> list[dict[str, float]]:
    """Return the sets of modal factors that a remark may mean, however it is worded, for the user to choose.

    A factor's size tells its frequency, which the remark must also name. There are several sets where one
    frequency has several factors, as for monthly payment by bank draft and by bill.
    """
    found = factors_named(remark)
    if not found or not (len(found) > 1 or _MULTIPLIES.search(plain(remark))):
        return []
    return [dict(zip(found, one, strict=True)) for one in product(*found.values())]


def factors_named(remark: str) -> dict[str, list[float]]:
    """Return, by a layout's keys, the numbers that could be factors for the frequencies that are named."""
    words = plain(remark)
    named = [count for count, pattern in _NAMED.items() if re.search(pattern, words)]
    return {FREQUENCIES[count].factor: its for count in named if (its := _factors_for(count, words))}


def is_about_factors(clause: str) -> bool:
    """Whether a clause of a remark with modal factors is about them, and not about the card's figures."""
    words = plain(clause)
    leads_in = re.match(r"\W*(?:for|to|if|when)\b", words)
    return any(
        _factors_for(count, words) or (leads_in and re.search(pattern, words))
        for count, pattern in _NAMED.items()
    )


def _factors_for(count: Often, words: str) -> list[float]:
    shares = (
        round(float((percent or fraction).replace(",", ".")) / (100 if percent else 1), 10)
        for percent, fraction in _SHARE.findall(words)
    )
    return [*dict.fromkeys(one for one in shares if 0.99 < count * one <= _MOST_IN_A_YEAR)][:2]


def sum_in(remark: str) -> float | None:
    numbers = re.findall(r"\d+(?:[.,]\d\d?)?(?![\d%])", remark)
    return number_or_none(numbers[0]) if len(numbers) == 1 else None
