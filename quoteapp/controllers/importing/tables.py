"""The import of mortality tables and improvement scales."""

from dataclasses import dataclass, replace

from msgspec import structs
from PySide6.QtCore import QObject

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message, message_n
from quoteapp.controllers.importing.file import File, Item, Outcome
from quoteapp.controllers.importing.session import ImportController
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.tables.check import Review
from quoteapp.controllers.tables.preview import rate_lines
from quoteapp.engine.life_table.curves import Line
from quoteapp.library.importing.editions import compare, earlier_editions, read_like, store_table
from quoteapp.library.importing.files import read_proposal
from quoteapp.library.importing.model import FoundTable, Reading, ReadOptions, TableProposal
from quoteapp.library.importing.read_back import sample_of
from quoteapp.library.importing.subject import FIGURES, PER, TABLE
from quoteapp.library.model import Scale, Table, TableInfo
from quoteapp.sheets.layouts.applied import Figure
from quoteapp.sheets.layouts.corrections import concerns, picked_by_hand, unsaid
from quoteapp.sheets.layouts.model import Layout
from quoteapp.sheets.layouts.proposal import Proposal, Question

_KEPT = message(
    "The file looks like the next edition of a table that you have, and is read with that table’s layout. If"
    " it is not, say so in the list above."
)


@dataclass(eq=False, kw_only=True)
class TableItem(Item):
    """A table or scale that can be imported. `found` is None for a scale."""

    content: Review | Scale
    reading: Reading
    found: FoundTable | None = None

    @property
    def info(self) -> TableInfo:
        read = self.content.original if isinstance(self.content, Review) else self.content
        return structs.replace(read.info, **self.described)

    @property
    def name(self) -> str:
        return self.info.name

    @property
    def remark(self) -> str:
        if self.found is None:
            return message("scale")
        count = len(self.found.findings)
        return message_n("{count} to check", "{count} to check", count) if count else ""

    @property
    def review(self) -> Review | None:
        return self.content if isinstance(self.content, Review) else None

    def result(self) -> Table | Scale:
        item = self.content.table() if isinstance(self.content, Review) else self.content
        return replace(item, info=structs.replace(item.info, **self.described))

    def lines(self) -> list[Line]:
        if isinstance(self.content, Review):
            return self.content.lines()
        return rate_lines(self.content, message("Scale"))

    def fault(self) -> str:
        try:
            if self.review:
                self.review.table().rates.validate()
        except InputError as error:
            return error.reason
        return ""

    def read_back(self, figure: Figure) -> str:
        table = self.result()
        sample = sample_of(table, figure) if isinstance(table, Table) else None
        return sample.text if sample else ""

    def follow(self, old: Item) -> None:
        super().follow(old)
        if self.review and isinstance(old, TableItem) and old.review:
            self.review.accepted = old.review.accepted.intersection(self.review.findings)


class TableImport(ImportController):
    subject = TABLE

    def __init__(self, shared: LibraryController, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._shared, self._library = shared, shared.library

    def kept(self) -> dict[str, str]:
        own = (entry.info for entry in self._library.entries() if not entry.bundled)
        return {info.id: info.name for info in own if self._library.layouts.has(info.id)}

    def as_next_editions(self, file: File) -> list[File]:
        """Read the file with each kept layout that fits, unless rates are unchanged, faulty or unusual."""
        editions = [File(file.source, like=id) for id in earlier_editions(file.source, self._library)]
        for one in editions:
            try:
                one.proposal, outcome = self.propose(one)
            except InputError:
                return []
            item = outcome.items[0] if len(outcome.items) == 1 else None
            if not (isinstance(item, TableItem) and item.found and one.like) or item.fault():
                return []
            if item.unusual or not compare(self._library.table(one.like), item.found.table).changes:
                return []
            one.outcome = replace(outcome, notes=(_KEPT, *outcome.notes))
        return editions

    def propose(self, file: File) -> tuple[Proposal | None, Outcome]:
        options = ReadOptions(encoding=file.encoding, sheet=file.sheet, separator=file.separator or "")
        if file.like:
            reading = read_like(file.source, self._library, file.like, options)
        else:
            reading = file.source.read(options)
        proposed = reading.proposal.layout if reading.proposal else Layout()
        return reading.proposal, self._outcome(file, reading, proposed)

    def apply(self, file: File, proposal: Proposal) -> Outcome:
        assert isinstance(proposal, TableProposal) and file.outcome.applied
        proposed = file.proposed
        proposal = replace(proposal, questions=(*proposal.questions, *_unsaid(proposal, proposed)))
        reading = read_proposal(proposal, file.outcome.applied.book, file.source.name)
        return self._outcome(file, reading, proposed)

    def store_item(self, file: File, item: Item) -> str:
        assert isinstance(item, TableItem)
        if isinstance(result := item.result(), Table) and item.found:
            return store_table(self._library, result, item.found, item.reading).info.id
        self._library.add(result)
        return ""

    def announce(self) -> None:
        self._shared.changed.emit()

    def _outcome(self, file: File, reading: Reading, proposed: Layout) -> Outcome:
        items = [self._item(file, reading, found, proposed) for found in reading.tables]
        items += [
            TableItem(
                key=f"scale {at}",
                content=scale,
                reading=reading,
                questions=reading.questions,
                notes=(message("It is an improvement scale, and is kept as one."),),
            )
            for at, scale in enumerate(reading.scales)
        ]
        return Outcome(
            applied=reading.applied,
            items=items,
            questions=reading.questions,
            refused=reading.refused,
            notes=reading.assumptions,
            undecoded=reading.undecoded,
        )

    def _item(self, file: File, reading: Reading, found: FoundTable, proposed: Layout) -> TableItem:
        blocks = found.layout.blocks if found.layout else ()
        return TableItem(
            key=found.key,
            content=Review(found.table, found.findings, found.kind),
            reading=reading,
            found=found,
            figures=found.figures,
            questions=[one for one in reading.questions if any(concerns(one, proposed, b) for b in blocks)],
            unusual=found.unusual.message if found.unusual else "",
            changes=[compare(self._library.table(file.like), found.table).summary] if file.like else (),
            notes=(*_extent(found.table), *found.assumptions),
        )


def _unsaid(proposal: Proposal, proposed: Layout) -> list[Question]:
    """Ask the kind and the unit of figures selected by hand, since nothing is assumed about them."""
    layout = proposal.layout
    own = picked_by_hand(layout, proposed)
    rates = [
        one for one in own if {**layout.fixed, **one.fixed}.get("figure") in ("qx", "px", "mx", "improvement")
    ]
    return [
        *unsaid(proposal, own, "figure", message("What are the figures that you selected?"), FIGURES),
        *unsaid(proposal, rates, "per", message("In what unit are the figures that you selected?"), PER),
    ]


def _extent(table: Table) -> list[str]:
    rates, found = table.rates, list[str]()
    if (select := rates.select) is not None:
        text = message(
            "There are select rates for {years} years, from ages {first} to {last}.",
            years=select.period,
            first=select.first_age,
            last=select.last_age,
        )
        found.append(text)
    if len(rates.qx):
        found.append(
            message("The rates run from age {first} to {last}.", first=rates.first_age, last=rates.last_age)
        )
    return found
