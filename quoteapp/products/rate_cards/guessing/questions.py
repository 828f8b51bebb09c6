"""Asks what the labels of a card leave open about its figures."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from quoteapp.common.messages import all_of, message
from quoteapp.products.kinds import KINDS
from quoteapp.products.model import Product
from quoteapp.products.periods import ONCE, period_titles
from quoteapp.products.rate_cards.guessing.asking import CardQuestion, Change, fixings, in_turn
from quoteapp.products.rate_cards.guessing.blocks import area_of
from quoteapp.products.rate_cards.guessing.essentials import (
    FIGURE,
    FREQUENCY,
    INCOME,
    KIND,
    TERM,
    UNIT,
    Essential,
    kind_in,
    stated,
)
from quoteapp.products.rate_cards.guessing.labels import meaning
from quoteapp.products.rate_cards.guessing.pieces import Piece
from quoteapp.products.rate_cards.phrases import ANY, LIFE
from quoteapp.products.rate_cards.subject import CARD, SEX_NAMES, TOBACCO_NAMES
from quoteapp.sheets.layouts.editing import fixing, labelling_by, without_blocks
from quoteapp.sheets.layouts.model import Layout, Place
from quoteapp.sheets.layouts.proposal import Choice

_PLAIN_KINDS = ("term", "whole_life", "endowment", "annuity")
_NUMBERS = {
    ("term", "{}"): message("Terms in years"),
    ("term", "to {}"): message("Ages at which the cover ends"),
    ("pay", "{}"): message("Years of paying premiums"),
    ("pay", "to {}"): message("Ages at which the premiums end"),
    ("age", "{}"): message("The client’s ages"),
    ("year", "{}"): message("Policy years"),
}


def _has(piece: Piece, *keys: str) -> bool:
    return any(map(piece.values, keys))


def _meanings(piece: Piece, key: str) -> set[object]:
    return {meaning(key, value) for value in piece.values(key)}


def _lacks_sex(keys: tuple[str, ...], layout: Layout) -> bool:
    return any("sex" not in one for one in stated(layout, keys))


def _has_classes(layout: Layout) -> bool:
    return any("risk_class" in one or "tobacco" in one for one in stated(layout, ()))


def _may_be_income(layout: Layout) -> bool:
    return any("kind" not in one or kind_in(one).pays_income for one in stated(layout, ()))


class Questions:
    """`pieces` are by their blocks' keys. With a `product`, what it already settles is not asked."""

    def __init__(
        self, pieces: Mapping[str, Piece], product: Product | None, into: str, *, for_new: bool
    ) -> None:
        self._pieces, self._product, self._into, self._for_new = pieces, product, into, for_new

    def about_figures(self) -> Iterator[CardQuestion]:
        yield from self._kind()
        yield from self._numbers()
        yield from self._names()
        yield from self._unit()
        if self._into != "cash_value_card":
            yield from self._frequency()
            yield from self._figure()
            yield from self._term()
            yield from self._if_annuity()
        yield from self._lives()

    def _where(self, test: Callable[[Piece], object]) -> tuple[str, ...]:
        return tuple(key for key, piece in self._pieces.items() if test(piece))

    def _blocks_by(self, key: str) -> dict[Any, tuple[str, ...]]:
        """Group the blocks by their value of a fixed fact."""
        found: dict[Any, tuple[str, ...]] = defaultdict(tuple)
        for block, piece in self._pieces.items():
            found[piece.fixed.get(key)] += (block,)
        return found

    def _ask(
        self, about: str, text: str, choices: Sequence[Choice], blocks: tuple[str, ...], warning: str = ""
    ) -> Iterator[CardQuestion]:
        """Yield a question about the blocks, if there are any.

        With a `warning`, the first choice is a default.
        """
        if blocks:
            pieces = (self._pieces[key] for key in blocks)
            places = tuple(
                Place(one.source.grid.sheet.name, min(one.rows), min(one.columns)) for one in pieces
            )
            usual = choices[0] if warning else None
            yield CardQuestion(
                about, text, tuple(choices), self._scope(blocks), places=places, usual=usual, warning=warning
            )

    def _setting(
        self, key: str, text: str, choices: Mapping[Any, str], blocks: tuple[str, ...], warning: str = ""
    ) -> Iterator[CardQuestion]:
        return self._ask(key, text, fixings(key, choices, self._scope(blocks)), blocks, warning)

    def _scope(self, blocks: tuple[str, ...]) -> tuple[str, ...]:
        """Return the blocks that an answer changes. No blocks stands for the whole file."""
        return () if len(blocks) == len(self._pieces) else blocks

    def _essential(
        self, one: Essential, blocks: tuple[str, ...], warning: str = ""
    ) -> Iterator[CardQuestion]:
        choices = one.choices(self._scope(blocks))
        return self._ask(one.about, one.text, choices, blocks, warning)

    def _while_lacking(
        self, one: Essential, blocks: tuple[str, ...], warning: str = ""
    ) -> Iterator[CardQuestion]:
        """Yield a question that is withdrawn if the answer to another one settles it."""
        for question in self._essential(one, blocks, warning):
            yield replace(question, holds=partial(one.is_open, question.blocks))

    def _kind_of(self, piece: Piece) -> str:
        return self._product.cover.kind if self._product else str(piece.fixed.get("kind", "term"))

    def _kind(self) -> Iterator[CardQuestion]:
        if self._for_new:
            blocks = self._where(lambda piece: piece.fixed.get("kind") not in _PLAIN_KINDS)
            yield from self._essential(KIND, blocks)

    def _numbers(self) -> Iterator[CardQuestion]:
        blocks = self._where(lambda piece: _has(piece, "number"))

        def change(key: str, form: str) -> Iterator[Change]:
            for block in blocks:
                piece = self._pieces[block]
                numbers = (piece.columns.get(at, {}).get("number") for at in area_of(piece).columns)
                values = tuple(ANY if number is None else form.format(number) for number in numbers)
                yield partial(labelling_by, key=key, labelling=values, down=False, blocks=[block])

        if blocks:
            choices = [
                Choice(form.format(key), label, in_turn(*change(key, form)))
                for (key, form), label in _NUMBERS.items()
            ]
            numbers = self._pieces[blocks[0]].values("number")[:4]
            text = message(
                "What are the numbers across the top, such as {numbers}?", numbers=all_of(map(str, numbers))
            )
            warning = message("The plain numbers across the top are read as terms in years.")
            aged = all(
                _has(self._pieces[key], "age") and not _has(self._pieces[key], "term") for key in blocks
            )
            yield from self._ask("numbers", text, choices, blocks, warning if aged else "")

    def _names(self) -> Iterator[CardQuestion]:
        for name, blocks in self._blocks_by("unknown").items():
            if name is None:
                continue
            as_class = [self._as_class(block, name) for block in blocks]
            choices = [
                Choice("risk_class", message("A class of risk"), in_turn(*as_class)),
                *fixings(
                    "risk_class",
                    {one.name: one.name for one in self._product.classes} if self._product else {},
                    blocks,
                ),
                *fixings("sex", {sex: SEX_NAMES[sex] for sex in ("male", "female")}, blocks),
                *fixings("tobacco", {use: TOBACCO_NAMES[use] for use in (False, True)}, blocks),
                Choice(
                    "plan",
                    message("A plan of its own"),
                    partial(fixing, key="plan", value=name, blocks=blocks),
                ),
                Choice("nothing", message("Nothing that bears on the figures")),
            ]
            text = message("What does the heading “{name}” mean?", name=name)
            yield from self._ask(
                "heading", text, choices, blocks, message("“{name}” is read as a class.", name=name)
            )
        for block in self._blocks_by("unheaded").get(True, ()):
            piece = self._pieces[block]
            text = message(
                "The figures in {cells} are under no heading. If a decimal comma has split the rates,"
                " save the"
                " file with semicolons. Are they to be left out?",
                cells=area_of(piece).address,
            )
            yield from self._ask(
                "heading",
                text,
                [Choice("out", message("Leave them out"), partial(without_blocks, blocks=[block]))],
                (block,),
            )

    def _as_class(self, block: str, name: str) -> Change:
        """Return the change that puts `name` before any class that a block's other labels give."""
        piece = self._pieces[block]
        for down, lines, span in zip((True, False), (piece.rows, piece.columns), area_of(piece), strict=True):
            if "risk_class" in next(iter(lines.values())):
                values = tuple(f"{name} {lines.get(line, {}).get('risk_class')}" for line in span)
                return partial(labelling_by, key="risk_class", labelling=values, down=down, blocks=[block])
        value = f"{piece.fixed.get('risk_class', '')} {name}".strip()
        return partial(fixing, key="risk_class", value=value, blocks=[block])

    def _defaults_apply(self) -> bool:
        """Whether defaults are safe: the product has no card yet, or one of yearly rates per 1,000."""
        return not self._product or self._product.cards["rate_card"].is_yearly_per_thousand

    def _unit(self) -> Iterator[CardQuestion]:
        for amount, its in self._blocks_by("priced_for").items():
            if blocks := tuple(key for key in its if amount and not _has(self._pieces[key], "per", "amount")):
                choices = (
                    *fixings("amount", {amount: message("Only that amount is sold")}, blocks),
                    Choice(
                        "per",
                        message("Other amounts cost in proportion"),
                        partial(fixing, key="per", value=amount, blocks=blocks),
                    ),
                )
                text = message(
                    "The figures may not be rates, but whole premiums for {sum:,}. Which holds?", sum=amount
                )
                yield from self._ask("per", text, choices, blocks)
        shares = self._where(
            lambda piece: (
                piece.fixed.get("per") != 1 and any(text.endswith(("%", "‰")) for text in piece.texts())
            )
        )
        text = message("The figures are written as shares. Is each a share of the amount?")
        yield from self._setting("per", text, {1: message("Yes")}, shares)
        both = self._where(lambda piece: _has(piece, "per") and _has(piece, "amount"))
        text = message(
            "The figures rise with the amount, yet the file gives a unit. Are they whole premiums?"
        )
        yield from self._ask("per", text, [Choice("amount", message("Yes"))], both)
        blocks = self._where(lambda piece: not _has(piece, "per", "amount", "priced_for"))
        blocks = tuple(key for key in blocks if key not in shares)
        if (
            any(self._pieces[key].called_premiums or _has(self._pieces[key], "figure") for key in blocks)
            or not self._defaults_apply()
        ):
            text = message("The figures may not be rates per 1,000. What amount is each for?")
            yield from self._essential(UNIT._replace(text=text), blocks)
        else:
            warning = message("The file gives no unit; its figures are read as rates per 1,000.")
            yield from self._essential(UNIT, blocks, warning)

    def _is_single(self, piece: Piece) -> bool:
        if _has(piece, "pay"):
            return _meanings(piece, "pay") == {ONCE}
        if self._product:
            return self._product.eligibility.pay[0] == ONCE
        return KINDS[self._kind_of(piece)].term == "wait" and not _has(piece, "term")

    def _frequency(self) -> Iterator[CardQuestion]:
        blocks = self._where(lambda piece: not _has(piece, "frequency") and not self._is_single(piece))
        warning = message("The file does not say how often a figure is paid; it is read as yearly.")
        yield from self._while_lacking(FREQUENCY, blocks, warning if self._defaults_apply() else "")

    def _figure(self) -> Iterator[CardQuestion]:
        income = self._where(
            lambda piece: KINDS[self._kind_of(piece)].pays_income or _has(piece, "income_frequency")
        )
        blocks = tuple(key for key in income if not _has(self._pieces[key], "figure"))
        text = message(
            "Is each figure a premium for an amount of yearly income, or the income that a premium buys?"
        )
        usual = self._defaults_apply() and not any(
            _has(self._pieces[key], "income_frequency") for key in blocks
        )
        warning = message("The figures are read as premiums for a yearly income.") if usual else ""
        yield from self._essential(FIGURE._replace(text=text), blocks, warning)
        unsaid = (key for key in income if not _has(self._pieces[key], "income_frequency"))
        blocks = tuple(key for key in unsaid if self._for_new or _has(self._pieces[key], "figure"))
        yield from self._essential(INCOME, blocks)

    def _if_annuity(self) -> Iterator[CardQuestion]:
        """Ask about the income where the kind is still open. Any other kind withdraws these questions."""
        blocks = self._where(lambda one: self._for_new and not _has(one, "kind", "income_frequency"))
        for key, text in (
            (
                "figure",
                message("If it is an income, is each figure a premium, or the income that a premium buys?"),
            ),
            ("income_frequency", message("If it is an income, how often is it paid?")),
        ):
            for question in self._setting(key, text, CARD.settings[key].choices, blocks):
                yield replace(question, holds=_may_be_income)

    def _term(self) -> Iterator[CardQuestion]:
        if not self._for_new:
            return
        ages = CARD.settings["ages"].choices

        def termed(piece: Piece) -> bool:
            return bool(_meanings(piece, "term") - {LIFE}) or _has(piece, "number")

        def follows_age(piece: Piece) -> bool:
            return piece.fixed.get("ages") == "attained"

        blocks = self._where(
            lambda one: KINDS[self._kind_of(one)].term == "cover" and not termed(one) and not follows_age(one)
        )
        yield from self._while_lacking(TERM, blocks)
        blocks = self._where(
            lambda one: KINDS[self._kind_of(one)].term == "none" and _meanings(one, "term") - {LIFE}
        )
        moved = [
            Choice("pay", message("How long premiums are paid"), in_turn(*map(self._term_as_pay, blocks)))
        ]
        text = message("Whole life cover has no term. What are the years or ages that the file gives?")
        yield from self._ask("pay", text, moved, blocks)
        blocks = self._where(lambda one: follows_age(one) and (termed(one) or self._kind_of(one) != "term"))
        yield from self._setting(
            "ages", message("Does the premium stay level for the term, or change with age?"), ages, blocks
        )

    def _term_as_pay(self, block: str) -> Change:
        piece = self._pieces[block]
        change: Change = partial(fixing, key="pay", value=piece.fixed.get("term"), blocks=[block])
        for down, lines, span in zip((True, False), (piece.rows, piece.columns), area_of(piece), strict=True):
            if "term" in next(iter(lines.values())):
                values = tuple(lines.get(line, {}).get("term", ANY) for line in span)
                change = partial(labelling_by, key="pay", labelling=values, down=down, blocks=[block])
        return in_turn(change, partial(fixing, key="term", value=LIFE, blocks=[block]))

    def _lives(self) -> Iterator[CardQuestion]:
        """Ask for a sex, class, term or age that only some figures have, or that the product needs."""
        product = self._product
        # A quote asks only for a spouse's age.
        own = product if self._into != "spouse_card" else None
        classes = {one.name: one.name for one in own.classes} if own else {}
        terms = period_titles(product.eligibility.terms) if product and product.ages == "issue" else {}
        sexes = bool(own and not own.unisex)
        if blocks := self._lacking(("sex",), sexes):
            text = message("Which sex are the figures in {cells} for?", cells=self._cells(blocks))
            yield from (
                replace(one, holds=partial(_lacks_sex, blocks))
                for one in self._setting("sex", text, SEX_NAMES, blocks)
            )
        if blocks := self._lacking(("risk_class", "tobacco", "unknown"), len(classes) > 1):
            text = message("Which class are the figures in {cells} for?", cells=self._cells(blocks))
            named = fixings("risk_class", classes | {ANY: message("Every class")}, self._scope(blocks))
            uses = fixings("tobacco", {use: TOBACCO_NAMES[use] for use in (False, True)}, self._scope(blocks))
            for one in self._ask("risk_class", text, (*named, *(() if product else uses)), blocks):
                yield replace(one, holds=None if len(classes) > 1 else _has_classes)
        if blocks := self._lacking(("term", "number"), len(terms) > 1):
            text = message("Which term are the figures in {cells} for?", cells=self._cells(blocks))
            yield from self._setting("term", text, {**terms, ANY: message("Every term")}, blocks)
        if blocks := self._lacking(
            ("age", "number"), not all(one.fixed.get("ages") for one in self._pieces.values())
        ):
            text = message("Which ages are the figures in {cells} for?", cells=self._cells(blocks))
            yield from self._setting("age", text, {ANY: message("Every age")}, blocks)

    def _cells(self, blocks: Sequence[str]) -> str:
        piece = self._pieces[blocks[0]]
        cells, sheet = area_of(piece).address, piece.source.grid.sheet.name
        return message("{cells} on “{sheet}”", cells=cells, sheet=sheet) if sheet else cells

    def _lacking(self, keys: Sequence[str], needed: bool) -> tuple[str, ...]:
        blocks = self._where(lambda piece: not _has(piece, *keys))
        return blocks if needed or len(blocks) < len(self._pieces) else ()
