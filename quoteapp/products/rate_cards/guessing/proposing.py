"""Proposes a layout for a book."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.products.kinds import KINDS
from quoteapp.products.model import Product
from quoteapp.products.rate_cards.guessing import remarks
from quoteapp.products.rate_cards.guessing.asking import CardProposal, CardQuestion
from quoteapp.products.rate_cards.guessing.blocks import layout_of
from quoteapp.products.rate_cards.guessing.charges import charges_in, factors_named
from quoteapp.products.rate_cards.guessing.labels import Labels
from quoteapp.products.rate_cards.guessing.pieces import Piece, pieces_of
from quoteapp.products.rate_cards.guessing.questions import Questions
from quoteapp.products.rate_cards.inputs import CARD_INPUTS
from quoteapp.products.rate_cards.phrases import TOBACCO_CLASSES
from quoteapp.products.rate_cards.subject import CARD
from quoteapp.sheets.layouts.applied import Applied
from quoteapp.sheets.layouts.model import Layout, Scalar
from quoteapp.sheets.layouts.proposal import Proposal, Question, label_question, setting_question
from quoteapp.sheets.layouts.reading import apply_layout
from quoteapp.sheets.reading import Book

_LARGEST_UNIT, _MOST_LABELS, _MOST_PIECES = 10_000, 12, 2000


@dataclass(frozen=True)
class Told:
    """What the user says about a file before it is read.

    `unsaid` applies only where the labels do not say. `per`, `frequency` and `decimal_mark` override the
    labels. `meanings` rewords labels, or marks them as "nothing" or "leave out".
    """

    unsaid: Mapping[str, Scalar] = field(default_factory=dict)
    meanings: Mapping[str, str] = field(default_factory=dict)
    per: float | None = None
    frequency: int | None = None
    decimal_mark: str = ""


def propose(book: Book, product: Product | None = None, into: str = "rate_card") -> Proposal:
    """Propose a layout for one of the cards of `product`, or without a product for a new one.

    If no figures are found, the layout has no blocks and the last note says why.
    """
    try:
        return proposed(book, product, into, Told())
    except InputError as error:
        note = message("No layout is proposed, because {reason}.", reason=error.reason)
        return Proposal(Layout(), (), (*book.notes, note))


def proposed(book: Book, product: Product | None, into: str, told: Told, *, for_new: bool = True) -> Proposal:
    """Do as `propose` does, but raise InputError if no figures are found.

    Unless the card is `for_new` product, nothing is asked about the kind of product that it would make.
    """
    labels = Labels(tuple(one.name for one in product.classes) if product else (), told.meanings)
    if not 0 < len(pieces := pieces_of(book, labels, told.unsaid)) <= _MOST_PIECES:
        raise InputError(
            message(
                "no rates were found; figures under headings are needed, such as a column Age with rates"
                " beside it"
            )
        )
    _settle(pieces, labels, told, product)
    signs = remarks.currencies(book)
    layout = replace(layout_of(pieces), decimal_mark=told.decimal_mark)
    if currency := remarks.currency_shown(signs):
        layout = replace(layout, fixed={**layout.fixed, "currency": currency})
    by_key = {block.key: piece for block, piece in zip(layout.blocks, pieces, strict=True)}
    applied = apply_layout(layout, book, CARD)
    questions = (
        *remarks.plan_question(by_key, applied, with_usual=not for_new),
        *_unread(applied),
        *remarks.lost_age_questions(applied),
        *Questions(by_key, product, into, for_new=for_new and not product).about_figures(),
        *remarks.currency_question(signs, product),
        *remarks.remark_questions(labels, pieces, for_new=for_new and not product),
        *remarks.left_out_question(pieces, applied, labels.quoted),
    )
    return CardProposal(layout, questions, (*book.notes, *labels.notes))


def with_defaults(proposal: Proposal) -> Proposal:
    """Answers each question for which `product card` documents a default, and adds a note that says so."""
    for question in proposal.questions:
        if isinstance(question, CardQuestion) and question.usual and question in proposal.questions:
            proposal = proposal.answered(question, question.usual)
            proposal = replace(proposal, notes=(*proposal.notes, question.warning))
    return proposal


def _charges(labels: Labels, product: Product | None) -> dict[str, float]:
    """Take from the remarks each charge that has no rival or limit, and changes none of the product's."""
    stated = {remark: found for remark in labels.remarks if (found := charges_in(remark))}
    keys, taken = [key for found in stated.values() for key in found], dict[str, float]()
    keys += [key for remark in labels.remarks if remark not in stated for key in factors_named(remark)]
    for remark, found in stated.items():
        if all(
            keys.count(key) == 1
            and key not in labels.doubts
            and (product is None or getattr(product.charges, key) == value)
            for key, value in found.items()
        ):
            taken |= found
            del labels.remarks[remark]
            labels.notes[message("Taken from a note: “{remark}”.", remark=remark.strip(" *†."))] = None
    return taken


def _settle(pieces: Sequence[Piece], labels: Labels, told: Told, product: Product | None) -> None:
    """Turn into settings whatever the file or the user has made clear."""
    frequencies = {value for piece in pieces for value in piece.values("frequency")}
    charges = _charges(labels, product) if frequencies == {1} else {}
    kinds = {piece.fixed.get("kind") for piece in pieces} - {None}
    sums = {value for piece in pieces for value in piece.values("priced_for")}
    planned = any("plan" in piece.fixed for piece in pieces)
    classed = any(piece.values("risk_class") or piece.values("unknown") for piece in pieces)
    for piece in pieces:
        fixed = piece.fixed
        fixed |= charges
        if "likely_kind" in fixed:
            fixed.setdefault("kind", fixed["likely_kind"])
        kind = product.kind if product else KINDS.get(str(fixed.get("kind")))
        # On a card for life cover, a waiting period is a condition of joining.
        for key in CARD_INPUTS.keys() & fixed.keys() - {one.key for one in (kind.inputs if kind else ())}:
            labels.remarks[CARD_INPUTS[key].stated(fixed.pop(key))] = None
        if len(kinds) > 1 and "kind" in fixed:
            fixed.setdefault("plan", str(CARD.settings["kind"].choices[fixed["kind"]]))
        if planned or len(kinds) > 1:
            fixed.setdefault("plan", remarks.MAIN_PLAN)
        # A small sum, as in "for a sum assured of 5,000", is a unit. A large one may be the only amount sold.
        if float(fixed.get("priced_for", _LARGEST_UNIT)) < _LARGEST_UNIT and len(sums) < 2:
            fixed.setdefault("per", fixed.pop("priced_for"))
        elif len(sums) > 1 and "per" not in fixed:
            piece.rename("priced_for", "amount")
        if told.per:
            fixed["per"] = told.per
        if told.frequency and len(frequencies) < 2:
            for part in (*piece.rows.values(), *piece.columns.values()):
                part.pop("frequency", None)
            fixed["frequency"] = told.frequency
        if (
            classed
            and piece.values("tobacco")
            and not (piece.values("risk_class") or piece.values("unknown"))
        ):
            for part in (fixed, *piece.rows.values(), *piece.columns.values()):
                if "tobacco" in part:
                    use = CARD.dimensions["tobacco"].read(part["tobacco"], ".")
                    part["risk_class"] = TOBACCO_CLASSES[bool(use)]


def _unread(applied: Applied) -> Iterator[Question]:
    """Ask about labels that are not understood, and about a decimal mark that could be either."""
    labels = {
        (one.about, one.label): one.place for one in applied.problems if one.kind == "label" and one.label
    }
    for (key, label), place in [*labels.items()][:_MOST_LABELS]:
        what = CARD.field(key)
        text = message(
            "“{label}” in {cell} is not understood as {what}. What does it mean?",
            label=label[:40],
            cell=place.words if place else "",
            what=what.label,
        )
        yield label_question(key, text, label, what.choices, (place,) if place else ())
    for problem in (one for one in applied.problems if one.kind == "decimal_mark" and one.place):
        marks = {".": message("A point: 1.234 is near 1"), ",": message("A comma: 1,234 is near 1")}
        text = message(
            "Which is the decimal mark in {cell}?", cell=problem.place.words if problem.place else ""
        )
        yield setting_question("decimal_mark", text, marks)
