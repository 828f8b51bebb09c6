"""The household, entered once. A member's rows appear as their name is typed."""

from PySide6.QtCore import QStringListModel, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCompleter, QLabel

from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.common.language import tr
from quoteapp.controllers.proposal import household
from quoteapp.controllers.proposal.plan import ADULTS, CHILDREN
from quoteapp.controllers.proposal.workspace import ProposalController
from quoteapp.views.quote.product_form import BornField
from quoteapp.views.widgets.forms import Form
from quoteapp.views.widgets.labels import label, say
from quoteapp.views.widgets.saving import SaveNotice


class HouseholdForm(Form):
    """The `notice` says why a known client's details could not be read."""

    def __init__(self, controller: ProposalController, notice: SaveNotice) -> None:
        super().__init__(scrolls=True)
        self._notice = notice
        self._controller, self._keys = controller, dict[str, list[str]]()
        self._details: dict[str, QLabel] = {}
        for place, (title, fields) in household.member_fields().items():
            self.section(title).column.setContentsMargins(0, 0, 0, 5)  # A family of four fits a laptop.
            self._keys[place] = [field.key for field in fields]
            for field in fields:
                born = BornField() if field.key == f"{place}.born" else None
                row = self.add(field, born)
                row.editor.setAccessibleName(tr("{person}: {field}", person=title, field=field.label))
                if born is not None:
                    row.add_below(born.reading)
            self._details[place] = label(role="muted", wrap=True)
            self.add_widget(self._details[place])
        self.section(tr("Document"))
        self.add(Field("title", tr("Title"), "text", blank=tr("Such as The Lee family")))
        self.name = self.editor(f"{ADULTS[0]}.name")
        self._offer_clients()
        self.changed.connect(self._edited)
        controller.replaced.connect(self._refill)
        controller.changed.connect(self._mark)
        self._refill()
        self._mark()

    def _offer_clients(self) -> None:
        self._known = QStringListModel(self)
        self.completer = QCompleter(self._known, self)
        self.completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.completer.setFilterMode(Qt.MatchFlag.MatchContains)
        # It is not the field's own completer, which would put the birth date into the name.
        self.completer.setWidget(self.name)
        self.completer.activated[str].connect(self._use_client)  # type: ignore[index, unused-ignore]
        self.name.textEdited.connect(self._complete)
        self.name.editingFinished.connect(self._recognise)

    def showEvent(self, event: QShowEvent) -> None:
        self.list_clients()

    def list_clients(self) -> None:
        self._clients = self._controller.known_clients()
        self._known.setStringList([*self._clients])

    def _complete(self, text: str) -> None:
        """Offer known clients only while little is entered, since choosing one replaces the household."""
        if text.strip() and len(self._controller.plan.people) == 1 and not self._controller.plan.needs:
            self.completer.setCompletionPrefix(text.strip())
            self.completer.complete()
        elif (popup := self.completer.popup()) is not None:
            popup.hide()

    def _use_client(self, offered: str) -> None:
        self._notice.attempt(lambda: self._controller.use_client(self._clients[offered]))

    def _recognise(self) -> None:
        try:
            self._controller.recognise()
        except InputError as error:
            self._notice.complain(error.reason)

    def _born(self, place: str) -> str:
        return str(self.editor(f"{place}.born").text().strip())

    def arrange(self) -> None:
        """Show the rows of each member who is entered. Rows that have the cursor stay even if empty."""
        present = {
            place: bool(self.value(keys[0]) or self._born(place))
            or any(self.editor(key).hasFocus() for key in keys[1:])
            for place, keys in self._keys.items()
        }
        present[ADULTS[0]] = True
        offered = 1 + max((at + 1 for at, place in enumerate(CHILDREN) if present[place]), default=0)
        used: dict[str, bool] = {}
        for place, (name, *rest) in self._keys.items():
            used |= {name: place not in CHILDREN[offered:], **dict.fromkeys(rest, present[place])}
        self.use(used)

    def _edited(self) -> None:
        texts = {place: self._born(place) for place in self._keys}
        self._controller.show(household.with_entries(self._controller.plan, self.everything(), texts))

    def _refill(self) -> None:
        self.fill(*household.entries_of(self._controller.plan))

    def _mark(self) -> None:
        plan, errors = self._controller.plan, self._controller.birth_errors()
        for place, details in self._details.items():
            row = self.rows[f"{place}.born"]
            error = row.entry() if place in plan.typed else errors.get(place)
            row.mark(error.reason if isinstance(error, InputError) else "")
            say(details, household.kept_details(plan, place))
