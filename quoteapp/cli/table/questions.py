"""What `table read` and `table import` say where the window would ask a question."""

from typing import TYPE_CHECKING

from quoteapp.common.errors import InputError

if TYPE_CHECKING:
    from quoteapp.library.importing.model import Reading
    from quoteapp.sheets.layouts.proposal import Question

_MOST_QUESTIONS = 6


def settled(reading: "Reading") -> "Reading":
    """Return the reading. Raises InputError if it has an open question or a fault, or holds no table."""
    from quoteapp.library.importing.files import listed, refusals

    if reading.undecoded:
        raise InputError(f"{reading.source}: {reading.undecoded.reason}. Settle it with --encoding NAME.")
    # The other questions may go away once the numbers are read rightly.
    questions = [one for one in reading.questions if one.about == "decimal_mark"] or reading.questions
    if questions:
        sentences = [*dict.fromkeys(f"{one.text} Settle it with {_flag(one)}." for one in questions)]
        names = [found.table.info.name for found in reading.tables if found.questions]
        about = f" (This concerns {listed(names)}.)" if 0 < len(names) < len(reading.tables) else ""
        raise InputError(
            f"{reading.source}: {' '.join(sentences[:_MOST_QUESTIONS])}{about}"
            " `table read --propose` prints a layout to edit and give with --layout."
        )
    if reading.faults or not (reading.tables or reading.scales):
        raise InputError(f"{reading.source}: {refusals(reading)}")
    return reading


def _flag(question: "Question") -> str:
    from quoteapp.library.importing.model import DIVISORS, KINDS, MARKS, SELECT_BY

    flags: dict[str, tuple[str, dict[object, str]]] = {
        "decimal_mark": ("--decimal", {mark: name for name, mark in MARKS.items()}),
        "figure": ("--kind", {kind: kind for kind in KINDS}),
        "per": ("--unit", {size: unit for unit, size in DIVISORS.items()}),
        "select_by": ("--select-by", {ages: ages for ages in SELECT_BY}),
    }
    if question.about not in flags:
        return "--layout FILE, or choose one table with --name"
    flag, values = flags[question.about]
    return f"{flag} {'|'.join(values[one.value] for one in question.offered if one.value in values)}"
