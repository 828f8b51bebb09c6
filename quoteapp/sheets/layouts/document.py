"""Reads and writes a layout as JSON."""

import json
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from quoteapp.common.errors import InputError, inside
from quoteapp.common.limits import MEGABYTE
from quoteapp.common.messages import any_of, message
from quoteapp.common.structured_text import check_json
from quoteapp.sheets.cells import column_letters, column_number
from quoteapp.sheets.encodings import EncodingError, decode
from quoteapp.sheets.layouts.model import (
    FILE_SETTINGS,
    Area,
    Block,
    Labelling,
    Layout,
    Lines,
    Meaning,
    Scalar,
)
from quoteapp.sheets.layouts.subject import Subject
from quoteapp.sheets.limits import file_bytes
from quoteapp.sheets.reading import naming

_BLOCK_PARTS = ("sheet", "cells", "down", "across", "where", "skip")
_CELL = r"\$?([A-Za-z]{1,3})\$?([1-9][0-9]{0,6})"


def layout_from_file(path: Path, subject: Subject) -> Layout:
    with naming(path.name):
        check_json(text := _decoded(file_bytes(path, 5 * MEGABYTE)))
        try:
            document = json.loads(text)
        except ValueError as error:
            raise InputError(message("the layout is not valid JSON ({cause})", cause=str(error))) from None
    return layout_from_json(document, subject)


def _decoded(data: bytes) -> str:
    """No option gives a layout's own encoding, and a garbled label in it would silently match no cell."""
    with suppress(EncodingError):
        if not (decoded := decode(data)).notes:
            return decoded.text
    raise InputError(message("the layout has letters that cannot be read; save it as UTF-8"))


def layout_from_json(document: object, subject: Subject) -> Layout:
    """Check and convert a layout. An InputError names the field, such as `layout.blocks[0].down.age`."""
    with inside("layout"):
        top = _object(document, "")
        if not isinstance(listed := top.get("blocks"), list) or not listed:
            raise InputError(message("this must list at least one block of figures"), "blocks")
        blocks = []
        for index, block in enumerate(listed):
            with inside(f"blocks[{index}]"):
                blocks.append(_block(_object(block, ""), subject))
        encoding, separator, mark = (_text(top.get(key, ""), key) for key in FILE_SETTINGS)
        if mark not in ("", ".", ","):
            raise InputError(message("this must be a point or a comma"), "decimal_mark")
        if len(separator) > 1 or separator in ('"', "\n", "\r"):
            raise InputError(message("this must be one character, such as a semicolon"), "separator")
        labels = {
            label: _meaning(meaning, f"labels.{label}", subject)
            for label, meaning in _object(top.get("labels", {}), "labels").items()
        }
        fixed = _fixed(top, ("blocks", "labels", *FILE_SETTINGS), subject)
        return Layout(tuple(blocks), fixed, labels, encoding, separator, mark)


def layout_as_json(layout: Layout) -> dict[str, Any]:
    rest = {"labels": dict(layout.labels), **{key: getattr(layout, key) for key in FILE_SETTINGS}}
    return {**layout.fixed, "blocks": [*map(_block_as_json, layout.blocks)], **_given(rest)}


def area_of(text: str) -> Area:
    """The rectangle that a text such as `B5:E15` or `B5` names."""
    match = re.fullmatch(rf"{_CELL}(?::{_CELL})?", text.strip())
    if not match:
        raise InputError(message("this must be a range such as B5:E15, not “{text}”", text=text), "cells")
    top, bottom = sorted((int(match[2]), int(match[4] or match[2])))
    left, right = sorted((_column(match[1], "cells"), _column(match[3] or match[1], "cells")))
    return Area(range(top - 1, bottom), range(left, right + 1))


def _block(given: Mapping[str, object], subject: Subject) -> Block:
    if "cells" not in given:
        raise InputError(message("this is missing; give a range such as B5:E15"), "cells")
    area = area_of(_text(given["cells"], "cells"))
    down = _labellings(given, "down", len(area.rows), subject)
    across = _labellings(given, "across", len(area.columns), subject)
    fixed = _fixed(given, _BLOCK_PARTS, subject)
    for key, dimension in subject.dimensions.items():
        if not dimension.joins and (key in down) + (key in across) + (key in fixed) > 1:
            raise InputError(message("this is given in more than one way; keep one of them"), key)
    where = {
        _column(letter, "where"): str(_scalar(text, f"where.{letter}"))
        for letter, text in _object(given.get("where", {}), "where").items()
    }
    if not isinstance(skip := given.get("skip", []), list):
        raise InputError(message("this must list the numbers of rows and the letters of columns"), "skip")
    rows = frozenset(_row(line, "skip") for line in skip if not _is_letters(line))
    columns = frozenset(_column(line, "skip") for line in skip if _is_letters(line))
    return Block(area, _text(given.get("sheet", ""), "sheet"), down, across, where, fixed, rows, columns)


def _is_letters(line: object) -> bool:
    return isinstance(line, str) and not line.strip().isdigit()


def _labellings(block: Mapping[str, object], way: str, count: int, subject: Subject) -> dict[str, Labelling]:
    found: dict[str, Labelling] = {}
    for key, given in _object(block.get(way, {}), way).items():
        path = f"{way}.{key}"
        if key not in subject.dimensions:
            known = any_of(subject.dimensions)
            raise InputError(message("this is not a dimension; use {known}", known=known), path)
        if not isinstance(given, list):
            lines = given.split("+") if isinstance(given, str) else [given]
            found[key] = Lines(tuple((_column if way == "down" else _row)(line, path) for line in lines))
        elif len(given) == count:
            found[key] = tuple(None if value is None else _scalar(value, path) for value in given)
        else:
            text = message("this must list {count} values, not {given}", count=count, given=len(given))
            raise InputError(text, path)
    return found


def _fixed(given: Mapping[str, object], others: tuple[str, ...], subject: Subject) -> dict[str, Scalar]:
    fixed = {key: _scalar(value, key) for key, value in given.items() if key not in others}
    for key, value in fixed.items():
        subject.meaning(key, value)
    return fixed


def _meaning(given: object, path: str, subject: Subject) -> Meaning:
    if isinstance(given, dict):
        with inside(path):
            return _fixed(given, (), Subject(subject.dimensions, {}))
    return None if given is None else _scalar(given, path)


def _object(given: object, path: str) -> Mapping[str, object]:
    if not isinstance(given, dict):
        raise InputError(message("this must be an object, with names and values in braces"), path)
    return given


def _scalar(given: object, path: str) -> Scalar:
    if not isinstance(given, Scalar):
        raise InputError(message("this must be a text, a number, true or false"), path)
    return given


def _text(given: object, path: str) -> str:
    if not isinstance(given, str):
        raise InputError(message("this must be text in quotation marks"), path)
    return given


def _column(given: object, path: str) -> int:
    if not isinstance(given, str) or not re.fullmatch("[A-Za-z]{1,3}", given.strip()):
        raise InputError(message("a column's letter is needed, not “{given}”", given=str(given)), path)
    return column_number(given.strip())


def _row(given: object, path: str) -> int:
    if not (match := re.fullmatch(r"([1-9][0-9]{0,6})(?:\.0)?", str(given).strip())):
        raise InputError(message("a row's number is needed, not “{given}”", given=str(given)), path)
    return int(match[1]) - 1


def _block_as_json(block: Block) -> dict[str, Any]:
    parts = {
        "sheet": block.sheet,
        "cells": block.cells.address,
        "where": {column_letters(column): text for column, text in block.where.items()},
        "down": {key: _labelling_as_json(one, down=True) for key, one in block.down.items()},
        "across": {key: _labelling_as_json(one, down=False) for key, one in block.across.items()},
        "skip": [
            *(row + 1 for row in sorted(block.skipped_rows)),
            *map(column_letters, sorted(block.skipped_columns)),
        ],
    }
    return {**_given(parts), **block.fixed}


def _labelling_as_json(labelling: Labelling, *, down: bool) -> object:
    if not isinstance(labelling, Lines):
        return list(labelling)
    if down:
        return "+".join(map(column_letters, labelling.indexes))
    numbers = [row + 1 for row in labelling.indexes]
    return numbers[0] if len(numbers) == 1 else "+".join(map(str, numbers))


def _given(parts: Mapping[str, object]) -> dict[str, object]:
    return {key: value for key, value in parts.items() if value}
