"""The catalogs, their check, and documents in each language."""

import json
import re
import runpy
from datetime import date
from pathlib import Path

import pytest
from msgspec.structs import replace
from pypdf import PdfReader
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QMessageBox, QWidget

from quoteapp.cli.main import main
from quoteapp.common import formats, language
from quoteapp.common.catalogs import FOLDER, Catalog, catalog_of
from quoteapp.common.language import document_language, shown, tr
from quoteapp.common.messages import Money, message_n
from quoteapp.controllers.document import quotation_document
from quoteapp.controllers.languages import first_notice, wanted_language
from quoteapp.products.catalog import Products
from quoteapp.quoting.application import parse_application
from quoteapp.quoting.quotation import quotation
from quoteapp.quoting.record import freeze
from quoteapp.storage.quotes.file import read_quote_file
from quoteapp.storage.work import Work
from quoteapp.views.languages import qt_translator
from quoteapp.views.preview import PreviewDialog
from quoteapp.views.settings_dialog import SettingsDialog

SCRIPT = runpy.run_path(str(Path(__file__).parent.parent / "scripts" / "translations.py"))
CODES = ("es", "de", "fr")
APPLICATION = {
    "product": "sample-level-term",
    "quote_date": "2026-12-19",
    "amount": 250_000,
    "term": 20,
    "insured": [{"name": "Cover", "age": 35, "sex": "female"}],
}


@pytest.fixture
def german_window(monkeypatch):
    monkeypatch.setattr(language, "_catalogs", [catalog_of("en")])
    monkeypatch.setattr(language, "_window_language", "en")
    monkeypatch.setattr(formats, "_window_language", "")
    language.set_window_language("de")


def run(tmp_path, command, fields, *more):
    (path := tmp_path / "in.json").write_text(json.dumps(fields))
    assert main([command, str(path), *map(str, more)]) == 0


@pytest.mark.parametrize("code", CODES)
def test_a_catalog_is_read_as_babel_reads_it(code):
    ours = catalog_of(code)
    entries = [one for one in SCRIPT["read"](FOLDER / f"{code}.po") if one.id and one.string]
    assert len(entries) > 2000
    for one in entries:
        if not one.pluralizable:
            assert ours.gettext(one.id) == one.string
        elif all(one.string):
            assert [ours.ngettext(*one.id, n) for n in (1, 2)] == [one.string[0], one.string[-1]]


def test_wrapped_lines_are_joined_and_unfinished_entries_stay_english():
    po = 'msgid ""\n"A "\n"b"\nmsgstr "\\"C\\""\n\n#, fuzzy\nmsgid "D"\nmsgstr "E"\n\nmsgid "F"\nmsgstr ""\n'
    assert [*map(Catalog(po).gettext, ("A b", "D", "F"))] == ['"C"', "D", "F"]


def test_a_plural_cannot_borrow_the_translation_of_another():
    with document_language("de"):
        assert shown(message_n("{count} year", "{count} years", 20)) == "20 Jahre"
        assert shown(message_n("{count} year", "{count} months", 20)) == "20 months"


@pytest.mark.parametrize(
    ("entry", "fault"),
    [
        ('msgid "&Pay {sum:,}"\nmsgstr "&Zahle {sum:,}"', ""),
        ("", "is missing"),
        ('msgid "&Pay {sum:,}"\nmsgstr ""', "is missing"),
        ('#, fuzzy\nmsgid "&Pay {sum:,}"\nmsgstr "&Zahle {sum:,}"', "fuzzy"),
        ('msgid "&Pay {sum:,}"\nmsgstr "&Zahle"', "lost or changed {sum:,}"),
        ('msgid "&Pay {sum:,}"\nmsgstr "&Zahle {sum}"', "lost or changed"),
        ('msgid "&Pay {sum:,}"\nmsgstr "Zahle {sum:,}"', "shortcut letter"),
    ],
)
def test_the_check_can_fail(tmp_path, capsys, entry, fault):
    (source := tmp_path / "quoteapp" / "experience").mkdir(parents=True)
    (source / "study.py").write_text('tr("For underwriters")')
    (source.parent / "form.py").write_text("""f"{tr('&Pay {sum:,}', sum=1)}" """)
    for code in CODES:
        (tmp_path / f"{code}.po").write_text(entry)
    assert SCRIPT["main"](["check"], tmp_path, tmp_path) == bool(fault)
    assert (fault or ": 0 faults") in capsys.readouterr().out


def test_an_update_keeps_translations_and_drops_what_has_gone(tmp_path):
    (path := tmp_path / "de.po").write_text('msgid "Age"\nmsgstr "Alter"\n\nmsgid "Old"\nmsgstr "Alt"')
    SCRIPT["update"](path, {"Age": ["a.py"], "New": ["a.py"]})
    assert {one.id: one.string for one in SCRIPT["read"](path) if one.id} == {"Age": "Alter", "New": ""}


@pytest.mark.parametrize("code", CODES)
def test_the_shortcut_letters_of_the_quote_workspace_and_its_menu_bar_differ(code):
    bar = ["&File", "&View", "&Tools", "&Help"]
    tabs = ["&Charts", "&Year by year", "&Premium", "&All products", "&Other amounts", "Ov&erview"]
    texts = map(catalog_of(code).gettext, [*bar, *tabs, "Illus&tration", "&Working"])
    letters = [re.search("&(.)", text)[1].lower() for text in texts]
    assert len(set(letters)) == len(letters)


@pytest.mark.parametrize("locale", ["de_DE"], indirect=True)
def test_a_documents_numbers_follow_its_language_and_not_the_windows(german_window, locale):
    def written():
        return " ".join(tr("{name}: {text}", name=Money(12345.5, "USD"), text=date(2026, 12, 19)).split())

    with document_language("en"):
        assert written() == "$12,345.50: December 19, 2026"
    with document_language("fr"):
        assert written().startswith("12 345,50 $") and written().endswith(" : 19 décembre 2026")
    assert written() == "12.345,50 $: 19. Dezember 2026"


@pytest.mark.parametrize(
    ("locale", "code", "expected"),
    [
        ("en_US", "es", "$12,345.50"),
        ("C", "es", "12.345,50 $"),
        ("en_GB", "es", "12.345,50 $"),
        ("en_US", "de", "12.345,50 $"),
        ("fr_CH", "de", "$ 12’345.50"),
        ("de_DE", "en", "$12,345.50"),
    ],
    indirect=["locale"],
)
def test_a_language_is_written_as_in_the_users_country_if_it_is_spoken_there(locale, code, expected):
    with document_language(code):
        assert " ".join(tr("{name}", name=Money(12345.5, "USD")).split()) == expected


@pytest.mark.parametrize("command", ["quote", "propose"])
@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("es", ["Seguro temporal (ejemplo)", "250,000", "19 de diciembre de 2026", "Estándar", "Página 1"]),
        ("de", ["Risikolebensversicherung (Muster)", "250.000", "19. Dezember 2026", "Seite 1"]),
        ("fr", ["Temporaire décès (exemple)", "250 000", "19 décembre 2026", "Page 1 sur"]),
    ],
)
def test_a_command_writes_the_document_in_a_language(qapp, tmp_path, command, code, expected):
    proposal = {"quote_date": "2026-12-19", "options": [{"name": "Term", "applications": [APPLICATION]}]}
    fields, pdf = APPLICATION if command == "quote" else proposal, tmp_path / "out.pdf"
    run(tmp_path, command, fields, "--pdf", pdf, "--language", code)
    text = " ".join(" ".join(page.extract_text() for page in PdfReader(pdf).pages).split())
    assert [one for one in [*expected, "Cover"] if one not in text] == []
    assert not re.search(r"\b(the|years|month|premium)\b", text, re.IGNORECASE)


def test_json_csv_and_saved_quotes_never_change_with_language(qapp, tmp_path, capsys, request):
    def written(*more):
        out, book = tmp_path / "out.quote", tmp_path / "book.csv"
        run(tmp_path, "quote", APPLICATION, "--json", "--out", out, "--pdf", tmp_path / "out.pdf", *more)
        printed = json.loads(capsys.readouterr().out) | {"number": ""}
        assert main(["ratebook", "sample-rate-card-term", "--out", str(book)]) == 0
        capsys.readouterr()
        return printed, book.read_bytes(), read_quote_file(out).record

    english = written()
    request.getfixturevalue("german_window")
    QLocale.setDefault(QLocale("de_DE"))
    assert written("--language", "fr") == english
    assert english[0]["product_name"] == "Level term (sample)"


def test_only_a_bundled_products_texts_are_translated(german_window):
    sample = Products().product("sample-level-term")
    assert shown(sample.text("Preferred")) == "Bevorzugt" and shown(sample.about).startswith("Zahlt")
    own = replace(sample, description="Our own", sample=False)
    assert (shown(own.title), shown(own.text("Preferred"))) == ("Level term", "Preferred")


def test_the_preview_remembers_a_clients_language_and_warns_once(qtbot, library):
    qtbot.addWidget(parent := QWidget())
    priced = quotation(Products().product("sample-level-term"), parse_application(APPLICATION), library)
    document = quotation_document(freeze(priced), "Q1", Work())
    (dialog := PreviewDialog.for_client(document, parent)).language.set_value("de")
    assert dialog.pages.title == "Angebot Q1"
    assert "German are machine translations" in dialog.findChild(QMessageBox).text()
    assert PreviewDialog.for_client(document, parent).pages.title == "Angebot Q1"
    assert not first_notice("de") and first_notice("fr")


def test_the_setting_chooses_the_windows_language(qtbot):
    qtbot.addWidget(parent := QWidget())
    for _ in range(2):
        (dialog := SettingsDialog(parent)).form.editor("language").set_value("es")
        dialog.accept()
    assert wanted_language() == "es" and len(parent.findChildren(QMessageBox)) == 1
    assert qt_translator("de").translate("QPlatformTheme", "Cancel") == "Abbrechen"
