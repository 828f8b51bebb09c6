"""The state of an import: the files read, what comes of each, and what the user has said."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, ClassVar

from PySide6.QtCore import QObject, Signal

from quoteapp.common.errors import InputError
from quoteapp.common.fields import Field
from quoteapp.common.language import tr
from quoteapp.common.limits import check_size
from quoteapp.common.messages import joined, message
from quoteapp.controllers.background import Worker
from quoteapp.controllers.importing.file import File, Item, Outcome
from quoteapp.library.importing.batch import Source, find_sources
from quoteapp.sheets.encodings import EncodingError
from quoteapp.sheets.layouts.corrections import Step, corrected
from quoteapp.sheets.layouts.proposal import Choice, Proposal, Question, setting_question
from quoteapp.sheets.layouts.subject import Subject
from quoteapp.sheets.limits import MOST_BYTES

# In a larger import, what needs attention starts unticked, so that it does not hold up the rest.
_FEW = 10
DECIMAL_MARK = Field(
    "decimal_mark",
    message("Decimal mark"),
    "choice",
    choices={".": message("A point: 1,234.5"), ",": message("A comma: 1.234,5")},
)


SEPARATOR = Field(
    "separator",
    message("Cells are parted by"),
    "choice",
    choices={
        ",": message("Commas"),
        ";": message("Semicolons"),
        "\t": message("Tabs"),
        "|": message("Vertical bars"),
        " ": message("Spaces"),
    },
)


class ImportController(QObject):
    """A subclass reads cards or tables. Its `propose`, `apply` and `store_item` run off the GUI thread.

    `opened` carries a file to show, and `changed` follows any work. `undecoded` carries a file that needs
    its encoding chosen; several are asked about in turn. `stored` gives the id of the first thing stored.
    """

    opened = Signal(object)
    changed = Signal()
    stored = Signal(str)
    undecoded = Signal(object)
    progress = Signal(int, int)
    failed = Signal(object)
    subject: ClassVar[Subject]

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.files: list[File] = []
        self.worker, self._stopping, self._locking = Worker(self), False, False
        self._undecoded: list[File] = []

    def propose(self, file: File) -> tuple[Proposal | None, Outcome]:
        """Read a file for the first time. This may raise InputError."""
        raise NotImplementedError

    def apply(self, file: File, proposal: Proposal) -> Outcome:
        raise NotImplementedError

    def store_item(self, file: File, item: Item) -> str:
        """Return the id to go on with, if there is one."""
        raise NotImplementedError

    def as_next_editions(self, file: File) -> list[File]:
        """The file as read with each kept layout that is found to fit it, if any is."""
        return []

    def announce(self) -> None:
        """Tell the other workspaces that something was stored."""

    def kept(self) -> dict[str, str]:
        """By id, the name of everything that has a layout with which a new edition can be read."""
        return {}

    @property
    def locked(self) -> bool:
        """Whether files are being opened or stored, so that nothing can be changed."""
        return self._locking and self.worker.busy

    @property
    def found(self) -> list[tuple[File, Item]]:
        return [(file, item) for file in self.files for item in file.outcome.items]

    @property
    def items(self) -> list[Item]:
        return [item for _, item in self.found]

    def obstacle(self, item: Item) -> str:
        """Why something cannot be imported yet, or nothing."""
        if item.questions:
            return message("a question about “{name}” needs an answer", name=item.name)
        if not item.name.strip():
            return message("whatever is imported needs a name")
        if fault := item.fault():
            return message("“{name}” cannot be imported yet: {reason}", name=item.name, reason=fault)
        if item.unusual and not item.confirmed:
            return message(
                "the figures of “{name}” are far out of line; correct or confirm them", name=item.name
            )
        return ""

    def open_paths(self, paths: Sequence[Path]) -> None:
        self._start(lambda: self._open([*map(File, find_sources(paths))], seeking=True), self._add)

    def open_text(self, text: str) -> None:
        def load() -> bytes:
            check_size(len(text), MOST_BYTES, message("the pasted text"))
            return text.encode("utf-8-sig", errors="replace")

        self._start(partial(self._open, [File(Source(tr("Pasted cells"), load))], seeking=True), self._add)

    def open_hidden(self, file: File, sheet: str) -> None:
        self._start(partial(self._open, [File(file.source, file.encoding, sheet)]), self._add)

    def reopen(self, file: File, **how: str | None) -> None:
        """Read a file anew with another `encoding` or `separator`, or `like` an earlier edition."""
        fresh = File(
            file.source,
            how.get("encoding", file.encoding),
            file.sheet,
            how.get("like", file.like),
            how.get("separator", file.separator),
        )

        def take(files: list[File]) -> None:
            if files and how.get("like") and not fresh.outcome.items:
                self.failed.emit(joined(fresh.outcome.refused, " "))
            elif files and file in self.files:
                self.files.remove(file)
                self._add(files, self._undecoded)

        self._start(partial(self._open, [fresh]), take)

    def answer(self, file: File, question: Question, choice: Choice | None) -> None:
        """A changed answer takes the place of the earlier one, and None takes it back."""
        steps = [Step(choice.change, question, choice)] if choice else []
        at = next((at for at, step in enumerate(file.steps) if step.question == question), len(file.steps))
        self._correct(file, (*file.steps[:at], *steps, *file.steps[at + 1 :]))

    def take_step(self, file: File, step: Step) -> None:
        """Apply a step. Keystrokes in one setting are merged, so that Undo takes back the whole entry."""
        again = step.setting and file.steps and file.steps[-1].setting == step.setting
        self._correct(file, (*file.steps[: -1 if again else None], step))

    def undo(self, file: File) -> None:
        self._correct(file, file.steps[:-1])

    def read_again(self) -> None:
        """Apply every file's layout again, after a change that affects them all."""
        for file in self.files:
            if file.proposal is not None:
                self._correct(file, file.steps)

    def store(self) -> None:
        ticked = [(file, item) for file, item in self.found if item.ticked]
        if ticked and not self.worker.busy and not any(self.obstacle(item) for _, item in ticked):
            self._start(partial(self._store, ticked), self._stored)

    def stop(self) -> None:
        """End the work at the next file or table. What was done before that is kept."""
        self._stopping = True

    def _start(self, work: Callable[[], Any], done: Callable[[Any], None], *, locking: bool = True) -> None:
        def ending(take: Callable[[Any], object], outcome: object) -> None:
            try:
                take(outcome)
            finally:
                self.changed.emit()

        if locking:
            self.worker.finish()
        self._stopping, self._locking = False, locking
        refused = partial(ending, lambda error: self.failed.emit(error.reason))
        self.worker.start(lambda _: work(), partial(ending, done), refused)
        self.progress.emit(0, 0)

    def _open(self, files: list[File], *, seeking: bool = False) -> list[File]:
        """Read files. With `seeking`, a small batch is first tried as new editions of stored tables."""
        opened: list[File] = []
        for done, file in enumerate(files):
            if self._stopping:
                break
            if seeking and len(files) <= _FEW and (editions := self.as_next_editions(file)):
                opened += editions
                continue
            opened.append(file)
            try:
                file.proposal, file.outcome = self.propose(file)
            except InputError as error:
                question = error if isinstance(error, EncodingError) else None
                reason = message("Not read: {reason}.", reason=error.reason)
                file.outcome = Outcome(refused=(reason,), undecoded=question)
            self.progress.emit(done + 1, len(files))
        return opened

    def _add(self, files: list[File], still_to_ask: Sequence[File] = ()) -> None:
        added = [item for file in files for item in file.outcome.items]
        if len(added) > _FEW:
            for item in added:
                item.ticked = not self.obstacle(item)
        self.files += files
        if files:
            self.opened.emit(next((file for file in files if file.outcome.items), files[0]))
        self._undecoded = [file for file in (*files, *still_to_ask) if file.outcome.undecoded]
        if self._undecoded:
            self.undecoded.emit(self._undecoded.pop(0))

    def _correct(self, file: File, steps: tuple[Step, ...]) -> None:
        file.steps, file.stale = steps, True
        stale = {one: replace(one) for one in self.files if one.stale}

        def work() -> dict[File, Outcome]:
            return {
                one: _asking_mark(self.apply(copy, corrected(copy.proposal, copy.steps, self.subject)))
                for one, copy in stale.items()
                if copy.proposal is not None
            }

        self._start(work, self._take_outcomes, locking=False)

    def _take_outcomes(self, outcomes: dict[File, Outcome]) -> None:
        for file, outcome in outcomes.items():
            before = {item.key: item for item in file.outcome.items}
            for item in outcome.items:
                if old := before.get(item.key):
                    item.follow(old)
                elif len(before) == len(outcome.items) == 1:
                    item.follow(file.outcome.items[0])
            file.outcome, file.stale = outcome, False

    def _store(self, ticked: list[tuple[File, Item]]) -> tuple[list[Item], str, str]:
        """The items stored, the first one's id, and what stopped the rest."""
        done: list[Item] = []
        first = ""
        for file, item in ticked:
            if self._stopping:
                return done, first, message("you stopped it")
            try:
                id = self.store_item(file, item)
            except InputError as error:
                return done, first, joined([item.name, error.reason], ": ")
            first = first or id
            done.append(item)
            self.progress.emit(len(done), len(ticked))
        return done, first, ""

    def _stored(self, outcome: tuple[list[Item], str, str]) -> None:
        done, first, reason = outcome
        for item in done:
            item.ticked = False
        self.announce()
        if reason:
            text = message(
                "{count} imported, and the rest are still ticked: {reason}", count=len(done), reason=reason
            )
            self.failed.emit(text)
        else:
            self.stored.emit(first)


def _asking_mark(outcome: Outcome) -> Outcome:
    """Add a question about the decimal mark if figures selected by hand leave it ambiguous."""
    key, problems = DECIMAL_MARK.key, outcome.applied.problems if outcome.applied else ()
    if all(one.kind != key for one in problems) or any(one.about == key for one in outcome.questions):
        return outcome
    question = setting_question(key, message("Which mark stands before the decimals?"), DECIMAL_MARK.choices)
    return replace(outcome, questions=(*outcome.questions, question))
