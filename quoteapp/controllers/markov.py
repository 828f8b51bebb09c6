"""The Markov model being edited, its price, and its file."""

import json
import re
import tomllib
from collections import Counter
from pathlib import Path

import msgspec
from PySide6.QtCore import QObject, Signal

from quoteapp.controllers.library import LibraryController
from quoteapp.errors import InputError
from quoteapp.files import write_atomically
from quoteapp.quoting.multistate import Model, ModelResult, parse_model, price_model, validate_model

_MOST_BYTES = 2**23


class MarkovController(QObject):
    """After `changed` there is either `priced`, or the `error` that stands in its way."""

    changed = Signal()

    def __init__(self, tables: LibraryController, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._library = tables.library
        self.priced: tuple[Model, ModelResult] | None = None
        self.error: InputError | None = None

    def price(self, model: Model) -> None:
        self.priced = self.error = None
        try:
            self.priced = model, price_model(model, self._library)
        except InputError as error:
            self.error = error
        finally:
            self.changed.emit()

    def withdraw(self, error: InputError) -> None:
        self.priced, self.error = None, error
        self.changed.emit()


def save_model(model: Model, path: Path) -> None:
    fields = {"version": model.version, "frequency": model.frequency, **msgspec.to_builtins(model)}
    write_atomically(path, (json.dumps(fields, indent=2, ensure_ascii=False) + "\n").encode())


def open_model(path: Path) -> Model:
    """A model that the editor can hold, though its tables may be missing from this library."""
    try:
        with path.open("rb") as file:
            data = file.read(_MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path.name} cannot be read: {error.strerror}") from None
    try:
        if len(data) > _MOST_BYTES:
            raise InputError(f"it is larger than {_MOST_BYTES >> 20} MB")
        model = parse_model(_fields(data))
        validate_model(model)
    except InputError as error:
        raise InputError(f"{path.name} is no model that can be opened. {error}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path.name} is not a model in JSON or TOML, saved as UTF-8: {error}") from None
    return model


def _fields(data: bytes) -> object:
    text = re.sub(r"\r\n?", "\n", data.decode(json.detect_encoding(data))).strip("\x1a \t\n")
    return json.loads(text, object_pairs_hook=_unrepeated) if text.startswith("{") else tomllib.loads(text)


def _unrepeated(pairs: list[tuple[str, object]]) -> dict[str, object]:
    if repeated := [name for name, times in Counter(name for name, _ in pairs).items() if times > 1]:
        raise InputError("is given twice; give it once", repeated[0])
    return dict(pairs)
