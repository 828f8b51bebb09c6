"""A visit to a household, through the main window's widgets."""

import email
import email.policy
import os
import socket
from datetime import date
from pathlib import Path

import pytest
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog

from quoteapp.common.language import translating
from quoteapp.controllers import mail
from quoteapp.controllers.proposal.policy import PolicyEditor
from quoteapp.quoting.application import Health
from quoteapp.storage.quotes.saved import Client
from quoteapp.storage.work import Work
from quoteapp.views.preview import PreviewDialog
from quoteapp.views.proposal.add_dialog import AddDialog
from quoteapp.views.proposal.policy_dialog import PolicyDialog
from quoteapp.views.self_test import enter
from tests.pseudo import Pseudo
from tests.quoting.offers import application, offer, person
from tests.reports.reading import pdf_pages
from tests.views.visible_text import unmarked, visible_text

pytestmark = pytest.mark.qt_log_ignore("This plugin does not support (raise|grabbing)", extend=True)
Key, Held = Qt.Key, Qt.KeyboardModifier
YEAR = date.today().year
FAMILY = {
    "adults[0].name": "Ann Lee",
    "adults[0].born": "35",
    "adults[0].sex": "female",
    "adults[1].name": "Bob Lee",
    "adults[1].born": "37",
    "adults[1].sex": "male",
}


class Keyboard:
    """Every key goes to whatever has the focus."""

    def __init__(self, window):
        self._window = window

    def focus(self):
        QApplication.processEvents()
        if popup := QApplication.activePopupWidget():
            return popup
        top = QApplication.activeModalWidget() or self._window
        if not top.isActiveWindow():  # There is no window manager to do this.
            top.activateWindow()
            QApplication.processEvents()
        return top.focusWidget()

    def press(self, key, held=Held.NoModifier):
        QTest.keyClick(self.focus(), key, held)

    def click(self, letter, button):
        """A button's own key holds it down for a moment before it acts."""
        self.press(letter, Held.AltModifier)
        assert button.isDown()
        while button.isDown():
            QTest.qWait(20)

    def type(self, text):
        for letter in text:
            self.press({"\t": Key.Key_Tab, "\n": Key.Key_Return}.get(letter, letter))

    def tab_to(self, widget):
        for _ in range(90):
            if self.focus() is widget:
                return
            self.press(Key.Key_Tab)
        raise AssertionError("Tab never comes to it")

    def fill(self, widget, text):
        self.tab_to(widget)
        self.type(text)


def shown(window, kind):
    return next(one for one in window.findChildren(kind) if one.isVisible())


def fill(form, entries):
    for key, value in entries.items():
        editor = form.editor(key)
        editor.setText(value) if hasattr(editor, "setPlaceholderText") and hasattr(
            editor, "setText"
        ) else editor.set_value(value)


def add_policy(page, option=0, who=None, product=None, **entries):
    page.options.columns[option].add.click()
    dialog = shown(page.window(), PolicyDialog)
    dialog.people[0].set_value(who)
    dialog.product.set_value(product)
    fill(dialog.form, entries)
    assert dialog.confirm.isEnabled(), dialog.warnings.text()
    dialog.confirm.click()


def with_family(window):
    fill((page := window.show_proposal()).household, FAMILY)
    add_policy(page)
    return page


def total(page, option=0):
    return page.options.columns[option].total.text()


def premium(**fields):
    return offer("level-term", person(**{"sex": "female"} | fields)).premium


def test_a_couple_with_two_children_get_a_three_option_pdf_by_keyboard(start, tmp_path, home, monkeypatch):
    assert not any(home.iterdir())
    monkeypatch.setattr(socket, "socket", None)
    keys = Keyboard(window := start())
    keys.press("2", Held.ControlModifier)
    page = window.proposal
    keys.type(
        f"Ann Lee\t1/2/{YEAR - 36}\tf\t\tBob Lee\t38\tm\t\tCara Lee\t7\tf\tDan Lee\t4\tm\t\tThe Lee family"
    )

    def policy(column, who, amount, product=""):
        keys.fill(column.add, " ")
        dialog = shown(window, PolicyDialog)
        keys.type(f"{who}\t{product}")
        keys.fill(dialog.form.editor("amount"), f"{amount}\n")

    columns = page.options.columns
    keys.fill(columns[0].name, "Essential")
    policy(columns[0], "A", "400k")
    policy(columns[0], "B", "300k")
    keys.click("o", page.options.add)
    keys.type("Balanced")
    keys.press("e", Held.AltModifier)
    for who, income in (("", "60k"), ("If B", "40k")):
        keys.fill(page.needs.adult, who)
        keys.type(f"\t{income}\t20\t250k\t25")
        assert "less than one policy" in page.needs.ladder.text()
        keys.click("l", page.needs.add)
    keys.press("p", Held.AltModifier)
    keys.fill(columns[1].copy, " ")
    keys.type("Complete")
    policy(columns[2], "A", "50k", "Whole")
    keys.press("r", Held.AltModifier)
    keys.fill(page.advice.form.editor("recommended"), "B\tIt follows your need as the children grow up.")
    keys.press("p", Held.ControlModifier)
    keys.type("\n")
    keys.focus()
    assert shown(window, QFileDialog)
    keys.press("a", Held.ControlModifier)
    keys.type(f"{tmp_path / 'lee.pdf'}\n")

    text = " ".join(pdf_pages((tmp_path / "lee.pdf").read_bytes()))
    ann = person(sex="female", birth_date=date(YEAR - 36, 1, 2))
    both = [
        offer("level-term", who, amount=amount, quote_date=date.today()).premium
        for who, amount in ((ann, 400_000), (person(age=38), 300_000))
    ]
    assert total(page) == f"${sum(both)}"
    for said in (
        "The Lee family",
        "Ann Lee, Bob Lee, Cara Lee and Dan Lee",
        "Essential",
        "Complete",
        "Our recommendation: Balanced It follows your need",
        "Bob Lee: the need is met in every year",
        "Guaranteed cash value",
        *(total(page, at) for at in range(3)),
    ):
        assert said in text
    assert len(Work().profile(Client("Ann Lee", ann.birth_date)).household.children) == 2


def test_totals_follow_the_household_and_each_change_of_a_policy(start):
    page = with_family(start())
    column = page.options.columns[0]
    assert total(page) == f"${premium()}"
    fill(page.household, {"adults[0].tobacco": True})
    assert total(page) == f"${premium(tobacco=True)}"
    add_policy(page, who="adults[1]", **{"insured[0].table_rating": "B"})
    rated = premium(sex="male", age=37, table_rating="B")
    assert total(page) == f"${premium(tobacco=True) + rated}"
    assert "table B" in column.items[1].product.text()
    fill(page.household, {"adults[0].born": "95"})
    assert total(page) == "–" and "for ages 18 to 75" in column.items[0].problem.text()
    assert not page.save() and "has no premium" in page.notice.text()
    column.items[0].remove.click()
    assert total(page) == f"${rated}"
    add_policy(page, who="adults[1]")
    assert total(page) == f"${2 * rated}"
    column.items[0].change.click()
    dialog = shown(page.window(), PolicyDialog)
    fill(dialog.form, {"insured[0].health": Health(illnesses=("cancer",))})
    dialog.confirm.click()
    assert all("Refer to an underwriter" in one.warnings.text() for one in column.items)


def test_a_joint_policy_insures_two_members(start):
    page = with_family(start())
    add_policy(page, who="adults[0]", product="sample-joint-first-death")
    assert page.options.columns[0].items[1].who.text() == "Ann Lee and Bob Lee"


def test_quotes_are_added_with_their_needs_and_a_stranger_starts_a_new_proposal(start, answers):
    window = start()
    enter(window.quote, {"insured[0].name": "Ann Lee", "insured[0].sex": "female"})
    window.quote.form.needs.set_value({"income": 103_000, "years": 2, "real_return": 0.03})
    assert window.quote.form.needs.open_calculator().panel.needed == 203_000
    QApplication.activeModalWidget().reject()
    window.quote.add_to["proposal"].trigger()
    page = window.proposal
    assert page.isVisible() and total(page) == window.quote.summary.premium.text()
    page.tabs.setCurrentWidget(page.needs)
    assert page.needs.panel.answer.text() == "Cover needed: $203,000"

    enter(window.show_quote(), {"insured[0].born": "50"})
    window.quote.setFocus()
    Keyboard(window).press("r", Held.ControlModifier)
    shown(window, AddDialog).confirm.click()
    assert total(page) == f"${2 * premium()}" and "differ from those of the quote" in page.notice.text()

    enter(window.show_quote(), {"insured[0].name": "Zed Ray"})
    window.quote.propose()
    answers.append("Save")
    shown(window, AddDialog).confirm.click()
    assert page.controller.members() == {"adults[0]": "Zed Ray"}
    assert len(Work().proposals_of(Client("Ann Lee", None))) == 1


def test_several_applications_become_options(start):
    page, ann = start().show_proposal(), person(name="Ann Lee", sex="female")
    page.controller.add_options([application(name, ann) for name in ("level-term", "whole-life")])
    assert [one.name.text() for one in page.options.columns[:2]] == [
        "Level term (sample)",
        "Whole life (sample)",
    ]
    assert total(page) == f"${premium()}" and page.household.name.text() == "Ann Lee"


def test_nothing_typed_is_lost_until_its_client_is_erased(start, home):
    page = with_family(start())
    fill(page.household, {"children[0].name": "Cy", "children[0].born": "3/x"})
    page.tabs.setCurrentWidget(page.needs)
    fill(page.needs.panel.form, {"income": "5o"})
    fill(page.advice.form, {"recommendation": "Because"})
    page.options.columns[0].name.setText("Basic")
    window = start()
    page = window.show_proposal()
    page.tabs.setCurrentWidget(page.needs)
    assert page.household.editor("children[0].born").text() == "3/x"
    assert page.needs.panel.form.editor("income").text() == "5o"
    assert page.advice.form.value("recommendation") == "Because"
    assert (page.options.columns[0].name.text(), total(page)) == ("Basic", f"${premium()}")
    assert window.quote.summary.premium.text() != "–"
    Work().erase_client(Client("Bob Lee", None))
    window.work.erased.emit("Bob Lee")
    assert not start().show_proposal().controller.members()
    assert not any(b"Bob" in path.read_bytes() for path in (home / "drafts").glob("*.json"))


def test_a_saved_proposal_stays_frozen_and_its_client_fills_the_next(start):
    window = start()
    text = window.catalog.products.entry("sample-level-term").text.replace("sample = true", "")
    own = window.catalog.products.save(text).id
    fill((page := window.show_proposal()).household, FAMILY)
    add_policy(page, product=own)
    page.tabs.setCurrentWidget(page.needs)
    fill(page.needs.panel.form, {"debts": "70k"})
    page.buttons["save"].click()
    number = page.controller.saved.number
    window.catalog.products.remove(own)

    page = start().show_proposal()
    assert (total(page), page.saved.text()) == (f"${premium()}", number)  # The window is narrow.
    page.new_proposal()
    Keyboard(page.window()).type("ann lee\t")
    assert page.controller.members() == {"adults[0]": "Ann Lee", "adults[1]": "Bob Lee"}
    assert page.controller.plan.needs == {"adults[0]": {"debts": 70_000}}
    page.controller.start_afresh()
    page.window().show_clients().proposal_open_requested.emit(Work().proposal(number))
    assert page.isVisible()
    assert total(page) == f"${premium()}"
    fill(page.household, {"title": "Again"})
    assert total(page) == "–" and page.saved.isHidden() and Work().proposal(number).title == ""


def test_e_mail_hands_over_an_addressed_draft_and_leaves_no_copy_for_good(start, opened, monkeypatch):
    page = with_family(window := start())
    Work().update_profile(Client("Ann Lee", None), email="ann@example.com")
    page.pdf()
    (preview := shown(window, PreviewDialog)).mail.click()
    draft = email.message_from_bytes(opened[0].read_bytes(), policy=email.policy.default)
    assert (draft["To"], draft["X-Unsent"]) == ("ann@example.com", "1")
    assert total(page) in pdf_pages(next(draft.iter_attachments()).get_content())[0]
    preview.reject()

    os.utime(opened[0].parent, (0, 0))
    monkeypatch.setattr(mail, "_uses_thunderbird", lambda: True)
    Work().update_profile(Client("Ann Lee", None), email="--attach=x\nBcc: a@example.com")
    enter(window.show_quote(), {"insured[0].name": "Ann Lee"})
    window.quote.pdf()
    (preview := shown(window, PreviewDialog)).mail.click()
    program, arguments = opened[1]
    assert (program, arguments[-2]) == ("xdg-email", "--attach") and "as an address" in preview.notice.text()
    assert Path(arguments[-1]).exists() and not opened[0].exists()
    Work().erase_client(Client("Ann Lee", None))
    assert not Path(arguments[-1]).exists()

    monkeypatch.setattr(mail, "_start", lambda *_: False)
    preview.mail.click()
    assert "No mail program could be opened" in preview.notice.text()


def test_every_text_of_the_screens_and_the_document_is_marked(start):
    with translating(Pseudo()):
        page = with_family(window := start())
        add_policy(page, who="adults[1]", product="sample-whole-life", **{"insured[0].table_rating": "B"})
        page.tabs.setCurrentWidget(page.needs)
        fill(page.needs.panel.form, {"income": "60k", "years": "25", "savings": "5000", "mortgage": "90k"})
        page.needs.add.click()
        fill(page.advice.form, {"recommendation": "Ann", "recommended": 1})
        page.options.columns[0].add.click()
        texts = visible_text(dialog := shown(window, PolicyDialog))
        dialog.reject()
        page.pdf()
        (preview := shown(window, PreviewDialog)).mail.click()
        texts |= {*visible_text(page), *visible_text(preview), *preview.pages.texts}
        preview.reject()
        window.quote.propose()
        texts |= visible_text(shown(window, AddDialog))
    products = [one.product for one in window.catalog.products.entries()]
    own = [
        text for one in products for text in (one.name, one.description, *(its.name for its in one.classes))
    ]
    allowed = [*own, "Ann", "Bob", "Lee", "MM/DD/YYYY", page.controller.saved.number]
    assert unmarked(texts, allowed) == []


def test_a_custom_contract_keeps_its_own_total_and_is_saved(start):
    page = with_family(window := start())
    window.show_quote().use_product("custom")
    window.quote.propose()
    (dialog := shown(window, AddDialog)).choice.set_value(0)
    dialog.confirm.click()
    both = [window.quote.summary.premium.text(), f"${premium()}"]
    assert total(page) == both[0] and f"and also {both[1]} a month" in page.options.columns[0].others.text()
    page.pdf()
    assert set(both) <= set(shown(window, PreviewDialog).pages.texts)


def test_no_table_of_years_is_cut_off_on_a_laptop(start, qtbot):
    (window := start()).resize(1340, 720)
    pane = window.quote.tabs.open_pane("years")
    for product in ("level-term", "whole-life", "endowment"):
        window.quote.use_product(f"sample-{product}")
        qtbot.waitUntil(lambda: pane.table.isVisible() and pane.table.horizontalScrollBar().maximum() == 0)
        assert pane.chart.isVisible() != pane.swap.isVisible()
    pane.swap.click()
    assert pane.chart.isVisible()


def test_a_new_policy_starts_with_its_options_product_and_the_clients_state(start):
    Work().update_profile(Client("Ann Lee", None), state="NY")
    page = with_family(start())
    assert page.controller.plan.policies(0)[0].application.state == "NY"
    editor = PolicyEditor(page.controller, 1, None)
    editor.keep(replace(editor.application, product="sample-whole-life"), editor.places)
    products = [PolicyEditor(page.controller, at, None).application.product for at in (0, 1)]
    assert products == ["sample-level-term", "sample-whole-life"]


def test_a_ladder_takes_the_clients_state_and_adds_only_the_rungs_that_are_missing(start):
    Work().update_profile(Client("Ann Lee", None), state="NY")
    fill((page := start().show_proposal()).household, FAMILY)
    page.tabs.setCurrentWidget(page.needs)
    fill(page.needs.panel.form, {"income": "90k", "years": "25", "mortgage": "400k"})
    page.needs.add.click()
    rungs = page.controller.plan.policies(0)
    assert len(rungs) > 1 and {one.application.state for one in rungs} == {"NY"}
    page.controller.show(page.controller.plan.with_policies(0, rungs[:-1]))
    page.needs.option.set_value(0)
    page.needs.add.click()
    assert page.controller.plan.policies(0) == rungs
