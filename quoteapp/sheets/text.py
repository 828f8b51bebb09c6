"""Splits text into rows of cells, whatever its separator and line ends."""

import csv
import re
from collections.abc import Iterable

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.common.numbers import number_or_none
from quoteapp.sheets.limits import check_cells

_SAMPLE_LINES, _TITLE_LINES = 400, 3
_SEVERAL_NUMBERS = re.compile(r"[\d.,+-]*\d\+?\s+[\d.,\s+-]+")
_PHRASE = re.compile(r"\S+(?: \S+)*")


def split_text(text: str, separator: str = "") -> list[list[str]]:
    """Split text at the separator given, or else the one that best parts numbers, or else by alignment."""
    text = re.sub(r"\r*\n|\r", "\n", text)
    check_cells(sum(map(text.count, "\n\t;|")))
    lines = re.sub(r"\A\"?sep=.\"?\n", "", text).split("\n")
    sample = lines[:_SAMPLE_LINES]
    scores = {mark: sum(map(_is_data, _separated(sample, mark))) for mark in "\t;|,"}
    # A title's "per $1,000" does not make a CSV file of aligned text.
    if sum("," not in line and _is_aligned_data(line) for line in sample) > scores[","]:
        scores[","] = 0
    enough = max(1, 0.6 * max(scores.values()), 0.3 * sum(map(_is_aligned_data, sample)))
    separator = separator or next((mark for mark, score in scores.items() if score >= enough), "")
    if separator.strip(" "):
        check_cells(text.count(separator))
        return _separated(lines, separator)
    check_cells(len(text) // 4)
    rows = _aligned(lines := [line.expandtabs() for line in lines])
    # A title stays whole, even if it happens to have a word or a phrase for each column.
    for at, (line, gap, below) in enumerate(zip(lines[:_TITLE_LINES], lines[1:], lines[2:], strict=False)):
        worded = all(one.strip() and not _is_aligned_data(one) for one in (line, below))
        if worded and not gap.strip() and ("  " not in line.strip() or len(line.partition("  ")[0]) > 20):
            rows[at] = [line.strip()]
    return rows


def _separated(lines: Iterable[str], separator: str) -> list[list[str]]:
    try:
        return list(csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True))
    except csv.Error:
        raise InputError(
            message("it has a cell of enormous length; check for a quotation mark left open")
        ) from None


def _is_data(row: list[str]) -> bool:
    cells = [cell.strip() for cell in row if cell.strip()][:30]
    texts = [cell for cell in cells if number_or_none(cell) is None]
    return len(cells) > max(1, len(texts)) and not any(_SEVERAL_NUMBERS.fullmatch(t[:80]) for t in texts)


def _is_aligned_data(line: str) -> bool:
    words = line.split(maxsplit=30)
    return len(words) > 1 and 2 * sum(number_or_none(word) is not None for word in words) >= len(words)


def _aligned(lines: list[str]) -> list[list[str]]:
    """Split fixed-width text. Columns are divided where every line of figures has a blank."""
    lines = ["" if re.fullmatch(r"[-=_+ ]*", line) else line for line in lines]
    data = [line for line in lines if _is_aligned_data(line) and not re.search(r"[^\W\d]{9}", line)]
    padded = [line for line in data if "  " in line]
    if 2 * len(padded) > len(data):
        spans = _spans(padded)
        rows = [_by_position(line, spans) for line in lines]
        cells = (cell for row in rows for cell in row if _SEVERAL_NUMBERS.fullmatch(cell[:80]))
        if len(spans) > 1 and all(number_or_none(cell) is not None for cell in cells):
            return rows
    widths = {len(line.split()) for line in data}
    return [line.split() if len(line.split()) in widths else _PHRASE.findall(line) for line in lines]


def _spans(lines: list[str]) -> list[tuple[int, int]]:
    ink = bytearray(max(map(len, lines)))
    for line in lines:
        for word in re.finditer(r"\S+", line):
            ink[word.start() : word.end()] = b"x" * len(word[0])
    spans: list[tuple[int, int]] = []
    for run in re.finditer(b"x+", ink):
        start, end = run.span()
        # One blank may stand before a group of thousands, or before a word such as "years".
        tail = r"\d{3}([.,]\d+)?|\D*" if len(spans) > 1 else r"\D*"
        near = spans and start - spans[-1][1] == 1
        if near and all(re.fullmatch(tail, line[start:end]) for line in lines):
            start = spans.pop()[0]
        spans.append((start, end))
    return spans


def _by_position(line: str, spans: list[tuple[int, int]]) -> list[str]:
    pieces = list(_PHRASE.finditer(line))
    words = line.split()
    if len(words) == len(pieces) == len(spans):
        return words
    if (
        len(words) == len(spans)
        and (len(pieces) > 1 or max(map(len, words)) < 7)
        and not _is_aligned_data(line)
    ):
        return words
    if _is_aligned_data(line) and (len(pieces) > 1 or line[0] == " " or line[0].isdigit()):
        pieces = list(re.finditer(r"\S+", line))
    elif len(pieces) == len(spans):
        return [piece[0] for piece in pieces]
    elif pieces and pieces[0].start() <= spans[0][1] and len(pieces[0][0]) > 20 * (len(pieces) > 1):
        return [line.strip()]
    cells = [""] * len(spans)
    for piece in pieces:
        overlaps = [min(end, piece.end()) - max(start, piece.start()) for start, end in spans]
        column = overlaps.index(max(overlaps))
        cells[column] = f"{cells[column]} {piece[0]}".strip()
    return cells
