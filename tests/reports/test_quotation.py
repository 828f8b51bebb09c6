import io
import json
import os
import subprocess
import sys
from datetime import date

import pytest
from msgspec.structs import replace
from pypdf import PdfReader
from PySide6.QtCore import QLocale

from quoteapp.cli.main import main
from quoteapp.common import formats
from quoteapp.quoting.application import ChosenRiders
from quoteapp.quoting.record import freeze
from quoteapp.reports.quotation import quotation_pages
from quoteapp.storage.settings import DEFAULTS
from quoteapp.storage.work import Work
from tests.quoting.offers import SAMPLES, person, priced
from tests.reports.reading import pdf_pages

NAME = "<b>O'Neil & Co Ștefănescu-Müller"
APPLICATION = """product = "sample-rate-card-term"
amount = 350_000
frequency = 1
quote_date = 2026-12-18
[[insured]]
name = "Zoë Griffiths"
birth_date = 1991-08-31
sex = "male"
"""


def pdf(library, name, who, paper="a4", **fields):
    settings = replace(DEFAULTS, agency="Büro <i>Nord", paper=paper)
    return quotation_pages(freeze(priced(name, who, **fields)), "AB-12", settings).pdf()


@pytest.mark.parametrize("name", SAMPLES)
def test_every_sample_prints_with_its_people_and_numbered_pages(qapp, library, name):
    pages = pdf_pages(
        pdf(library, name, person(name=NAME, age=50), owner="Fifi's Office", beneficiary="Renée")
    )
    for said in (NAME, "Büro <i>Nord", "Fifi's Office", "Renée", "Valid until January 17, 2027"):
        assert said in pages[0]
    for number, page in enumerate(pages, 1):
        for said in (
            f"Page {number} of {len(pages)}",
            "Quote AB-12",
            "subject to underwriting",
        ):
            assert said in page
        assert ("no insurer's offer" in page) == (not name.startswith("us-"))
    assert len(pages) <= 2 and "The premium" in pages[0] and "Year by year" in pages[-1]
    assert "The basis" not in " ".join(pages)


@pytest.mark.parametrize("paper", ["a4", "letter"])
def test_a_crowded_quotation_still_fits_one_page_and_its_basis_is_printed_if_asked(qapp, paper):
    who = person(name=NAME, birth_date=date(1991, 8, 31), table_rating="D", flat_extra=5, flat_extra_years=3)
    riders = ChosenRiders(accidental_death=50_000, child_term=10_000, return_of_premium=True, waiver=True)
    record = freeze(priced("level-term", who, riders=riders, term=30, amount=490_000, beneficiary="Renée"))
    settings = replace(DEFAULTS, paper=paper, agency="Agency", agent="Agent", contact="One\nTwo\nThree")
    first, second = pdf_pages(quotation_pages(record, "AB-12", settings).pdf())
    assert "A higher amount costs less" in first and "Guaranteed cover" in second
    assert "Mortality" in pdf_pages(quotation_pages(record, "AB-12", settings, basis=True).pdf())[-1]


@pytest.mark.parametrize("locale", ["de_DE"], indirect=True)
def test_amounts_and_dates_follow_the_locale(qapp, library, locale):
    text = " ".join(
        pdf_pages(pdf(library, "rate-card-term", person(birth_date=date(1991, 8, 31)), amount=350_000))
    )
    for said in ("35,16 $", "401,85 $", "350.000 $", "31. August 1991", "350.000 at 1,11 per thousand"):
        assert said in text


@pytest.mark.parametrize(
    ("locale", "dollars", "day"),
    [
        ("en_US", "$1,234,567.50", "03/02/2026"),
        ("en_CA", "USD 1,234,567.50", "2026-03-02"),
        ("en_IN", "$12,34,567.50", "02/03/2026"),
        ("de_DE", "1.234.567,50 $", "02.03.2026"),
    ],
    indirect=["locale"],
)
def test_money_and_dates(locale, dollars, day):
    assert formats.money(1234567.5, "USD").replace("\u00a0", " ") == dollars
    assert formats.short_date(date(2026, 3, 2)) == day
    assert QLocale().name() == locale


def test_the_paper_is_as_asked_and_a_long_name_is_kept_whole(qapp, library):
    for paper, size in (("a4", (595, 842)), ("letter", (612, 792))):
        data = pdf(library, "level-term", person(name="W" * 300), paper)
        assert tuple(round(float(side)) for side in PdfReader(io.BytesIO(data)).pages[0].mediabox[2:]) == size
        assert "W" * 300 in pdf_pages(data)[0].replace(" ", "")


def test_the_command_needs_no_screen_and_ignores_its_scale(tmp_path):
    (tmp_path / "a.toml").write_text(APPLICATION, encoding="utf-8")
    bare = {key: value for key, value in os.environ.items() if key not in ("QT_QPA_PLATFORM", "DISPLAY")}
    for scale, arguments in (("1", ["a.toml", "--out", "a.quote"]), ("1.5", ["a.quote"])):
        command = [sys.executable, "-m", "quoteapp", "quote", *arguments, "--pdf", f"{scale}.pdf"]
        environment = bare | {"QT_SCALE_FACTOR": scale, "QT_FONT_DPI": str(int(96 * float(scale)))}
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, timeout=120)
        assert (done.returncode, done.stderr) == (0, b"")
    plain, scaled = (PdfReader(tmp_path / f"{scale}.pdf").pages for scale in ("1", "1.5"))
    assert [page.get_contents().get_data() for page in plain] == [
        page.get_contents().get_data() for page in scaled
    ]
    assert "Zoë Griffiths" in pdf_pages((tmp_path / "1.pdf").read_bytes())[0]


def test_the_command_prints_json_saves_and_refuses(tmp_path, capsys):
    (path := tmp_path / "a.toml").write_text(APPLICATION, encoding="utf-8")
    assert main(["quote", str(path), "--json", "--save"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert (printed["premium"], printed["age_rise"]["on"], printed["bargain"]) == (401.85, "2027-03-01", None)
    assert str(Work().quote(printed["number"]).record.offer.premium) == "401.85"
    path.write_text(APPLICATION.replace("sex", "gender"), encoding="utf-8")
    assert main(["quote", str(path)]) == 2
    assert "insured[0].gender: there is no such field" in capsys.readouterr().err
