"""The questions that every card must answer, since a default could give a wrong premium.

The guesser asks them where the file does not say, and the window asks them about figures that a user has
picked out by hand.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from quoteapp.common.messages import message
from quoteapp.products.frequencies import FREQUENCIES, INSTALMENTS
from quoteapp.products.kinds import KINDS
from quoteapp.products.kinds.kind import Kind
from quoteapp.products.model import Product
from quoteapp.products.periods import ONCE, period_titles
from quoteapp.products.rate_cards.guessing.asking import fixings
from quoteapp.products.rate_cards.subject import CARD
from quoteapp.sheets.layouts.model import Block, Layout
from quoteapp.sheets.layouts.proposal import Choice, Proposal, Question

Said = Mapping[str, object]
"""What a layout says of one block."""


class Essential(NamedTuple):
    """`answers` has the choices for each key that may settle it, and `is_lacking` tests a block."""

    about: str
    text: str
    answers: Mapping[str, Mapping[Any, str]]
    is_lacking: Callable[[Said], bool]

    def choices(self, blocks: tuple[str, ...]) -> tuple[Choice, ...]:
        return tuple(one for key, its in self.answers.items() for one in fixings(key, its, blocks))

    def is_open(self, blocks: tuple[str, ...], layout: Layout) -> bool:
        return any(map(self.is_lacking, stated(layout, blocks)))


def stated(layout: Layout, keys: tuple[str, ...]) -> list[Said]:
    """Return what a layout says of each block with one of these keys. No keys stands for all blocks."""
    blocks = (block for block in layout.blocks if not keys or block.key in keys)
    return [{**layout.fixed, **block.fixed, **block.down, **block.across} for block in blocks]


def kind_in(said: Said) -> Kind:
    return KINDS[str(said.get("kind", "term"))]


def _lacks_frequency(said: Said) -> bool:
    at_once = kind_in(said).term == "wait" and "term" not in said and "pay" not in said
    return "frequency" not in said and said.get("pay") != ONCE and not at_once


def _setting(key: str, text: str, applies: Callable[[Said], bool]) -> Essential:
    return Essential(
        key, text, {key: CARD.settings[key].choices}, lambda said: key not in said and applies(said)
    )


KIND = _setting("kind", message("What kind of cover are the figures for?"), lambda said: True)
UNIT = Essential(
    "per",
    message("What amount is each figure for?"),
    {"per": {per: message("{sum:,}", sum=per) for per in (1000, 1, 100, 10_000, 100_000)}},
    lambda said: "per" not in said and "amount" not in said,
)
FIGURE = _setting(
    "figure",
    message("Is each figure a premium, or the cover or income that a premium buys?"),
    lambda said: "amount" not in said,
)
INCOME = _setting(
    "income_frequency", message("How often is the income paid?"), lambda said: kind_in(said).pays_income
)
FREQUENCY = Essential(
    "frequency",
    message("How often is each figure paid?"),
    {
        "frequency": {count: FREQUENCIES[count].name for count in sorted(INSTALMENTS)},
        "pay": {ONCE: FREQUENCIES["single"].name},
    },
    _lacks_frequency,
)
TERM = Essential(
    "term",
    message("For what term is the cover, or does its premium change with age?"),
    {
        "ages": {"attained": message("Any term, and the premium changes with the client’s age")},
        "term": period_titles((1, 5, 10, 15, 20, 25, 30, "to 65")),
    },
    lambda said: kind_in(said).term == "cover" and "term" not in said and "ages" not in said,
)


def asked_by_hand(
    proposal: Proposal, blocks: Sequence[Block], product: Product | None, into: str
) -> Iterator[Question]:
    """Yield the open questions about blocks that were picked by hand.

    A `product` settles the kind of cover, and whether its premium stays level.
    """
    layout = proposal.layout
    known = (
        {"kind": product.cover.kind, "ages": product.ages, "pay": product.eligibility.pay[0]}
        if product
        else {}
    )
    asked = {one.about for one in proposal.questions if not one.blocks}
    for one in (UNIT,) if into == "cash_value_card" else (KIND, UNIT, FIGURE, INCOME, FREQUENCY, TERM):
        lacking = tuple(b.key for b in blocks if one.is_lacking({**known, **stated(layout, (b.key,))[0]}))
        if lacking and one.about not in asked:
            keys = () if len(lacking) == len(layout.blocks) else lacking
            yield Question(one.about, one.text, one.choices(keys), keys)
