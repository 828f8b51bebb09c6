"""The Markov model being edited, its price, and its file."""

import json
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import msgspec
from PySide6.QtCore import QObject, Signal

from quoteapp.common.errors import InputError
from quoteapp.common.files import write_atomically
from quoteapp.common.language import shown, tr_n
from quoteapp.common.messages import any_of, message
from quoteapp.common.request_file import read_requests
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.markov.examples import STARTING_FORCE
from quoteapp.engine.markov.fields import MODEL, STATE, TRANSITION
from quoteapp.engine.markov.model import (
    Model,
    ModelResult,
    Transition,
    parse_model,
    price_model,
    validate_model,
)
from quoteapp.products.frequencies import PERIODS

Entries = Mapping[str, Any]
"""A form's values, by the keys of its fields."""


class MarkovController(QObject):
    """After `changed`, either `priced` or `error` is set.

    `name` is that of the example or file that the model came from, and `unsaved` says whether it has been
    edited since.
    """

    changed = Signal()

    model_fields, state_fields, transition_fields = MODEL, STATE, TRANSITION
    new_transition = Transition(source="", target="", force=STARTING_FORCE)

    def __init__(self, tables: LibraryController, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.tables = tables
        self.priced: tuple[Model, ModelResult] | None = None
        self.error: InputError | None = None
        self.name, self.is_example, self.unsaved = "", False, False

    def model_of(self, contract: Entries, states: Sequence[Entries], transitions: Sequence[Entries]) -> Model:
        """Return the model that these entries describe. It is checked only when it is priced."""
        return Model(
            states=tuple(state["name"] for state in states),
            annuities={state["name"]: state["annuity"] for state in states if state["annuity"]},
            premium_states=tuple(state["name"] for state in states if state["pays"]),
            transitions=tuple(map(_transition_of, transitions)),
            **contract,
        )

    def price(self, read_model: Callable[[], Model]) -> None:
        """`read_model` may raise InputError, for an entry that cannot be read."""
        self.priced = self.error = None
        try:
            model = read_model()
            self.priced = model, price_model(model, self.tables.library)
        except InputError as error:
            self.error = error
        finally:
            self.changed.emit()

    def premium_period(self) -> str:
        """When the premium of the priced model is paid, such as "a month while healthy, for 1 year"."""
        assert self.priced is not None
        model, _ = self.priced
        if not model.paying_states:
            return shown(PERIODS["single"])
        return tr_n(
            "{period} while {states}, for {count} year",
            "{period} while {states}, for up to {count}\u00a0years",
            model.premium_years or model.term,
            period=PERIODS[model.frequency],
            states=any_of(model.paying_states),
        )

    def start(self, name: str, *, is_example: bool = False) -> None:
        """Note that the form now holds this example or file, unchanged."""
        self.name, self.is_example, self.unsaved = name, is_example, False

    def read(self, path: Path) -> Model:
        """Return the valid model in a file. Its tables need not be in this library."""
        fields = read_requests(str(path))
        try:
            model = parse_model(fields)
            validate_model(model)
        except InputError as error:
            reason = message(
                "{file} is no model that can be opened. {fault}", file=path.name, fault=error.message
            )
            raise InputError(reason) from None
        return model

    def save(self, model: Model, path: Path) -> None:
        fields = {"version": model.version, "frequency": model.frequency, **msgspec.to_builtins(model)}
        write_atomically(path, (json.dumps(fields, indent=2, ensure_ascii=False) + "\n").encode())
        self.start(path.stem)


def _transition_of(entries: Entries) -> Transition:
    return Transition(
        source=entries["from"],
        target=entries["to"],
        force=entries["force"],
        multiplier=entries["multiplier"],
        age_shift=entries["age_shift"] or 0.0,
        lump_sum=entries["lump_sum"] or 0.0,
    )
