"""One sheet of a file on show: what each cell is taken for, and what the user says of cells."""

from collections.abc import Callable
from functools import partial
from typing import Any, Literal

from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.common.messages import all_of, joined, message
from quoteapp.controllers.importing.file import File, Item
from quoteapp.controllers.importing.session import DECIMAL_MARK, SEPARATOR, ImportController
from quoteapp.sheets.cells import cell_text, column_letters
from quoteapp.sheets.layouts.applied import Applied, Figure
from quoteapp.sheets.layouts.corrections import Step
from quoteapp.sheets.layouts.editing import fixing, relabelling
from quoteapp.sheets.layouts.model import Area, Layout, Place, Scalar
from quoteapp.sheets.layouts.selections import Selection

Tint = Literal["figure", "label", "left_out", "problem"]
TINTS: dict[Tint, str] = {
    "figure": message("Figure"),
    "label": message("Label"),
    "left_out": message("Left out"),
    "problem": message("Unclear"),
}
SAYINGS: dict[str, str] = {
    "figures": message("are the figures"),
    "labels": message("are labels for"),
    "given": message("all have the same"),
    "means": message("are a label that means"),
    "left_out": message("are left out"),
    "only": message("show which rows to keep"),
}
NOT_SAID = message("Not said")


class SheetOnShow:
    def __init__(self, controller: ImportController, file: File, applied: Applied, name: str | None) -> None:
        self._controller, self._subject = controller, controller.subject
        self.file, self.applied = file, applied
        sheets = applied.book.sheets
        self.sheet = next((sheet for sheet in sheets if sheet.name == name), sheets[0])
        self.letters = [*map(column_letters, range(len(self.sheet.rows[0]) if self.sheet.rows else 0))]
        self._roles = applied.roles(self.sheet.name)
        self._problems = {problem.place: problem.reason for problem in applied.problems}
        self._asked = {place: one.text for one in file.outcome.questions if one.label for place in one.places}
        self._figures: dict[Place, tuple[Item | None, Figure]] = {
            one.place: (None, one) for one in applied.figures
        }
        self._figures |= {one.place: (item, one) for item in file.outcome.items for one in item.figures}

    def look(self, row: int, column: int) -> tuple[Tint | None, str]:
        place, role = Place(self.sheet.name, row, column), self._roles.get((row, column))
        if reason := self._problems.get(place) or self._asked.get(place):
            return "problem", reason
        if role is None or role.kind in ("gap", "problem"):
            return None, ""
        if role.kind == "label":
            what = all_of([self._subject.field(key).label for key in role.dimensions])
            return "label", message("Label: {what}", what=what)
        if role.kind == "filter":
            return "label", message("This chooses the rows that are read.")
        return ("figure", TINTS["figure"]) if role.kind == "figure" else ("left_out", TINTS["left_out"])

    def item_at(self, row: int, column: int) -> Item | None:
        return self._figures.get(Place(self.sheet.name, row, column), (None, None))[0]

    def read_back(self, row: int, column: int) -> str:
        """Describe a cell in words. A figure that gives no rate yet is shown with its labels."""
        place = Place(self.sheet.name, row, column)
        item, figure = self._figures.get(place, (None, None))
        if item and figure and (text := item.read_back(figure)):
            return (
                message("If the open questions go as guessed: {sentence}", sentence=text)
                if item.questions
                else text
            )
        if figure:
            said = [self._subject.field(key).stated(one.text) for key, one in figure.labels.items()]
            return joined([joined([place.address, f"{figure.value:.12g}"], ": "), *said], " · ")
        return joined([place.address, what], ": ") if (what := self.look(row, column)[1]) else ""

    def address(self, rows: range, columns: range) -> str:
        return Area(rows, columns).brief

    def fields(self, saying: str) -> dict[str, Field]:
        """Return the dimensions and settings that one of the SAYINGS can apply to."""
        if saying not in ("labels", "given", "means"):
            return {}
        found = {key: one.field for key, one in self._subject.dimensions.items()}
        return found | {
            key: _as_choice(one) for key, one in self._subject.settings.items() if saying == "given"
        }

    def say(self, rows: range, columns: range, saying: str, key: str = "", value: Scalar = "") -> None:
        """Apply what the user says of some cells. Raise InputError if it cannot apply to them."""
        chosen = Selection(self.applied.book, self.sheet, Area(rows, columns))
        if saying in ("given", "means"):
            if value == "":
                raise InputError(message("choose or type the value"))
            self._subject.meaning(key, value)
        changes: dict[str, Callable[[Layout], Layout]] = {
            "figures": chosen.as_figures,
            "labels": partial(chosen.as_labels, key=key),
            "given": partial(chosen.given, key=key, value=value),
            "means": partial(self._relabelled, rows=rows, columns=columns, key=key, value=value),
            "left_out": chosen.left_out,
            "only": chosen.as_filter,
        }
        changes[saying](self.applied.layout)
        self._controller.take_step(self.file, Step(changes[saying]))

    def start_afresh(self) -> None:
        self._controller.take_step(self.file, Step(afresh=True))

    def settings(self, item: Item | None) -> dict[str, Any]:
        """What the layout says for all of an item's figures. A guess that is in question is not shown."""
        figures = item.figures if item else self.applied.figures
        one_each = {figure.block: figure.meanings for figure in figures}.values() or [
            self.applied.layout.fixed
        ]
        found: dict[str, Any] = {
            key: getattr(self.applied.layout, key) or None for key in (DECIMAL_MARK.key, SEPARATOR.key)
        }
        for key in self._subject.settings:
            values = {meanings.get(key) for meanings in one_each}
            found[key] = values.pop() if len(values) == 1 else None
        questions = item.questions if item else self.file.outcome.questions
        guessed = (
            one.about
            for one in questions
            if one.about not in one.settled_by
            and one.said_in(self.applied.layout) == one.said_in(self.file.proposed)
        )
        return found | {key: None for key in guessed if key in found}

    def set(self, item: Item | None, key: str, value: Scalar | None) -> None:
        """Give a setting for an item's figures, or for the whole file if it has no others."""
        if key == SEPARATOR.key:
            self._controller.reopen(self.file, separator=None if value is None else str(value))
            return
        if value is not None and key in self._subject.settings:
            self._subject.meaning(key, value)
        blocks = self.applied.layout.blocks
        own = (
            {blocks[one.block].key for one in item.figures}
            if item and len(self.file.outcome.items) > 1
            else ()
        )
        change = partial(fixing, key=key, value=value, blocks=own)
        self._controller.take_step(self.file, Step(change, setting=f"{key} {sorted(own)}"))

    def _relabelled(self, layout: Layout, rows: range, columns: range, key: str, value: Scalar) -> Layout:
        """Give labels a meaning, first making the cells labels for that dimension if they are not yet."""
        cells = [(row, column) for row in rows for column in columns if self.sheet.rows[row][column] != ""]
        if not cells:
            raise InputError(message("the cells {cells} are empty", cells=self.address(rows, columns)))
        if not all(at in self._roles and key in self._roles[at].dimensions for at in cells):
            layout = Selection(self.applied.book, self.sheet, Area(rows, columns)).as_labels(layout, key)
        for row, column in cells:
            layout = relabelling(layout, cell_text(self.sheet.rows[row][column]), {key: value})
        return layout


def setting_fields(controller: ImportController) -> list[Field]:
    """The fields of the form that says how the figures are read. Each may be left unsaid."""
    fields = [*map(_as_choice, controller.subject.settings.values()), DECIMAL_MARK, SEPARATOR]
    return [
        one.but(
            usual=None,
            blank=NOT_SAID,
            choices={None: NOT_SAID, **one.choices} if one.type == "choice" else {},
        )
        for one in fields
    ]


def _as_choice(field: Field) -> Field:
    if field.type != "tick":
        return field
    return field.but(type="choice", choices={True: message("Yes"), False: message("No")})
