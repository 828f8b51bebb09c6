"""Adds a policy to an option, or changes one, on the Quote workspace's own form."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from quoteapp.common import formats
from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.common.language import tr
from quoteapp.controllers.proposal.cards import refusal
from quoteapp.controllers.proposal.policy import PolicyEditor
from quoteapp.controllers.quote.entries import PEOPLE
from quoteapp.views.quote.product_form import ProductForm
from quoteapp.views.widgets.dialog import FormDialog
from quoteapp.views.widgets.fields import ChoiceBox
from quoteapp.views.widgets.forms import Form
from quoteapp.views.widgets.labels import label, say
from quoteapp.views.widgets.layout import card, fit_screen, tab_through

_AMOUNTS = {"amount", "listed_amount"}
_IN_HOUSEHOLD = {
    "needs",
    *(f"{path}.{name}" for path in PEOPLE for name in ("name", "born", "sex", "tobacco")),
}


class _PolicyForm(ProductForm):
    """The Quote workspace's form, without the rows that are entered in the household's form."""

    def use(self, used: Mapping[str, object]) -> None:
        super().use({key: wanted and key not in _IN_HOUSEHOLD for key, wanted in used.items()})
        super().use(dict.fromkeys(_IN_HOUSEHOLD, False))

    @property
    def life_count(self) -> int:
        return 2 if self.product.cover.joint_life and self.value("joint") else self.product.life_count

    def entries(self) -> dict[str, Any]:
        return super().entries() | {f"{path}.born": None for path in PEOPLE[: self.life_count]}


class PolicyDialog(FormDialog):
    """Raises InputError if the policy's product is gone."""

    def __init__(self, editor: PolicyEditor, title: str, action: str, parent: QWidget) -> None:
        application = editor.application
        product = editor.product(application.product)
        super().__init__(title, action, parent)
        self._editor, self.top, self.form = editor, Form(), _PolicyForm(application.product, product)
        others = [place for place in editor.members if place not in editor.places]
        places = [*editor.places, *others, *editor.places]
        self.people = [ChoiceBox(editor.members, place) for place in places[:2]]
        self.product = ChoiceBox(editor.titles, application.product)
        self.top.add(Field("first", tr("Insured"), "choice"), self.people[0])
        self.top.add(Field("product", tr("Product"), "choice"), self.product)
        self.top.add(Field("second", tr("Second person"), "choice"), self.people[1])
        self.premium, self.cover = label(role="total"), label(wrap=True)
        self.period = label(role="muted", wrap=True)
        self.warnings, self.need = label(role="warning", wrap=True), label(role="muted", wrap=True)
        self._lay_out()
        self.form.show_application(application, product)
        # `_untouched` has the amount and term as the program last set them, unless the agent has since.
        self._untouched, self._from_need = self._values(editor.usual_entries(self.form.id)), False
        self._start_from_need()
        if len(editor.places) == 1:
            self._change_person(1)
        for index, box in enumerate(self.people):
            box.changed.connect(partial(self._change_person, index))
        self.product.changed.connect(self._change_product)
        self.form.changed.connect(self._refresh)
        self._refresh()

    def _lay_out(self) -> None:
        self.form.sections[0].head.setText(tr("Health and class"))
        self.top.setContentsMargins(18, 0, 16, 0)
        answer, left, row = QWidget(), QVBoxLayout(), QHBoxLayout()
        inside = QVBoxLayout(answer)
        for line in (self.premium, self.period, self.cover, self.warnings):
            inside.addWidget(line)
        left.setSpacing(12)
        left.addWidget(self.top)
        left.addWidget(self.form, 1)
        row.addLayout(left, 5)
        row.addLayout(right := QVBoxLayout(), 3)
        right.addWidget(card(answer))
        right.addWidget(self.need)
        right.addStretch()
        self.body.addLayout(row)
        tab_through(self.top, self.form, self.buttons)
        fit_screen(self, 840, 580)

    def _places(self) -> list[str]:
        return [box.value() for box in self.people[: self.form.life_count]]

    def _change_person(self, index: int) -> None:
        taken, other = self.people[index].value(), self.people[1 - index]
        if other.value() == taken:
            other.set_value(next((place for place in self._editor.members if place != taken), taken))
        self.form.fill(self._editor.person_entries(index, self.people[index].value(), self.form.id))
        self.form.wishes.forget_class(PEOPLE[index])
        for notice in self.form.notices:
            notice.adopt()
        if not index:
            self._note_edits()
            self._start_from_need()
        self._refresh()

    def _change_product(self) -> None:
        id = self.product.value()
        self._note_edits()
        said = self.form.switch(id, self._editor.product(id), {}, self._starting_entries(id))
        self._untouched = self._values(self._untouched)
        self._refresh()
        self.notice.tell(" ".join(said))

    def _values(self, keys: Iterable[str]) -> dict[str, Any]:
        entries = self.form.everything()
        return {key: entries[key] for key in keys}

    def _note_edits(self) -> None:
        """What the agent has entered stays, whoever is insured and whatever the product."""
        edited = {
            key for key, value in self._values(self._untouched).items() if value != self._untouched[key]
        }
        if edited & _AMOUNTS:
            edited |= _AMOUNTS
        self._untouched = {key: value for key, value in self._untouched.items() if key not in edited}

    def _starting_entries(self, id: str) -> dict[str, Any]:
        """Return the untouched entries for the insured's need. One need's figures never outlast it."""
        needed = self._editor.starting_entries(self.people[0].value(), id)
        entries = needed or (self._editor.usual_entries(id) if self._from_need else {})
        self._from_need = bool(needed)
        return {key: value for key, value in entries.items() if key in self._untouched}

    def _start_from_need(self) -> None:
        self.form.fill(self._starting_entries(self.form.id))
        self._untouched = self._values(self._untouched)

    def _refresh(self) -> None:
        self.top.use({"second": self.form.life_count > 1})
        self.notice.tell("")
        try:
            premium, period, cover, warnings = self._editor.preview(self.form.application(), self._places())
        except InputError as error:
            row = self.form.mark(error)
            premium, period, cover = formats.NOTHING, "", ""
            warnings = tr("Check “{field}”.", field=row.editor.accessibleName()) if row else refusal(error)
        else:
            self.form.mark(None)
        self.premium.setText(premium)
        self.premium.setEnabled(bool(cover))
        say(self.period, period)
        say(self.cover, cover)
        say(self.warnings, warnings)
        say(self.need, self._editor.need(self.people[0].value(), self.form.id))
        self.confirm.setEnabled(bool(cover))

    def accept(self) -> None:
        self._editor.keep(self.form.application(), self._places())
        super().accept()
