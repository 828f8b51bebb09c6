"""The comparison on show: its scenarios, their history, and its saving."""

from collections.abc import Iterable, Mapping
from typing import Any

from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal

from quoteapp.common import formats
from quoteapp.common.errors import InputError
from quoteapp.common.language import shown, tr
from quoteapp.common.limits import MOST_SCENARIOS
from quoteapp.common.messages import message
from quoteapp.comparing.client import client_of
from quoteapp.comparing.editing import edited, from_quote
from quoteapp.comparing.fields import FIELDS
from quoteapp.comparing.findings import Outcomes, outcomes
from quoteapp.comparing.pricer import Pricer
from quoteapp.comparing.saved import KeptTables, comparison_text, read_comparison
from quoteapp.comparing.scenario import AND, Client, Comparison, Inputs, Scenario
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.products.catalog import ProductsController
from quoteapp.controllers.work import WorkController
from quoteapp.products.model import Product
from quoteapp.products.repricing import Experience
from quoteapp.quoting.application import Application, Person
from quoteapp.reports.comparison import words
from quoteapp.reports.comparison.canvas import dashed
from quoteapp.reports.comparison.grid import GridRow, side_by_side
from quoteapp.reports.words import WARNED
from quoteapp.storage.names import has_name

_EXAMPLE = "sample-level-term"
_EXAMPLE_CHANGES: tuple[dict[str, Any], ...] = (
    {},
    {"first.risk_class": "Preferred Plus"},
    {"first.age": 45, "first.tobacco": True, "first.table_rating": "D"},
)
_EXAMPLE_EXPERIENCE = Experience(mortality=0.9, discount=0.08, lapses=(0.1, 0.05))


class CompareController(QObject):
    """`selected` is the slot of the scenario being edited, and `faults` its entries that cannot be read.

    `tables` is the library together with the tables that the comparison keeps.
    """

    changed = Signal()
    is_dashed, refusal = staticmethod(dashed), staticmethod(words.refusal)

    def __init__(
        self, tables: LibraryController, products: ProductsController, work: WorkController, parent: QObject
    ) -> None:
        super().__init__(parent)
        self._library, self.products, self._work = tables.library, products, work
        self.tables = LibraryController(tables.library, self)
        self._start(Comparison(), KeptTables(self._library), "")
        tables.changed.connect(self._tables_changed)
        products.changed.connect(self.changed)
        work.erased.connect(self._forget)

    def _start(self, comparison: Comparison, kept: KeptTables, name: str) -> None:
        self.tables.library = self._kept = kept
        self.pricer, self.name, self._saved = Pricer(kept), name, comparison
        self._past: list[tuple[Comparison, int]] = []
        self._future: list[tuple[Comparison, int]] = []
        self._show(comparison, comparison.baseline)

    def _tables_changed(self) -> None:
        """Price again, because a table that was missing may have been added."""
        self.pricer = Pricer(self._kept)
        self.tables.changed.emit()
        self._show(self.comparison, self.selected)

    def _show(
        self,
        comparison: Comparison,
        selected: int,
        typing: str = "",
        faults: Mapping[str, InputError] | None = None,
    ) -> None:
        self._kept.keep(comparison)
        self.comparison, self.selected, self._typing = comparison, selected, typing
        self.faults: dict[str, InputError] = dict(faults or {})
        self.titles = words.titles(comparison, self._kept)
        self.outcomes: Outcomes = outcomes(comparison, self.pricer)
        for fault in self.faults.values():
            self.outcomes[selected] = fault
        self.changed.emit()

    def _change(self, comparison: Comparison, selected: int, typing: str = "") -> None:
        """Record a change for Undo. Consecutive changes to the entry named by `typing` are one step."""
        if comparison != self.comparison:
            if not typing or typing != self._typing:
                self._past.append((self.comparison, self.selected))
            self._future.clear()
        elif typing != self._typing:
            typing = ""
        self._show(comparison, selected, typing, self.faults if selected == self.selected else None)

    @property
    def scenario(self) -> Scenario:
        return self.comparison.scenario(self.selected)

    @property
    def unsaved(self) -> bool:
        return bool(self.comparison.scenarios) and self.comparison != self._saved

    @property
    def can_undo(self) -> bool:
        return bool(self._past or self.faults)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def cautions(self, slots: Iterable[int]) -> list[str]:
        """The referrals, warnings and sample mark that go with these scenarios' premiums."""
        return words.cautions(self.comparison, {slot: words.notes(self.outcomes[slot]) for slot in slots})

    def premium(self, slot: int) -> tuple[str, str]:
        """Return a scenario's premium for a list, marked if it has a warning, and its tooltip."""
        if isinstance(found := self.outcomes[slot], InputError):
            return shown(words.NO_PRICE), words.refusal(found)
        full = words.each(found.inputs, found.premium)
        mixed = len({one.inputs.paid for one in self.comparison.scenarios}) > 1
        figure = full if mixed else formats.money(found.premium, found.inputs.currency)
        return WARNED * bool(found.notes) + figure, "\n".join([full, *words.notes(found)])

    @property
    def warning(self) -> str:
        """The selected scenario's warnings, or a refusal that no field can be marked with."""
        found = self.outcomes[self.selected]
        if (isinstance(found, InputError) and found.field in FIELDS) or not (notes := words.notes(found)):
            return ""
        return tr("Scenario {number}: {notes}", number=self.selected + 1, notes=" ".join(notes))

    def grid(self) -> list[GridRow]:
        return side_by_side(self.comparison, self.outcomes, self.pricer)

    def add(self, *every: Inputs, client: Client | None = None) -> None:
        """Add scenarios and select the last.

        Without a `client`, they are for the selected scenario's client.
        """
        client = client or (self.scenario.client if self.titles else Client())
        free = [slot for slot in range(MOST_SCENARIOS) if slot not in self.titles]
        if len(every) > len(free):
            raise InputError(
                message("a comparison holds up to {most} scenarios; remove one first", most=MOST_SCENARIOS)
            )
        added = [
            Scenario(slot=slot, inputs=inputs, client=client)
            for slot, inputs in zip(free, every, strict=False)
        ]
        scenarios = sorted([*self.comparison.scenarios, *added], key=lambda one: one.slot)
        baseline = self.comparison.baseline if self.titles else added[0].slot
        self._change(replace(self.comparison, scenarios=tuple(scenarios), baseline=baseline), added[-1].slot)

    def add_quote(self, application: Application, product: Product | None, tables: Mapping[str, str]) -> None:
        self._kept.take(tables)
        self.add(from_quote(application, product, self._kept), client=client_of(application, product))

    def add_example(self) -> None:
        application = Application(product=_EXAMPLE, insured=(Person(age=40, sex="male"),))
        standard = from_quote(application, self.products.products.product(_EXAMPLE), self._kept)
        if untouched := not self.titles:
            self.comparison = Comparison(experience=_EXAMPLE_EXPERIENCE)
        self.add(*map(standard.changed, _EXAMPLE_CHANGES), client=Client())
        if untouched:  # It holds none of the user's work, so there is no need to ask about saving it.
            self._saved = self.comparison
            self.changed.emit()

    def select(self, slot: int) -> None:
        if slot != self.selected:
            self._show(self.comparison, slot)

    def remove(self) -> None:
        rest = tuple(one for one in self.comparison.scenarios if one.slot != self.selected)
        slots, baseline = [one.slot for one in rest] or [0], self.comparison.baseline
        after = replace(self.comparison, scenarios=rest, baseline=baseline if baseline in slots else slots[0])
        self.faults = {}
        self._change(
            after if rest else Comparison(), max((s for s in slots if s < self.selected), default=slots[0])
        )

    def make_baseline(self) -> None:
        self._change(replace(self.comparison, baseline=self.selected), self.selected)

    def _replace(self, scenario: Scenario, typing: str) -> None:
        scenarios = tuple(scenario if one.slot == scenario.slot else one for one in self.comparison.scenarios)
        self._change(replace(self.comparison, scenarios=scenarios), self.selected, typing)

    def rename(self, name: str) -> None:
        self._replace(replace(self.scenario, name=name), "name")

    def name_client(self, name: str) -> None:
        client = replace(self.scenario.client, names=tuple(filter(None, name.split(AND))))
        self._replace(replace(self.scenario, client=client), "client")

    def edit(self, key: str, value: Any, *, typed: bool = False) -> None:
        """`value` is an InputError where the entry cannot be read."""
        self.faults.pop(key, None)
        scenario = self.scenario
        try:
            if isinstance(value, InputError):
                raise value
            scenario = replace(scenario, inputs=edited(scenario.inputs, key, value, self._kept))
        except InputError as error:
            self.faults[key] = InputError(error.reason, key)
        self.faults = {at: one for at, one in self.faults.items() if FIELDS[at].applies(scenario.inputs)}
        self._replace(scenario, key * typed)

    def set_option(self, key: str, value: Any) -> None:
        """`key` is the path of a field of the shifts or the experience, such as `shifts.interest`."""
        part, _, name = key.partition(".")
        options = replace(getattr(self.comparison, part), **{name: value})
        self._change(replace(self.comparison, **{part: options}), self.selected, key)

    def undo(self) -> None:
        """Undo the last change, or first restore any entry that cannot be read."""
        if self.faults:
            self._show(self.comparison, self.selected)
        else:
            self._step_history(self._past, self._future)

    def redo(self) -> None:
        self._step_history(self._future, self._past)

    def _step_history(
        self, towards: list[tuple[Comparison, int]], away: list[tuple[Comparison, int]]
    ) -> None:
        if towards:
            away.append((self.comparison, self.selected))
            self._show(*towards.pop())

    def check_entries(self) -> None:
        """Refuse to save or export while an entry cannot be read, as it would differ from the screen."""
        if self.faults:
            raise InputError(message("correct the marked entry first, or undo it"))

    def saved_names(self) -> list[str]:
        return self._work.work.comparisons()

    def save(self, name: str) -> None:
        self.check_entries()
        self._work.work.save_comparison(name, comparison_text(self.comparison, self._kept))
        self.name, self._saved = name, self.comparison
        self._work.changed.emit()
        self.changed.emit()

    def open(self, name: str) -> None:
        self._start(*read_comparison(self._work.work.comparison(name), self._library), name)

    def start_anew(self) -> None:
        self._start(Comparison(), KeptTables(self._library), "")

    def _forget(self, person: str) -> None:
        """Discard the comparison and its undo history if they name a client who has been erased."""
        versions = [self.comparison, *(one for one, _ in (*self._past, *self._future))]
        typed = [self.name, *(one.name for version in versions for one in version.scenarios)]
        typed += [name for version in versions for name in version.clients]
        if any(has_name(text, person) for text in typed):
            self.start_anew()

    def delete(self, name: str) -> None:
        """Delete a saved comparison. If it is the one on show, it stays there as unsaved work."""
        self._work.work.delete_comparison(name)
        if name == self.name:
            self.name, self._saved = "", Comparison()
        self._work.changed.emit()
        self.changed.emit()
