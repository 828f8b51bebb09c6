"""Names that tell a file's tables apart, and whom each table describes."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from quoteapp.library.importing import words
from quoteapp.library.importing.guessing.panels import Panel
from quoteapp.library.importing.guessing.plans import Plan
from quoteapp.library.model import TableInfo
from quoteapp.sheets.layouts.model import Block, Scalar

_LONGEST_TITLE = 120


def describe(panel: Panel, subject: tuple[str, ...]) -> TableInfo:
    """Describe a table. Its name is provisional, and `notes` holds the sheet's name for `distinguish`."""
    texts = (*reversed(subject), panel.age_heading, *panel.context)
    sexes = [sex for text in texts if (sex := words.sex_of(text))]
    # "Total" may be a total over something other than sex.
    sex = next((sex for sex in sexes[: sum(map(bool, map(words.sex_of, subject)))] if sex != "unisex"), None)
    sex = sex or next(iter(sexes), None)
    title = _shortened(panel.titles[0]) if panel.titles else ""
    later = [text for text in panel.titles[1:] if len(text) < 40 and words.names_lives(text)]
    parts = [title]
    for part in (
        *later,
        *(label for label in subject if not re.fullmatch(r"1|durations? 0\+", label.lower())),
    ):
        if not re.search(rf"(?<!\w){re.escape(part)}(?!\w)", parts[0], re.IGNORECASE):
            parts.append(part)
    if sex in ("male", "female") and sex not in map(words.sex_of, parts):
        parts.append(sex)
    return TableInfo(
        name=", ".join(parts),
        sex=sex or "unknown",
        smoker=next(filter(None, map(words.smoker_of, texts)), "any"),
        age_basis=words.age_basis_of(*texts),
        notes=panel.sheet_name,
    )


def _shortened(title: str) -> str:
    return title if len(title) <= _LONGEST_TITLE else title[:_LONGEST_TITLE].rsplit(" ", 1)[0] + "…"


def distinguish(infos: Sequence[TableInfo], source: str, taken: Sequence[str] = ()) -> list[str]:
    """Return a unique name for each table, adding the sheet's name and then a number where needed."""
    stem = PurePath(source).stem
    names = [stem + info.name if info.name[:1] in ("", ",") else info.name for info in infos]
    sheets: dict[str, set[str]] = {}
    for name, info in zip(names, infos, strict=True):
        sheets.setdefault(name, set()).add(info.notes)
    names = [
        f"{name}, {info.notes}" if len(sheets[name]) > 1 else name
        for name, info in zip(names, infos, strict=True)
    ]
    counts, seen = Counter(names), Counter[str]()
    named: list[str] = []
    for name in names:
        seen[name] += 1
        own = (f"{name}, table {seen[name]}" if counts[name] > 1 else name).strip() or "table"
        while own in taken or own in named:
            own += ", 2"
        named.append(own)
    return named


def named_blocks(plan: Plan, name: str) -> list[Block]:
    """Return the blocks with the table's name, sex and class, overriding what the name wrongly suggests."""
    info = plan.info
    said: dict[str, Scalar] = {"name": name}
    if info.sex != "unknown" or words.sex_of(name):
        said["sex"] = info.sex
    if info.smoker != "any" or words.smoker_of(name):
        said["smoker"] = info.smoker
    if info.age_basis != "unknown":
        said["age_basis"] = info.age_basis
    return [replace(block, fixed={**said, **block.fixed}) for block in plan.blocks]
