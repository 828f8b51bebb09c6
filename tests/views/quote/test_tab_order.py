"""Tab goes down the form, whenever its rows were built."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication

from quoteapp.views.self_test import enter


def assert_tab_goes_down(form, first):
    for _ in range(4):
        QApplication.processEvents()
    page, stop, tops = form.area.widget(), first, []
    while (stop := stop.nextInFocusChain()) is not first:
        if page.isAncestorOf(stop) and stop.isVisible() and stop.focusPolicy() & Qt.FocusPolicy.TabFocus:
            tops.append(stop.mapTo(page, QPoint()).y())
    assert len(tops) > 10 and tops == sorted(tops)


def test_after_unfolding_and_with_a_notice_under_the_name(start):
    quote = start().quote
    for section in reversed(quote.form.sections):
        if section.fold is not None:
            section.fold.click()
    for entries in {"insured[0].name": "Ana Pop", "beneficiary": "Ion"}, {"insured[0].name": "Zed Xu"}:
        enter(quote, entries)
        quote.form.editor("insured[0].name").editingFinished.emit()
    assert quote.form.notices[0].put_back.isVisible()
    assert_tab_goes_down(quote.form, quote.product)


def test_a_plan_in_a_recovered_draft_and_in_a_proposal(start):
    start().quote.use_product("sample-universal-life")
    window = start()
    assert_tab_goes_down(window.quote.form, window.quote.product)
    window.quote.propose()
    window.proposal.options.edit_policy(0, 0)
    dialog = QApplication.activeModalWidget()
    assert_tab_goes_down(dialog.form, dialog.product)
    dialog.reject()
