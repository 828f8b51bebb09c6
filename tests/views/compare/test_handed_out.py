"""What a client is handed from Compare, and the internal report."""

import re
import zipfile

import pytest
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QLineEdit

from quoteapp.comparing.fields import FIELDS
from quoteapp.engine.parsing import parse_request
from quoteapp.quoting.application import CUSTOM, Application, Health
from quoteapp.views.preview import PreviewDialog
from tests.comparing.scenarios import TERM
from tests.engine.contracts import simple
from tests.reports.reading import NO_FONT, pdf_pages
from tests.views.compare.test_compare_workspace import Desk, retype

INSIDE = re.compile(r"commission|margin|expense|profit|cost at|reserve|sensitiv|why|diabetes|internal", re.I)
REFER = "Refer to an underwriter"


@pytest.fixture
def desk(qtbot, library, home):
    desk = Desk(qtbot, library, home)
    desk.add(person={"name": "Ana Pop", "health": Health(illnesses=("diabetes", "cancer"))})
    return desk


def cells(sheets):
    return " ".join([*sheets, *(str(cell) for rows in sheets.values() for row in rows for cell in row)])


def test_the_client_is_named_and_warned_and_sees_nothing_of_the_insurers_money(desk, tmp_path):
    desk.page.bar.name.setText("Margin test")
    for key, text in (("costs.commission", "37.25"), ("costs.margin", "13.75"), ("costs.issue", "-4321")):
        desk.select(0)
        desk.page.duplicate.click()
        retype(desk.field(key), text)
    desk.select(1)
    retype(desk.page.editor.name, "My cut halved")
    desk.select(0)
    retype(desk.page.editor.name, "Full commission")
    premiums = [one.removeprefix("$") for one in desk.premiums()[:3]]
    for text in (desk.pdf(internal=False), cells(desk.workbook(tmp_path / "a.xlsx", internal=False))):
        assert not INSIDE.findall(text) and not re.findall(r"37\.25|13\.75|4,?321|My cut", text)
        for said in (
            "Prepared for Ana Pop",
            f"Options 1, 2, 3: {REFER}",
            "no insurer's offer",
            "No premium can",
        ):
            assert said in text
        assert "Options 2, 3: This premium is not on the product's own pricing" in text
        assert all(premium.rstrip("0") in text for premium in premiums)
    assert desk.offered.startswith("Comparison Ana Pop")


@pytest.mark.parametrize("custom", [False, True])
def test_no_cost_reaches_the_client_through_a_difference(desk, custom):
    if custom:
        desk.page.add(
            Application(product=CUSTOM, request=parse_request(simple(TERM, expenses={"issue": 9}))), None
        )
        desk.page.baseline.click()
    controller = desk.page.controller
    inputs = controller.scenario.inputs
    costs = [key for key, field in FIELDS.items() if field.section == "costs" and field.applies(inputs)]
    controller.add(*(inputs.changed({key: (0.0123,) if "commission" in key else 0.0123}) for key in costs))
    text = desk.pdf(internal=False)
    assert not INSIDE.findall(text) and not re.findall(r"(?<![\d.])1\.23%|0\.0123", text)
    assert not any(FIELDS[key].label in text for key in costs)


def test_the_internal_report_is_marked_on_every_page_and_in_its_name(desk, tmp_path):
    desk.page.duplicate.click()
    desk.page.bar.internal_pdf.trigger()
    preview = desk.shown(PreviewDialog)
    pages = pdf_pages(preview.pages.pdf())
    assert len(pages) > 1 and all("Internal: not for clients" in page for page in pages)
    assert all(said in " ".join(pages) for said in ("Ana Pop", REFER, "Commission by year", "Profit test"))
    preview.save.click()
    asking = desk.shown(QFileDialog)
    assert asking.findChild(QLineEdit, "fileNameEdit").text().startswith("INTERNAL ")
    asking.reject()
    preview.reject()
    sheets = desk.workbook(tmp_path / "a.xlsx")
    assert desk.offered.startswith("INTERNAL ") and REFER in cells(sheets)
    assert {rows[0][0] for rows in sheets.values()} == {"Internal: not for clients"}
    with zipfile.ZipFile(tmp_path / "a.xlsx") as book:
        assert b"<oddHeader>&amp;CInternal" in book.read("xl/worksheets/sheet2.xml")


def test_a_referral_stays_through_changes_saving_and_copying(desk):
    desk.page.duplicate.click()
    desk.choose("product", "Whole life (sample)")
    desk.page.bar.save()
    desk.page.bar.start_anew()
    desk.page.bar.open("Comparison 1")
    assert all(REFER in cell.data() for cell in desk.grid("Warnings")) and REFER in desk.page.warning.text()
    assert desk.page.list.item(1, 1).text().startswith("⚠")
    for pane in (desk.page.grid, desk.page.why, desk.page.tornado, desk.page.heat):
        QGuiApplication.clipboard().clear()
        (pane if pane is desk.page.grid else desk.tab(pane).view).actions()[0].trigger()
        assert all(said in QGuiApplication.clipboard().text() for said in (REFER, "no insurer's offer"))


def test_the_client_reads_how_long_cover_lasts_and_when_a_premium_changes(desk):
    desk.add("whole-life", person={"flat_extra": 5, "flat_extra_years": 3})
    text = desk.pdf(internal=False)
    assert "Term 20 years • For life" in text and "Option 2: From year 4 the premium is" in text
    assert "Flat extra" in text and "Table rating" not in text


def test_each_client_has_their_own_name_and_warnings(desk):
    desk.add(person={"name": "Ben Ng", "health": Health()})
    assert [REFER in cell.data() for cell in desk.grid("Warnings")] == [True, False]
    assert [cell.data() for cell in desk.grid("Client")] == ["Ana Pop", "Ben Ng"]
    desk.choose("first.risk_class", "Preferred Plus")
    assert "better than Standard" in desk.grid("Warnings")[1].data()
    retype(desk.page.editor.client, "Ben Ong & Jo")
    assert "Prepared for Ana Pop & Ben Ong & Jo" in desk.pdf(internal=False)
    desk.work.erased.emit("Jo")
    assert not desk.page.controller.titles


def test_a_scenario_named_in_letters_without_a_font_cannot_be_printed(desk):
    desk.page.editor.name.setText(NO_FONT)
    desk.page.bar.pdf.click()
    assert "A font is missing" in desk.shown(PreviewDialog).notice.text()


def test_a_refusal_is_told_to_the_client_unless_costs_cause_it(desk):
    desk.add("critical-illness")
    desk.page.duplicate.click()
    retype(desk.field("costs.commission"), "500")
    desk.add()
    retype(desk.field("first.age"), "99")
    text = " ".join(desk.pdf(internal=False).split())
    assert "Option 3: No premium can be given." in text and "ages 18 to 75" in text
    assert "commission" not in text.lower()


def test_a_clients_comparison_in_german_has_no_english(desk):
    desk.add("participating-whole-life")
    desk.add("mortgage-term")
    desk.page.bar.pdf.click()
    (dialog := desk.shown(PreviewDialog)).language.set_value("de")
    text = " ".join(pdf_pages(dialog.pages.pdf()))
    dialog.reject()
    assert "Rückkaufswert im Jahr 10, nicht garantiert" in text
    assert not re.findall(r"\b(?:the|years?|month|premium|cover|value|smoker)\b|\d%|…", text, re.IGNORECASE)
