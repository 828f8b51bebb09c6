"""The tables that the Quote and Clients workspaces share, and the list of products."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from quoteapp.views.application import application
from quoteapp.views.offer_tables import LinesTable, YearsTable
from quoteapp.views.widgets.fields import ChoiceBox
from tests.quoting.offers import SAMPLES, offer

EXTENDED = 7


def shown(qtbot, table, what):
    qtbot.addWidget(table)
    table.show_offer(what)
    table.show()
    return table


def column(table, at):
    return [table.model().index(row, at).data() for row in range(table.model().rowCount())]


def test_a_paid_up_whole_life_is_extended_for_life(qtbot):
    priced = offer("whole-life", pay=20)
    terms = column(shown(qtbot, YearsTable(), priced), EXTENDED)
    assert terms[18] == "{} years, {} days".format(*priced.years[18].extended_term)
    assert set(terms[19:]) == {"For life"}


def test_cover_that_ends_or_is_still_being_paid_for_is_not_for_life(qtbot):
    for priced in (offer("whole-life", pay="full"), offer("endowment")):
        assert "For life" not in column(shown(qtbot, YearsTable(), priced), EXTENDED)


def test_an_extended_term_is_copied_as_it_reads(qtbot):
    table = shown(qtbot, YearsTable(), offer("whole-life"))
    table.setCurrentIndex(table.model().index(10, EXTENDED))
    table.copy()
    assert QGuiApplication.clipboard().text() == column(table, EXTENDED)[10] + "\n"


def test_the_total_stays_last(qtbot):
    table = shown(qtbot, LinesTable(), offer("level-term"))
    header = table.horizontalHeader()
    for _ in range(2):
        qtbot.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=header.rect().center())
        assert column(table, 0)[-1] == "Total"


@pytest.mark.qt_log_ignore("This plugin does not support (raise|grabbing)", extend=True)  # Offscreen popups.
def test_a_list_shows_every_sample_product_and_a_longer_one_has_a_scroll_bar(qtbot):
    application()
    for count, scrolls in ((len(SAMPLES) + 1, False), (40, True)):
        box = ChoiceBox({number: str(number) for number in range(count)})
        qtbot.addWidget(box)
        box.show()
        box.showPopup()
        bar = box.view().verticalScrollBar()
        assert (bar.maximum() > 0, bar.isVisible()) == (scrolls, scrolls)
        box.hidePopup()
