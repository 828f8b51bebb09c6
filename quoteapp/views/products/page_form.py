"""One page of the product editor, built from the page's declared fields."""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.controllers.products.editor import ProductEditor
from quoteapp.views.products.inputs import LibraryPicker, LogoPicker, NumberSeries, RowList, TickList
from quoteapp.views.widgets.forms import Form, Row, editor_for
from quoteapp.views.widgets.labels import label
from quoteapp.views.widgets.table_picker import TablePicker

if TYPE_CHECKING:
    from quoteapp.products.fields.groups import Page


def _editor_for(controller: ProductEditor, field: Field) -> Any:
    match field.type:
        case "table":
            return TablePicker(controller.tables, controller.usual_entry(field))
        case "table_id":
            return LibraryPicker(controller.tables, controller.usual_entry(field), mixtures=False)
        case "ticks":
            return TickList(field.choices)
        case "rows":
            return RowList(field.columns, partial(_editor_for, controller))
        case "numbers":
            return NumberSeries(field)
        case "picture":
            return LogoPicker(controller)
        case "periods" | "words":
            return editor_for(field.but(type="text"))
    return editor_for(field)


class PageForm(Form):
    """A part of a product is a tick box, and the rows of that part apply while it is ticked."""

    def __init__(self, page: "Page", controller: ProductEditor) -> None:
        super().__init__(caption_width=178)
        self.title, self.empty = page.title, False
        self._parts = [field.key for field in page.fields if field.type == "part"]
        self._loaded: dict[str, tuple[Any, Any]] = {}
        for group in page.groups:
            if group.folded:
                if not self.sections:
                    self.column.addSpacing(10)
                self.section(group.title, folded=True)
                self.column.setSpacing(5)
                if group.note:
                    self.add_widget(label(group.note, "muted", wrap=True))
            elif group.title:
                self.heading(group.title, group.note)
            for declared in group.fields:
                field = declared.but(type="tick") if declared.type == "part" else declared
                bare = field.type in ("tick", "rows") or field.key in group.beside
                if group.folded and field.type == "rows":
                    self.heading(field.label)
                self.add(field, _editor_for(controller, field), caption="" if bare else field.label)
                if field.key in group.beside:
                    self.beside(*[*self.rows][-2:])

    def load(self, entries: Mapping[str, Any]) -> None:
        self.fill(entries)
        self._loaded = {key: (entry, entries[key]) for key, entry in self.everything().items()}

    def read(self) -> dict[str, Any]:
        """Return the entries that apply. One that is untouched keeps every digit that the file gave it."""
        entries = {key: self.value(key) for key in self.rows if self._applies(key)}
        return {
            key: self._loaded[key][1] if one == self._loaded[key][0] else one for key, one in entries.items()
        }

    def hide_unused(self, unused: set[str]) -> None:
        """A row that is marked as wrong stays on show, so that it can be corrected."""
        used = {
            key: self._applies(key) and (row.wrong or key not in unused) for key, row in self.rows.items()
        }
        self.empty = not any(used.values())
        self.use(used)
        self.settle()

    def row_for(self, field: str) -> Row | None:
        """Return the row of a field, or of the nearest field that holds it, even if the row is hidden."""
        while field and field not in self.rows:
            field = field[: max(field.rfind("."), field.rfind("["), 0)]
        return self.rows.get(field)

    def mark(self, error: InputError | None, *, reveal: bool = False) -> Row | None:
        if error and (row := self.row_for(error.field)) and isinstance(row.editor, RowList):
            error = InputError(row.editor.placed(error), error.field)
        return super().mark(error, reveal=reveal)

    def _applies(self, key: str) -> bool:
        return all(self.value(part) for part in self._parts if key.startswith(f"{part}."))
