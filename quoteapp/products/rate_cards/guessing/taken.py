"""Removes from a remark the sentences that the proposed layout already follows."""

import re
from collections import defaultdict
from collections.abc import Sequence

from quoteapp.products.rate_cards.amounts import SUM, sum_of
from quoteapp.products.rate_cards.guessing.dates import limits_the_rates
from quoteapp.products.rate_cards.guessing.labels import HARMLESS, OF_THE_FILE, meaning
from quoteapp.products.rate_cards.guessing.pieces import Piece
from quoteapp.products.rate_cards.phrases import DATE, class_key, is_caution, plain, said_in, without_money

_SENTENCE_END = re.compile(r"(?<![Rr]s)(?<![Mm]in)(?<![Mm]ax)[.;] +")
_NOT_SOLD = re.compile(
    r"(?:n/?a|a dash|blanks?)\W*(?:means |indicates |denotes )?not (?:available|offered|sold|applicable)"
)
_LIMIT = re.compile(
    r"(?:the )?(?P<end>min|max)(?:imum|\.)?(?: (?:face|amount|sum|insured|assured|cover|coverage|policy size"
    r"|issue amount|death benefit))+(?: is| of|:)? ?(?P<sum>.+)"
)
_LONGEST = 300


def not_taken(remark: str, pieces: Sequence[Piece], *, for_new: bool) -> str:
    """Return what is left of a remark to ask about, which may be nothing.

    The end of the highest band limits the amount only if the card is `for_new` product.
    """
    sentences = [one for one in _SENTENCE_END.split(remark) if one.strip()]
    left = [one for one in sentences if not _is_taken(one, pieces, for_new)]
    return remark if left == sentences else ". ".join(left)


def _is_taken(sentence: str, pieces: Sequence[Piece], for_new: bool) -> bool:
    words = plain(without_money(sentence)).strip(" *†.").removeprefix("note: ")
    if _NOT_SOLD.fullmatch(words):
        return True
    if (limit := _LIMIT.fullmatch(words)) and (stated := re.fullmatch(SUM, limit["sum"])):
        amount = sum_of(stated[1], stated[2])
        if limit["end"] == "min":
            return all(min(low or 0 for low, _ in bands) == amount for bands in _bands_by_plan(pieces))
        tops = ({high for _, high in bands} for bands in _bands_by_plan(pieces))
        return for_new and all(None not in its and max(filter(None, its)) == amount for its in tops)
    said = said_in(sentence)
    if len(sentence) > _LONGEST or said.torn or is_caution(sentence) or limits_the_rates(sentence):
        return False
    return (
        bool(said.facts or re.search(DATE, words))
        and class_key(said.rest) <= HARMLESS
        and all(
            key in OF_THE_FILE and piece.values(key) == [value]
            for key, value in said.facts.items()
            for piece in pieces
        )
    )


def _bands_by_plan(pieces: Sequence[Piece]) -> list[list[tuple[int | None, int | None]]]:
    """Return the bands of amounts of each plan. Figures that have no band are for any amount."""
    plans: dict[object, list[tuple[int | None, int | None]]] = defaultdict(list)
    for piece in pieces:
        bands = [meaning("band", one) for one in piece.values("band")] or [None]
        plans[piece.fixed.get("plan")] += [one if isinstance(one, tuple) else (None, None) for one in bands]
    return [*plans.values()]
