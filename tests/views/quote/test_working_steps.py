from PySide6.QtCore import QLocale

from quoteapp.engine.parsing import parse_request
from quoteapp.engine.pricing import quote
from quoteapp.engine.working.premiums import working
from quoteapp.views.quote.panes.steps import WorkingPane
from tests.engine.contracts import simple


def test_the_working_follows_the_locale_and_clears(qtbot, library):
    request = simple(
        {"kind": "term", "amount": 10_000, "term": 12}, 35, {"table": "romania-commutation"}, 0.2
    )
    pane, before = WorkingPane(), QLocale()
    qtbot.addWidget(pane)
    QLocale.setDefault(QLocale("de_DE"))
    try:
        pane.show_steps(working(quote(parse_request(request), library)))
    finally:
        QLocale.setDefault(before)
    assert "10.000 × (4,46794 − 1,10180) / 157,56222 = 213,64" in pane.toPlainText()
    pane.clear()
    assert not pane.toPlainText()


def test_a_yearly_sum_lists_its_rows(qtbot, library):
    request = simple({"kind": "term", "amount": 1000, "term": 3, "pattern": "decreasing"})
    steps, pane = working(quote(parse_request(request), library)), WorkingPane()
    qtbot.addWidget(pane)
    pane.show_steps(steps)
    assert len(steps[0].table.rows) == 3
    assert all(row[-1] in pane.toPlainText() for row in steps[0].table.rows)
