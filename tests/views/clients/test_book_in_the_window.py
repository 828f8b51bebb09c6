import shutil
from datetime import date, timedelta

import pytest
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog, QLabel, QWidget

from quoteapp.controllers.clients.words import ProposalKey
from quoteapp.library.catalog import Library
from quoteapp.quoting.needs import Needs
from quoteapp.quoting.proposals.advice import Advice, needs_of, packed, with_needs
from quoteapp.storage.book.saved import Reminder
from quoteapp.storage.full_backup import write_full_backup
from quoteapp.storage.passphrase import actions, keys
from quoteapp.storage.quotes.saved import Client
from quoteapp.storage.work import Work
from quoteapp.views.application import dispose
from quoteapp.views.clients import backups_page, household_pane
from quoteapp.views.clients.import_dialog import ImportDialog
from quoteapp.views.clients.person_dialog import PersonDialog
from quoteapp.views.main_window import MainWindow
from quoteapp.views.passphrase import lock
from quoteapp.views.passphrase.asking import ChangeDialog, SecretDialog
from quoteapp.views.passphrase.settings import ManageDialog, TurnOnDialog
from quoteapp.views.preview import PreviewDialog
from quoteapp.views.quote.known_names import KnownNames
from tests.storage.book import ANA, HOUSEHOLD, ION, PASSPHRASE, PROFILE, RECOVERY_KEY, proposal, save_profile
from tests.storage.other_process import SAMPLES
from tests.storage.quotes import everything_in, record
from tests.views.clients.test_clients_workspace import cells

Key = Qt.Key


@pytest.fixture
def window(qtbot):
    made = MainWindow(Library())
    made.show()
    with qtbot.waitActive(made):
        made.activateWindow()
    yield made
    dispose(made)


def on_show(parent, kind):
    (found,) = (one for one in parent.findChildren(kind) if one.isVisible())
    return found


def enter(qtbot, dialog, **typed):
    for key, text in typed.items():
        if hasattr(editor := dialog.form.editor(key), "selectAll"):
            editor.selectAll()
        qtbot.keyClicks(editor, text)
    dialog.confirm.click()


def choose_file(window, path):
    dialog = on_show(window, QFileDialog)
    dialog.fileSelected.emit(str(path))
    dialog.reject()


def test_a_new_client_gets_a_household_notes_and_a_reminder(qtbot, window, tmp_path_factory):
    view, soon = window.show_clients(), date.today() + timedelta(3)
    view.new_client.click()
    enter(qtbot, on_show(window, PersonDialog), name="Ana Pob", born="1988-07-04", sex="F", phone="555 0100")
    view.client.edit.click()
    enter(qtbot, on_show(window, PersonDialog), name="Ana Pop", language="S")
    view.client.household.add_child.click()
    enter(qtbot, dialog := on_show(window, PersonDialog), born="7")
    assert dialog.form.rows["name"].wrong
    enter(qtbot, dialog, name="Mia Pop")
    view.client.tabs.setCurrentWidget(pane := view.client.notes)
    qtbot.keyClicks(pane.notes, "Has a dog")
    qtbot.keyClicks(pane.text, "Call")
    qtbot.keyClicks(pane.day, str(soon))
    qtbot.keyClick(pane.day, Key.Key_Return)
    view.show_due.click()
    ((client, profile),) = Work().profiles().items()
    assert (client, profile.language, profile.notes) == (ANA, "es", "Has a dog")
    assert [(one.name, one.age) for one in profile.household.members] == [("Ana Pop", None), ("Mia Pop", 7)]
    assert profile.reminders == (Reminder(on=soon, text="Call"),)
    assert [row[2:] for row in cells(view.due.table)] == [["Call", "555 0100"]]
    view.due.export.click()
    choose_file(window, path := tmp_path_factory.mktemp("out") / "due.ics")
    assert b"SUMMARY:Ana Pop: Call\r\n" in path.read_bytes()
    view.due.table.select_row(0)
    qtbot.keyClick(view.due.table, Key.Key_Return)
    pane.table.select_row(0)
    pane.done.click()
    assert Work().profile(ANA).reminders == ()


def test_notes_go_to_the_client_for_whom_they_were_typed(qtbot, window):
    for client in ANA, ION:
        Work().update_profile(client)
    view = window.show_clients()
    view.search.list.chosen.emit(ANA)
    qtbot.keyClicks(view.client.notes.notes, "Hers")
    view.search.list.chosen.emit(ION)
    qtbot.waitUntil(lambda: Work().profile(ANA).notes == "Hers")
    assert (view.client.notes.notes.value(), Work().profile(ION).notes) == ("", "")


def test_a_client_with_a_quote_keeps_their_name(qtbot, window):
    Work().save_quote(record())
    (view := window.show_clients()).search.list.chosen.emit(ANA)
    view.client.edit.click()
    enter(qtbot, dialog := on_show(window, PersonDialog), name="Ana Vlad")
    assert dialog.form.rows["name"].wrong and [*Work().profiles()] == [ANA]


def test_a_proposal_shows_its_totals_and_is_found_by_its_policy_number(qtbot, window):
    Work().save_quote(record())
    saved, view = Work().save_proposal(proposal()), window.show_clients()
    total = sum(one.offer.premium for one in saved.options[1].records)
    assert f"${total:,} a month at first" in [one.text() for one in view.proposal.findChildren(QLabel)]
    view.proposal.status.choice.set_value("issued")
    qtbot.keyClicks(view.proposal.status.policy, "LX-77")
    qtbot.keyClick(view.proposal.status.policy, Key.Key_Return)
    assert Work().proposal(saved.number) == replace(saved, status="issued", policy_number="LX-77")
    qtbot.keyClicks(view.search.text, "lx-77")
    assert view.search.list.rows() == [ANA, ProposalKey(saved.number)]


def test_a_saved_proposal_opens_and_gives_its_document(window):
    saved = Work().save_proposal(proposal(body=packed(Advice(household=replace(HOUSEHOLD, needs=None)))))
    (view := window.show_clients()).proposal.buttons["pdf"].click()
    (preview := on_show(window, PreviewDialog)).reject()
    assert len(preview.pages) > 1
    view.proposal.buttons["open"].click()
    assert (window.pages.currentWidget(), window.proposal.controller.saved) == (window.proposal, saved)


def test_a_partner_who_is_removed_takes_their_needs_with_them(window, monkeypatch):
    save_profile(
        Work(), profile=replace(PROFILE, household=with_needs(HOUSEHOLD, [Needs(debts=1), Needs(debts=2)]))
    )
    monkeypatch.setattr(household_pane, "confirmed", lambda *_: True)
    (pane := window.show_clients().client.household).table.select_row(1)
    pane.remove.click()
    left = Work().profile(ANA).household
    assert (needs_of(left), ION.name in left.needs.text) == ((Needs(debts=1),), False)


def test_an_import_asks_the_order_of_dates_and_merges_only_what_is_ticked(window, tmp_path_factory):
    save_profile(Work())
    Work().update_profile(ION, phone="1")
    path = tmp_path_factory.mktemp("in") / "in.csv"
    path.write_text("Name;Born;Phone\nAna Pop;4/7/1988;2\nIon Vlad;1/2/1985;3\nBo Li;;4\n")
    window.show_clients().import_clients(path)
    dialog = on_show(window, ImportDialog)
    assert not dialog.confirm.isEnabled()
    dialog.form.editor("day_first").set_value(True)
    assert "Phone: 3, in place of 1." in dialog.list.item(1).text()
    dialog.list.item(1).setCheckState(Qt.CheckState.Checked)
    dialog.confirm.click()
    phones = {client: its.phone for client, its in Work().profiles().items()}
    assert phones == {ANA: PROFILE.phone, Client("Bo Li", None): "4", ION: "3"}


def pick(qtbot, window, typed):
    name, known = (
        window.quote.product_form.editor("insured[0].name"),
        window.quote.product_form.findChild(KnownNames),
    )
    window.activateWindow()
    name.setFocus()
    qtbot.waitUntil(name.hasFocus)
    name.selectAll()
    qtbot.keyClicks(name, typed)
    qtbot.waitUntil((popup := known.completer.popup()).isVisible)
    qtbot.keyClick(popup, Key.Key_Down)
    qtbot.keyClick(popup, Key.Key_Return)
    return window.quote.controller.quotation.offer.application


def test_typing_a_name_offers_known_people_and_leaves_nothing_of_the_last(qtbot, window):
    save_profile(Work())
    assert pick(qtbot, window, "ana").insured == HOUSEHOLD.adults[:1]
    window.quote.product_form.editor("insured[0].table_rating").set_value("B")
    qtbot.keyClicks(window.quote.product_form.editor("beneficiary"), "Her sister")
    application = pick(qtbot, window, "vl")
    assert (application.insured, application.beneficiary) == (HOUSEHOLD.adults[1:], "")


def test_a_row_that_a_known_client_fills_again_is_not_called_cleared(qtbot, window):
    save_profile(Work())
    form = window.quote.product_form
    qtbot.keyClicks(form.editor("insured[0].name"), "Marisol")
    form.editor("insured[0].tobacco").set_value(True)
    form.editor("insured[0].table_rating").set_value("B")
    pick(qtbot, window, "ana")
    assert form.notices[0].text.text().endswith("are cleared: Table rating.")


def test_a_known_clients_state_filters_the_ranking_until_the_next_client(qtbot, window):
    Work().update_profile(ANA, state="NY")
    Work().update_profile(Client("Bo Li", None), phone="4")
    pane = window.quote.tabs.open_pane("products")
    assert pick(qtbot, window, "ana").state == "NY"
    qtbot.waitUntil(lambda: pane.state.value() == "NY")
    assert pick(qtbot, window, "bo").state == ""


def test_typing_a_name_makes_no_database(qtbot, window, home):
    (name := window.quote.product_form.editor("insured[0].name")).setFocus()
    qtbot.keyClicks(name, "Ana")
    window.quote.product_form.findChild(KnownNames).offer()
    assert not (home / "work.sqlite").exists()


def test_the_passphrase_is_turned_on_and_off(qtbot, window, home):
    save_profile(Work())
    window.lock.show_settings()
    enter(qtbot, dialog := on_show(window, TurnOnDialog), passphrase=PASSPHRASE, again="another")
    assert dialog.form.rows["again"].wrong
    enter(qtbot, dialog, again=PASSPHRASE)
    assert dialog.form.rows["kept"].wrong and not keys.is_on(home)
    dialog.form.editor("kept").setChecked(True)
    recovery_key = dialog.recovery.key.text()
    with qtbot.waitSignal(dialog.accepted, timeout=30_000):
        dialog.confirm.click()
    assert not any(b"Ana Pop" in data for data in everything_in(home).values())
    window.lock.show_settings()
    (manage := on_show(window, ManageDialog)).turn_off.click()
    qtbot.keyClicks((asked := on_show(manage, SecretDialog)).secret, recovery_key)
    with qtbot.waitSignal(manage.accepted, timeout=30_000):
        asked.confirm.click()
    assert (keys.is_on(home), Work().profile(ANA)) == (False, PROFILE)


def test_idleness_hides_everything_until_the_passphrase_is_given(qtbot, window, home, monkeypatch):
    def after(minutes):
        clock[0] += 60 * minutes
        window.lock.check()

    save_profile(Work())
    actions.turn_on(home, PASSPHRASE, RECOVERY_KEY)
    clock = [1000.0]
    monkeypatch.setattr(lock, "now", lambda: clock[0])
    view = window.show_clients()
    after(0)
    after(9)
    QTest.keyClick(window.windowHandle(), Key.Key_Shift)
    qtbot.wait(1)
    after(9)
    assert window.lock.dialog is None
    view.client.edit.click()
    editing = on_show(window, PersonDialog)
    after(2)
    dialog = window.lock.dialog
    visible = [one for one in window.findChildren(QWidget) if one.isVisible() and one.window() is not dialog]
    assert (visible, keys.is_held(home)) == ([], False)
    qtbot.keyClicks(dialog.secret, "wrong\r")
    assert dialog.notice.text().startswith("The passphrase is wrong")
    qtbot.keyClicks(dialog.secret, f"{RECOVERY_KEY}\r")
    assert editing.isVisible() and window.clients.client.isVisible()
    enter(qtbot, on_show(window, ChangeDialog), passphrase="a new passphrase", again="a new passphrase")
    assert actions.unlock(home, "a new passphrase") == RECOVERY_KEY


def test_everything_is_restored_from_a_file_and_backed_up(qtbot, window, tmp_path_factory, monkeypatch):
    old, disk, asked = tmp_path_factory.mktemp("old"), tmp_path_factory.mktemp("disk"), []
    shutil.copytree(SAMPLES / "release-1" / "home", old, dirs_exist_ok=True)
    actions.turn_on(old, PASSPHRASE, RECOVERY_KEY)
    monkeypatch.setattr(backups_page, "confirmed", lambda _, *texts: asked.append(texts[-1]) or True)
    window.quote.list_products()
    (view := window.show_clients()).show_backups()
    view.backups.restore_all.click()
    choose_file(window, write_full_backup(old, disk))
    qtbot.waitUntil(lambda: bool(window.findChildren(SecretDialog)))
    qtbot.keyClicks(on_show(window, SecretDialog).secret, f"{PASSPHRASE}\r")
    qtbot.waitUntil(lambda: view.notice.text() == "The backup is restored.", timeout=30_000)
    assert asked == ["Nothing on this computer is replaced."]
    assert sum(isinstance(key, str) for key in view.search.list.rows()) == 9
    window.quote.use_product("my-house-term")
    assert window.quote.controller.quotation.offer.application.product == "my-house-term"
    view.backups.back_up_all.click()
    choose_file(window, disk)
    view.controller.worker.finish()
    assert len([*disk.iterdir()]) == 2
