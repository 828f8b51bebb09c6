"""Asks about what a file says besides its figures: other plans, fees, currencies and other remarks."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from quoteapp.common.messages import all_of, joined, message
from quoteapp.products.model import Product
from quoteapp.products.rate_cards.card import ages_of
from quoteapp.products.rate_cards.guessing.asking import CardQuestion, fixings, in_turn
from quoteapp.products.rate_cards.guessing.charges import charges_in, factor_sets, sum_in
from quoteapp.products.rate_cards.guessing.dates import limits_the_rates
from quoteapp.products.rate_cards.guessing.labels import Labels
from quoteapp.products.rate_cards.guessing.pieces import Piece
from quoteapp.products.rate_cards.guessing.taken import not_taken
from quoteapp.products.rate_cards.phrases import (
    DATE,
    FEE,
    OTHER_LIVES,
    currencies_in,
    is_caution,
    plain,
    said_in,
)
from quoteapp.products.rate_cards.read_back import factor_words
from quoteapp.products.rate_cards.subject import CARD, CHARGES
from quoteapp.sheets.layouts.applied import Applied, left_out_note
from quoteapp.sheets.layouts.editing import fixing, relabelling, without_blocks
from quoteapp.sheets.layouts.model import Place
from quoteapp.sheets.layouts.proposal import Choice
from quoteapp.sheets.layouts.reading import apply_layout
from quoteapp.sheets.reading import Book

MAIN_PLAN = "Main plan"
_GO_ON = Choice("go_on", message("Ignore it"))
_NO_FEE = re.compile(r"\b(?:no|without) (?:\w+ )?fees?\b")
_RIDER = re.compile(r"\b(?:riders?|waiver of premium|accidental death|ad&d)\b")


def _fee_choices(remark: str) -> Iterator[Choice]:
    sentences = re.split(r"(?<![Rr]s)\. ", remark)
    stated = next((one for one in sentences if FEE.search(plain(one))), "")
    if fee := sum_in(stated):
        often = said_in(stated).facts.get("frequency")
        for yearly in (round(times * fee, 2) for times in ((often,) if isinstance(often, int) else (1, 12))):
            yield from fixings(
                "policy_fee", {yearly: message("Add a fee of {fee:,.2f} a year", fee=yearly)}, ()
            )


def _factor_choices(remark: str) -> Iterator[Choice]:
    """Offer each set of modal factors, alone and with each fee that the same remark may state."""
    clear = charges_in(remark).get("policy_fee")
    fees = [clear] if clear else [None, *(one.value for one in _fee_choices(remark))]
    for factors in factor_sets(remark):
        for fee in fees:
            label = message("Use {factors}", factors=factor_words(factors))
            if fee:
                label = message(
                    "Add a fee of {fee:,.2f} a year, and use {factors}",
                    factors=factor_words(factors),
                    fee=fee,
                )
            charges = {**factors, **({"policy_fee": fee} if fee else {})}
            taken = (partial(fixing, key=key, value=value) for key, value in charges.items())
            yield Choice(" ".join(map(str, charges.values())), label, in_turn(*taken))


def _remark_question(remark: str, doubts: Mapping[str, str]) -> CardQuestion:
    quoted, words = remark[:200].rstrip("."), plain(remark)
    about, choices, settled_by = "remark", [*_factor_choices(remark)], CHARGES
    if choices:
        text = message(
            "The file says “{remark}”. Should instalments use these modal factors? Each would multiply the"
            " whole yearly premium, including any fee.",
            remark=quoted,
        )
    elif FEE.search(words):
        about, choices = "policy_fee", [*_fee_choices(remark)]
        text = message(
            "The file says “{remark}”. If this is ignored, premiums are quoted without that charge.",
            remark=quoted,
        )
    elif limits_the_rates(remark) and not is_caution(re.sub(DATE, "", words)):
        text = message(
            "The file says “{remark}”. If this is ignored, quotes use these rates whatever the date.",
            remark=quoted,
        )
    else:
        settled_by = (*CARD.dimensions, *CARD.settings)
        text = message(
            "The file says “{remark}”. This is not imported. If it changes the premium or who can be covered,"
            " quotes will not show that.",
            remark=quoted,
        )
    if beside := next((doubts[key] for key in charges_in(remark) if key in doubts), ""):
        doubt = message(
            "It is given with “{words}”, so it may not apply to all the rates.", words=beside[:80]
        )
        text = joined([text, doubt], " ")
    if _RIDER.search(words):
        where = message(
            "To quote a rider, add it afterwards on the Riders tab in Products, with the agent's view off."
        )
        text = joined([text, where], " ")
    warning = message("This is not imported: “{remark}”.", remark=quoted)
    return CardQuestion(about, text, (_GO_ON, *choices), usual=_GO_ON, warning=warning, settled_by=settled_by)


def remark_questions(labels: Labels, pieces: Sequence[Piece], *, for_new: bool) -> Iterator[CardQuestion]:
    # A remark on charges stays whole, as its other sentences may say how often they are due.
    left = (
        one if factor_sets(one) or FEE.search(plain(one)) else not_taken(one, pieces, for_new=for_new)
        for one in labels.remarks
    )
    for remark in dict.fromkeys(filter(None, left)):
        if not _NO_FEE.search(plain(remark)) or re.search(r"\d", remark):
            yield _remark_question(remark, labels.doubts)
    for key, outer, inner in labels.disagree:
        if key in CARD.dimensions or key in CARD.settings:
            field = CARD.field(key)
            said = {"one": field.stated(outer), "other": field.stated(inner)}
            nearest = Choice("nearest", message("The label nearest to each figure"))
            text = message("The file says both “{one}” and “{other}”. Which holds?", **said)
            warning = message(
                "The file says both “{one}” and “{other}”; the nearer label is followed.", **said
            )
            everywhere = (
                fixings(key, {outer: said["one"]}, ())
                if isinstance(outer, int | float) or key in CARD.settings
                else ()
            )
            by_hand = (key,) if key in CARD.dimensions else ()
            yield CardQuestion(
                key, text, (nearest, *everywhere), usual=nearest, warning=warning, settled_by=by_hand
            )


def lost_age_questions(applied: Applied) -> Iterator[CardQuestion]:
    """Ask about an age that falls between two bands, as 60 does between 30-59 and "Over 60"."""
    spans = {one.labels["age"].text: ages_of(one) for one in applied.figures if "age" in one.labels}
    firsts, lasts = {one.first for one in spans.values()}, {one.last for one in spans.values()}
    for label, (first, last) in spans.items():
        age = first - 1 if last is None else last + 1
        wider, beside = (f"{age}+", age - 1 in lasts) if last is None else (f"up to {age}", age + 1 in firsts)
        if beside and age not in firsts | lasts and re.findall(r"\d+", label) == [str(age)]:
            text = message("No band has the age of {age}. Does “{label}” include it?", age=age, label=label)
            no = Choice("no", message("No, that age is not sold"))
            yes = Choice(wider, message("Yes"), partial(relabelling, label=label, meaning={"age": wider}))
            warning = message("No band has the age of {age}, so it is not sold.", age=age)
            yield CardQuestion("age", text, (yes, no), label=label, usual=no, warning=warning)


def currencies(book: Book) -> set[str]:
    texts = {cell for sheet in book.sheets for row in sheet.rows for cell in row if isinstance(cell, str)}
    return {code for text in texts if not text.replace(".", "").isdecimal() for code in currencies_in(text)}


def currency_shown(signs: set[str]) -> str | None:
    """Return the one currency that a file names, or None. A dollar sign agrees with any dollar."""
    codes = signs - {"$"} if any(code.endswith("D") for code in signs) else signs
    return code if len(codes) == 1 and (code := next(iter(codes))).isupper() and len(code) == 3 else None


def currency_question(signs: set[str], product: Product | None) -> Iterator[CardQuestion]:
    shown, own = currency_shown(signs), product.currency if product else None
    if signs <= {"$"} or (shown and own in (None, shown)):
        return
    likely = {
        "¥": ("JPY", "CNY"),
        "元": ("CNY",),
        "kr": ("SEK", "NOK", "DKK"),
        "r": ("ZAR",),
        "$": ("USD",),
        "₩": ("KRW",),
        "₽": ("RUB",),
    }
    codes = [
        *filter(None, [own]),
        *(code for sign in sorted(signs) for code in likely.get(sign, (sign,)) if code.isupper()),
    ]
    text = message("The file shows {signs}. In which currency are the figures?", signs=all_of(sorted(signs)))
    warning = message("The file shows {signs}; no currency is converted.", signs=all_of(sorted(signs)))
    yield CardQuestion(
        "currency",
        text,
        fixings("currency", {code: code for code in codes}, ()),
        usual=_GO_ON,
        warning=warning,
    )


def plan_question(
    pieces: Mapping[str, Piece], applied: Applied, *, with_usual: bool
) -> Iterator[CardQuestion]:
    plans: dict[str, list[str]] = {}
    for key, piece in pieces.items():
        plans.setdefault(str(piece.fixed.get("plan", "")), []).append(key)
    if len(plans) < 2:
        return
    unnamed = partial(fixing, key="plan", value=None)
    only = [
        Choice(
            name,
            message("Only “{plan}”", plan=name),
            in_turn(partial(without_blocks, blocks=pieces.keys() - {*own}), unnamed),
        )
        for name, own in plans.items()
    ]
    as_one = Choice("one", message("They are parts of one plan"), unnamed)
    named = (partial(fixing, key="risk_class", value=name, blocks=own) for name, own in plans.items())
    as_classes = Choice("classes", message("They are classes of risk"), in_turn(unnamed, *named))
    classless = not any(piece.values("risk_class") or piece.values("unknown") for piece in pieces.values())
    names = all_of([*plans][:6])
    usual, warning = None, message("These are read as parts of one card: {names}.", names=names)
    if with_usual and not any(OTHER_LIVES.search(plain(name)) for name in plans):
        if not apply_layout(unnamed(applied.layout), applied.book, CARD).clashes():
            usual = as_one
        elif classless and MAIN_PLAN not in plans:
            usual, warning = as_classes, message("These are read as classes: {names}.", names=names)
    choices = (*only, Choice("each", message("Make a product of each")), as_one, *[as_classes] * classless)
    text = message(
        "The file has figures for more than one plan or person, such as {names}. Which are wanted?",
        names=names,
    )
    yield CardQuestion("plan", text, choices, usual=usual, warning=warning, settled_by=("plan",))


def left_out_question(
    pieces: Sequence[Piece], applied: Applied, quoted: set[Place]
) -> Iterator[CardQuestion]:
    """Ask about the numbers that are neither figures nor labels, nor part of a title or a remark."""
    labels = {*quoted}

    for source in {id(piece.source): piece.source for piece in pieces}.values():
        grid, name = source.grid, source.grid.sheet.name
        labels |= {Place(name, row, at) for row in grid.heads for at in grid.columns}
        labels |= {Place(name, row, at) for row in grid.rows for at in source.keys}
        labels |= {Place(name, row, at) for row, at in grid.title_cells}

    places = tuple(at for at in applied.left_out if at not in labels)
    if note := left_out_note(places):
        text = message("{note} Is that right?", note=note)
        right = replace(_GO_ON, label=message("Yes, leave them out"))
        yield CardQuestion("left_out", text, (right,), places=places[:1000], usual=right, warning=note)
