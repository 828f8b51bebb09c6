"""Keeps the catalogs in resources/languages in step with the program's texts.

python scripts/translations.py update    adds new texts, untranslated, and drops those that have gone
python scripts/translations.py check     lists what is missing, fuzzy or broken, and fails if anything is
"""

import argparse
import ast
import re
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path

from babel.messages.catalog import Catalog, Message
from babel.messages.pofile import read_po, write_po

from quoteapp.common.catalogs import ENGLISH, FOLDER, LANGUAGES

ROOT = Path(__file__).resolve().parent.parent
ENGLISH_ONLY = (
    # The commands
    "cli/",
    # Compare, apart from the client's document
    "comparing/editing.py",
    "comparing/profit.py",
    "comparing/saved.py",
    "comparing/sensitivity.py",
    "comparing/solving.py",
    "comparing/waterfall.py",
    "controllers/compare/",
    "views/compare/",
    # Studies
    "controllers/studies/",
    "experience/",
    "views/studies/",
    # Tables
    "actuarial/",
    "controllers/importing/tables.py",
    "controllers/tables/",
    "engine/life_table/",
    "library/building.py",
    "library/checking/",
    "library/completing.py",
    "library/export.py",
    "library/importing/",
    "library/kept_layouts.py",
    "library/xtbml/",
    "views/importing/builder_dialog.py",
    "views/importing/check_dialog.py",
    "views/importing/table_import.py",
    "views/tables/",
    "views/widgets/table_picker/",
    # Markov models
    "controllers/markov/",
    "engine/markov/",
    "views/markov/",
    # The Working, the audit workbook, and the form and analyses of a custom contract
    "bulk/audit/",
    "controllers/quote/custom_fields.py",
    "engine/accounts/parsing.py",
    "engine/accounts/working.py",
    "engine/expectancy.py",
    "engine/many/",
    "engine/notation.py",
    "engine/insurer/checks.py",
    "engine/working/",
    "sheets/yield_curve.py",
    "views/quote/custom_form.py",
    "views/quote/panes/breakdown.py",
    "views/quote/panes/risk.py",
    "views/quote/panes/schedule.py",
    "views/quote/panes/steps.py",
    "views/quote/panes/working.py",
    "views/widgets/curve_dialog.py",
    "views/widgets/interest.py",
    # The product editor, the rate book and profit tests
    "bulk/ratebook/",
    "controllers/bulk/profits.py",
    "controllers/bulk/ratebook.py",
    "controllers/products/editor.py",
    "controllers/products/preview.py",
    "quoting/profits.py",
    "quoting/review/accounts.py",
    "quoting/review/remarks.py",
    "quoting/review/sweep.py",
    "quoting/review/trial.py",
    "views/bulk/profits.py",
    "views/bulk/ratebook.py",
    "views/products/classes_page.py",
    "views/products/form.py",
    "views/products/inputs.py",
    "views/products/page_form.py",
    "views/products/preview.py",
    "views/products/product_list.py",
    "views/products/rate_card/page.py",
    "views/products/remarks.py",
    "views/products/workspace.py",
    "views/quote/panes/profit.py",
)
"""The underwriters' own screens, as the starts of paths in `quoteapp`. Everything else must be translated."""

_KEYWORDS = {"tr": 1, "message": 1, "tr_n": 2, "message_n": 2}
"""The functions that mark text, and how many templates each takes."""
_KEPT = re.compile(r"\{[^{}]*\}|</?[a-z]+\b[^<>]*>")
"""Placeholders and HTML tags."""
_ACCELERATOR = re.compile(r"&(?=\w)")

Id = str | tuple[str, ...]
Texts = dict[Id, list[str]]
"""Each text, or its singular and plural, with the files that it is in."""


def _marked(source: str) -> Iterator[Id]:
    """Babel's own extractor is not used, because it misses a call inside an f-string."""
    calls = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call))
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        count = _KEYWORDS.get(getattr(call.func, "id", ""), 0)
        if forms := tuple(str(one.value) for one in call.args[:count] if isinstance(one, ast.Constant)):
            yield forms if count > 1 else forms[0]


def _product_texts(value: object) -> Iterator[str]:
    """An insurer's name is a proper name, and the names in an underwriting guide are keys."""
    if isinstance(value, list):
        for item in value:
            yield from _product_texts(item)
    elif isinstance(value, dict):
        for key, item in value.items():
            if key in ("name", "description", "source") and isinstance(item, str):
                yield item
            elif key not in ("insurer", "guide"):
                yield from _product_texts(item)


def texts(root: Path = ROOT) -> Texts:
    found: list[tuple[Id, Path]] = []
    for path in sorted((root / "quoteapp").rglob("*.py")):
        if not path.relative_to(root / "quoteapp").as_posix().startswith(ENGLISH_ONLY):
            found += [(id, path) for id in _marked(path.read_text(encoding="utf-8"))]
    for path in sorted((root / "resources" / "products").glob("*.toml")):
        found += [(text, path) for text in _product_texts(tomllib.loads(path.read_text(encoding="utf-8")))]
    places: Texts = {}
    for id, path in dict.fromkeys(found):
        places.setdefault(id, []).append(path.relative_to(root).as_posix())
    return places


def read(path: Path) -> Catalog:
    with path.open("rb") as file:
        return read_po(file, abort_invalid=True)


def _entry(catalog: Catalog, id: Id) -> Message | None:
    entry = catalog.get(id if isinstance(id, str) else id[0])
    return entry if entry is not None and _forms(entry.id) == _forms(id) else None


def _forms(text: str | tuple[str, ...] | list[str] | None) -> list[str]:
    return [text or ""] if text is None or isinstance(text, str) else list(text)


def update(path: Path, wanted: Texts) -> None:
    old = read(path) if path.exists() else Catalog(locale=path.stem)
    new = Catalog(
        locale=path.stem,
        project="quoteapp",
        header_comment="# A machine translation, not reviewed by a native speaker. See docs/languages.md.",
        creation_date=old.creation_date,
        revision_date=old.revision_date,
        fuzzy=False,
    )
    for id, places in wanted.items():
        entry = new.add(id, locations=[(place, 0) for place in places])
        entry.flags.clear()  # Babel mistakes a per cent sign for one of Python's % formats.
        if was := _entry(old, id):
            entry.string, entry.user_comments, entry.flags = (
                was.string,
                was.user_comments,
                was.flags & {"fuzzy"},
            )
    with path.open("wb") as file:
        write_po(file, new, width=0, include_lineno=False)


def _fault(entry: Message | None, plurals: int) -> str:
    if entry is None or not all(forms := _forms(entry.string)):
        return "is missing"
    if entry.fuzzy:
        return "is marked fuzzy"
    english = _forms(entry.id)
    if len(forms) != (plurals if len(english) > 1 else 1):
        return "has the wrong number of plural forms"
    for index, form in enumerate(forms):
        source = english[min(index, len(english) - 1)]
        if changed := set(_KEPT.findall(source)) ^ set(_KEPT.findall(form)):
            return f"has lost or changed {' '.join(sorted(changed))}"
        if len(_ACCELERATOR.findall(source)) != len(_ACCELERATOR.findall(form)):
            return "has lost or gained an & before its shortcut letter"
    return ""


def faults(path: Path, wanted: Texts) -> Iterator[str]:
    catalog = read(path)
    for id, places in wanted.items():
        if fault := _fault(_entry(catalog, id), catalog.num_plurals):
            yield f"{path.name}: {id!r} in {places[0]} {fault}"


def main(arguments: list[str], root: Path = ROOT, folder: Path = FOLDER) -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("action", choices=("update", "check"))
    action, wanted = parser.parse_args(arguments).action, texts(root)
    paths = [folder / f"{code}.po" for code in LANGUAGES if code != ENGLISH]
    if action == "update":
        for path in paths:
            update(path, wanted)
        return 0
    found = [fault for path in paths for fault in faults(path, wanted)]
    print(*found, f"{len(wanted):,} texts in {len(paths)} languages: {len(found):,} faults", sep="\n")
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
